package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A format knows what rounding does to intervals.
type format struct{ ir.Format }

// nearest encloses the roundings of z, since rounding is monotone.
func (f format) nearest(z span) span { return span{Lo: f.Round(z.Lo), Hi: f.Round(z.Hi)} }

// inward returns the narrowest interval that holds the values of f in z.
func (f format) inward(z span) span { return span{Lo: f.Up(z.Lo), Hi: f.Down(z.Hi)} }

// halfUlp bounds the error of rounding a number of magnitude at most mag. A
// power of two is exact, so it counts with the binade below it.
func (f format) halfUlp(mag float64) float64 {
	if mag == 0 {
		return 0
	}
	return pow2(max(ceilLog2(mag)-int32(f.P)-1, int32(-f.Emin-1), -1074))
}

// gridIn returns a grid for the values of f in x, given that they are on grid.
func (f format) gridIn(x span, grid int32) int32 {
	if x.IsPoint() {
		return gridOf(x.Lo)
	}
	return max(grid, floorLog2(x.Mig())+1-int32(f.P), int32(-f.Emin))
}

// exactGrid returns a grid for the unrounded result of op on side s.
func exactGrid(op ir.Op, s side, a, b, c *entry) int32 {
	product := int32(noGrid)
	if min(a.grid[s], b.grid[s]) > noGrid {
		product = min(max(a.grid[s]+b.grid[s], noGrid), maxGrid)
	}
	switch op {
	case ir.Add, ir.Sub, ir.Min, ir.Max, ir.Neg, ir.Abs:
		return min(a.grid[s], b.grid[s])
	case ir.Mul, ir.FMA:
		return min(product, c.grid[s])
	case ir.Div:
		if a.grid[s] > noGrid && isPowerOfTwo(b.on[s]) {
			return min(max(a.grid[s]-gridOf(b.on[s].Lo), noGrid), maxGrid)
		}
	}
	return noGrid
}

// An operation is an arithmetic node with its operands' entries.
type operation struct {
	op           ir.Op
	a, b, c      *entry
	sameOperands bool // a and b are one node
}

// on encloses the exact result of o on the operands' values on side s.
func (o *operation) on(s side) (span, interval.Status) {
	x, y := o.a.on[s], o.b.on[s]
	switch {
	case o.sameOperands && o.op == ir.Sub:
		return span{}, interval.Defined
	case o.sameOperands && o.op == ir.Div && !y.Contains(0):
		return one, interval.Defined
	case o.sameOperands && (o.op == ir.Mul || o.op == ir.FMA):
		x = x.Abs()
		y = x
	}
	return ir.Enclose(o.op, x, y, o.c.on[s])
}

// roundBasic encloses the rounding of a basic operation whose exact result is
// in z and on grid, and the error of that rounding. That is nothing if the result
// fits the format, a known number if the operands are, and else up to half an ulp.
func (m *machine) roundBasic(o *operation, z span, grid int32) (value, own span) {
	x, y, addend := o.a.on[inFloats], o.b.on[inFloats], o.c.on[inFloats]
	if z.IsFinite() && m.format.isExact(o, z, grid) {
		if z.Mag() > m.largest {
			return interval.Entire, own
		}
		return m.format.inward(z), own
	}
	value = m.format.nearest(z)
	points := x.IsPoint() && y.IsPoint() && addend.IsPoint()
	if points || !value.IsFinite() {
		value = value.Meet(m.format.corners(o.op, x, y, addend))
	}
	if !value.IsFinite() {
		return value, own
	}
	if points && !z.IsPoint() {
		return value, m.pointError(pointOperation{o.op, x.Lo, y.Lo, addend.Lo}, value.Lo)
	}
	limit := m.format.halfUlp(min(z.Mag(), math.MaxFloat64))
	if o.op == ir.Add || o.op == ir.Sub {
		limit = min(limit, x.Mag(), y.Mag()) // each operand is a float that close
	}
	return value, interval.Within(limit).Meet(value.Sub(z))
}

// isExact reports whether a result in z and on grid needs no rounding, overflow aside.
func (f format) isExact(o *operation, z span, grid int32) bool {
	x, y := o.a.on[inFloats], o.b.on[inFloats]
	noUnderflow := grid >= int32(-f.Emin)
	if z.IsZero() || noUnderflow && ceilLog2(z.Mag()) <= grid+int32(f.P) {
		return true // it has at most P bits
	}
	switch o.op {
	case ir.Neg, ir.Abs, ir.Min, ir.Max:
		return true
	case ir.Add:
		return o.sameOperands || sterbenz(x, y.Neg())
	case ir.Sub:
		return sterbenz(x, y)
	case ir.Mul, ir.Div:
		scales := isPowerOfTwo(y) || o.op == ir.Mul && isPowerOfTwo(x)
		return scales && (noUnderflow || z.Mig() >= f.MinNormal())
	}
	return false
}

// sterbenz reports whether x and y are within a factor of two, so that x − y is exact.
func sterbenz(x, y span) bool {
	if x.Hi < 0 {
		x, y = x.Neg(), y.Neg()
	}
	return x.Lo > 0 && x.Hi <= 2*y.Lo && y.Hi <= 2*x.Lo
}

