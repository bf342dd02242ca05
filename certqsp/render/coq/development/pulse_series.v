(* The product of a table of pulses, as Chebyshev series in an error. *)

From Certqsp Require Import numbers series matrices pulses complex_series.
From Coquelicot Require Import Complex.

Module PulseSeries.
Export ComplexSeries.
Open Scope R_scope.

Definition g_pulse (e d : series) (row : series * series * series * series) : gate :=
  let '(area, phi, r, delta) := row in
  let h := halved area in
  let drive := times (times h r) (plus unit_series e) in
  let z := times h (plus delta d) in
  let (c, k) := cos_sinc (plus (times drive drive) (times z z)) in
  let (kr, kz) := (by_series drive k, by_series z k) in
  let axis := cos_sin phi in
  let (kx, ky) := (by_series (fst axis) kr, by_series (snd axis) kr) in
  Gate (c, minus kz) (minus ky, minus kx) (ky, minus kx) (c, kz).

(* Taken in pairs, and pairs of pairs, the radii grow only by a power of the number of factors. *)
Fixpoint in_pairs (gates : list gate) : list gate :=
  match gates with G :: H :: rest => g_times G H :: in_pairs rest | _ => gates end.

Fixpoint g_product (levels : nat) (gates : list gate) : gate :=
  match levels with
  | O => fold_right g_times (g_diagonal (c_real unit_series) (c_real unit_series)) gates
  | S n => g_product n (in_pairs gates)
  end.

Definition g_propagator (areas phases amplitudes detunings : list series) (e d : series) : gate :=
  g_product (Nat.log2_up (length areas))
    (rev (map (g_pulse e d) (combine (combine (combine areas phases) amplitudes) detunings))).

Definition g_transition (U : gate) : series := c_square (G10 U).
Definition g_fidelity (G U : gate) : series :=
  let term (entry : gate -> complex) := c_times (c_conj (entry G)) (entry U) in
  halved (halved (c_square (c_plus (c_plus (c_plus (term G00) (term G10)) (term G01)) (term G11)))).

(* A matrix from the real and imaginary parts of its entries. *)
Definition parts (A : matrix) : list R := flat_map (fun z => [fst z; snd z]) [U00 A; U01 A; U10 A; U11 A].
Definition g_parts (ss : list series) : gate :=
  let entry k := (nth (2 * k) ss zero_series, nth (2 * k + 1) ss zero_series) in
  Gate (entry 0%nat) (entry 1%nat) (entry 2%nat) (entry 3%nat).

Section AtOnePoint.
Variable t : R.
Hypothesis inside : -1 <= t <= 1.
Local Hint Resolve near_plus near_minus near_times near_by near_halved near_unit : core.

Lemma near_parts ss A : each_near t ss (parts A) -> g_near (g_parts ss) t A.
Proof.
  unfold each_near. cbn. intro H.
  repeat match goal with H : Forall2 _ _ (_ :: _) |- _ => inversion H; subst; clear H end. now repeat split.
Qed.

Lemma near_pulse e d s_area s_phi s_r s_delta ve vd area phi r delta :
  near e t ve -> near d t vd -> near s_area t area -> near s_phi t phi -> near s_r t r -> near s_delta t delta ->
  g_near (g_pulse e d (s_area, s_phi, s_r, s_delta)) t
    (rotation (area / 2) (r * (1 + ve) * cos phi) (r * (1 + ve) * sin phi) (delta + vd)).
