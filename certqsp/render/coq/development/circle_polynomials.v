(* Complex polynomials on the unit circle. Two differ by at most the sum of the moduli of their differences. *)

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

Fixpoint moduli (g h : poly) : bigZ :=
  match g with
  | [] => norm h
  | a :: r => let b := hd 0%bigZ h in (BigZ.sqrt (a * a + b * b) + 1 + moduli r (tl h))%bigZ
  end.

Definition spreads (ss : list series) : bigZ := fold_right (fun s e => (spread s + e)%bigZ) 0%bigZ ss.

Definition of_coefficients (re im : list series) : column :=
  Column (map leading re, map leading im) ([], []) (spreads re + spreads im).

Definition is_within (u v : column) (bound : Q) : bool :=
  let gap := moduli (add (fst (top u)) (opp (fst (top v)))) (add (snd (top u)) (opp (snd (top v)))) in
  (gap + error u + error v + spread (constant bound) <=? leading (constant bound))%bigZ.

Lemma root_above a b : Cmod (real a, real b) <= real (BigZ.sqrt (a * a + b * b) + 1).
Proof.
  with_strategy transparent [real] unfold real. rewrite BigZ.spec_add, BigZ.spec_sqrt, BigZ.spec_add, !BigZ.spec_mul.
  change (BigZ.to_Z 1) with 1%Z. generalize (BigZ.to_Z a) (BigZ.to_Z b). clear. intros a b.
  destruct (Z.sqrt_spec (a * a + b * b)) as [_ S%IZR_lt]; [nia|].
  pose proof (IZR_le _ _ (Z.sqrt_nonneg (a * a + b * b))).
  unfold Z.succ in S. rewrite plus_IZR, !mult_IZR, plus_IZR in S. rewrite plus_IZR.
  rewrite <- sqrt_square by lra. apply sqrt_le_1_alt. cbn [fst snd]. lra.
Qed.

Section OnTheCircle.
Variable z : C.
Hypothesis on_circle : Cmod z = 1.

Lemma moduli_right g : forall h, Cmod (value_at (g, h) z) <= real (moduli g h).
Proof.
  induction g as [|a r IH]; intro; cbn [moduli].
  - unfold value_at. cbn [fst snd powers]. rewrite Cplus_0_l, Cmod_i. now apply powers_norm.
  - replace (value_at _ z) with ((real a, real (hd 0%bigZ h)) + z * value_at (r, tl h) z)%C
      by (unfold value_at; destruct h; cbn [fst snd hd tl powers]; rewrite ?real_0; by_parts; ring).
    rewrite real_add. apply Cmod_plus; [apply root_above | rewrite Cmod_mult, on_circle, Rmult_1_l; apply IH].
Qed.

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

Theorem within_by_moduli p q u v e : has_top p u -> has_top q v -> is_within u v e = true ->
  forall z, Cmod z = 1 -> Cmod (p z - q z)%C <= Q2R e.
Proof.
  intros A B W z Z. pose proof (near_leading _ _ _ middle_inside (near_constant e 0)) as N.
  apply real_le in W. rewrite !real_add in W. pose proof one_positive as O.
  specialize (A z Z). specialize (B z Z). rewrite <- Cmod_opp in A.
  match type of W with context [moduli ?g ?h] => pose proof (moduli_right z Z g h) as M end.
  pose proof (Cmod_plus _ _ _ _ (Cmod_plus _ _ _ _ M A) B) as S.
  replace (_ + _)%C with (real one * (p z - q z))%C in S
    by (unfold value_at; cbn [fst snd]; rewrite !powers_add, !powers_opp; ring).
  rewrite Cmod_mult, Cmod_R, Rabs_pos_eq in S by lra. apply (Rmult_le_reg_l (real one)); [easy|].
  clear - S W N. linear.
Qed.

End CirclePolynomials.
