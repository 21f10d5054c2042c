package real

import "math/big"

// These are the algorithms as one would write them with math/big.

func rat(x float64) *big.Rat     { return new(big.Rat).SetFloat64(x) }
func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }

func nearestFloat(x *big.Rat) float64 {
	nearest, _ := x.Float64()
	return nearest
}

func areaRat(ring []Point) float64 {
	sum := rat(0)
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		sum.Add(sum, sub(mul(rat(a.X), rat(b.Y)), mul(rat(b.X), rat(a.Y))))
	}
	return nearestFloat(quo(sum, rat(2)))
}

func varianceRat(xs []float64) float64 {
	mean, squares, n := rat(0), rat(0), rat(float64(len(xs)))
	for _, x := range xs {
		mean.Add(mean, rat(x))
	}
	mean.Quo(mean, n)
	for _, x := range xs {
		d := sub(rat(x), mean)
		squares.Add(squares, mul(d, d))
	}
	return nearestFloat(quo(squares, n))
}

func nearestRat(ps []Point, to Point) (at int) {
	var least *big.Rat
	x, y := rat(to.X), rat(to.Y)
	for i, p := range ps {
		dx, dy := sub(rat(p.X), x), sub(rat(p.Y), y)
		if d := add(mul(dx, dx), mul(dy, dy)); least == nil || d.Cmp(least) < 0 {
			at, least = i, d
		}
	}
	return at
}

// simplifyRat compares squares, having no root.
func simplifyRat(kept, line []Point, tolerance float64) []Point {
	at, farthest := 0, mul(rat(tolerance), rat(tolerance))
	for i := 1; i < len(line)-1; i++ {
		p, a, b := line[i], line[0], line[len(line)-1]
		dx, dy := sub(rat(b.X), rat(a.X)), sub(rat(b.Y), rat(a.Y))
		cross := sub(mul(dx, sub(rat(p.Y), rat(a.Y))), mul(dy, sub(rat(p.X), rat(a.X))))
		if d := quo(mul(cross, cross), add(mul(dx, dx), mul(dy, dy))); d.Cmp(farthest) > 0 {
			at, farthest = i, d
		}
	}
	if at == 0 {
		return append(kept, line[0])
	}
	return simplifyRat(simplifyRat(kept, line[:at+1], tolerance), line[at:], tolerance)
}
