(* A series that encloses a formula, from the Taylor models of the Interval library. *)

From Interval Require Xreal Interval Float_full Specific_ops Specific_bigint Taylor_model.
From Certqsp Require Export precision restriction.

Module Formulas.
Import Xreal Interval.Interval.
Module F := Specific_ops.SpecificFloat Specific_bigint.BigIntRadix2.
Module I := Float_full.FloatIntervalFull F.
Module M := Taylor_model.TM I.
Export Restriction.
Open Scope R_scope.

Definition prec : F.precision := F.PtoP (Pos.of_nat (bits + 16)).

(* The conversion guesses a centre and a radius, and lets interval arithmetic confirm them. *)
Definition whole_part (u : F.type) : Z :=
  match u with Specific_ops.Float m e => BigZ.to_Z (BigZ.shiftl m e) | _ => 0%Z end.
Definition one_interval : I.type := I.fromZ prec (BigZ.to_Z one).

Definition of_interval (i : I.type) : option series :=
  let scaled := I.mul prec i one_interval in
  let c := whole_part (I.midpoint scaled) in
  let gap := I.abs (I.sub prec scaled (I.fromZ prec c)) in
  let r := whole_part (I.upper gap) in let r := (r + Z.shiftr r 12 + 2)%Z in
  match I.sign_large (I.sub prec (I.fromZ prec r) gap) with
  | Xgt => Some (Ball [BigZ.of_Z c] (BigZ.of_Z r))
  | _ => None
  end.

Lemma of_interval_sound i s v :
  of_interval i = Some s -> contains (I.convert i) v -> exists y, v = Xreal y /\ forall t, near s t y.
Proof.
  unfold of_interval. cbv zeta. set (c := whole_part (I.midpoint _)). generalize (whole_part (I.upper
    (I.abs (I.sub prec (I.mul prec i one_interval) (I.fromZ prec c))))). intro r0. generalize (r0 + Z.shiftr r0 12 + 2)%Z.
  clearbody c. intros r E V. set (d := I.sub prec (I.fromZ prec r) _) in E.
  assert (D : contains (I.convert d) (Xsub (Xreal (IZR r)) (Xabs (Xsub (Xmul v (Xreal (IZR (BigZ.to_Z one)))) (Xreal (IZR c)))))).
  { apply I.sub_correct, I.abs_correct, I.sub_correct; try apply I.fromZ_correct.
    apply I.mul_correct; [easy | apply I.fromZ_correct]. }
  pose proof (I.sign_large_correct d) as S. destruct (I.sign_large d); try easy. injection E as <-.
  destruct (S _ D) as [A B]. destruct v as [|y]; [easy|]. exists y. split; [easy|]. intro t.
  unfold_near. with_strategy transparent [real] unfold real. cbn [Xbind Xbind2 proj_val] in B. lra.
Qed.

Inductive unary := Neg | Inv | Abs | Sqrt | Exp | Ln | Cos | Sin | Tan | Atan.
Inductive binary := Add | Sub | Mul | Div | Min | Max.
Inductive formula :=
  | X | Int (z : Z) | Pi | Unary (o : unary) (a : formula) | Binary (o : binary) (a b : formula)
  | Pow (a : formula) (n : nat) | Cheb (n : nat) (a : formula) | IfLe (a b c d : formula).

Definition value1 (o : unary) : R -> R :=
  match o with
  | Neg => Ropp | Inv => Rinv | Abs => Rabs | Sqrt => sqrt | Exp => exp | Ln => ln
  | Cos => cos | Sin => sin | Tan => tan | Atan => atan
  end.
Definition value2 (o : binary) : R -> R -> R :=
  match o with Add => Rplus | Sub => Rminus | Mul => Rmult | Div => Rdiv | Min => Rmin | Max => Rmax end.

Fixpoint value (e : formula) (x : R) : R :=
  match e with
  | X => x | Int z => IZR z | Pi => PI
  | Unary o a => value1 o (value a x) | Binary o a b => value2 o (value a x) (value b x)
  | Pow a n => value a x ^ n | Cheb n a => T n (value a x)
  | IfLe a b c d => if Rle_dec (value a x) (value b x) then value c x else value d x
  end.
Global Strategy expand [value value1 value2].

(* All models are in the variable t of [-1, 1]. *)
Definition segment : I.type := I.bnd (F.fromZ (-1)) (F.fromZ 1).

Lemma in_segment t : -1 <= t <= 1 -> contains (I.convert segment) (Xreal t).
Proof. easy. Qed.

Section Models.
Variable order : nat.
Let u : M.U := (prec, order).

Definition integer (z : Z) : M.T := M.const (I.fromZ prec z).
Definition rational (q : Q) : M.T := M.div u segment (integer (Qnum q)) (integer (Zpos (Qden q))).

