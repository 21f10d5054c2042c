(** * Constants

    The rules that find the values of literals, and of what is computed from
    literals alone. They are the same on every path, so they run once. *)
From Coq Require Import Reals ZArith QArith Qreals List Bool Lra Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding Ieee Dyadic Graph Claims.
Import ListNotations.
Local Open Scope R_scope.

(** Two close numbers with [q] between them. They are guessed, then checked. *)
Definition enclose (q : Q) : option (dyadic * dyadic) :=
  let bits := (3 * kept_bits + Z.log2 (Zpos (Qden q)))%Z in
  let (whole, rest) := Z.div_eucl (Z.shiftl (Qnum q) bits) (Zpos (Qden q)) in
  let low := Float radix2 whole (- bits) in
  let high := Float radix2 (whole + Z.sgn rest) (- bits) in
  let num := Float radix2 (Qnum q) 0 in
  let den := Float radix2 (Zpos (Qden q)) 0 in
  if dle (low *d den) num &&& dle num (high *d den) then Some (low, high) else None.

Lemma enclose_sound q low high : enclose q = Some (low, high) -> F2R low <= Q2R q <= F2R high.
Proof.
  unfold enclose. destruct Z.div_eucl. case dle_spec; [|easy]. case dle_spec; [|easy].
  assert (integer : forall n, F2R (Float radix2 n 0) = IZR n) by (intros; apply Rmult_1_r).
  rewrite !dmul_value, !integer. intros above below [= <- <-].
  assert (positive : 0 < IZR (Zpos (Qden q))) by now apply IZR_lt.
  unfold Q2R. split; apply Rmult_le_reg_r with (1 := positive); rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra; assumption.
Qed.

Section Constants.
Context {fmt : format} {g : graph}.

(** [x] rounded, unless it overflows. *)
Definition nearest (x : dyadic) : option dyadic :=
  match float_of (Fnum x) (Fexp x) with
  | B754_zero _ => Some d0
  | B754_finite s m e _ => Some (Float radix2 (cond_Zopp s (Zpos m)) e)
  | _ => None
  end.

Definition rounds_to (x c : dyadic) : bool := match nearest x with Some y => deq y c | None => false end.

(** The exact result of an operation on constants. *)
Definition fold_constants (K : knowledge) (t : term) : option dyadic :=
  let unary f a := option_map f (constant K a) in
  let binary f a b := given (constant K a) (fun x => unary (f x) b) in
  match t with
  | Neg a => unary dneg a | Abs a => unary dabs a
  | Add a b => binary dadd a b | Sub a b => binary (fun x y => x -d y) a b | Mul a b => binary dmul a b
  | Min a b => binary dmin a b | Max a b => binary dmax a b
  | _ => None
  end.

(** What follows if [a] is [x] rounded, and is [x] in the real run under [premises]. *)
Definition value_rules (a : name) (x : dyadic) (premises : option (list claim)) : list rule :=
  match nearest x with
  | Some c =>
      [ [] ==> Equals a c; [] ==> Is Finite a ] ++
      provided (dnonneg c) [ [] ==> Is NonNeg a ] ++
      provided (negb (dle c d0 &&& dnonneg c)) [ [] ==> Is NonZero a ] ++
      match premises with Some premises => provided (deq c x) [ premises ==> Is Exact a ] | None => [] end
  | None => []
  end.

Definition literal_rules (a : name) (x : dyadic) (q : Q) : list rule :=
  match nearest x, enclose q with
  | Some c, Some (low, high) =>
      [ [] ==> Within a (dmax (c -d low) (high -d c)) ] ++
      provided (rounds_to low c &&& rounds_to high c) [ [] ==> Is Rounded a ] ++
      provided (dnonneg low) [ [] ==> Is RealNonNeg a ]
  | _, _ => []
  end.

Definition constant_rules (K : knowledge) (a : name) : list rule :=
  match node a with
  | Constant m e =>
      value_rules a (Float radix2 m e) (Some []) ++ provided (dnonneg (Float radix2 m e)) [ [] ==> Is RealNonNeg a ]
  | Literal m e q => value_rules a (Float radix2 m e) None ++ literal_rules a (Float radix2 m e) q
  | t => match fold_constants K t with
         | Some x => value_rules a x (Some (map (Is Exact) (operands t)))
         | None => []
         end
  end.

Context {v : valuation}.

