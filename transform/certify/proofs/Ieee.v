(** * Overflow, infinities and NaN

    Flocq describes each operation by cases. Here the two infinities stand at
    ±2^emax, just past the finite floats, so that each operation is one monotone
    function, [saturate], of its exact result. *)
From Coq Require Import Reals ZArith Lra Lia Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding.
Local Open Scope R_scope.

Notation number x := (is_nan x = false).
Notation top := (bpow radix2 emax).
Notation float_zero := (B754_zero false : fp).

(** Splits a float into NaN, and the zeros, infinities and other numbers of each sign. *)
Ltac by_class x := destruct x as [[]|[]| |[] ? ? ?].

Section Ieee.
Context {fmt : format}.
Implicit Types x y w : fp.

Definition extended x : R :=
  match x with B754_infinity true => - top | B754_infinity false => top | _ => B2R x end.

Definition saturate (z : R) : R := Rmax (- top) (Rmin top (rnd z)).

(** [x] is what [z] rounds to, with overflow. *)
Definition rounds x (z : R) : Prop := number x /\ extended x = saturate z.

Lemma top_positive : 0 < top.
Proof. apply bpow_gt_0. Qed.

Lemma finite_number x : finite x -> number x.
Proof. now destruct x. Qed.

Lemma extended_finite x : finite x -> extended x = B2R x.
Proof. now destruct x. Qed.

Lemma value_range x : - top < B2R x < top.
Proof. apply Rabs_lt_inv, abs_B2R_lt_emax. Qed.

Lemma value_representable x : representable (B2R x).
Proof. apply generic_format_B2R. Qed.

Lemma extended_range x : - top <= extended x <= top.
Proof. generalize (value_range x). destruct x as [|[]| |]; unfold extended; lra. Qed.

Lemma finite_in_range x : number x -> - top < extended x < top -> finite x.
Proof. destruct x as [|[]| |]; simpl; auto; lra. Qed.

Lemma extended_neg x : extended (Bopp x) = - extended x.
Proof. destruct x as [|[]| |]; try apply (B2R_Bopp prec emax (B754_finite _ _ _ _)); simpl; lra. Qed.

Lemma extended_abs x : extended (Babs x) = Rabs (extended x).
Proof.
  pose proof top_positive.
  destruct x as [|[]| |]; try apply (B2R_Babs prec emax (B754_finite _ _ _ _)); simpl; split_Rabs; lra.
Qed.

Lemma compare_extended x y : number x -> number y -> Bcompare x y = Some (Rcompare (extended x) (extended y)).
Proof.
  intros Nx Ny. pose proof (value_range x). pose proof (value_range y).
  destruct x as [|[]| |], y as [|[]| |]; try discriminate; try (now apply Bcompare_correct);
    unfold extended; case Rcompare_spec; try reflexivity; lra.
Qed.

Lemma compare_ordered x y c :
  Bcompare x y = Some c -> number x /\ number y /\ Rcompare (extended x) (extended y) = c.
Proof.
  intros order. assert (number x /\ number y) as [Nx Ny] by now by_class x; by_class y.
  rewrite compare_extended in order by assumption. now injection order.
Qed.

(** ** Rounding with overflow *)

Ltac unfold_saturate := pose proof top_positive; unfold saturate, Rmax, Rmin in *; repeat destruct Rle_dec.

(** Fact 1 of docs/method/margins.md. *)
Lemma saturate_monotone a b : a <= b -> saturate a <= saturate b.
Proof. intros le%rnd_monotone. unfold_saturate; lra. Qed.

Lemma saturate_reflects a b : saturate a < saturate b -> a < b.
Proof. intros lt. apply Rnot_le_lt. intros le%saturate_monotone. lra. Qed.

Lemma saturate_neg z : saturate (- z) = - saturate z.
Proof. unfold saturate. rewrite round_NE_opp. unfold_saturate; lra. Qed.

Lemma saturate_in_range z : - top < rnd z < top -> saturate z = rnd z.
Proof. unfold_saturate; lra. Qed.

