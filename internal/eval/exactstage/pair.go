package exactstage

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A pair is an expansion cut to two terms: the real value is within err of
// hi + lo, and hi is that sum rounded. An err that is Inf or NaN claims nothing,
// not even that the value is defined.
type pair struct{ hi, lo, err float64 }

var anything = pair{err: math.Inf(1)}

const (
	// twoU·|r|, even rounded, bounds the error of a sum r, which is a multiple
	// of the least float and at most u·|r|.
	twoU = 0x1p-52
	// inflate covers up to 30 roundings in a sum of error terms.
	inflate = 1 + 0x1p-48
	// leastExactProduct is where the rest of a product is still a float64:
	// 106 bits above the least one.
	leastExactProduct = 0x1p-967
	// underflows covers all that a few products can lose below that.
	underflows = 0x1p-960
)

// twoProduct returns the rounded product, and its exact error unless it is tiny or overflows.
func twoProduct(x, y float64) (product, rest float64) {
	product = float64(x * y)
	return product, math.FMA(x, y, -product)
}

// normal returns the pair for hi + lo. An overflow makes lo, and so err, NaN.
func normal(hi, lo, err float64) pair {
	hi, lo = interval.TwoSum(hi, lo)
	return pair{hi, lo, float64(err*inflate) + (lo - lo)}
}

func (x pair) negated() pair { return pair{-x.hi, -x.lo, x.err} }

func (x pair) isFloat() bool { return x.lo == 0 && x.err == 0 }

func (x pair) plus(y pair) pair {
	hi, rest := interval.TwoSum(x.hi, y.hi)
	if x.isFloat() && y.isFloat() {
		return pair{hi, rest, rest - rest}
	}
	lows := x.lo + y.lo
	lo := rest + lows
	return normal(hi, lo, x.err+y.err+float64(twoU*(math.Abs(lows)+math.Abs(lo))))
}

func (x pair) times(y pair) pair {
	hi, rest := twoProduct(x.hi, y.hi)
	if x.isFloat() && y.isFloat() && (math.Abs(hi) >= leastExactProduct || x.hi == 0 || y.hi == 0) {
		return pair{hi, rest, rest - rest}
	}
	left, right := float64(x.hi*y.lo), float64(x.lo*y.hi)
	// Four roundings and the dropped x.lo·y.lo: each is about u² of hi, and they come to under 9.
	own := float64(0x1p-102 * math.Abs(hi))
	brought := float64(x.err*(math.Abs(y.hi)+y.err)) + float64(y.err*math.Abs(x.hi))
	return normal(hi, rest+(left+right), own+brought+underflows)
}

// compare returns the real order of x and y, or 0 if their errors hide it.
func (x pair) compare(y pair) ir.Order {
	if !y.isFloat() || y.hi != 0 {
		x = x.plus(y.negated())
	}
	if x.err == 0 || math.Abs(x.hi) > 2*x.err { // |lo| ≤ u·|hi|
		return ir.OrderOf(x.hi, 0)
	}
	return 0
}

// pair returns the real value of id, which holds no root and no elementary function.
func (r *run) pair(f *frame, id ir.ID) pair {
	n, c := &r.program.Nodes[id], &f.cells[id]
	switch {
	case n.Op == ir.Param:
		return pair{hi: f.args[n.Index]}
	case n.Op == ir.Const && n.Real == nil:
		return pair{hi: n.Value}
	case c.hasPair:
		return c.pair
	}
	result := anything
	switch n.Op {
	case ir.Const:
		result = r.literals[id].pair
	case ir.Add:
		result = r.pair(f, n.Args[0]).plus(r.pair(f, n.Args[1]))
	case ir.Sub:
		result = r.pair(f, n.Args[0]).plus(r.pair(f, n.Args[1]).negated())
	case ir.Mul:
		result = r.pair(f, n.Args[0]).times(r.pair(f, n.Args[1]))
	case ir.FMA:
		result = r.pair(f, n.Args[0]).times(r.pair(f, n.Args[1])).plus(r.pair(f, n.Args[2]))
	case ir.Neg, ir.Abs:
		if result = r.pair(f, n.Args[0]); n.Op == ir.Neg || result.hi < 0 {
			result = result.negated()
		}
	case ir.Min, ir.Max:
		x, y := r.pair(f, n.Args[0]), r.pair(f, n.Args[1])
		if result = y; (x.hi < y.hi || x.hi == y.hi && x.lo < y.lo) == (n.Op == ir.Min) {
			result = x
		}
		result.err = max(x.err, y.err)
	case ir.Select:
		if guard := r.decide(f, n.Args[0]); guard != ir.Maybe {
			result = r.pair(f, arm(n, guard))
		}
	}
	c.pair, c.hasPair = result, true
	return result
}
