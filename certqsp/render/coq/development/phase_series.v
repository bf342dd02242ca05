(* The entries of a list of phases, as Chebyshev series. *)

From Certqsp Require Import numbers series matrices phases conventions folding.
From Coquelicot Require Import Complex.

Module PhaseSeries.
Export Conventions Folding.
Open Scope R_scope.

(* Write U00 = Re u + i Re v and U10 = Im v + i Im u. On (u, v), a phase is a real rotation, and the signal is
   diag(w, 1/w) with w = a + is. So u and v are polynomials in w^2 with real coefficients, over a power of w. *)
Definition turn (phi : R) : matrix := Matrix (cos phi) (- sin phi) (sin phi) (cos phi).
Definition g_turn (phi : series) : gate :=
  let (c, s) := cos_sin phi in Gate (c_real c) (c_real (minus s)) (c_real s) (c_real c).

Lemma wx_column l a s : s * s = 1 - a * a ->
  let V := alternate (diagonal ((a, s) * (a, s))%C 1) (map turn l) in
  let k := cpower (Cconj (a, s)) (pred (length l)) in
  U00 (wx l a s) = (Re (k * U00 V)%C, Re (k * U10 V)%C) /\ U10 (wx l a s) = (Im (k * U10 V)%C, Im (k * U00 V)%C).
Proof.
  intro H. unfold wx. induction l as [|x [|y l] IH]; cbn [map length pred cpower] in *; cbv zeta in *.
  - split; by_parts; simpl; ring.
  - split; by_parts; simpl; rewrite ?cos_neg, ?sin_neg; ring.
  - rewrite !alternate_next. cbn [matrix_product U00 U10]. destruct IH as [-> ->].
    generalize (alternate (diagonal ((a, s) * (a, s))%C 1) (turn y :: map turn l)) (cpower (Cconj (a, s)) (length l)).
    intros [[? ?] ? [? ?] ?] [? ?]. unfold turn. unfold_complex. rewrite cos_neg, sin_neg. split; f_equal; ring [H].
Qed.

Fixpoint spaced (g : poly) : poly := match g with [] => [] | c :: r => c :: 0%bigZ :: spaced r end.

Lemma powers_spaced g w : powers (spaced g) w = powers g (w * w)%C.
Proof. induction g; cbn [spaced powers]; rewrite ?IHg, ?real_0; ring. Qed.

Definition amplitude_in_wx (ss : list series) : complex :=
  let v := run (map g_turn ss) in
  let part (p : cpoly) := fst (on_line (pred (length ss)) (spaced (fst p), spaced (snd p)) (error v)) in
  (part (top v), part (bottom v)).

Lemma wx_right ss l a s : each_near 0 ss l -> s * s = 1 - a * a -> c_near (amplitude_in_wx ss) a (U00 (wx l a s)).
Proof.
  intros N H. assert (W : Cmod (a, s) = 1) by (apply Cmod_unit; lra).
  destruct (wx_column l a s H) as [-> _]. rewrite <- (Forall2_lengths _ _ _ N).
  assert (G : Forall2 (fun G A => g_near G 0 A /\ unitary A) (map g_turn ss) (map turn l)).
  { eapply Forall2_maps; [|apply N]. intros u phi U. split; [|unfold turn; unitary_by (sine_squared phi)].
    destruct (near_cos_sin 0 middle_inside _ _ U). unfold g_turn. destruct (cos_sin u).
    repeat split; try apply near_zero; try apply near_minus; easy. }
  apply (run_right 0 ((a, s) * (a, s))%C middle_inside), entries_near in G; [|rewrite Cmod_mult, W; ring].
  split; apply (on_line_right (a, s) W); unfold value_at; cbn [fst snd]; rewrite !powers_spaced; apply G.
Qed.

(* The even terms of a series in a, as a series in 1 - 2a^2. The odd ones go into the radius. *)
Fixpoint evens (g : poly) : series :=
  match g with
  | c :: d :: r => let (h, e) := evens r in Ball (c :: opp h) (BigZ.abs d + e)
  | _ => Ball g 0
  end.

Lemma T_even k a : -1 <= a <= 1 -> T (2 * k) a = (-1) ^ k * T k (1 - 2 * a * a).
Proof.
  intro A. rewrite <- (cos_acos a A). generalize (acos a). intro b.
  replace (1 - _) with (cos (2 * b + PI)) by (rewrite neg_cos, cos_2a_cos; ring). rewrite !T_cos, mult_INR.
  replace (INR 2 * INR k * b) with (INR k * (2 * b)) by (simpl; ring).
  rewrite Rmult_plus_distr_l. generalize (INR k * (2 * b)). intro c.
  induction k as [|k IH]; [simpl; now rewrite Rmult_0_l, Rplus_0_r, Rmult_1_l|].
  rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, <- Rplus_assoc, neg_cos, IH. simpl. ring.