Lemma saturate_value x : saturate (B2R x) = B2R x.
Proof. rewrite saturate_in_range; rewrite rnd_exact; auto using value_range, value_representable. Qed.

Lemma saturate_zero : saturate 0 = 0.
Proof. exact (saturate_value float_zero). Qed.

Lemma saturate_nonneg z : 0 <= z -> 0 <= saturate z.
Proof. intros nonneg%saturate_monotone. now rewrite saturate_zero in nonneg. Qed.

Lemma saturate_abs z : saturate (Rabs z) = Rabs (saturate z).
Proof.
  generalize (saturate_nonneg z) (saturate_nonneg (- z)). unfold Rabs at 1.
  destruct Rcase_abs; rewrite saturate_neg; split_Rabs; lra.
Qed.

Lemma saturate_min a b : saturate (Rmin a b) = Rmin (saturate a) (saturate b).
Proof. generalize (saturate_monotone a b) (saturate_monotone b a). unfold Rmin. do 2 destruct Rle_dec; lra. Qed.

Lemma saturate_max a b : saturate (Rmax a b) = Rmax (saturate a) (saturate b).
Proof. generalize (saturate_monotone a b) (saturate_monotone b a). unfold Rmax. do 2 destruct Rle_dec; lra. Qed.

Lemma rounds_itself x : finite x -> rounds x (B2R x).
Proof. split; [now apply finite_number | now rewrite saturate_value, extended_finite]. Qed.

Lemma rounds_finite x z : rounds x z -> finite x -> B2R x = rnd z.
Proof. intros [_ same] Fx. rewrite extended_finite in same by assumption. generalize (value_range x). unfold_saturate; lra. Qed.

Lemma rounds_between x z y w : rounds x z -> B2R y <= z <= B2R w -> finite x.
Proof.
  intros [Nx same] [low%saturate_monotone high%saturate_monotone]. rewrite saturate_value in low, high.
  apply finite_in_range; [assumption|]. generalize (value_range y) (value_range w). lra.
Qed.

Lemma rounds_nonneg x z : rounds x z -> 0 <= z -> 0 <= extended x.
Proof. intros [_ ->]. apply saturate_nonneg. Qed.

