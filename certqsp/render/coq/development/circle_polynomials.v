(* Complex polynomials on the unit circle, in the form that generalised QSP gives. *)

From Certqsp Require Import numbers series gqsp_series.
From Coquelicot Require Import Complex.
Open Scope R_scope.

(* The sum of (re_k + i im_k) z^k. *)
Definition in_powers (coefficients : list R) (z : C) : C :=
  fold_right (fun c rest => RtoC c + z * rest)%C 0 coefficients.
Definition polynomial (re im : list R) (z : C) : C := (in_powers re z + Ci * in_powers im z)%C.

Module CirclePolynomials.
Export GqspSeries.
Open Scope R_scope.

Definition spreads (ss : list series) : bigZ := fold_right (fun s e => (spread s + e)%bigZ) 0%bigZ ss.

Definition of_coefficients (re im : list series) : column :=
  Column (map leading re, map leading im) ([], []) (spreads re + spreads im).

Section OnTheCircle.
Variable z : C.
Hypothesis on_circle : Cmod z = 1.

Lemma spreads_right ss l : each_near 0 ss l ->
  Cmod (powers (map leading ss) z - real one * in_powers l z)%C <= real (spreads ss).
Proof.
  induction 1 as [|s y ss l N _ IH]; cbn [map powers spreads in_powers fold_right].
  - replace (_ - _)%C with (RtoC 0) by ring. rewrite Cmod_0, real_0. lra.
  - apply (near_leading _ _ _ middle_inside) in N. rewrite <- Cmod_R, RtoC_minus, RtoC_mult in N.
    rewrite real_add, <- (Rmult_1_l (real (fold_right _ _ _))).
    refine (Rle_trans _ _ _ _ (Cmod_plus _ _ _ _ N (Cmod_times _ _ _ _ (Req_le _ _ on_circle) IH))).
    right. f_equal. unfold in_powers. ring.
Qed.

End OnTheCircle.

Theorem polynomial_right sr si re im :
  each_near 0 sr re -> each_near 0 si im -> has_top (polynomial re im) (of_coefficients sr si).
Proof.
  intros A B z Z. apply (spreads_right z Z) in A, B. rewrite <- Cmod_i in B. cbn [of_coefficients top error].
  rewrite real_add. refine (Rle_trans _ _ _ _ (Cmod_plus _ _ _ _ A B)).
  right. f_equal. unfold value_at, polynomial. cbn [fst snd]. ring.
Qed.

End CirclePolynomials.
