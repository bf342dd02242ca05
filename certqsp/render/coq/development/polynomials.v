(* Polynomials with integer coefficients, and their signs on an interval. *)

From Certqsp Require Export numbers.

Module Polynomials.
Export Numbers.

Fixpoint ev (g : poly) (x : R) : R := match g with [] => 0 | c :: r => real c + x * ev r x end.

Fixpoint mul (g h : poly) : poly :=
  match g with [] => [] | c :: r => add (scale c h) (0%bigZ :: mul r h) end.

Lemma ev_add g h x : ev (add g h) x = ev g x + ev h x.
Proof. revert h; induction g; intros [|b s]; simpl; rewrite ?real_add, ?IHg; ring. Qed.
Lemma ev_scale c g x : ev (scale c g) x = real c * ev g x.
Proof.
  unfold scale. destruct (c =? 1)%bigZ eqn:E; [rewrite (real_eq _ _ E), real_1; ring|].
  induction g; simpl; rewrite ?real_mul, ?IHg; ring.
Qed.
Lemma ev_opp g x : ev (opp g) x = - ev g x.
Proof. induction g; simpl; rewrite ?real_opp, ?IHg; ring. Qed.
Lemma ev_mul g h x : ev (mul g h) x = ev g x * ev h x.
Proof. induction g; simpl; rewrite ?ev_add, ?ev_scale; simpl; rewrite ?real_0, ?IHg; ring. Qed.

Global Hint Rewrite ev_add ev_scale ev_opp ev_mul real_0 real_1 real_2 real_mul : ev.
Ltac expand := repeat progress (cbn [ev fst snd] in *; autorewrite with ev in * ).

Lemma ev_zero g x : forallb (BigZ.eqb 0) g = true -> ev g x = 0.
Proof. induction g; cbn [forallb ev]; [easy|]. intros [<-%real_eq ->%IHg]%andb_prop. rewrite real_0. ring. Qed.

Fixpoint chebyshev (n : nat) : poly * poly :=
  match n with
  | O => ([1%bigZ], [0%bigZ; 1%bigZ])
  | S m => let (g, h) := chebyshev m in (h, add (0%bigZ :: scale 2 h) (opp g))
  end.

Lemma ev_chebyshev n x : ev (fst (chebyshev n)) x = T n x /\ ev (snd (chebyshev n)) x = T (S n) x.
Proof.
  induction n; cbn [chebyshev]; [expand; simpl; lra|].
  destruct (chebyshev n), IHn as [A B]. expand. rewrite A, B. split; [easy|].
  change (T (S (S n)) x) with (2 * x * T (S n) x - T n x). ring.
Qed.

Fixpoint derivative (g : poly) : poly :=
  match g with [] => [] | _ :: r => add r (0%bigZ :: derivative r) end.

Lemma ev_derivative g x : derivable_pt_lim (ev g) x (ev (derivative g) x).
Proof.
  induction g as [|c r IH]; [apply (derivable_pt_lim_const 0)|].
  replace (ev (derivative (c :: r)) x) with (0 + (1 * ev r x + x * ev (derivative r) x))
    by (cbn [derivative]; expand; ring).
  apply (derivable_pt_lim_plus (fun _ => real c) (fun y => y * ev r y)).
  - apply derivable_pt_lim_const.
  - apply (derivable_pt_lim_mult id (ev r)); [apply derivable_pt_lim_id | exact IH].
Qed.

(* A quotient stands for y at x if its denominator is positive there and its value is y. *)
Definition quotient := (poly * poly)%type.
Definition stands (q : quotient) (x y : R) := 0 < ev (snd q) x /\ ev (fst q) x = y * ev (snd q) x.

Definition whole (g : poly) : quotient := (g, [1%bigZ]).
Definition minus (q : quotient) : quotient := (opp (fst q), snd q).
Definition times (q r : quotient) : quotient := (mul (fst q) (fst r), mul (snd q) (snd r)).
Definition cross (q r : quotient) : quotient :=
  (add (mul (fst q) (snd r)) (mul (snd q) (fst r)), mul (snd q) (snd r)).

