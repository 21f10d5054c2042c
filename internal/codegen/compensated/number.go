package compensated

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

var zero = expr.Const(0)

// A number is a real value x as three float expressions. Barring overflow and underflow,
//
//	|hi| ≤ size,   |lo| ≤ loShare·size,   |x − hi − lo| ≤ errShare·size.
//
// With u the format's unit round-off, loShare is a few u and errShare a few u².
type number struct {
	hi, lo, size      expr.Num // lo is nil where hi is exact
	loShare, errShare float64
	tight             bool // size is |hi|

	given expr.Cond // what a division or a root within it needs; nil if nothing

	rest       expr.Num // the exact error of the operation that made hi; nil if none
	operands   []*number
	isSum      bool
	hasLiteral bool

	// If no input has a bit below 2^−b, then nothing here has one below 2^−(degree·b + constantBits).
	degree, constantBits int
}

type builder struct {
	graph   *graph.Graph
	u, grow float64 // grow is at least 1 + u
	numbers map[ir.ID]*number
	// floor, if set, is added to the size of each product and quotient; see withFloor.
	floor expr.Num
	least map[expr.Variable]float64 // the least magnitude, but for 0, that each input may have
}

func newBuilder(g *graph.Graph) *builder {
	u := math.Ldexp(1, -g.Format.P)
	return &builder{graph: g, u: u, grow: interval.AddUp(1, u), numbers: map[ir.ID]*number{}, least: map[expr.Variable]float64{}}
}

// number returns the node id, or nil if it has an operation that is not covered.
func (b *builder) number(id ir.ID) *number {
	x, ok := b.numbers[id]
	if !ok {
		x = b.build(id)
		b.numbers[id] = x
	}
	return x
}

func (b *builder) build(id ir.ID) *number {
	n := &b.graph.Nodes[id]
	switch n.Op {
	case ir.Param:
		return &number{hi: b.graph.Num(id), size: expr.Abs(b.graph.Num(id)), tight: true, degree: 1}
	case ir.Const:
		return b.constant(n)
	case ir.Add, ir.Sub, ir.Mul, ir.FMA, ir.Neg, ir.Abs:
	case ir.Div, ir.Sqrt:
		if b.floor == nil {
			return nil
		}
	default:
		return nil
	}
	var args [3]*number
	for i, arg := range n.Operands() {
		if args[i] = b.number(arg); args[i] == nil {
			return nil
		}
	}
	switch x, y := args[0], args[1]; n.Op {
	case ir.Add:
		return b.add(x, y)
	case ir.Sub:
		return b.add(x, y.negated())
	case ir.Mul:
		return b.multiply(x, y)
	case ir.FMA:
		if product := b.multiply(x, y); product != nil {
			return b.add(product, args[2])
		}
		return nil
	case ir.Div:
		return b.divide(x, y)
	case ir.Sqrt:
		return b.root(x)
	case ir.Neg:
		return x.negated()
	}
	return args[0].absolute()
}

// constant splits a literal into its float and the float nearest to the remainder.
func (b *builder) constant(n *ir.Node) *number {
	x := &number{hi: expr.Const(n.Value), size: expr.Const(math.Abs(n.Value)), tight: true, constantBits: bitsAfterPoint(n.Value)}
	if n.Real == nil {
		return x
	}
	lo, _ := b.graph.Format.RoundRat(new(big.Rat).Sub(n.Real, new(big.Rat).SetFloat64(n.Value)))
	if math.Abs(lo) <= b.graph.Format.MinNormal() {
		return nil
	}
	x.lo, x.loShare, x.errShare = expr.Const(lo), b.u, b.u*b.u
	x.hasLiteral, x.constantBits = true, bitsAfterPoint(lo)
	return x
}

func bitsAfterPoint(x float64) int {
	if x == 0 {
		return 0
	}
	return max(0, -ir.LastBit(x))
}

func (x *number) negated() *number {
	y := *x
	y.isSum = false
	if y.hi, y.rest, y.operands = expr.Neg(x.hi), nil, []*number{x}; x.lo != nil {
		y.lo = expr.Neg(x.lo)
	}
	return &y
}

// absolute takes the sign from the float sum hi + lo, which has that of the exact
// sum. Taking absolute values brings two numbers no farther apart.
func (x *number) absolute() *number {
	y := *x.negated()
	if x.lo == nil {
		y.hi = expr.Abs(x.hi)
		return &y
	}
	negative := expr.Lt(expr.Add(x.hi, x.lo), zero)
	y.hi, y.lo = expr.Value(expr.If(negative, y.hi).Else(x.hi)), expr.Value(expr.If(negative, y.lo).Else(x.lo))
	return &y
}

