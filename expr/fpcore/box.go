package fpcore

import (
	"math"
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A term is an operand in :pre: a real constant from lo to hi, a parameter or
// its absolute value, or, if it is the zero term, something else.
type term struct {
	lo, hi   *big.Rat
	param    string
	absolute bool
}

// A box gathers the bounds that :pre sets on single parameters.
type box struct {
	*converter
	terms   scope[term]
	ranges  expr.Ranges
	omitted []*datum
}

// readBox returns a box that holds every real input that pre admits, and the
// constraints that the box does not enforce.
func (c *converter) readBox(pre *datum, symbols, params []string) (expr.Ranges, []string) {
	b := box{converter: c, terms: scope[term]{}, ranges: expr.Ranges{}}
	if pre == nil {
		return b.ranges, nil
	}
	for i, name := range symbols {
		b.terms.push(name, term{param: params[i]})
	}
	b.constrain(pre)
	for name, r := range b.ranges {
		if r.Lo > r.Hi { // no Interval is empty
			delete(b.ranges, name)
			b.omitted = []*datum{pre}
		}
	}
	omitted := slices.Grow([]string(nil), len(b.omitted))
	for _, d := range b.omitted {
		omitted = append(omitted, d.oneLine())
	}
	return b.ranges, omitted
}

func (b *box) constrain(d *datum) {
	enforced := false
	switch op := operations[d.head()]; {
	case op == ir.And:
		for _, item := range d.items()[1:] {
			b.constrain(item)
		}
		return
	case (d.head() == "let" || d.head() == "let*") && isBoxLet(d):
		b.constrainLet(d)
		return
	case op.Info().Class == ir.Comparison && op != ir.Ne && len(d.items()) > 2 && len(d.items()) <= expr.MaxDepth:
		chain := b.termsOf(d.items()[1:])
		enforced = true
		if op.Accepts()&ir.Greater == 0 {
			enforced = b.ascending(chain, op == ir.Lt)
		}
		if op.Accepts()&ir.Less == 0 {
			slices.Reverse(chain)
			enforced = b.ascending(chain, op == ir.Gt) && enforced
		}
	case d.is("TRUE"):
		_, shadowed := b.terms.find(d.text())
		enforced = !shadowed
	}
	if !enforced {
		b.omitted = append(b.omitted, d)
	}
}

func isBoxLet(d *datum) bool {
	return len(d.items()) == 3 && len(d.items()[1].items()) <= expr.MaxDepth && checkLet(d) == nil
}

func (b *box) constrainLet(d *datum) {
	clauses := d.items()[1].items()
	values := make([]term, len(clauses))
	for i, clause := range clauses {
		if values[i] = b.term(clause.items()[1]); isSequential(d) {
			b.terms.push(clause.head(), values[i])
		}
	}
	if !isSequential(d) {
		for i, clause := range clauses {
			b.terms.push(clause.head(), values[i])
		}
	}
	b.constrain(d.items()[2])
	for _, clause := range clauses {
		b.terms.pop(clause.head())
	}
}

// ascending bounds each parameter of a rising chain by the constants on either
// side, and reports whether that enforces the chain, but for the ends of ranges.
func (b *box) ascending(chain []term, strict bool) bool {
	lo, hi := math.Inf(-1), math.Inf(1)
	for _, t := range chain {
		if t.lo != nil {
			lo = max(lo, roundToward(t.lo, -1))
		} else if !t.absolute {
			b.narrow(t.param, lo, hi)
		}
	}
	for _, t := range slices.Backward(chain) {
		if t.hi != nil {
			hi = min(hi, roundToward(t.hi, 1))
		} else if t.absolute {
			b.narrow(t.param, -hi, hi)
		} else {
			b.narrow(t.param, math.Inf(-1), hi)
		}
	}
	for i, right := range chain[1:] {
		switch left := chain[i]; {
		case left.param != "" && right.lo != nil:
		case left.hi != nil && right.param != "" && (!right.absolute || left.hi.Sign() < 0 || left.hi.Sign() == 0 && !strict):
			// 0 < |x| cuts a point out of the middle of a range, not off its end.
		case left.hi != nil && right.lo != nil && (left.hi.Cmp(right.lo) < 0 || !strict && left.hi.Cmp(right.lo) == 0):
		default:
			return false
		}
	}
	return true
}

func (b *box) narrow(param string, lo, hi float64) {
	if param == "" || math.IsInf(lo, -1) && math.IsInf(hi, 1) {
		return
	}
	if r, ok := b.ranges[param]; ok {
		lo, hi = max(lo, r.Lo), min(hi, r.Hi)
	}
	b.ranges[param] = expr.Interval{Lo: lo, Hi: hi}
}

// roundToward rounds r up if direction is 1, and down if it is -1.
func roundToward(r *big.Rat, direction int) float64 {
	x, _ := r.Float64()
	x = max(-math.MaxFloat64, min(x, math.MaxFloat64))
	if r.Cmp(new(big.Rat).SetFloat64(x)) == direction {
		return math.Nextafter(x, math.Inf(direction))
	}
	return x
}

func (b *box) termsOf(items []*datum) []term {
	terms := make([]term, len(items))
	for i, item := range items {
		terms[i] = b.term(item)
	}
	return terms
}

// term evaluates d in real arithmetic, as FPCore does a precondition.
func (b *box) term(d *datum) term {
	switch {
	case d.kind() == symbol:
		if t, ok := b.terms.find(d.text()); ok || irrationals[d.text()].exact == nil {
			return t
		}
		near := irrationals[d.text()].near()
		return term{lo: new(big.Rat).Sub(near, irrationalSlack), hi: new(big.Rat).Add(near, irrationalSlack)}
	case isLiteral(d):
		if constant, err := b.literal(d); err == nil {
			return hull(constant.Rat())
		}
	case len(d.items()) == 2 || len(d.items()) == 3:
		args := b.termsOf(d.items()[1:])
		x, y, op := args[0], args[len(args)-1], operations[d.head()]
		switch {
		case op == ir.Abs && len(args) == 1 && x.param != "":
			return term{param: x.param, absolute: true}
		case x.lo == nil || y.lo == nil:
		case op == ir.Sub && len(args) == 1:
			return combine(ir.Neg, x, x)
		case len(args) == 2:
			return combine(op, x, y)
		}
	}
	return term{}
}

// combine encloses + − × ÷ of two constants, or an integer power of a rational.
func combine(op ir.Op, x, y term) term {
	var corners []*big.Rat
	switch apply := rationalOps[op]; {
	case op == ir.Pow && x.lo.Cmp(x.hi) == 0 && x.lo.Sign() != 0 && y.lo.Cmp(y.hi) == 0 && y.lo.IsInt():
		corners = append(corners, power(x.lo, y.lo.Num()))
	case apply != nil && (op != ir.Div || y.lo.Sign()*y.hi.Sign() > 0):
		for _, pair := range [][2]*big.Rat{{x.lo, y.lo}, {x.lo, y.hi}, {x.hi, y.lo}, {x.hi, y.hi}} {
			corners = append(corners, apply(new(big.Rat), pair[0], pair[1]))
		}
	}
	return hull(corners...)
}

// maxBoundBits keeps arithmetic on bounds cheap; any float64 needs fewer.
const maxBoundBits = 4096

// hull returns the least term that holds points, or the zero term if one is nil or too long.
func hull(points ...*big.Rat) term {
	if len(points) == 0 || slices.ContainsFunc(points, func(r *big.Rat) bool { return r == nil || size(r) > maxBoundBits }) {
		return term{}
	}
	return term{lo: slices.MinFunc(points, (*big.Rat).Cmp), hi: slices.MaxFunc(points, (*big.Rat).Cmp)}
}
