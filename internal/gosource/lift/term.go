package lift

import (
	"go/ast"
	"go/types"
	"math"

	"github.com/stablefp/stablefp/expr"
)

// A Kind says how a Term is made.
type Kind uint8

const (
	Constant   Kind = iota // Number; of sort Other, it is nil
	Input                  // a value that is not computed here; see Origin
	Operation              // float arithmetic: Op on Args
	Comparison             // Op on two floats, or on two integers
	Connective             // Op on one or two truth values
	Choice                 // if Args[0] then Args[1] else Args[2]
	Conversion             // Args[0], in another sort
	Reading                // Args[0], as one expression of the function read it; see Read

	tuple   // a struct, an array or a call's results; Args are the parts
	pointer // to place
	slice   // Args are what holds the elements, the offset and the length
	closure
)

// A Sort is the part of a Go type that matters to arithmetic.
type Sort uint8

const (
	Other Sort = iota
	Float64
	Float32
	Int
	Bool
)

// IsFloat reports whether s is Float64 or Float32.
func (s Sort) IsFloat() bool { return s == Float64 || s == Float32 }

// A Term is a Go value, as a formula over the function's inputs. It is
// immutable, and equal formulas of one lifting are one pointer.
type Term struct {
	Kind   Kind
	Sort   Sort
	Op     expr.Op
	Args   []*Term
	Number float64 // of a Constant; true is 1
	Origin *Origin // of an Input
	Read   *Read   // of a Reading

	// Rounded is true if the value may differ from its real one even where all
	// comparisons go the real way.
	Rounded bool
	// Coarse is true if it is made from an integer that rounds only when it is too
	// large for its float. A comparison follows its formula, as if it were Rounded,
	// and it is taken on trust once that formula is lost.
	Coarse bool

	plain    *Term // the term without its Readings
	arms     int   // of its choices, up to manyArms
	listed   bool  // it is a constant, or a choice among constants
	infinite bool  // it is an infinite constant, or a choice that has one
	typ      types.Type
	place    *place
	function *functionValue
}

// Plain returns t without its Readings, so that equal values are one pointer.
func (t *Term) Plain() *Term {
	if t.plain != nil {
		return t.plain
	}
	return t
}

// Conjuncts returns conditions whose conjunction is the truth value t.
func (t *Term) Conjuncts() []*Term {
	if t.Op == expr.OpAnd {
		return append(t.Args[0].Conjuncts(), t.Args[1].Conjuncts()...)
	}
	return []*Term{t}
}

// IsFloor reports whether t is the result of math.Floor, Ceil, Trunc or Round.
func (t *Term) IsFloor() bool { return t.Kind == Operation && givesInteger(t.Op) }

// IsListed reports whether t is a constant, or a choice among constants.
func (t *Term) IsListed() bool { return t.listed }

// An Origin says where an Input comes from.
type Origin struct {
	// Name is Go text such as "poly[i].X", for people to read.
	Name string
	// Root is the parameter or global through which the value could be read on
	// entry, by the text in Name. It is nil for all other inputs.
	Root *types.Var
	// Given is true if it is what a parameter or a global held on entry, at any index.
	Given bool
	// Why says, if the input is Rounded, why its formula is not known.
	Why string
	// Called is true if a call that was not lifted gave the value.
	Called bool
	// Branch is the block or clause whose being entered the input stands for.
	// Anchor is the statement that holds it.
	Branch, Anchor ast.Stmt

	// Range holds an integer: by its type, and as far as is known by how it is made.
	Range expr.Interval

	isCount       bool // a length or a number of iterations, and so below 2^53
	isLiteral     bool // a constant that is no number
	isLibraryMade bool // a function or an interface whose code is the standard library's
	serial        int
	class         string  // the name of the field that it was loaded from
	region        *region // of what it refers to
	cell          *cell   // that it was loaded from
	zeroAt        *epoch  // in which what it refers to is all zeros
}

