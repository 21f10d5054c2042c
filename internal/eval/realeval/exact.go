package realeval

import (
	"errors"
	"math/big"

	"github.com/stablefp/stablefp/internal/ir"
)

// errIrrational marks a number that passes through an irrational one.
var errIrrational = errors.New("not known to be rational")

// exact returns the value of id if it finds it with rationals of at most the
// given size, and otherwise errIrrational or ErrTooLarge.
func (e *Evaluator) exact(id ir.ID, bits int) (*rational, error) {
	d := e.detailOf(id)
	if d.exact == nil && d.triedBits < bits {
		value, why := e.exactAnew(id, bits)
		if value != nil && (value.exp > MaxBits || value.exp < -MaxBits) {
			value, why = nil, ErrTooLarge
		}
		if d.triedBits, d.inexact = bits, why; value != nil {
			e.learn(id, value)
		}
	}
	return d.exact, d.inexact
}

func (e *Evaluator) exactAnew(id ir.ID, bits int) (*rational, error) {
	n := &e.program.Nodes[id]
	if box := e.cells[id].box; box.IsPoint() {
		return ofFloat(box.Lo), nil
	}
	if n.Op == ir.Const {
		return ofRat(n.Real), nil
	}
	if n.Op.IsDiscrete() {
		return e.exactChosen(id, bits)
	}
	var args [3]*rational
	var why error
	for i := range n.Operands() {
		var err error
		if args[i], err = e.exact(e.operand(n, i), bits); err != nil && why != errIrrational {
			why = err
		}
	}
	if value := e.identity(n, args, why == nil); value != nil {
		return value, nil
	}
	if why != nil {
		return nil, why
	}
	switch n.Op {
	case ir.FMA:
		return e.multiplyAdd(args[0], args[1], args[2], bits)
	case ir.Hypot:
		return e.hypot(args[0], args[1], bits)
	}
	return e.basic(n.Op, args[0], args[1], bits)
}

func (e *Evaluator) multiplyAdd(x, y, z *rational, bits int) (*rational, error) {
	product, why := e.basic(ir.Mul, x, y, bits)
	if why != nil {
		return nil, why
	}
	return e.basic(ir.Add, product, z, bits)
}

func (e *Evaluator) hypot(x, y *rational, bits int) (*rational, error) {
	sum, why := e.basic(ir.Mul, y, y, bits)
	if why == nil {
		sum, why = e.multiplyAdd(x, x, sum, bits)
	}
	if why != nil || sum.isZero() {
		return sum, why
	}
	return e.basic(ir.Sqrt, sum, nil, bits)
}

// identity returns the value of n where it follows from only some operands, or
// is a rational value of an elementary function. Unknown args are nil.
func (e *Evaluator) identity(n *ir.Node, args [3]*rational, allKnown bool) *rational {
	if f := n.Op.Info().Smooth; f != nil {
		return rationalValue(f, args[0])
	}
	isZero := func(i int) bool { return args[i] != nil && args[i].isZero() }
	isOne := func(i int) bool { return args[i] != nil && args[i].isOne() }
	twins := func() bool { return !allKnown && e.congruent(e.operand(n, 0), e.operand(n, 1)) }
	var givesZero, givesOne bool
	switch n.Op {
	case ir.Sub:
		givesZero = twins()
	case ir.Mul:
		givesZero = isZero(0) || isZero(1)
	case ir.FMA:
		if isZero(0) || isZero(1) {
			return args[2]
		}
	case ir.Div:
		givesZero, givesOne = isZero(0), twins()
	case ir.Sqrt:
		givesZero = isZero(0)
	case ir.Atan2:
		givesZero = isZero(0) && e.signOf(e.operand(n, 1), args[1]) > 0
	case ir.Pow:
		givesZero, givesOne = isZero(0) && e.signOf(e.operand(n, 1), args[1]) > 0, isOne(0) || isZero(1)
	}
	switch {
	case givesZero:
		return zero
	case givesOne:
		return one
	}
	return nil
}

