package lift

import (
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
	// Wide is true if it is made from an integer that rounds only when it is too
	// large for its float. A comparison follows its formula, as if it were Rounded,
	// and it is taken on trust once that formula is lost.
	Wide bool

	plain    *Term // the term without its Readings
	arms     int   // of its choices, up to manyArms
	listed   bool  // it is a constant, or a choice among constants
	infinite bool  // it is an infinite constant, or a choice that has one

	typ      types.Type     // of a tuple
	place    *place         // that a pointer leads to
	function *functionValue // of a closure

	fits expr.Interval // of a Conversion to Int: what every type that it is converted to can hold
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

	mendsFloors   bool // as in Options
	wideIsRounded bool // see trustLostIntegers
	madeWide      bool
}

func newTerms(mendsFloors, wideIsRounded bool) *terms {
	return &terms{mendsFloors: mendsFloors, wideIsRounded: wideIsRounded, interned: map[termKey]*Term{}, derived: map[derivation]*Term{}}
}

// intern returns the one term that has these parts.
func (b *terms) intern(kind Kind, sort Sort, op expr.Op, number float64, args ...*Term) *Term {
	key := termKey{kind: kind, sort: sort, op: op, number: math.Float64bits(number)}
	copy(key.args[:], args)
	if t, ok := b.interned[key]; ok {
		return t
	}
	t := &Term{Kind: kind, Sort: sort, Op: op, Number: number, Args: args}
	b.interned[key] = t
	b.made++
	b.classify(t)

	plain, hasReadings := make([]*Term, len(args)), false
	for i, arg := range args {
		plain[i] = arg.Plain()
		hasReadings = hasReadings || plain[i] != arg
	}
	if hasReadings && kind == Choice && plain[1] == plain[2] {
		t.plain = plain[1]
	} else if hasReadings {
		t.plain = b.intern(kind, sort, op, number, plain...)
	}
	return t
}

// classify sets what a new term inherits from its operands. A truth value or an integer
// is never Rounded: once its tests go the real way, it is the real one.
func (b *terms) classify(t *Term) {
	switch t.Kind {
	case Constant:
		t.listed, t.arms = true, 1
		t.infinite = math.IsInf(t.Number, 0)
	case Choice:
		yes, no := t.Args[1], t.Args[2]
		t.Rounded = yes.Rounded || no.Rounded
		t.Wide = yes.Wide || no.Wide
		t.listed = yes.listed && no.listed
		t.infinite = yes.infinite || no.infinite
		t.arms = min(yes.arms+no.arms, manyArms)
	case Conversion:
		from := t.Args[0]
		narrows := t.Sort == Float32 && from.Sort == Float64
		t.Rounded = t.Sort.IsFloat() && (from.Rounded || narrows)
		t.Wide = t.Sort.IsFloat() && (from.Wide || t.Number == fromWideInteger)
	case Operation:
		t.Rounded = !isExact(t.Op)
		for _, arg := range t.Args {
			t.Wide = t.Wide || arg.Wide
			if arg.Rounded && givesInteger(t.Op) { // mended, it is the real integer, if a float holds that
				t.Wide = t.Wide || b.mendsFloors
			} else if arg.Rounded {
				t.Rounded = true
			}
		}
	}
	b.madeWide = b.madeWide || t.Wide
	t.Rounded = t.Rounded || t.Wide && b.wideIsRounded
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
