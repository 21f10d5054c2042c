(** * What the checker knows

    On each path through the transformed program, the checker keeps a set of
    claims that are true of every input that takes the path. *)
From Coq Require Import Reals ZArith List Bool FMapPositive.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language Tau Rounding Ieee Dyadic Graph.
Import ListNotations.
Local Open Scope R_scope.

(** See [has] for their meanings. *)
Inductive property :=
  | Number | Finite | BelowInfinity | AboveMinusInfinity | NonNeg | NonZero
  | RealNonNeg | Exact | Rounded | SureSign | AtLeastZero | AtMostZero.

(** See [holds]. *)
Inductive claim :=
  | Is (p : property) (a : name)
  | Equals (a : name) (x : dyadic)
  | Within (a : name) (error : dyadic)
  | NoLarger (a b : name)
  | Passed (op : relop) (a b : name)
  | Settled (guard : cond) (b : bool)
  | Absurd.

Scheme Equality for property.

Definition claim_eq_dec (c d : claim) : {c = d} + {c <> d}.
Proof. repeat decide equality. Defined.

Definition same_claim (c d : claim) : bool :=
  match c, d with
  | Is p a, Is q b => property_beq p q &&& Pos.eqb a b
  | Is _ _, _ | _, Is _ _ => false
  | _, _ => if claim_eq_dec c d then true else false
  end.

Lemma same_claim_eq c d : same_claim c d = true -> c = d.
Proof.
  destruct c, d; try easy; unfold same_claim; try now destruct claim_eq_dec.
  now intros [->%internal_property_dec_bl ->%Pos.eqb_eq]%andb_prop.
Qed.

(** Claims are kept in buckets, only so that they are found quickly. *)
Definition knowledge := PositiveMap.t (list claim).

Fixpoint first_name (c : cond) : name :=
  match c with Truth _ => 1%positive | Compare _ a _ => a | Not c | And _ c | Or _ c => first_name c end.

Definition key (c : claim) : positive :=
  match c with
  | Is _ a | Equals a _ | Within a _ | NoLarger a _ => a~0
  | Settled guard _ => (first_name guard)~1
  | Passed _ _ _ | Absurd => 1
  end%positive.

Definition bucket (K : knowledge) (k : positive) : list claim :=
  match PositiveMap.find k K with Some claims => claims | None => [] end.

Definition nothing : knowledge := PositiveMap.empty _.
Definition knows (K : knowledge) (c : claim) : bool := any (same_claim c) (bucket K (key c)).
Definition is (K : knowledge) (p : property) (a : name) : bool := knows K (Is p a).

Definition record (c : claim) (K : knowledge) : knowledge :=
  if knows K c then K else PositiveMap.add (key c) (c :: bucket K (key c)) K.

Fixpoint pick {A} (f : claim -> option A) (claims : list claim) : option A :=
  match claims with [] => None | c :: rest => match f c with None => pick f rest | found => found end end.

(** The float value of [a], if it is a known constant. *)
Definition constant (K : knowledge) (a : name) : option dyadic :=
  pick (fun c => match c with Equals b x => if Pos.eqb a b then Some x else None | _ => None end) (bucket K a~0).

Definition known_error (K : knowledge) (a : name) : option dyadic :=
  pick (fun c => match c with Within b e => if Pos.eqb a b then Some e else None | _ => None end) (bucket K a~0).

(** The float comparisons that held on the way here. *)
Definition passed (K : knowledge) : list (relop * name * name) :=
  flat_map (fun c => match c with Passed op a b => [(op, a, b)] | _ => [] end) (bucket K 1).

(** What is known in either of two cases. *)
Definition common (K L : knowledge) : knowledge :=
  if knows K Absurd then L else if knows L Absurd then K else PositiveMap.map (filter (knows L)) K.

(** A rule draws a conclusion from premises. *)
Inductive rule := Rule (premises : list claim) (conclusion : claim).
Infix "==>" := Rule (at level 55, right associativity).

Definition apply_rule (K : knowledge) (r : rule) : knowledge :=
  let (premises, conclusion) := r in if all (knows K) premises then record conclusion K else K.

Definition apply_rules (rules : list rule) (K : knowledge) : knowledge := fold_left apply_rule rules K.

Definition provided (b : bool) (rules : list rule) : list rule := if b then rules else [].

(** Applies the rules for each item in turn. *)
Definition sweep {A} (rules : knowledge -> A -> list rule) (items : list A) (K : knowledge) : knowledge :=
  fold_left (fun K item => apply_rules (rules K item) K) items K.

Section Meaning.
Context {fmt : format} {g : graph} {v : valuation}.

Definition has (p : property) (a : name) : Prop :=
  match p with
  | Number => number (fl a)
  | Finite => finite (fl a)
  | BelowInfinity => number (fl a) /\ extended (fl a) < top
  | AboveMinusInfinity => number (fl a) /\ - top < extended (fl a)
  | NonNeg => nonneg (fl a)
  | NonZero => nonzero (fl a)
  | RealNonNeg => forall r, re a = Some r -> 0 <= r
  | Exact => finite (fl a) -> re a = Some (val a)
  | Rounded => number (fl a) -> exists r, re a = Some r /\ extended (fl a) = saturate r
  | SureSign => number (fl a) /\ exists r, re a = Some r /\ Rcompare r 0 = Rcompare (extended (fl a)) 0
  | AtLeastZero => exists r, re a = Some r /\ 0 <= r
  | AtMostZero => exists r, re a = Some r /\ r <= 0
  end.

