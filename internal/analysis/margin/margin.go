package margin

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// A bound describes one node, with float value ñ and real value n, on runs
// whose inner conditionals are stable.
//
// If given holds and ñ and rest.m are finite, then n is defined and
//
//	|ñ − n| ≤ rel·|ñ| + rest + normals·N.
type bound struct {
	float   expr.Num
	given   expr.Cond // nil for true
	rel     float64   // the part of the error that is relative to the value
	rest    term      // the part that the program computes
	normals float64   // the part that underflow brings, as a count of N

	finite  bool // ñ is always finite
	rounded bool // if given holds and ñ is not NaN, ñ is n rounded, even where that overflows
	nonNeg  bool // neither ñ nor n is ever negative
	covered bool // rest.m is never less than |ñ|
	grid    grid

	abs       expr.Num  // |ñ|, once built
	total     *term     // the whole error, once built
	unrounded expr.Cond // once built; see Deriver.unrounded
	exactWhen expr.Cond // once built; see Deriver.exactWhen
}

func (b *bound) isRelative() bool { return b.rest.m == nil && b.normals == 0 }
func (b *bound) isExact() bool    { return b.isRelative() && b.rel == 0 }

// sameErrorAs gives b the error of x, for an exact operation that keeps magnitudes.
func (b *bound) sameErrorAs(x *bound) {
	b.rel, b.rest, b.normals = x.rel, x.rest, x.normals
	b.finite, b.rounded = x.finite, x.rounded
}

// oneOf gives b, whose value is that of x or of y, the facts that hold of both.
func (b *bound) oneOf(x, y *bound) {
	b.finite = x.finite && y.finite
	b.rounded = x.rounded && y.rounded
	b.nonNeg = x.nonNeg && y.nonNeg
	b.grid = x.grid.union(y.grid)
}

// magnitude returns |ñ|.
func (b *bound) magnitude() expr.Num {
	if b.nonNeg {
		return b.float
	}
	if b.abs == nil {
		b.abs = expr.Abs(b.float)
	}
	return b.abs
}

// A grid says that a node is exact, a multiple of 2^step, and at most top in
// magnitude. It shows that counters and sums of small constants do not round.
type grid struct {
	known bool
	step  int
	top   float64
}

func gridOf(x float64) grid {
	if x == 0 {
		return grid{true, math.MaxInt16, 0}
	}
	return grid{true, ir.LastBit(x), math.Abs(x)}
}

func (g grid) union(h grid) grid {
	return grid{g.known && h.known, min(g.step, h.step), max(g.top, h.top)}
}

// Inputs says how the arguments differ from the real inputs. The zero value is exact.
type Inputs struct {
	Rounded     bool
	Uncertainty map[string]float64
}

// A Deriver finds margins for one program. It is not safe for concurrent use.
type Deriver struct {
	algebra
	graph  *graph.Graph
	inputs Inputs
	bounds []*bound
	size   *graph.Tally // of the margins so far
	folds  bool         // see errorAboveUnderflow

	chooses []bool                 // made on demand; see isArithmeticOnChoices
	tracked map[ir.ID][2]expr.Cond // see trackedPairs; nil until the first comparison
	gains   *gains                 // not nil in the Deriver of a second margin from gains
}

// New returns a Deriver for g.
func New(g *graph.Graph, inputs Inputs) *Deriver {
	d := &Deriver{algebra: newAlgebra(g.Format), graph: g, inputs: inputs, bounds: make([]*bound, len(g.Nodes)), size: g.NewTally()}
	// Folding pays in short formulas of exact inputs. It would double the errors
	// that inexact inputs bring, and in a loop it would use up the slack.
	exactInputs := !inputs.Rounded && len(inputs.Uncertainty) == 0
	d.folds = exactInputs && slices.Max(depths(g.Nodes)) < minLongDepth
	if d.folds {
		d.maxSlack = 7
	}
	return d
}

// Err wraps expr.ErrTooLarge once the margins are too large for any program.
// From then on the Deriver stops working, and its results mean nothing.
func (d *Deriver) Err() error { return d.size.Err() }

// bound returns the bound of the number id, deriving it if need be.
func (d *Deriver) bound(id ir.ID) *bound {
	if d.bounds[id] != nil {
		return d.bounds[id]
	}
	b := &bound{float: d.graph.Num(id)}
	if d.Err() != nil {
		return b
	}
	d.derive(b, id)
	d.size.Add(b.rest.m)
	d.bounds[id] = b
	return b
}

