(* Bounds on a polynomial in enclosed functions and formulas. The procedure halves intervals until they are plain. *)

From Certqsp Require Export precision formulas.

Module Bounds.
Export Formulas.
Open Scope R_scope.

(* None is no bound. *)
Definition strictly (low high : option Q) (y : R) :=
  match low with Some q => Q2R q < y | None => True end /\ match high with Some q => y < Q2R q | None => True end.

Definition floor (q : Q) : bigZ := hd 0%bigZ (centre (constant q)).

Section OneSeries.
Variables low high : option bigZ.

Definition fits (c r : bigZ) : bool :=
  match low with Some l => (l + 1 <? c - r)%bigZ | None => true end &&&
  match high with Some h => (c + r <? h - 1)%bigZ | None => true end.

(* The first coefficient is a mean of the values, so it must fit. That is enough if the others are small. *)
Fixpoint confined (depth : nat) (s : series) : bool :=
  let c := hd 0%bigZ (centre s) in
  fits c (radius s + norm (tl (centre s))) |||
  match depth with
  | O => false
  | S n => fits c (radius s) &&& confined n (half false s) &&& confined n (half true s)
  end.
End OneSeries.

Lemma fits_sound low high c r y :
  fits (option_map floor low) (option_map floor high) c r = true ->
  Rabs (y * real one - real c) <= real r -> strictly low high y.
Proof.
  intros [L H]%andb_prop N. pose proof one_positive. split; [clear H; destruct low as [q|] | clear L; rename H into L; destruct high as [q|]];
    try easy; apply real_lt in L; pose proof (near_constant q 0) as A; unfold floor, constant in *;
    cbn [centre hd] in L; unfold_near; apply Rmult_lt_reg_r with (real one); linear.
Qed.

Lemma confined_sound low high y depth : forall s t,
  confined (option_map floor low) (option_map floor high) depth s = true -> -1 <= t <= 1 -> near s t y ->
  strictly low high y.
Proof.
  induction depth as [|n IH]; intros s t [E|E]%orb_prop H N; try easy.
  1, 2: apply (fits_sound _ _ _ _ _ E); pose proof (sum_norm (tl (centre s)) 1 t H); clear E; try clear IH;
    unfold_near; destruct (centre s); cbn [hd tl sum T] in *; rewrite ?real_0; linear.
  apply andb_prop in E as [[_ L]%andb_prop U]. destruct (halves t H) as (upper & u & Hu & ->).
  apply (IH (half upper s) u); [now destruct upper | easy | now apply near_half].
Qed.

Global Opaque confined.

Inductive term :=
  | Given (k : nat) | Closed (e : formula)
  | Plus (a b : term) | Times (a b : term) | Opposite (a : term) | Square (a : term).

Fixpoint meaning (given : list (R -> R)) (e : term) (x : R) : R :=
  match e with
  | Given k => nth k given (fun _ => 0) x | Closed e => value e x
  | Plus a b => meaning given a x + meaning given b x | Times a b => meaning given a x * meaning given b x
  | Opposite a => - meaning given a x | Square a => meaning given a x ^ 2
  end.
Global Strategy expand [meaning nth].

Section Search.
Variables (order : nat) (low high : option bigZ).

Fixpoint evaluate (known : list series) (a b : Q) (e : term) : option series :=
  match e with
  | Given k => nth_error known k
  | Closed e => model order e a b
  | Plus e f => both plus (evaluate known a b e) (evaluate known a b f)
  | Times e f => both (fun s u => trim (times s u)) (evaluate known a b e) (evaluate known a b f)
  | Opposite e => option_map minus (evaluate known a b e)
  | Square e => option_map (fun s => trim (times s s)) (evaluate known a b e)
  end.

(* Taylor models are tried only where the series have become short. *)
Fixpoint search (e : term) (depth : nat) (known : list series) (a b : Q) : bool :=
  (forallb (fun s => length (centre s) <=? 2 * order)%nat known &&&
   match evaluate known a b e with Some s => confined low high bits (trim s) | None => false end) |||
  match depth with
  | O => false
  | S n => search e n (map (half false) known) a (middle a b) &&& search e n (map (half true) known) (middle a b) b
  end.
End Search.

Definition all_near given known t x := Forall2 (fun (f : R -> R) s => near s t (f x)) given known.

Lemma evaluate_sound order given known a b t : -1 <= t <= 1 -> all_near given known t (along a b t) ->
  forall e s, evaluate order known a b e = Some s -> near s t (meaning given e (along a b t)).
Proof.
  intros H K. induction e; intros s E; cbn [evaluate meaning] in *.
  - revert k E. induction K; intros [|k] E; try easy; [now injection E as <- | now apply IHK].
  - exact (model_sound _ _ _ _ _ E t H).
  - destruct (evaluate _ _ _ _ e1), (evaluate _ _ _ _ e2); try easy. injection E as <-. auto using near_plus.
  - destruct (evaluate _ _ _ _ e1), (evaluate _ _ _ _ e2); try easy. injection E as <-. auto using near_trim, near_times.
  - destruct (evaluate _ _ _ _ e); try easy. injection E as <-. auto using near_minus.
  - destruct (evaluate _ _ _ _ e); try easy. injection E as <-. cbn [pow]. rewrite Rmult_1_r.
    auto using near_trim, near_times.
