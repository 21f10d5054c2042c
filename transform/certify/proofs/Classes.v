(** * Signs, finiteness and exactness

    Rules that pass simple properties up from operands to results, down from
    results to operands, and across a comparison that held. They show, for one,
    that a margin which some number exceeds has overflowed nowhere. *)
From Coq Require Import Reals ZArith List Bool Lra Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Tau Rounding Ieee Dyadic Graph Claims Slack.
Import ListNotations.
Local Open Scope R_scope.

Section Classes.
Context {fmt : format} {g : graph}.

(** Among the properties of one name. *)
Definition own_rules (a : name) : list rule :=
  [ [Is BelowInfinity a; Is NonNeg a] ==> Is Finite a;
    [Is BelowInfinity a; Is AboveMinusInfinity a] ==> Is Finite a;
    [Is Finite a] ==> Is BelowInfinity a;
    [Is Finite a] ==> Is AboveMinusInfinity a;
    [Is Finite a] ==> Is Number a;
    [Is Exact a; Is Finite a] ==> Is Rounded a ].

(** [n] has the property if all of [args] have it. *)
Definition inherit (n : name) (args : list name) (p : property) : rule := map (Is p) args ==> Is p n.

Definition float_rules (n : name) : list rule :=
  match node n with
  | Neg a => map (inherit n [a]) [Finite; Number]
  | Abs a => ([] ==> Is NonNeg n) :: map (inherit n [a]) [Finite; Number]
  | Sqrt a => [ [] ==> Is NonNeg n; inherit n [a] NonZero; [Is Finite a; Is NonNeg a] ==> Is Finite n ]
  | Add a b =>
      [ inherit n [a; b] NonNeg; [Is NonZero b; Is NonNeg a; Is NonNeg b] ==> Is NonZero n;
        [Is Finite a; Is Number b] ==> Is Number n; [Is Number a; Is Finite b] ==> Is Number n ]
  | Sub a b =>
      [ [Is Finite a; Is Number b] ==> Is Number n; [Is Number a; Is Finite b] ==> Is Number n;
        [Is NonNeg a; Is NonNeg b; Is Finite a; Is Finite b] ==> Is Finite n ]
  | Mul a b =>
      [ inherit n [a; b] NonNeg; [Is Finite a; Is Finite b] ==> Is Number n ] ++
      provided (Pos.eqb a b) [ [] ==> Is NonNeg n ]
  | Div a b =>
      [ [Is NonZero b; Is NonNeg a; Is NonNeg b] ==> Is NonNeg n;
        [Is NonZero b; Is Finite a; Is Finite b] ==> Is Number n ]
  | Min a b => map (inherit n [a; b]) [Finite; Number; NonNeg]
  | Max a b =>
      map (inherit n [a; b]) [Finite; Number] ++
      [ inherit n [a] NonNeg; inherit n [b] NonNeg; [Is NonZero b; Is NonNeg b] ==> Is NonZero n ]
  | _ => []
  end.

Definition real_sign_rules (K : knowledge) (n : name) : list rule :=
  let from args := inherit n args RealNonNeg in
  match node n with
  | Abs _ | Sqrt _ => [from []]
  | Add a b | Min a b => [from [a; b]]
  | Mul a b => from [a; b] :: provided (Pos.eqb a b) [from []]
  | Div a b => provided (if constant K b then true else false) [from [a; b]]
  | Max a b => [from [a]; from [b]]
  | _ => []
  end.

(** An operation on exact operands is its real value rounded once. If it does not
    round, it is exact. *)
Definition operation_rules (K : knowledge) (n : name) : list rule :=
  let t := node n in
  let exact := map (Is Exact) (operands t) in
  provided (is_operation t) (
    ((exact ++ map (Is Finite) (operands t) ++ match t with Div _ b => [Is NonZero b] | _ => [] end) ==> Is Rounded n)
    :: provided (match slack_of K t with Slack false false => true | _ => false end)
         [ (exact ++ map (Is Finite) (lenient_operands t)) ==> Is Exact n ]).

Definition surely_less (a b : name) : claim := Settled (Compare Less a b) true.

(** Negation, abs, min and max commute with rounding, and a min or max is exact if
    an exact operand surely wins. *)