// corners encloses the rounded results of an operation that is monotone in each operand.
func (f format) corners(op ir.Op, x, y, z span) span {
	result := interval.Empty
	for _, a := range [...]float64{x.Lo, x.Hi} {
		for _, b := range [...]float64{y.Lo, y.Hi} {
			result = result.Hull(span{Lo: f.Apply(op, a, b, z.Lo), Hi: f.Apply(op, a, b, z.Hi)})
		}
	}
	return result
}

type pointOperation struct {
	op      ir.Op
	x, y, z float64
}

// pointError encloses the signed error of one rounding, which float64 intervals
// are too coarse to see. Constant subexpressions ask again on every box.
func (m *machine) pointError(o pointOperation, rounded float64) span {
	const prec, cost, remembered = 128, 16, 1 << 16
	own, ok := m.pointErrors[o]
	if !ok {
		m.steps += cost
		exact, _ := ir.EncloseBig(prec, o.op, interval.BigPoint(o.x), interval.BigPoint(o.y), interval.BigPoint(o.z))
		difference, _ := ir.EncloseBig(prec, ir.Sub, interval.BigPoint(rounded), exact)
		own = difference.Interval()
		if len(m.pointErrors) < remembered {
			m.pointErrors[o] = own
		}
	}
	return own
}

// roundElementary is roundBasic for a function under an error model.
func (m *machine) roundElementary(o *operation, model *ir.Accuracy, z span) (value, own span) {
	f := m.format
	if !z.IsFinite() {
		return z, own
	}
	if correctlyRounded := model.ULPs == 0.5 && model.Absolute == 0; correctlyRounded {
		value, own = f.nearest(z), interval.Within(f.halfUlp(z.Mag()))
	} else {
		margin := func(ulp float64) float64 { return interval.AddUp(interval.MulUp(model.ULPs, ulp), model.Absolute) }
		own = interval.Within(margin(f.Ulp(z.Mag())))
		reach := own
		// While the margin is smaller than the result, y ∓ margin rises from
		// binade to binade, so an end is passed only from the next binade.
		if model.ULPs < pow2(int32(f.P-1)) {
			reach = reach.Meet(span{Lo: -margin(2 * f.Ulp(z.Lo)), Hi: margin(2 * f.Ulp(z.Hi))})
		}
		if value = z.Add(reach); value.Mag() > m.largest {
			return interval.Entire, own
		}
		// The hull keeps the value from being empty under an impossible model.
		value = f.inward(value.Meet(o.codomain(z))).Hull(f.nearest(z))
	}
	if o.mayCrossBranchCut() {
		turn := interval.Pi.Scale(2)
		return value.Hull(value.Neg()), own.Hull(own.Sub(turn)).Hull(own.Add(turn))
	}
	return value, own
}

// mayCrossBranchCut reports whether o is an atan2(y, x) for which package math may
// take the wrong side of the negative x axis. It does if y is −0, or y/x underflows.
func (o *operation) mayCrossBranchCut() bool {
	y, x := o.a.on[inFloats], o.b.on[inFloats]
	return o.op == ir.Atan2 && x.Lo < 0 && y.Lo <= 0 && y.Mig()/x.Lo == 0
}

// roundNearZero is roundElementary for package math's log and pow, where the first
// operand may be below their models' domain, which starts at the least normal
// float64. A test holds package math to the facts used here.
func (m *machine) roundNearZero(o *operation, model *ir.Accuracy, z span) (value, own span, ok bool) {
	const least = 0x1p-1022
	x, y := o.a.on[inFloats], o.b.on[inFloats]
	_, overridden := m.overrides[o.op]
	nearZero := 0 <= x.Lo && x.Lo < least
	tested := o.op == ir.Log || o.op == ir.Pow && y.In(span{Hi: model.Domain[1].Hi})
	if overridden || !nearZero || !tested {
		return value, own, false
	}
	value, own = m.roundElementary(o, model, z)
	if m.format.Format != ir.Binary64 { // only 0 is that small, and its powers are exact
		return value, own, true
	}
	// Both the computed and the exact result are in this interval.
	both := span{Lo: -745, Hi: -708}
	if o.op == ir.Pow {
		both = span{Hi: addUp(mulUp(2, interval.Point(least).Pow(y).Hi), m.format.Tiny())}
	}
	return value.Hull(both), own.Hull(both.Sub(both)), true
}

// codomain encloses the computed value of an elementary function whose exact
// result is in z, however large its error. A model alone lets x² be negative and
// cos x pass 1, which would rule out √(x² + y²) and acos(cos x).
func (o *operation) codomain(z span) span {
	limits, keepsSign := interval.Entire, o.op == ir.Pow || o.op == ir.Hypot
	if f := o.op.Info().Smooth; f != nil {
		keepsSign = f.KeepsSign
		if f.MaxValue > 0 {
			limits = interval.Within(f.MaxValue)
		}
	}
	y := o.b.on[inFloats]
	wholePower := o.op == ir.Pow && y.IsPoint() && y.Lo > 0 && y.Lo == math.Trunc(y.Lo)
	if wholePower && o.a.on[inFloats].Mag() <= 1 {
		limits = interval.Within(1) // it is made of products, and rounding is monotone
	}
	if keepsSign && z.Lo >= 0 {
		limits.Lo = 0
	}
	if keepsSign && z.Hi <= 0 {
		limits.Hi = 0
	}
	return limits
}
