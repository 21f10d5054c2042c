package lift

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
)

// A Truncation is a conversion of a float to an integer. The program gives the true
// Integer, which Go does only if that is within Fits.
type Truncation struct {
	Integer expr.Num
	Fits    expr.Interval
}

// A Builder makes a program from terms. A term that it cannot express becomes
// a warning, which ends only the runs that need it, and sets Err.
type Builder struct {
	// Name returns the name of the parameter that stands for a term, or "" if the
	// term is to be taken apart. It is asked about each term, from the top down.
	Name func(*Term) string
	// NameAspect returns the name of the parameter that gives an aspect of a term
	// which has a Name. A Transformed program needs it wherever that aspect matters.
	NameAspect func(*Term, Aspect) string
	// Real is true if only the program's real run matters. Then any formats may
	// be mixed, since a conversion is the identity there.
	Real bool
	// Transformed is true if the program will run only once it is transformed, and
	// so gives no answer where a value is NaN.
	Transformed bool
	// Searched is true if a search will choose the arguments, fractions and all.
	// An integer is then the floor of its argument.
	Searched bool
	// Sort is the program's format: Float64 or Float32.
	Sort Sort

	Params      []expr.Variable
	Terms       []*Term // for each of Params
	Err         error   // about a term that is missing
	Truncations []Truncation

	built      map[*Term]expr.Node
	zeroSigns  map[*Term]expr.Cond
	named      map[string]bool
	metRounded bool // Err is about a rounded input, which explains the most
}

// FormatOf returns the sort in which terms round: Float32 if they hold float32
// arithmetic, or hold floats and no float64.
func FormatOf(terms ...*Term) Sort {
	var rounds, holds [Bool + 1]bool
	seen := map[*Term]bool{}
	var visit func(t *Term)
	visit = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t], holds[t.Sort] = true, true
		rounds[t.Sort] = rounds[t.Sort] || t.Kind == Operation && !isExact(t.Op)
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	for _, t := range terms {
		visit(t)
	}
	if rounds[Float32] || holds[Float32] && !holds[Float64] {
		return Float32
	}
	return Float64
}

// Func returns the function with the given body, on the parameters met so far.
func (b *Builder) Func(name string, body expr.Stmt) (*expr.Func, error) {
	format := expr.Binary64
	if b.Sort == Float32 {
		format = expr.Binary32
	}
	return expr.NewFunc(name, b.Params, body, expr.WithFormat(format))
}

// DeclareInOrder adds a parameter for each input of terms that has a Name, in the
// order of the function's parameters, and within one as lifting met them.
func (b *Builder) DeclareInOrder(terms ...*Term) {
	inputs := Inputs(true, terms...)
	slices.SortStableFunc(inputs, compareInputs)
	for _, input := range inputs {
		if b.Name(input) != "" {
			b.node(input)
		}
	}
}

// compareInputs orders inputs by their parameter, and then as lifting met them.
func compareInputs(x, y *Term) int {
	place := func(o *Origin) token.Pos {
		if o.Root == nil || o.IsGlobal() {
			return math.MaxInt32
		}
		return o.Root.Pos()
	}
	return cmp.Or(cmp.Compare(place(x.Origin), place(y.Origin)), cmp.Compare(x.Origin.serial, y.Origin.serial))
}

// declare adds a parameter, unless there is one of that name.
func (b *Builder) declare(name string, t *Term) expr.Variable {
	if b.named == nil {
		b.named = map[string]bool{}
	}
	if !b.named[name] {
		b.named[name] = true
		b.Params, b.Terms = append(b.Params, expr.Var(name)), append(b.Terms, t)
	}
	return expr.Var(name)
}

// Num returns t as a number. True is 1 and false is 0.
func (b *Builder) Num(t *Term) expr.Num {
	switch n := b.node(t).(type) {
	case expr.Num:
		return n
	default:
		return expr.Value(expr.If(n.(expr.Cond), expr.Const(1)).Else(expr.Const(0)))
	}
}

// Cond returns the truth value t.
func (b *Builder) Cond(t *Term) expr.Cond {
	switch n := b.node(t).(type) {
	case expr.Cond:
		return n
	default:
		return expr.Ne(n.(expr.Num), expr.Const(0))
	}
}

// Test returns a condition whose outcome changes with t's. For a floor or the
// like, it is whether that is even.
func (b *Builder) Test(t *Test) expr.Cond {
	switch value := t.Value; {
	case value.Sort == Bool:
		return b.Cond(value)
	case value.Op == expr.OpCopysign:
		return expr.Gt(expr.Copysign(expr.Const(1), b.Num(value.Args[1])), expr.Const(0))
	case value.Op == expr.OpMod:
		b.Err = errors.New("math.Mod of a computed float may jump")
	}
	return expr.Lt(expr.Abs(expr.Mod(b.Num(t.Value), expr.Const(2))), expr.Const(0.5))
}