(* Constant denominators share their common factor, which keeps long sums small. *)
Definition plus (q r : quotient) : quotient :=
  match snd q, snd r with
  | [c], [d] =>
      let k := BigZ.gcd c d in let u := (d / k)%bigZ in let v := (c / k)%bigZ in
      if (0 <? u)%bigZ &&& (u * c =? v * d)%bigZ
      then (add (scale u (fst q)) (scale v (fst r)), [(u * c)%bigZ]) else cross q r
  | _, _ => cross q r
  end.

Fixpoint compose (g : poly) (q : quotient) : quotient :=
  match g with
  | [] => whole []
  | [c] => whole [c]
  | c :: r => cross (whole [c]) (times q (compose r q))
  end.

Lemma stands_whole g x y : ev g x = y -> stands (whole g) x y.
Proof. unfold stands, whole. expand. lra. Qed.
Lemma stands_minus q x y : stands q x y -> stands (minus q) x (- y).
Proof. unfold stands, minus. expand. lra. Qed.
Lemma stands_times q r x y z : stands q x y -> stands r x z -> stands (times q r) x (y * z).
Proof. unfold stands, times. expand. intros [? ->] [? ->]. split; [nra | ring]. Qed.
Lemma stands_cross q r x y z : stands q x y -> stands r x z -> stands (cross q r) x (y + z).
Proof. unfold stands, cross. expand. intros [? ->] [? ->]. split; [nra | ring]. Qed.

Lemma stands_plus q r x y z : stands q x y -> stands r x z -> stands (plus q r) x (y + z).
Proof.
  intros A B. pose proof (stands_cross _ _ _ _ _ A B). unfold plus.
  destruct q as [g [|c [|]]], r as [h [|d [|]]]; try easy. cbn [fst snd].
  generalize (d / BigZ.gcd c d)%bigZ (c / BigZ.gcd c d)%bigZ; intros u v.
  branch E; [|easy]. apply andb_prop in E as [U%real_lt E%real_eq].
  clear H. unfold stands in *. expand. destruct A as [? ->], B as [? ->]. split; [nra|].
  apply (f_equal (Rmult z)) in E. lra.
Qed.

Lemma stands_compose g q x y : stands q x y -> stands (compose g q) x (ev g y).
Proof.
  intro. induction g as [|c [|d r] IH]; try (apply stands_whole; simpl; ring).
  apply stands_cross; [apply stands_whole; simpl; ring | now apply stands_times].
Qed.

Definition above_zero (strict : bool) (y : R) := if strict then 0 < y else 0 <= y.