Definition selection_rules (n : name) : list rule :=
  match node n with
  | Input _ => [ [] ==> Is Exact n ]
  | Neg a | Abs a => [ inherit n [a] Rounded ]
  | Min a b =>
      [ inherit n [a; b] Rounded;
        [Is Exact a; surely_less a b] ==> Is Exact n; [Is Exact b; surely_less b a] ==> Is Exact n ]
  | Max a b =>
      [ inherit n [a; b] Rounded;
        [Is Exact a; surely_less b a] ==> Is Exact n; [Is Exact b; surely_less a b] ==> Is Exact n ]
  | _ => []
  end.

Definition downward_rules (n : name) : list rule :=
  map (fun a => [Is Finite n] ==> Is Finite a) (strict_operands (node n)) ++
  match node n with
  | Neg a => [ [Is AboveMinusInfinity n] ==> Is BelowInfinity a; [Is BelowInfinity n] ==> Is AboveMinusInfinity a ]
  | Sub _ b => [ [Is AboveMinusInfinity n] ==> Is BelowInfinity b ]
  | Max a b => [ [Is BelowInfinity n] ==> Is BelowInfinity a; [Is BelowInfinity n] ==> Is BelowInfinity b ]
  | _ => []
  end.

Definition less_rules (a b : name) : list rule :=
  [ [] ==> Is BelowInfinity a; [] ==> Is AboveMinusInfinity b;
    [Is NonNeg a] ==> Is NonNeg b; [Is NonNeg a] ==> Is NonZero b ].

Definition at_most_rules (a b : name) : list rule :=
  [ [Is BelowInfinity b] ==> Is BelowInfinity a; [Is AboveMinusInfinity a] ==> Is AboveMinusInfinity b ].

Definition comparison_rules (K : knowledge) (test : relop * name * name) : list rule :=
  let '(op, a, b) := test in
  match op with
  | Less => less_rules a b | Greater => less_rules b a
  | LessEq => at_most_rules a b | GreaterEq => at_most_rules b a
  | NotEqual => match constant K b with Some x => provided (dzero x) [ [] ==> Is NonZero a ] | None => [] end
  | Equal => []
  end.

Definition up : knowledge -> knowledge :=
  sweep (fun K n => float_rules n ++ real_sign_rules K n ++ operation_rules K n ++ selection_rules n ++ own_rules n) names.

Definition down : knowledge -> knowledge := sweep (fun _ n => own_rules n ++ downward_rules n) (rev' names).

Definition across (K : knowledge) : knowledge := sweep comparison_rules (passed K) K.

(** Signs go up first, since finiteness goes down only through what has a sign. *)
Definition classify (K : knowledge) : knowledge := down (up (across K)).

Context {v : valuation}.

Lemma own_rules_valid a : Forall valid (own_rules a).
Proof.
  pose proof top_positive. pose proof (value_range (fl a)). unfold own_rules. each_rule; unfold nonneg.
  1,2: intros; apply finite_in_range; intuition lra.
  1,2: intros Fa; rewrite extended_finite by assumption; split; [now apply finite_number | lra].
  - apply finite_number.
  - intros exact Fa _. exists (val a). now rewrite saturate_value, extended_finite, exact.
Qed.

Lemma nonzero_value x : finite x -> nonzero x -> B2R x <> 0.
Proof. intros Fx Zx. rewrite <- extended_finite by assumption. now apply Zx, finite_number. Qed.

Lemma nonneg_value x : nonneg x -> 0 <= B2R x.
Proof. unfold nonneg. destruct x; simpl; auto with real. Qed.

Lemma float_rules_valid n : Forall valid (float_rules n).
Proof.
  unfold float_rules, inherit. generalize (fl_equation n).
  destruct (node n) as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|]; cbn [float_term map]; intros value;
    each_rule; rewrite value; rewrite ?is_finite_Bopp, ?is_finite_Babs, ?is_nan_Bopp, ?is_nan_Babs;
    auto using sqrt_nonneg, sqrt_nonzero, plus_nonneg, plus_nonzero, plus_number, mult_nonneg, div_nonneg.
  - red. rewrite extended_abs. apply Rabs_pos.
  - intros. apply sqrt_rounds, sqrt_number; assumption.
  - intros. rewrite minus_as_plus. apply plus_number. rewrite is_nan_Bopp. auto.
  - intros. rewrite minus_as_plus. apply plus_number. rewrite is_finite_Bopp. auto.
  - intros Pa%nonneg_value Pb%nonneg_value Fa Fb.
    apply (rounds_between _ _ (Bopp (fl b)) (fl a) (minus_rounds _ _ Fa Fb)). rewrite B2R_Bopp. lra.
  - apply mult_rounds.
  - apply Pos.eqb_eq in H as ->. apply square_nonneg.
  - intros. apply div_rounds; auto using nonzero_value.
  - intros. apply (extreme_either (fun x => finite x)); auto using finite_number.
  - intros. now apply (extreme_either (fun x => number x)).
  - intros. apply nan_nonneg. intros (_ & _ & min)%min_extended. red. rewrite min. now apply Rmin_glb.
  - intros. apply (extreme_either (fun x => finite x)); auto using finite_number.
  - intros. now apply (extreme_either (fun x => number x)).
  - intros. apply nan_nonneg. intros (_ & _ & max)%max_extended. red. rewrite max. apply Rmax_Rle. auto.
  - intros. apply nan_nonneg. intros (_ & _ & max)%max_extended. red. rewrite max. apply Rmax_Rle. auto.
  - intros Zb Pb (_ & Nb%Zb & ->)%max_extended. red in Pb. generalize (Rmax_r (extended (fl a)) (extended (fl b))). lra.
