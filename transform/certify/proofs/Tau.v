(** * The paper's Theorem 1, restated for runs

    The transformation τ of "Eliminating Unstable Tests in Floating-Point
    Programs" is correct for any pair of abstractions with the paper's two
    properties. τ leaves lets as they are, so here they are part of [floats] and
    [reals], which give each name its values in the two runs.

    The paper states the theorem for the tuples of its denotational semantics.
    Here it is about the float and the real run on one input. The tuples are not
    formalized, so that they describe those runs is not proved. *)
From Coq Require Import Reals Bool.
From Flocq Require Import Core BinarySingleNaN.
From Stablefp Require Import Language.

(** The paper's programs without the warning. [Conditional guard yes rest] is
    "if guard then yes", followed by any number of elsif and one else. *)
Inductive source :=
  | Result (a : name)
  | Conditional (guard : cond) (yes : source) (rest : branches)
with branches :=
  | Elsif (guard : cond) (yes : source) (rest : branches)
  | Else (no : source).

Scheme source_induction := Induction for source Sort Prop
with branches_induction := Induction for branches Sort Prop.

(** A conditional takes the first branch whose guard holds. *)
Fixpoint as_stmt (s : source) : stmt :=
  match s with
  | Result a => Return a
  | Conditional guard yes rest => If guard (as_stmt yes) (branches_as_stmt rest)
  end
with branches_as_stmt (bs : branches) : stmt :=
  match bs with
  | Elsif guard yes rest => If guard (as_stmt yes) (branches_as_stmt rest)
  | Else no => as_stmt no
  end.

Section Tau.
Context {fmt : format}.
Variables beta_pos beta_neg : cond -> cond.

(** The paper's τ. [refuted] is the conjunction of β⁻ of the earlier guards. *)
Fixpoint tau (s : source) : stmt :=
  match s with
  | Result a => Return a
  | Conditional guard yes rest => If (beta_pos guard) (tau yes) (tau_branches (beta_neg guard) rest)
  end
with tau_branches (refuted : cond) (bs : branches) : stmt :=
  match bs with
  | Elsif guard yes rest =>
      If (And (beta_pos guard) refuted) (tau yes) (tau_branches (And (beta_neg guard) refuted) rest)
  | Else no => If refuted (tau no) Warning
  end.

Variables (floats : name -> fp) (reals : name -> option R).

(** The guard has the value [b] in both runs. *)
Definition settled (guard : cond) (b : bool) : Prop :=
  float_cond floats guard = b /\ real_cond reals guard = Some b.

(** The paper's two properties. *)
Hypothesis beta_pos_sound : forall c, float_cond floats (beta_pos c) = true -> settled c true.
Hypothesis beta_neg_sound : forall c, float_cond floats (beta_neg c) = true -> settled c false.

(** The statement gives [v], along the real path. *)
Definition stably_gives (s : stmt) (v : fp) : Prop := run floats s = Some v /\ stable floats reals s.

Lemma take_branch guard b yes no v :
  settled guard b -> stably_gives (if b then yes else no) v -> stably_gives (If guard yes no) v.
Proof.
  intros [in_floats in_reals] [gives is_stable]. unfold stably_gives. simpl.
  rewrite in_floats. now destruct b.
Qed.

(** Theorem 1, first part: a result of τ is the original's, on a stable path. *)
Theorem tau_result_is_stable s v : run floats (tau s) = Some v -> stably_gives (as_stmt s) v.
Proof.
  induction s as [a | guard yes IHyes rest IHrest | guard yes IHyes rest IHrest | no IHno]
    using source_induction with (P0 := fun bs => forall refuted,
      run floats (tau_branches refuted bs) = Some v ->
      float_cond floats refuted = true /\ stably_gives (branches_as_stmt bs) v); simpl.
  - now split.
  - destruct (float_cond floats (beta_pos guard)) eqn:pos; intros gives.
    + apply take_branch with true; auto.
    + destruct (IHrest _ gives). apply take_branch with false; auto.
  - intros refuted. destruct (_ && _) eqn:pos; intros gives.
    + apply andb_prop in pos as [pos earlier]. split; [|apply take_branch with true]; auto.
    + destruct (IHrest _ gives) as [neg rest_gives]. apply andb_prop in neg as [neg earlier].
      split; [|apply take_branch with false]; auto.
  - intros refuted. destruct (float_cond floats refuted); [auto | easy].
Qed.

(** Theorem 1, second part: where the original is unstable, τ gives the warning. *)
Theorem tau_warns_if_unstable s : ~ stable floats reals (as_stmt s) -> run floats (tau s) = None.
Proof.
  intros unstable. destruct (run floats (tau s)) as [v|] eqn:gives; [|reflexivity].
  now apply tau_result_is_stable in gives as [_ is_stable].
Qed.

End Tau.
