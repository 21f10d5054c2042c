(** * The checker, and its theorem

    The checker walks the transformed program, and learns from each guard that it
    passes. At each result, what it knows must settle every guard of the original
    on a path to the same result. It never asks how the program was made. *)
From Coq Require Import Reals ZArith List Bool Lra FMapPositive.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Tau Ieee Dyadic Graph Claims Constants Classes Overflow Error Order.
Import ListNotations.

Fixpoint guards_of (s : stmt) : list cond :=
  match s with If guard yes no => guard :: guards_of yes ++ guards_of no | _ => [] end.

(** The parts of a guard, each after its own parts. *)
Fixpoint parts (c : cond) : list cond :=
  match c with Not d => parts d | And d e | Or d e => parts d ++ parts e | _ => [] end ++ [c].

Definition sides (c : cond) : list (name * name) := match c with Compare _ a b => [(a, b)] | _ => [] end.

(** The comparisons that must hold if [c] does, leaving its disjunctions aside. *)
Fixpoint conjuncts (c : cond) : list claim :=
  match c with
  | Compare op a b => [Passed op a b]
  | And c d => conjuncts c ++ conjuncts d
  | Truth false => [Absurd]
  | _ => []
  end.

Definition assume (claims : list claim) (K : knowledge) : knowledge := fold_right record K claims.

(** [c] is a conjunction of comparisons that held. *)
Fixpoint has_held (K : knowledge) (c : cond) : bool :=
  match c with
  | Compare op a b => knows K (Passed op a b)
  | And c d => has_held K c &&& has_held K d
  | Truth b => b
  | _ => false
  end.

(** What is known leads [s] to return [a], in both runs. *)
Fixpoint leads_to (s : stmt) (K : knowledge) (a : name) : bool :=
  match s with
  | Return b => Pos.eqb a b
  | Warning => false
  | If guard yes no =>
      (knows K (Settled guard true) &&& leads_to yes K a) ||| (knows K (Settled guard false) &&& leads_to no K a)
  end.

Section Walk.
Context {fmt : format} {g : graph}.
Variable hint_for : name -> hint.