Qed.

Lemma real_sign_rules_valid K n : Forall valid (real_sign_rules K n).
Proof.
  unfold real_sign_rules, inherit. generalize (re_equation n).
  destruct (node n) as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|]; cbn [real_term map]; intros value;
    each_rule; rewrite value; clear value; try (apply Pos.eqb_eq in H as <-);
    (destruct (re a) as [x|]; try destruct (re b) as [y|]; simpl; try destruct Rle_dec; try destruct Req_EM_T; try easy);
    intros; repeat match goal with H : forall r, Some _ = Some r -> _ |- _ => specialize (H _ eq_refl) end;
    match goal with H : Some _ = Some _ |- _ => injection H as <- end;
    auto using Rabs_pos, sqrt_pos, Rmin_glb; try nra.
  - apply Rle_mult_inv_pos; lra.
  - apply Rmax_Rle. auto.
  - apply Rmax_Rle. auto.
Qed.

Lemma operation_rules_valid K n : sound K -> Forall valid (operation_rules K n).
Proof.
  intros truth. apply provided_valid. intros operation. constructor.
  - apply valid_intro. intros known Nn.
    assert (Fin : forall b, In b (operands (node n)) -> finite (fl b)).
    { intros b operand. apply (known (Is Finite b)). auto 6 using in_or_app, in_map. }
    assert (domain : in_domain floats (node n)).
    { rewrite fl_equation in Nn. destruct (node n); simpl in *; auto; [apply sqrt_rounds; auto|].
      apply nonzero_value; [|apply (known (Is NonZero _))]; auto 7. }
    exists (result floats (node n)). split; [apply real_operation | apply float_operation]; auto.
    intros b operand. apply (known (Is Exact b)); auto using in_or_app, in_map.
  - apply provided_valid. intros no_slack. repeat constructor. apply valid_intro. intros known Fn.
    assert (is_tame : tame n).
    { repeat split; auto. intros b [operand|operand]%in_app_or; [now apply (strict_operands_finite n)|].
      apply (known (Is Finite b)). auto using in_or_app, in_map. }
    replace (val n) with (result floats (node n)).
    + apply real_operation; auto using tame_domain. intros b operand.
      apply (known (Is Exact b)); [auto using in_or_app, in_map | now apply is_tame].
    + generalize (own_rounding K n truth is_tame). destruct slack_of as [[] []]; try easy.
      unfold relative_slack, absolute_slack. cbn [rounds_off underflows]. rewrite d0_value. split_Rabs; lra.
Qed.

Lemma surely_less_sound a b : holds (surely_less a b) ->
  Bcompare (fl a) (fl b) = Some Lt /\ Bcompare (fl b) (fl a) = Some Gt /\
  exists x y, re a = Some x /\ re b = Some y /\ x < y.
Proof.
  intros [float real]. simpl in *. rewrite (Bcompare_swap _ _ (fl a) (fl b)).
  destruct Bcompare as [[]|], (re a) as [x|], (re b) as [y|]; try easy. repeat split. exists x, y.
  simpl in real. now destruct (Rcompare_spec x y).
