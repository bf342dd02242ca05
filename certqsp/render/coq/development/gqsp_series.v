(* The polynomial of generalised QSP, as Chebyshev series in the real part of z or in its argument. *)

From Certqsp Require Import numbers series matrices gqsp folding.
From Coquelicot Require Import Complex.

Module GqspSeries.
Export Folding.
Open Scope R_scope.

Definition gates_of_gqsp (theta phi lambda : list series) : list gate :=
  let factor '(theta, phi, lambda) :=
    let '((c, s), after, before) := (cos_sin theta, cos_sin phi, cos_sin lambda) in
    Gate (c_times (c_times before after) (c_real c)) (c_times after (c_real s))
         (c_times before (c_real s)) (c_real (minus c)) in
  rev (map factor (combine (combine theta phi) lambda)).

Definition g_iZ (a : series) : gate := let c := cos_sin a in g_diagonal c (c_conj c).
Definition g_iX (a : series) : gate :=
  let (c, s) := cos_sin a in Gate (c_real c) (zero_series, s) (zero_series, s) (c_real c).
Definition gates_of_nlft_gqsp (theta phi lambda : list series) : list gate :=
  let factor '(theta, phi, lambda) := g_times (g_iZ lambda) (g_times (g_iX phi) (g_iZ theta)) in
  map factor (combine (combine theta phi) lambda).

