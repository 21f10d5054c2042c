(** * Showing that a polynomial is not negative

    The unknowns, called atoms, are never negative, and some have known bounds in
    terms of lower atoms. [eliminate] takes the leading monomial, puts a bound in
    the place of one of its atoms, and lets like monomials cancel. It is done when
    no negative coefficient is left. The order of the monomials and the choice of
    the atom decide only whether it succeeds, so nothing is proved about them. *)
From Coq Require Import Reals ZArith List Bool Lra Psatz.
From Flocq Require Import Core.
From Stablefp Require Import Dyadic.
Import ListNotations.
Local Open Scope R_scope.

Definition atom := positive.

(** Both are kept in descending order. *)
Definition monomial := list atom.
Definition polynomial := list (dyadic * monomial).

Fixpoint compare_monomials (m n : monomial) : comparison :=
  match m, n with
  | [], [] => Eq | [], _ => Lt | _, [] => Gt
  | a :: m, b :: n => match Pos.compare a b with Eq => compare_monomials m n | order => order end
  end.

Fixpoint times_atom (a : atom) (m : monomial) : monomial :=
  match m with
  | b :: rest => if Pos.ltb a b then b :: times_atom a rest else a :: m
  | [] => [a]
  end.

Fixpoint padd (p : polynomial) : polynomial -> polynomial :=
  fix onto q :=
    match p, q with
    | [], _ => q
    | _, [] => p
    | (c, m) :: p', (d, n) :: q' =>
        match compare_monomials m n with
        | Gt => (c, m) :: padd p' q
        | Lt => (d, n) :: onto q'
        | Eq => (c +d d, m) :: padd p' q'
        end
    end.

