package interval

import "math"

// Each operation here rounds to nearest, finds the sign of the residual
// exactly, and steps if it must. An overflow makes the residual NaN or gives
// it the sign that steps back from infinity.

// residualFloor is a size above which a product's last bit, 2⁻¹⁰⁶ of it at the
// least, is representable, so that FMA cannot round a residual to zero.
const residualFloor = 0x1p-960

// above returns x, or the next float64 unless residual is at most zero.
func above(x, residual float64) float64 {
	switch {
	case residual <= 0 || !(x <= math.MaxFloat64): // a NaN stays one, and so bounds nothing
		return x
	case x > 0:
		return math.Float64frombits(math.Float64bits(x) + 1)
	case x < 0:
		return math.Float64frombits(math.Float64bits(x) - 1)
	}
	return math.SmallestNonzeroFloat64
}

// AddUp returns the least float64 that is at least a + b.
func AddUp(a, b float64) float64 { return above(TwoSum(a, b)) }

// MulUp returns the least float64 that is at least a·b. Zero times infinity is zero.
func MulUp(a, b float64) float64 {
	p := float64(a * b)
	if math.Abs(p) >= residualFloor {
		return above(p, math.FMA(a, b, -p))
	}
	if a == 0 || b == 0 {
		return 0
	}
	fracA, expA := math.Frexp(a)
	fracB, expB := math.Frexp(b)
	return above(p, math.FMA(fracA, fracB, -math.Ldexp(p, -expA-expB)))
}

// DivUp returns the least float64 that is at least a/b. A zero b counts as a
// tiny positive number; 0/b and a/∞ are zero.
func DivUp(a, b float64) float64 {
	if b < 0 {
		a, b = -a, -b
	}
	if a == 0 || b > math.MaxFloat64 {
		return 0
	}
	q := a / math.Abs(b)
	if math.Abs(a) >= residualFloor || b == 0 {
		return above(q, math.FMA(-q, b, a))
	}
	fracA, expA := math.Frexp(a)
	fracB, expB := math.Frexp(b)
	return above(q, math.FMA(-math.Ldexp(q, expB-expA), fracB, fracA))
}

func addDown(a, b float64) float64 { return -AddUp(-a, -b) }
func mulDown(a, b float64) float64 { return -MulUp(-a, b) }
func divDown(a, b float64) float64 { return -DivUp(-a, b) }

// sqrtAt encloses the square root of a ≥ 0.
func sqrtAt(a float64) Interval {
	if a != 0 && a < residualFloor {
		return sqrtAt(a * 0x1p200).Scale(0x1p-100)
	}
	root := math.Sqrt(a)
	residual := math.FMA(-root, root, a)
	return Interval{-above(-root, -residual), above(root, residual)}
}

// TwoSum returns the rounded sum and its exact error (Knuth), barring overflow.
func TwoSum(x, y float64) (sum, rest float64) {
	x, y = float64(x), float64(y) // a caller's product must not fuse with these sums
	sum = x + y
	yPart := sum - x
	return sum, (x - (sum - yPart)) + (y - yPart)
}
