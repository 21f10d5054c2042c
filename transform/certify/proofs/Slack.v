(** * Each operation's own rounding *)
From Coq Require Import Reals ZArith List Bool Lra Lia Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding Ieee Dyadic Graph Claims.
Import ListNotations.
Local Open Scope R_scope.

(** Whether an operation can be off by u times its result, and whether by u·N. *)
Record slack := Slack { rounds_off : bool; underflows : bool }.

Section Slack.
Context {fmt : format} {g : graph}.

Definition u : dyadic := power (- prec).
Definition relative_slack (s : slack) : dyadic := if rounds_off s then u else d0.
Definition absolute_slack (s : slack) : dyadic := if underflows s then u *d power (emin + prec - 1) else d0.

(** k, if [a] is the constant ±2^k. *)
Definition scale (K : knowledge) (a : name) : option Z := given (constant K a) exponent_of_power.

Definition slack_of (K : knowledge) (t : term) : slack :=
  match t with
  | Neg _ | Abs _ | Min _ _ | Max _ _ => Slack false false
  | Add a b | Sub a b => Slack (negb (Pos.eqb a b)) false
  | Sqrt _ => Slack true false
  | Mul a b =>
      match scale K a, scale K b with
      | Some k, _ | _, Some k => Slack false (k <? 0)%Z
      | _, _ => Slack true true
      end
  | Div _ b => match scale K b with Some k => Slack false (- k <? 0)%Z | None => Slack true true end
  | _ => Slack true true
  end.

Definition off_by (s : slack) (z : R) : Prop :=
  Rabs (rnd z - z) <= F2R (relative_slack s) * Rabs (rnd z) + F2R (absolute_slack s).

Lemma u_value : F2R u = unit_roundoff.
Proof. apply power_value. Qed.

Lemma relative_slack_range s : 0 <= F2R (relative_slack s) <= F2R u.
Proof. pose proof u_range. unfold relative_slack. destruct rounds_off; rewrite ?d0_value, u_value; lra. Qed.

Ltac unfold_slack := unfold off_by, relative_slack, absolute_slack, u; cbn [rounds_off underflows]; autorewrite with values.

Lemma off_by_nothing z : representable z -> off_by (Slack false false) z.
Proof. intros exact. unfold_slack. rewrite rnd_exact, Rminus_diag_eq, Rabs_R0 by easy. lra. Qed.

Lemma off_by_anything z : off_by (Slack true true) z.
Proof. unfold_slack. apply any_rounding_error. Qed.

Lemma off_by_sum x y : representable x -> representable y -> off_by (Slack true false) (x + y).
Proof. intros. unfold_slack. rewrite Rplus_0_r. now apply sum_rounding_error. Qed.

Lemma off_by_scaling x y k : representable x -> Rabs y = bpow radix2 k -> off_by (Slack false (k <? 0)%Z) (x * y).
Proof.
  intros Fx power.
  assert (exists w, representable w /\ x * y = w * bpow radix2 k) as (w & Fw & ->).
  { rewrite <- power. unfold Rabs. destruct Rcase_abs; [exists (- x) | exists x]; split; auto using generic_format_opp; ring. }
  case Z.ltb_spec; intros sign; [|now apply off_by_nothing, scaling_up].
  unfold_slack. generalize (scaling_error w k Fw). lra.
Qed.

Context {v : valuation}.

Lemma scale_sound K a k : sound K -> scale K a = Some k -> Rabs (val a) = bpow radix2 k.
Proof.
  intros truth. unfold scale. destruct constant eqn:known; [|easy].
  apply (constant_sound _ _ _ truth) in known as [_ ->]. apply exponent_of_power_sound.
Qed.

Lemma slack_of_sound K t : sound K -> off_by (slack_of K t) (result floats t).
Proof.
  intros truth. unfold floats. pose proof value_representable as F.
  destruct t as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|]; cbn [slack_of result]; try apply off_by_anything.
  - now apply off_by_nothing, generic_format_opp.
  - now apply off_by_nothing, generic_format_abs.
  - unfold_slack. rewrite Rplus_0_r. now apply root_rounding_error.
  - case Pos.eqb_spec; [intros <- | intros _; now apply off_by_sum].
    replace (val a + val a) with (val a * bpow radix2 1) by (simpl; lra). now apply off_by_nothing, scaling_up.
  - case Pos.eqb_spec; [intros <- | intros _; apply off_by_sum; auto using generic_format_opp].
    rewrite Rminus_diag_eq by reflexivity. apply off_by_nothing, generic_format_0.
  - destruct (scale K a) eqn:left; [rewrite Rmult_comm | destruct (scale K b) eqn:right];
      eauto using off_by_scaling, scale_sound, off_by_anything.
  - destruct (scale K b) eqn:divisor; [|apply off_by_anything]. apply off_by_scaling; [apply F|].
    now rewrite Rabs_inv, bpow_opp, (scale_sound _ _ _ truth divisor).
  - apply off_by_nothing. now apply Rmin_case.
  - apply off_by_nothing. now apply Rmax_case.
Qed.

Lemma own_rounding K a : sound K -> tame a ->
  let s := slack_of K (node a) in
  Rabs (val a - result floats (node a)) <= F2R (relative_slack s) * Rabs (val a) + F2R (absolute_slack s).
Proof. intros truth ->%tame_value. now apply slack_of_sound. Qed.

End Slack.
