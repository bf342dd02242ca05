(* What a list of phases means. The signal is a rotation by theta; a = cos(theta/2) and s = sin(theta/2). *)

From Certqsp Require Import numbers matrices.
From Coquelicot Require Import Complex.
Open Scope R_scope.

Definition wx (phases : list R) (a s : R) : matrix :=
  alternate (Matrix a (Ci * s)%C (Ci * s)%C a) (map exp_iZ phases).

Definition reflection (phases : list R) (a s : R) : matrix :=
  alternate (Matrix a s s (- a)) (map exp_iZ phases).

Definition sarkar_yoder (phases : list R) (a s : R) : matrix :=
  alternate (Matrix a (- s) s a) (map (fun phi => exp_iZ (- phi / 2)) (rev phases)).

Definition pulse (phases : list R) (a s : R) : matrix :=
  product (map (fun phi => Matrix a (- Ci * s * cis (- phi))%C (- Ci * s * cis phi)%C a) (rev phases)).

(* The entries of a sequence U, as functions of x = a on [-1, 1]; but the transition, of x = s^2 on [0, 1]. *)
Definition real_entry (U : R -> R -> matrix) (x : R) : R := Re (U00 (U x (sqrt (1 - x ^ 2)))).
Definition imag_entry (U : R -> R -> matrix) (x : R) : R := Im (U00 (U x (sqrt (1 - x ^ 2)))).
Definition survival_entry (U : R -> R -> matrix) (x : R) : R := Cmod (U00 (U x (sqrt (1 - x ^ 2)))) ^ 2.
Definition transition_entry (U : R -> R -> matrix) (x : R) : R := Cmod (U10 (U (sqrt (1 - x)) (sqrt x))) ^ 2.

(* A symmetric list from its half, which runs from the centre outwards. QSPPACK adds pi/4 at both ends. *)
Definition pyqsp_odd (half : list R) : list R := rev half ++ half.
Definition pyqsp_even (half : list R) : list R := rev (tl half) ++ 2 * hd 0 half :: tl half.
Definition turn_first (phases : list R) : list R := hd 0 phases + PI / 4 :: tl phases.
Definition qsppack_odd (half : list R) : list R := turn_first (rev (turn_first (rev (pyqsp_odd half)))).
Definition qsppack_even (half : list R) : list R := turn_first (rev (turn_first (rev (pyqsp_even half)))).
