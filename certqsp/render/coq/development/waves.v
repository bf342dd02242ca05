(* cos(a) and sin(a)/a from a series for a^2: Taylor's series where that is at most 1, and else by doubling. *)

From Certqsp Require Import numbers precision restriction.

Module Waves.
Export Restriction.
Open Scope R_scope.

Definition unit_series : series := Ball [one] 0.
Definition zero_series : series := Ball [] 0.
Definition by_series (s u : series) : series := trim (times s u).
Definition halved : series -> series := shrink 1.

(* Taylor's series is 1 - q/d_0 (1 - q/d_1 (...)), with m = 0 for the cosine and m = 1 for the sine. *)
Definition divisor (m k : nat) : positive := Pos.of_succ_nat (2 * k + m) * Pos.of_succ_nat (S (2 * k + m)).

Fixpoint nested (q : R) (m terms k : nat) : R :=
  match terms with O => 1 | S n => 1 + - (Q2R (1 # divisor m k) * (q * nested q m n (S k))) end.

Fixpoint nested_series (q : series) (m terms k : nat) : series :=
  match terms with
  | O => Ball [] (one + one)
  | S n => plus unit_series (minus (by_series (constant (1 # divisor m k)) (times q (nested_series q m n (S k)))))
  end.

Definition terms : nat := bits / 7 + 4.

Fixpoint doubling (fuel : nat) (q : series) : series * series :=
  match fuel with
  | O => (Ball [] one, Ball [] one)
  | S n =>
      if (norm (centre q) + radius q <=? one)%bigZ then (nested_series q 0 terms 0, nested_series q 1 terms 0)
      else let (c, k) := doubling n (halved (halved q)) in
           let square := by_series c c in (plus (plus square square) (minus unit_series), by_series c k)
  end.

Definition cos_sinc : series -> series * series := doubling 64.
Definition cos_sin (a : series) : series * series :=
  let (c, k) := cos_sinc (times a a) in (c, by_series a k).

Lemma divisor_value m k : Q2R (1 # divisor m k) = / ((INR (2 * k + m) + 1) * (INR (2 * k + m) + 2)).
Proof.
  unfold Q2R, divisor. cbn [Qnum Qden]. rewrite Pos2Z.inj_mul, mult_IZR, !Zpos_P_of_succ_nat, !succ_IZR.
  rewrite <- !INR_IZR_INZ, S_INR, Rmult_1_l. f_equal. ring.
Qed.

Lemma nested_bounded q m n : Rabs q <= 1 -> forall k, Rabs (nested q m n k) <= 2.
Proof.
  intro Q. induction n as [|n IH]; intro; cbn [nested]; [linear|].
  assert (D : Rabs (Q2R (1 # divisor m k)) <= / 2).
  { rewrite divisor_value. pose proof (pos_INR (2 * k + m)).
    rewrite Rabs_pos_eq by (apply Rlt_le, Rinv_0_lt_compat; nra). apply Rinv_le_contravar; nra. }
  pose proof (Rabs_times _ _ _ _ D (Rabs_times _ _ _ _ Q (IH (S k)))) as B. clear - B. linear.
Qed.

Lemma nested_sums q m (c : nat -> R) : (forall i, c i = (-1) ^ i / INR (fact (2 * i + m))) ->
  forall n k, sum_f_R0 (fun i => c (i + k)%nat * q ^ i) n = c k * nested q m n k.
Proof.
  intro H. induction n as [|n IH]; intro; [simpl; ring|].
  rewrite decomp_sum by lia. cbn [pred nested].
  rewrite (sum_eq _ (fun i => c (i + S k)%nat * q ^ i * q)) by (intros; rewrite Nat.add_succ_comm; simpl; ring).
  rewrite <- scal_sum, IH, divisor_value, !H, Nat.add_0_l.
  replace (2 * S k + m)%nat with (S (S (2 * k + m))) by lia. rewrite !fact_simpl, !mult_INR, !S_INR. cbn [pow].
  pose proof (pos_INR (2 * k + m)). pose proof (INR_fact_neq_0 (2 * k + m)). field. lra.
Qed.

Lemma sine_is_less a : exists k, Rabs k <= 1 /\ sin a = a * k.
Proof.
  assert (P : forall a, 0 < a -> Rabs (sin a / a) <= 1).
  { intros b B. pose proof (sin_lt_x b B). pose proof (SIN_bound b). pose proof PI2_1.
    assert (- b <= sin b) by (destruct (Rle_dec b 1); [assert (0 <= sin b) by (apply sin_ge_0; lra)|]; lra).
    assert (sin b = sin b / b * b) by (field; lra). apply Rabs_le. nra. }
  destruct (Rtotal_order 0 a) as [H|[<-|H]].
  - exists (sin a / a). split; [now apply P | field; lra].
  - exists 0. rewrite sin_0. split; linear.
  - exists (sin (- a) / - a). split; [apply P; lra | rewrite sin_neg; field; lra].
Qed.

Lemma middle_inside : -1 <= 0 <= 1.
Proof. lra. Qed.

Section AtOnePoint.
Variable t : R.
Hypothesis inside : -1 <= t <= 1.

Lemma near_unit : near unit_series t 1.
Proof. unfold unit_series. unfold_near. linear. Qed.
Lemma near_zero : near zero_series t 0.
Proof. unfold near. cbn [zero_series centre radius sum]. rewrite real_0. linear. Qed.
Lemma near_by s u y z : near s t y -> near u t z -> near (by_series s u) t (y * z).
Proof. intros. now apply near_trim, near_times. Qed.
Lemma near_halved s y : near s t y -> near (halved s) t (y / 2).
Proof.
  intro. apply near_shrink; [easy|]. rewrite real_power. now replace (_ * _) with y by (change (2 ^ _)%Z with 2%Z; lra).
Qed.
Lemma near_equal s y z : near s t y -> y = z -> near s t z.
Proof. now intros ? <-. Qed.
Lemma near_radius r y b : Rabs y <= b -> real r = b * real one -> near (Ball [] r) t y.
Proof.
  intros B E. unfold near. cbn [centre radius sum]. rewrite E, Rminus_0_r. apply Rabs_times; [easy|].
  pose proof one_positive. linear.
Qed.

Lemma near_nested_series s q m more : near s t q -> Rabs q <= 1 ->
  forall n k, near (nested_series s m n k) t (nested q m (n + more) k).
Proof.
  intros N Q. induction n as [|n IH]; intro; cbn [nested_series nested Nat.add].
  - apply (near_radius _ _ 2); [now apply nested_bounded | rewrite real_add; ring].
  - apply near_plus, near_minus, near_by, near_times; auto using near_unit, near_constant.
Qed.

Lemma near_limit s q m c y : near s t q -> Rabs q <= 1 -> (m <= 1)%nat ->
  (forall i, c i = (-1) ^ i / INR (fact (2 * i + m))) ->
  infinite_sum (fun i => c i * q ^ i) y -> near (nested_series s m terms 0) t y.
Proof.
  intros N Q M H L. pose proof one_positive as O. apply le_epsilon. intros e E.
  destruct (L (e / real one)) as [n D]; [now apply Rdiv_lt_0_compat|].
  specialize (D (terms + n)%nat ltac:(lia)). pose proof (near_nested_series s q m n N Q terms 0) as A.
  rewrite (sum_eq _ (fun i => c (i + 0)%nat * q ^ i)), (nested_sums q m c H) in D by (intros; now rewrite Nat.add_0_r).
  replace (c 0%nat) with 1 in D by (rewrite H; destruct m as [|[|]]; [simpl; lra.. | lia]).
  assert (B : Rabs (real one) <= real one) by (clear - O; linear).
  pose proof (Rabs_times _ _ _ _ (Rlt_le _ _ D) B) as P. replace (e / _ * _) with e in P by (field; lra).
  unfold near in A. clear - A P. linear.
Qed.

Definition are_waves (w : series * series) (a : R) :=
  near (fst w) t (cos a) /\ exists k, near (snd w) t k /\ sin a = a * k.

Lemma near_doubling n : forall s a, near s t (a * a) -> are_waves (doubling n s) a.
Proof.
  induction n as [|n IH]; intros s a N; cbn [doubling]; [|branch E].
  - destruct (sine_is_less a) as (k & K & S).
    split; [|exists k; split; [|easy]]; apply (near_radius _ _ 1); try ring; [apply Rabs_le, COS_bound | easy].
  - assert (Q : Rabs (a * a) <= 1).
    { apply real_le in E. rewrite real_add in E. pose proof (near_size _ _ _ inside N) as S. pose proof one_positive.
      rewrite Rabs_mult, (Rabs_pos_eq (real one)) in S by lra. nra. }
    unfold are_waves, cos, sin. destruct (exist_cos _) as [c HC], (exist_sin _) as [k HK]. cbn [fst snd].
    split; [|exists k; split; [|easy]].
    + apply (near_limit s (a * a) 0 cos_n); auto. intro. now rewrite Nat.add_0_r.
    + apply (near_limit s (a * a) 1 sin_n); auto.
  - destruct (IH (halved (halved s)) (a / 2)) as (HC & k & HK & S).
    { eapply near_equal; [apply near_halved, near_halved, N | field]. }
    destruct (doubling n _) as [c u]. replace a with (2 * (a / 2)) by field. cbn [fst snd] in *. split.
    + eapply near_equal; [apply near_plus; [apply near_plus; apply near_by; apply HC | apply near_minus, near_unit]|].
      rewrite cos_2a_cos. ring.
    + exists (cos (a / 2) * k). split; [now apply near_by | rewrite sin_2a, S; ring].
Qed.

Lemma near_cos_sinc s a : near s t (a * a) -> are_waves (cos_sinc s) a.
Proof. apply near_doubling. Qed.

Lemma near_cos_sin s a : near s t a -> near (fst (cos_sin s)) t (cos a) /\ near (snd (cos_sin s)) t (sin a).
Proof.
  intro N. unfold cos_sin. destruct (near_cos_sinc (times s s) a) as (HC & k & HK & ->); [now apply near_times|].
  destruct (cos_sinc _). split; [easy | now apply near_by].
Qed.

End AtOnePoint.

Global Opaque cos_sinc cos_sin.

End Waves.
