(** * The lets as a graph

    The checker looks terms up by name. Its proofs need only that each name's
    values satisfy the equation of its term, which is so if the lets are in order. *)
From Coq Require Import Reals ZArith List Bool Lra Lia FMapPositive.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding Ieee.
Import ListNotations.

(** [&&] and [||], but lazy under [vm_compute]. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Fixpoint all {A} (f : A -> bool) (l : list A) : bool :=
  match l with [] => true | x :: rest => f x &&& all f rest end.

Fixpoint any {A} (f : A -> bool) (l : list A) : bool :=
  match l with [] => false | x :: rest => f x ||| any f rest end.

Lemma all_spec {A} (f : A -> bool) l : all f l = true -> forall x, In x l -> f x = true.
Proof. induction l as [|y l IH]; simpl; [easy|]. intros [? ?]%andb_prop x [<-|]; auto. Qed.

Lemma any_spec {A} (f : A -> bool) l : any f l = true -> exists x, In x l /\ f x = true.
Proof. induction l as [|y l IH]; simpl; [easy|]. intros [|(x & ? & ?)%IH]%orb_prop; eauto. Qed.

(** Takes apart each hypothesis that a conjunction is true. *)
Ltac split_ands := repeat match goal with H : _ &&& _ = true |- _ => apply andb_prop in H as [? ?] end.

(** For a goal [(if c then _ else None) = Some _ -> _]: assumes that [c] is true. *)
Ltac passes tests := match goal with |- (if ?c then _ else None) = _ -> _ => destruct c eqn:tests; [|easy] end.

(** Bounds each recursion that is not structural. Running out only rejects. *)
Definition patience : nat := Pos.to_nat 200000.
Global Opaque patience.

(** The operands that are finite whenever the result is, and the others. *)
Definition strict_operands (t : term) : list name :=
  match t with
  | Neg a | Abs a | Sqrt a | Div a _ => [a]
  | Add a b | Sub a b | Mul a b => [a; b]
  | Fma a b c => [a; b; c]
  | _ => []
  end.

Definition lenient_operands (t : term) : list name :=
  match t with Div _ b => [b] | Min a b | Max a b => [a; b] | _ => [] end.

Definition operands (t : term) : list name := strict_operands t ++ lenient_operands t.

Definition is_operation (t : term) : bool := match operands t with [] => false | _ => true end.

(** ** Lets in order *)

(** Each let, latest first, reads only lower names, and the next has a lower one. *)
Fixpoint ordered (latest : lets) : bool :=
  match latest with
  | [] => true
  | (a, t) :: earlier =>
      all (fun b => Pos.ltb b a) (operands t) &&&
      match earlier with [] => true | (b, _) :: _ => Pos.ltb b a end &&& ordered earlier
  end.

Definition table_of {A} (entries : list (name * A)) : PositiveMap.t A :=
  fold_right (fun '(a, x) => PositiveMap.add a x) (PositiveMap.empty A) entries.

Definition term_in (table : PositiveMap.t term) (a : name) : term :=
  match PositiveMap.find a table with Some t => t | None => Unbound end.

Lemma term_in_cons a b t earlier :
  term_in (table_of ((b, t) :: earlier)) a = if Pos.eqb a b then t else term_in (table_of earlier) a.
Proof.
  unfold term_in. simpl. case Pos.eqb_spec; [intros ->; now rewrite PositiveMap.gss|].
  intros other. now rewrite PositiveMap.gso.
Qed.

Lemma term_in_bound latest a : term_in (table_of latest) a = Unbound \/ In (a, term_in (table_of latest) a) latest.
Proof.
  induction latest as [|[b t] earlier IH]; [left; unfold term_in; simpl; now rewrite PositiveMap.gempty|].
  rewrite term_in_cons. simpl In. case Pos.eqb_spec; [intros ->|]; tauto.
Qed.

Lemma ordered_below earlier : forall a t, ordered ((a, t) :: earlier) = true ->
  forall b s, In (b, s) earlier -> (b < a)%positive /\ forall c, In c (operands s) -> (c < a)%positive.
Proof.
  induction earlier as [|[b s] earlier IH]; [easy|]. intros a t [[_ lower%Pos.ltb_lt]%andb_prop rest]%andb_prop c r.
  intros [[= <- <-] | later].
  - split; [assumption|]. apply andb_prop in rest as [[reads _]%andb_prop _].
    intros c read%(all_spec _ _ reads)%Pos.ltb_lt. lia.
  - destruct (IH _ _ rest _ _ later) as [? reads]. split; [lia|]. intros d read%reads. lia.
Qed.

Lemma term_in_ordered latest a t : ordered latest = true -> In (a, t) latest -> term_in (table_of latest) a = t.
Proof.
  induction latest as [|[b s] earlier IH]; [easy|]. intros in_order. rewrite term_in_cons.
  intros [[= -> ->] | later]; [now rewrite Pos.eqb_refl|].
  destruct (ordered_below _ _ _ in_order _ _ later). case Pos.eqb_spec; [lia|].
  apply andb_prop in in_order. tauto.
Qed.

Lemma bind_equation {V} (eval : (name -> V) -> term -> V) none latest :
  (forall value, eval value Unbound = none) ->
  (forall value other t, (forall a, In a (operands t) -> value a = other a) -> eval value t = eval other t) ->
  ordered latest = true ->
  forall a, bind eval none latest a = eval (bind eval none latest) (term_in (table_of latest) a).
Proof.
  intros unbound reads_operands. induction latest as [|[b t] earlier IH]; intros in_order a.
  { destruct (term_in_bound [] a) as [->|[]]. now rewrite unbound. }
  pose proof (ordered_below _ _ _ in_order) as below. apply andb_prop in in_order as [[reads _]%andb_prop rest].
  rewrite term_in_cons. cbn [bind]. destruct (Pos.eqb a b); [|rewrite (IH rest)];
    apply reads_operands; intros c read; case Pos.eqb_spec; auto; intros ->.
  - apply (all_spec _ _ reads), Pos.ltb_lt in read. lia.
  - destruct (term_in_bound earlier a) as [is_unbound | bound]; [now rewrite is_unbound in read|].
    apply (below _ _ bound) in read. lia.
Qed.

(** ** One run *)

(** What the checker sees: each name's term, and the names from first to last. *)
Class graph := { node : name -> term; names : list name }.

(** What its proofs speak of: the values of all names on one input. *)
Class valuation {fmt : format} {g : graph} := {
  arguments : nat -> fp;
  fl : name -> fp;
  re : name -> option R;
  fl_equation : forall a, fl a = float_term arguments fl (node a);
  re_equation : forall a, re a = real_term arguments re (node a) }.

(** The float value as a real number. *)
Notation val a := (B2R (fl a)).

Definition graph_of (defs : lets) : graph :=
  let table := table_of (rev defs) in {| node := term_in table; names := map fst defs |}.

Definition valuation_of {fmt : format} defs (inputs : nat -> fp) :
  ordered (rev defs) = true -> @valuation fmt (graph_of defs).
Proof.
  intros in_order. refine {| arguments := inputs; fl := float_values defs inputs; re := real_values defs inputs |};
    apply bind_equation; auto; intros value other [] same; simpl in *; rewrite ?same by auto; reflexivity.
Defined.

(** ** All operations at once *)
Local Open Scope R_scope.

(** An operation's exact result, on operands with the given values. *)
Definition result (value : name -> R) (t : term) : R :=
  match t with
  | Neg a => - value a | Abs a => Rabs (value a) | Sqrt a => sqrt (value a)
  | Add a b => value a + value b | Sub a b => value a - value b
  | Mul a b => value a * value b | Div a b => value a / value b
  | Min a b => Rmin (value a) (value b) | Max a b => Rmax (value a) (value b)
  | Fma a b c => value a * value b + value c
  | _ => 0
  end.

Definition in_domain (value : name -> R) (t : term) : Prop :=
  match t with Sqrt a => 0 <= value a | Div _ b => value b <> 0 | _ => True end.

Section Operations.
Context {fmt : format} {g : graph} {v : valuation}.

Definition floats : name -> R := fun a => val a.
Definition reals : name -> R := fun a => match re a with Some r => r | None => 0 end.
Definition defined (a : name) : Prop := re a = Some (reals a).

Lemma defined_as a r : re a = Some r -> defined a /\ reals a = r.
Proof. unfold defined, reals. now intros ->. Qed.

Lemma fl_is a t : node a = t -> fl a = float_term arguments fl t.
Proof. intros <-. apply fl_equation. Qed.

Lemma re_is a t : node a = t -> re a = real_term arguments re t.
Proof. intros <-. apply re_equation. Qed.

Lemma real_operation value a :
  is_operation (node a) = true -> (forall b, In b (operands (node a)) -> re b = Some (value b)) ->
  in_domain value (node a) -> re a = Some (result value (node a)).
Proof.
  rewrite (re_equation a). destruct (node a); try easy; simpl; intros _ known domain;
    rewrite !known by auto; simpl; auto.
  - now destruct Rle_dec.
  - now destruct Req_EM_T.
Qed.

Lemma float_operation a :
  is_operation (node a) = true -> (forall b, In b (operands (node a)) -> finite (fl b)) ->
  in_domain floats (node a) -> rounds (fl a) (result floats (node a)).
Proof.
  rewrite (fl_equation a). unfold floats. destruct (node a) as [| | |x|x|x|x y|x y|x y|x y|x y|x y|x y w|]; try easy;
    simpl; intros _ Fin domain; auto 7 using plus_rounds, minus_rounds, mult_rounds, div_rounds, fma_rounds.
  - rewrite <- B2R_Bopp. apply rounds_itself. rewrite is_finite_Bopp. auto.
  - rewrite <- B2R_Babs. apply rounds_itself. rewrite is_finite_Babs. auto.
  - apply sqrt_rounds, sqrt_number; auto. red. rewrite extended_finite; auto.
  - destruct (extreme_values (fl x) (fl y)) as [<- _]; auto.
    apply rounds_itself, (extreme_either (fun w => finite w)); auto using finite_number.
  - destruct (extreme_values (fl x) (fl y)) as [_ <-]; auto.
    apply rounds_itself, (extreme_either (fun w => finite w)); auto using finite_number.
Qed.

Lemma strict_operands_finite a b : finite (fl a) -> In b (strict_operands (node a)) -> finite (fl b).
Proof.
  rewrite (fl_equation a). destruct (node a); simpl; try tauto; rewrite ?is_finite_Bopp, ?is_finite_Babs;
    [ | | intros ?%sqrt_finite | intros ?%plus_finite | intros ?%minus_finite | intros ?%mult_finite
    | intros ?%div_finite | intros ?%fma_finite]; intuition congruence.
Qed.

(** The node is an operation, and neither it nor an operand is infinite or NaN. *)
Definition tame (a : name) : Prop :=
  is_operation (node a) = true /\ finite (fl a) /\ forall b, In b (operands (node a)) -> finite (fl b).

Lemma tame_domain a : tame a -> in_domain floats (node a).
Proof.
  unfold tame, floats. rewrite (fl_equation a). destruct (node a); simpl; auto; intros (_ & Fa & Fin).
  - apply sqrt_rounds; auto using finite_number.
  - apply (div_finite _ _ Fa); auto.
Qed.

Lemma tame_value a : tame a -> val a = rnd (result floats (node a)).
Proof. intros is_tame. pose proof is_tame as (? & ? & ?). auto using rounds_finite, float_operation, tame_domain. Qed.

End Operations.
