(* A polynomial in w and 1/w, on the unit circle, as a Chebyshev series in the real part of w. *)

From Certqsp Require Import numbers series matrices circuits.
From Coquelicot Require Import Complex.

Module Folding.
Export Circuits.
Open Scope R_scope.

(* g(w) / w^n is low(1/w) + high(w). *)
Fixpoint split_at (n : nat) (low high : poly) : poly * poly :=
  match n with O => (0%bigZ :: low, high) | S m => split_at m (hd 0%bigZ high :: low) (tl high) end.

(* Its real part, and a bound on its imaginary part. *)
Definition folded (n : nat) (g : poly) : poly := let (low, high) := split_at n [] g in add low high.
Definition asymmetry (n : nat) (g : poly) : bigZ := let (low, high) :=
  split_at n [] g in norm (tl (add (opp low) high)).

Lemma powers_conj g w : powers g (Cconj w) = Cconj (powers g w).
Proof. induction g; cbn [powers]; rewrite ?IHg; by_parts; ring. Qed.

Lemma Cmod_power w n : Cmod w = 1 -> Cmod (cpower w n) = 1.
Proof. intro W. induction n; cbn [cpower]; [apply Cmod_1 | rewrite Cmod_mult, W, IHn; ring]. Qed.

Section OnTheCircle.
Variable w : C.
Hypothesis on_circle : Cmod w = 1.

Lemma circle : snd w * snd w = 1 - fst w * fst w.
Proof. pose proof (Cmod_squared w) as S. rewrite on_circle in S. unfold Re, Im in S. lra. Qed.
Lemma by_conjugate : (Cconj w * w)%C = 1.
Proof. by_parts; ring [circle]. Qed.

Lemma split_right n : forall low high,
  (powers (fst (split_at n low high)) (Cconj w) + powers (snd (split_at n low high)) w
   = cpower (Cconj w) n * (Cconj w * powers low (Cconj w) + powers high w))%C.
Proof.
  induction n as [|n IH]; intros; cbn [split_at cpower]; [cbn [fst snd powers]; rewrite real_0; ring|].
  rewrite IH. destruct high; cbn [hd tl powers]; rewrite ?real_0; ring [by_conjugate].
Qed.

Lemma real_part g : Re (powers g w) = sum g 0 (Re w).
Proof.
  enough (H : forall k y, Re y = T k (Re w) -> Re (w * y)%C = T (S k) (Re w) -> Re (y * powers g w)%C = sum g k (Re w))
    by (rewrite <- (H 0%nat 1), Cmult_1_l; now rewrite ?Cmult_1_r).
  induction g as [|c r IH]; intros k y A B; cbn [powers sum]; [now rewrite Cmult_0_r|].
  rewrite <- (IH (S k) (w * y)%C), <- A; [unfold Re; simpl; ring | easy |].
  rewrite T_next, <- A, <- B. unfold Re. simpl. ring [circle].
Qed.

Lemma folded_right n g :
  Re (cpower (Cconj w) n * powers g w)%C = sum (folded n g) 0 (Re w) /\
  Rabs (Im (cpower (Cconj w) n * powers g w)%C) <= real (asymmetry n g).
Proof.
  pose proof (split_right n [] g) as S. cbn [powers] in S. rewrite Cmult_0_r, Cplus_0_l, powers_conj in S.
  unfold folded, asymmetry. rewrite <- S. destruct (split_at n [] g) as [low high]. cbn [fst snd]. split.
  - now rewrite <- real_part, powers_add.
  - replace (Im _) with (Im (powers (add (opp low) high) w)) by now rewrite powers_add, powers_opp.
    eapply Rle_trans; [|apply (powers_norm _ w on_circle)]. rewrite <- (Rmult_1_l (Cmod _)), <- on_circle, <- Cmod_mult.
    eapply Rle_trans; [|apply Cmod_parts]. right. f_equal. destruct (add _ _); simpl; ring.
Qed.

(* The same for complex coefficients. What is not symmetric goes into the radius. *)
Definition on_line (n : nat) (p : cpoly) (e : bigZ) : complex :=
  (Ball (folded n (fst p)) (e + asymmetry n (snd p)), Ball (folded n (snd p)) (e + asymmetry n (fst p))).

Lemma on_line_right n p e y : Cmod (value_at p w - real one * y)%C <= real e ->
  c_near (on_line n p e) (Re w) (cpower (Cconj w) n * y)%C.
Proof.
  intro E. set (k := cpower (Cconj w) n).
  rewrite <- (Rmult_1_l (Cmod _)), <- (Cmod_power (Cconj w) n), <- Cmod_mult in E by now rewrite Cmod_conjugate.
  destruct (folded_right n (fst p)) as [A B], (folded_right n (snd p)) as [A' B']. fold k in A, B, A', B', E.
  replace (k * _)%C with (k * powers (fst p) w + Ci * (k * powers (snd p) w) - real one * (k * y))%C in E
    by (unfold value_at; ring).
  unfold c_near, on_line, near. cbn [fst snd centre radius]. rewrite <- A, <- A', !real_add. clear A A'.
  destruct (k * powers (fst p) w)%C, (k * powers (snd p) w)%C, (k * y)%C.
  match type of E with Cmod ?d <= _ => destruct (Cmod_parts d) as [X Y] end.
  apply (fun H => Rle_trans _ _ _ H E) in X, Y. clear - X Y B B'. cbn in *. split; linear.
Qed.

End OnTheCircle.

End Folding.