(** The conditions to settle: which operand wins each min and max, and the parts
    of the original's guards. *)
Variables contests questions : list cond.

Definition settling_rules (K : knowledge) (c : cond) : list rule :=
  match c with
  | Truth b => [ [] ==> Settled c b ]
  | Compare op a b =>
      provided (decides K op a b true) [ [] ==> Settled c true ] ++
      provided (decides K op a b false) [ [] ==> Settled c false ]
  | Not d => [ [Settled d true] ==> Settled c false; [Settled d false] ==> Settled c true ]
  | And d e =>
      [ [Settled d true; Settled e true] ==> Settled c true;
        [Settled d false] ==> Settled c false; [Settled e false] ==> Settled c false ]
  | Or d e =>
      [ [Settled d false; Settled e false] ==> Settled c false;
        [Settled d true] ==> Settled c true; [Settled e true] ==> Settled c true ]
  end.

Definition mirror_rules (K : knowledge) (n : name) : list rule :=
  match hint_for n with Mirror m _ => overflow_rules K n m | _ => [] end.

(** Takes in the comparisons of [c], and checks their margins. *)
Definition enter (c : cond) (K : knowledge) : knowledge :=
  let K := up (sweep mirror_rules names (classify (assume (conjuncts c) K))) in
  let tests := passed (assume (conjuncts c) nothing) in
  let wanted := flat_map sides (contests ++ questions) in
  sweep (fun K => margin_rules hint_for K wanted) tests K.

(** The winners come first, since they make a min or max exact. *)
Definition settle (K : knowledge) : knowledge :=
  sweep settling_rules questions (if contests then K else up (sweep settling_rules contests K)).

(** Learns from each disjunction in [c] what both of its cases show. *)
Fixpoint by_cases (c : cond) (K : knowledge) : knowledge :=
  match c with
  | And c d => by_cases d (by_cases c K)
  | Or c d => common (settle (by_cases c (enter c K))) (settle (by_cases d (enter d K)))
  | _ => K
  end.

Definition learn (c : cond) (K : knowledge) : knowledge := settle (by_cases c (enter c K)).

(** [goal] is met at each result of [s]. An else branch learns nothing. *)
Fixpoint walk (goal : knowledge -> name -> bool) (s : stmt) (K : knowledge) : bool :=
  match s with
  | Return a => knows K Absurd ||| goal K a
  | Warning => true
  | If guard yes no => walk goal yes (learn guard K) &&& walk goal no K
  end.

Context {v : valuation}.

Lemma assume_sound claims K : Forall holds claims -> sound K -> sound (assume claims K).
Proof. induction 1; simpl; auto using record_sound. Qed.

Lemma conjuncts_hold c : float_cond fl c = true -> Forall holds (conjuncts c).
Proof.
  induction c as [[]| | | |]; simpl; try easy; auto. intros [? ?]%andb_prop. apply Forall_app. auto.
Qed.

Lemma has_held_sound K c : sound K -> has_held K c = true -> float_cond fl c = true.
Proof.
  intros truth. induction c; try easy; cbn [has_held].
  - apply (knows_sound _ (Passed _ _ _) truth).
  - intros [? ?]%andb_prop. apply andb_true_intro. auto.
Qed.

Lemma leads_to_sound K a s : sound K -> leads_to s K a = true -> stably_gives fl re s (fl a).
Proof.
  intros truth. induction s as [b| |guard yes IHyes no IHno]; cbn [leads_to]; [now intros ->%Pos.eqb_eq | easy |].
  intros [[known%(knows_sound _ _ truth) rest]%andb_prop | [known%(knows_sound _ _ truth) rest]%andb_prop]%orb_prop;
    apply (take_branch _ _ _ _ _ _ _ known); auto.
Qed.

Lemma settling_rules_valid K c : sound K -> Forall valid (settling_rules K c).
Proof.
  intros truth. destruct c as [b|op a b|d|d e|d e]; cbn [settling_rules]; each_rule; eauto using decides_sound;
    unfold settled; simpl; repeat intros [-> ->]; rewrite ?andb_false_r, ?orb_true_r; auto;
    now destruct (real_cond re d) as [[]|].
Qed.

Lemma enter_sound c K : float_cond fl c = true -> sound K -> sound (enter c K).
Proof.
  intros held%conjuncts_hold truth. apply sweep_sound, up_sound, sweep_sound; [| |now apply classify_sound, assume_sound].
  - intros L [[op a] b] ? test%passed_sound; [now apply margin_rules_valid | apply assume_sound; auto using nothing_sound].
  - intros L n ? _. unfold mirror_rules. destruct (hint_for n); auto using overflow_rules_valid.
Qed.

Lemma settle_sound K : sound K -> sound (settle K).
Proof.
  intros truth. unfold settle. apply sweep_sound; [auto using settling_rules_valid|].
  destruct contests; [assumption|]. apply up_sound, sweep_sound; auto using settling_rules_valid.
Qed.

Lemma by_cases_sound c : forall K, float_cond fl c = true -> sound K -> sound (by_cases c K).
Proof.
  induction c; cbn [by_cases float_cond]; auto; intros K.
  - intros [? ?]%andb_prop. auto.
  - intros [held|held]%orb_prop truth; apply common_sound; auto 6 using settle_sound, enter_sound.
Qed.

Lemma walk_sound goal s x : forall K, sound K -> walk goal s K = true -> run fl s = Some x ->
  exists L a, sound L /\ goal L a = true /\ x = fl a.
Proof.
  induction s as [a| |guard yes IHyes no IHno]; cbn [walk run]; intros K truth; [ | easy | ].
  - intros [absurd%(knows_sound _ _ truth) | met]%orb_prop [= <-]; [easy | eauto].
  - intros [on_yes on_no]%andb_prop. destruct (float_cond fl guard) eqn:held; [|eauto].
    apply IHyes with (2 := on_yes), settle_sound, by_cases_sound, enter_sound; assumption.
Qed.

End Walk.

Inductive verdict :=
  | Accepted
  | LetsOutOfOrder
  | InputsNotChecked   (* a result may be reached with an input that is not finite, or is outside the domain *)
  | PathNotSettled.    (* a result may be reached where the original's path is unstable, or leads to another *)

Section Checker.
Context {fmt : format}.
Variables (defs : lets) (original transformed : stmt).
Variables (domain : cond) (bounds : list (name * (Z * Z))).
Variable hints : list (name * hint).

Definition finite_inputs : list claim :=
  flat_map (fun '(a, t) => match t with Input _ => [Is Finite a] | _ => [] end) defs.

Definition bound_rules (_ : knowledge) (bound : name * (Z * Z)) : list rule :=
  let '(a, (m, e)) := bound in
  [ [] ==> Within a (Float radix2 m e); [] ==> Is Finite a ] ++ provided (dzero (Float radix2 m e)) [ [] ==> Is Exact a ].

(** The first walk shows that results come only from finite inputs in the domain.
    The second may then take that, and the bounds, as known from the start. *)
Definition check : verdict :=
  let g := graph_of defs in
  let hint_table := table_of hints in
  let hint_for a := match PositiveMap.find a hint_table with Some h => h | None => NoHint end in
  let contests := flat_map (fun '(n, _) =>
    match node n with Min a b | Max a b => [Compare Less a b; Compare Less b a] | _ => [] end) hints in
  let constants := up (sweep constant_rules names nothing) in
  if negb (ordered (rev defs)) then LetsOutOfOrder else
  if negb (walk hint_for [] [] (fun K _ => all (knows K) finite_inputs &&& has_held K domain) transformed constants)
  then InputsNotChecked else
  if walk hint_for contests (flat_map parts (guards_of original)) (leads_to original) transformed
       (sweep bound_rules bounds (assume finite_inputs constants))
  then Accepted else PathNotSettled.

Lemma bound_rules_valid inputs in_order K bound :
  error_within defs inputs bound -> Forall (valid (v := valuation_of defs inputs in_order)) (bound_rules K bound).
Proof.
  destruct bound as [a [m e]]. intros (Fa & r & real & close). unfold bound_rules. each_rule; auto.
  - unfold within, defined, reals. simpl. now rewrite real.
  - intros _. simpl. rewrite real. f_equal. rewrite dzero_value in close by assumption. revert close. split_Rabs; lra.
Qed.

Theorem check_sound_given_bounds : check = Accepted -> bounds_hold defs domain bounds -> correct defs original transformed.
Proof.
  unfold check. destruct (ordered (rev defs)) eqn:in_order; [|easy].
  destruct (walk _ [] [] _ _ _) eqn:first; [|easy]. cbn [negb].
  destruct (walk _ _ _ (leads_to _) _ _) eqn:second; [|easy]. intros _ true_bounds inputs.
  set (v := valuation_of defs inputs in_order). unfold correct_on.
  destruct (run _ transformed) as [x|] eqn:gives; [right | now left].
  set (base := up _) in *. assert (constants : sound (v := v) base).
  { apply up_sound, sweep_sound; auto using constant_rules_valid, nothing_sound. }
  destruct (walk_sound _ _ _ _ _ x _ constants first gives) as (K & _ & truth & [known in_domain]%andb_prop & _).
  assert (inputs_known : Forall (holds (v := v)) finite_inputs).
  { apply Forall_forall. intros c member. now apply (knows_sound K), (all_spec _ _ known). }
  assert (inputs_finite : forall a n, In (a, Input n) defs -> finite (inputs n)).
  { intros a n bound. rewrite <- (fl_is (v := v) a (Input n) : _ -> _ = inputs n).
    - apply (proj1 (Forall_forall _ _) inputs_known (Is Finite a)), in_flat_map. exists (a, Input n). simpl. auto.
    - apply term_in_ordered; [assumption | now apply -> in_rev]. }
  specialize (true_bounds inputs inputs_finite (has_held_sound _ _ truth in_domain)). rewrite Forall_forall in true_bounds.
  assert (start : sound (v := v) (sweep bound_rules bounds (assume finite_inputs base))).
  { apply sweep_sound, assume_sound; auto. intros. apply bound_rules_valid. auto. }
  destruct (walk_sound _ _ _ _ _ x _ start second gives) as (L & a & at_result & leads & ->).
  apply (leads_to_sound _ _ _ at_result) in leads as [same is_stable]. auto.
Qed.

End Checker.

(** The theorem: if the checker accepts, then on every input the transformed program
    gives the warning, or the original's result along the real path. *)
Theorem check_sound {fmt : format} defs original transformed hints :
  check defs original transformed (Truth true) [] hints = Accepted -> correct defs original transformed.
Proof. intros accepted. apply (check_sound_given_bounds _ _ _ _ _ _ accepted). constructor. Qed.

(** Proves [check ... = Accepted] by running the checker once, in Coq's kernel. *)
Ltac run_checker :=
  lazymatch goal with |- ?check = Accepted =>
    tryif abstract (vm_cast_no_check (eq_refl Accepted)) then idtac
    else let verdict := eval vm_compute in check in fail "the checker rejects the program:" verdict
  end.