(* On the unit circle, the column's top is within its error of p. *)
Definition has_top (p : C -> C) (v : column) :=
  forall z, Cmod z = 1 -> Cmod (value_at (top v) z - real one * p z)%C <= real (error v).

Local Hint Resolve middle_inside c_near_real c_near_times c_near_cis near_minus : core.

Lemma top_right gates factors : Forall2 (fun G A => g_near G 0 A /\ unitary A) gates factors ->
  has_top (fun z => U00 (alternate (diagonal z 1) factors)) (run gates).
Proof. intros G z Z. apply (run_right 0 z middle_inside Z), entries_near in G. apply G. Qed.

Lemma near_iZ s a : near s 0 a -> g_near (g_iZ s) 0 (exp_iZ a).
Proof.
  intro N. apply g_near_diagonal; [auto|].
  replace (cis (- a)) with (Cconj (cis a)) by (unfold cis; now rewrite cos_neg, sin_neg). apply c_near_conj. auto.
Qed.
Lemma near_iX s a : near s 0 a -> g_near (g_iX s) 0 (exp_iX a).
Proof.
  intros []%(near_cos_sin 0 middle_inside). unfold g_iX, exp_iX. destruct (cos_sin s).
  replace (Ci * sin a)%C with (0, sin a) by (by_parts; ring). repeat split; try easy; apply near_zero.
Qed.

Section Angles.
Variables (st sp sl : list series) (theta phi lambda : list R).
Hypotheses (Ht : each_near 0 st theta) (Hp : each_near 0 sp phi) (Hl : each_near 0 sl lambda).
Let rows := Forall2_combined _ _ _ _ (Forall2_combined _ _ _ _ Ht _ _ Hp) _ _ Hl.

Theorem gqsp_right : has_top (fun z => U00 (gqsp theta phi lambda z)) (run (gates_of_gqsp st sp sl)).
Proof.
  apply top_right, Forall2_reversed. eapply Forall2_maps; [|exact rows].
  intros [[u v] w] [[a b] c] [[A B] D]. cbn [fst snd] in A, B, D. rewrite cis_plus. split.
  - destruct (near_cos_sin 0 middle_inside _ _ A), (cos_sin u). rewrite <- RtoC_opp.
    split; [|split; [|split]]; cbn [G00 G01 G10 G11 U00 U01 U10 U11]; auto.
  - intros [? ?] [? ?]. apply length2_equal. unfold_complex. ring [(sine_squared a) (sine_squared b) (sine_squared c)].
Qed.

Theorem nlft_gqsp_right : has_top (fun z => U00 (nlft_gqsp theta phi lambda z)) (run (gates_of_nlft_gqsp st sp sl)).
Proof.
  apply top_right. eapply Forall2_maps; [|exact rows]. intros [[u v] w] [[a b] c] [[A B] D]. split.
  - apply g_near_times, g_near_times; auto using near_iZ, near_iX.
  - apply unitary_times, unitary_times; try apply unitary_iZ. unitary_by (sine_squared b).
Qed.

End Angles.

(* z^-n p(z), as a series in the real part of z. *)
Definition over_segment (n : nat) (v : column) : complex := on_line n (top v) (error v).

Theorem near_segment p v n (side : R -> C) t : side = upper_point \/ side =
  lower_point -> has_top p v -> -1 <= t <= 1 ->
  c_near (over_segment n v) t (p (side (along (-1) 1 t)) / cpower (side (along (-1) 1 t)) n)%C.
Proof.
  intros S P H. replace (along _ _ t) with t by (unfold along, Q2R; simpl; field).
  assert (Z : Cmod (side t) = 1 /\ Re (side t) = t).
  { assert (Q : sqrt (1 - t ^ 2) ^ 2 = 1 - t ^ 2) by (apply pow2_sqrt; nra).
    destruct S as [-> | ->]; (split; [apply Cmod_unit; lra | easy]). }
  destruct Z as [Z E]. revert Z E. generalize (side t). intros z Z <-.
  replace (_ / _)%C with (cpower (Cconj z) n * p z)%C; [now apply on_line_right, P|].
  assert (I : (cpower (Cconj z) n * cpower z n)%C = 1).
  { pose proof (by_conjugate z Z) as B. induction n; cbn [cpower]; [ring|]. rewrite <- (Cmult_1_l 1).
  rewrite <- B at 1. rewrite <- IHn. ring. }
  rewrite <- (Cmult_1_l (p z)) at 2. rewrite <- I. field. apply Cmod_gt_0. rewrite Cmod_power; lra.
Qed.

(* p(e^(ia)), as a series in a. Estrin's scheme squares z, so that the radii grow only by a power of the degree. *)
Fixpoint in_squares (z : complex) (l : list complex) : list complex :=
  match l with c :: d :: rest => c_plus c (c_times d z) :: in_squares z rest | _ => l end.

Definition c_horner (z : complex) : list complex -> complex :=
  fold_right (fun c rest => c_plus c (c_times rest z)) (c_real zero_series).

Fixpoint estrin (levels : nat) (z : complex) (l : list complex) : complex :=
  match levels with O => c_horner z l | S n => estrin n (c_times z z) (in_squares z l) end.

Definition real_estrin (z : complex) (g : poly) : complex :=
  estrin (Nat.log2 (pred (length g))) z (map (fun c => c_real (Ball [c] 0)) g).

Definition over_circle (a : series) (v : column) : complex :=
  let z := cos_sin a in
  let (g, h) := (real_estrin z (fst (top v)), real_estrin z (snd (top v))) in
  let slack := Ball [] (error v) in
  c_plus (slack, slack) (c_plus g (minus (snd h), fst h)).

Section AtOnePoint.
Variable t : R.
Hypothesis inside : -1 <= t <= 1.
Let all_complex := Forall2 (fun c y => c_near c t y).
Let horner_at (z : C) : list C -> C := fold_right (fun c rest => c + rest * z)%C 0.

Lemma near_squares c z : c_near c t z -> forall l ys, all_complex l ys ->
  exists paired, all_complex (in_squares c l) paired /\ horner_at (z * z)%C paired = horner_at z ys.
Proof.
  intro Z. fix IH 3. intros l ys [|u a l' ys' N [|v b l'' ys'' M rest]].
  - exists []. now repeat constructor.
  - exists [a]. split; [constructor; [easy | constructor] | unfold horner_at; cbn [fold_right]; ring].
  - destruct (IH _ _ rest) as (paired & P & E). exists ((a + b * z)%C :: paired).
    split; [constructor; [apply c_near_plus; auto | exact P] |
      unfold horner_at in *; cbn [fold_right]; rewrite E; ring].
Qed.

Lemma near_estrin n : forall c z l ys, c_near c t z -> all_complex l ys -> c_near (estrin n c l) t (horner_at z ys).
Proof.
  induction n as [|n IH]; intros c z l ys Z N; cbn [estrin].
  - induction N; [apply c_near_real, near_zero | apply c_near_plus; auto].
  - destruct (near_squares c z Z _ _ N) as (paired & P & <-). apply IH; auto.
Qed.

Lemma near_real_estrin c z g : c_near c t z -> c_near (real_estrin c g) t (powers g z * RtoC (/ real one))%C.
Proof.
  intro Z. pose proof one_positive. unfold real_estrin. generalize (Nat.log2 (pred (length g))). intro n.
  replace (_ * _)%C with (horner_at z (map (fun c => RtoC (real c * / real one)) g))
    by (unfold horner_at; induction g; cbn [map fold_right powers]; rewrite ?IHg, ?RtoC_mult; ring).
  apply near_estrin; [easy|]. induction g; constructor; [apply c_near_real | easy].
  unfold_near. replace (_ - _) with 0 by (field; lra). linear.
Qed.

Theorem near_circle p v s a : has_top p v -> near s t a -> c_near (over_circle s v) t (p (cis a)).
Proof.
  intros P Z%(c_near_cis t inside). specialize (P _ (Cmod_cis a)). pose proof one_positive as O.
  pose proof (near_real_estrin _ _ (fst (top v)) Z) as G. destruct (near_real_estrin _ _ (snd (top v)) Z) as [X Y].
  unfold value_at in P. set (g := powers (fst _) _) in *. set (h := powers (snd _) _) in *. set (k :=
    RtoC (/ real one)) in *.
  replace (p (cis a)) with (p (cis a) - (g + Ci * h) * k + (g * k + (Ropp (Im (h * k)%C), Re (h * k)%C)))%C by
    (by_parts; ring).
  apply c_near_plus; [|apply c_near_plus; [easy | split; [now apply near_minus | easy]]].
  rewrite <- Cmod_opp in P. match type of P with Cmod ?d <= _ => destruct (Cmod_parts d) as [A B] end.
  split; unfold near; cbn [fst snd centre radius sum]; refine (Rle_trans _ _ _ _ P);
    [refine (Rle_trans _ _ _ _ A) | refine (Rle_trans _ _ _ _ B)]; right; f_equal; unfold k, Re, Im; simpl; field; lra.
Qed.

End AtOnePoint.

End GqspSeries.
