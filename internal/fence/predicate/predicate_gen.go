// Package predicate holds the exact tests that fences need besides orientation.
package predicate

import "math/big"

func num(v float64) *big.Float       { return new(big.Float).SetPrec(20000).SetFloat64(v) }
func sub(a, b *big.Float) *big.Float { return num(0).Sub(a, b) }
func add(a, b *big.Float) *big.Float { return num(0).Add(a, b) }
func mul(a, b *big.Float) *big.Float { return num(0).Mul(a, b) }

// ShiftedSign is orient.ExactSign with bx+shift in place of bx.
func ShiftedSign(ax, ay, bx, by, px, py, shift float64) (float64, error) {
	x, y := num(px), num(py)
	return float64(mul(sub(num(ax), x), sub(num(by), y)).Cmp(mul(sub(num(ay), y), sub(add(num(bx), num(shift)), x)))), nil
}

// Within returns 1 if the segment is within r of the point once x is scaled by k, and else 0.
func Within(ax, ay, bx, by, px, py, k, r float64) (float64, error) {
	ux, uy := mul(num(k), sub(num(ax), num(px))), sub(num(ay), num(py))
	vx, vy := mul(num(k), sub(num(bx), num(px))), sub(num(by), num(py))
	dx, dy := sub(vx, ux), sub(vy, uy)
	dot := func(a, b, c, d *big.Float) *big.Float { return add(mul(a, c), mul(b, d)) }
	rr, cross := mul(num(r), num(r)), sub(mul(ux, vy), mul(uy, vx))
	var order int
	switch {
	case dot(ux, uy, dx, dy).Sign() >= 0:
		order = dot(ux, uy, ux, uy).Cmp(rr)
	case dot(vx, vy, dx, dy).Sign() <= 0:
		order = dot(vx, vy, vx, vy).Cmp(rr)
	default:
		order = mul(cross, cross).Cmp(mul(rr, dot(dx, dy, dx, dy)))
	}
	if order <= 0 {
		return 1, nil
	}
	return 0, nil
}
