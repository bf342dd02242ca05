(* Chebyshev series in fixed point, with a radius, and their arithmetic. *)

From Coq Require Export QArith Qreals.
From Certqsp Require Export numbers precision.
Open Scope R_scope.

Module Series.
Export Numbers.
Open Scope R_scope.

(* The integer z stands for z / one. *)
Definition places : bigN := BigN.of_N (N.of_nat bits).
Definition power_of_2 (n : bigN) : bigZ := BigZ.Pos (BigN.shiftl 1 n).
Definition one : bigZ := power_of_2 places.

Definition shift (n : bigN) (z : bigZ) : bigZ :=
  match z with BigZ.Pos a => BigZ.Pos (BigN.shiftr a n) | BigZ.Neg a => BigZ.Neg (BigN.shiftr a n) end.

Lemma real_sub a b : real (a - b) = real a - real b.
Proof. with_strategy transparent [real] unfold real. now rewrite BigZ.spec_sub, minus_IZR. Qed.
Lemma real_abs a : real (BigZ.abs a) = Rabs (real a).
Proof. with_strategy transparent [real] unfold real. now rewrite BigZ.spec_abs, abs_IZR. Qed.
Lemma real_power n : real (power_of_2 n) = IZR (2 ^ BigN.to_Z n).
Proof.
  with_strategy transparent [real] unfold real. cbn [power_of_2 BigZ.to_Z].
  rewrite BigN.spec_shiftl, Z.shiftl_mul_pow2 by apply BigN.spec_pos. now rewrite Z.mul_1_l.
Qed.
Lemma power_positive n : 0 < real (power_of_2 n).
Proof. rewrite real_power. apply IZR_lt, Z.pow_pos_nonneg; [easy | apply BigN.spec_pos]. Qed.
Lemma one_positive : 0 < real one.
Proof. apply power_positive. Qed.

Lemma Rabs_between a b : Rabs a <= b <-> - b <= a <= b.
Proof. split_Rabs; lra. Qed.
Lemma Rabs_times a b u v : Rabs a <= u -> Rabs b <= v -> Rabs (a * b) <= u * v.
Proof. rewrite Rabs_mult. apply Rmult_le_compat; apply Rabs_pos. Qed.

Lemma quotient_error a d : 0 < IZR d -> Rabs (IZR a / IZR d - IZR (a / d)) <= 1.
Proof.
  intro D. destruct (Z.mod_pos_bound a d (lt_IZR _ _ D)) as [L%IZR_le U%IZR_lt].
  rewrite Z.mod_eq, minus_IZR, mult_IZR in L, U by (intros ->; lra).
  assert (IZR a = IZR a / IZR d * IZR d) by (field; lra). apply Rabs_le. nra.
Qed.

Lemma shift_error n z : Rabs (real z / real (power_of_2 n) - real (shift n z)) <= 1.
Proof.
  pose proof (power_positive n) as P. rewrite real_power in *. with_strategy transparent [real] unfold real.
  destruct z as [a|a]; cbn [shift BigZ.to_Z];
    rewrite BigN.spec_shiftr, Z.shiftr_div_pow2, ?opp_IZR by apply BigN.spec_pos;
    apply (quotient_error (BigN.to_Z a)) in P; rewrite Rabs_between in *; lra.
Qed.

Global Hint Rewrite real_0 real_1 real_2 real_add real_sub real_mul real_opp real_abs real_of_Z : series.

Lemma T_next k t : T (S (S k)) t = 2 * t * T (S k) t - T k t.
Proof. reflexivity. Qed.

Lemma T_cos k a : T k (cos a) = cos (INR k * a).
Proof.
  enough (T k (cos a) = cos (INR k * a) /\ T (S k) (cos a) = cos (INR (S k) * a)) by easy.
  induction k as [|k [A B]]; [simpl; now rewrite Rmult_0_l, Rmult_1_l, cos_0|].
  split; [easy|]. rewrite T_next, A, B.
  replace (INR k * a) with (INR (S k) * a - a) by (rewrite S_INR; ring).
  replace (INR (S (S k)) * a) with (INR (S k) * a + a) by (rewrite (S_INR (S k)); ring).
  rewrite cos_minus, cos_plus. ring.
