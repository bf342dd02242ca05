(* Statements about one real variable as data, a checker for them, and its soundness. *)

From Certqsp Require Export numbers polynomials.

Module Statements.
Export Polynomials.

Inductive term :=
  | X | Int (z : Z) | P (a : term) | Neg (a : term) | Abs (a : term)
  | Add (a b : term) | Sub (a b : term) | Mul (a b : term) | Div (a b : term)
  | Pow (a : term) (n : nat) | Cheb (n : nat) (a : term) | IfLe (a b c d : term).

Inductive formula :=
  | Le (a b : term) | Lt (a b : term) | Equal (a b : term) | Within (a b : term)
  | And (f g : formula) | Or (f g : formula) | Implies (f g : formula).

Definition both {A B} (u v : option A) (k : A -> A -> option B) : option B :=
  match u, v with Some q, Some r => k q r | _, _ => None end.

(* The function is the polynomial g divided by the positive integer d. *)
Definition expands (p : R -> R) (e : poly * bigZ) := forall x, stands (fst e, [snd e]) x (p x).

Section Checker.
Variables (p : R -> R) (e : poly * bigZ) (test : bool -> poly -> bool) (x : R).

Fixpoint value (t : term) : R :=
  match t with
  | X => x | Int z => IZR z | P a => p (value a) | Neg a => - value a | Abs a => Rabs (value a)
  | Add a b => value a + value b | Sub a b => value a - value b
  | Mul a b => value a * value b | Div a b => value a / value b
  | Pow a n => value a ^ n | Cheb n a => T n (value a)
  | IfLe a b c d => if Rle_dec (value a) (value b) then value c else value d
  end.

Fixpoint holds (f : formula) : Prop :=
  match f with
  | Le a b => value a <= value b | Lt a b => value a < value b | Equal a b => value a = value b
  | Within a b => Rabs (value a) <= value b
  | And f g => holds f /\ holds g | Or f g => holds f \/ holds g | Implies f g => holds f -> holds g
  end.

Definition less (strict : bool) (q r : quotient) : bool := test strict (fst (plus r (minus q))).

Definition inverse (q : quotient) : option quotient :=
  if test true (fst q) then Some (snd q, fst q)
  else if test true (opp (fst q)) then Some (opp (snd q), opp (fst q)) else None.

Fixpoint power (q : quotient) (n : nat) : quotient :=
  match n with O => whole [1%bigZ] | S m => times q (power q m) end.

Definition call (q : quotient) : quotient := times ([1%bigZ], [snd e]) (compose (fst e) q).

(* One quotient for the term, where the test settles every case distinction in it. *)
Fixpoint reduce (t : term) : option quotient :=
  match t with
  | X => Some (whole [0%bigZ; 1%bigZ])
  | Int z => Some (whole [BigZ.of_Z z])
  | P a => match a with X => Some (fst e, [snd e]) | _ => option_map call (reduce a) end
  | Neg a => option_map minus (reduce a)
  | Abs a =>
      match reduce a with
      | Some q => if test false (fst q) then Some q
                  else if test false (fst (minus q)) then Some (minus q) else None
      | None => None
      end
  | Add a b => both (reduce a) (reduce b) (fun q r => Some (plus q r))
  | Sub a b => both (reduce a) (reduce b) (fun q r => Some (plus q (minus r)))
  | Mul a b => both (reduce a) (reduce b) (fun q r => Some (times q r))
  | Div a b => both (reduce a) (reduce b) (fun q r => option_map (times q) (inverse r))
  | Pow a n => option_map (fun q => power q n) (reduce a)
  | Cheb n a => option_map (compose (fst (chebyshev n))) (reduce a)
  | IfLe a b c d =>
      both (reduce a) (reduce b)
        (fun q r => if less false q r then reduce c else if less true r q then reduce d else None)
  end.

Definition below (strict : bool) (a b : term) : bool :=
  match reduce a, reduce b with Some q, Some r => less strict q r | _, _ => false end.