(** The shape that Flocq's theorems have. *)
Lemma rounds_by_cases x z (negative : bool) :
  (if Rlt_bool (Rabs (rnd z)) top then B2R x = rnd z /\ finite x
   else B2SF x = binary_overflow prec emax mode_NE negative /\ if negative then z <= 0 else 0 <= z) ->
  rounds x z.
Proof.
  case Rlt_bool_spec.
  - intros small%Rabs_lt_inv [same Fx]. split; [now apply finite_number|].
    now rewrite extended_finite, saturate_in_range.
  - intros large [overflow sign]. destruct x; try discriminate. injection overflow as ->. split; [reflexivity|].
    destruct negative; apply rnd_monotone in sign; rewrite rnd_zero in sign; simpl;
      unfold_saturate; revert large; split_Rabs; lra.
Qed.

Lemma sign_of_value x : if Bsign x then B2R x <= 0 else 0 <= B2R x.
Proof. by_class x; simpl; try lra; [now apply F2R_le_0 | now apply F2R_ge_0]. Qed.

Lemma sign_of_real z : if Rlt_bool z 0 then z <= 0 else 0 <= z.
Proof. case Rlt_bool_spec; lra. Qed.

(** ** The operations, on finite operands *)

Lemma float_of_rounds m e : rounds (float_of m e) (F2R (Float radix2 m e)).
Proof.
  eapply rounds_by_cases. generalize (binary_normalize_correct prec emax _ _ mode_NE m e false). simpl.
  destruct Rlt_bool; [tauto|]. split; [eassumption | apply sign_of_real].
Qed.

Lemma plus_rounds x y : finite x -> finite y -> rounds (Bplus mode_NE x y) (B2R x + B2R y).
Proof.
  intros Fx Fy. apply rounds_by_cases with (Bsign x). generalize (Bplus_correct _ _ _ _ mode_NE x y Fx Fy). simpl.
  destruct Rlt_bool; [tauto|]. intros [overflow same]. split; [assumption|].
  generalize (sign_of_value x) (sign_of_value y). rewrite <- same. destruct (Bsign x); lra.
Qed.

Lemma minus_as_plus x y : Bminus mode_NE x y = Bplus mode_NE x (Bopp y).
Proof. now destruct x, y. Qed.

Lemma minus_rounds x y : finite x -> finite y -> rounds (Bminus mode_NE x y) (B2R x - B2R y).
Proof.
  intros Fx Fy. unfold Rminus. rewrite minus_as_plus, <- B2R_Bopp.
  apply plus_rounds; now rewrite ?is_finite_Bopp.
Qed.

Lemma mult_rounds x y : finite x -> finite y -> rounds (Bmult mode_NE x y) (B2R x * B2R y).
Proof.
  intros Fx Fy. eapply rounds_by_cases. generalize (Bmult_correct _ _ _ _ mode_NE x y). rewrite Fx, Fy. simpl.
  destruct Rlt_bool; [tauto|]. split; [eassumption|].
  generalize (sign_of_value x) (sign_of_value y). destruct (Bsign x), (Bsign y); simpl; nra.
Qed.

Lemma div_rounds x y : finite x -> B2R y <> 0 -> rounds (Bdiv mode_NE x y) (B2R x / B2R y).
Proof.
  intros Fx nonzero. eapply rounds_by_cases. generalize (Bdiv_correct _ _ _ _ mode_NE x y nonzero). rewrite Fx. simpl.
  destruct Rlt_bool; [tauto|]. split; [eassumption|].
  generalize (sign_of_value x) (sign_of_value y) (Rinv_0_lt_compat (B2R y)) (Rinv_lt_0_compat (B2R y)).
  unfold Rdiv. destruct (Bsign x), (Bsign y); simpl; nra.
Qed.

Lemma fma_rounds x y w :
  finite x -> finite y -> finite w -> rounds (Bfma mode_NE x y w) (B2R x * B2R y + B2R w).
Proof.
  intros Fx Fy Fw. eapply rounds_by_cases. generalize (Bfma_correct _ _ _ _ mode_NE x y w Fx Fy Fw). simpl.
  destruct Rlt_bool; [tauto|]. split; [eassumption | apply sign_of_real].
Qed.

Lemma sqrt_rounds x :
  finite x -> number (Bsqrt mode_NE x) ->
  0 <= B2R x /\ finite (Bsqrt mode_NE x) /\ rounds (Bsqrt mode_NE x) (sqrt (B2R x)).
Proof.
  intros Fx Nroot. destruct (Bsqrt_correct _ _ _ _ mode_NE x) as (value & is_finite_root & _).
  assert (Froot : finite (Bsqrt mode_NE x)) by (rewrite is_finite_root; now by_class x).
  repeat split; auto.
  - generalize (sign_of_value x). by_class x; simpl in *; try easy.
  - simpl round_mode in value. rewrite extended_finite, saturate_in_range; rewrite <- ?value; auto using value_range.
Qed.

Lemma min_extended x y :
  number (float_min x y) -> number x /\ number y /\ extended (float_min x y) = Rmin (extended x) (extended y).
Proof.
  unfold float_min. destruct Bcompare as [c|] eqn:order; [intros _|easy].
  apply compare_ordered in order as (Nx & Ny & <-). repeat split; auto.
  unfold Rmin. case Rcompare_spec; destruct Rle_dec, (Bsign x); lra.
Qed.

Lemma max_extended x y :
  number (float_max x y) -> number x /\ number y /\ extended (float_max x y) = Rmax (extended x) (extended y).
Proof.
  unfold float_max. destruct Bcompare as [c|] eqn:order; [intros _|easy].
  apply compare_ordered in order as (Nx & Ny & <-). repeat split; auto.
  unfold Rmax. case Rcompare_spec; destruct Rle_dec, (Bsign x); lra.
Qed.

(** What holds of two numbers holds of their min and max. *)
Lemma extreme_either (P : fp -> Prop) x y :
  number x -> number y -> P x -> P y -> P (float_min x y) /\ P (float_max x y).
Proof.
  intros Nx Ny Px Py. unfold float_min, float_max. rewrite compare_extended by assumption.
  now destruct Rcompare, (Bsign x).
Qed.

Lemma extreme_values x y : finite x -> finite y ->
  B2R (float_min x y) = Rmin (B2R x) (B2R y) /\ B2R (float_max x y) = Rmax (B2R x) (B2R y).
Proof.
  intros Fx Fy. destruct (extreme_either (fun w => finite w) x y) as [Fmin Fmax]; auto using finite_number.
  rewrite <- !extended_finite by assumption. split; [apply min_extended | apply max_extended]; now apply finite_number.
Qed.

(** ** Infinities and NaN spread *)

Lemma plus_finite x y : finite (Bplus mode_NE x y) -> finite x /\ finite y.
Proof. now by_class x; by_class y. Qed.

Lemma minus_finite x y : finite (Bminus mode_NE x y) -> finite x /\ finite y.
Proof. now by_class x; by_class y. Qed.

Lemma mult_finite x y : finite (Bmult mode_NE x y) -> finite x /\ finite y.
Proof. now destruct x, y. Qed.

Lemma fma_finite x y w : finite (Bfma mode_NE x y w) -> finite x /\ finite y /\ finite w.
Proof. destruct x, y, w; try easy; simpl; now destruct Bool.eqb. Qed.

Lemma sqrt_finite x : finite (Bsqrt mode_NE x) -> finite x.
Proof. now by_class x. Qed.

Lemma div_finite x y : finite (Bdiv mode_NE x y) -> finite x /\ (finite y -> B2R y <> 0).
Proof. destruct x, y as [| | |[]]; try easy; repeat split; intros _ zero%eq_0_F2R; discriminate. Qed.

Lemma plus_number x y : finite x /\ number y \/ number x /\ finite y -> number (Bplus mode_NE x y).
Proof.
  generalize (plus_rounds x y).
  destruct x as [[]| | |], y as [[]| | |]; intros on_finite [[]|[]]; try easy; now apply on_finite.
Qed.

(** ** Signs

    Neither of these says anything about NaN. *)

Definition nonneg x : Prop := 0 <= extended x.
Definition nonzero x : Prop := number x -> extended x <> 0.

Lemma class_of x :
  match x with
  | B754_zero _ | B754_nan => extended x = 0
  | B754_infinity s | B754_finite s _ _ _ => if s then extended x < 0 else 0 < extended x
  end.
Proof. pose proof top_positive. by_class x; simpl; try lra; [now apply F2R_lt_0 | now apply F2R_gt_0]. Qed.

(** Settles the cases in which [x] or [y] is zero, infinite or NaN. *)
Ltac special_cases x y :=
  unfold nonneg, nonzero; generalize top_positive (class_of x) (class_of y);
  by_class x; by_class y; intros ? ? ?; try (simpl in *; intuition (try discriminate; lra)).

Lemma plus_nonneg x y : nonneg x -> nonneg y -> nonneg (Bplus mode_NE x y).
Proof.
  special_cases x y. intros. eapply rounds_nonneg; [now apply plus_rounds | simpl in *; lra].
Qed.

Lemma plus_nonzero x y : nonneg x -> nonneg y -> nonzero y -> nonzero (Bplus mode_NE x y).
Proof.
  special_cases x y. set (x := B754_finite _ m _ _) in *. set (y := B754_finite _ m0 _ _) in *.
  intros _ _ _ _. destruct (plus_rounds x y eq_refl eq_refl) as [_ ->].
  generalize (saturate_monotone (B2R y) (B2R x + B2R y)). rewrite saturate_value. simpl in *. lra.
Qed.

Lemma mult_nonneg x y : nonneg x -> nonneg y -> nonneg (Bmult mode_NE x y).
Proof.
  special_cases x y. intros. eapply rounds_nonneg; [now apply mult_rounds | simpl in *; nra].
Qed.

Lemma square_nonneg x : nonneg (Bmult mode_NE x x).
Proof.
  pose proof top_positive. unfold nonneg. by_class x; try (simpl; lra);
    (eapply rounds_nonneg; [now apply mult_rounds | nra]).
Qed.

Lemma div_nonneg x y : nonneg x -> nonneg y -> nonzero y -> nonneg (Bdiv mode_NE x y).
Proof.
  special_cases x y. intros. eapply rounds_nonneg; [apply div_rounds; [easy | simpl in *; lra]|].
  now apply Rlt_le, Rdiv_lt_0_compat.
Qed.

Lemma sqrt_number x : finite x -> nonneg x -> number (Bsqrt mode_NE x).
Proof.
  intros Fx Px. apply finite_number. destruct (Bsqrt_correct _ _ _ _ mode_NE x) as (_ & -> & _).
  generalize (class_of x). red in Px. by_class x; try easy. lra.
Qed.

Lemma sqrt_nonneg x : nonneg (Bsqrt mode_NE x).
Proof.
  pose proof top_positive. unfold nonneg. generalize (sqrt_rounds x) (sqrt_number x) (class_of x). unfold nonneg.
  by_class x; try (simpl; lra). intros root is_number positive.
  eapply rounds_nonneg; [apply root, is_number; auto; lra | apply sqrt_pos].
Qed.

Lemma sqrt_nonzero x : nonzero x -> nonzero (Bsqrt mode_NE x).
Proof.
  intros Zx Nroot. destruct (is_finite x) eqn:Fx; [|pose proof top_positive; by_class x; try easy; simpl; lra].
  destruct (sqrt_rounds x Fx Nroot) as (Px & Froot & root). specialize (Zx (finite_number x Fx)).
  rewrite extended_finite in * by assumption. rewrite (rounds_finite _ _ root Froot). intros zero.
  generalize (root_rounding_error _ (value_representable x)) (sqrt_lt_R0 (B2R x)).
  rewrite zero, Rabs_R0. split_Rabs; lra.
Qed.

Lemma nan_nonneg x : (number x -> nonneg x) -> nonneg x.
Proof. destruct x; auto. intros _. apply Rle_refl. Qed.

(** A float sum has the sign of the exact one, even if it overflows. *)
Lemma compare_sum x y : number (Bplus mode_NE x y) -> Bcompare (Bplus mode_NE x y) float_zero = Bcompare x (Bopp y).
Proof.
  destruct (andb (is_finite x) (is_finite y)) eqn:both; [|now by_class x; by_class y].
  apply andb_prop in both as [Fx Fy]. intros Nsum. pose proof (plus_rounds x y Fx Fy) as sum.
  rewrite compare_extended, (Bcompare_correct _ _ x), B2R_Bopp by now rewrite ?is_finite_Bopp. f_equal.
  assert (zero : extended (Bplus mode_NE x y) = 0 -> B2R x + B2R y = 0).
  { intros zero. pose proof top_positive.
    assert (Fsum : finite (Bplus mode_NE x y)) by (apply finite_in_range; [assumption | lra]).
    generalize (sum_rounding_error _ _ (value_representable x) (value_representable y)).
    rewrite <- (rounds_finite _ _ sum Fsum), <- (extended_finite _ Fsum), zero, Rabs_R0. split_Rabs; lra. }
  destruct sum as [_ same]. rewrite same in *. change (extended float_zero) with 0.
  generalize (saturate_monotone 0 (B2R x + B2R y)) (saturate_monotone (B2R x + B2R y) 0). rewrite saturate_zero.
  do 2 case Rcompare_spec; auto; lra.
Qed.

End Ieee.