Qed.

Lemma T_bounded k t : -1 <= t <= 1 -> Rabs (T k t) <= 1.
Proof. intro H. rewrite <- (cos_acos t H), T_cos. apply Rabs_le, COS_bound. Qed.

(* The sum of g_j T_(k+j)(t). *)
Fixpoint sum (g : poly) (k : nat) (t : R) : R :=
  match g with [] => 0 | c :: r => real c * T k t + sum r (S k) t end.

Fixpoint sub (g h : poly) : poly :=
  match g, h with [], _ => opp h | _, [] => g | a :: r, b :: s => (a - b)%bigZ :: sub r s end.

(* Times 2t. *)
Definition twice_t (g : poly) : poly :=
  match g with [] => [] | c :: r => add (0%bigZ :: (c + c)%bigZ :: r) r end.

Fixpoint norm (g : poly) : bigZ := match g with [] => 0%bigZ | c :: r => (BigZ.abs c + norm r)%bigZ end.
Definition count (g : poly) : bigZ := BigZ.of_Z (Z.of_nat (length g)).

(* Divided by 2^n, without zeros at the end. *)
Fixpoint round (n : bigN) (g : poly) : poly :=
  match g with
  | [] => []
  | c :: r => let d := shift n c in
      match round n r with [] => if (d =? 0)%bigZ then [] else [d] | s => d :: s end
  end.

Lemma sum_add g h k t : sum (add g h) k t = sum g k t + sum h k t.
Proof. revert h k; induction g; intros [|b s] k; cbn [add sum]; rewrite ?real_add, ?IHg; ring. Qed.
Lemma sum_opp g k t : sum (opp g) k t = - sum g k t.
Proof. unfold opp. revert k; induction g; intro; cbn [map sum]; rewrite ?real_opp, ?IHg; ring. Qed.
Lemma sum_sub g h k t : sum (sub g h) k t = sum g k t - sum h k t.
Proof. revert h k; induction g; intros [|b s] k; cbn [sub]; rewrite ?sum_opp; cbn [sum]; rewrite ?real_sub, ?IHg; ring. Qed.
Lemma sum_scale c g k t : sum (scale c g) k t = real c * sum g k t.
Proof.
  unfold scale. destruct (c =? 1)%bigZ eqn:E; [rewrite (real_eq _ _ E), real_1; ring|].
  revert k; induction g; intro; cbn [map sum]; rewrite ?real_mul, ?IHg; ring.
Qed.
Lemma sum_next g k t : sum g (S (S k)) t = 2 * t * sum g (S k) t - sum g k t.
Proof. revert k; induction g; intro; cbn [sum]; rewrite ?IHg, ?T_next; ring. Qed.
Lemma sum_twice_t g t : sum (twice_t g) 0 t = 2 * t * sum g 0 t.
Proof.
  destruct g; unfold twice_t; rewrite ?sum_add; cbn [sum T]; rewrite ?sum_next, ?real_add, ?real_0; ring.
Qed.
Lemma sum_constant c t : sum [c] 0 t = real c.
Proof. simpl. ring. Qed.

Global Hint Rewrite sum_add sum_opp sum_sub sum_scale sum_twice_t sum_constant : series.

Lemma sum_norm g k t : -1 <= t <= 1 -> Rabs (sum g k t) <= real (norm g).
Proof.
  intro H. revert k; induction g as [|c r IH]; intro; cbn [sum norm]; autorewrite with series.
  - rewrite Rabs_R0. lra.
  - pose proof (Rabs_times _ _ _ _ (Rle_refl (Rabs (real c))) (T_bounded k t H)) as A.
    specialize (IH (S k)). rewrite Rabs_between in *. lra.
Qed.

Lemma sum_round n g k t :
  -1 <= t <= 1 -> Rabs (sum g k t / real (power_of_2 n) - sum (round n g) k t) <= real (count g).