Qed.

Lemma evens_right a : -1 <= a <= 1 -> forall g k,
  Rabs (sum g (2 * k) a - (-1) ^ k * sum (centre (evens g)) k (1 - 2 * a * a)) <= real (radius (evens g)).
Proof.
  intro A. fix IH 1. intros [|c [|d r]] k; cbn [evens];
    try (cbn [sum centre radius]; rewrite ?T_even, real_0 by easy; clear IH; linear).
  specialize (IH r (S k)). destruct (evens r). replace (2 * S k)%nat with (S (S (2 * k))) in IH by lia.
  pose proof (Rabs_times _ _ _ _ (Rle_refl (Rabs (real d))) (T_bounded (S (2 * k)) a A)).
  cbn [sum centre radius pow] in *. rewrite T_even, sum_opp, real_add, real_abs by easy. linear.
Qed.

Definition real_series (u : complex) : series := fst u.
Definition imag_series (u : complex) : series := snd u.
Definition survival_series (u : complex) : series := c_square u.
Definition transition_series (u : complex) : series :=
  let s := c_square u in let (g, e) := evens (centre s) in plus unit_series (minus (Ball g (radius s + e))).

(* The sequence is unitary, and u is a series for its U00. *)
Definition has_amplitude (U : R -> R -> matrix) (u : complex) :=
  forall a s, s * s = 1 - a * a -> unitary (U a s) /\ c_near u a (U00 (U a s)).

Theorem amplitude_right to_wx U pi ss l : rewrites to_wx U -> near pi 0 PI -> each_near 0 ss l ->
  has_amplitude (U l) (amplitude_in_wx (to_wx pi ss)).
Proof.
  intros E P N a s H. destruct (E pi ss l a s P N H) as (V & l' & s' & N' & H' & ->).
  split; [easy | now apply wx_right].
Qed.

Lemma along_segment t : along (-1) 1 t = t.
Proof. unfold along, Q2R. simpl. field. Qed.

Section Entries.
Variables (U : R -> R -> matrix) (u : complex).
Hypothesis amplitude : has_amplitude U u.

Lemma on_segment t : -1 <= t <= 1 -> c_near u t (U00 (U t (sqrt (1 - t ^ 2)))).
Proof. intro. apply amplitude. rewrite sqrt_sqrt; nra. Qed.

Theorem real_encloses : encloses (real_entry U) (real_series u) (-1) 1.
Proof. intros t H. rewrite along_segment. now apply on_segment. Qed.
Theorem imag_encloses : encloses (imag_entry U) (imag_series u) (-1) 1.
Proof. intros t H. rewrite along_segment. now apply on_segment. Qed.
Theorem survival_encloses : encloses (survival_entry U) (survival_series u) (-1) 1.
Proof. intros t H. rewrite along_segment. now apply near_square, on_segment. Qed.

Theorem transition_encloses : encloses (transition_entry U) (transition_series u) 0 1.
Proof.
  intros t H. replace (along 0 1 t) with ((1 + t) / 2) by (unfold along, Q2R; simpl; field).
  unfold transition_entry, transition_series. set (a := sqrt (1 - _)).
  assert (A : a * a = (1 - t) / 2) by (unfold a; rewrite sqrt_sqrt; lra). assert (B : -1 <= a <= 1) by nra.
  destruct (amplitude a (sqrt ((1 + t) / 2))) as [V N]; [rewrite sqrt_sqrt; lra|].
  rewrite (probabilities _ V). apply (near_square a B) in N. pose proof (evens_right a B (centre (c_square u)) 0) as E.
  replace (1 - 2 * a * a) with t in E by lra. destruct (evens _). apply near_plus, near_minus; [apply near_unit|].
  clear - N E. cbn [Nat.mul Nat.add pow] in E. unfold near in *. cbn [centre radius] in *. rewrite real_add. linear.
Qed.

Lemma unitary_on_segment x : -1 <= x <= 1 -> unitary (U x (sqrt (1 - x ^ 2))).
Proof. intro. apply amplitude. rewrite sqrt_sqrt; nra. Qed.

Theorem real_limits x : -1 <= x <= 1 -> -1 <= real_entry U x <= 1.
Proof. intro. now apply entries_limited, unitary_on_segment. Qed.
Theorem imag_limits x : -1 <= x <= 1 -> -1 <= imag_entry U x <= 1.
Proof. intro. now apply entries_limited, unitary_on_segment. Qed.
Theorem survival_limits x : -1 <= x <= 1 -> 0 <= survival_entry U x <= 1.
Proof. intro. now apply entries_limited, unitary_on_segment. Qed.
Theorem transition_limits x : 0 <= x <= 1 -> 0 <= transition_entry U x <= 1.
Proof. intro. apply entries_limited, amplitude. rewrite !sqrt_sqrt; lra. Qed.

End Entries.

End PhaseSeries.
