(** * Numbers of the form m·2^e

    The checker computes with these. Sums and products are exact, and [trim_down]
    and [trim_up] keep them short. *)
From Coq Require Import Reals ZArith Lra Lia Psatz.
From Flocq Require Import Core.
Local Open Scope R_scope.

Notation dyadic := (Defs.float radix2).
Definition power (e : Z) : dyadic := Float radix2 1 e.
Definition d0 : dyadic := Float radix2 0 0.
Definition d1 : dyadic := power 0.

Definition dneg (x : dyadic) : dyadic := Float radix2 (- Fnum x) (Fexp x).
Definition dabs (x : dyadic) : dyadic := Float radix2 (Z.abs (Fnum x)) (Fexp x).
Definition dmul (x y : dyadic) : dyadic := Float radix2 (Fnum x * Fnum y) (Fexp x + Fexp y).

(** Flocq's own sum multiplies where this one shifts, which is far slower. *)
Definition dadd (x y : dyadic) : dyadic :=
  if (Fnum x =? 0)%Z then y else if (Fnum y =? 0)%Z then x else
  let e := Z.min (Fexp x) (Fexp y) in
  Float radix2 (Z.shiftl (Fnum x) (Fexp x - e) + Z.shiftl (Fnum y) (Fexp y - e)) e.

Infix "+d" := dadd (at level 50, left associativity).
Infix "*d" := dmul (at level 40, left associativity).
Notation "x -d y" := (x +d dneg y) (at level 50, left associativity).

Definition dzero (x : dyadic) : bool := (Fnum x =? 0)%Z.
Definition dnonneg (x : dyadic) : bool := (0 <=? Fnum x)%Z.
Definition dle (x y : dyadic) : bool := dnonneg (y -d x).
Definition deq (x y : dyadic) : bool := dzero (x -d y).
Definition dmin (x y : dyadic) : dyadic := if dle x y then x else y.
Definition dmax (x y : dyadic) : dyadic := if dle x y then y else x.

Lemma power_value e : F2R (power e) = bpow radix2 e.
Proof. apply F2R_bpow. Qed.

Lemma d0_value : F2R d0 = 0.
Proof. apply F2R_0. Qed.

Lemma d1_value : F2R d1 = 1.
Proof. apply power_value. Qed.

Lemma dneg_value x : F2R (dneg x) = - F2R x.
Proof. destruct x. apply F2R_Zopp. Qed.

Lemma dabs_value x : F2R (dabs x) = Rabs (F2R x).
Proof. destruct x. apply F2R_Zabs. Qed.

Lemma dmul_value x y : F2R (x *d y) = F2R x * F2R y.
Proof. unfold F2R. simpl. rewrite mult_IZR, bpow_plus. ring. Qed.

Lemma dzero_value x : dzero x = true -> F2R x = 0.
Proof. intros zero%Z.eqb_eq. unfold F2R. rewrite zero. ring. Qed.

Lemma shifted_value m e e' : (e' <= e)%Z -> IZR (Z.shiftl m (e - e')) * bpow radix2 e' = IZR m * bpow radix2 e.
Proof.
  intros lower. rewrite Z.shiftl_mul_pow2 by lia. symmetry. now apply (F2R_change_exp radix2 e' m e).
Qed.

Lemma dadd_value x y : F2R (x +d y) = F2R x + F2R y.
Proof.
  unfold dadd. destruct (Fnum x =? 0)%Z eqn:X; [rewrite (dzero_value x X); ring|].
  destruct (Fnum y =? 0)%Z eqn:Y; [rewrite (dzero_value y Y); ring|].
  unfold F2R. simpl. now rewrite plus_IZR, Rmult_plus_distr_r, !shifted_value by lia.
Qed.

#[global] Hint Rewrite power_value d0_value d1_value dneg_value dabs_value dmul_value dadd_value : values.

Lemma dnonneg_spec x : BoolSpec (0 <= F2R x) (F2R x < 0) (dnonneg x).
Proof.
  unfold dnonneg. case Z.leb_spec; constructor; [now apply F2R_ge_0 | now apply F2R_lt_0].
Qed.

Lemma dle_spec x y : BoolSpec (F2R x <= F2R y) (F2R y < F2R x) (dle x y).
Proof. unfold dle. case dnonneg_spec; autorewrite with values; constructor; lra. Qed.

Lemma deq_value x y : deq x y = true -> F2R x = F2R y.
Proof. intros same%dzero_value. autorewrite with values in same. lra. Qed.

Lemma dmin_value x y : F2R (dmin x y) = Rmin (F2R x) (F2R y).
Proof. unfold dmin, Rmin. case dle_spec; case Rle_dec; lra. Qed.

Lemma dmax_value x y : F2R (dmax x y) = Rmax (F2R x) (F2R y).
Proof. unfold dmax, Rmax. case dle_spec; case Rle_dec; lra. Qed.

#[global] Hint Rewrite dmin_value dmax_value : values.

(** Margins have constants of 53 bits, and leave about one ulp to spare. *)
Definition kept_bits : Z := 80.

Definition trim_down (x : dyadic) : dyadic :=
  let excess := (Z.log2 (Z.abs (Fnum x)) - kept_bits)%Z in
  if (excess <=? 0)%Z then x else Float radix2 (Z.shiftr (Fnum x) excess) (Fexp x + excess).

Definition trim_up (x : dyadic) : dyadic := dneg (trim_down (dneg x)).

Lemma trim_down_le x : F2R (trim_down x) <= F2R x.
Proof.
  unfold trim_down. set (excess := (_ - _)%Z). case Z.leb_spec; intros long; [lra|].
  destruct x as [m e]. simpl Fnum. simpl Fexp. rewrite (F2R_change_exp radix2 e) by lia. apply F2R_le.
  replace (e + excess - e)%Z with excess by ring. rewrite Z.shiftr_div_pow2, Z.mul_comm by lia.
  apply Z.mul_div_le, Z.pow_pos_nonneg; lia.
Qed.

Lemma trim_up_ge x : F2R x <= F2R (trim_up x).
Proof. unfold trim_up. generalize (trim_down_le (dneg x)). autorewrite with values. lra. Qed.

(** A number a little above 1/x, for a positive x. It is guessed, then checked. *)
Definition inverse_above (x : dyadic) : option dyadic :=
  let bits := (kept_bits + Z.log2 (Fnum x))%Z in
  let guess := Float radix2 ((Z.shiftl 1 bits - 1) / Fnum x + 1) (- bits - Fexp x) in
  if andb (dnonneg guess) (dle d1 (guess *d x)) then Some guess else None.

Lemma inverse_above_sound x y : inverse_above x = Some y -> 0 <= F2R y /\ 1 <= F2R y * F2R x.
Proof.
  unfold inverse_above. set (guess := Float _ _ _). case dnonneg_spec; [|easy]. case dle_spec; [|easy].
  autorewrite with values. now intros ? ? [= <-].
Qed.

(** A number a little below 1/x, for a positive x, likewise. *)
Definition inverse_below (x : dyadic) : dyadic :=
  let bits := (kept_bits + Z.log2 (Fnum x))%Z in
  let guess := Float radix2 (Z.shiftl 1 bits / Fnum x) (- bits - Fexp x) in
  if andb (dnonneg guess) (dle (guess *d x) d1) then guess else d0.

Lemma inverse_below_sound x : 0 <= F2R (inverse_below x) /\ F2R (inverse_below x) * F2R x <= 1.
Proof.
  unfold inverse_below. set (guess := Float _ _ _).
  case dnonneg_spec; case dle_spec; simpl andb; cbv iota; autorewrite with values; lra.
Qed.

(** k, if |x| is 2^k. *)
Definition exponent_of_power (x : dyadic) : option Z :=
  let k := (Z.log2 (Z.abs (Fnum x)) + Fexp x)%Z in
  if deq (dabs x) (power k) then Some k else None.

Lemma exponent_of_power_sound x k : exponent_of_power x = Some k -> Rabs (F2R x) = bpow radix2 k.
Proof.
  unfold exponent_of_power. destruct deq eqn:same; [|easy]. intros [= <-].
  apply deq_value in same. now autorewrite with values in same.
Qed.
