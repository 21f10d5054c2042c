package lift

import (
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

func hasInfinity(t *Term) bool { return t.infinite }

// operate returns float arithmetic on args.
func (b *terms) operate(op expr.Op, args ...*Term) *Term {
	x, y := args[0], args[len(args)-1]
	switch op {
	case expr.OpNeg:
		if x.Kind == Constant {
			return b.constant(x.Sort, -x.Number)
		}
	case expr.OpMin, expr.OpMax:
		// A search for the least value starts from +Inf, which is no real number.
		again := func(x, y *Term) *Term { return b.operate(op, x, y) }
		if t := b.inArms(op.String(), x, y, hasInfinity, again); t != nil {
			return t
		}
		for i, arg := range args {
			if arg.infinite && (arg.Number > 0) == (op == expr.OpMin) {
				return args[1-i]
			}
		}
	}
	return b.intern(Operation, x.Sort, op, 0, args...)
}

// compare returns a comparison of two floats, or of two integers.
func (b *terms) compare(op expr.Op, x, y *Term) *Term {
	if x.Kind == Constant && y.Kind == Constant {
		return b.truth(ir.Op(op).Accepts()&ir.OrderOf(x.Number, y.Number) != 0)
	}
	again := func(x, y *Term) *Term { return b.compare(op, x, y) }
	split := func(t *Term) bool { return t.infinite || x.listed && y.listed }
	if t := b.inArms(op.String(), x, y, split, again); t != nil {
		return t
	}
	switch {
	case x.infinite:
		return b.compareToInfinity(ir.Op(op).Accepts().Mirror(), y, x.Number)
	case y.infinite:
		return b.compareToInfinity(ir.Op(op).Accepts(), x, y.Number)
	}
	return b.intern(Comparison, Bool, op, 0, x, y)
}

// compareToInfinity says whether x is in one of the orders to infinity, using
// the largest finite number, since a program's constants are finite.
func (b *terms) compareToInfinity(accepts ir.Order, x *Term, infinity float64) *Term {
	if infinity < 0 {
		accepts, x = accepts.Mirror(), b.operate(expr.OpNeg, x)
	}
	largest := b.constant(x.Sort, math.MaxFloat64)
	if x.Sort == Float32 {
		largest = b.constant(x.Sort, math.MaxFloat32)
	}
	below, reaches := b.compare(expr.OpLe, x, largest), b.compare(expr.OpGt, x, largest)
	if x.Rounded { // a real number may be past the largest float. Only for a finite x is x − x zero.
		isFinite := b.compare(expr.OpEq, b.operate(expr.OpSub, x, x), b.constant(x.Sort, 0))
		below, reaches = b.or(below, isFinite), b.and(reaches, b.not(isFinite))
	}
	if accepts&ir.Unordered != 0 {
		return b.not(reaches)
	}
	return b.or(b.and(b.truth(accepts&ir.Less != 0), below), b.and(b.truth(accepts&ir.Same != 0), reaches))
}

// toFloat converts a float or an integer to a float of the given sort. An integer
// is wide if it may have more digits than that sort.
func (b *terms) toFloat(sort Sort, x *Term, isWide bool) *Term {
	switch {
	case x.Sort == sort:
		return x
	case x.Kind == Constant && sort == Float32 && float64(float32(x.Number)) != x.Number && !math.IsNaN(x.Number):
		// It rounds at run time, so its real value is still x.
		return b.intern(Conversion, sort, 0, 0, b.constant(Float64, x.Number))
	case x.Kind == Constant:
		return b.constant(sort, x.Number)
	case x.listed:
		again := func(x, _ *Term) *Term { return b.toFloat(sort, x, false) }
		return b.inArms("float"+string('0'+byte(sort)), x, b.truth(true), func(*Term) bool { return true }, again)
	case sort == Float32 && x.Sort == Float64:
		if narrow := b.narrowed(x); narrow != nil {
			return narrow
		}
	case isWide:
		return b.intern(Conversion, sort, 0, fromWideInteger, x)
	}
	return b.intern(Conversion, sort, 0, 0, x)
}

// narrowed returns float32(x) as float32 arithmetic, or nil. Package math takes
// only float64, so float32 code says float32(math.Sqrt(float64(x))). Rounding
// twice does no harm to a square root, as 53 ≥ 2·24 + 2.
func (b *terms) narrowed(x *Term) *Term {
	if x.Kind == Reading {
		x = x.Args[0]
	}
	switch {
	case x.Kind == Conversion && x.Args[0].Sort == Float32:
		return x.Args[0]
	case x.Kind == Constant && float64(float32(x.Number)) == x.Number:
		return b.constant(Float32, x.Number)
	case x.Kind != Operation || !isExact(x.Op) && x.Op != expr.OpSqrt:
		return nil
	}
	args := make([]*Term, len(x.Args))
	for i, arg := range x.Args {
		if arg.Plain().Kind == Operation {
			return nil
		}
		if args[i] = b.narrowed(arg); args[i] == nil {
			return nil
		}
	}
	return b.operate(x.Op, args...)
}
