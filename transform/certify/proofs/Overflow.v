(** * Sums and products that cannot have overflowed

    A margin need not contain the sum or product whose error it bounds. It may hold
    the same operation on larger operands. Rounding is monotone, so if that one is
    finite, so is the smaller. *)
From Coq Require Import Reals ZArith List Bool Lra Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding Ieee Dyadic Graph Claims Classes Magnitude.
Import ListNotations.
Local Open Scope R_scope.

Section Overflow.
Context {fmt : format} {g : graph}.
Variable K : knowledge.

(** [m] is finite, and [wanted] holds of it or of a part of it that is no larger. *)
Fixpoint has_part (wanted : name -> bool) (fuel : nat) (m : name) : bool :=
  is K Finite m &&& (wanted m |||
    match fuel, node m with
    | S fuel, Add p q => is_tame K m &&& never_cancel K p q &&& (has_part wanted fuel p ||| has_part wanted fuel q)
    | S fuel, Mul p w =>
        match constant K w with Some c => dle d1 c &&& is_tame K m &&& has_part wanted fuel p | None => false end
    | _, _ => false
    end).

Definition no_larger (a : name) : name -> bool :=
  has_part (fun m => Pos.eqb (unsigned a) (unsigned m) ||| knows K (NoLarger (unsigned a) m)) patience.

(** [m] is the operation of [n], on operands that are at least as large. *)
Definition mirrors (n m : name) : bool :=
  let either_way a b p q := (no_larger a p &&& no_larger b q) ||| (no_larger a q &&& no_larger b p) in
  match node n, node m with
  | (Add a b | Sub a b), Add p q => is_tame K m &&& never_cancel K p q &&& either_way a b p q
  | Mul a b, Mul p q => is_tame K m &&& either_way a b p q
  | _, _ => false
  end.

Definition overflow_rules (n m : name) : list rule :=
  provided (negb (knows K (NoLarger n m)) &&& has_part (mirrors n) patience m)
    [ [] ==> NoLarger n m; [] ==> Is Finite n ].

Context {v : valuation}.
Hypothesis truth : sound K.

Lemma below_operation x z m :
  rounds x z -> tame m -> Rabs z <= Rabs (result floats (node m)) -> finite x /\ Rabs (B2R x) <= Rabs (val m).
Proof.
  intros [Nx same] tame_m smaller%saturate_monotone. pose proof tame_m as (operation & Fm & Fin).
  destruct (float_operation m operation Fin (tame_domain m tame_m)) as [_ value].
  rewrite !saturate_abs, <- same, <- value, (extended_finite _ Fm) in smaller.
  assert (Fx : finite x). { apply finite_in_range; [assumption|]. generalize (value_range (fl m)). split_Rabs; lra. }
  now rewrite <- (extended_finite x).
Qed.

Lemma has_part_sound n wanted fuel :
  (forall m, finite (fl m) -> wanted m = true -> holds (NoLarger n m)) ->
  forall m, has_part wanted fuel m = true -> holds (NoLarger n m).
Proof.
  intros found.
  assert (step : forall m p, holds (NoLarger n p) -> is_tame K m = true ->
    Rabs (val p) <= Rabs (result floats (node m)) -> holds (NoLarger n m)).
  { intros m p [Fn smaller] tame_m%(is_tame_sound K truth) part. apply below_operation with (z := val n).
    - now apply rounds_itself.
    - assumption.
    - lra. }
  induction fuel as [|fuel IH]; intros m [Fm [here | deeper]%orb_prop]%andb_prop; use_knowledge truth; auto; [easy|].
  destruct (node m) as [| | | | | |p q| |p w| | | | |] eqn:term; try easy.
  - apply andb_prop in deeper as [[tame_m sizes%(never_cancel_sound K truth)]%andb_prop [part%IH | part%IH]%orb_prop];
      apply (step _ _ part tame_m); rewrite term; simpl; unfold floats; generalize (Rabs_pos (val p)) (Rabs_pos (val q)); lra.
  - destruct (constant K w) as [c|] eqn:known; [apply (constant_sound _ _ _ truth) in known as [_ weight] | easy].
    destruct (dle_spec d1 c) as [large|]; [rewrite d1_value in large | easy].
    apply andb_prop in deeper as [tame_m part%IH]. apply (step _ _ part tame_m). rewrite term. simpl. unfold floats.
    rewrite Rabs_mult, (Rabs_pos_eq (val w)) by lra. generalize (Rabs_pos (val p)). nra.
Qed.

Lemma unsigned_finite a : is_finite (fl (unsigned a)) = is_finite (fl a).
Proof.
  unfold unsigned. revert a. induction patience as [|fuel IH]; [easy|]. intros a. simpl.
  destruct (node a) eqn:term; auto; rewrite IH, (fl_is _ _ term); simpl; now rewrite ?is_finite_Bopp, ?is_finite_Babs.
Qed.

Lemma no_larger_sound a m : no_larger a m = true -> holds (NoLarger a m).
Proof.
  apply has_part_sound. intros p Fp found. simpl. rewrite <- unsigned_finite, <- (unsigned_value a).
  apply orb_prop in found as [->%Pos.eqb_eq | known%(knows_sound _ _ truth)]; [|assumption].
  rewrite unsigned_finite, unsigned_value. auto using Rle_refl.
Qed.

Lemma mirrors_sound n m : mirrors n m = true -> holds (NoLarger n m).
Proof.
  unfold mirrors. simpl holds. rewrite (fl_equation n).
  destruct (node n) as [| | | | | |a b|a b|a b| | | | |]; try easy;
    destruct (node m) as [| | | | | |p q| |p q| | | | |] eqn:term; try easy;
    intros [tests [[A B]%andb_prop | [A B]%andb_prop]%orb_prop]%andb_prop;
    apply no_larger_sound in A as [Fa A], B as [Fb B];
    try apply andb_prop in tests as [tests sizes%(never_cancel_sound K truth)]; apply (is_tame_sound K truth) in tests;
    (eapply below_operation; [simpl; eauto using plus_rounds, minus_rounds, mult_rounds | assumption |]);
    rewrite term; simpl; unfold floats.
  1-4: rewrite sizes; clear - A B; split_Rabs; lra.
  all: rewrite !Rabs_mult; generalize (Rabs_pos (val a)) (Rabs_pos (val b)); nra.
Qed.

Lemma overflow_rules_valid n m : Forall valid (overflow_rules n m).
Proof.
  apply provided_valid. intros [_ smaller]%andb_prop.
  apply (has_part_sound n) in smaller; [|auto using mirrors_sound]. each_rule; apply smaller.
Qed.

End Overflow.
