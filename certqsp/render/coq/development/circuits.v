(* The first column of G A ... A G, with A = diag(z, 1), as polynomials in z. The error is a length, which the
   unitary factors keep: so the errors of the steps add up, and do not compound. *)

From Certqsp Require Import numbers series matrices complex_series.
From Coquelicot Require Import Complex.

Module Circuits.
Export ComplexSeries.
Open Scope R_scope.

Fixpoint powers (g : poly) (z : C) : C := match g with [] => 0 | c :: r => (real c + z * powers r z)%C end.

Lemma powers_add g h z : powers (add g h) z = (powers g z + powers h z)%C.
Proof. revert h; induction g; intros [|b s]; cbn [add powers]; rewrite ?real_add, ?RtoC_plus, ?IHg; ring. Qed.
Lemma powers_opp g z : powers (opp g) z = (- powers g z)%C.
Proof. unfold opp. induction g; cbn [map powers]; rewrite ?real_opp, ?RtoC_opp, ?IHg; ring. Qed.

(* Zeros cost nothing, so real gates on real columns take a quarter of the time. *)
Definition multiple (c : bigZ) (g : poly) : poly := if (c =? 0)%bigZ then [] else map (BigZ.mul c) g.

Lemma powers_multiple c g z : powers (multiple c g) z = (real c * powers g z)%C.
Proof.
  unfold multiple. branch E; [rewrite (real_eq _ _ E), real_0; cbn [powers]; ring|].
  induction g; cbn [map powers]; rewrite ?real_mul, ?RtoC_mult, ?IHg; ring.
Qed.

Lemma powers_norm g z : Cmod z = 1 -> Cmod (powers g z) <= real (norm g).
Proof.
  intro Z. induction g; cbn [powers norm]; autorewrite with series; [rewrite Cmod_0; lra|].
  apply Cmod_plus; rewrite ?Cmod_R, ?Cmod_mult, ?Z; lra.
Qed.

Lemma powers_round g z : Cmod z = 1 ->
  Cmod (powers (round places g) z - RtoC (/ real one) * powers g z)%C <= real (count g).
Proof.
  intro Z. unfold count. rewrite real_of_Z, <- INR_IZR_INZ. induction g as [|c r IH].
  - cbn [round powers length INR]. replace (_ - _)%C with (RtoC 0) by ring. rewrite Cmod_0. lra.
  - replace (powers (round places (c :: r)) z) with (powers (shift places c :: round places r) z).
    + cbn [powers length]. rewrite S_INR. set (k := / real one) in *.
      replace (_ - _)%C with
        (z * (powers (round places r) z - k * powers r z) - RtoC (real c * k - real (shift places c)))%C
        by (rewrite RtoC_minus, RtoC_mult; ring).
      apply Cmod_plus; [rewrite Cmod_mult, Z; lra | rewrite Cmod_opp, Cmod_R; exact (shift_error places c)].
    + cbn [round]. destruct (round places r); [|easy]. branch E; [|easy].
      cbn [powers]. rewrite (real_eq _ _ E), real_0. ring.
Qed.

(* A number in fixed point that stands for a series, and how far it may be off. *)
Definition leading (s : series) : bigZ := hd 0%bigZ (centre s).
Definition spread (s : series) : bigZ := (radius s + norm (tl (centre s)))%bigZ.

Lemma near_leading s t y : -1 <= t <= 1 -> near s t y -> Rabs (real (leading s) - y * real one) <= real (spread s).
Proof.
  intros H N. pose proof (sum_norm (tl (centre s)) 1 t H). unfold leading, spread, near in *. rewrite real_add.
  destruct (centre s); cbn [hd tl sum T] in *; rewrite ?real_0; linear.
Qed.

(* A polynomial with complex coefficients, by its real and imaginary parts. *)
Definition cpoly : Type := poly * poly.
Definition value_at (p : cpoly) (z : C) : C := (powers (fst p) z + Ci * powers (snd p) z)%C.

