(** * Settling a comparison

    The tests that held say which orders two floats can be in. For each of those
    orders, the real values must be in the same one: because each side is rounded
    once, or both are exact, or their gap is beyond a margin that covers the errors. *)
From Coq Require Import Reals ZArith List Bool Lra Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Tau Rounding Ieee Dyadic Polynomial Graph Claims Magnitude Error.
Import ListNotations.
Local Open Scope R_scope.

Definition same_order (c d : comparison) : bool := match c, d with Lt, Lt | Eq, Eq | Gt, Gt => true | _, _ => false end.

Lemma same_order_spec c d : reflect (c = d) (same_order c d).
Proof. destruct c, d; now constructor. Qed.

Section Order.
Context {fmt : format} {g : graph}.
Variables (hint_for : name -> hint) (K : knowledge).

Definition is_zero (a : name) : bool := match constant K a with Some x => dzero x &&& is K Exact a | None => false end.

(** [gap] has the sign of a - b. *)
Definition measures (gap a b : name) : bool :=
  (Pos.eqb gap a &&& is_zero b) ||| match node gap with Sub x y => Pos.eqb x a &&& Pos.eqb y b | _ => false end.

(** A test that a gap is above a margin, or below its negation. *)
Record threshold := Threshold { side : comparison; margin : name; strict : bool }.

Definition threshold_of (op : relop) (limit : name) : option threshold :=
  let strict := negb (accepts op (Some Eq)) in
  let beyond side margin := if is K NonNeg margin &&& (strict ||| is K NonZero margin)
                            then Some (Threshold side margin strict) else None in
  match op, node limit with
  | (Greater | GreaterEq), _ => beyond Gt limit
  | (Less | LessEq), Neg margin => beyond Lt margin
  | _, _ => None
  end.

(** ** Margins *)

(** A margin k·m counts as it is before rounding, since rounding is monotone. *)
Definition margin_size (m : name) : option polynomial :=
  if is K Finite m then
    Some match node m with Mul k x => if is_tame K m then size K k *p size K x else size K m | _ => size K m end
  else None.

Definition error_at_most (a : name) (z : polynomial) : bool :=
  match error_of hint_for K a with Some e => dominates K a z e | None => false end.

