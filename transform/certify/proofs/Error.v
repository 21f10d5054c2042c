(** * A bound on each name's round-off error

    The checker derives its own bounds, and takes none from the Go side. A hint
    only tells it which of the margin's floats to phrase a bound in. *)
From Coq Require Import Reals ZArith List Bool Lra Psatz.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Rounding Ieee Dyadic Polynomial Graph Claims Slack Classes Magnitude.
Import ListNotations.
Local Open Scope R_scope.

(** In these, e stands for a float that is at least an operand's error. *)
Inductive hint :=
  | Divisor (least : name)           (* for x/y: least is |y| - e *)
  | Root (root : name)               (* for sqrt x: root is sqrt (max x e) *)
  | Larger (m e : Z) (max : name)    (* for min and max: m·2^e times max's operands bound the two errors *)
  | Mirror (m : name) (alone : bool) (* for a sum or product: m is no smaller, and if alone, the margins have only m *)
  | NoHint.

(** The error of x is at most relative·|x| + rest. *)
Record bound := Bound { relative : dyadic; rest : polynomial }.

Section Error.
Context {fmt : format} {g : graph}.
Variables (hint_for : name -> hint) (K : knowledge).
Local Notation size := (size K).

Definition total (a : name) (b : bound) : polynomial := pscale (relative b) (size a) +p rest b.
Definition is_relative (b : bound) : bool := match rest b with [] => true | _ => false end.
Definition absolute (p : polynomial) : bound := Bound d0 p.

(** ** What the operands bring

    Each of these bounds the distance from the exact result on the float operands
    to the real value. [x] and [y] are the bounds of [a] and [b]. *)

Definition sum_bound (a b : name) (x y : bound) : bound :=
  if never_cancel K a b &&& (Pos.eqb a b ||| (is K RealNonNeg a &&& is K RealNonNeg b))
  then Bound (dmax (relative x) (relative y)) (rest x +p rest y)
  else absolute (total a x +p total b y).

(** The error of [a], as a factor of a product with [other]. Both errors may bring the
    monomial |a|·|other|, and [dominates] cannot share it out between the two
    halves of the margin. So |a| gives way to its operands where the margin lacks it. *)
Definition factor_error (a other : name) (x : bound) : polynomial :=
  match hint_for (unsigned a), hint_for (unsigned other) with
  | Mirror _ true, Mirror _ _ => pscale (relative x) (size_from_operands K a) +p rest x
  | _, _ => total a x
  end.

Definition product_terms (a b : name) (x y : bound) : polynomial :=
  let ey := factor_error b a y in factor_error a b x *p (size b +p ey) +p ey *p size a.

Definition product_bound (a b : name) (x y : bound) : bound :=
  if is_relative x &&& is_relative y
  then Bound (relative x +d relative y +d relative x *d relative y) []
  else absolute (product_terms a b x y).

Definition relative_quotient_bound (a b : name) (x y : bound) : option bound :=
  if is_relative y then
    given (inverse_above (d1 -d relative y)) (fun grow =>
      let x := if is_relative x then x else absolute (total a x) in
      Some (Bound (grow *d (relative x +d relative y)) (pscale grow (rest x *p inverse_size b))))
  else None.

(** At least the magnitude of [n]'s exact result. *)
Definition unrounded_size (n : name) : polynomial :=
  let s := slack_of K (node n) in pscale (d1 +d relative_slack s) (size n) +p pconst (absolute_slack s).

(** At least the inverse of [n]'s exact result, if [n] is positive and cannot underflow. *)
Definition unrounded_inverse (n : name) : option polynomial :=
  if is_tame K n &&& is K NonNeg n &&& is K NonZero n &&& negb (underflows (slack_of K (node n)))
  then option_map (fun grow => pscale grow (inverse_size n)) (inverse_above (d1 -d u))
  else None.

Definition quotient_bound (n least a b : name) (x y : bound) : option bound :=
  match node least with
  | Sub s e =>
      if Pos.eqb (unsigned s) (unsigned b) &&& is K NonNeg e &&& dominates K b (size e) (total b y)
      then option_map (fun inverse => absolute ((total a x +p unrounded_size n *p total b y) *p inverse))
             (unrounded_inverse least)
      else None
  | _ => None
  end.

Definition relative_root_bound (x : bound) : option bound :=
  if is_relative x &&& dle (relative x) d1
  then option_map (fun half => Bound (half *d relative x) []) (inverse_above (d1 +d d1 -d relative x))
  else None.

Definition root_bound (root a : name) (x : bound) : option bound :=
  match node root with
  | Sqrt m =>
      match node m with
      | Max a' e =>
          if Pos.eqb a' a &&& is_tame K m &&& is K NonNeg e &&&
             (is K RealNonNeg a ||| knows K (Passed GreaterEq a e)) &&& dominates K a (size e) (total a x)
          then option_map (fun inverse => absolute (size e *p inverse)) (unrounded_inverse root)
          else None
      | _ => None
      end
  | _ => None
  end.

(** A polynomial that is at least the error of [a], and that of [b]. *)
Definition larger_error (h : hint) (a b : name) (x y : bound) : option polynomial :=
  match h with
  | Larger m e max =>
      let k := Float radix2 m e in
      let covers p a x := is K NonNeg p &&& dominates K a (pscale k (size p)) (total a x) in
      match node max with
      | Max p q =>
          if dnonneg k &&& is_tame K max &&& covers p a x &&& covers q b y then Some (pscale k (size max)) else None
      | _ => None
      end
  | _ => Some (total a x +p total b y)
  end.

Definition brought (bound_of : name -> option bound) (n : name) : option bound :=
  let binary a b f := given (bound_of a) (fun x => given (bound_of b) (f x)) in
  match node n with
  | Neg a | Abs a => bound_of a
  | Sqrt a => given (bound_of a) match hint_for n with Root root => root_bound root a | _ => relative_root_bound end
  | Add a b => binary a b (fun x y => Some (sum_bound a b x y))
  | Sub a b => binary a b (fun x y => Some (absolute (total a x +p total b y)))
  | Mul a b => binary a b (fun x y => Some (product_bound a b x y))
  | Div a b => binary a b match hint_for n with
                          | Divisor least => quotient_bound n least a b
                          | _ => relative_quotient_bound a b
                          end
  | Min a b | Max a b => binary a b (fun x y => option_map absolute (larger_error (hint_for n) a b x y))
  | Fma a b c => binary a b (fun x y => option_map (fun w => absolute (product_terms a b x y +p total c w)) (bound_of c))
  | _ => None
  end.

(** ** The whole error *)

Definition add_rounding (n : name) (b : bound) : bound :=
  let s := slack_of K (node n) in
  Bound (trim_up (relative b +d (d1 +d relative b) *d relative_slack s))
        (ptrim_up (rest b +p pconst ((d1 +d relative b) *d absolute_slack s))).

(** A normal literal's error is relative. *)
Definition leaf_bound (n : name) (e : dyadic) : bound :=
  match constant K n with
  | Some c => if dle e (u *d dabs c) then Bound u [] else absolute (pconst e)
  | None => absolute (pconst e)
  end.

Fixpoint bound_of (fuel : nat) (n : name) : option bound :=
  if is K Exact n &&& is K Finite n then Some (absolute []) else
  match known_error K n, fuel with
  | Some e, _ => Some (leaf_bound n e)
  | None, S fuel => if is_tame K n then option_map (add_rounding n) (brought (bound_of fuel) n) else None
  | None, O => None
  end.

Definition error_of (n : name) : option polynomial :=
  match known_error K n with
  | Some e => Some (pconst e)
  | None => option_map (total n) (bound_of patience n)
  end.

(** ** Proofs *)

Context {v : valuation}.
Hypothesis truth : sound K.
Let size_is := size_value K truth.
Hint Rewrite size_is inverse_size_value : values.

(** [b] bounds the distance from [z] to [r]. *)
Definition covers (b : bound) (z r : R) : Prop :=
  0 <= F2R (relative b) /\ Rabs (z - r) <= F2R (relative b) * Rabs z + value (rest b).

Local Notation bounds b a := (covers b (val a) (reals a)).

Lemma total_sound a b : bounds b a -> Rabs (val a - reals a) <= value (total a b).
Proof. intros [_ close]. unfold total. now autorewrite with values. Qed.

Lemma absolute_sound p z r : Rabs (z - r) <= value p -> covers (absolute p) z r.
Proof. unfold covers. cbn [absolute relative rest]. rewrite d0_value. lra. Qed.

Lemma relative_sound b z r : is_relative b = true -> covers b z r -> 0 <= F2R (relative b) /\ Rabs (z - r) <= F2R (relative b) * Rabs z.
Proof. destruct b as [k []]; [|easy]. unfold covers. simpl. lra. Qed.

Lemma sum_bound_sound a b x y : bounds x a -> bounds y b -> covers (sum_bound a b x y) (val a + val b) (reals a + reals b).
Proof.
  intros X Y. pose proof (Rabs_triang (val a - reals a) (val b - reals b)) as adds.
  replace (_ - _ + (_ - _)) with (val a + val b - (reals a + reals b)) in adds by ring.
  unfold sum_bound. destruct (never_cancel K a b &&& _) eqn:signs.
  - apply andb_prop in signs as [sizes%(never_cancel_sound K truth) _]. destruct X, Y.
    unfold covers. cbn [relative rest]. autorewrite with values. rewrite sizes.
    generalize (Rmax_l (F2R (relative x)) (F2R (relative y))) (Rmax_r (F2R (relative x)) (F2R (relative y)))
      (Rabs_pos (val a)) (Rabs_pos (val b)). split; nra.
  - apply total_sound in X, Y. apply absolute_sound. rewrite padd_value. lra.
Qed.

Lemma factor_error_sound a other x : bounds x a -> Rabs (val a - reals a) <= value (factor_error a other x).
Proof.
  intros X. pose proof (total_sound _ _ X) as plain. unfold factor_error.
  destruct (hint_for (unsigned a)) as [| | |m []|], (hint_for (unsigned other)); auto.
  destruct X. autorewrite with values. generalize (size_from_operands_sound K truth a). nra.
Qed.

Lemma product_terms_sound a b x y :
  bounds x a -> bounds y b -> Rabs (val a * val b - reals a * reals b) <= value (product_terms a b x y).
Proof. intros X Y. unfold product_terms. autorewrite with values. auto using product_error, factor_error_sound. Qed.

Lemma product_bound_sound a b x y :
  bounds x a -> bounds y b -> covers (product_bound a b x y) (val a * val b) (reals a * reals b).
Proof.
  intros X Y. unfold product_bound. destruct (is_relative x &&& is_relative y) eqn:both; [|now apply absolute_sound, product_terms_sound].
  apply andb_prop in both as [Rx Ry]. apply (relative_sound _ _ _ Rx) in X as [? X]. apply (relative_sound _ _ _ Ry) in Y as [? Y].
  unfold covers. cbn [relative rest]. autorewrite with values. rewrite Rabs_mult.
  generalize (product_error _ _ _ _ _ _ X Y). split; nra.
Qed.

Lemma relative_quotient_bound_sound a b x y q :
  bounds x a -> bounds y b -> val b <> 0 -> relative_quotient_bound a b x y = Some q ->
  reals b <> 0 /\ covers q (val a / val b) (reals a / reals b).
Proof.
  intros X Y positive%Rabs_pos_lt. unfold relative_quotient_bound. destruct (is_relative y) eqn:Ry; [|easy].
  apply (relative_sound _ _ _ Ry) in Y as [? Y].
  destruct inverse_above as [grow|] eqn:inverse; [apply inverse_above_sound in inverse as [? large] | easy].
  cbn [given]. set (x' := if is_relative x then _ else _). intros [= <-].
  assert (bounds x' a) as [? X'] by (unfold x'; destruct (is_relative x); auto using absolute_sound, total_sound).
  autorewrite with values in large.
  destruct (quotient_error _ _ _ _ _ _ (F2R grow / Rabs (val b)) X' Y) as [nonzero close].
  - now apply Rle_mult_inv_pos.
  - apply (Rle_trans _ _ _ large), Req_le. field. lra.
  - split; [assumption|]. unfold covers. cbn [relative rest]. autorewrite with values. split; [nra|].
    apply (Rle_trans _ _ _ close), Req_le. unfold Rdiv. rewrite Rabs_mult, Rabs_inv. field. lra.
Qed.

Lemma unrounded_size_sound n : tame n -> Rabs (result floats (node n)) <= value (unrounded_size n).
Proof.
  intros close%(own_rounding K n truth). unfold unrounded_size. autorewrite with values. cbv zeta in close.
  revert close. split_Rabs; lra.
Qed.

Lemma unrounded_inverse_sound n p :
  unrounded_inverse n = Some p -> 0 <= value p /\ 1 <= value p * result floats (node n).
Proof.
  unfold unrounded_inverse. passes tests.
  apply andb_prop in tests as [[[tame_n%(is_tame_sound K truth) Pn]%andb_prop Zn]%andb_prop no_underflow].
  use_knowledge truth. apply nonneg_value in Pn. apply nonzero_value in Zn; [|now destruct tame_n].
  destruct inverse_above as [grow|] eqn:inverse; [apply inverse_above_sound in inverse as [? large] | easy].
  intros [= <-]. autorewrite with values in large |- *.
  pose proof (own_rounding K n truth tame_n) as close. cbv zeta in close. unfold absolute_slack in close.
  destruct underflows; [easy|]. rewrite d0_value in close. rewrite (Rabs_pos_eq _ Pn) in *. apply Rabs_le_inv in close.
  assert (nonneg : 0 <= F2R grow * / val n) by (apply Rle_mult_inv_pos; lra). split; [assumption|].
  apply Rle_trans with (F2R grow * / val n * ((1 - F2R u) * val n)).
  - apply (Rle_trans _ _ _ large), Req_le. now field.
  - apply Rmult_le_compat_l; [assumption|]. generalize (relative_slack_range (slack_of K (node n))). nra.
Qed.

Lemma quotient_bound_sound n least a b x y q :
  tame n -> node n = Div a b -> bounds x a -> bounds y b -> quotient_bound n least a b x y = Some q ->
  reals b <> 0 /\ covers q (val a / val b) (reals a / reals b).
Proof.
  intros size_n%unrounded_size_sound term X%total_sound Y%total_sound. rewrite term in size_n.
  unfold quotient_bound. destruct (node least) as [| | | | | | |s e| | | | | |] eqn:difference; try easy.
  passes tests.
  apply andb_prop in tests as [[same Pe]%andb_prop enough%(dominates_sound K truth)]. use_knowledge truth.
  rewrite size_is, (Rabs_pos_eq _ (nonneg_value _ Pe)) in enough.
  destruct unrounded_inverse as [inverse|] eqn:found; [apply unrounded_inverse_sound in found as [? large] | easy].
  rewrite difference in large. cbn [result] in large, size_n. unfold floats in large, size_n. intros [= <-].
  assert (val s <= Rabs (val b)) by (rewrite <- (unsigned_value b), <- same, unsigned_value; apply Rle_abs).
  destruct (quotient_error _ _ _ _ _ _ (value inverse) X Y) as [nonzero close]; [assumption | nra |].
  split; [assumption|]. apply absolute_sound, (Rle_trans _ _ _ close). autorewrite with values.
  apply Rmult_le_compat_r; [assumption|]. generalize (Rabs_pos (val b - reals b)). nra.
Qed.

Lemma relative_root_bound_sound a x q :
  0 <= val a -> bounds x a -> relative_root_bound x = Some q -> 0 <= reals a /\ covers q (sqrt (val a)) (sqrt (reals a)).
Proof.
  intros Pa X. unfold relative_root_bound. destruct (is_relative x) eqn:Rx; [|easy].
  apply (relative_sound _ _ _ Rx) in X as [? X]. case dle_spec; [rewrite d1_value; intros small | easy].
  destruct inverse_above as [half|] eqn:inverse; [apply inverse_above_sound in inverse as [? large] | easy].
  intros [= <-]. rewrite (Rabs_pos_eq _ Pa) in X. apply relative_root_error in X as [Pr close]; auto.
  unfold covers. cbn [relative rest]. autorewrite with values in large |- *. rewrite (Rabs_pos_eq _ (sqrt_pos _)).
  apply (Rmult_le_compat_l (F2R half)) in close; [|assumption].
  generalize (Rabs_pos (sqrt (val a) - sqrt (reals a))). repeat split; nra.
Qed.

Lemma tame_max m p q : is_tame K m = true -> node m = Max p q ->
  finite (fl p) /\ finite (fl q) /\ val m = Rmax (val p) (val q).
Proof.
  intros (_ & _ & Fin)%(is_tame_sound K truth) term. rewrite term in Fin. rewrite (fl_is _ _ term). simpl in *.
  repeat split; auto. apply extreme_values; auto.
Qed.

Lemma root_bound_sound root a x q :
  0 <= val a -> defined a -> bounds x a -> root_bound root a x = Some q ->
  0 <= reals a /\ covers q (sqrt (val a)) (sqrt (reals a)).
Proof.
  intros Pa Da X%total_sound. unfold root_bound. destruct (node root) as [| | | | |m| | | | | | | |] eqn:is_root; try easy.
  destruct (node m) as [| | | | | | | | | | |a' e| |] eqn:is_max; try easy.
  passes tests.
  apply andb_prop in tests as [[[[->%Pos.eqb_eq tame_m]%andb_prop Pe]%andb_prop sign]%andb_prop enough%(dominates_sound K truth)].
  use_knowledge truth. apply nonneg_value in Pe. rewrite size_is, (Rabs_pos_eq _ Pe) in enough.
  destruct (tame_max _ _ _ tame_m is_max) as (Fa & Fe & max).
  destruct unrounded_inverse as [inverse|] eqn:found; [apply unrounded_inverse_sound in found as [? large] | easy].
  rewrite is_root in large. cbn [result] in large. unfold floats in large. rewrite max in large. intros [= <-].
  assert (Pr : 0 <= reals a).
  { apply orb_prop in sign as [sign | held%(knows_sound _ _ truth)]; [use_knowledge truth; auto|].
    simpl in held. rewrite Bcompare_correct in held by assumption. apply Rabs_le_inv in X.
    destruct (Rcompare_spec (val a) (val e)); easy || lra. }
  split; [assumption|]. apply absolute_sound. autorewrite with values. rewrite (Rabs_pos_eq _ Pe).
  pose proof (root_error _ _ _ Pa Pr (Rle_trans _ _ _ X enough)) as close.
  apply (Rmult_le_compat_l (value inverse)) in close; [|assumption].
  generalize (Rabs_pos (sqrt (val a) - sqrt (reals a))). nra.
Qed.

Lemma larger_error_sound h a b x y p : bounds x a -> bounds y b -> larger_error h a b x y = Some p ->
  Rabs (val a - reals a) <= value p /\ Rabs (val b - reals b) <= value p.
Proof.
  intros X%total_sound Y%total_sound. pose proof (Rabs_pos (val a - reals a)). pose proof (Rabs_pos (val b - reals b)).
  destruct h as [| |m e max| |]; cbn [larger_error]; try (intros [= <-]; rewrite padd_value; lra).
  destruct (node max) as [| | | | | | | | | | |s t| |] eqn:is_max; try easy.
  passes tests. intros [= <-].
  apply andb_prop in tests as [[[Pk tame_m]%andb_prop [Ps S%(dominates_sound K truth)]%andb_prop]%andb_prop
    [Pt T%(dominates_sound K truth)]%andb_prop].
  use_knowledge truth. apply nonneg_value in Ps, Pt. destruct (tame_max _ _ _ tame_m is_max) as (_ & _ & larger).
  destruct (dnonneg_spec (Float radix2 m e)); [|easy]. autorewrite with values in S, T |- *.
  generalize (Rmax_l (val s) (val t)) (Rmax_r (val s) (val t)). rewrite <- larger. intros.
  rewrite (Rabs_pos_eq (val s)) in S by lra. rewrite (Rabs_pos_eq (val t)) in T by lra.
  rewrite (Rabs_pos_eq (val max)) by lra. split; nra.
Qed.

Definition bounded (a : name) (b : bound) : Prop := finite (fl a) /\ defined a /\ bounds b a.

Lemma brought_sound bound_of n q :
  (forall a b, bound_of a = Some b -> bounded a b) -> tame n -> brought bound_of n = Some q ->
  (forall a, In a (operands (node n)) -> defined a) /\
  in_domain reals (node n) /\ covers q (result floats (node n)) (result reals (node n)).
Proof.
  intros IH tame_n. pose proof (tame_domain n tame_n) as domain. unfold brought, floats in *.
  destruct (node n) as [| | |a|a|a|a b|a b|a b|a b|a b|a b|a b c|] eqn:term; try easy; cbn [in_domain result] in *;
    (destruct (bound_of a) as [x|] eqn:X; [apply IH in X as (_ & Da & X) | easy]);
    try (destruct (bound_of b) as [y|] eqn:Y; [apply IH in Y as (_ & Db & Y) | easy]);
    try (destruct (bound_of c) as [w|] eqn:W; [apply IH in W as (_ & Dc & W) | easy]);
    cbn [given option_map]; intros found; (split; [simpl; intuition congruence|]);
    try (injection found as <-; split; [easy|]).
  - unfold covers in *. now replace (- val a - - reals a) with (- (val a - reals a)) by ring; rewrite !Rabs_Ropp.
  - unfold covers in *. rewrite Rabs_Rabsolu. generalize (Rabs_triang_inv2 (val a) (reals a)). lra.
  - destruct (hint_for n); eauto using relative_root_bound_sound, root_bound_sound.
  - now apply sum_bound_sound.
  - apply total_sound, Rabs_le_inv in X, Y. apply absolute_sound, Rabs_le. rewrite padd_value. lra.
  - now apply product_bound_sound.
  - destruct (hint_for n); eauto using relative_quotient_bound_sound, quotient_bound_sound.
  - destruct larger_error eqn:larger; [apply larger_error_sound in larger as [? ?]; auto | easy].
    injection found as <-. split; [easy|]. now apply absolute_sound, extreme_error.
  - destruct larger_error eqn:larger; [apply larger_error_sound in larger as [? ?]; auto | easy].
    injection found as <-. split; [easy|]. now apply absolute_sound, extreme_error.
  - pose proof (product_terms_sound _ _ _ _ X Y) as product. apply total_sound in W. apply Rabs_le_inv in product, W.
    apply absolute_sound, Rabs_le. rewrite padd_value. lra.
Qed.

Lemma add_rounding_sound n b r : tame n -> covers b (result floats (node n)) r -> covers (add_rounding n b) (val n) r.
Proof.
  intros tame_n [? close]. pose proof (own_rounding K n truth tame_n) as own. cbv zeta in own.
  pose proof (unrounded_size_sound n tame_n) as size_n. unfold unrounded_size in size_n.
  unfold covers, add_rounding. cbn [relative rest]. set (s := slack_of K (node n)) in *. set (z := result _ _) in *.
  set (k := _ +d _ *d _). set (p := rest b +p _).
  generalize (trim_up_ge k) (ptrim_up_ge _ atoms_nonneg p) (relative_slack_range s) (Rabs_pos (val n)).
  unfold k at 1, p at 1. autorewrite with values in size_n |- *.
  assert (Rabs (val n - r) <= Rabs (val n - z) + Rabs (z - r)) by (clear; split_Rabs; lra).
  apply (Rmult_le_compat_l (F2R (relative b))) in size_n; [|assumption]. split; nra.
Qed.

Lemma leaf_bound_sound n e : within n (F2R e) -> bounded n (leaf_bound n e).
Proof.
  intros (Fn & Dn & close). do 2 (split; [assumption|]). unfold leaf_bound.
  assert (bounds (absolute (pconst e)) n) by (apply absolute_sound; now rewrite pconst_value).
  destruct constant eqn:known; [apply (constant_sound _ _ _ truth) in known as [_ same] | assumption].
  case dle_spec; [|easy]. unfold covers. cbn [relative rest]. autorewrite with values. rewrite <- same, u_value.
  generalize u_range. lra.
Qed.

Lemma bound_of_sound fuel : forall n b, bound_of fuel n = Some b -> bounded n b.
Proof.
  assert (exact : forall n, is K Exact n &&& is K Finite n = true -> bounded n (absolute [])).
  { intros n [exact Fn]%andb_prop. use_knowledge truth. destruct (defined_as _ _ (exact Fn)) as [Dn same].
    do 2 (split; [assumption|]). apply absolute_sound. rewrite same, Rminus_diag_eq, Rabs_R0; easy || apply Rle_refl. }
  induction fuel as [|fuel IH]; intros n b; cbn [bound_of];
    (destruct (is K Exact n &&& _) eqn:is_exact; [intros [= <-]; auto|]);
    (destruct known_error eqn:known; [intros [= <-]; eauto using leaf_bound_sound, known_error_sound|]); [easy|].
  destruct (is_tame K n) eqn:tame_n; [apply (is_tame_sound K truth) in tame_n | easy].
  destruct brought as [q|] eqn:found; [|easy]. intros [= <-].
  apply brought_sound in found as (operands_defined & domain & close); auto.
  destruct (defined_as n _ (real_operation reals n (proj1 tame_n) operands_defined domain)) as [Dn real].
  split; [now destruct tame_n|]. split; [assumption|]. rewrite real. now apply add_rounding_sound.
Qed.

Theorem error_of_sound n p : error_of n = Some p -> within n (value p).
Proof.
  unfold error_of. destruct known_error eqn:known.
  - intros [= <-]. rewrite pconst_value. now apply (known_error_sound K).
  - destruct bound_of eqn:found; [apply bound_of_sound in found as (Fn & Dn & close) | easy].
    intros [= <-]. repeat split; auto using total_sound.
Qed.

End Error.
