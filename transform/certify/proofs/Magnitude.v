(** * Comparing polynomials in the magnitudes of floats

    Both an error bound and a margin are polynomials in |x| and 1/|x|, for floats x
    that the program computes. [dominates] shows that one is at most the other,
    whatever shape the margin has, by undoing one rounded operation at a time. *)
From Coq Require Import Reals ZArith List Bool Lra Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding Ieee Dyadic Polynomial Graph Claims Slack Classes.
Import ListNotations.
Local Open Scope R_scope.

Section Magnitude.
Context {fmt : format} {g : graph}.
Variable K : knowledge.

Fixpoint strip_signs (fuel : nat) (a : name) : name :=
  match fuel, node a with S fuel, (Neg b | Abs b) => strip_signs fuel b | _, _ => a end.

Definition unsigned : name -> name := strip_signs patience.

(** The atom [xO a] stands for |a|, and [xI a] for 1/|a|. *)
Definition size (a : name) : polynomial :=
  match constant K (unsigned a) with Some x => pconst (dabs x) | None => patom (xO (unsigned a)) end.

Definition inverse_size (a : name) : polynomial := patom (xI (unsigned a)).

Definition is_tame (a : name) : bool := is_operation (node a) &&& all (is K Finite) (a :: operands (node a)).

Definition never_cancel (a b : name) : bool := Pos.eqb a b ||| (is K NonNeg a &&& is K NonNeg b).

(** A bound, from below or above, on the magnitude of an operation's exact result. *)
Definition result_size (below : bool) (t : term) : option polynomial :=
  match t with
  | Mul a b => Some (size a *p size b)
  | Div a b => Some (size a *p inverse_size b)
  | Add a b => if negb below ||| never_cancel a b then Some (size a +p size b) else None
  | Sub a b => if below then None else Some (size a +p size b)
  | Fma a b c => if below then None else Some (size a *p size b +p size c)
  | _ => None
  end.

(** The factors of [t], if it is their product plus the least subnormal. *)
Definition padded_product (t : term) : option (name * name) :=
  match t with
  | Add p pad =>
      match node p, constant K pad with
      | Mul a b, Some c =>
          if deq c (power emin) &&& is_tame p &&& is K NonNeg a &&& is K NonNeg b then Some (a, b) else None
      | _, _ => None
      end
  | _ => None
  end.

(** Bounds on the atom |n|, where [shrink] is at most 1/(1+u) and [grow] at least
    1/(1-u). Bounding a product from below costs an underflow term, so it is done
    only for names past [spared]. *)
Definition size_bound (shrink grow : dyadic) (spared : name) (below : bool) (x : atom) : option polynomial :=
  match x with
  | xO n =>
      let s := slack_of K (node n) in
      if negb (is_tame n) ||| (below &&& underflows s &&& Pos.leb n spared) then None else
      match below, padded_product (node n) with
      | true, Some (a, b) => Some (pscale shrink (size a *p size b))
      | _, _ =>
          let factor := if rounds_off s then if below then shrink else grow else d1 in
          let offset := if below then dneg (absolute_slack s) else absolute_slack s in
          option_map (fun z => pscale factor (z +p pconst offset)) (result_size below (node n))
      end
  | _ => None
  end.

(** At least |a|, in terms of its operands if possible. *)
Definition size_from_operands (a : name) : polynomial :=
  match given (inverse_above (d1 -d u)) (fun grow => size_bound d0 grow a false (xO (unsigned a))) with
  | Some p => p
  | None => size a
  end.

(** [error] is at most [margin]. The names up to [last] are those that [error] is about. *)
Definition dominates (last : name) (margin error : polynomial) : bool :=
  match inverse_above (d1 -d u) with
  | Some grow =>
      let attempt spared := eliminate (size_bound (inverse_below (d1 +d u)) grow spared) patience in
      any (fun spared => attempt spared (margin +p pscale (dneg d1) error)) [last; 1%positive]
  | None => false
  end.

Context {v : valuation}.
Hypothesis truth : sound K.

Definition atom_value (x : atom) : R :=
  match x with xO a => Rabs (val a) | xI a => / Rabs (val a) | xH => 0 end.

Local Notation value := (pvalue atom_value).

Lemma atoms_nonneg x : 0 <= atom_value x.
Proof. destruct x; simpl; rewrite <- ?Rabs_inv; auto using Rabs_pos, Rle_refl. Qed.

Lemma unsigned_value a : Rabs (val (unsigned a)) = Rabs (val a).
Proof.
  unfold unsigned. revert a. induction patience as [|fuel IH]; [easy|]. intros a. simpl.
  destruct (node a) eqn:term; auto; rewrite IH, (fl_is _ _ term); simpl.
  - now rewrite B2R_Bopp, Rabs_Ropp.
  - now rewrite B2R_Babs, Rabs_Rabsolu.
Qed.

Lemma size_value a : value (size a) = Rabs (val a).
Proof.
  rewrite <- unsigned_value. unfold size. destruct constant eqn:known; autorewrite with values; [|reflexivity].
  now apply (constant_sound _ _ _ truth) in known as [_ ->].
Qed.

Lemma inverse_size_value a : value (inverse_size a) = / Rabs (val a).
Proof. unfold inverse_size. now rewrite patom_value, <- (unsigned_value a). Qed.

Hint Rewrite size_value inverse_size_value : values.

Lemma is_tame_sound a : is_tame a = true -> tame a.
Proof.
  intros [operation known]%andb_prop. pose proof (all_spec _ _ known) as each.
  repeat split; [assumption | | intros b operand]; apply (is_sound K Finite _ truth), each; simpl; auto.
Qed.

Lemma never_cancel_sound a b : never_cancel a b = true -> Rabs (val a + val b) = Rabs (val a) + Rabs (val b).
Proof.
  intros [->%Pos.eqb_eq | signs]%orb_prop; [split_Rabs; lra|].
  use_knowledge truth. generalize (nonneg_value (fl a)) (nonneg_value (fl b)). split_Rabs; intuition lra.
Qed.

Lemma result_size_sound below t p : result_size below t = Some p ->
  if below then value p <= Rabs (result floats t) else Rabs (result floats t) <= value p.
Proof.
  unfold floats. destruct t as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|], below; try easy; cbn [result_size result negb];
    try (destruct never_cancel eqn:signs; [rewrite (never_cancel_sound _ _ signs) | easy]);
    intros [= <-]; autorewrite with values; unfold Rdiv; rewrite <- ?Rabs_inv, <- ?Rabs_mult;
    auto using Rle_refl, Rabs_triang.
  split_Rabs; lra.