(* Whether the test shows that the formula is true, or that it is false. *)
Fixpoint shows (truth : bool) (f : formula) : bool :=
  match f, truth with
  | Le a b, true => below false a b
  | Le a b, false => below true b a
  | Lt a b, true => below true a b
  | Lt a b, false => below false b a
  | Equal a b, true => below false a b &&& below false b a
  | Equal a b, false => below true a b ||| below true b a
  | Within a b, true => below false a b &&& below false (Neg a) b
  | Within a b, false => below true b (Abs a)
  | And f g, true => shows true f &&& shows true g
  | And f g, false => shows false f ||| shows false g
  | Or f g, true => shows true f ||| shows true g
  | Or f g, false => shows false f &&& shows false g
  | Implies f g, true => shows false f ||| shows true g
  | Implies f g, false => shows true f &&& shows false g
  end.

Hypotheses (expansion : expands p e) (test_sound : sound test x).

Lemma test_stands strict q y : stands q x y -> test strict (fst q) = true -> above_zero strict y.
Proof. intros [D N] H%test_sound. rewrite N in H. destruct strict; simpl in *; nra. Qed.

Lemma less_sound strict q r y z :
  stands q x y -> stands r x z -> less strict q r = true -> above_zero strict (z - y).
Proof. intros A B. apply test_stands, stands_plus; [easy | now apply stands_minus]. Qed.

Lemma inverse_sound q r y : stands q x y -> inverse q = Some r -> stands r x (/ y).
Proof.
  intros [D N]. unfold inverse, stands.
  destruct (test true (fst q)) eqn:E; [|clear E; destruct (test true (opp (fst q))) eqn:E; [|easy]];
    intros [= <-]; apply test_sound in E; simpl in E; clear test_sound; expand;
    rewrite N in *; (split; [easy | field; intros ->; lra]).
Qed.

Lemma call_sound q y : stands q x y -> stands (call q) x (p y).
Proof.
  intro H. destruct (expansion y) as [D N]. cbn [fst snd ev] in D, N.
  replace (p y) with (/ real (snd e) * ev (fst e) y) by (rewrite N; field; lra).
  apply stands_times; [|now apply stands_compose].
  split; cbn [fst snd ev]; rewrite ?real_1; [|field]; lra.
Qed.

Lemma reduce_sound t : forall q, reduce t = Some q -> stands q x (value t).
Proof.
  induction t; intros s H; cbn [reduce value] in *.
  3: { destruct t; try (injection H as <-; apply expansion);
       (destruct (reduce _); [injection H as <-; auto using call_sound | easy]). }
  all: try (destruct (reduce t) as [q|]; [specialize (IHt q eq_refl) | easy]).
  all: try (destruct (reduce t1) as [q|], (reduce t2) as [r|]; try easy;
            specialize (IHt1 q eq_refl); specialize (IHt2 r eq_refl)).
  all: cbn [both option_map] in H; try injection H as <-.
  - apply stands_whole. cbn [ev]. rewrite real_0, real_1. ring.
  - apply stands_whole. cbn [ev]. rewrite real_of_Z. ring.
  - now apply stands_minus.
  - pose proof (stands_minus _ _ _ IHt) as M.
    destruct (test false (fst q)) eqn:A; [|destruct (test false (fst (minus q))) eqn:B; [|easy]];
      injection H as <-.
    + now rewrite Rabs_pos_eq by apply (test_stands _ _ _ IHt A).
    + apply (test_stands _ _ _ M) in B. simpl in B. now rewrite Rabs_left1 by lra.
  - now apply stands_plus.
  - now apply stands_plus, stands_minus.
  - now apply stands_times.
  - destruct (inverse r) eqn:E; [injection H as <- | easy].
    apply stands_times; eauto using inverse_sound.
  - induction n; [apply stands_whole; cbn [ev pow]; rewrite real_1; ring | now apply stands_times].
  - rewrite <- (proj1 (ev_chebyshev n _)). now apply stands_compose.
  - destruct (less false q r) eqn:A; [|clear A; destruct (less true r q) eqn:A; [|easy]];
      (eapply less_sound in A; [|eassumption..]); simpl in A; destruct Rle_dec; auto; lra.
Qed.

