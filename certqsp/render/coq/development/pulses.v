(* What a table of pulses means. The first pulse is applied first. *)

From Certqsp Require Import numbers matrices.
From Coquelicot Require Import Complex.
Open Scope R_scope.

(* e^(-ih(xX + yY + zZ)). If x, y and z are all 0 it is the identity, whatever k is. *)
Definition rotation (h x y z : R) : matrix :=
  let n := sqrt (x ^ 2 + y ^ 2 + z ^ 2) in
  let k := sin (h * n) / n in
  Matrix (cos (h * n), - k * z) (- k * y, - k * x)
         (k * y, - k * x)       (cos (h * n), k * z).

(* With the relative amplitude error e, and the detuning d in units of the Rabi frequency at the amplitude 1. *)
Definition propagator (areas phases amplitudes detunings : list R) (e d : R) : matrix :=
  let factor '(area, phi, r, delta) :=
    rotation (area / 2) (r * (1 + e) * cos phi) (r * (1 + e) * sin phi) (delta + d) in
  product (rev (map factor (combine (combine (combine areas phases) amplitudes) detunings))).

(* |U10|^2, and |Tr(G^+ U)|^2/4 for the conjugate transpose G^+. *)
Definition transition (U : matrix) : R := Cmod (U10 U) ^ 2.
Definition fidelity (G U : matrix) : R :=
  Cmod (Cconj (U00 G) * U00 U + Cconj (U10 G) * U10 U + Cconj (U01 G) * U01 U + Cconj (U11 G) * U11 U)%C ^ 2 / 4.

Definition gate_I : matrix := Matrix 1 0 0 1.
Definition gate_X : matrix := Matrix 0 1 1 0.
Definition gate_Y : matrix := Matrix 0 (- Ci)%C Ci 0.
Definition gate_Z : matrix := Matrix 1 0 0 (-1).
Definition gate_H : matrix := Matrix (1 / sqrt 2) (1 / sqrt 2) (1 / sqrt 2) (-1 / sqrt 2).