(** If [gap] is beyond [z] rounded, it has its real sign. A sum's own rounding
    cannot change its sign, so only its operands' errors count. *)
Fixpoint clears (fuel : nat) (gap : name) (z : polynomial) : bool :=
  let operands_clear a b :=
    match error_of hint_for K a, error_of hint_for K b with
    | Some x, Some y => dominates K (Pos.max a b) z (x +p y)
    | _, _ => false
    end in
  match fuel, known_error K gap, node gap with
  | S fuel, None, (Neg a | Abs a) => clears fuel a z
  | S fuel, None, Sub a b => if is_zero a then clears fuel b z else operands_clear a b
  | S fuel, None, Add a b => operands_clear a b
  | _, _, _ => error_at_most gap z
  end.

(** What a test against a margin says of the real value of its gap. Margins are
    costly, so only the gaps of [wanted] pairs are tried. *)
Definition margin_rules (wanted : list (name * name)) (test : relop * name * name) : list rule :=
  let '(op, gap, limit) := test in
  match threshold_of op limit with
  | Some t =>
      if negb (is K SureSign gap) &&& any (fun '(a, b) => measures gap a b ||| measures gap b a) wanted then
        if strict t
        then provided match margin_size (margin t) with Some z => clears patience gap z | None => false end
               [ [] ==> Is SureSign gap ]
        else provided (is K Finite (margin t) &&& error_at_most gap (size K (margin t)))
               [ [] ==> Is (if same_order (side t) Gt then AtLeastZero else AtMostZero) gap ]
      else []
  | None => []
  end.

(** ** The float order *)

Definition allows (a b : name) (order : option comparison) (test : relop * name * name) : bool :=
  let '(op, x, y) := test in
  (if Pos.eqb x a &&& Pos.eqb y b then accepts op order else true) &&&
  if measures x a b then
    match threshold_of op y, order with
    | Some t, Some c => same_order (side t) c
    | Some _, None => false
    | None, _ => true
    end
  else true.

Definition possible (a b : name) (order : option comparison) : bool :=
  (if order then true else negb (is K Number a &&& is K Number b)) &&&
  all (fun test => allows a b order test &&& allows b a (option_map CompOpp order) test) (passed K).

(** ** The real order *)

(** Rounding is monotone, so it keeps a strict order. A tie needs exact operands. *)
Definition comparable (tie : bool) (a b : name) : bool :=
  if tie then is K Exact a &&& is K Exact b &&& (is K Finite a ||| is K Finite b)
  else is K Rounded a &&& is K Rounded b.

(** The sign of a sum or difference is the order of its operands. *)
Fixpoint signed_by_operands (fuel : nat) (tie : bool) (n : name) : bool :=
  match fuel, node n with
  | S fuel, (Neg a | Abs a) => signed_by_operands fuel tie a
  | _, (Add a b | Sub a b) => comparable tie a b
  | _, _ => false
  end.

(** If the floats are in the order [c], the real values are too. *)
Definition agrees (a b : name) (c : comparison) : bool :=
  comparable (same_order c Eq) a b |||
  (is_zero b &&& signed_by_operands patience (same_order c Eq) a) |||
  any (fun '(_, gap, _) => measures gap a b &&& is K SureSign gap) (passed K).

(** If the floats are in the order [c], the real values are too, or else they tie. *)
Definition leans (a b : name) (c : comparison) : bool :=
  is_zero b &&& match c with Gt => is K AtLeastZero a | Lt => is K AtMostZero a | Eq => false end.

Definition decides (op : relop) (a b : name) (outcome : bool) : bool :=
  let gives c := Bool.eqb (accepts op (Some c)) outcome in
  all (fun order =>
    negb (possible a b order) |||
    match order with
    | Some c => gives c &&& (agrees a b c ||| agrees b a (CompOpp c) ||| (gives Eq &&& (leans a b c ||| leans b a (CompOpp c))))
    | None => false
    end) [Some Lt; Some Eq; Some Gt; None].

(** ** Proofs *)

Context {v : valuation}.
Hypothesis truth : sound K.

Local Notation sign a := (Rcompare (extended (fl a)) 0).

Definition real_order (a b : name) (c : comparison) : Prop :=
  exists x y, re a = Some x /\ re b = Some y /\ Rcompare x y = c.

(** Decides a goal about the results of [Rcompare] by linear arithmetic. *)
Ltac by_order :=
  repeat match goal with H : context [Rcompare] |- _ => revert H end;
  repeat match goal with |- context [Rcompare ?x ?y] => destruct (Rcompare_spec x y) end;
  simpl; intros; try easy; try lra.

Lemma is_zero_sound a : is_zero a = true -> finite (fl a) /\ val a = 0 /\ re a = Some 0.
Proof.
  unfold is_zero. destruct constant eqn:known; [apply (constant_sound _ _ _ truth) in known as [Fa same] | easy].
  intros [zero%dzero_value exact]%andb_prop. use_knowledge truth. now rewrite exact, same, zero.
Qed.

Lemma compare_with_zero a b : is_zero b = true -> number (fl a) -> Bcompare (fl a) (fl b) = Some (sign a).
Proof.
  intros (Fb & zero & _)%is_zero_sound Na. now rewrite compare_extended, (extended_finite _ Fb), zero by auto using finite_number.
Qed.

Lemma sign_of_sum x y : number (Bplus mode_NE x y) -> Bcompare x (Bopp y) = Some (Rcompare (extended (Bplus mode_NE x y)) 0).
Proof. intros Nsum. now rewrite <- compare_sum, compare_extended. Qed.

Lemma sign_of_difference x y : number (Bminus mode_NE x y) -> Bcompare x y = Some (Rcompare (extended (Bminus mode_NE x y)) 0).
Proof. rewrite minus_as_plus. intros <-%sign_of_sum. now rewrite Bopp_involutive. Qed.

Lemma measures_sound gap a b : measures gap a b = true ->
  (number (fl gap) -> Bcompare (fl a) (fl b) = Some (sign gap)) /\
  (forall r, re gap = Some r -> real_order a b (Rcompare r 0)).
Proof.
  intros [[->%Pos.eqb_eq zero]%andb_prop | difference]%orb_prop.
  - split; [now apply compare_with_zero|]. apply is_zero_sound in zero as (_ & _ & zero). intros r real. now exists r, 0.
  - rewrite (fl_equation gap), (re_equation gap). destruct (node gap); try easy.
    apply andb_prop in difference as [->%Pos.eqb_eq ->%Pos.eqb_eq]. split; [apply sign_of_difference|].
    unfold real_order. simpl. destruct (re a) as [x|], (re b) as [y|]; try easy. intros r [= <-]. exists x, y. repeat split. by_order.
Qed.

Lemma threshold_sound op gap limit t : holds (Passed op gap limit) -> threshold_of op limit = Some t ->
  number (fl gap) /\ sign gap = side t /\ 0 <= extended (fl (margin t)) <= Rabs (extended (fl gap)) /\
  (strict t = true -> extended (fl (margin t)) < Rabs (extended (fl gap))).
Proof.
  simpl. unfold threshold_of. intros held.
  destruct op; try easy; cbn [accepts negb];
    (destruct Bcompare as [c|] eqn:order; [apply compare_ordered in order as (Ngap & Nlimit & <-) | easy]).
  1,2: destruct (node limit) eqn:term; try easy; rewrite (fl_is _ _ term) in *; cbn [float_term] in *;
    rewrite extended_neg in held; rewrite is_nan_Bopp in Nlimit.
  all: destruct (is K NonNeg _) eqn:nonneg; [|easy]; try (destruct (is K NonZero _) eqn:nonzero; [|easy]);
    use_knowledge truth; red in nonneg; try specialize (nonzero Nlimit); intros [= <-]; cbn [side margin strict];
    split_Rabs; by_order; repeat split; easy || lra.
Qed.

(** Negation and abs keep a sure sign sure. *)
Lemma sign_through n a : node n = Neg a \/ node n = Abs a ->
  is_nan (fl n) = is_nan (fl a) /\ Rabs (extended (fl n)) = Rabs (extended (fl a)) /\ (has SureSign a -> has SureSign n).
Proof.
  simpl. rewrite (fl_equation n), (re_equation n). intros [-> | ->]; simpl;
    rewrite ?is_nan_Bopp, ?is_nan_Babs, ?extended_neg, ?extended_abs, ?Rabs_Ropp, ?Rabs_Rabsolu;
    do 2 (split; [reflexivity|]); intros (Na & r & -> & same); (split; [assumption|]); eexists; (split; [reflexivity|]);
    unfold Rabs; repeat destruct Rcase_abs; by_order.
Qed.

Lemma sign_through_zero n a b : node n = Sub a b -> is_zero a = true ->
  is_nan (fl n) = is_nan (fl b) /\ Rabs (extended (fl n)) = Rabs (extended (fl b)) /\ (has SureSign b -> has SureSign n).
Proof.
  intros term (Fa & zero & real)%is_zero_sound. simpl. rewrite (re_is _ _ term). simpl. rewrite real.
  assert (is_nan (fl n) = is_nan (fl b) /\ extended (fl n) = - extended (fl b)) as [-> ->].
  { rewrite (fl_is _ _ term), <- extended_neg. simpl. generalize (class_of (fl a)).
    destruct (fl a) as [[]| | |[]]; try easy; try (simpl in *; lra); now destruct (fl b) as [[]| | |]. }
  rewrite Rabs_Ropp. do 2 (split; [reflexivity|]). intros (Nb & r & -> & same). split; [assumption|].
  eexists. split; [reflexivity | by_order].
Qed.

(** The rule for comparisons in docs/method/margins.md. *)
Lemma beyond_margin n w r z :
  rounds (fl n) w -> re n = Some r -> Rabs (w - r) <= z -> saturate z < Rabs (extended (fl n)) -> has SureSign n.
Proof.
  intros [Nn rounded] real close beyond. split; [assumption|]. exists r. split; [assumption|].
  rewrite rounded in *. pose proof (saturate_nonneg z (Rle_trans _ _ _ (Rabs_pos _) close)).
  assert (z < Rabs w) by (apply saturate_reflects; now rewrite saturate_abs).
  generalize (saturate_monotone 0 w) (saturate_monotone w 0). rewrite saturate_zero. split_Rabs; by_order.
Qed.

Lemma error_at_most_sound a z : error_at_most a z = true -> within a (value z).
Proof.
  unfold error_at_most. destruct error_of eqn:found; [apply (error_of_sound _ _ truth) in found as (Fa & Da & close) | easy].
  intros enough%(dominates_sound K truth). repeat split; auto. lra.
Qed.

Lemma clears_sound z fuel : forall gap,
  clears fuel gap z = true -> saturate (value z) < Rabs (extended (fl gap)) -> has SureSign gap.
Proof.
  assert (whole : forall gap, error_at_most gap z = true -> saturate (value z) < Rabs (extended (fl gap)) -> has SureSign gap).
  { intros gap (Fgap & Dgap & close)%error_at_most_sound. eauto using beyond_margin, rounds_itself. }
  induction fuel as [|fuel IH]; intros gap; cbn [clears]; [apply whole|]. destruct known_error; [apply whole|].
  destruct (node gap) as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|] eqn:term; try apply whole.
  1,2: destruct (sign_through gap a) as (_ & -> & keeps); auto.
  2: destruct (is_zero a) eqn:zero; [destruct (sign_through_zero _ _ _ term zero) as (_ & -> & keeps); auto|].
  all: destruct (error_of _ _ a) eqn:X; [apply (error_of_sound _ _ truth) in X as (Fa & Da & X%Rabs_le_inv) | easy];
    (destruct (error_of _ _ b) eqn:Y; [apply (error_of_sound _ _ truth) in Y as (Fb & Db & Y%Rabs_le_inv) | easy]);
    intros enough%(dominates_sound K truth); rewrite padd_value in enough;
    (eapply beyond_margin; [rewrite (fl_is _ _ term) | rewrite (re_is _ _ term); simpl; now rewrite Da, Db | ]).
  - now apply plus_rounds.
  - apply Rabs_le. lra.
  - now apply minus_rounds.
  - apply Rabs_le. lra.
Qed.

Lemma margin_size_sound m z : margin_size m = Some z -> saturate (value z) = Rabs (extended (fl m)).
Proof.
  unfold margin_size. destruct (is K Finite m) eqn:Fm; [use_knowledge truth | easy]. intros [= <-].
  assert (saturate (value (size K m)) = Rabs (extended (fl m))).
  { now rewrite (size_value K truth), saturate_abs, saturate_value, extended_finite. }
  destruct (node m) eqn:term; auto. destruct is_tame eqn:tame_m; [|assumption].
  apply (is_tame_sound K truth) in tame_m as (_ & _ & Fin). rewrite term in Fin. simpl in Fin.
  rewrite pmul_value, !(size_value K truth), <- Rabs_mult, saturate_abs, (fl_is _ _ term).
  f_equal. symmetry. apply mult_rounds; auto.
Qed.

Lemma margin_rules_valid wanted op gap limit : holds (Passed op gap limit) -> Forall valid (margin_rules wanted (op, gap, limit)).
Proof.
  intros held. unfold margin_rules. destruct threshold_of as [t|] eqn:found; [|constructor].
  destruct (threshold_sound _ _ _ _ held found) as (Ngap & sign_gap & at_least & beyond).
  destruct (negb _ &&& any _ wanted); [|constructor]. destruct (strict t); each_rule.
  - destruct margin_size as [z|] eqn:size; [apply margin_size_sound in size | easy].
    apply (clears_sound _ _ _ H). rewrite size, Rabs_pos_eq by lra. auto.
  - apply andb_prop in H as [Fm (Fgap & Dgap & close)%error_at_most_sound]. use_knowledge truth.
    rewrite (size_value K truth) in close. rewrite <- sign_gap. rewrite !extended_finite in * by assumption.
    clear sign_gap beyond. destruct (Rcompare_spec (val gap) 0); exists (reals gap); (split; [assumption|]); split_Rabs; lra.
Qed.

Lemma allows_sound a b op x y : holds (Passed op x y) -> allows a b (Bcompare (fl a) (fl b)) (op, x, y) = true.
Proof.
  intros held. apply andb_true_intro. split.
  - case Pos.eqb_spec; [intros <- | easy]. now case Pos.eqb_spec; [intros <-|].
  - destruct measures eqn:gap; [apply measures_sound in gap as [order _] | easy].
    destruct threshold_of as [t|] eqn:found; [|easy].
    destruct (threshold_sound _ _ _ _ held found) as (->%order & -> & _). now destruct (side t).
Qed.

Lemma possible_sound a b : possible a b (Bcompare (fl a) (fl b)) = true.
Proof.
  apply andb_true_intro. split.
  - destruct (is K Number a &&& _) eqn:numbers; [|now destruct Bcompare]. use_knowledge truth. now rewrite compare_extended.
  - generalize (fun op x y => passed_sound K op x y truth). induction (passed K) as [|[[op x] y] tests IH]; [easy|].
    intros held. cbn [all]. change (option_map CompOpp ?o) with (match o with Some c => Some (CompOpp c) | None => None end) at 1.
    rewrite <- Bcompare_swap, !allows_sound by (apply held; now left). apply IH. intros. apply held. now right.
Qed.

(** Stated for b and for its negation at once. *)
Lemma comparable_sound a b (negated : bool) c :
  Bcompare (fl a) (if negated then Bopp (fl b) else fl b) = Some c -> comparable (same_order c Eq) a b = true ->
  exists x y, re a = Some x /\ re b = Some y /\ Rcompare x (if negated then - y else y) = c.
Proof.
  intros (Na & Nb & order)%compare_ordered.
  assert (number (fl b) /\ Rcompare (extended (fl a)) (if negated then - extended (fl b) else extended (fl b)) = c)
    as [Nb' order'] by (destruct negated; now rewrite ?is_nan_Bopp, ?extended_neg in * ).
  clear Nb order. unfold comparable. case same_order_spec.
  - intros -> [[Ea Eb]%andb_prop one]%andb_prop. pose proof (Rcompare_Eq_inv _ _ order') as tie.
    assert (finite (fl a) /\ finite (fl b)) as [Fa Fb].
    { generalize (value_range (fl a)) (value_range (fl b)).
      apply orb_prop in one as [one|one]; use_knowledge truth; rewrite (extended_finite _ one) in tie;
        split; auto; apply finite_in_range; auto; destruct negated; lra. }
    use_knowledge truth. exists (val a), (val b). rewrite !extended_finite in order' by assumption. auto.
  - intros apart [Ra Rb]%andb_prop. use_knowledge truth.
    destruct (Ra Na) as (x & -> & Ex), (Rb Nb') as (y & -> & Ey). exists x, y. repeat split.
    set (y' := if negated then - y else y).
    replace (if negated then _ else _) with (saturate y') in order' by (unfold y'; destruct negated; now rewrite ?saturate_neg, Ey).
    rewrite Ex in order'. subst c. generalize (saturate_reflects x y') (saturate_reflects y' x). by_order.
Qed.

Lemma signed_by_operands_sound fuel : forall n,
  number (fl n) -> signed_by_operands fuel (same_order (sign n) Eq) n = true -> has SureSign n.
Proof.
  assert (sum : forall n a b, node n = Add a b \/ node n = Sub a b -> number (fl n) ->
    comparable (same_order (sign n) Eq) a b = true -> has SureSign n).
  { intros n a b term Nn known. split; [assumption|]. revert Nn known. rewrite (fl_equation n), (re_equation n).
    destruct term as [-> | ->]; cbn [float_term real_term]; [intros order%sign_of_sum | intros order%sign_of_difference];
      [intros (x & y & -> & -> & <-)%(comparable_sound a b true _ order)
      | intros (x & y & -> & -> & <-)%(comparable_sound a b false _ order)];
      clear order; eexists; (split; [reflexivity | by_order]). }
  induction fuel as [|fuel IH]; intros n Nn; cbn [signed_by_operands]; destruct (node n) eqn:term; try easy; eauto;
    (destruct (sign_through n a) as (same_class & same_size & keeps); [now auto|]); intros known;
    (apply keeps, IH; [congruence|]); rewrite <- known; f_equal; clear - same_size; split_Rabs; by_order.
Qed.

Lemma agrees_sound a b c : Bcompare (fl a) (fl b) = Some c -> agrees a b c = true -> real_order a b c.
Proof.
  intros order. assert (by_gap : forall gap, measures gap a b = true -> has SureSign gap -> real_order a b c).
  { intros gap [float real]%measures_sound (Ngap & r & Egap%real & same). rewrite (float Ngap) in order. congruence. }
  intros [[known | [zero known]%andb_prop]%orb_prop | ([[op gap] limit] & _ & [is_gap sure]%andb_prop)%any_spec]%orb_prop.
  - now apply (comparable_sound a b false).
  - apply (by_gap a); [unfold measures; now rewrite Pos.eqb_refl, zero|].
    destruct (compare_ordered _ _ _ order) as [Na _]. rewrite compare_with_zero in order by assumption.
    injection order as <-. eauto using signed_by_operands_sound.
  - eauto using is_sound.
Qed.

Lemma leans_sound a b c : leans a b c = true -> real_order a b c \/ real_order a b Eq.
Proof.
  intros [(_ & _ & zero)%is_zero_sound known]%andb_prop.
  destruct c; [easy|..]; use_knowledge truth; destruct known as (r & real & [apart|tie]);
    [left|right|left|right]; exists r, 0; repeat split; auto; by_order.
Qed.

Lemma real_order_swap a b c : real_order b a (CompOpp c) -> real_order a b c.
Proof. intros (x & y & X & Y & order). exists y, x. now rewrite Rcompare_sym, order, CompOpp_involutive. Qed.

Theorem decides_sound op a b outcome : decides op a b outcome = true -> settled fl re (Compare op a b) outcome.
Proof.
  intros decided. apply all_spec with (x := Bcompare (fl a) (fl b)) in decided; [|destruct Bcompare as [[]|]; simpl; auto].
  rewrite possible_sound in decided. cbn [negb] in decided. unfold settled. cbn [float_cond real_cond].
  pose proof (Bcompare_swap _ _ (fl a) (fl b)) as swapped. destruct (Bcompare (fl a) (fl b)) as [c|] eqn:order; [|easy].
  apply andb_prop in decided as [gives%eqb_prop reason]. split; [assumption|].
  enough (exists d, real_order a b d /\ accepts op (Some d) = outcome) as (d & (x & y & -> & -> & <-) & <-) by reflexivity.
  apply orb_prop in reason as [[same|same]%orb_prop | [on_tie%eqb_prop [weak%leans_sound | weak%leans_sound]%orb_prop]%andb_prop].
  - eauto using agrees_sound.
  - eauto using agrees_sound, real_order_swap.
  - destruct weak; eauto.
  - destruct weak as [?%real_order_swap | ?%(real_order_swap a b Eq)]; eauto.
Qed.

End Order.