Definition times_z (p : cpoly) : cpoly := (0%bigZ :: fst p, 0%bigZ :: snd p).
Definition scaled (c : complex) (p : cpoly) : cpoly :=
  let (a, b) := (leading (fst c), leading (snd c)) in
  (add (multiple a (fst p)) (multiple (- b) (snd p)), add (multiple a (snd p)) (multiple b (fst p))).
Definition c_spread (c : complex) : bigZ := (spread (fst c) + spread (snd c))%bigZ.

(* c p + d q with its error, if p and q are at most [size] in modulus. *)
Definition row (c d : complex) (p q : cpoly) (size : bigZ) : cpoly * bigZ :=
  let (u, v) := (scaled c p, scaled d q) in
  let (g, h) := (add (fst u) (fst v), add (snd u) (snd v)) in
  ((round places g, round places h), (count g + count h + (c_spread c + c_spread d) * size)%bigZ).

Record column := Column { top : cpoly; bottom : cpoly; error : bigZ }.

Definition apply_gate (G : gate) (v : column) : column :=
  let size := (2 + shift places (error v))%bigZ in
  let p := row (G00 G) (G01 G) (top v) (bottom v) size in
  let q := row (G10 G) (G11 G) (top v) (bottom v) size in
  Column (fst p) (fst q) (error v + (snd p + snd q)).
Definition apply_signal (v : column) : column := Column (times_z (top v)) (bottom v) (error v).
Definition start : column := Column ([one], []) ([], []) 0.

Fixpoint run (gates : list gate) : column :=
  match gates with
  | [] => start
  | [G] => apply_gate G start
  | G :: rest => apply_gate G (apply_signal (run rest))
  end.

Section AtOnePoint.
Variables (t : R) (z : C).
Hypothesis inside : -1 <= t <= 1.
Hypothesis on_circle : Cmod z = 1.

Lemma scaled_error c y p size : c_near c t y -> Cmod (value_at p z) <= real size * real one ->
  Cmod (RtoC (/ real one) * value_at (scaled c p) z - y * value_at p z)%C <= real (c_spread c) * real size.
Proof.
  intros [A%near_leading B%near_leading] S; try easy. pose proof one_positive as O.
  set (d := (real (leading (fst c)) - Re y * real one, real (leading (snd c)) - Im y * real one) : C).
  replace (_ - _)%C with (d * (RtoC (/ real one) * value_at p z))%C.
  - apply Cmod_times.
    + eapply Rle_trans; [apply Cmod_pair|]. unfold c_spread. rewrite real_add. lra.
    + rewrite Cmod_mult, Cmod_R, Rabs_pos_eq by now apply Rlt_le, Rinv_0_lt_compat.
      apply (Rmult_le_reg_l (real one)); [easy|]. rewrite <- Rmult_assoc, Rinv_r; lra.
  - unfold value_at, scaled, d. cbn [fst snd]. rewrite !powers_add, !powers_multiple, real_opp.
    destruct y. by_parts; field; lra.
Qed.

Lemma row_error c d a b p q size : c_near c t a -> c_near d t b ->
  Cmod (value_at p z) <= real size * real one -> Cmod (value_at q z) <= real size * real one ->
  Cmod (value_at (fst (row c d p q size)) z - (a * value_at p z + b * value_at q z))%C <= real (snd (row c d p q size)).
Proof.
  intros A B P Q. apply (scaled_error _ _ _ _ A) in P. apply (scaled_error _ _ _ _ B) in Q.
  unfold row. set (u := scaled c p) in *. set (v := scaled d q) in *. cbn [fst snd].
  pose proof (powers_round (add (fst u) (fst v)) z on_circle) as G.
  pose proof (powers_round (add (snd u) (snd v)) z on_circle) as H. rewrite <- Cmod_i in H.
  pose proof (Cmod_plus _ _ _ _ (Cmod_plus _ _ _ _ G H) (Cmod_plus _ _ _ _ P Q)) as E.
  rewrite !real_add, real_mul, real_add, Rmult_plus_distr_r. refine (Rle_trans _ _ _ _ E). right. f_equal.
  unfold value_at. cbn [fst snd]. rewrite !powers_add. ring.
Qed.

