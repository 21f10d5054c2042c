package interval

import (
	"math"
	"math/big"
)

// Cbrt encloses the cube root of x.
func (x Interval) Cbrt() Interval { return x.rising(odd(cbrtAt)) }

// cbrtAt uses ∛(m·8ᵏ) = exp(log(m)/3)·2ᵏ with m near 1, for x ≥ 0.
func cbrtAt(x float64) Interval {
	switch {
	case x == 0:
		return Point(0)
	case x > math.MaxFloat64:
		return Interval{0x1p341, x}
	}
	m, k := math.Frexp(x)
	return logAt(math.Ldexp(m, k%3)).Div(Point(3)).Exp().Scale(math.Ldexp(1, k/3))
}

// Cbrt encloses the cube root of x.
func (p Precision) Cbrt(x Big) (Big, Status) { return x.rising(oddBig(p.cbrtAt)), Defined }

// cbrtAt takes the integer cube root of a·8ᵏ, which has at least p bits, for a ≥ 0.
func (p Precision) cbrtAt(a *big.Float) Big {
	k := int(p) + 1 - a.MantExp(nil)/3
	scaled, accuracy := new(big.Float).SetMantExp(a, 3*k).Int(nil)
	root, exact := IntegerCbrt(scaled)
	lo := p.down().SetInt(root)
	if accuracy != big.Exact || !exact {
		root.Add(root, big.NewInt(1))
	}
	return Big{lo, p.up().SetInt(root)}.shift(-k)
}

// IntegerCbrt returns the integer part of ∛x for x ≥ 0, and whether that is all of it.
//
// It is Newton's method, from a start above the answer that the root of x's upper
// half gives. A step, (2r + x/r²)/3, is the mean of three numbers whose product is
// x, so it is never below ∛x; and it falls as long as r³ > x.
func IntegerCbrt(x *big.Int) (root *big.Int, exact bool) {
	root = big.NewInt(16) // above the root of any 12 bits
	if x.BitLen() > 12 {
		dropped := uint(x.BitLen() / 6)
		root, _ = IntegerCbrt(new(big.Int).Rsh(x, 3*dropped))
		root.Add(root, big.NewInt(1)).Lsh(root, dropped)
	}
	var square, cube, step big.Int
	for {
		square.Mul(root, root)
		if order := cube.Mul(&square, root).Cmp(x); order <= 0 {
			return root, order == 0
		}
		step.Quo(x, &square).Add(&step, root).Add(&step, root)
		root.Quo(&step, big.NewInt(3))
	}
}
