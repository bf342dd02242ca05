(* Series for lists of constants, such as angles. *)

From Certqsp Require Import formulas complex_series.

Module Constants.
Export Formulas ComplexSeries.
Open Scope R_scope.

Definition enclosures (es : list formula) : list (option series) := map (fun e => model 0 e 0 0) es.
Definition are_found : list (option series) -> bool := forallb (fun s : option series => if s then true else false).
Definition found : list (option series) -> list series :=
  map (fun s => match s with Some s => s | _ => zero_series end).

Lemma near_found es t : -1 <= t <= 1 -> are_found (enclosures es) = true ->
  each_near t (found (enclosures es)) (map (fun e => value e 0) es).
Proof.
  intro H. unfold are_found, found, enclosures. induction es as [|e es IH]; cbn [map forallb]; [constructor|].
  destruct (model 0 e 0 0) eqn:E; [|easy]. constructor; [|now apply IH].
  apply model_sound in E. specialize (E t H). now replace (along 0 0 t) with 0 in E by (unfold along, Q2R; simpl; lra).
Qed.

Definition pi_series : series := hd zero_series (found (enclosures [Pi])).

Lemma near_pi : near pi_series 0 PI.
Proof.
  assert (H : each_near 0 (found (enclosures [Pi])) [PI]) by (apply (near_found [Pi]); [lra | by_computing]).
  unfold pi_series. revert H. generalize (found (enclosures [Pi])). intros l H. now inversion H.
Qed.

(* The formulas of a list that is written out. *)
Ltac formulas_of l :=
  lazymatch l with
  | [] => uconstr:(@nil formula)
  | ?y :: ?rest => let e := formula_of tt y in let es := formulas_of rest in uconstr:(e :: es)
  end.
Ltac enclose l := let es := formulas_of l in exact (enclosures es).

(* For the goal each_near t (found name) l, where the name stands for some enclosures. *)
Ltac by_enclosures :=
  lazymatch goal with |- each_near ?t (found ?name) _ =>
    lazymatch eval red in name with enclosures ?es =>
      refine (near_found es t _ (_ : are_found name = true)); [lra | by_computing]
    end
  end.

End Constants.
