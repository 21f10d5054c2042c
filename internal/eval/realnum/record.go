package realnum

import (
	"math"
	"sync/atomic"

	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A record says how a number was made, so that it can be computed again with more digits.
// Goroutines may share it: all but better is immutable.
type record struct {
	// op made the number from x and y. But a Const is the shortest decimal that reads back
	// as x.hi, in a float of y.hi bits; and a Param is what better sums up.
	op ir.Op
	// isShared says that the history is known to use its parts many times, so size is no guide.
	isShared bool
	// depth and size are those of the history, as a tree.
	depth uint16
	size  uint32
	x, y  operand
	// better is set once big numbers have been spent on the number.
	better atomic.Pointer[improvement]
}

// An operand is a Real in a record. Its words count only if how is asItStands.
type operand struct {
	hi, lo float64
	how    *record
}

// An improvement stands for a number in all later operations. It has a tight bound, and
// if it has a record of its own, that one has no history.
type improvement struct {
	Real
	summary *realeval.Summary // of a Param
	err     error             // why a Param has none
}

// asItStands is the record of every number that is just hi + lo, or is special.
var asItStands = new(record)

// A history is folded when it reaches either limit, which keeps a long sum in bounded memory.
const (
	maxDepth = 1 << 11
	maxSize  = 1 << 15
)

// current returns the best that is known of x, in a Run that records.
//
// There, a number has no record only if + − × ÷ made it from zero Reals, as in variables
// that were never assigned. So it is a zero, or else came from 0/0.
func (x Real) current() Real {
	switch {
	case x.how == nil && x.isKnown():
		x.how = asItStands
	case x.how == nil:
		return Real{math.NaN(), 0, math.NaN(), asItStands}
	default:
		if better := x.how.better.Load(); better != nil {
			return better.Real
		}
	}
	return x
}

func (x Real) unrecorded() Real { return Real{x.hi, x.lo, x.err, nil} }

func (x Real) operand() operand { return operand{x.hi, x.lo, x.how} }

// recorded returns the result of op, with its record. For one operand, y is x.
func recorded(op ir.Op, x, y Real) Real {
	x, y = x.current(), y.current()
	result := compute(op, x.unrecorded(), y.unrecorded())
	if result.err == 0 {
		result.how = asItStands
		return result
	}
	if simpler, ok := cancelled(op, x, y, result); ok {
		return simpler
	}
	left, right := x.how, y.how
	how := &record{op: op, isShared: left.isShared || right.isShared, depth: max(left.depth, right.depth) + 1, x: x.operand(), y: y.operand()}
	if !how.isShared {
		if how.size = left.size + 1; right != left {
			how.size += right.size
		}
	}
	if result.how = how; how.depth >= maxDepth || how.size >= maxSize {
		return fold(result)
	}
	return result
}

// cancelled returns the result of a sum or a difference without the terms that cancel, if the
// records show any. Kahan's summation finds the error of a sum as ((s + a) − s) − a. On the
// reals that is 0, but an enclosure of it would double its width at each term.
func cancelled(op ir.Op, x, y, result Real) (simpler Real, ok bool) {
	if op != ir.Add && op != ir.Sub || !result.isKnown() {
		return Real{}, false
	}
	_, hasSign := result.sign() // or else the sign of a zero might change
	switch {
	case op == ir.Sub && y.is(x.operand()), op == ir.Add && x.how.op == ir.Neg && y.is(x.how.x):
		return Real{how: asItStands}, true
	case op == ir.Sub && hasSign && x.how.op == ir.Add && y.is(x.how.x):
		return x.how.y.near(result), true
	case op == ir.Sub && hasSign && x.how.op == ir.Add && y.is(x.how.y):
		return x.how.x.near(result), true
	case op == ir.Sub && hasSign && y.how.op == ir.Add && x.is(y.how.x):
		return y.how.y.near(result.negated()).Neg(), true
	case op == ir.Sub && hasSign && y.how.op == ir.Add && x.is(y.how.y):
		return y.how.x.near(result.negated()).Neg(), true
	}
	return Real{}, false
}

// is reports whether x is surely the same number as y.
func (x Real) is(y operand) bool { return x.how == y.how && (x.how != asItStands || x.operand() == y) }

// near returns the finite x as a Real, given another for the same number.
func (x operand) near(known Real) Real {
	if x.how == asItStands {
		return Real{x.hi, x.lo, 0, asItStands}
	}
	known.how = x.how
	return known
}

// compute returns the result of op on numbers without records. Beyond what Apply does, it
// gives a zero its sign, and sees that nothing unknown looks special.
func compute(op ir.Op, x, y Real) Real {
	if op == ir.Neg {
		return x.negated()
	}
	switch result := Apply(op, x, y, Real{}); {
	case !result.isKnown():
		return Unknown()
	case result.isExactZero() && op != ir.Add && op != ir.Sub:
		return zeroOf(op, x, y)
	default:
		return result
	}
}
