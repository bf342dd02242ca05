(* What the angles of generalised QSP mean. The polynomial is U00, as a function of the signal z. *)

From Certqsp Require Import numbers matrices.
From Coquelicot Require Import Complex.
Open Scope R_scope.

Definition gqsp (theta phi lambda : list R) (z : C) : matrix :=
  let factor '(theta, phi, lambda) :=
    (Matrix (cis (lambda + phi) * cos theta) (cis phi * sin theta)
            (cis lambda * sin theta)         (- cos theta))%C in
  alternate (diagonal z 1) (rev (map factor (combine (combine theta phi) lambda))).

Definition nlft_gqsp (theta phi lambda : list R) (z : C) : matrix :=
  let factor '(theta, phi, lambda) := exp_iZ lambda ** exp_iX phi ** exp_iZ theta in
  alternate (diagonal z 1) (map factor (combine (combine theta phi) lambda)).

(* The two points of the unit circle whose real part is x. *)
Definition upper_point (x : R) : C := (x, sqrt (1 - x ^ 2)).
Definition lower_point (x : R) : C := (x, - sqrt (1 - x ^ 2)).