Qed.

Lemma search_sound order low high given e depth : forall known a b t,
  search order (option_map floor low) (option_map floor high) e depth known a b = true ->
  -1 <= t <= 1 -> all_near given known t (along a b t) -> strictly low high (meaning given e (along a b t)).
Proof.
  induction depth as [|n IH]; intros known a b t E H K; cbn [search] in E;
    rewrite <- orb_lazy_alt, <- !andb_lazy_alt in E; apply orb_prop in E as [E|E].
  2: discriminate E.
  1, 2: apply andb_prop in E as [_ E]; destruct (evaluate order known a b e) eqn:V; [|discriminate E];
    apply (confined_sound _ _ _ _ _ t E H), near_trim; [exact H | eapply evaluate_sound; eassumption].
  apply andb_prop in E as [L U]. destruct (halves t H) as (upper & u & Hu & ->).
  assert (N : all_near given (map (half upper) known) u (along a b ((u + if upper then 1 else -1) / 2)))
    by (clear L U IH; induction K; constructor; auto using near_half).
  revert N. replace (along a b _) with (along (if upper then middle a b else a) (if upper then b else middle a b) u)
    by (unfold along; destruct upper; rewrite Q2R_middle; lra).
  apply IH; [destruct upper; assumption | exact Hu].
Qed.

Global Opaque search.

Inductive enclosed : list (R -> R) -> list (series * Q * Q) -> Prop :=
  | no_more : enclosed [] []
  | and_also f s a b given known : encloses f s a b -> enclosed given known -> enclosed (f :: given) ((s, a, b) :: known).
Arguments and_also {f s a b given known}.

Fixpoint restrict_all (known : list (series * Q * Q)) (c d : Q) : option (list series) :=
  match known with
  | [] => Some []
  | (s, a, b) :: rest =>
      match restrict s a b c d, restrict_all rest c d with Some u, Some r => Some (u :: r) | _, _ => None end
  end.

Definition decides order known e low high a b : bool :=
  match restrict_all known a b with
  | Some start => search order (option_map floor low) (option_map floor high) e bits start a b
  | None => false
  end.

Theorem bounded order given known (K : enclosed given known) e low high a b :
  decides order known e low high a b = true ->
  forall x, Q2R a <= x <= Q2R b -> strictly low high (meaning given e x).
Proof.
  unfold decides. destruct (restrict_all known a b) as [start|] eqn:E; [|easy].
  intros S x (t & H & ->)%along_onto. apply (search_sound _ _ _ _ _ _ _ _ _ _ S H). clear S.
  revert start E. induction K as [|f s c d given known F K IH]; cbn [restrict_all]; [intros ? [= <-]; constructor|].
  destruct (restrict s c d a b) eqn:R, (restrict_all known a b); try easy. intros ? [= <-].
  constructor; [now apply (restrict_sound _ _ _ _ _ _ _ F R) | now apply IH].
Qed.

Ltac place_in given f :=
  lazymatch given with f :: _ => constr:(O) | _ :: ?rest => let k := place_in rest f in constr:(S k) end.
Ltac mentions given t :=
  lazymatch given with
  | [] => constr:(false)
  | ?f :: ?rest => lazymatch t with context [f] => constr:(true) | _ => mentions rest t end
  end.

Ltac term_in given x t :=
  let two k a b := (let a := term_in given x a in let b := term_in given x b in uconstr:(k a b)) in
  lazymatch mentions given t with
  | false => let e := formula_of x t in uconstr:(Closed e)
  | true =>
      lazymatch t with
      | ?a + ?b => two Plus a b | ?a - ?b => two Plus a (- b) | ?a * ?b => two Times a b | ?a / ?b => two Times a (/ b)
      | - ?a => let a := term_in given x a in uconstr:(Opposite a)
      | ?a ^ 2 => let a := term_in given x a in uconstr:(Square a)
      | ?f x => let k := place_in given f in uconstr:(Given k)
      end
  end.

(* Proves `forall x, Q2R a <= x <= Q2R b -> strictly low high (...)`, with Taylor models of this order.
   K is `and_also f_enclosed (... no_more)`. *)
Ltac bound order K :=
  let given := lazymatch type of K with enclosed ?given _ => given end in
  let x := fresh "x" in intro x;
  lazymatch goal with |- Q2R ?a <= _ <= Q2R ?b -> strictly ?low ?high ?t =>
    let e := term_in given x t in refine (bounded order _ _ K e low high a b _ x); by_computing
  end.

Lemma at_point (P : R -> Prop) y : (forall x, x = y -> P x) -> exists x, P x.
Proof. eauto. Qed.
Lemma fails_at (P : R -> Prop) y : (forall x, x = y -> ~ P x) -> ~ forall x, P x.
Proof. intros H A. exact (H y eq_refl (A y)). Qed.

(* From such bounds on y, generalised over the goal, to a statement about y that is linear. *)
Ltac conclude y := generalize y; unfold strictly, Q2R; cbn [Qnum Qden]; intros; try split_Rabs; lra.

End Bounds.