// derive fills in b, which has only its float so far, by the rule for the node id.
func (d *Deriver) derive(b *bound, id ir.ID) {
	switch n := &d.graph.Nodes[id]; n.Op {
	case ir.Param:
		d.input(b, d.graph.Params[n.Index])
	case ir.Const:
		b.finite, b.rounded = true, true
		b.nonNeg = !math.Signbit(n.Value)
		if n.Real == nil {
			b.grid = gridOf(n.Value)
		} else if math.Abs(n.Value) > d.format.MinNormal() {
			b.rel = d.u
		} else {
			b.normals, b.nonNeg = d.u, n.Real.Sign() > 0
		}
	case ir.Warn, ir.Limit: // it has no value, so anything is true of its value
		b.finite, b.rounded = true, true
		b.grid = gridOf(0)
	case ir.Select:
		d.conditional(b, d.graph.Cond(n.Args[0]), d.bound(n.Args[1]), d.bound(n.Args[2]))
	default:
		var args [3]*bound
		for i, arg := range n.Operands() {
			if args[i] = d.bound(arg); i == 0 || args[i] != args[0] {
				b.given = both(b.given, args[i].given)
			}
		}
		if d.gains != nil && d.gains.derive(b, id) {
			return
		}
		if n.Op.Info().Class == ir.Elementary {
			d.elementary(b, id, args[0], args[1])
		} else if n.Op.IsDiscrete() {
			d.discrete(b, n.Op, args[0], args[1])
		} else {
			d.basic(b, n, args)
		}
	}
}

// input bounds a parameter, which errs by its rounding and its uncertainty, if it has them.
func (d *Deriver) input(b *bound, name string) {
	b.finite, b.rounded = true, true
	if d.inputs.Rounded {
		b.rel, b.normals = d.u, d.u
	}
	if spread := d.inputs.Uncertainty[name]; spread > 0 {
		b.rounded, b.rest = false, d.absolute(spread)
	}
}

// absolute returns a constant as a term, with k near u like the others if m allows.
func (d *Deriver) absolute(x float64) term {
	if m := quotient(x, d.u); m < d.format.Max()/4 {
		return term{k: d.u, m: d.constant(m)}
	}
	return term{k: x, m: one}
}

// conditional bounds a stable conditional by the arm that it takes.
func (d *Deriver) conditional(b *bound, guard expr.Cond, x, y *bound) {
	b.rel, b.normals = max(x.rel, y.rel), max(x.normals, y.normals)
	b.rest = d.either(x.rest, y.rest, func(then, otherwise expr.Num) expr.Num { return pick(guard, then, otherwise) })
	b.given = givenEither(guard, x.given, y.given)
	b.oneOf(x, y)
}

// givenEither returns the condition of the arm that guard takes, where nil is true.
func givenEither(guard, then, otherwise expr.Cond) expr.Cond {
	if then == nil && otherwise == nil {
		return nil
	}
	return expr.Or(both(guard, then), both(expr.Not(guard), otherwise))
}

// errorOf returns x's whole error as one term, whose m is at least |x̃|, and so
// is finite only if x̃ is. It is the zero term for an exact x.
func (d *Deriver) errorOf(x *bound) term {
	if x.total == nil {
		total := d.plusNormals(d.errorAboveUnderflow(x), x.normals)
		x.total = &total
	}
	return *x.total
}

// errorAboveUnderflow is errorOf less the multiples of N. Where it can, it folds the
// relative part into rest.
func (d *Deriver) errorAboveUnderflow(x *bound) term {
	if x.isExact() {
		return term{}
	}
	// Since rel·|x̃| ≤ rel·m, a larger k saves the program an absolute value and a sum.
	if k := sum(x.rest.k, x.rel); x.covered && d.folds {
		if slack := float64(k/x.rest.k*(1+x.rest.slack)) - 1; slack <= d.maxSlack {
			return term{k, x.rest.m, slack}
		}
	}
	return d.plus(x.rest, term{k: max(x.rel, d.u), m: x.magnitude()})
}

// isFinite returns the condition that x̃ is finite, or nil if it always is.
func (d *Deriver) isFinite(x *bound) expr.Cond {
	if x.finite {
		return nil
	}
	return expr.Le(x.magnitude(), expr.Const(d.format.Max()))
}

// isFiniteIfExact covers the one case in which errorOf(x) does not hold |x̃|.
func (d *Deriver) isFiniteIfExact(x *bound) expr.Cond {
	if !x.isExact() {
		return nil
	}
	return d.isFinite(x)
}
