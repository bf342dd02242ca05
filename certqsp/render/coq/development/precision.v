(* The number of binary places in fixed point. No proof depends on it: with too few, a computation gives false. *)

Definition bits : nat := 64.
Global Opaque bits.
