(* Complex 2 x 2 matrices, by rows, and the rotations that sequences are made of. *)

From Certqsp Require Import numbers.
From Coquelicot Require Import Complex.
Open Scope R_scope.

Record matrix := Matrix { U00 : C; U01 : C; U10 : C; U11 : C }.

Definition matrix_product (A B : matrix) : matrix :=
  (Matrix (U00 A * U00 B + U01 A * U10 B) (U00 A * U01 B + U01 A * U11 B)
          (U10 A * U00 B + U11 A * U10 B) (U10 A * U01 B + U11 A * U11 B))%C.
Infix "**" := matrix_product (at level 41, right associativity).

Definition diagonal (a b : C) : matrix := Matrix a 0 0 b.

(* product [A; B; C] is A B C, and alternate M [A; B; C] is A M B M C. *)
Definition product (factors : list matrix) : matrix := fold_right matrix_product (diagonal 1 1) factors.
Fixpoint alternate (M : matrix) (factors : list matrix) : matrix :=
  match factors with
  | [] => diagonal 1 1
  | [A] => A
  | A :: rest => A ** M ** alternate M rest
  end.

Fixpoint cpower (w : C) (n : nat) : C := match n with O => 1 | S m => (w * cpower w m)%C end.

(* e^(it), e^(itX) and e^(itZ). A complex number is the pair of its real and imaginary parts, and Ci is i. *)
Definition cis (t : R) : C := (cos t, sin t).
Definition exp_iX (t : R) : matrix := Matrix (cos t) (Ci * sin t)%C (Ci * sin t)%C (cos t).
Definition exp_iZ (t : R) : matrix := diagonal (cis t) (cis (- t)).

(* The units of angles. The gate RZ(t) is e^(-itZ/2). *)
Definition in_radians (t : R) : R := t.
Definition in_degrees (t : R) : R := t * PI / 180.
Definition in_pi (t : R) : R := t * PI.
Definition in_rz (t : R) : R := - t / 2.
