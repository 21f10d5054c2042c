(** * Rounding, and how errors spread

    Facts about real numbers alone. The rounding here has subnormals and no
    largest number; Ieee.v adds overflow. *)
From Coq Require Import Reals ZArith Lra Lia Psatz.
From Flocq Require Import Core Plus_error BinarySingleNaN.
From Stablefp Require Import Language.
Local Open Scope R_scope.

Notation emin := (SpecFloat.emin prec emax).
Notation rnd := (round radix2 (SpecFloat.fexp prec emax) ZnearestE).
Notation representable := (generic_format radix2 (SpecFloat.fexp prec emax)).
Notation unit_roundoff := (bpow radix2 (- prec)).
Notation least_normal := (bpow radix2 (emin + prec - 1)).

Section Rounding.
Context {fmt : format}.
Local Notation u := unit_roundoff.
Local Notation N := least_normal.

Global Instance exponents_valid : Valid_exp (SpecFloat.fexp prec emax) := fexp_correct prec emax _.

Lemma u_range : 0 < u <= / 2.
Proof.
  split; [apply bpow_gt_0|]. apply (bpow_le radix2 _ (-1)).
  pose proof prec_positive as positive. red in positive. lia.
Qed.

Lemma N_positive : 0 < N.
Proof. apply bpow_gt_0. Qed.

Lemma twice_u : bpow radix2 (1 - prec) = 2 * u.
Proof. unfold Zminus. now rewrite bpow_plus. Qed.

Lemma least_subnormal : bpow radix2 emin = 2 * u * N.
Proof. rewrite <- twice_u, <- bpow_plus. f_equal. ring. Qed.

Lemma rnd_monotone x y : x <= y -> rnd x <= rnd y.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma rnd_exact x : representable x -> rnd x = x.
Proof. apply round_generic; auto with typeclass_instances. Qed.

Lemma rnd_zero : rnd 0 = 0.
Proof. apply rnd_exact, generic_format_0. Qed.

Lemma rnd_nonneg x : 0 <= x -> 0 <= rnd x.
Proof. intros nonneg. rewrite <- rnd_zero. now apply rnd_monotone. Qed.

(** ** One rounding *)

(** Fact 2 of docs/method/margins.md: half an ulp, in terms of the rounded result. *)
Lemma rounding_error z : Rabs (rnd z - z) <= u * Rmax (Rabs (rnd z)) N.
Proof.
  eapply Rle_trans; [apply error_le_half_ulp_round; auto with typeclass_instances; apply fexp_monotone|].
  change (SpecFloat.fexp prec emax) with (FLT_exp emin prec).
  set (r := round _ _ _ z). destruct (Rle_or_lt N (Rabs r)) as [normal | subnormal].
  - rewrite Rmax_left by assumption.
    generalize (ulp_FLT_le radix2 emin prec _ normal). rewrite twice_u. lra.
  - rewrite Rmax_right, ulp_FLT_small, least_subnormal; auto with typeclass_instances; try lra.
    eapply Rlt_le_trans; [exact subnormal | apply bpow_le; lia].
Qed.

Lemma any_rounding_error z : Rabs (rnd z - z) <= u * Rabs (rnd z) + u * N.
Proof.
  generalize (rounding_error z) u_range N_positive (Rabs_pos (rnd z)). apply Rmax_case; nra.
Qed.

(** A sum is exact among the subnormals. *)
Lemma sum_rounding_error x y :
  representable x -> representable y -> Rabs (rnd (x + y) - (x + y)) <= u * Rabs (rnd (x + y)).
Proof.
  intros Fx Fy.
  destruct (FLT_plus_error_N_round_ex radix2 emin prec (fun n => negb (Z.even n)) x y Fx Fy)
    as (e & small & sum).
  unfold Relative.u_ro in small. replace (- prec + 1)%Z with (1 - prec)%Z in small by ring.
  rewrite twice_u in small. change (x + y = rnd (x + y) * (1 + e)) in sum.
  set (r := rnd (x + y)) in *. replace (r - (x + y)) with (- (e * r)) by lra.
  rewrite Rabs_Ropp, Rabs_mult. generalize (Rabs_pos r). nra.
Qed.

