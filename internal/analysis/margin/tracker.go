package margin

import (
	"cmp"
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A tracker derives margins that see errors cancel, for long recurrences.
//
// Each node's error is its operands' errors times slopes, plus some new errors
// of known size. The transformed program carries what the covariances of the
// errors would be if the new ones were independent, as a Kalman filter does.
// Covariances keep signs, so they shrink wherever the true errors must. Nothing
// is left to chance: by the Cauchy–Schwarz inequality, an error made of n new
// ones is at most √(n·variance). docs/method/margins.md has the derivation.
type tracker struct {
	*Deriver // whose bounds, where errors compound, come from the variances
	*plan
	plain       *Deriver
	nodes       []tracking
	covariances map[pair]expr.Num // in units of u²; nil for 0
	sources     float64           // the new errors so far
}

// A tracking is what is known of one tracked node. If given holds and variance
// is finite, the node is finite and defined, and its error is within spread.
type tracking struct {
	cases    []linearization
	guard    expr.Cond // chooses the first of two cases
	given    expr.Cond
	variance expr.Num
	spread   term
}

// A linearization writes a node's error as its operands' errors times slopes, plus new errors.
type linearization struct {
	slopes  []slope // on linked operands
	fresh   []term  // new errors; here m may be negative
	normals float64 // one more new error, as a count of N
	given   expr.Cond
}

// A slope is the factor that carries an operand's error into a node. The true
// factor is within rel·|value| of ±value.
type slope struct {
	of       ir.ID
	value    expr.Num // nil for 1
	negative bool
	rel      float64
}

// newTracker tracks the planned nodes, operands first. It returns nil if there is no plan.
func (d *Deriver) newTracker(compounds []bool) *tracker {
	p := d.newPlan(compounds)
	if p == nil {
		return nil
	}
	t := &tracker{
		Deriver: New(d.graph, d.inputs), plan: p, plain: d,
		nodes: make([]tracking, len(d.graph.Nodes)), covariances: map[pair]expr.Num{},
	}
	for id := range d.graph.Nodes {
		if !p.compounds[id] {
			t.bounds[id] = d.bounds[id]
		}
	}
	for id := range d.graph.Nodes {
		if p.tracked[id] {
			t.track(ir.ID(id))
		}
	}
	return t
}

// track gives the node id its variance, and from that its spread. Where errors
// compound, the spread becomes its bound.
func (t *tracker) track(id ir.ID) {
	node := &t.nodes[id]
	node.guard, node.cases = t.casesOf(id)
	first := &node.cases[0]
	node.given, node.variance = first.given, t.varianceOf(id, first)
	if node.guard != nil {
		second := &node.cases[1]
		node.given = givenEither(node.guard, first.given, second.given)
		node.variance = pick(node.guard, node.variance, t.varianceOf(id, second))
	}
	// The root of the variance is rounded once, and cannot be subnormal.
	node.spread = term{k: product(t.u, rootAbove(t.sources), t.grow), m: expr.Sqrt(node.variance)}
	if t.compounds[id] && len(t.links[id]) > 0 {
		t.bounds[id] = &bound{float: t.graph.Num(id), given: node.given, rest: node.spread, nonNeg: t.plain.bound(id).nonNeg}
	}
}

// covariance follows the later node's slopes back, until the two nodes meet.
func (t *tracker) covariance(a, b ir.ID) expr.Num {
	if a == b {
		return t.nodes[a].variance
	}
	key := pairOf(a, b)
	c, ok := t.covariances[key]
	if !ok {
		node := &t.nodes[key.later]
		if c = t.carried(&node.cases[0], key.earlier); node.guard != nil {
			c = pick(node.guard, c, t.carried(&node.cases[1], key.earlier))
		}
		t.covariances[key] = c
	}
	return c
}

// carried returns the covariance of the node other with what s inherits.
func (t *tracker) carried(s *linearization, other ir.ID) expr.Num {
	return weightedSum(s.slopes, func(of ir.ID) expr.Num { return t.covariance(of, other) })
}

// weightedSum adds up each slope times its operand's value, where nil is 0.
func weightedSum(slopes []slope, valueOf func(ir.ID) expr.Num) (total expr.Num) {
	for _, s := range slopes {
		part := valueOf(s.of)
		if part == nil {
			continue
		}
		if s.value != nil {
			part = expr.Mul(s.value, part)
		}
		switch {
		case total == nil && s.negative:
			total = expr.Neg(part)
		case total == nil:
			total = part
		case s.negative:
			total = expr.Sub(total, part)
		default:
			total = expr.Add(total, part)
		}
	}
	return total
}

// varianceOf returns the variance that the node id inherits in the case s, plus
// the squares of its new errors, plus enough to make up for all the rounding in
// its covariances.
func (t *tracker) varianceOf(id ir.ID, s *linearization) expr.Num {
	t.sources += float64(len(s.fresh) + len(s.slopes) + 1)
	// lambda is the λ of the derivation. Past a half, the weights become infinite.
	lambda := product(4*t.u, float64(2*t.partners[id]+3))
	scale := math.Inf(1)
	if lambda <= 0.5 {
		scale = quotient(sum(1, product(2*t.u, float64(len(s.fresh)+8))), oneMinus(lambda))
	}
	weighted := func(weight float64, x expr.Num) expr.Num {
		return expr.Mul(t.constant(max(product(weight, scale), t.format.MinNormal())), x)
	}

	squares, weight := t.slopesSquared(s), product(lambda, 1.1*float64(len(s.slopes)))
	var uncertainty float64 // the worst slope's own uncertainty, as a new error
	for _, slope := range s.slopes {
		uncertainty = max(uncertainty, product(slope.rel, slope.rel, t.sources))
	}
	weight = sum(weight, uncertainty)

	// floor counts the N that cover s.normals, and all that can underflow here.
	inUnits := quotient(s.normals, t.u)
	floor := sum(8, weight, product(inUnits, inUnits, t.format.MinNormal()))
	var parts []expr.Num
	for _, e := range s.fresh {
		inUnits := quotient(e.k, t.u)
		floor = sum(floor, product(inUnits, inUnits, t.u))
		parts = append(parts, weighted(product(inUnits, inUnits), expr.Mul(e.m, e.m)))
	}
	if squares != nil {
		parts = append(parts, weighted(weight, squares))
	}
	if inherited := weightedSum(s.slopes, func(of ir.ID) expr.Num { return t.carried(s, of) }); inherited != nil {
		parts = append(parts, inherited)
	}
	variance := t.constant(product(floor, scale, t.format.MinNormal()))
	for _, part := range parts {
		variance = expr.Add(variance, part)
	}
	return variance
}

// slopesSquared returns what s would inherit if its operands' errors were unrelated.
func (t *tracker) slopesSquared(s *linearization) (total expr.Num) {
	for _, slope := range s.slopes {
		square := t.nodes[slope.of].variance
		if slope.value != nil {
			square = expr.Mul(slope.value, expr.Mul(slope.value, square))
		}
		if total != nil {
			square = expr.Add(total, square)
		}
		total = square
	}
	return total
}

// pick is a conditional, in which nil is 0.
func pick(guard expr.Cond, then, otherwise expr.Num) expr.Num {
	if then == nil && otherwise == nil {
		return nil
	}
	return expr.Value(expr.If(guard, cmp.Or(then, zero)).Else(cmp.Or(otherwise, zero)))
}