Lemma below_sound strict a b : below strict a b = true -> above_zero strict (value b - value a).
Proof.
  unfold below. destruct (reduce a) eqn:A, (reduce b) eqn:B; try easy.
  apply less_sound; now apply reduce_sound.
Qed.

Lemma shows_sound f : (shows true f = true -> holds f) /\ (shows false f = true -> ~ holds f).
Proof.
  induction f; cbn [shows holds]; split; intro H;
    try apply andb_prop in H as [H K]; try apply orb_prop in H as [H | H]; try tauto;
    apply below_sound in H; try apply below_sound in K; simpl in *; try lra.
  apply Rabs_le. lra.
Qed.

End Checker.

(* Unfolding these first leaves the numbers of a statement as they are written. *)
Global Strategy expand [value holds].

Definition constant (strict : bool) (g : poly) : bool :=
  match g with [c] => (0 <? c)%bigZ | _ => false end.

Definition expanded (t : term) : option (poly * bigZ) :=
  match reduce ([], 1%bigZ) constant t with Some (g, [d]) => Some (g, d) | _ => None end.

Definition checked (t : term) (check : poly * bigZ -> bool) : bool :=
  match expanded t with Some e => check e | None => false end.

(* The term spells out the function. *)
Definition reads (p : R -> R) (t : term) := forall x, value (fun _ => 0) x t = p x.

Lemma checked_sound p t check :
  reads p t -> checked t check = true -> exists e, expands p e /\ check e = true.
Proof.
  unfold checked, expanded. intros S.
  destruct (reduce _ _ t) as [[g [|d [|]]]|] eqn:E; try easy.
  exists (g, d). split; [|easy]. intro x. rewrite <- S. revert E. apply reduce_sound.
  - intro. now apply stands_whole.
  - intros strict [|c [|]]; try easy. intros C%real_lt. rewrite real_0 in C. destruct strict; simpl; lra.
Qed.

Definition evidence := (list (list fact * point) * list fact)%type.

Theorem everywhere p t (S : reads p t) f (hints : evidence) :
  checked t (fun e =>
    cover (fun c => shows e (descartes (only c)) true f)
          (fun a b facts => forallb (confirmed a b) facts &&& shows e (consult a b facts) true f)
          (-1, 0)%bigZ (1, 0)%bigZ (fst hints) (snd hints)) = true ->
  forall x, holds p x f.
Proof.
  intros (e & E & H)%(checked_sound p) x; [|easy]. revert H. apply (cover_sound _ _ x).
  - intros c C. now apply shows_sound, descartes_sound.
  - intros a b facts I [F H]%andb_prop. revert H. now apply shows_sound, consult_sound.
  - unfold inside; cbn [fst snd]. change (-1)%bigZ with (BigZ.opp 1). rewrite real_opp, real_0, real_1. lra.
Qed.

Definition at_point (truth : bool) (t : term) (f : formula) (c : point) : bool :=
  (0 <? snd c)%bigZ &&& checked t (fun e => shows e (descartes (only c)) truth f).

Lemma at_point_sound truth p t f c :
  reads p t -> at_point truth t f c = true -> exists x, if truth then holds p x f else ~ holds p x f.
Proof.
  intros S [D%real_lt (e & E & H)%(checked_sound p)]%andb_prop; [|easy]. rewrite real_0 in D.
  exists (real (fst c) / real (snd c)).
  destruct truth; revert H; apply shows_sound, descartes_sound, reaches_only; try easy; field; lra.
Qed.

Theorem somewhere p t (S : reads p t) f c : at_point true t f c = true -> exists x, holds p x f.
Proof. now apply (at_point_sound true). Qed.

Theorem not_everywhere p t (S : reads p t) f c : at_point false t f c = true -> ~ forall x, holds p x f.
Proof. intros [x H]%(at_point_sound false p); auto. Qed.

Lemma expands_derivative p e x :
  expands p e -> derivable_pt_lim p x (/ real (snd e) * ev (derivative (fst e)) x).
Proof.
  intros E. assert (V : forall y, p y = / real (snd e) * ev (fst e) y).
  { intro y. destruct (E y) as [D N]. cbn [fst snd ev] in D, N. rewrite N. field. lra. }
  intros eps Q. destruct (derivable_pt_lim_scal _ (/ real (snd e)) _ _ (ev_derivative (fst e) x) eps Q) as [d H].
  exists d. intro h. rewrite !V. apply H.
