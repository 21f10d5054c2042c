package extended

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// exceptional returns the result of an operation that reads an infinity or NaN, or
// is outside its domain. IEEE 754 decides such cases by little more than the signs
// of the operands, so the float operation on stand-ins tells which case it is.
func (r *Run) exceptional(op ir.Op, args []*Number) *Number {
	first := args[0]
	if f := op.Info().Smooth; f != nil && first.IsReal() {
		return r.Float(r.outsideDomain(f, first))
	}
	result := r.onStandIns(op, args)
	if result-result != 0 {
		return r.Float(result)
	}
	switch op {
	case ir.Min, ir.Max, ir.Mod: // the result is the operand that is real
		if first.IsReal() {
			return first
		}
		return args[1]
	case ir.Copysign:
		return r.Apply(ir.Copysign, first, r.Float(r.SignOf(args[1])))
	case ir.Atan, ir.Atan2: // a multiple of π/4
		return r.Apply(ir.Mul, r.Float(math.Round(result/(math.Pi/4))), r.Apply(ir.Atan, r.Float(1)))
	}
	return r.Float(result) // a small integer, as from x/Inf or pow(NaN, 0)
}

func (r *Run) is(x *Number, order ir.Order, constant float64) bool {
	return r.Order(x, r.Float(constant)) == order
}

// outsideDomain returns IEEE 754's value for f at the real number x, where f has none:
// an infinity at an end that the domain leaves out, as for log 0, and otherwise NaN.
func (r *Run) outsideDomain(f *ir.Smooth, x *Number) float64 {
	for _, c := range f.Domain {
		if leftOut := c.Op.Accepts()&ir.Same == 0; leftOut && r.is(x, ir.Same, c.Bound) {
			return f.Float(c.Bound)
		}
	}
	return math.NaN()
}

// SignOf is −1 for a negative number, and otherwise 1. It takes −0 as positive, as a program's copysign does.
func (r *Run) SignOf(x *Number) float64 {
	if r.standIn(x, false) < 0 {
		return -1
	}
	return 1
}

// Signbit reports whether x is negative or −0.
func (r *Run) Signbit(x *Number) bool { return math.Signbit(r.standIn(x, false)) }

func (r *Run) onStandIns(op ir.Op, args []*Number) float64 {
	var x [3]float64
	for i, arg := range args {
		x[i] = r.standIn(arg, op == ir.Pow)
	}
	// In a program these two read any zero as +0; those who build one add tests for −0.
	if op == ir.Copysign && x[1] == 0 {
		x[1] = 0
	} else if op == ir.Atan2 && x[0] == 0 && x[1] < 0 {
		x[0] = 0
	}
	return ir.Binary64.Apply(op, x[0], x[1], x[2])
}

// standIn returns a float that has the sign of a number, and is infinite, NaN or zero
// if it is. For a power, it is also on the same side of 1, and as odd or even.
func (r *Run) standIn(x *Number, forPower bool) float64 {
	if !x.IsReal() || r.Err != nil {
		return x.Special
	}
	sign := 1.0
	switch r.Order(x, r.Float(0)) {
	case ir.Same:
		return r.signedZero(x)
	case ir.Less:
		sign = -1
	}
	if !forPower {
		return sign
	}
	size := r.Apply(ir.Abs, x)
	switch {
	case r.is(size, ir.Same, 1):
		return sign
	case r.is(size, ir.Less, 1):
		return sign * 0.5
	}
	switch parity := r.Apply(ir.Mod, size, r.Float(2)); {
	case r.is(parity, ir.Same, 0):
		return sign * 2
	case r.is(parity, ir.Same, 1):
		return sign * 3
	}
	return sign * 1.5
}

// signedZero returns the zero that IEEE 754 would give for a number whose real value
// is zero, if nothing rounded. Its sign decides between 1/0 = +Inf and −Inf.
func (r *Run) signedZero(x *Number) float64 {
	if !x.hasZero { // stand-ins are ±1, so those of a sum that cancels cancel too
		x.zero, x.hasZero = math.Copysign(0, r.onStandIns(x.op, x.args)), true
	}
	return x.zero
}