Definition times_term (c : dyadic) (m : monomial) (p : polynomial) : polynomial :=
  if dzero c then [] else map (fun '(d, n) => (c *d d, fold_right times_atom m n)) p.

Definition pscale (c : dyadic) : polynomial -> polynomial := times_term c [].
Definition pconst (c : dyadic) : polynomial := pscale c [(d1, [])].
Definition patom (a : atom) : polynomial := [(d1, [a])].
Definition pmul (p q : polynomial) : polynomial := fold_right (fun '(c, m) => padd (times_term c m q)) [] p.
Definition ptrim_up : polynomial -> polynomial := map (fun '(c, m) => (trim_up c, m)).

Infix "+p" := padd (at level 50, left associativity).
Infix "*p" := pmul (at level 40, left associativity).

(** [m] less one factor [a]. *)
Fixpoint without (a : atom) (m : monomial) : option monomial :=
  match m with
  | [] => None
  | b :: rest => if Pos.eqb a b then Some rest else option_map (cons b) (without a rest)
  end.

(** The factors of [m] that [n] lacks. *)
Definition lacking (m n : monomial) : monomial :=
  fold_left (fun m a => match without a m with Some rest => rest | None => m end) n m.

Section Elimination.

(** [bound true a] is a polynomial below the atom, and [bound false a] one above it. *)
Variable bound : bool -> atom -> option polynomial.

(** Something at most c·m, made by replacing the first of [choices] that has a bound. *)
Fixpoint replace_one (c : dyadic) (m : monomial) (choices : list atom) : option polynomial :=
  match choices with
  | [] => if dnonneg c then Some [] else None
  | a :: others =>
      match without a m, bound (dnonneg c) a with
      | Some rest, Some p => Some (times_term c rest p)
      | _, _ => replace_one c m others
      end
  end.

(** Where [m] differs from the monomial of the other sign that is most like it, unless
    that is more than [best]. Those atoms stand in the way of cancelling. *)
Fixpoint least_difference (c : dyadic) (m best : monomial) (rest : polynomial) : monomial :=
  match best, rest with
  | _ :: _ :: _, (d, n) :: rest =>
      let difference := if xorb (dnonneg c) (dnonneg d) then lacking m n else [] in
      let better := match difference with [] => false | _ => Nat.ltb (length difference) (length best) end in
      least_difference c m (if better then difference else best) rest
  | _, _ => best
  end.

Fixpoint all_nonneg (p : polynomial) : bool :=
  match p with [] => true | (c, _) :: rest => if dnonneg c then all_nonneg rest else false end.

Fixpoint eliminate (fuel : nat) (p : polynomial) : bool :=
  if all_nonneg p then true else
  match fuel, p with
  | S fuel, (c, m) :: rest =>
      match replace_one (trim_down c) m (least_difference c m m rest ++ m) with
      | Some lower => eliminate fuel (lower +p rest)
      | None => false
      end
  | _, _ => false
  end.

End Elimination.

Section Values.
Variable atom_value : atom -> R.

Definition monomial_value : monomial -> R := fold_right (fun a => Rmult (atom_value a)) 1.

Fixpoint pvalue (p : polynomial) : R :=
  match p with [] => 0 | (c, m) :: rest => F2R c * monomial_value m + pvalue rest end.

Lemma compare_monomials_eq m : forall n, compare_monomials m n = Eq -> m = n.
Proof.
  induction m as [|a m IH]; intros [|b n]; simpl; try easy.
  case Pos.compare_spec; try easy. now intros -> ->%IH.
Qed.

Lemma times_atom_value a m : monomial_value (times_atom a m) = atom_value a * monomial_value m.
Proof. induction m as [|b m IH]; simpl; [|destruct Pos.ltb; simpl; rewrite ?IH]; ring. Qed.

Lemma padd_value p : forall q, pvalue (p +p q) = pvalue p + pvalue q.
Proof.
  induction p as [|[c m] p IHp]; induction q as [|[d n] q IHq]; try (simpl; ring).
  simpl in *. destruct (compare_monomials m n) eqn:order; simpl; rewrite ?IHq, ?IHp; simpl; try ring.
  apply compare_monomials_eq in order as ->. rewrite dadd_value. ring.
Qed.

Lemma times_term_value c m p : pvalue (times_term c m p) = F2R c * monomial_value m * pvalue p.
Proof.
  unfold times_term. destruct (dzero c) eqn:zero; [rewrite (dzero_value c zero); simpl; ring|].
  induction p as [|[d n] p IH]; simpl; [ring|]. rewrite IH, dmul_value.
  enough (monomial_value (fold_right times_atom m n) = monomial_value m * monomial_value n) as -> by ring.
  induction n as [|a n IHn]; simpl; rewrite ?times_atom_value, ?IHn; ring.
Qed.

Lemma pscale_value c p : pvalue (pscale c p) = F2R c * pvalue p.
Proof. unfold pscale. rewrite times_term_value. simpl. ring. Qed.

Lemma pconst_value c : pvalue (pconst c) = F2R c.
Proof. unfold pconst. rewrite pscale_value. simpl. rewrite d1_value. ring. Qed.

Lemma patom_value a : pvalue (patom a) = atom_value a.
Proof. simpl. rewrite d1_value. ring. Qed.

Lemma pmul_value p q : pvalue (p *p q) = pvalue p * pvalue q.
Proof. induction p as [|[c m] p IH]; simpl; rewrite ?padd_value, ?times_term_value, ?IH; ring. Qed.

Lemma pnil_value : pvalue [] = 0.
Proof. reflexivity. Qed.

Lemma without_value a m : forall rest, without a m = Some rest -> monomial_value m = atom_value a * monomial_value rest.
Proof.
  induction m as [|b m IH]; simpl; [easy|]. case Pos.eqb_spec; [now intros -> rest [= ->]|].
  destruct (without a m); [|easy]. intros _ rest [= <-]. simpl. rewrite (IH _ eq_refl). ring.
Qed.

Hypothesis atoms_nonneg : forall a, 0 <= atom_value a.

Lemma monomial_nonneg m : 0 <= monomial_value m.
Proof. induction m; simpl; [lra | now apply Rmult_le_pos]. Qed.

Lemma ptrim_up_ge p : pvalue p <= pvalue (ptrim_up p).
Proof. induction p as [|[c m] p IH]; simpl; [lra|]. generalize (trim_up_ge c) (monomial_nonneg m). nra. Qed.

Lemma all_nonneg_sound p : all_nonneg p = true -> 0 <= pvalue p.
Proof.
  induction p as [|[c m] p IH]; simpl; [lra|]. case dnonneg_spec; [|easy].
  intros nonneg rest%IH. generalize (monomial_nonneg m). nra.
Qed.

Variable bound : bool -> atom -> option polynomial.
Hypothesis bound_sound : forall below a p,
  bound below a = Some p -> if below then pvalue p <= atom_value a else atom_value a <= pvalue p.

Lemma replace_one_sound c m choices p : replace_one bound c m choices = Some p -> pvalue p <= F2R c * monomial_value m.
Proof.
  induction choices as [|a others IH]; simpl.
  - case dnonneg_spec; [|easy]. intros nonneg [= <-]. generalize (monomial_nonneg m). simpl. nra.
  - destruct (without a m) as [rest|] eqn:factor; [|assumption].
    destruct (bound _ a) as [q|] eqn:bounded; [|assumption]. intros [= <-].
    rewrite times_term_value, (without_value _ _ _ factor). apply bound_sound in bounded.
    pose proof (monomial_nonneg rest). destruct (dnonneg_spec c).
    + assert (0 <= F2R c * monomial_value rest) by nra. nra.
    + assert (F2R c * monomial_value rest <= 0) by nra. nra.
Qed.

Theorem eliminate_sound fuel : forall p, eliminate bound fuel p = true -> 0 <= pvalue p.
Proof.
  induction fuel as [|fuel IH]; intros p; cbn [eliminate];
    (destruct (all_nonneg p) eqn:done; [intros _; now apply all_nonneg_sound|]); [easy|].
  destruct p as [|[c m] rest]; [easy|]. destruct replace_one as [lower|] eqn:replaced; [|easy].
  intros smaller%IH. rewrite padd_value in smaller. apply replace_one_sound in replaced.
  generalize (trim_down_le c) (monomial_nonneg m). simpl. nra.
Qed.

End Values.

#[global] Hint Rewrite padd_value pscale_value pconst_value patom_value pmul_value pnil_value : values.