(* Near 0 the square root has no Taylor series, and only its range is kept. *)
Definition root (m : M.T) : M.T :=
  let range := M.eval u m segment segment in
  match I.sign_strict range with
  | Xgt => M.sqrt u segment m
  | _ => M.Tm (M.TMI.TM_any prec (I.sqrt prec range) segment order)
  end.

Definition model1 (o : unary) : M.T -> M.T :=
  match o with
  | Neg => M.opp | Inv => M.inv | Abs => M.abs | Sqrt => fun _ _ => root | Exp => M.exp | Ln => M.ln
  | Cos => M.cos | Sin => M.sin | Tan => M.tan | Atan => M.atan
  end u segment.

Definition model2 (o : binary) (a b : M.T) : M.T :=
  let extreme sign := M.div u segment (sign u segment (M.add u segment a b) (model1 Abs (M.sub u segment a b))) (integer 2) in
  match o with
  | Add => M.add u segment a b | Sub => M.sub u segment a b | Mul => M.mul u segment a b | Div => M.div u segment a b
  | Min => extreme M.sub | Max => extreme M.add
  end.

Fixpoint chebyshev_models (n : nat) (a : M.T) : M.T * M.T :=
  match n with
  | O => (integer 1, a)
  | S k => let (v, w) := chebyshev_models k a in (w, model2 Sub (model2 Mul (model2 Mul (integer 2) a) w) v)
  end.

Fixpoint taylor (x : M.T) (e : formula) : M.T :=
  match e with
  | X => x | Int z => integer z | Pi => M.const (I.pi prec)
  | Unary o a => model1 o (taylor x a) | Binary o a b => model2 o (taylor x a) (taylor x b)
  | Pow a 2 => let m := taylor x a in model2 Mul m m
  | Pow a n => M.power_int (Z.of_nat n) u segment (taylor x a)
  | Cheb n a => fst (chebyshev_models n (taylor x a))
  | IfLe a b c d =>
      match I.sign_strict (M.eval u (model2 Sub (taylor x a) (taylor x b)) segment segment) with
      | Xlt => taylor x c | Xgt => taylor x d | _ => M.dummy
      end
  end.

(* The model is one of a partial function that, where it has a value, has that of f. *)
Definition follows (m : M.T) (f : R -> R) :=
  exists g, M.approximates segment m g /\ forall t y, -1 <= t <= 1 -> g t = Xreal y -> y = f t.

Lemma follows_same m f g : follows m f -> (forall t, -1 <= t <= 1 -> f t = g t) -> follows m g.
Proof. intros (h & A & B) E. exists h. split; [easy|]. intros t y H. rewrite <- E; auto. Qed.

Lemma follows_const i y : contains (I.convert i) (Xreal y) -> follows (M.const i) (fun _ => y).
Proof. exists (fun _ => Xreal y). split; [now apply M.const_correct | congruence]. Qed.
Lemma follows_integer z : follows (integer z) (fun _ => IZR z).
Proof. apply follows_const, I.fromZ_correct. Qed.

Ltac evaluate B :=
  let t := fresh in let H := fresh in intros t ? H; cbv beta; specialize (fun y => B t y H);
  match type of B with forall y, ?v = _ -> _ => destruct v; [easy|] end; rewrite <- (B _ eq_refl).

Lemma root_correct m g : M.approximates segment m g -> M.approximates segment (root m) (fun t => Xsqrt (g t)).
Proof.
  intro A. unfold root. destruct I.sign_strict; try apply M.sqrt_correct, A.
  all: intro N; apply M.TMI.TM_any_correct; [change (-1 <= 0 <= 1); lra |];
    intros t H; apply I.sqrt_correct, (M.eval_correct u A H).
Qed.

Lemma follows1 o m f : follows m f -> follows (model1 o m) (fun t => value1 o (f t)).
Proof.
  intros (g & A & B). destruct o; eexists; (split; [lazymatch goal with
    | |- context [Neg] => apply M.opp_correct, A | |- context [Inv] => apply M.inv_correct, A
    | |- context [Abs] => apply M.abs_correct, A | |- context [Sqrt] => apply root_correct, A
    | |- context [Exp] => apply M.exp_correct, A | |- context [Ln] => apply M.ln_correct, A
    | |- context [Cos] => apply M.cos_correct, A | |- context [Sin] => apply M.sin_correct, A
    | |- context [Tan] => apply M.tan_correct, A | |- context [Atan] => apply M.atan_correct, A
    end |]); evaluate B; cbn [Xbind value1]; unfold Xinv', Xsqrt', Xln', Xtan'; try branch E; congruence.
Qed.

Lemma follows_field o m n f h : o <> Min -> o <> Max ->
  follows m f -> follows n h -> follows (model2 o m n) (fun t => value2 o (f t) (h t)).
