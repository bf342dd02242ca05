(* The profile of a table lies between 0 and 1, since its product is unitary. *)

From Certqsp Require Import numbers matrices pulses unitaries.
From Coquelicot Require Import Complex.

Module PulseLimits.
Export Unitaries.
Open Scope R_scope.

Lemma unitary_rotation h x y z : unitary (rotation h x y z).
Proof.
  unfold rotation. set (n := sqrt _). assert (N : n * n = x ^ 2 + y ^ 2 + z ^ 2) by (apply sqrt_sqrt; nra).
  assert (K : cos (h * n) * cos (h * n) = 1 - (sin (h * n) / n) ^ 2 * (x ^ 2 + y ^ 2 + z ^ 2)).
  { rewrite <- N. destruct (Req_dec n 0) as [->|]; [rewrite Rmult_0_r, cos_0; ring|].
    replace (_ ^ 2 * _) with (sin (h * n) * sin (h * n)) by now field. rewrite sine_squared. ring. }
  revert K. generalize (cos (h * n)) (sin (h * n) / n). intros c k K. unitary_by K.
Qed.

Lemma unitary_propagator areas phases amplitudes detunings e d :
  unitary (propagator areas phases amplitudes detunings e d).
Proof. unfold propagator. rewrite <- map_rev. apply unitary_product. intros [[[? ?] ?] ?]. apply unitary_rotation. Qed.

Lemma unitary_gates : unitary gate_I /\ unitary gate_X /\ unitary gate_Y /\ unitary gate_Z /\ unitary gate_H.
Proof.
  assert (H : 2 * (/ sqrt 2 * / sqrt 2) = 1) by (rewrite <- (sqrt_sqrt 2) at 1 by lra; field; apply sqrt2_neq_0).
  unfold gate_I, gate_X, gate_Y, gate_Z, gate_H, Rdiv.
  repeat split; intros [? ?] [? ?]; apply length2_equal; unfold_complex; try ring.
  match goal with |- _ = ?total => transitivity (2 * (/ sqrt 2 * / sqrt 2) * total); [|rewrite H]; ring end.
Qed.

Lemma total_probability A : unitary A -> Cmod (U00 A) ^ 2 + Cmod (U10 A) ^ 2 + Cmod (U01 A) ^ 2 + Cmod (U11 A) ^ 2 = 2.
Proof.
  intro H. pose proof (probabilities _ (unitary_times _ _ H (proj1 (proj2 unitary_gates)))) as P.
  cbn [matrix_product gate_X U00 U10] in P. rewrite !Cmult_0_r, !Cmult_1_r, !Cplus_0_l in P.
  rewrite P, (probabilities _ H). ring.
Qed.

Theorem transition_limited U : unitary U -> 0 <= transition U <= 1.
Proof. apply entries_limited. Qed.

Theorem fidelity_limited G U : unitary G -> unitary U -> 0 <= fidelity G U <= 1.
Proof.
  intros A%total_probability B%total_probability.
  assert (M : forall y z, Cmod (Cconj y * z)%C <= (Cmod y ^ 2 + Cmod z ^ 2) / 2).
  { intros. rewrite Cmod_mult, Cmod_conjugate. pose proof (pow2_ge_0 (Cmod y - Cmod z)). lra. }
  unfold fidelity. set (trace := Cplus _ _). assert (Cmod trace <= 2).
  { eapply Rle_trans; [do 3 (apply Cmod_plus; [|apply M]); apply M | lra]. }
  pose proof (Cmod_ge_0 trace). clear A B M. nra.
Qed.

Ltac by_unitarity := lazymatch goal with
  | |- unitary (propagator _ _ _ _ _ _) => apply unitary_propagator
  | _ => pose proof unitary_gates; tauto
  end.

End PulseLimits.
