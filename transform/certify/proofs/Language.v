(** * The language, and what a certificate says

    A program runs twice: in IEEE 754 arithmetic, as Flocq defines it, and in
    real arithmetic. This is the only file that a reader must believe. The others
    prove things about its definitions. *)
From Coq Require Import Reals ZArith QArith Qreals List Bool.
From Flocq Require Import Core BinarySingleNaN.

(** A binary format, with subnormals, infinities and NaN. Finite numbers have
    [prec] bits and lie below 2^[emax]; binary64 is 53 and 1024. *)
Class format := {
  prec : Z;
  emax : Z;
  prec_positive :> Prec_gt_0 prec;
  prec_below_emax :> Prec_lt_emax prec emax }.

Notation fp := (binary_float prec emax).
Notation finite x := (is_finite x = true).

(** ** Syntax *)

(** Each arithmetic subterm is bound by a let, and goes by its name. So a shared
    subterm is written once. Arithmetic never fails, so the lets can all come first. *)
Definition name := positive.

Inductive term :=
  | Input (position : nat)
  | Constant (m e : Z)            (* m·2^e in both runs *)
  | Literal (m e : Z) (q : Q)     (* m·2^e in the float run, and q in the real one *)
  | Neg (a : name) | Abs (a : name) | Sqrt (a : name)
  | Add (a b : name) | Sub (a b : name) | Mul (a b : name) | Div (a b : name)
  | Min (a b : name) | Max (a b : name)
  | Fma (a b c : name)
  | Unbound.                      (* what a name without a let stands for *)

Definition lets := list (name * term).

Inductive relop := Less | LessEq | Greater | GreaterEq | Equal | NotEqual.

Inductive cond :=
  | Truth (b : bool)
  | Compare (op : relop) (a b : name)
  | Not (c : cond) | And (c d : cond) | Or (c d : cond).

(** An n-ary conditional is a chain of [If]; see Tau.v. *)
Inductive stmt :=
  | Return (a : name)
  | Warning
  | If (guard : cond) (yes no : stmt).

(** [accepts op order] says whether [op] holds of two numbers in that order.
    [None] is the order of NaN with anything. *)
Definition accepts (op : relop) (order : option comparison) : bool :=
  match op, order with
  | (Less | LessEq | NotEqual), Some Lt
  | (LessEq | GreaterEq | Equal), Some Eq
  | (Greater | GreaterEq | NotEqual), Some Gt
  | NotEqual, None => true
  | _, _ => false
  end.

(** The value of each name, where [eval] gives a term's value from those of the
    names bound before it. The list has the last let first. *)
Fixpoint bind {V} (eval : (name -> V) -> term -> V) (none : V) (latest : lets) (a : name) : V :=
  match latest with
  | nil => none
  | (b, t) :: earlier =>
      if Pos.eqb a b then eval (bind eval none earlier) t else bind eval none earlier a
  end.

Section Semantics.
Context {fmt : format}.

(** ** The float run *)