Proof.
  intros N1 N2 (g & A & B) (k & C & D). destruct o; try easy; eexists;
    [ split; [apply M.add_correct; eassumption|] | split; [apply M.sub_correct; eassumption|]
    | split; [apply M.mul_correct; eassumption|] | split; [apply M.div_correct; eassumption|] ];
    intros t y H; specialize (fun y => B t y H); specialize (fun y => D t y H); cbv beta;
    destruct (g t), (k t); try easy; rewrite <- (B _ eq_refl), <- (D _ eq_refl);
    cbn [Xbind2 value2]; unfold Xdiv'; try branch E; congruence.
Qed.

Lemma follows2 o m n f h : follows m f -> follows n h -> follows (model2 o m n) (fun t => value2 o (f t) (h t)).
Proof.
  intros A B.
  assert (S : follows _ _) by now apply (follows_field Add m n f h).
  assert (D : follows _ _) by now apply (follows1 Abs), (follows_field Sub m n f h).
  destruct o; try now apply follows_field.
  1: eapply follows_same; [apply (follows_field Div); [| | apply (follows_field Sub); [| | exact S | exact D] | apply follows_integer]; easy|].
  2: eapply follows_same; [apply (follows_field Div); [| | apply (follows_field Add); [| | exact S | exact D] | apply follows_integer]; easy|].
  all: intros t _; cbn [value1 value2]; unfold Rmin, Rmax; destruct Rle_dec; split_Rabs; lra.
Qed.

Lemma follows_chebyshev m f n : follows m f ->
  follows (fst (chebyshev_models n m)) (fun t => T n (f t)) /\ follows (snd (chebyshev_models n m)) (fun t => T (S n) (f t)).
Proof.
  intro A. induction n as [|n IH]; cbn [chebyshev_models]; [split; [apply follows_integer | exact A]|].
  destruct (chebyshev_models n m), IH as [V W]. split; [exact W|].
  exact (follows2 Sub _ _ _ _ (follows2 Mul _ _ _ _ (follows2 Mul _ _ _ _ (follows_integer 2) A) W) V).
Qed.