(** The root of a float is never subnormal. *)
Lemma root_rounding_error x : representable x -> Rabs (rnd (sqrt x) - sqrt x) <= u * Rabs (rnd (sqrt x)).
Proof.
  intros Fx. destruct (Rle_or_lt x 0) as [zero | positive].
  { rewrite sqrt_neg_0, rnd_zero, Rminus_0_r, Rabs_R0 by assumption. lra. }
  pose proof prec_positive as P. pose proof prec_below_emax as E. red in P, E.
  rewrite <- (Rmax_left (Rabs (rnd (sqrt x))) N); [apply rounding_error|].
  eapply Rle_trans; [|apply Rle_abs].
  rewrite <- (rnd_exact N) by (apply generic_format_FLT_bpow; [assumption | lia]).
  apply rnd_monotone. rewrite <- sqrt_bpow. apply sqrt_le_1_alt.
  apply Rle_trans with (bpow radix2 emin); [apply bpow_le; unfold SpecFloat.emin; lia|].
  apply (generic_format_ge_bpow radix2 (FLT_exp emin prec)); auto. intros e. apply Z.le_max_r.
Qed.

(** Scaling up by a power of two is exact. *)
Lemma scaling_up x k : representable x -> (0 <= k)%Z -> representable (x * bpow radix2 k).
Proof.
  intros Fx up. apply FLT_format_generic in Fx as [[m e] -> narrow large]; auto with typeclass_instances.
  apply generic_format_FLT. exists (Float radix2 m (e + k)); simpl in *; [|assumption | lia].
  unfold F2R. simpl. rewrite bpow_plus. ring.
Qed.

(** Scaling down errs only among the subnormals. *)
Lemma scaling_error x k : representable x -> Rabs (rnd (x * bpow radix2 k) - x * bpow radix2 k) <= u * N.
Proof.
  intros Fx. pose proof u_range. pose proof N_positive. set (z := x * bpow radix2 k).
  destruct (Rle_or_lt N (Rabs z)) as [normal | subnormal].
  - rewrite rnd_exact, Rminus_diag_eq, Rabs_R0; [nra | reflexivity |].
    apply generic_format_FLT_FLX; [assumption|].
    apply generic_format_FLX_FLT, FLX_format_generic in Fx as [[m e] -> narrow]; auto with typeclass_instances.
    apply generic_format_FLX. exists (Float radix2 m (e + k)); [|assumption].
    unfold z, F2R. simpl. rewrite bpow_plus. ring.
  - eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    change (SpecFloat.fexp prec emax) with (FLT_exp emin prec).
    rewrite ulp_FLT_small, least_subnormal; auto with typeclass_instances; try lra.
    eapply Rlt_le_trans; [exact subnormal | apply bpow_le; lia].
Qed.

(** Adding the least subnormal makes up for an underflow, at no further cost. *)
Lemma padded_rounding z pad :
  0 <= z -> representable pad -> bpow radix2 emin <= pad -> z <= (1 + u) * rnd (rnd z + pad).
Proof.
  intros nonneg Fpad large. rewrite least_subnormal in large.
  pose proof u_range. pose proof N_positive. pose proof (rnd_nonneg z nonneg) as first.
  assert (Fz : representable (rnd z)) by (apply generic_format_round; auto with typeclass_instances).
  assert (grows : rnd z <= rnd (rnd z + pad)).
  { rewrite <- (rnd_exact (rnd z)) at 1 by assumption. apply rnd_monotone. nra. }
  generalize (rounding_error z) (sum_rounding_error _ _ Fz Fpad).
  rewrite (Rabs_pos_eq (rnd z)), (Rabs_pos_eq (rnd (_ + _))) by lra.
  apply Rmax_case; intros one%Rabs_le_inv two%Rabs_le_inv; nra.
Qed.

End Rounding.

(** ** What the operands bring

    Here [x] and [y] are float values, [rx] and [ry] the real ones, and [ex] and
    [ey] bound the errors. These are the rows of the table in docs/method/margins.md. *)

Lemma product_error x y rx ry ex ey :
  Rabs (x - rx) <= ex -> Rabs (y - ry) <= ey ->
  Rabs (x * y - rx * ry) <= ex * (Rabs y + ey) + ey * Rabs x.