Qed.

Lemma selection_rules_valid n : Forall valid (selection_rules n).
Proof.
  unfold selection_rules, inherit. generalize (fl_equation n) (re_equation n).
  destruct (node n) as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|]; cbn [float_term real_term map]; intros float real;
    each_rule; rewrite float, real; clear float real.
  - now intros ->.
  - rewrite is_nan_Bopp, extended_neg. intros rounded (r & -> & ->)%rounded. exists (- r). now rewrite saturate_neg.
  - rewrite is_nan_Babs, extended_abs. intros rounded (r & -> & ->)%rounded. exists (Rabs r). now rewrite saturate_abs.
  - intros Ra Rb ((x & -> & Ex)%Ra & (y & -> & Ey)%Rb & ->)%min_extended. exists (Rmin x y). now rewrite saturate_min, Ex, Ey.
  - unfold float_min. intros exact (-> & _ & x & y & Ex & Ey & less)%surely_less_sound <-%exact.
    rewrite Ex, Ey. simpl. now rewrite Rmin_left by lra.
  - unfold float_min. intros exact (_ & -> & x & y & Ex & Ey & less)%surely_less_sound <-%exact.
    rewrite Ex, Ey. simpl. now rewrite Rmin_right by lra.
  - intros Ra Rb ((x & -> & Ex)%Ra & (y & -> & Ey)%Rb & ->)%max_extended. exists (Rmax x y). now rewrite saturate_max, Ex, Ey.
  - unfold float_max. intros exact (_ & -> & x & y & Ex & Ey & less)%surely_less_sound <-%exact.
    rewrite Ex, Ey. simpl. now rewrite Rmax_left by lra.
  - unfold float_max. intros exact (-> & _ & x & y & Ex & Ey & less)%surely_less_sound <-%exact.
    rewrite Ex, Ey. simpl. now rewrite Rmax_right by lra.
Qed.

Lemma downward_rules_valid n : Forall valid (downward_rules n).
Proof.
  apply Forall_app. split.
  { apply Forall_map, Forall_forall. intros a operand Fn. now apply (strict_operands_finite n). }
  generalize (fl_equation n). pose proof top_positive.
  destruct (node n) as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|]; cbn [float_term]; intros value; each_rule; rewrite value.
  1,2: rewrite is_nan_Bopp, extended_neg; intuition lra.
  2,3: intros [(? & ? & ->)%max_extended below%Rmax_Rlt]; tauto.
  generalize (value_range (fl b)). destruct (fl b) as [|[]| |]; try (simpl; intuition lra);
    destruct (fl a) as [|[]| |]; simpl; intuition lra.
Qed.

Lemma comparison_rules_valid K op a b : sound K -> holds (Passed op a b) -> Forall valid (comparison_rules K (op, a, b)).
Proof.
  intros truth held. simpl in held. pose proof (extended_range (fl a)). pose proof (extended_range (fl b)).
  destruct op; unfold comparison_rules, less_rules, at_most_rules.
  1-4: destruct Bcompare as [c|] eqn:order; [apply compare_ordered in order as (Na & Nb & <-) | easy];
    destruct (Rcompare_spec (extended (fl a)) (extended (fl b))); try easy; each_rule; unfold nonneg, nonzero; intuition lra.
  - constructor.
  - destruct constant eqn:known; each_rule. apply (constant_sound _ _ _ truth) in known as [Fb zero].
    rewrite dzero_value, <- extended_finite in zero by assumption. intros Na same.
    rewrite compare_extended, Rcompare_Eq in held; auto using finite_number; [easy | lra].
Qed.

Lemma up_sound K : sound K -> sound (up K).
Proof.
  apply sweep_sound. intros. rewrite !Forall_app.
  auto 6 using float_rules_valid, real_sign_rules_valid, operation_rules_valid, selection_rules_valid, own_rules_valid.
Qed.

Lemma classify_sound K : sound K -> sound (classify K).
Proof.
  intros truth. apply sweep_sound, up_sound, sweep_sound; [| |assumption].
  - intros. apply Forall_app. auto using own_rules_valid, downward_rules_valid.
  - intros L [[op a] b] ? held. eauto using comparison_rules_valid, passed_sound.
Qed.

End Classes.