Lemma follows_power m f n : follows m f -> follows (M.power_int (Z.of_nat n) u segment m) (fun t => f t ^ n).
Proof.
  intros (g & A & B). eexists. split; [apply M.power_int_correct, A|]. evaluate B.
  destruct n; cbn [Xbind Xpower_int Z.of_nat Xpower_int']; rewrite ?SuccNat2Pos.id_succ; now intros [= <-].
Qed.

Lemma follows_sign m f t : follows m f -> -1 <= t <= 1 ->
  match I.sign_strict (M.eval u m segment segment) with Xlt => f t < 0 | Xgt => 0 < f t | _ => True end.
Proof.
  intros (g & A & B) H. pose proof (M.eval_correct u A (in_segment t H)) as C.
  pose proof (I.sign_strict_correct (M.eval u m segment segment)) as S.
  destruct I.sign_strict; try easy; destruct (S _ C) as [E ?]; now rewrite <- (B _ _ H E).
Qed.

Lemma follows_taylor x h e : follows x h -> follows (taylor x e) (fun t => value e (h t)).
Proof.
  intro A. induction e; cbn [taylor value].
  - exact A.
  - apply follows_integer.
  - apply follows_const, I.pi_correct.
  - now apply follows1.
  - now apply follows2.
  - destruct n as [|[|[|n]]]; try now apply follows_power.
    apply (follows_same _ _ _ (follows2 Mul _ _ _ _ IHe IHe)). intros. simpl. ring.
  - now apply follows_chebyshev.
  - pose proof (fun t => follows_sign _ _ t (follows2 Sub _ _ _ _ IHe1 IHe2)) as S. cbn [value2] in S.
    destruct I.sign_strict; try (exists (fun _ => Xnan); split; [apply M.dummy_correct | easy]);
      [apply (follows_same _ _ _ IHe3) | apply (follows_same _ _ _ IHe4)];
      intros t H%S; destruct Rle_dec; lra.
Qed.

Definition both (k : series -> series -> series) (a b : option series) : option series :=
  match a, b with Some s, Some v => Some (k s v) | _, _ => None end.

Fixpoint horner (c : list I.type) : option series :=
  match c with
  | [] => Some (Ball [] 0)
  | i :: r => both (fun s v => plus s (times variable v)) (of_interval i) (horner r)
  end.

Lemma horner_sound c t : -1 <= t <= 1 -> forall q s,
  M.Pol.contains_pointwise c q -> horner c = Some s -> near s t (Datatypes.PolR.horner tt q t).
Proof.
  assert (step : forall q, Datatypes.PolR.horner tt q t = Datatypes.PolR.nth q 0 + t * Datatypes.PolR.horner tt (tl q) t)
    by (intros [|]; unfold Datatypes.PolR.horner; simpl; lra).
  intro H. induction c as [|i r IH]; intros q s C E; cbn [horner] in E.
  - injection E as <-. replace (Datatypes.PolR.horner tt q t) with 0; [unfold_near; cbn [sum]; linear|].
    induction q as [|a q IH]; [easy|]. rewrite step. cbn [tl]. rewrite <- IH.
    + assert (0 <= Datatypes.PolR.nth (a :: q) 0 <= 0) by exact (C 0%nat). lra.
    + intro k. specialize (C (S k)). now destruct k.
  - destruct (of_interval i) eqn:A, (horner r); try easy. injection E as <-. rewrite step.
    destruct (of_interval_sound _ _ _ A (C 0%nat)) as (y & [= <-] & N).
    apply near_plus, near_times, IH; auto using near_variable.
    intro k. specialize (C (S k)). destruct q; [now destruct k | exact C].
Qed.

Definition model (e : formula) (a b : Q) : option series :=
  let x := if Qeq_bool a b then rational a
           else model2 Add (rational (middle a b)) (model2 Mul (rational (reach a b)) M.var) in
  let m := M.get_tm u segment (taylor x e) in
  option_map trim (both plus (of_interval (Taylor_model_sharp.error m)) (horner (Taylor_model_sharp.approx m))).

Theorem model_sound e a b s : model e a b = Some s -> encloses (value e) s a b.
Proof.
  unfold model. set (x := if Qeq_bool a b then _ else _). intros E t H.
  assert (Q : forall q, follows (rational q) (fun _ => Q2R q))
    by (intro; exact (follows2 Div _ _ _ _ (follows_integer _) (follows_integer _))).
  assert (V : follows M.var (fun t => t)) by (exists Xreal; split; [apply M.var_correct | congruence]).
  assert (L : follows x (along a b)).
  { unfold x, along. branch K.
    - apply (follows_same _ _ _ (Q a)). apply Qeq_bool_eq, Qeq_eqR in K. rewrite K. intros. lra.
    - rewrite <- Q2R_middle, <- Q2R_reach. exact (follows2 Add _ _ _ _ (Q _) (follows2 Mul _ _ _ _ (Q _) V)). }
  destruct (follows_taylor _ _ e L) as (g & A%(M.get_tm_correct u) & B). clear Q V L.
  revert E A. generalize (M.get_tm u segment (taylor x e)). intros m E A.
  destruct (A (ex_intro _ t (in_segment t H))) as [defined _ _ _ [q C D]].
  specialize (D t (in_segment t H)). specialize (defined t (in_segment t H)).
  replace (t - _) with t in D by (change (t = t - 0); ring).
  destruct (of_interval _) eqn:Error in E; [|easy]. destruct (horner _) eqn:Centre in E; [|easy]. injection E as <-.
  destruct (g t) as [|y] eqn:G.
  - destruct (of_interval_sound _ _ Xnan Error) as (? & ? & _); [now rewrite defined | easy].
  - rewrite <- (B t y H G). destruct (of_interval_sound _ _ _ Error D) as (? & [= <-] & N).
    apply near_trim; [easy|]. replace y with (y - Datatypes.PolR.horner tt q t + Datatypes.PolR.horner tt q t) by ring.
    apply near_plus; [apply N | eapply horner_sound; eassumption].
Qed.
End Models.
Global Opaque model of_interval.

(* The formula that t is, as a function of the variable x. It needs no trust: Coq compares the two. *)
Ltac formula_of x t :=
  let one o a := (let a := formula_of x a in uconstr:(Unary o a)) in
  let two o a b := (let a := formula_of x a in let b := formula_of x b in uconstr:(Binary o a b)) in
  lazymatch t with
  | x => uconstr:(X) | IZR ?z => uconstr:(Int z) | PI => uconstr:(Pi)
  | ?a + ?b => two Add a b | ?a - ?b => two Sub a b | ?a * ?b => two Mul a b | ?a / ?b => two Div a b
  | Rmin ?a ?b => two Min a b | Rmax ?a ?b => two Max a b
  | - ?a => one Neg a | / ?a => one Inv a | Rabs ?a => one Abs a | sqrt ?a => one Sqrt a
  | exp ?a => one Exp a | ln ?a => one Ln a
  | cos ?a => one Cos a | sin ?a => one Sin a | tan ?a => one Tan a | atan ?a => one Atan a
  | ?a ^ ?n => let a := formula_of x a in uconstr:(Pow a n)
  | T ?n ?a => let a := formula_of x a in uconstr:(Cheb n a)
  | if Rle_dec ?a ?b then ?c else ?d =>
      let a := formula_of x a in let b := formula_of x b in let c := formula_of x c in let d := formula_of x d in
      uconstr:(IfLe a b c d)
  | _ => let body := eval red in t in formula_of x body
  end.

End Formulas.