Definition within (a : name) (error : R) : Prop := finite (fl a) /\ defined a /\ Rabs (val a - reals a) <= error.

Definition holds (c : claim) : Prop :=
  match c with
  | Is p a => has p a
  | Equals a x => finite (fl a) /\ val a = F2R x
  | Within a error => within a (F2R error)
  | NoLarger a b => finite (fl a) /\ Rabs (val a) <= Rabs (val b)
  | Passed op a b => float_cond fl (Compare op a b) = true
  | Settled guard b => settled fl re guard b
  | Absurd => False
  end.

Definition sound (K : knowledge) : Prop := forall k c, In c (bucket K k) -> holds c.

Definition valid (r : rule) : Prop :=
  let (premises, conclusion) := r in fold_right (fun c (rest : Prop) => holds c -> rest) (holds conclusion) premises.

Lemma valid_intro premises conclusion :
  ((forall c, In c premises -> holds c) -> holds conclusion) -> valid (premises ==> conclusion).
Proof.
  induction premises as [|c rest IH]; simpl; [now intros follows; apply follows|]. intros follows first. apply IH.
  intros others. apply follows. intros d [<-|]; auto.
Qed.

Lemma provided_valid b rules : (b = true -> Forall valid rules) -> Forall valid (provided b rules).
Proof. destruct b; simpl; auto. Qed.

Lemma nothing_sound : sound nothing.
Proof. intros k c. unfold bucket, nothing. now rewrite PositiveMap.gempty. Qed.

Lemma knows_sound K c : sound K -> knows K c = true -> holds c.
Proof. intros truth (d & member & ->%same_claim_eq)%any_spec. eauto. Qed.

Lemma is_sound K p a : sound K -> is K p a = true -> has p a.
Proof. apply (knows_sound K (Is p a)). Qed.

Lemma record_sound c K : holds c -> sound K -> sound (record c K).
Proof.
  intros new truth k d. unfold record. destruct knows; [apply truth|]. unfold bucket at 1.
  destruct (Pos.eq_dec k (key c)) as [->|other]; [|rewrite PositiveMap.gso by assumption; apply truth].
  rewrite PositiveMap.gss. intros [<-|]; eauto.
Qed.

Lemma pick_spec {A} (f : claim -> option A) claims x : pick f claims = Some x -> exists c, In c claims /\ f c = Some x.
Proof.
  induction claims as [|c rest IH]; simpl; [easy|]. destruct (f c) eqn:found.
  - intros [= <-]. eauto.
  - intros (d & ? & ?)%IH. eauto.
Qed.

Lemma constant_sound K a x : sound K -> constant K a = Some x -> finite (fl a) /\ val a = F2R x.
Proof.
  intros truth ([] & known%truth & found)%pick_spec; try easy.
  revert found. case Pos.eqb_spec; [now intros -> [= <-] | easy].
Qed.

Lemma known_error_sound K a e : sound K -> known_error K a = Some e -> within a (F2R e).
Proof.
  intros truth ([] & known%truth & found)%pick_spec; try easy.
  revert found. case Pos.eqb_spec; [now intros -> [= <-] | easy].
Qed.

Lemma passed_sound K op a b : sound K -> In (op, a, b) (passed K) -> holds (Passed op a b).
Proof. intros truth ([] & known%truth & found)%in_flat_map; try easy. now destruct found as [[= <- <- <-]|[]]. Qed.

Lemma common_sound K L : sound K \/ sound L -> sound (common K L).
Proof.
  intros either. unfold common.
  destruct (knows K Absurd) eqn:absurd_K. { destruct either as [truth|]; [now apply knows_sound in absurd_K | easy]. }
  destruct (knows L Absurd) eqn:absurd_L. { destruct either as [|truth]; [easy | now apply knows_sound in absurd_L]. }
  intros k c. unfold bucket, PositiveMap.map. rewrite PositiveMap.gmapi.
  destruct (PositiveMap.find k K) eqn:found; [|easy]. intros [in_K in_L]%filter_In.
  destruct either as [truth|truth]; [apply (truth k); unfold bucket; now rewrite found | now apply (knows_sound L)].
Qed.

Lemma apply_rules_sound rules : Forall valid rules -> forall K, sound K -> sound (apply_rules rules K).
Proof.
  induction 1 as [|[premises conclusion] rules is_valid _ IH]; [easy|]. intros K truth. apply IH. simpl.
  destruct all eqn:known; [|assumption]. apply record_sound; [|assumption].
  induction premises; simpl in *; [assumption|]. split_ands. eauto using knows_sound.
Qed.

Lemma sweep_sound {A} rules (items : list A) :
  (forall K item, sound K -> In item items -> Forall valid (rules K item)) ->
  forall K, sound K -> sound (sweep rules items K).
Proof. induction items; simpl; auto 8 using apply_rules_sound. Qed.

End Meaning.

(** Leaves one goal for each rule of a list. *)
Ltac each_rule :=
  repeat match goal with
  | |- Forall _ [] => apply Forall_nil
  | |- Forall _ (_ :: _) => apply Forall_cons
  | |- Forall _ (_ ++ _) => apply Forall_app; split
  | |- Forall _ (provided _ _) => apply provided_valid; intro
  end; cbn [valid fold_right holds has].

(** Replaces each successful test of the knowledge by what it means. *)
Ltac use_knowledge truth :=
  split_ands;
  repeat match goal with
  | H : is _ _ _ = true |- _ => apply (is_sound _ _ _ truth) in H; cbn [has] in H
  | H : Pos.eqb _ _ = true |- _ => apply Pos.eqb_eq in H
  end.