// manyArms is past what a quick lifting computes with, arm by arm.
const manyArms = 32

// The Number of a Conversion is 0, or one of these.
const (
	fromWideInteger = 1 // of an integer that may round
	roundsItsOwnWay = 2 // it has its operand's real value, but not its rounded one
)

type termKey struct {
	kind   Kind
	sort   Sort
	op     expr.Op
	args   [3]*Term
	number uint64
}

// terms makes terms, simplifying only in ways that keep every bit.
type terms struct {
	interned map[termKey]*Term
	derived  map[derivation]*Term
	made     int

	mendsFloors     bool // as in Options
	coarseIsRounded bool // see trustLostIntegers
	madeCoarse      bool
}

func newTerms(mendsFloors, coarseIsRounded bool) *terms {
	return &terms{mendsFloors: mendsFloors, coarseIsRounded: coarseIsRounded, interned: map[termKey]*Term{}, derived: map[derivation]*Term{}}
}

func (b *terms) intern(kind Kind, sort Sort, op expr.Op, number float64, args ...*Term) *Term {
	key := termKey{kind: kind, sort: sort, op: op, number: math.Float64bits(number)}
	copy(key.args[:], args)
	if t, ok := b.interned[key]; ok {
		return t
	}
	t := &Term{Kind: kind, Sort: sort, Op: op, Number: number, Args: args}
	b.interned[key] = t
	b.made++
	switch kind {
	case Constant:
		t.listed, t.arms, t.infinite = true, 1, math.IsInf(number, 0)
	case Choice:
		t.Rounded, t.arms = args[1].Rounded || args[2].Rounded, min(args[1].arms+args[2].arms, manyArms)
		t.listed, t.infinite = args[1].listed && args[2].listed, args[1].infinite || args[2].infinite
		t.Coarse = args[1].Coarse || args[2].Coarse
	case Conversion:
		t.Rounded = sort.IsFloat() && (args[0].Rounded || sort == Float32 && args[0].Sort == Float64)
		t.Coarse = sort.IsFloat() && (args[0].Coarse || number == fromWideInteger)
	case Operation:
		t.Rounded = !isExact(op)
		for _, arg := range args {
			t.Rounded = t.Rounded || arg.Rounded && !givesInteger(op)
			t.Coarse = t.Coarse || arg.Coarse || arg.Rounded && givesInteger(op) && b.mendsFloors
		}
	}
	b.madeCoarse = b.madeCoarse || t.Coarse
	t.Rounded = t.Rounded || t.Coarse && b.coarseIsRounded
	plain, differs := make([]*Term, len(args)), false
	for i, arg := range args {
		plain[i] = arg.Plain()
		differs = differs || plain[i] != arg
	}
	if differs && kind == Choice && plain[1] == plain[2] {
		t.plain = plain[1]
	} else if differs {
		t.plain = b.intern(kind, sort, op, number, plain...)
	}
	return t
}

// isExact reports whether op never rounds.
func isExact(op expr.Op) bool {
	switch op {
	case expr.OpNeg, expr.OpAbs, expr.OpMin, expr.OpMax, expr.OpMod, expr.OpCopysign:
		return true
	}
	return givesInteger(op)
}

// givesInteger is true of the operations that are really a choice among
// integers: made the real way, the choice leaves no error behind.
func givesInteger(op expr.Op) bool {
	return op == expr.OpFloor || op == expr.OpCeil || op == expr.OpTrunc || op == expr.OpRound
}

func (b *terms) constant(sort Sort, x float64) *Term { return b.intern(Constant, sort, 0, x) }
func (b *terms) integer(n int) *Term                 { return b.constant(Int, float64(n)) }

func (b *terms) truth(holds bool) *Term {
	if holds {
		return b.constant(Bool, 1)
	}
	return b.constant(Bool, 0)
}

func (t *Term) isTrue() bool  { return t.Kind == Constant && t.Number != 0 }
func (t *Term) isFalse() bool { return t.Kind == Constant && t.Number == 0 }

