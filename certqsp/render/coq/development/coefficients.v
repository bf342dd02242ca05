(* Polynomials as lists of rational coefficients, and series that enclose them. *)

From Certqsp Require Export restriction.

Module Coefficients.
Export Restriction.
Open Scope R_scope.

(* c_0 T_k(x) + c_1 T_(k+1)(x) + ..., and c_0 + c_1 x + c_2 x^2 + ... *)
Fixpoint chebyshev_sum (c : list Q) (k : nat) (x : R) : R :=
  match c with [] => 0 | q :: r => Q2R q * T k x + chebyshev_sum r (S k) x end.
Fixpoint power_sum (c : list Q) (x : R) : R :=
  match c with [] => 0 | q :: r => Q2R q + x * power_sum r x end.

Fixpoint of_chebyshev (c : list Q) : series :=
  match c with
  | [] => Ball [] 0
  | q :: r => let (g, e) := of_chebyshev r in Ball (hd 0%bigZ (centre (constant q)) :: g) (1 + e)
  end.

Lemma near_of_chebyshev c t : -1 <= t <= 1 -> near (of_chebyshev c) t (chebyshev_sum c 0 t).
Proof.
  intro H. unfold near. generalize 0%nat.
  induction c as [|q r IH]; intro k; cbn [of_chebyshev chebyshev_sum]; [cbn [centre radius sum]; rewrite real_0; linear|].
  specialize (IH (S k)). destruct (of_chebyshev r) as [g e].
  pose proof (Rabs_times _ _ _ _ (near_constant q t) (T_bounded k t H)) as A.
  unfold constant in *. cbn [centre radius hd] in *. autorewrite with series in *. cbn [sum]. linear.
Qed.

Lemma chebyshev_enclosed c : encloses (chebyshev_sum c 0) (of_chebyshev c) (-1) 1.
Proof. intros t H. rewrite along_whole by easy. now apply near_of_chebyshev. Qed.

Lemma shifted_enclosed c : encloses (fun x => chebyshev_sum c 0 (2 * x - 1)) (of_chebyshev c) 0 1.
Proof.
  intros t H. replace (2 * along 0 1 t - 1) with t by (unfold along, Q2R; simpl; lra). now apply near_of_chebyshev.
Qed.

Definition of_powers (c : list Q) (a b : Q) : series :=
  let x := line a b in fold_right (fun q s => plus (constant q) (times x s)) (Ball [] 0) c.

Lemma powers_enclosed c a b : encloses (power_sum c) (of_powers c a b) a b.
Proof.
  intros t H. unfold of_powers. induction c; cbn [fold_right power_sum].
  - unfold_near. cbn [sum]. linear.
  - auto using near_plus, near_times, near_constant, near_line.
Qed.

Lemma encloses_same f g s a b : encloses g s a b -> (forall x, f x = g x) -> encloses f s a b.
Proof. intros G E t. rewrite E. apply G. Qed.

(* For a polynomial that is written out as a sum. *)
Ltac same_sum p := intro; unfold p; cbn [chebyshev_sum power_sum app]; unfold Q2R; cbn [Qnum Qden];
  generalize T; intro; lra.

End Coefficients.