Lemma nearest_sound x c y : nearest x = Some c -> rounds y (F2R x) -> finite y /\ B2R y = F2R c.
Proof.
  destruct x as [m e]. unfold nearest. simpl. intros found [Ny same]. destruct (float_of_rounds m e) as [_ value].
  assert (finite (float_of m e) /\ B2R (float_of m e) = F2R c) as [Fc <-].
  { destruct (float_of m e); try easy; injection found as <-; now rewrite ?d0_value. }
  rewrite <- value, (extended_finite _ Fc) in same.
  assert (Fy : finite y) by (apply finite_in_range; [|rewrite same]; auto using value_range).
  now rewrite <- (extended_finite y).
Qed.

Lemma rounds_to_sound x c : rounds_to x c = true -> saturate (F2R x) = F2R c.
Proof.
  unfold rounds_to. destruct (nearest x) as [y|] eqn:found; [intros <-%deq_value | easy].
  destruct x as [m e]. destruct (nearest_sound _ _ _ found (float_of_rounds m e)) as [Fy <-].
  rewrite <- extended_finite by assumption. symmetry. apply float_of_rounds.
Qed.

Lemma value_rules_valid a x premises :
  rounds (fl a) (F2R x) ->
  (forall claims, premises = Some claims -> (forall c, In c claims -> holds c) -> re a = Some (F2R x)) ->
  Forall valid (value_rules a x premises).
Proof.
  intros rounded real. unfold value_rules. destruct (nearest x) as [c|] eqn:found; [|constructor].
  destruct (nearest_sound _ _ _ found rounded) as [Fa value].
  each_rule; unfold nonneg, nonzero; rewrite ?extended_finite, ?value by assumption; auto.
  - now destruct (dnonneg_spec c).
  - destruct (dle_spec c d0), (dnonneg_spec c); rewrite d0_value in *; easy || lra.
  - destruct premises as [claims|]; [|constructor]. apply provided_valid. intros same%deq_value.
    repeat constructor. apply valid_intro. intros known _. rewrite value, same. eauto.
Qed.

Lemma literal_rules_valid a x q : rounds (fl a) (F2R x) -> re a = Some (Q2R q) -> Forall valid (literal_rules a x q).
Proof.
  intros rounded real. unfold literal_rules. destruct (nearest x) as [c|] eqn:found; [|constructor].
  destruct (enclose q) as [[low high]|] eqn:between; [apply enclose_sound in between | constructor].
  destruct (nearest_sound _ _ _ found rounded) as [Fa value]. each_rule.
  - destruct (defined_as _ _ real) as [is_defined real_value]. repeat split; auto.
    rewrite real_value, value. autorewrite with values. unfold Rmax. destruct Rle_dec; apply Rabs_le; lra.
  - apply andb_prop in H as [from_low%rounds_to_sound from_high%rounds_to_sound].
    destruct between as [above%saturate_monotone below%saturate_monotone].
    exists (Q2R q). rewrite extended_finite by assumption. split; [assumption | lra].
  - rewrite real. intros r [= <-]. destruct (dnonneg_spec low); [lra | easy].
Qed.

Lemma fold_constants_sound K t x : sound K -> fold_constants K t = Some x ->
  is_operation t = true /\ in_domain floats t /\ result floats t = F2R x /\ forall b, In b (operands t) -> finite (fl b).
Proof.
  intros truth. unfold floats. destruct t; try easy; simpl;
    repeat (destruct (constant K _) eqn:known; [apply (constant_sound _ _ _ truth) in known as [? ->]; simpl | easy]);
    intros [= <-]; autorewrite with values; intuition congruence.
Qed.

Lemma constant_rules_valid K a : sound K -> Forall valid (constant_rules K a).
Proof.
  intros truth.
  assert (folded : Forall valid match fold_constants K (node a) with
    | Some x => value_rules a x (Some (map (Is Exact) (operands (node a)))) | None => [] end).
  { destruct fold_constants as [x|] eqn:found; [|constructor].
    apply fold_constants_sound in found as (operation & domain & value & Fin); [|assumption].
    apply value_rules_valid; rewrite <- value; [now apply float_operation|].
    intros _ [= <-] exact. apply real_operation; auto. intros b operand. apply (exact (Is Exact b)); auto using in_map. }
  unfold constant_rules. generalize (fl_equation a) (re_equation a).
  destruct (node a); try (intros _ _; exact folded); simpl float_term; simpl real_term; intros float real;
    pose proof (float_of_rounds m e) as rounded; rewrite <- float in rounded;
    each_rule; auto using value_rules_valid, literal_rules_valid.
  - rewrite real. intros r [= <-]. now destruct (dnonneg_spec (Float radix2 m e)).
  - now apply value_rules_valid.
Qed.

End Constants.