Proof.
  intro H. unfold count. rewrite real_of_Z, <- INR_IZR_INZ.
  revert k; induction g as [|c r IH]; intro; [apply Rabs_le; simpl; lra|].
  replace (sum (round n (c :: r)) k t) with (sum (shift n c :: round n r) k t).
  - pose proof (Rabs_times _ _ _ _ (shift_error n c) (T_bounded k t H)) as A. specialize (IH (S k)).
    cbn [sum length]. rewrite S_INR, Rabs_between in *. lra.
  - cbn [round]. destruct (round n r); [|easy]. branch E; [|easy].
    cbn [sum]. rewrite (real_eq _ _ E), real_0. ring.
Qed.

(* Clenshaw's recurrence for the product of h with a series that has the coefficients g from T_1 on. *)
Fixpoint products (g h : poly) : poly * poly :=
  match g with
  | [] => ([], [])
  | c :: r => let (u, v) := products r h in (sub (add (scale c h) (twice_t u)) v, u)
  end.

Definition twice_product (g h : poly) : poly :=
  match g with
  | [] => []
  | c :: r => let (u, v) := products r h in sub (add (scale (c + c) h) (twice_t u)) (add v v)
  end.

Lemma sum_products g h t : forall k,
  sum g (S k) t * sum h 0 t = sum (fst (products g h)) 0 t * T (S k) t - sum (snd (products g h)) 0 t * T k t.
Proof.
  induction g as [|c r IH]; intro; cbn [products sum]; [cbn [fst snd sum]; ring|].
  rewrite Rmult_plus_distr_r, IH, T_next. destruct (products r h). cbn [fst snd]. autorewrite with series. ring.
Qed.

Lemma sum_twice_product g h t : sum (twice_product g h) 0 t = 2 * (sum g 0 t * sum h 0 t).
Proof.
  destruct g as [|c r]; cbn [twice_product sum]; [ring|]. rewrite Rmult_plus_distr_r, sum_products.
  destruct (products r h). cbn [fst snd T]. autorewrite with series. ring.
Qed.

Record series := Ball { centre : poly; radius : bigZ }.

(* At t, the series is within its radius of the number y. *)
Definition near (s : series) (t y : R) := Rabs (y * real one - sum (centre s) 0 t) <= real (radius s).

(* As t runs over [-1, 1], this runs over [a, b]. *)
Definition along (a b : Q) (t : R) := (Q2R a + Q2R b) / 2 + (Q2R b - Q2R a) / 2 * t.

(* The judgement: on [a, b], the function is within the radius of the series. *)
Definition encloses (f : R -> R) (s : series) (a b : Q) :=
  forall t, -1 <= t <= 1 -> near s t (f (along a b t)).

Definition constant (q : Q) : series :=
  Ball [(BigZ.of_Z (Qnum q) * one / BigZ.of_Z (Zpos (Qden q)))%bigZ] 1.
Definition variable : series := Ball [0%bigZ; one] 0.
Definition plus (s u : series) : series := Ball (add (centre s) (centre u)) (radius s + radius u).
Definition minus (s : series) : series := Ball (opp (centre s)) (radius s).

(* Divided by 2^n. *)
Definition shrink (n : bigN) (s : series) : series :=
  Ball (round n (centre s)) (shift n (radius s) + 1 + count (centre s)).

(* It is quicker with the shorter series first. *)
Definition times (s u : series) : series :=
  let error := (radius s * (norm (centre u) + radius u) + norm (centre s) * radius u)%bigZ in
  shrink (BigN.succ places) (Ball (twice_product (centre s) (centre u)) (error + error)).

(* Moves the last coefficients into the radius, as far as they are small beside it. *)
Fixpoint cut (level : bigZ) (g : poly) : series :=
  match g with
  | [] => Ball [] 0
  | c :: r => let (h, e) := cut level r in
      match h with
      | [] => if (BigZ.abs c <=? level)%bigZ then Ball [] (BigZ.abs c + e) else Ball [c] e
      | _ => Ball (c :: h) e
      end
  end.
Definition trim (s : series) : series :=
  let (g, e) := cut (shift 6 (radius s)) (centre s) in Ball g (radius s + e).

Ltac unfold_near := unfold near in *; cbn [centre radius] in *; autorewrite with series in *.
Ltac linear := rewrite ?Rabs_between in *; lra.

Lemma near_constant q t : near (constant q) t (Q2R q).
Proof.
  unfold constant, Q2R. unfold_near. with_strategy transparent [real] unfold real.
  rewrite BigZ.spec_div, BigZ.spec_mul, !BigZ.spec_of_Z.
  eapply Rle_trans; [|apply (quotient_error (Qnum q * BigZ.to_Z one) (Zpos (Qden q)))].
  - rewrite mult_IZR. right. f_equal. lra.
  - now apply IZR_lt.
Qed.
Lemma near_variable t : near variable t t.
Proof. unfold variable, near. cbn [centre radius sum T]. rewrite real_0. linear. Qed.
Lemma near_plus s u t y z : near s t y -> near u t z -> near (plus s u) t (y + z).
Proof. unfold plus. intros. unfold_near. linear. Qed.
Lemma near_minus s t y : near s t y -> near (minus s) t (- y).
Proof. unfold minus. intros. unfold_near. linear. Qed.

Lemma near_shrink n s t y : -1 <= t <= 1 -> near s t (y * real (power_of_2 n)) -> near (shrink n s) t y.
Proof.
  intros H N. pose proof (sum_round n (centre s) 0 t H) as A. pose proof (shift_error n (radius s)) as B.
  pose proof (power_positive n) as P. unfold shrink. unfold_near.
  assert (I : Rabs (/ real (power_of_2 n)) <= / real (power_of_2 n))
    by (right; now apply Rabs_pos_eq, Rlt_le, Rinv_0_lt_compat).
  pose proof (Rabs_times _ _ _ _ N I) as C. clear N I.
  replace ((y * real (power_of_2 n) * real one - sum (centre s) 0 t) * / real (power_of_2 n))
    with (y * real one - sum (centre s) 0 t / real (power_of_2 n)) in C by (field; lra).
  linear.
Qed.

Lemma near_size s t y : -1 <= t <= 1 -> near s t y -> Rabs (y * real one) <= real (norm (centre s)) + real (radius s).
Proof. intros H N. pose proof (sum_norm (centre s) 0 t H). unfold_near. linear. Qed.

Lemma near_times s u t y z : -1 <= t <= 1 -> near s t y -> near u t z -> near (times s u) t (y * z).
Proof.
  intros H Y Z. apply near_shrink; [easy|].
  replace (real (power_of_2 (BigN.succ places))) with (2 * real one)
    by (unfold one; now rewrite !real_power, BigN.spec_succ, Z.add_1_r, Z.pow_succ_r, mult_IZR by apply BigN.spec_pos).
  pose proof (Rabs_times _ _ _ _ Y (near_size _ _ _ H Z)) as A.
  pose proof (Rabs_times _ _ _ _ (sum_norm (centre s) 0 t H) Z) as B.
  clear Y Z. unfold_near. rewrite sum_twice_product. linear.
Qed.

Lemma sum_cut level g t : -1 <= t <= 1 ->
  forall k, Rabs (sum g k t - sum (centre (cut level g)) k t) <= real (radius (cut level g)).
Proof.
  intro H. induction g as [|c r IH]; intro; cbn [cut]; [cbn [sum centre radius]; rewrite real_0; linear|].
  specialize (IH (S k)). pose proof (Rabs_times _ _ _ _ (Rle_refl (Rabs (real c))) (T_bounded k t H)).
  destruct (cut level r) as [[|] e]; [branch E|]; cbn [sum centre radius] in *; autorewrite with series; linear.
Qed.

Lemma near_trim s t y : -1 <= t <= 1 -> near s t y -> near (trim s) t y.
Proof.
  intros H N. pose proof (sum_cut (shift 6 (radius s)) (centre s) t H 0%nat). unfold trim.
  destruct (cut _ _). unfold_near. linear.
Qed.

Global Opaque one places.

End Series.