Proof.
  intros E D A P Hr Hd. unfold g_pulse, rotation. destruct (near_cos_sin t inside _ _ P) as [HC HS].
  set (drive := times _ (plus unit_series e)). set (z := times _ (plus s_delta d)). set (h := area / 2).
  assert (X : near drive t (h * r * (1 + ve))) by (unfold drive, h; auto 8).
  assert (Z : near z t (h * (delta + vd))) by (unfold z, h; auto). clearbody drive z h.
  set (n := sqrt _). assert (N : n * n = (r * (1 + ve)) ^ 2 + (delta + vd) ^ 2).
  { unfold n. rewrite sqrt_sqrt by (repeat apply Rplus_le_le_0_compat; apply pow2_ge_0). ring [(sine_squared phi)]. }
  destruct (near_cos_sinc t inside (plus (times drive drive) (times z z)) (h * n)) as (W & k & K & ->).
  { eapply near_equal; [apply near_plus; apply near_times; eassumption | ring [N]]. }
  assert (V : exists m, (h * n * k / n) * (r * (1 + ve)) = m * (r * (1 + ve)) /\
                        (h * n * k / n) * (delta + vd) = m * (delta + vd) /\ m = h * k).
  { exists (h * k). destruct (Req_dec n 0) as [O|O]; [|repeat split; now field].
    rewrite O in N. revert N. generalize (r * (1 + ve)) (delta + vd). clear. intros a b N.
    replace a with 0 by nra. replace b with 0 by nra. repeat split; ring. }
  destruct V as (m & V1 & V2 & ->), (cos_sinc _) as [c u]. cbn [fst snd] in W, K.
  generalize dependent (h * n * k / n). intros m V1 V2. clearbody n.
  assert (KZ : near (by_series z u) t (m * (delta + vd))) by (eapply near_equal; [apply near_by; eassumption | lra]).
  assert (KR : near (by_series drive u) t (m * (r * (1 + ve)))) by (eapply near_equal; [apply near_by; eassumption |
    lra]).
  pose proof (near_by t inside _ _ _ _ HC KR) as KX. pose proof (near_by t inside _ _ _ _ HS KR) as KY.
  repeat split; cbn [G00 G01 G10 G11 U00 U01 U10 U11 Re Im fst snd];
    (eapply near_equal; [try apply near_minus; eassumption | ring]).
Qed.

Let all_gates := Forall2 (fun G A => g_near G t A).

Lemma near_pairs : forall gates factors, all_gates gates factors ->
  exists paired, all_gates (in_pairs gates) paired /\ product paired = product factors.
Proof.
  fix IH 3. intros gates factors [|G A gs fs N [|H B gs' fs' M rest]].
  - exists []. now repeat constructor.
  - exists [A]. split; [constructor; [easy | constructor] | easy].
  - destruct (IH _ _ rest) as (paired & P & E). exists (A ** B :: paired).
    split; [constructor; [now apply g_near_times | exact P] | now rewrite !product_next, E, associate].
Qed.

Lemma near_product n : forall gates factors, all_gates gates factors -> g_near (g_product n gates) t (product factors).
Proof.
  induction n as [|n IH]; intros gates factors N; cbn [g_product].
  - induction N; [apply g_near_diagonal; now apply c_near_real | now apply g_near_times].
  - destruct (near_pairs _ _ N) as (paired & P & <-). now apply IH.
Qed.

Theorem near_propagator sa sp sr sd e d areas phases amplitudes detunings ve vd :
  each_near t sa areas -> each_near t sp phases -> each_near t sr amplitudes -> each_near t sd detunings ->
  near e t ve -> near d t vd ->
  g_near (g_propagator sa sp sr sd e d) t (propagator areas phases amplitudes detunings ve vd).
Proof.
  intros A P Hr Hd E D. apply near_product, Forall2_reversed.
  eapply Forall2_maps; [|apply Forall2_combined; [apply Forall2_combined; [apply Forall2_combined|]|]; eassumption].
  intros [[[? ?] ?] ?] [[[? ?] ?] ?] [[[? ?] ?] ?]. now apply near_pulse.
Qed.

Theorem near_transition H U : g_near H t U -> near (g_transition H) t (transition U).
Proof. intro N. now apply near_square, N. Qed.

Theorem near_fidelity G H A U : g_near G t A -> g_near H t U -> near (g_fidelity G H) t (fidelity A U).
Proof.
  intros (? & ? & ? & ?) (? & ? & ? & ?). unfold fidelity. replace (_ / 4) with
    (Cmod (Cconj (U00 A) * U00 U + Cconj (U10 A) * U10 U + Cconj (U01 A) * U01 U + Cconj (U11 A) * U11 U)%C ^ 2 / 2 / 2)
    by lra.
  apply near_halved, near_halved, near_square; try easy.
  repeat apply c_near_plus; (apply c_near_times; [easy | now apply c_near_conj | easy]).
Qed.

End AtOnePoint.

End PulseSeries.
