(* The algebra of matrices, and the length of a column, which a unitary matrix keeps. *)

From Certqsp Require Import numbers matrices.
From Coquelicot Require Import Complex.

Module Unitaries.
Open Scope R_scope.

Ltac unfold_complex :=
  cbv [matrix_product diagonal exp_iX exp_iZ cis U00 U01 U10 U11 Re Im Ci RtoC Cconj Cminus Cplus Cmult Copp fst snd].
Ltac by_parts := apply injective_projections; cbn [Re Im Ci RtoC Cconj Cminus Cplus Cmult Copp cis fst snd].
Ltac by_entries :=
  cbv [matrix_product diagonal exp_iX exp_iZ]; cbn [U00 U01 U10 U11]; apply (f_equal4 Matrix).

Lemma associate A B M : (A ** B) ** M = A ** B ** M.
Proof. by_entries; ring. Qed.
Lemma identity_left A : diagonal 1 1 ** A = A.
Proof. destruct A. by_entries; ring. Qed.
Lemma identity_right A : A ** diagonal 1 1 = A.
Proof. destruct A. by_entries; ring. Qed.

Lemma alternate_next M A B rest : alternate M (A :: B :: rest) = A ** M ** alternate M (B :: rest).
Proof. reflexivity. Qed.
Lemma product_next A rest : product (A :: rest) = A ** product rest.
Proof. reflexivity. Qed.

Lemma cis_plus a b : cis (a + b) = (cis a * cis b)%C.
Proof. by_parts; rewrite ?cos_plus, ?sin_plus; ring. Qed.
Lemma sine_squared a : sin a * sin a = 1 - cos a * cos a.
Proof. apply sin2. Qed.

Lemma Cmod_squared z : Cmod z ^ 2 = Re z ^ 2 + Im z ^ 2.
Proof. apply pow2_sqrt. unfold Re, Im. nra. Qed.
Lemma Cmod_unit a s : a ^ 2 + s ^ 2 = 1 -> Cmod (a, s) = 1.
Proof. intro H. unfold Cmod. cbn [fst snd]. rewrite H. apply sqrt_1. Qed.
Lemma Cmod_cis a : Cmod (cis a) = 1.
Proof. apply Cmod_unit. pose proof (sine_squared a). lra. Qed.
Lemma Cmod_parts z : Rabs (Re z) <= Cmod z /\ Rabs (Im z) <= Cmod z.
Proof. split; eapply Rle_trans; try apply Rmax_Cmod; [apply Rmax_l | apply Rmax_r]. Qed.
Lemma Cmod_plus y z a b : Cmod y <= a -> Cmod z <= b -> Cmod (y + z)%C <= a + b.
Proof. pose proof (Cmod_triangle y z). lra. Qed.
Lemma Cmod_times y z a b : Cmod y <= a -> Cmod z <= b -> Cmod (y * z)%C <= a * b.
Proof. rewrite Cmod_mult. apply Rmult_le_compat; apply Cmod_ge_0. Qed.
Lemma Cmod_i z : Cmod (Ci * z)%C = Cmod z.
Proof. rewrite Cmod_mult. unfold Ci. rewrite Cmod_unit; ring. Qed.
Lemma Cmod_conjugate w : Cmod (Cconj w) = Cmod w.
Proof. unfold Cmod. cbn [Cconj fst snd]. f_equal. ring. Qed.
Lemma Cmod_pair a b : Cmod (a, b) <= Rabs a + Rabs b.
Proof.
  replace (a, b) with (a + Ci * b)%C by (by_parts; ring). apply Cmod_plus; rewrite ?Cmod_i, Cmod_R; lra.
Qed.

Definition length2 (u v : C) : R := Cmod (Cmod u, Cmod v).

Lemma length2_parts u v : Cmod u <= length2 u v /\ Cmod v <= length2 u v.
Proof. destruct (Cmod_parts (Cmod u, Cmod v)). split; (eapply Rle_trans; [apply Rle_abs | eassumption]). Qed.