// add: the operands' sizes add up to at most (1+u)·size, so their shares carry over.
func (b *builder) add(x, y *number) *number {
	z := &number{
		hi: plus(x.hi, y.hi), size: expr.Add(x.size, y.size), isSum: true,
		degree: max(x.degree, y.degree), constantBits: max(x.constantBits, y.constantBits),
	}
	if x.lo == nil && y.lo == nil { // they bring nothing, so their sizes do not count
		z.size, z.tight = expr.Abs(z.hi), true
	}
	yPart := expr.Sub(z.hi, x.hi) // Knuth's two-sum
	z.rest = plus(expr.Sub(x.hi, expr.Sub(z.hi, yPart)), expr.Sub(y.hi, yPart))
	return b.corrected(z, x, y, plus(x.lo, y.lo), max(x.loShare, y.loShare), max(x.errShare, y.errShare))
}

// multiply keeps the terms hi·lo. It drops lo·lo and what the operands' errors bring.
func (b *builder) multiply(x, y *number) *number {
	z := &number{
		hi: expr.Mul(x.hi, y.hi), size: expr.Mul(x.size, y.size),
		degree: x.degree + y.degree, constantBits: x.constantBits + y.constantBits,
	}
	z.rest = expr.FMA(x.hi, y.hi, expr.Neg(z.hi))
	if z.tight = x.tight && y.tight; z.tight && x == y {
		z.size = z.hi
	} else if z.tight {
		z.size = expr.Abs(z.hi)
	}
	add, times := interval.AddUp, interval.MulUp
	dropped := add(times(x.loShare, y.loShare), add(
		times(x.errShare, add(1, add(y.loShare, y.errShare))),
		times(y.errShare, add(1, x.loShare))))
	// A product of degree 20 has no inputs that are clear of underflow.
	if b.floor == nil && (z.degree > 20 || z.constantBits > b.graph.Format.Emin) {
		return nil
	}
	z = b.corrected(z, x, y, plus(timesLo(x.hi, y.lo), timesLo(y.hi, x.lo)), add(x.loShare, y.loShare), dropped)
	return b.withFloor(z)
}

// corrected completes z, whose operands bring a correction and an error of the
// given shares of their exact sum or product of sizes. The terms of lo come to
// at most total·size, and each is rounded at most three times.
func (b *builder) corrected(z, x, y *number, brought expr.Num, loShare, errShare float64) *number {
	z.operands, z.hasLiteral = []*number{x, y}, x.hasLiteral || y.hasLiteral
	z.given = both(x.given, y.given)
	if z.lo = plus(z.rest, brought); brought == nil {
		z.loShare = b.u
		return z
	}
	add, times := interval.AddUp, interval.MulUp
	total, twice := add(b.u, times(loShare, b.grow)), times(b.grow, b.grow)
	z.loShare = times(total, times(twice, b.grow))
	z.errShare = add(times(errShare, b.grow), times(total, times(3*b.u, twice)))
	return z
}

// plus is x + y, where nil is 0.
func plus(x, y expr.Num) expr.Num {
	switch negation, ok := y.(*expr.Operation); {
	case x == nil:
		return y
	case y == nil:
		return x
	case ok && negation.Op() == expr.OpNeg:
		return expr.Sub(x, negation.Args()[0])
	}
	return expr.Add(x, y)
}

func timesLo(hi, lo expr.Num) expr.Num {
	if lo == nil {
		return nil
	}
	return expr.Mul(hi, lo)
}

// roundings returns a sum of magnitudes. If it is 0, and so is hi, then x is exactly 0.
//
// It holds the error of each operation. The two terms of a final sum may round,
// though: if their own operands are exact, each term is exactly its hi + lo, and
// the float sum of the two lo is 0 only if they cancel.
func (x *number) roundings() (total expr.Num) {
	seen := map[*number]bool{}
	var visit func(*number)
	visit = func(x *number) {
		if seen[x] {
			return
		}
		seen[x] = true
		for _, operand := range x.operands {
			visit(operand)
		}
		if x.rest != nil {
			total = plus(total, expr.Abs(x.rest))
		}
	}
	if !x.isSum {
		visit(x)
		return total
	}
	for _, term := range x.operands {
		for len(term.operands) == 1 { // a change of sign
			term = term.operands[0]
		}
		for _, operand := range term.operands {
			visit(operand)
		}
	}
	return plus(total, expr.Abs(x.lo))
}
