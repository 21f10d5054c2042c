package realnum

import "math"

// quarterSteps is how many steps of the table of sines make a right angle.
const quarterSteps = len(sines) - 1

// maxAngle keeps the number of steps within what reduce allows.
const maxAngle = 0x1p32

// sineOfSteps returns the sine of n steps, by the symmetries of a wave.
func sineOfSteps(n int64) Real {
	quarter, within := n>>8&3, int(n&int64(quarterSteps-1))
	if quarter%2 == 1 {
		within = quarterSteps - within
	}
	sine := sines[within].real()
	if within == quarterSteps {
		sine = one
	}
	if quarter >= 2 {
		return sine.Neg()
	}
	return sine
}

// A splitAngle is n steps and a small rest r, of which it has sin r and cos r − 1.
type splitAngle struct {
	n          int64
	sin, cosm1 Real
}

func (x Real) splitAngle() (a splitAngle) {
	if x = x.normalized(); !(math.Abs(x.hi) <= maxAngle) {
		return splitAngle{0, Unknown(), Unknown()}
	}
	n, r := reduce(x, &angleStep, float64(2*quarterSteps)/math.Pi)
	a.n = n
	a.sin, a.cosm1 = sinCosSeries(r)
	return a
}

// sine returns the sine of the angle plus so many right angles. With S and C the sine
// and cosine of the whole steps, that is S + (C·sin r + S·(cos r − 1)).
func (a *splitAngle) sine(quarters int) Real {
	n := a.n + int64(quarters*quarterSteps)
	s, c := sineOfSteps(n), sineOfSteps(n+int64(quarterSteps))
	return s.Add(c.Mul(a.sin).Add(s.Mul(a.cosm1)))
}

// Sin returns the sine of x.
func (x Real) Sin() Real {
	a := x.splitAngle()
	return a.sine(0)
}

// Cos returns the cosine of x.
func (x Real) Cos() Real {
	a := x.splitAngle()
	return a.sine(1)
}

// Tan returns the tangent of x.
func (x Real) Tan() Real {
	a := x.splitAngle()
	return a.sine(0).Div(a.sine(1))
}
