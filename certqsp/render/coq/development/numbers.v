(* Big integers as real numbers, and two functions that statements may mention. *)

From Coq Require Export Reals Lra Lia List Bool.
From Bignums Require Export BigZ.
Export ListNotations.
Open Scope lazy_bool_scope.
Open Scope R_scope.

(* The Chebyshev polynomials and the sign function. *)
Fixpoint T (n : nat) (x : R) : R :=
  match n with
  | O => 1
  | S m => match m with O => x | S k => 2 * x * T m x - T k x end
  end.

Definition sgn (x : R) : R := if Rle_dec x 0 then if Rle_dec 0 x then 0 else -1 else 1.

Module Numbers.

Ltac branch E := match goal with |- context [if ?c then _ else _] => destruct c eqn:E end.
Ltac conjuncts :=
  repeat match goal with H : _ &&& _ = true |- _ => apply andb_prop in H; destruct H end.

Definition real (z : bigZ) : R := IZR (BigZ.to_Z z).

Lemma real_0 : real 0 = 0. Proof. reflexivity. Qed.
Lemma real_1 : real 1 = 1. Proof. reflexivity. Qed.
Lemma real_2 : real 2 = 2. Proof. reflexivity. Qed.
Lemma real_add a b : real (a + b) = real a + real b.
Proof. unfold real. now rewrite BigZ.spec_add, plus_IZR. Qed.
Lemma real_mul a b : real (a * b) = real a * real b.
Proof. unfold real. now rewrite BigZ.spec_mul, mult_IZR. Qed.
Lemma real_opp a : real (BigZ.opp a) = - real a.
Proof. unfold real. now rewrite BigZ.spec_opp, opp_IZR. Qed.
Lemma real_lt a b : (a <? b)%bigZ = true -> real a < real b.
Proof. rewrite BigZ.spec_ltb, Z.ltb_lt. apply IZR_lt. Qed.
Lemma real_le a b : (a <=? b)%bigZ = true -> real a <= real b.
Proof. rewrite BigZ.spec_leb, Z.leb_le. apply IZR_le. Qed.
Lemma real_eq a b : (a =? b)%bigZ = true -> real a = real b.
Proof. rewrite BigZ.spec_eqb, Z.eqb_eq. apply f_equal. Qed.
Lemma real_of_Z z : real (BigZ.of_Z z) = IZR z.
Proof. unfold real. now rewrite BigZ.spec_of_Z. Qed.
Global Opaque real.

(* Lists of coefficients, the constant one first. *)
Definition poly := list bigZ.

Fixpoint add (g h : poly) : poly :=
  match g, h with [], _ => h | _, [] => g | a :: r, b :: s => (a + b)%bigZ :: add r s end.
Definition scale (c : bigZ) (g : poly) : poly :=
  if (c =? 1)%bigZ then g else map (BigZ.mul c) g.
Definition opp : poly -> poly := map BigZ.opp.

Ltac by_computing := vm_cast_no_check (eq_refl true).

End Numbers.