Proof.
  intros Hx Hy. replace (x * y - rx * ry) with ((x - rx) * ry + (y - ry) * x) by ring.
  eapply Rle_trans; [apply Rabs_triang|]. rewrite !Rabs_mult.
  assert (Rabs ry <= Rabs y + ey) by (revert Hy; split_Rabs; lra).
  apply Rplus_le_compat; apply Rmult_le_compat; auto using Rabs_pos; lra.
Qed.

(** [inverse] is at least 1 / (|y| - ey). *)
Lemma quotient_error x y rx ry ex ey inverse :
  Rabs (x - rx) <= ex -> Rabs (y - ry) <= ey -> 0 <= inverse -> 1 <= inverse * (Rabs y - ey) ->
  ry <> 0 /\ Rabs (x / y - rx / ry) <= (ex + Rabs (x / y) * ey) * inverse.
Proof.
  intros Hx Hy nonneg large.
  assert (clear : 0 < Rabs y - ey) by nra.
  assert (least : Rabs y - ey <= Rabs ry) by (clear - Hy; split_Rabs; lra).
  assert (ry <> 0 /\ y <> 0) as [? ?] by (clear - Hy clear; split_Rabs; lra).
  split; [assumption|].
  replace (x / y - rx / ry) with ((x - rx + - (x / y * (y - ry))) * / ry) by (field; auto).
  rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
  - eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_Ropp, Rabs_mult.
    pose proof (Rabs_pos (x / y)). nra.
  - rewrite Rabs_inv. apply Rmult_le_reg_r with (Rabs ry); [lra|]. rewrite Rinv_l; nra.
Qed.

Lemma root_error x rx e :
  0 <= x -> 0 <= rx -> Rabs (x - rx) <= e -> Rabs (sqrt x - sqrt rx) * sqrt (Rmax x e) <= e.
Proof.
  intros Px Pr close%Rabs_le_inv. assert (Pe : 0 <= e) by lra.
  generalize (sqrt_sqrt x Px) (sqrt_sqrt rx Pr) (sqrt_sqrt e Pe) (sqrt_pos x) (sqrt_pos rx) (sqrt_pos e).
  intros. apply Rmax_case; [split_Rabs; nra|].
  enough (Rabs (sqrt x - sqrt rx) <= sqrt e) by nra.
  rewrite <- sqrt_Rsqr_abs. apply sqrt_le_1_alt. unfold Rsqr.
  destruct (Rle_or_lt (sqrt x) (sqrt rx)); nra.
Qed.

(** A root about halves a relative error [r]. *)
Lemma relative_root_error x rx r :
  0 <= x -> 0 <= r <= 1 -> Rabs (x - rx) <= r * x ->
  0 <= rx /\ Rabs (sqrt x - sqrt rx) * (2 - r) <= r * sqrt x.
Proof.
  intros Px small close. assert (Pr : 0 <= rx) by (apply Rabs_le_inv in close; nra).
  split; [assumption|]. rewrite <- (sqrt_sqrt x Px), <- (sqrt_sqrt rx Pr) in close.
  generalize dependent (sqrt_pos x). generalize (sqrt_pos rx).
  set (s := sqrt x) in *. set (t := sqrt rx) in *. intros Pt Ps.
  replace (s * s - t * t) with ((s - t) * (s + t)) in close by ring.
  rewrite Rabs_mult, (Rabs_pos_eq (s + t)) in close by lra.
  assert (near : s - t <= Rabs (s - t)) by apply Rle_abs. pose proof (Rabs_pos (s - t)).
  destruct (Req_dec s 0) as [zero | nonzero].
  { rewrite zero in *. rewrite Rabs_left1 in * by lra. assert (t = 0) by nra. nra. }
  assert (Rabs (s - t) <= r * s) by (apply Rmult_le_reg_r with s; nra).
  apply Rmult_le_reg_r with s; nra.
Qed.

Lemma extreme_error x y rx ry e :
  Rabs (x - rx) <= e -> Rabs (y - ry) <= e ->
  Rabs (Rmin x y - Rmin rx ry) <= e /\ Rabs (Rmax x y - Rmax rx ry) <= e.
Proof.
  intros Hx%Rabs_le_inv Hy%Rabs_le_inv. unfold Rmin, Rmax.
  destruct (Rle_dec x y), (Rle_dec rx ry); split; apply Rabs_le; lra.
Qed.
