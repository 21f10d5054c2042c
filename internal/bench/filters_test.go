package bench

import (
	"errors"
	"math"
)

// Filters as an expert writes them, with the constants of Shewchuk's "Adaptive
// Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates"
// (1997). They ignore underflow, and have no exact stage.

const unitRoundoff = 0x1p-53

var errFiltered = errors.New("too close to call")

func signBeyond(det, bound float64) (float64, error) {
	if det > bound {
		return 1, nil
	}
	if det < -bound {
		return -1, nil
	}
	return 0, errFiltered
}

func filterOrient2D(ax, ay, bx, by, cx, cy float64) (float64, error) {
	left, right := float64((ax-cx)*(by-cy)), float64((ay-cy)*(bx-cx))
	return signBeyond(left-right, (3+16*unitRoundoff)*unitRoundoff*(math.Abs(left)+math.Abs(right)))
}

// cofactor returns w·(a·b − c·d) and the same with each term's magnitude.
func cofactor(w, a, b, c, d float64) (term, permanent float64) {
	left, right := float64(a*b), float64(c*d)
	return float64(w * (left - right)), math.Abs(w) * (math.Abs(left) + math.Abs(right))
}

func filterOrient3D(p *sample) (float64, error) {
	ax, ay, bx, by, cx, cy := p[0]-p[9], p[1]-p[10], p[3]-p[9], p[4]-p[10], p[6]-p[9], p[7]-p[10]
	a, sizeA := cofactor(p[2]-p[11], bx, cy, by, cx)
	b, sizeB := cofactor(p[5]-p[11], cx, ay, cy, ax)
	c, sizeC := cofactor(p[8]-p[11], ax, by, ay, bx)
	return signBeyond(a+b+c, (7+56*unitRoundoff)*unitRoundoff*(sizeA+sizeB+sizeC))
}

func filterInCircle(p *sample) (float64, error) {
	ax, ay, bx, by, cx, cy := p[0]-p[6], p[1]-p[7], p[2]-p[6], p[3]-p[7], p[4]-p[6], p[5]-p[7]
	a, sizeA := cofactor(ax*ax+ay*ay, bx, cy, by, cx)
	b, sizeB := cofactor(bx*bx+by*by, cx, ay, cy, ax)
	c, sizeC := cofactor(cx*cx+cy*cy, ax, by, ay, bx)
	return signBeyond(a+b+c, (10+96*unitRoundoff)*unitRoundoff*(sizeA+sizeB+sizeC))
}

func filterNearer(ax, ay, bx, by, px, py float64) (float64, error) {
	toA := float64((ax-px)*(ax-px)) + float64((ay-py)*(ay-py))
	toB := float64((bx-px)*(bx-px)) + float64((by-py)*(by-py))
	return signBeyond(toA-toB, (4+32*unitRoundoff)*unitRoundoff*(toA+toB))
}
