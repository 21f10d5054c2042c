package polycarp_test

import "math/big"

// An encounter is a point and polygons whose vertices all move, in the plane.
// Its methods are the oracle for conflicts. They solve for the times of contact
// in big numbers, where the library bisects in floats.
type encounter struct {
	polygons, velocities polygons
	at, velocity         [2]float64
}

// wide holds every product of the tests' coordinates and times exactly.
func wide(v float64) *big.Float { return new(big.Float).SetPrec(800).SetFloat64(v) }

func plus(a, b *big.Float) *big.Float  { return wide(0).Add(a, b) }
func minus(a, b *big.Float) *big.Float { return wide(0).Sub(a, b) }
func times(a, b *big.Float) *big.Float { return wide(0).Mul(a, b) }

type wideVector [2]*big.Float

func (u wideVector) cross(v wideVector) *big.Float {
	return minus(times(u[0], v[1]), times(u[1], v[0]))
}
func (u wideVector) dot(v wideVector) *big.Float { return plus(times(u[0], v[0]), times(u[1], v[1])) }

// A wideVertex moves relative to the point.
type wideVertex struct{ start, velocity wideVector }

func (v wideVertex) at(t *big.Float) wideVector {
	return wideVector{plus(v.start[0], times(t, v.velocity[0])), plus(v.start[1], times(t, v.velocity[1]))}
}

func (e *encounter) vertex(polygon, ring, i int) (v wideVertex) {
	i %= len(e.polygons[polygon][ring])
	for d := range 2 {
		v.start[d] = minus(wide(e.polygons[polygon][ring][i][d]), wide(e.at[d]))
		v.velocity[d] = minus(wide(e.velocities[polygon][ring][i][d]), wide(e.velocity[d]))
	}
	return v
}

// locate returns +1, 0 or -1 as the point is inside, on the boundary or outside at time t.
func (e *encounter) locate(t float64) int {
	best := -1
	for p, polygon := range e.polygons {
		where := 1
		for r, ring := range polygon {
			odd := false
			for i := range ring {
				a, b := e.vertex(p, r, i).at(wide(t)), e.vertex(p, r, i+1).at(wide(t))
				side := a.cross(b).Sign()
				if side == 0 && a.dot(b).Sign() <= 0 {
					where = 0
				}
				if rises := b[1].Sign() > 0; rises != (a[1].Sign() > 0) && rises == (side > 0) {
					odd = !odd
				}
			}
			if odd != (r == 0) && where != 0 {
				where = -1
			}
		}
		best = max(best, where)
	}
	return best
}

// contacts returns the times at which the point meets an edge, rounded. If it
// stays in line with an edge, those are the times at which it meets the ends.
func (e *encounter) contacts() (found []float64) {
	for p, polygon := range e.polygons {
		for r, ring := range polygon {
			for i := range ring {
				a, b := e.vertex(p, r, i), e.vertex(p, r, i+1)
				inLine, always := roots(a.velocity.cross(b.velocity), plus(a.start.cross(b.velocity), a.velocity.cross(b.start)), a.start.cross(b.start))
				if always {
					inLine, _ = roots(a.velocity.dot(b.velocity), plus(a.start.dot(b.velocity), a.velocity.dot(b.start)), a.start.dot(b.start))
				}
				for _, t := range inLine {
					if a.at(t).dot(b.at(t)).Cmp(wide(0x1p-400)) <= 0 {
						rounded, _ := t.Float64()
						found = append(found, rounded)
					}
				}
			}
		}
	}
	return found
}

// roots solves a·t² + b·t + c = 0.
func roots(a, b, c *big.Float) (found []*big.Float, always bool) {
	discriminant := minus(times(b, b), times(wide(4), times(a, c)))
	switch {
	case a.Sign() == 0 && b.Sign() == 0:
		return nil, c.Sign() == 0
	case a.Sign() == 0:
		return []*big.Float{wide(0).Quo(minus(wide(0), c), b)}, false
	case discriminant.Sign() < 0:
		return nil, false
	}
	root := wide(0).Sqrt(discriminant)
	for _, sign := range []float64{-1, 1} {
		found = append(found, wide(0).Quo(minus(times(wide(sign), root), b), plus(a, a)))
	}
	return found, false
}