// Order returns the indices of Params, in the order in which lifting met their inputs.
func (b *Builder) Order() []int {
	order := make([]int, len(b.Terms))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return compareInputs(b.Terms[i], b.Terms[j]) })
	return order
}

// node returns the node for t, building it once.
func (b *Builder) node(t *Term) expr.Node {
	n, ok := b.built[t]
	if !ok {
		var err error
		if n, err = b.build(t); err != nil {
			n = expr.Value(expr.Warning())
			if isRoundedInput := t.Kind == Input && t.Rounded; b.Err == nil || isRoundedInput && !b.metRounded {
				b.Err, b.metRounded = err, isRoundedInput
			}
		}
		if b.built == nil {
			b.built = map[*Term]expr.Node{}
		}
		b.built[t] = n
	}
	return n
}

var errMixed = errors.New("it mixes float32 and float64 arithmetic")

func (b *Builder) build(t *Term) (expr.Node, error) {
	if t.Kind == Constant {
		return b.constant(t)
	}
	if name := b.Name(t); name != "" {
		if t.Sort == Float64 && b.Sort == Float32 {
			return nil, errMixed
		}
		if t.Sort == Int && b.Searched {
			return expr.Floor(b.declare(name, t)), nil
		}
		return b.declare(name, t), nil
	}
	switch t.Kind {
	case Input:
		if t.Rounded {
			return nil, errors.New(t.Why())
		}
		return nil, fmt.Errorf("it depends on %s, which cannot be read where it is needed", nameOf(t))
	case Reading:
		return b.node(t.Args[0]), nil
	case Choice:
		return expr.Value(expr.If(b.Cond(t.Args[0]), b.Num(t.Args[1])).Else(b.Num(t.Args[2]))), nil
	case Connective:
		switch first := b.Cond(t.Args[0]); t.Op {
		case expr.OpAnd:
			return expr.And(first, b.Cond(t.Args[1])), nil
		case expr.OpOr:
			return expr.Or(first, b.Cond(t.Args[1])), nil
		default:
			return expr.Not(first), nil
		}
	case Comparison:
		x, y := b.Num(t.Args[0]), b.Num(t.Args[1])
		isNaNTest := t.Op == expr.OpNe && t.Args[0].Plain() == t.Args[1].Plain()
		if b.Transformed && isNaNTest && t.Args[0].Rounded {
			// A test for NaN, which is on neither side of 0. Unlike a tie, this a filter can decide.
			return expr.Not(expr.Or(expr.Lt(x, expr.Const(0)), expr.Ge(x, expr.Const(0)))), nil
		}
		return expr.Compare(t.Op, x, y), nil
	case Conversion:
		return b.conversion(t)
	case Operation:
		if t.Sort != b.Sort && !isExact(t.Op) && !b.Real {
			return nil, errMixed
		}
		args := make([]expr.Num, len(t.Args))
		for i, arg := range t.Args {
			args[i] = b.Num(arg)
		}
		if b.Transformed {
			return b.withSignedZero(t, args), nil
		}
		return expr.Operate(t.Op, args...), nil
	}
	return nil, errors.New("a value is no number")
}

func (b *Builder) constant(t *Term) (expr.Node, error) {
	switch x := t.Number; {
	case t.Sort == Other:
		return nil, errors.New("a value is no number")
	case t.Sort == Bool && x != 0:
		return expr.True(), nil
	case t.Sort == Bool:
		return expr.False(), nil
	case x-x != 0 && b.Real:
		return nil, fmt.Errorf("it computes with %v, which is no real number", x)
	case math.IsNaN(x):
		return expr.Div(expr.Const(0), expr.Const(0)), nil
	case math.IsInf(x, 0):
		return expr.Div(expr.Const(math.Copysign(1, x)), expr.Const(0)), nil
	case b.Sort == Float32 && float64(float32(x)) != x:
		return nil, errMixed
	default:
		return expr.Const(x), nil
	}
}

// conversion builds a Conversion. In real arithmetic one to a float changes nothing.
func (b *Builder) conversion(t *Term) (expr.Node, error) {
	if t.Sort == Int {
		integer := expr.Add(expr.Trunc(b.Num(t.Args[0])), expr.Const(0)) // an integer has no −0
		b.Truncations = append(b.Truncations, Truncation{integer, t.fits})
		return integer, nil
	}
	if t.Number == roundsItsOwnWay && !b.Real {
		return nil, errors.New("it depends on how a method of time.Duration rounds")
	}
	if t.Sort == Float64 && b.Sort == Float32 && t.Args[0].Sort == Int {
		return nil, errMixed // the integer would be rounded to float32
	}
	if t.Sort == Float32 && b.Sort == Float64 && !b.Real {
		return nil, errMixed
	}
	if t.Number == fromWideInteger && b.Transformed {
		if b.Sort == Float32 {
			return nil, errors.New("an integer may round on its way to float32; convert it to float64")
		}
		return b.wideInteger(t.Args[0]), nil
	}
	return b.Num(t.Args[0]), nil
}