(** Go's min and max: NaN wins, and -0 is below +0. *)
Definition float_min (x y : fp) : fp :=
  match Bcompare x y with
  | None => B754_nan | Some Lt => x | Some Gt => y
  | Some Eq => if Bsign x then x else y
  end.

Definition float_max (x y : fp) : fp :=
  match Bcompare x y with
  | None => B754_nan | Some Lt => y | Some Gt => x
  | Some Eq => if Bsign x then y else x
  end.

Definition float_of (m e : Z) : fp := binary_normalize prec emax _ _ mode_NE m e false.

(** Each operation rounds to nearest, with ties to even. *)
Definition float_term (inputs : nat -> fp) (value : name -> fp) (t : term) : fp :=
  match t with
  | Input n => inputs n
  | Constant m e | Literal m e _ => float_of m e
  | Neg a => Bopp (value a)
  | Abs a => Babs (value a)
  | Sqrt a => Bsqrt mode_NE (value a)
  | Add a b => Bplus mode_NE (value a) (value b)
  | Sub a b => Bminus mode_NE (value a) (value b)
  | Mul a b => Bmult mode_NE (value a) (value b)
  | Div a b => Bdiv mode_NE (value a) (value b)
  | Min a b => float_min (value a) (value b)
  | Max a b => float_max (value a) (value b)
  | Fma a b c => Bfma mode_NE (value a) (value b) (value c)
  | Unbound => B754_nan
  end.

Definition float_values (defs : lets) (inputs : nat -> fp) : name -> fp :=
  bind (float_term inputs) B754_nan (rev defs).

Fixpoint float_cond (value : name -> fp) (c : cond) : bool :=
  match c with
  | Truth b => b
  | Compare op a b => accepts op (Bcompare (value a) (value b))
  | Not c => negb (float_cond value c)
  | And c d => float_cond value c && float_cond value d
  | Or c d => float_cond value c || float_cond value d
  end.

(** The result of a statement. [None] is the warning. *)
Fixpoint run (value : name -> fp) (s : stmt) : option fp :=
  match s with
  | Return a => Some (value a)
  | Warning => None
  | If guard yes no => if float_cond value guard then run value yes else run value no
  end.

(** ** The real run

    [None] stands for no value: an infinite or NaN input, a division by zero, the
    root of a negative number, and whatever is computed from these. *)
Local Open Scope R_scope.

Definition given {A B} (x : option A) (f : A -> option B) : option B :=
  match x with Some x => f x | None => None end.

Definition real_term (inputs : nat -> fp) (value : name -> option R) (t : term) : option R :=
  let unary f a := given (value a) (fun x => Some (f x)) in
  let binary f a b := given (value a) (fun x => unary (f x) b) in
  match t with
  | Input n => if is_finite (inputs n) then Some (B2R (inputs n)) else None
  | Constant m e => Some (F2R (Float radix2 m e))
  | Literal _ _ q => Some (Q2R q)
  | Neg a => unary Ropp a
  | Abs a => unary Rabs a
  | Sqrt a => given (value a) (fun x => if Rle_dec 0 x then Some (sqrt x) else None)
  | Add a b => binary Rplus a b
  | Sub a b => binary Rminus a b
  | Mul a b => binary Rmult a b
  | Div a b => given (value b) (fun y => if Req_EM_T y 0 then None else unary (fun x => x / y) a)
  | Min a b => binary Rmin a b
  | Max a b => binary Rmax a b
  | Fma a b c => given (value a) (fun x => binary (fun y z => x * y + z) b c)
  | Unbound => None
  end.

Definition real_values (defs : lets) (inputs : nat -> fp) : name -> option R :=
  bind (real_term inputs) None (rev defs).

(** An operand that decides [And] or [Or] does so even if the other has no value. *)
Fixpoint real_cond (value : name -> option R) (c : cond) : option bool :=
  match c with
  | Truth b => Some b
  | Compare op a b =>
      given (value a) (fun x => given (value b) (fun y => Some (accepts op (Some (Rcompare x y)))))
  | Not c => option_map negb (real_cond value c)
  | And c d =>
      match real_cond value c, real_cond value d with
      | Some false, _ | _, Some false => Some false
      | Some true, Some true => Some true
      | _, _ => None
      end
  | Or c d =>
      match real_cond value c, real_cond value d with
      | Some true, _ | _, Some true => Some true
      | Some false, Some false => Some false
      | _, _ => None
      end
  end.

(** ** The promise *)

(** Each guard that the float run meets has a real value, and the same one. *)
Fixpoint stable (floats : name -> fp) (reals : name -> option R) (s : stmt) : Prop :=
  match s with
  | Return _ | Warning => True
  | If guard yes no =>
      real_cond reals guard = Some (float_cond floats guard) /\
      if float_cond floats guard then stable floats reals yes else stable floats reals no
  end.

(** [transformed] gives the warning, or else the inputs are finite, and it gives
    the very float that [original] gives, which took the path of the real run. *)
Definition correct_on (defs : lets) (original transformed : stmt) (inputs : nat -> fp) : Prop :=
  let floats := float_values defs inputs in
  let reals := real_values defs inputs in
  run floats transformed = None \/
  (forall a n, In (a, Input n) defs -> finite (inputs n)) /\
  run floats transformed = run floats original /\
  stable floats reals original.

Definition correct (defs : lets) (original transformed : stmt) : Prop :=
  forall inputs, correct_on defs original transformed inputs.

(** ** Hypotheses

    A program with constant margins is correct only if the error bounds behind
    them are true. Its certificate takes them as a hypothesis. *)

(** The name [a] is finite, has a real value, and is within m·2^e of it. *)
Definition error_within (defs : lets) (inputs : nat -> fp) (bound : name * (Z * Z)) : Prop :=
  let '(a, (m, e)) := bound in
  let x := float_values defs inputs a in
  finite x /\
  exists r, real_values defs inputs a = Some r /\ Rabs (B2R x - r) <= F2R (Float radix2 m e).

(** Each of [bounds] holds on all finite inputs that satisfy [domain]. *)
Definition bounds_hold (defs : lets) (domain : cond) (bounds : list (name * (Z * Z))) : Prop :=
  forall inputs,
  (forall a n, In (a, Input n) defs -> finite (inputs n)) ->
  float_cond (float_values defs inputs) domain = true ->
  Forall (error_within defs inputs) bounds.

End Semantics.