Qed.

Lemma padded_product_sound n a b :
  tame n -> padded_product (node n) = Some (a, b) -> Rabs (val a) * Rabs (val b) <= (1 + F2R u) * Rabs (val n).
Proof.
  intros ->%tame_value. destruct (node n) as [| | | | | |p pad| | | | | | |]; try easy. simpl.
  destruct (node p) eqn:product; try easy. destruct (constant K pad) as [c|] eqn:known; [|easy].
  passes tests. intros [= -> ->].
  apply andb_prop in tests as [[[least%deq_value rounded%is_tame_sound%tame_value]%andb_prop Pa]%andb_prop Pb].
  use_knowledge truth. apply nonneg_value in Pa, Pb. apply (constant_sound _ _ _ truth) in known as [_ pad_value].
  unfold floats at 1 2. rewrite rounded, product, u_value, (Rabs_pos_eq _ Pa), (Rabs_pos_eq _ Pb). pose proof u_range.
  eapply Rle_trans; [apply (padded_rounding _ (val pad)) | apply Rmult_le_compat_l; [lra | apply Rle_abs]].
  - now apply Rmult_le_pos.
  - apply value_representable.
  - rewrite pad_value, least, power_value. apply Rle_refl.
Qed.

Lemma size_bound_sound shrink grow spared :
  0 <= F2R shrink /\ F2R shrink * (1 + F2R u) <= 1 -> 0 <= F2R grow /\ 1 <= F2R grow * (1 - F2R u) ->
  forall below x p, size_bound shrink grow spared below x = Some p ->
  if below then value p <= atom_value x else atom_value x <= value p.
Proof.
  intros [? ?] [? ?] below [n|n|] p; try easy. cbn [size_bound atom_value].
  destruct (is_tame n) eqn:tame_n; [apply is_tame_sound in tame_n | easy]. cbn [negb].
  destruct (below &&& underflows _ &&& Pos.leb n spared); [easy|].
  pose proof (Rabs_pos (val n)). pose proof (own_rounding K n truth tame_n) as close. cbv zeta in close.
  pose proof (result_size_sound below (node n)) as exact. unfold relative_slack in close.
  apply (Rle_trans _ _ _ (Rabs_triang_inv2 _ _)), Rabs_le_inv in close.
  destruct below; [destruct padded_product as [[a b]|] eqn:padded|].
  - intros [= <-]. autorewrite with values. apply padded_product_sound in padded; [nra | assumption].
  - destruct result_size as [z|]; [specialize (exact z eq_refl) | easy]. intros [= <-].
    destruct rounds_off; autorewrite with values in close |- *; [|lra].
    apply Rle_trans with (F2R shrink * ((1 + F2R u) * Rabs (val n))); [apply Rmult_le_compat_l; lra | nra].
  - destruct result_size as [z|]; [specialize (exact z eq_refl) | easy]. intros [= <-].
    destruct rounds_off; autorewrite with values in close |- *; [|lra].
    apply Rle_trans with (F2R grow * ((1 - F2R u) * Rabs (val n))); [nra | apply Rmult_le_compat_l; lra].
Qed.

Lemma size_from_operands_sound a : Rabs (val a) <= value (size_from_operands a).
Proof.
  unfold size_from_operands. destruct given as [p|] eqn:found; [|rewrite size_value; lra].
  destruct inverse_above as [grow|] eqn:inverse; [apply inverse_above_sound in inverse | easy].
  autorewrite with values in inverse. rewrite <- unsigned_value.
  eapply (size_bound_sound d0 grow a) with (below := false) (3 := found); rewrite ?d0_value; lra.
Qed.

Theorem dominates_sound last margin error : dominates last margin error = true -> value error <= value margin.
Proof.
  unfold dominates. destruct inverse_above as [grow|] eqn:inverse; [apply inverse_above_sound in inverse | easy].
  pose proof (inverse_below_sound (d1 +d u)) as shrink. autorewrite with values in inverse, shrink.
  intros (spared & _ & done)%any_spec.
  apply (eliminate_sound atom_value atoms_nonneg) in done; [|now apply size_bound_sound].
  autorewrite with values in done. lra.
Qed.

End Magnitude.

Notation value := (pvalue atom_value).
