(* Each convention has a list in wx with the same U00. *)

From Certqsp Require Import numbers series matrices phases complex_series.
From Coquelicot Require Import Complex.

Module Conventions.
Export ComplexSeries.
Open Scope R_scope.

(* The function finds series for that list, from series for pi and for the phases. *)
Definition rewrites (to_wx : series -> list series -> list series) (U : list R -> R -> R -> matrix) :=
  forall pi ss l a s, near pi 0 PI -> each_near 0 ss l -> s * s = 1 - a * a ->
  unitary (U l a s) /\
  exists l' s', each_near 0 (to_wx pi ss) l' /\ s' * s' = 1 - a * a /\ U00 (U l a s) = U00 (wx l' a s').

Definition from_wx (pi : series) (ss : list series) : list series := ss.

Definition from_sarkar_yoder (pi : series) (ss : list series) : list series :=
  map (fun s => halved (minus s)) (rev ss).

Definition from_reflection (pi : series) (ss : list series) : list series :=
  match ss with
  | [] => []
  | first :: rest =>
      let right_angle := halved pi in
      plus first (minus (times (constant (inject_Z (Z.of_nat (length rest)))) right_angle))
      :: map (fun s => plus s right_angle) rest
  end.

Fixpoint differences (last : series) (ss : list series) : list series :=
  match ss with [] => [last] | s :: rest => plus last (minus (halved s)) :: differences (halved s) rest end.
Definition from_pulse (pi : series) (ss : list series) : list series := differences zero_series (rev ss).

Local Hint Resolve middle_inside unitary_iZ near_plus near_minus near_halved : core.

Lemma wx_rewrites : rewrites from_wx wx.
Proof. intros pi ss l a s _ N H. split; [apply unitary_alternate; [unitary_by H | easy] | now exists l, s]. Qed.

(* The signal e^(-i theta Y/2) is that of wx, turned about Z. *)
Lemma about_Y l (a s : R) : U00 (alternate (Matrix a (- s) s a) (map exp_iZ l)) = U00 (wx l a s).
Proof.
  enough (H : let W := wx l a s in
    alternate (Matrix a (- s) s a) (map exp_iZ l) = Matrix (U00 W) (Ci * U01 W)%C (- Ci * U10 W)%C (U11 W))
    by now rewrite H.
  unfold wx. induction l as [|x [|y l] IH]; cbn [map] in *; rewrite ?alternate_next, ?IH;
    [cbn [alternate].. | generalize (alternate (Matrix a (Ci * s)%C (Ci * s)%C a) (exp_iZ y :: map exp_iZ l)); intro W];
    by_entries; by_parts; ring.
Qed.

Lemma sarkar_yoder_rewrites : rewrites from_sarkar_yoder sarkar_yoder.
Proof.
  intros pi ss l a s _ N H. split; [apply unitary_alternate; [unitary_by H | easy]|].
  exists (map (fun phi => - phi / 2) (rev l)), s. repeat split; [|easy|now rewrite <- about_Y, map_map].
  eapply Forall2_maps; [|apply Forall2_reversed, N]. cbv beta. auto.
Qed.

Lemma alternate_product M l : forall A, alternate M (A :: l) = A ** product (map (fun B => M ** B) l).
Proof.
  induction l as [|B l IH]; intro; [now rewrite identity_right|].
  cbn [map]. now rewrite alternate_next, product_next, IH, associate.
Qed.

(* The reflection is -i e^(-i theta Y/2) e^(i pi Z/2). The first phase takes up all the factors of -i. *)
Lemma reflections l (a s : R) : let k := cis (- (INR (length l) * (PI / 2))) in
  product (map (fun phi => Matrix a s s (- a) ** exp_iZ phi) l) =
  diagonal k k ** product (map (fun phi => Matrix a (- s) s a ** exp_iZ (phi + PI / 2)) l).
Proof.
  induction l as [|phi l IH]; cbn [map length]; cbv zeta.
  - rewrite Rmult_0_l, Ropp_0. unfold cis. rewrite cos_0, sin_0. now rewrite identity_left.
  - rewrite !product_next, IH, <- !associate. f_equal.
    rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l. generalize (INR (length l) * (PI / 2)). intro b.
    by_entries; by_parts; rewrite ?cos_neg, ?sin_neg, ?cos_plus, ?sin_plus, ?cos_PI2, ?sin_PI2; ring.
Qed.

Lemma reflection_rewrites : rewrites from_reflection reflection.
Proof.
  intros pi ss l a s P N H. split; [apply unitary_alternate; [unitary_by H | easy]|].
  destruct N as [|first phi ss l F N]; [exists [], s; repeat split; [constructor | easy]|].
  exists (phi + - (INR (length l) * (PI / 2)) :: map (fun phi => phi + PI / 2) l), s. repeat split; [|easy|].
  - constructor; [|eapply Forall2_maps; [|apply N]; cbv beta; auto].
    apply near_plus, near_minus, near_times; auto. eapply near_equal; [apply near_constant|].
    rewrite (Forall2_lengths _ _ _ N), INR_IZR_INZ. unfold Q2R. simpl. field.
  - rewrite <- about_Y. unfold reflection. cbn [map]. rewrite !alternate_product, !map_map, reflections.
    cbn [matrix_product exp_iZ diagonal U00 U01 U10 U11]. rewrite cis_plus. ring.
Qed.

(* A pulse is e^(-i phi Z/2) W e^(i phi Z/2), where W has -s in place of s. *)
Lemma pulses ss l (a s : R) : each_near 0 ss l -> forall last c, near last 0 c -> exists x l',
  each_near 0 (differences last ss) (x :: l') /\
  exp_iZ c ** product (map (fun phi => Matrix a (- Ci * s * cis (- phi))%C (- Ci * s * cis phi)%C a) l) =
    wx (x :: l') a (- s).
Proof.
  induction 1 as [|u phi ss l U _ IH]; intros last c L.
  - exists c, []. split; [constructor; [easy | constructor] | apply identity_right].
  - destruct (IH (halved u) (phi / 2)) as (x & l' & N & E); [auto|].
    exists (c + - (phi / 2)), (x :: l'). split; [constructor; auto|].
    unfold wx in *. cbn [map] in *. rewrite alternate_next, <- E, product_next, <- !associate. f_equal.
    clear. set (h := phi / 2). replace phi with (h + h) by (unfold h; field).
    by_entries; by_parts; repeat progress rewrite ?cos_neg, ?sin_neg, ?cos_plus, ?sin_plus; ring [(sine_squared h)].
Qed.

Lemma pulse_rewrites : rewrites from_pulse pulse.
Proof.
  intros pi ss l a s _ N H. split.
  - apply unitary_product. intros phi [? ?] [? ?]. apply length2_equal. unfold_complex.
    rewrite cos_neg, sin_neg. ring [H (sine_squared phi)].
  - destruct (pulses _ _ a s (Forall2_reversed _ _ _ N) _ _ (near_zero 0)) as (x & l' & N' & E).
    exists (x :: l'), (- s). repeat split; [easy | lra |]. rewrite <- E. unfold pulse.
    cbn [matrix_product exp_iZ diagonal U00 U01]. by_parts; rewrite cos_0, sin_0; ring.
Qed.

End Conventions.