(* The easy half of Descartes' rule: without a negative coefficient, g is not negative for t > 0. *)
Definition signs (strict : bool) (g : poly) : bool :=
  forallb (BigZ.leb 0) g &&& (if strict then existsb (BigZ.ltb 0) g else true).

Lemma signs_sound strict g t : signs strict g = true -> 0 < t -> above_zero strict (ev g t).
Proof.
  intros [A B]%andb_prop P.
  enough (0 <= ev g t /\ (existsb (BigZ.ltb 0) g = true -> 0 < ev g t)) by (destruct strict; simpl; tauto).
  clear B. induction g as [|c r IH]; cbn [forallb existsb ev] in *; [split; [lra | easy]|].
  apply andb_prop in A as [C%real_le [N S]%IH]. rewrite real_0 in C. split; [nra|].
  intros [L%real_lt | L%S]%orb_prop; rewrite ?real_0 in L; nra.
Qed.

(* A chart is a quotient in t > 0. The values that it takes are one point or an open interval. *)
Definition reaches (chart : quotient) (x : R) :=
  exists t, 0 < t /\ ev (fst chart) t = x * ev (snd chart) t.

Definition descartes (chart : quotient) (strict : bool) (g : poly) : bool :=
  signs true (snd chart) &&& signs strict (fst (compose g chart)).

Definition sound (test : bool -> poly -> bool) (x : R) :=
  forall strict g, test strict g = true -> above_zero strict (ev g x).

Lemma descartes_sound chart x : reaches chart x -> sound (descartes chart) x.
Proof.
  intros (t & P & E) strict g [A B]%andb_prop.
  apply (signs_sound _ _ t) in A, B; try easy.
  destruct (stands_compose g chart t x) as [D N]; [easy|].
  rewrite N in B. destruct strict; simpl in *; nra.
Qed.

(* A numerator and a denominator. The ends of the real line are (-1, 0) and (1, 0). *)
Definition point := (bigZ * bigZ)%type.
Definition only (c : point) : quotient := ([fst c], [snd c]).
Definition between (a b : point) : quotient := ([fst a; fst b], [snd a; snd b]).
Definition inside (a b : point) (x : R) :=
  real (fst a) < x * real (snd a) /\ x * real (snd b) < real (fst b).

Lemma reaches_only c x : real (fst c) = x * real (snd c) -> reaches (only c) x.
Proof. exists 1. simpl. lra. Qed.

Lemma reaches_between a b x : inside a b x -> reaches (between a b) x.
Proof.
  intros [A B]. exists ((x * real (snd a) - real (fst a)) / (real (fst b) - x * real (snd b))).
  split; [apply Rdiv_lt_0_compat | simpl; field]; lra.
Qed.

(* Cuts divide an open interval into points and open intervals, each interval with a hint. *)
Fixpoint cover {A} (on_point : point -> bool) (on_piece : point -> point -> A -> bool)
    (a b : point) (cuts : list (A * point)) (last : A) : bool :=
  match cuts with
  | [] => on_piece a b last
  | (hint, c) :: rest => on_piece a c hint &&& on_point c &&& cover on_point on_piece c b rest last
  end.

Lemma cover_sound {A} on_point on_piece x (goal : Prop) b (last : A) :
  (forall c, reaches (only c) x -> on_point c = true -> goal) ->
  (forall a b hint, inside a b x -> on_piece a b hint = true -> goal) ->
  forall cuts a, inside a b x -> cover on_point on_piece a b cuts last = true -> goal.
Proof.
  intros P Q. induction cuts as [|[hint c] rest IH]; simpl; intros a I H; [eauto|].
  conjuncts. destruct I, (Rtotal_order (x * real (snd c)) (real (fst c))) as [|[|]].
  - now apply (Q a c hint).
  - apply (P c); [now apply reaches_only | easy].
  - now apply (IH c).
Qed.

(* A fact about an open interval: rest > 0, as the cuts show, and so root^2 rest >= 0. *)
Record fact := Known { root : poly; rest : poly; cuts : list point }.

Definition confirmed (a b : point) (k : fact) : bool :=
  cover (fun c => descartes (only c) true (rest k))
        (fun a b _ => descartes (between a b) true (rest k)) a b (map (pair tt) (cuts k)) tt.

Lemma confirmed_sound a b k x : inside a b x -> confirmed a b k = true -> 0 < ev (rest k) x.
Proof.
  apply cover_sound; [intros c H | intros u v _ H%reaches_between]; apply (descartes_sound _ _ H true).
Qed.

Fixpoint first_size (g : poly) : bigZ :=
  match g with [] => 0%bigZ | c :: r => if (c =? 0)%bigZ then first_size r else BigZ.abs c end.

Definition proportional (g h : poly) : bool :=
  let u := first_size g in let v := first_size h in
  (0 <? u)%bigZ &&& (0 <? v)%bigZ &&& forallb (BigZ.eqb 0) (add (scale v g) (opp (scale u h))).

Lemma proportional_sound g h x strict :
  proportional g h = true -> above_zero strict (ev h x) -> above_zero strict (ev g x).
Proof.
  intros [[U%real_lt V%real_lt]%andb_prop E%(ev_zero _ x)]%andb_prop. expand. destruct strict; simpl; nra.
Qed.

Definition consult (a b : point) (facts : list fact) : bool -> poly -> bool :=
  let known := map (fun k => (rest k, mul (mul (root k) (root k)) (rest k))) facts in
  fun strict g =>
    if (2 <? length g)%nat &&& existsb (fun k => proportional g (if strict then fst k else snd k)) known
    then true else descartes (between a b) strict g.

Lemma consult_sound a b facts x :
  inside a b x -> forallb (confirmed a b) facts = true -> sound (consult a b facts) x.
Proof.
  intros I F strict g. unfold consult.
  branch E; [intros _ | now apply descartes_sound, reaches_between].
  apply andb_prop in E as [_ (? & (k & <- & K)%in_map_iff & E)%existsb_exists].
  apply (proportional_sound _ _ _ _ E). rewrite forallb_forall in F.
  pose proof (confirmed_sound _ _ _ _ I (F k K)). destruct strict; simpl; expand; nra.
Qed.

End Polynomials.
