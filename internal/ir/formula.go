package ir

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
)

// A Formula is an expression in one variable, such as a derivative. The analyses
// both enclose it on an interval, and write it into programs.
type Formula struct {
	op    Op
	args  []*Formula
	value float64 // of a Const
}

// argument is the variable.
var argument = &Formula{op: Param}

// number is exactly x. Write any other constant as a formula: ln 2 is call(Log, number(2)).
func number(x float64) *Formula { return &Formula{op: Const, value: x} }

// call applies a basic or an elementary operation.
func call(op Op, args ...*Formula) *Formula { return &Formula{op: op, args: args} }

func square(x *Formula) *Formula     { return call(Mul, x, x) }
func reciprocal(x *Formula) *Formula { return call(Div, number(1), x) }

// enclose holds the values that f has on x.
func (f *Formula) enclose(x interval.Interval) interval.Interval {
	switch {
	case f.op == Param:
		return x
	case f.op == Const:
		return interval.Point(f.value)
	case f.op == Mul && f.args[0] == f.args[1]:
		return f.args[0].enclose(x).Square()
	}
	var args [3]interval.Interval
	for i, arg := range f.args {
		args[i] = arg.enclose(x)
	}
	return compute(f.op, args[0], args[1], args[2])
}

// Nodes returns f as a graph in format, with its root last. The Value of a constant
// is infinite if the format is too narrow for it.
func (f *Formula) Nodes(format Format) []Node {
	var b Builder
	var add func(*Formula) ID
	add = func(f *Formula) ID {
		n := Node{Op: f.op, Value: format.Round(f.value)}
		if n.Value != f.value {
			n.Real = new(big.Rat).SetFloat64(f.value)
		}
		for i, arg := range f.args {
			n.Args[i] = add(arg)
		}
		return b.Add(n)
	}
	add(f)
	return b.Nodes
}