(* The column stands for (a, b), which has the length 1. *)
Definition stands_for (v : column) (a b : C) :=
  length2 a b = 1 /\
  length2 (value_at (top v) z - real one * a)%C (value_at (bottom v) z - real one * b)%C <= real (error v).

Lemma start_right : stands_for start 1 0.
Proof.
  unfold stands_for, start, value_at. cbn [top bottom error fst snd powers]. rewrite real_0. split.
  - apply Cmod_unit. rewrite Cmod_0, Cmod_1. ring.
  - rewrite (length2_equal _ _ 0 0) by (unfold_complex; ring). unfold length2. rewrite Cmod_0. right. apply Cmod_0.
Qed.

Lemma signal_right v a b : stands_for v a b -> stands_for (apply_signal v) (z * a)%C b.
Proof.
  unfold stands_for, length2. cbn [apply_signal top bottom error]. intros H.
  replace (value_at (times_z _) z - _)%C with (z * (value_at (top v) z - real one * a))%C
    by (unfold value_at, times_z; cbn [fst snd powers]; rewrite real_0; ring).
  now rewrite !Cmod_mult, on_circle, !Rmult_1_l.
Qed.

Lemma entries_near v a b : stands_for v a b ->
  Cmod (value_at (top v) z - real one * a)%C <= real (error v) /\
  Cmod (value_at (bottom v) z - real one * b)%C <= real (error v).
Proof. intros [_ E]. split; (eapply Rle_trans; [|exact E]); apply length2_parts. Qed.

Lemma size_right y a e :
  Cmod a <= 1 -> Cmod (y - real one * a)%C <= real e -> Cmod y <= real (2 + shift places e) * real one.
Proof.
  intros A E. pose proof one_positive as O. replace y with (y - real one * a + real one * a)%C by ring.
  eapply Rle_trans; [apply Cmod_triangle|]. rewrite Cmod_mult, Cmod_R, Rabs_pos_eq, real_add, real_2 by lra.
  assert (S : Rabs (real e / real one - real (shift places e)) <= 1) by exact (shift_error places e).
  assert (real e = real e / real one * real one) by (field; lra). rewrite Rabs_between in S. nra.
Qed.

Lemma gate_right G A v a b : g_near G t A -> unitary A -> stands_for v a b ->
  stands_for (apply_gate G v) (U00 A * a + U01 A * b)%C (U10 A * a + U11 A * b)%C.
Proof.
  intros (N00 & N01 & N10 & N11) U S. destruct (entries_near _ _ _ S) as [P Q], S as [L E], (length2_parts a b).
  apply size_right in P, Q; try lra. split; [now rewrite U|]. cbn [apply_gate top bottom error].
  pose proof (row_error _ _ _ _ _ _ _ N00 N01 P Q) as R0. pose proof (row_error _ _ _ _ _ _ _ N10 N11 P Q) as R1.
  rewrite <- U in E. rewrite (real_add (error v)), (real_add (snd _)).
  eapply Rle_trans; [|apply Rplus_le_compat; [exact E | apply Rplus_le_compat; [exact R0 | exact R1]]].
  eapply Rle_trans; [|apply length2_move]. right. f_equal; ring.
Qed.

Theorem run_right gates factors : Forall2 (fun G A => g_near G t A /\ unitary A) gates factors ->
  stands_for (run gates) (U00 (alternate (diagonal z 1) factors)) (U10 (alternate (diagonal z 1) factors)).
Proof.
  assert (same : forall v a b a' b', stands_for v a b -> a = a' -> b = b' -> stands_for v a' b') by now intros; subst.
  induction 1 as [|G A gates factors [N U] [|H B gs fs _ _] IH]; [apply start_right | |].
  - eapply same; [apply (gate_right _ _ _ _ _ N U start_right) | cbn [alternate]; ring..].
  - rewrite alternate_next.
    eapply same; [apply (gate_right _ _ _ _ _ N U (signal_right _ _ _ IH)) |
      cbn [matrix_product diagonal U00 U01 U10 U11]; ring..].
Qed.

End AtOnePoint.

End Circuits.