Lemma length2_move u v a b : length2 (u + a)%C (v + b)%C <= length2 u v + (Cmod a + Cmod b).
Proof.
  pose proof (Cmod_pair (Cmod a) (Cmod b)) as P. rewrite !Rabs_pos_eq in P by apply Cmod_ge_0.
  eapply Rle_trans; [|apply (Cmod_plus _ _ _ _ (Rle_refl (length2 u v)) P)].
  apply sqrt_le_1_alt, Rplus_le_compat; apply pow_incr; (split; [apply Cmod_ge_0 | apply Cmod_triangle]).
Qed.

Definition unitary (A : matrix) :=
  forall u v, length2 (U00 A * u + U01 A * v)%C (U10 A * u + U11 A * v)%C = length2 u v.

Lemma length2_equal u v a b :
  Re u ^ 2 + Im u ^ 2 + (Re v ^ 2 + Im v ^ 2) = Re a ^ 2 + Im a ^ 2 + (Re b ^ 2 + Im b ^ 2) -> length2 u v =
    length2 a b.
Proof. rewrite <- !Cmod_squared. apply (f_equal sqrt). Qed.

(* For a matrix whose entries are written with a and s, given that s s = 1 - a a. *)
Ltac unitary_by circle := intros [? ?] [? ?]; apply length2_equal; unfold_complex; ring [circle].

Lemma unitary_diagonal a b : Cmod a = 1 -> Cmod b = 1 -> unitary (diagonal a b).
Proof.
  intros A B u v. unfold length2. cbn [diagonal U00 U01 U10 U11].
  now rewrite !Cmult_0_l, Cplus_0_l, Cplus_0_r, !Cmod_mult, A, B, !Rmult_1_l.
Qed.
Lemma unitary_iZ a : unitary (exp_iZ a).
Proof. apply unitary_diagonal; apply Cmod_cis. Qed.
Lemma unitary_times A B : unitary A -> unitary B -> unitary (A ** B).
Proof.
  intros HA HB u v. rewrite <- (HB u v). etransitivity; [|apply HA]. cbn [matrix_product U00 U01 U10 U11].
  f_equal; ring.
Qed.
Lemma unitary_product {X} (f : X -> matrix) l : (forall x, unitary (f x)) -> unitary (product (map f l)).
Proof. intro. induction l; [apply unitary_diagonal; apply Cmod_1 | now apply unitary_times]. Qed.
Lemma unitary_alternate {X} M (f : X -> matrix) l :
  unitary M -> (forall x, unitary (f x)) -> unitary (alternate M (map f l)).
Proof.
  intros HM F. induction l as [|x [|y l] IH]; [apply unitary_diagonal; apply Cmod_1 | apply F |].
  apply unitary_times; [apply F | now apply unitary_times].
Qed.

Lemma first_column A : unitary A -> length2 (U00 A) (U10 A) = 1.
Proof.
  intro H. specialize (H 1 0). rewrite !Cmult_1_r, !Cmult_0_r, !Cplus_0_r in H.
  rewrite H. apply Cmod_unit. rewrite Cmod_0, Cmod_1. ring.
Qed.

Lemma probabilities A : unitary A -> Cmod (U10 A) ^ 2 = 1 - Cmod (U00 A) ^ 2.
Proof.
  intros H%first_column. pose proof (Cmod_squared (Cmod (U00 A), Cmod (U10 A))) as S.
  unfold length2 in H. rewrite H in S. cbn [Re Im fst snd] in S. lra.
Qed.

Lemma entries_limited A : unitary A ->
  -1 <= Re (U00 A) <= 1 /\ -1 <= Im (U00 A) <= 1 /\ 0 <= Cmod (U00 A) ^ 2 <= 1 /\ 0 <= Cmod (U10 A) ^ 2 <= 1.
Proof.
  intros H%probabilities. pose proof (pow2_ge_0 (Cmod (U10 A))). rewrite (Cmod_squared (U00 A)) in *.
  repeat split; nra.
Qed.

End Unitaries.