Qed.

Theorem differentiates p t (S : reads p t) q u (U : reads q u) :
  checked t (fun e => checked u (fun k =>
    let g := add (scale (snd k) (derivative (fst e))) (opp (scale (snd e) (fst k))) in
    forallb (BigZ.eqb 0) g)) = true ->
  forall x, derivable_pt_lim p x (q x).
Proof.
  intros (e & E & (k & K & H)%(checked_sound q))%(checked_sound p) x; try easy.
  replace (q x) with (/ real (snd e) * ev (derivative (fst e)) x); [now apply expands_derivative|].
  apply (ev_zero _ x) in H. destruct (E x) as [D _], (K x) as [C N]. expand. rewrite N in H.
  apply Rmult_eq_reg_l with (real (snd e) * real (snd k)); [field_simplify; lra | nra].
Qed.

Theorem has_root h t (S : reads h t) a b :
  checked t (fun _ => true) = true -> a <= b /\ h a * h b <= 0 -> exists x, a <= x <= b /\ h x = 0.
Proof.
  intros (e & E & _)%(checked_sound h) [L H]; [|easy].
  destruct (IVT_cor h a b) as [x ?]; eauto.
  intro x. apply derivable_continuous_pt. eexists. apply (expands_derivative _ _ _ E).
Qed.

(* The tactics need no trust: Coq compares what they build with the statement as it is written. *)
Ltac term_of p t :=
  let one k a := (let a := term_of p a in uconstr:(k a)) in
  let two k a b := (let a := term_of p a in let b := term_of p b in uconstr:(k a b)) in
  lazymatch t with
  | IZR ?z => uconstr:(Int z)
  | ?a + ?b => two Add a b
  | ?a - ?b => two Sub a b
  | ?a * ?b => two Mul a b
  | ?a / ?b => two Div a b
  | - ?a => one Neg a
  | ?a ^ ?n => let a := term_of p a in uconstr:(Pow a n)
  | T ?n ?a => one (Cheb n) a
  | Rabs ?a => one Abs a
  | Rmin ?a ?b => term_of p (if Rle_dec a b then a else b)
  | Rmax ?a ?b => term_of p (if Rle_dec a b then b else a)
  | sgn ?a => term_of p (if Rle_dec a 0 then if Rle_dec 0 a then 0 else -1 else 1)
  | if Rle_dec ?a ?b then ?c else ?d =>
      let k := two IfLe a b in let c := term_of p c in let d := term_of p d in uconstr:(k c d)
  | p ?a => one P a
  | ?f ?a => let body := eval red in t in term_of p body
  | _ => uconstr:(X)
  end.

Ltac formula_of p f :=
  let atom k a b := (let a := term_of p a in let b := term_of p b in uconstr:(k a b)) in
  let two k f g := (let f := formula_of p f in let g := formula_of p g in uconstr:(k f g)) in
  lazymatch f with
  | Rabs ?a <= ?b => atom Within a b
  | ?a <= ?b => atom Le a b
  | ?a < ?b => atom Lt a b
  | ?a = ?b => atom Equal a b
  | ?f /\ ?g => two And f g
  | ?f \/ ?g => two Or f g
  | ?f -> ?g => two Implies f g
  end.

Ltac spell p := let t := term_of tt (p R0) in exact t.
Ltac spelt := lazymatch goal with |- reads ?p _ => exact_no_check (fun x : R => @eq_refl R (p x)) end.

Ltac settle S hints :=
  let p := lazymatch type of S with reads ?p _ => p end in
  let read f := (let body := eval cbv beta in (f R0) in formula_of p body) in
  lazymatch goal with
  | |- ~ (forall x : R, @?f x) => let f := read f in refine (not_everywhere _ _ S f hints _)
  | |- exists x : R, @?f x => let f := read f in refine (somewhere _ _ S f hints _)
  | |- forall x : R, @?f x => let f := read f in refine (everywhere _ _ S f hints _)
  end; by_computing.

End Statements.
