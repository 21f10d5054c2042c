package lift

import (
	"go/ast"

	"github.com/stablefp/stablefp/expr"
)

// A Test is one evaluation of something that rounding may change abruptly: a
// float comparison, or a discrete operation such as math.Floor or a conversion to an integer.
// One in a loop that is written out, or in a callee, may be evaluated many times.
type Test struct {
	Node ast.Node // in the function, or in a callee
	Call *Call    // the call in the function's own text that leads to it, or nil

	// Value is its outcome, and Reached the condition under which it is evaluated.
	Value, Reached *Term
	// Operands are the sides of a comparison, or what a discrete operation reads.
	Operands []*Term
	// Settled is true if, by its form, rounding cannot change it.
	Settled bool
	// Problem says why it is not lifted. If it is set, Value is nil.
	Problem string
}

// A Call is a call in the function's own text.
type Call struct {
	Expr   *ast.CallExpr
	Callee *Decl // nil for a literal, or without source
	// ExactArgs is true if nothing that the callee is given, or can reach, is rounded.
	ExactArgs bool
	// RoundedArgs is true if an argument is itself rounded.
	RoundedArgs bool
	// Closed is true if the callee changes nothing, and was lifted whole.
	Closed bool
}

func (l *lifter) record(t *Test) {
	if l.state.dead {
		return
	}
	t.Call, t.Reached = l.inCall, l.since(nil, l.state.path)
	l.result.Tests = append(l.result.Tests, t)
	if !t.Settled {
		l.unsettled++
	}
}

func (l *lifter) dropTestsSince(before snapshot) {
	l.unsettled, l.result.Tests = before.unsettled, l.result.Tests[:before.tests]
}

// test returns the comparison of two floats.
func (l *lifter) test(at ast.Node, op expr.Op, x, y *Term) *Term {
	cond := l.compare(op, x, y)
	l.record(&Test{Node: at, Value: cond, Operands: []*Term{x, y}, Settled: cond.Kind == Constant || keepsOrder(x, y)})
	return cond
}

// discrete records value, a step function of its operands, if one of them is rounded.
// Floor and its like leave a wide operand as it is, and Copysign reads only its sign.
func (l *lifter) discrete(at ast.Node, value *Term) *Term {
	for _, arg := range value.Args {
		if arg.Rounded || arg.Wide && (value.Op == expr.OpMod || value.Sort == Int) {
			l.record(&Test{Node: at, Value: value, Operands: value.Args})
			break
		}
	}
	return value
}

// problem records a comparison that may be unstable and has no formula. A twin is refused for it.
func (l *lifter) problem(at ast.Node, why string) { l.record(&Test{Node: at, Problem: why}) }

// Inputs returns the inputs that the values of terms are made of, each once.
// With guards, those of the conditions that choose among values count too.
func Inputs(guards bool, terms ...*Term) (inputs []*Term) {
	seen := map[*Term]bool{}
	var visit func(t *Term)
	visit = func(t *Term) {
		if t = t.Plain(); seen[t] {
			return
		}
		if seen[t] = true; t.Kind == Input {
			inputs = append(inputs, t)
		}
		for i, arg := range t.Args {
			if guards || t.Kind != Choice || i > 0 {
				visit(arg)
			}
		}
	}
	for _, t := range terms {
		visit(t)
	}
	return inputs
}