// rationalValue returns f(x) if the table knows it to be rational. A nil x is unknown.
func rationalValue(f *ir.Smooth, x *rational) *rational {
	if x == nil || f.Rational == nil {
		return nil
	}
	if y := f.Rational(x.rat()); y != nil {
		return ofRat(y)
	}
	return nil
}

// signOf returns the sign of id, or 0 if neither value nor its float64 interval tells.
func (e *Evaluator) signOf(id ir.ID, value *rational) int {
	switch box := e.cells[id].box; {
	case value != nil:
		return value.num.Sign()
	case box.Lo > 0:
		return 1
	case box.Hi < 0:
		return -1
	}
	return 0
}

// basic applies op, unless the result would pass the limit. y is nil if op is unary.
func (e *Evaluator) basic(op ir.Op, x, y *rational, limit int) (*rational, error) {
	if y == nil {
		y = one
	}
	// Beside the result's size, the cost depends on how long the factors of the
	// products are, and the shorter number of the GCD that puts it in lowest terms.
	size, factor := x.bits()+y.bits(), min(x.bits(), y.bits())
	divisor := x.denominator().BitLen() + y.denominator().BitLen() - 2
	switch op {
	case ir.Div:
		divisor = x.denominator().BitLen() + y.num.BitLen()
	case ir.Sqrt:
		divisor = size
	case ir.Pow:
		return e.power(x, y, limit)
	case ir.Add, ir.Sub, ir.Min, ir.Max:
		low := min(x.exp, y.exp)
		factor = 0
		size = max(x.num.BitLen()+x.exp-low, y.num.BitLen()+y.exp-low) + 2*(x.denominator().BitLen()+y.denominator().BitLen())
	}
	if op.Info().Class == ir.Elementary {
		return nil, errIrrational
	}
	if size > limit || !e.spend(&e.rationalWork, rationalCost(size, factor, divisor)) {
		return nil, ErrTooLarge
	}
	switch op {
	case ir.Add:
		return x.addOrSub(y, (*big.Int).Add), nil
	case ir.Sub:
		return x.addOrSub(y, (*big.Int).Sub), nil
	case ir.Mul:
		return x.mul(y), nil
	case ir.Div:
		return x.mul(y.inverse()), nil
	case ir.Sqrt:
		if root := x.root(2); root != nil {
			return root, nil
		}
		return nil, errIrrational
	case ir.Neg, ir.Abs:
		if op == ir.Neg || x.num.Sign() < 0 {
			return x.neg(), nil
		}
	case ir.Min, ir.Max:
		if (y.cmp(x) < 0) == (op == ir.Min) {
			return y, nil
		}
	}
	return x, nil
}

func rationalCost(bits, factorBits, divisorBits int) int64 {
	words := int64(bits/64 + 1)
	return wordCost*(words+4) + words*int64(factorBits/64)/8 + 3*words*int64(divisorBits/64)
}

// power returns x^y, which is defined; x and y are not zero.
func (e *Evaluator) power(x, y *rational, limit int) (*rational, error) {
	const maxRoot = 64
	exponent := y.rat()
	if degree := exponent.Denom(); !exponent.IsInt() {
		if !degree.IsInt64() || degree.Int64() > maxRoot {
			return nil, errIrrational
		}
		if !e.spend(&e.rationalWork, degree.Int64()*rationalCost(x.bits(), 0, x.bits())) {
			return nil, ErrTooLarge
		}
		if x = x.root(int(degree.Int64())); x == nil {
			return nil, errIrrational
		}
	}
	count := new(big.Int).Abs(exponent.Num())
	if x.bits() == 1 && x.exp == 0 { // ±1
		return x.power(int(count.Bit(0))), nil
	}
	if count.BitLen() > 30 {
		return nil, ErrTooLarge
	}
	size, shift := count.Int64()*int64(x.bits()), count.Int64()*int64(max(x.exp, -x.exp))
	if size > int64(limit) || shift > MaxBits || !e.spend(&e.rationalWork, rationalCost(int(size), int(size/2), 0)) {
		return nil, ErrTooLarge
	}
	if exponent.Sign() < 0 {
		x = x.inverse()
	}
	return x.power(int(count.Int64())), nil
}