func (t *Term) negates(u *Term) bool {
	return t.Op == expr.OpNot && t.Args[0] == u || u.Op == expr.OpNot && u.Args[0] == t
}

func (b *terms) not(c *Term) *Term {
	switch {
	case c.Kind == Constant:
		return b.truth(c.isFalse())
	case c.Op == expr.OpNot:
		return c.Args[0]
	}
	return b.intern(Connective, Bool, expr.OpNot, 0, c)
}

func (b *terms) and(c, d *Term) *Term { return b.connect(expr.OpAnd, b.truth(false), c, d) }
func (b *terms) or(c, d *Term) *Term  { return b.connect(expr.OpOr, b.truth(true), c, d) }

func (b *terms) connect(op expr.Op, decisive, c, d *Term) *Term {
	switch {
	case c == decisive || d == decisive || c.negates(d):
		return decisive
	case c.Kind == Constant:
		return d
	case d.Kind == Constant || c == d:
		return c
	case d.Kind == Connective && d.Op != op && d.Op != expr.OpNot && d.Args[0].negates(c):
		return b.connect(op, decisive, c, d.Args[1]) // c || !c && e is c || e
	}
	return b.intern(Connective, Bool, op, 0, c, d)
}

// choose returns x if c holds, and otherwise y.
func (b *terms) choose(c, x, y *Term) *Term {
	switch {
	case c.isTrue() || x == y:
		return x
	case c.isFalse():
		return y
	case c.Op == expr.OpNot:
		return b.choose(c.Args[0], y, x)
	case x.Kind == Choice && x.Args[0] == c:
		return b.choose(c, x.Args[1], y)
	case y.Kind == Choice && y.Args[0] == c:
		return b.choose(c, x, y.Args[2])
	case x.Kind == tuple && y.Kind == tuple && len(x.Args) == len(y.Args):
		parts := make([]*Term, len(x.Args))
		for i := range parts {
			parts[i] = b.choose(c, x.Args[i], y.Args[i])
		}
		return newTuple(x.typ, parts)
	case x.Sort != y.Sort: // two values of an interface type
		return b.intern(Choice, Other, 0, 0, c, x, y)
	case x.Sort == Bool && y.isTrue():
		return b.or(b.not(c), x)
	case x.Sort == Bool && x.isTrue():
		return b.or(c, y)
	case x.Sort == Bool:
		return b.or(b.and(c, x), b.and(b.not(c), y))
	}
	return b.intern(Choice, x.Sort, 0, 0, c, x, y)
}

func newTuple(typ types.Type, parts []*Term) *Term {
	t := &Term{Kind: tuple, Args: parts, typ: typ}
	for _, part := range parts {
		t.Rounded = t.Rounded || part.Rounded
	}
	return t
}

// A derivation names a result that is remembered, so that a shared choice is
// taken apart once, and an unknown asked for twice is one input.
type derivation struct {
	what string
	x, y *Term
}

func (b *terms) remember(key derivation, derive func() *Term) *Term {
	t, ok := b.derived[key]
	if !ok {
		t = derive()
		b.derived[key] = t
		b.made++
	}
	return t
}

// inArms applies a function of two terms to each arm of whichever is a choice
// that passes split. It returns nil if neither is.
func (b *terms) inArms(what string, x, y *Term, split func(*Term) bool, apply func(x, y *Term) *Term) *Term {
	switch {
	case x.Kind == Choice && split(x):
		return b.remember(derivation{what, x, y}, func() *Term {
			return b.choose(x.Args[0], apply(x.Args[1], y), apply(x.Args[2], y))
		})
	case y.Kind == Choice && split(y):
		return b.remember(derivation{what, x, y}, func() *Term {
			return b.choose(y.Args[0], apply(x, y.Args[1]), apply(x, y.Args[2]))
		})
	}
	return nil
}
