(* Complex numbers and matrices whose parts are series. *)

From Certqsp Require Import numbers series matrices unitaries waves.
From Coquelicot Require Import Complex.

Module ComplexSeries.
Export Waves Unitaries.
Open Scope R_scope.

Definition complex : Type := series * series.
Definition c_near (c : complex) (t : R) (z : C) := near (fst c) t (Re z) /\ near (snd c) t (Im z).

Definition c_real (s : series) : complex := (s, zero_series).
Definition c_plus (c d : complex) : complex := (plus (fst c) (fst d), plus (snd c) (snd d)).
Definition c_times (c d : complex) : complex :=
  (plus (by_series (fst c) (fst d)) (minus (by_series (snd c) (snd d))),
   plus (by_series (fst c) (snd d)) (by_series (snd c) (fst d))).
Definition c_conj (c : complex) : complex := (fst c, minus (snd c)).
Definition c_square (c : complex) : series := plus (by_series (fst c) (fst c)) (by_series (snd c) (snd c)).

Record gate := Gate { G00 : complex; G01 : complex; G10 : complex; G11 : complex }.
Definition g_near (G : gate) (t : R) (A : matrix) :=
  c_near (G00 G) t (U00 A) /\ c_near (G01 G) t (U01 A) /\ c_near (G10 G) t (U10 A) /\ c_near (G11 G) t (U11 A).

Definition g_diagonal (c d : complex) : gate := Gate c (c_real zero_series) (c_real zero_series) d.
Definition g_times (G H : gate) : gate :=
  let dot a b c d := c_plus (c_times a b) (c_times c d) in
  Gate (dot (G00 G) (G00 H) (G01 G) (G10 H)) (dot (G00 G) (G01 H) (G01 G) (G11 H))
       (dot (G10 G) (G00 H) (G11 G) (G10 H)) (dot (G10 G) (G01 H) (G11 G) (G11 H)).

(* Series for a list of numbers. *)
Definition each_near (t : R) : list series -> list R -> Prop := Forall2 (fun s y => near s t y).

Lemma Forall2_combined {X Y X' Y'} (P : X -> Y -> Prop) (Q : X' -> Y' -> Prop) l m :
  Forall2 P l m -> forall l' m', Forall2 Q l' m' ->
  Forall2 (fun x y => P (fst x) (fst y) /\ Q (snd x) (snd y)) (combine l l') (combine m m').
Proof. induction 1; destruct 1; simpl; auto. Qed.
Lemma Forall2_maps {X Y X' Y'} (P : X -> Y -> Prop) (Q : X' -> Y' -> Prop) f g l m :
  (forall x y, P x y -> Q (f x) (g y)) -> Forall2 P l m -> Forall2 Q (map f l) (map g m).
Proof. induction 2; simpl; auto. Qed.
Lemma Forall2_reversed {X Y} (P : X -> Y -> Prop) l m : Forall2 P l m -> Forall2 P (rev l) (rev m).
Proof. induction 1; simpl; auto using Forall2_app. Qed.
Lemma Forall2_lengths {X Y} (P : X -> Y -> Prop) l m : Forall2 P l m -> length l = length m.
Proof. induction 1; simpl; auto. Qed.

Section AtOnePoint.
Variable t : R.
Hypothesis inside : -1 <= t <= 1.

Lemma c_near_real s y : near s t y -> c_near (c_real s) t y.
Proof. split; [easy | apply near_zero]. Qed.
Lemma c_near_plus c d y z : c_near c t y -> c_near d t z -> c_near (c_plus c d) t (y + z)%C.
Proof. intros [] []. split; now apply near_plus. Qed.
Lemma c_near_times c d y z : c_near c t y -> c_near d t z -> c_near (c_times c d) t (y * z)%C.
Proof. intros [] []. split; apply near_plus; try apply near_minus; now apply near_by. Qed.
Lemma c_near_conj c z : c_near c t z -> c_near (c_conj c) t (Cconj z).
Proof. intros []. split; [easy | now apply near_minus]. Qed.
Lemma c_near_cis s a : near s t a -> c_near (cos_sin s) t (cis a).
Proof. now apply near_cos_sin. Qed.
Lemma near_square c z : c_near c t z -> near (c_square c) t (Cmod z ^ 2).
Proof. intros []. eapply near_equal; [apply near_plus; apply near_by; eassumption | rewrite Cmod_squared; ring]. Qed.

Lemma g_near_diagonal c d y z : c_near c t y -> c_near d t z -> g_near (g_diagonal c d) t (diagonal y z).
Proof. intros [] []. repeat split; try easy; apply near_zero. Qed.
Lemma g_near_times G H A B : g_near G t A -> g_near H t B -> g_near (g_times G H) t (A ** B).
Proof.
  intros (? & ? & ? & ?) (? & ? & ? & ?).
  split; [|split; [|split]]; apply c_near_plus; now apply c_near_times.
Qed.

End AtOnePoint.

End ComplexSeries.
