(* A series on a part of its interval, by Clenshaw's recurrence. A rounding acts as a change of one coefficient. *)

From Certqsp Require Export series.

Module Restriction.
Export Series.
Open Scope R_scope.

Section Clenshaw.
Variable twice_y : poly -> series.

Fixpoint recur (g : poly) : poly * poly * bigZ :=
  match g with
  | [] => ([], [], 0%bigZ)
  | c :: r => let '(u, v, e) := recur r in let (w, d) := twice_y u in (sub (add [c] w) v, u, (e + d)%bigZ)
  end.

Definition clenshaw (s : series) : series :=
  match centre s with
  | [] => s
  | c :: r => let '(u, v, e) := recur r in trim (plus (shrink 1 (twice_y u)) (Ball (sub [c] v) (e + radius s)))
  end.

Variables t y : R.
Hypotheses (Ht : -1 <= t <= 1) (Hy : -1 <= y <= 1).
Hypothesis twice_sound : forall g, near (twice_y g) t (2 * y * (sum g 0 t / real one)).

Lemma recur_sound g : let '(u, v, e) := recur g in
  forall k, Rabs (sum g (S k) y - (sum u 0 t * T (S k) y - sum v 0 t * T k y)) <= real e.
Proof.
  induction g as [|c r IH]; cbn [recur]; [intro; cbn [sum]; rewrite real_0; linear|].
  destruct (recur r) as [[u v] e]. pose proof (twice_sound u) as W. destruct (twice_y u) as [w d].
  intro k. specialize (IH (S k)). rewrite T_next in IH. unfold_near.
  replace (2 * y * (sum u 0 t / real one) * real one) with (2 * y * sum u 0 t) in W
    by (pose proof one_positive; field; lra).
  pose proof (Rabs_times _ _ _ _ W (T_bounded (S k) y Hy)) as A. clear W twice_sound. cbn [sum]. linear.
Qed.

Lemma near_clenshaw s z : near s y z -> near (clenshaw s) t z.
Proof.
  unfold clenshaw. destruct s as [[|c r] d]; cbn [centre radius]; [easy|].
  pose proof (recur_sound r) as A. destruct (recur r) as [[u v] e]. specialize (A 0%nat). intro N.
  apply near_trim; [easy|]. set (h := y * (sum u 0 t / real one)). replace z with (h + (z - h)) by ring.
  apply near_plus.
  - apply near_shrink; [easy|]. rewrite real_power. change (2 ^ BigN.to_Z 1)%Z with 2%Z.
    replace (h * 2) with (2 * y * (sum u 0 t / real one)) by (unfold h; ring). apply twice_sound.
  - clear twice_sound. unfold_near. cbn [sum T] in *.
    replace ((z - h) * real one) with (z * real one - y * sum u 0 t) by (pose proof one_positive; unfold h; field; lra).
    linear.
Qed.
End Clenshaw.

(* The series s at the value of the series u. *)
Definition compose (s u : series) : series := let v := plus u u in clenshaw (fun g => times v (Ball g 0)) s.

Lemma near_compose s u t y z : -1 <= t <= 1 -> -1 <= y <= 1 -> near u t y -> near s y z -> near (compose s u) t z.
Proof.
  intros Ht Hy U. apply near_clenshaw; try easy. intro g. apply near_times; [easy | |].
  - replace (2 * y) with (y + y) by ring. now apply near_plus.
  - unfold_near. pose proof one_positive. replace (_ - _) with 0 by (field; lra). linear.
Qed.

(* On a half of [-1, 1], 2y is t - 1 or t + 1, so that nothing is multiplied. *)
Definition half (upper : bool) : series -> series :=
  clenshaw (fun g => let h := twice_t g in Ball ((if upper then add else sub) (round 1 h) g) (count h)).

Lemma near_half (upper : bool) s t z :
  -1 <= t <= 1 -> near s ((t + if upper then 1 else -1) / 2) z -> near (half upper s) t z.
Proof.
  intro H. apply near_clenshaw; [easy | destruct upper; lra |]. intro g.
  pose proof (sum_round 1 (twice_t g) 0 t H) as A. rewrite real_power in A. change (2 ^ BigN.to_Z 1)%Z with 2%Z in A.
  unfold near. rewrite Rmult_assoc. replace (sum g 0 t / real one * real one) with (sum g 0 t)
    by (pose proof one_positive; field; lra).
  destruct upper; unfold_near; linear.
Qed.

Lemma halves t : -1 <= t <= 1 ->
  exists (upper : bool) u, -1 <= u <= 1 /\ t = (u + if upper then 1 else -1) / 2.
Proof. destruct (Rle_dec 0 t); [exists true, (2 * t - 1) | exists false, (2 * t + 1)]; lra. Qed.

Definition middle (a b : Q) : Q := Qred ((a + b) * (1 # 2)).
Definition reach (a b : Q) : Q := Qred ((b - a) * (1 # 2)).

Lemma Q2R_middle a b : Q2R (middle a b) = (Q2R a + Q2R b) / 2.
Proof. unfold middle. rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult, Q2R_plus. unfold Q2R at 3. simpl. lra. Qed.
Lemma Q2R_reach a b : Q2R (reach a b) = (Q2R b - Q2R a) / 2.
Proof. unfold reach. rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_mult, Q2R_minus. unfold Q2R at 3. simpl. lra. Qed.

Lemma along_onto a b x : Q2R a <= x <= Q2R b -> exists t, -1 <= t <= 1 /\ x = along a b t.
Proof.
  unfold along. intro H. destruct (Req_dec (Q2R a) (Q2R b)); [exists 0; lra|].
  exists ((2 * x - Q2R a - Q2R b) / (Q2R b - Q2R a)).
  assert (E : (2 * x - Q2R a - Q2R b) / (Q2R b - Q2R a) * (Q2R b - Q2R a) = 2 * x - Q2R a - Q2R b) by (field; lra).
  split; [assert (Q2R a < Q2R b) by lra; split; nra | lra].
Qed.

Definition is_whole (a b : Q) : bool := Qeq_bool a (-1) &&& Qeq_bool b 1.

Lemma along_whole a b t : is_whole a b = true -> along a b t = t.
Proof. unfold along. intros [->%Qeq_bool_eq%Qeq_eqR ->%Qeq_bool_eq%Qeq_eqR]%andb_prop. unfold Q2R. simpl. lra. Qed.

(* The variable of the interval [a, b]. *)
Definition line (a b : Q) : series :=
  if is_whole a b then variable else trim (plus (constant (middle a b)) (times (constant (reach a b)) variable)).

Lemma near_line a b t : -1 <= t <= 1 -> near (line a b) t (along a b t).
Proof.
  intro H. unfold line. branch E; [rewrite along_whole by easy; apply near_variable|].
  unfold along. rewrite <- Q2R_middle, <- Q2R_reach.
  auto using near_trim, near_plus, near_times, near_constant, near_variable.
Qed.

(* From the interval [a, b] to [c, d], if that lies within it. *)
Definition restrict (s : series) (a b c d : Q) : option series :=
  let place x := Qred ((x - middle a b) / reach a b) in
  let fits x := Qle_bool (-1) x &&& Qle_bool x 1 in
  if negb (Qeq_bool (reach a b) 0) &&& fits (place c) &&& fits (place d)
  then Some (if is_whole (place c) (place d) then s else compose s (line (place c) (place d)))
  else if Qeq_bool a c &&& Qeq_bool b d then Some s else None.

Lemma restrict_sound f s a b c d u : encloses f s a b -> restrict s a b c d = Some u -> encloses f u c d.
Proof.
  unfold restrict. intros F. set (c' := Qred ((c - _) / _)). set (d' := Qred ((d - _) / _)). branch E.
  2: { clear E. branch E; [|easy]. apply andb_prop in E as [A%Qeq_bool_eq%Qeq_eqR B%Qeq_bool_eq%Qeq_eqR].
       intros [= <-]. unfold encloses, along. now rewrite <- A, <- B. }
  apply andb_prop in E as [[W%negb_true_iff%Qeq_bool_neq [A B]%andb_prop]%andb_prop [C D]%andb_prop].
  apply Qle_bool_imp_le, Qle_Rle in A, B, C, D.
  replace (Q2R (-1)) with (-1) in * by (unfold Q2R; simpl; lra). replace (Q2R 1) with 1 in * by (unfold Q2R; simpl; lra).
  intros U t H. assert (Y : -1 <= along c' d' t <= 1) by (unfold along; nra).
  replace (along c d t) with (along a b (along c' d' t)).
  - destruct (is_whole c' d') eqn:E; injection U as <-.
    + rewrite (along_whole c' d') by easy. auto.
    + apply near_compose with (along c' d' t); auto using near_line.
  - unfold along, c', d'. rewrite !(Qeq_eqR _ _ (Qred_correct (_ / _))), !Q2R_div, !Q2R_minus, Q2R_middle, Q2R_reach by easy.
    field. intro Z. apply W, eqR_Qeq. rewrite Q2R_reach, Z. unfold Q2R. simpl. lra.
Qed.

End Restriction.
