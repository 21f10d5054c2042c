// Package p has a small function for each thing that a real twin takes. See TestCorners for its comments.
package p

import (
	"math"
	"time"
)

// In floats A*A is C. On the reals it is C + Tiny.
const A, C, Tiny = 1 + 0x1p-30, 1 + 0x1p-29, 0x1p-60

type P struct{ X, Y float64 }

// The squared norm of tall rounds to that of unit.
var tall, unit = P{1, 0x1p-30}, P{1, 0}

func (p P) norm2() float64    { return p.X*p.X + p.Y*p.Y }
func (p P) minus(q P) P       { return P{p.X - q.X, p.Y - q.Y} }
func (p P) cross(q P) float64 { return p.X*q.Y - p.Y*q.X }

// want Sum(1, 1e100, 1, -1e100) = 2
// want Sum(1e308, 1e308, -1e308) = 1e308
// want Sum(1, 0x1p-53, 0x1p-1074) = 1 + 0x1p-52
// same Sum(1, 0x1p-53) = 1
// same Sum(1, inf) = inf
// same Sum(inf, -inf) = nan
// same Sum() = 0
//
//stablefp:real
func Sum(xs ...float64) (sum float64) {
	for _, x := range xs {
		sum += x
	}
	return
}

// want Steps(0x1p53, 0x1p53+2) = 3
//
//stablefp:real
func Steps(from, to float64) (n int) {
	for x := from; x <= to && n < 1000; x++ {
		n++
	}
	return n
}

// want Nearest([]P{tall, unit}) = 1
// same Nearest(nil) = -1
//
//stablefp:real
func Nearest(ps []P) int {
	at, least := -1, math.Inf(1)
	for i, p := range ps {
		if d := p.norm2(); d < least {
			at, least = i, d
		}
	}
	return at
}

// want IsAnticlockwise([]P{{1e9, 1e9}, {1e9 + 1, 1e9}, {1e9, 1e9 + 1}}) = true
//
//stablefp:real
func IsAnticlockwise(ring []P) bool {
	area := 0.0
	for i, p := range ring {
		area += p.cross(ring[(i+1)%len(ring)])
	}
	return area > 0
}

func turns(a, b, c P) bool { return b.minus(a).cross(c.minus(a)) != 0 }

// want Simplify([]P{{}, {C, A}, {A, 1}}, 0, 2, nil) = []P{{C, A}}
//
//stablefp:real
func Simplify(ps []P, lo, hi int, out []P) []P {
	for i := lo + 1; i < hi; i++ {
		if turns(ps[lo], ps[hi], ps[i]) {
			return Simplify(ps, i, hi, append(Simplify(ps, lo, i, out), ps[i]))
		}
	}
	return out
}

// want Inverse(A, C, 1, A) = 0x1p60, true
//
//stablefp:real
func Inverse(a, b, c, d float64) (float64, bool) {
	if det := a*d - b*c; det != 0 {
		return 1 / det, true
	}
	return 0, false
}

// want Between(A, A, C, inf) = true
// same Between(A, A, nan, inf) = false
//
//stablefp:real
func Between(a, b, lo, hi float64) bool { v := a * b; return v > lo && v < hi }

// want Slab([3]float64{49, 1, 0}, [3]float64{0, 1, -1}, [3]float64{49, 2, 1}) = true
//
//stablefp:real
func Slab(dir, lo, hi [3]float64) bool {
	enter, leave := 0.0, math.MaxFloat64
	for i := range 3 {
		inverse := 1 / dir[i]
		a, b := lo[i]*inverse, hi[i]*inverse
		if a > b {
			a, b = b, a
		}
		enter, leave = max(enter, a), min(leave, b)
	}
	return enter <= leave
}

// The sum is just past a tie of float32s, and its nearest float64 is that tie.
//
// want Short(1, 0x1p-24, 0x1p-80) = float32(1 + 0x1p-23)
//
//stablefp:real
func Short(a, b, c float32) float32 { return a + b + c }

// want Narrowed(0.1) = 0.1
//
//stablefp:real
func Narrowed(x float64) float64 { return float64(float32(x)) }

// want Integers(1<<53+1, 1<<64-1) = 1<<53+2, uint64(1<<64-2), int8(-2)
// want Integers(math.MaxInt64-1, 1<<63+1) = math.MaxInt64, uint64(1<<63), int8(0)
// want Integers(math.MinInt64, 1) = math.MinInt64+1, 0, 0
//
//stablefp:real
func Integers(n int64, u uint64) (int64, uint64, int8) {
	return int64(float64(n) + 1), uint64(float64(u) - 0.5), int8(math.Mod(float64(u)-1, 256) - 256*math.Floor(math.Mod(float64(u), 256)/128))
}

// want Percent(41, 100) = 59
//
//stablefp:real
func Percent(bad, all uint64) float64 { return math.Ceil((1 - float64(bad)/float64(all)) * 100) }

// want Tripled(1.0/3) = 0
//
//stablefp:real
func Tripled(x float64) int {
	if x < 1 {
		x *= 3
	}
	return int(x)
}

var ceiling = 1e9

// want Slot(1.0/3, make([]int, 3)) = 0
//
//stablefp:real
func Slot(x float64, table []int) int { return int(math.Min(x, ceiling) * float64(len(table))) }

// want Milliseconds(1001e6) = 1001, 1001, 1001
// same Milliseconds(0) = 0, 0, 0
//
//stablefp:real
func Milliseconds(d time.Duration) (int, int, int) {
	return int(d.Seconds() * 1000), int(d.Minutes() * 60e3), int(d.Hours() * 3600e3)
}

// want Halved(1<<60+2) = "160127h59m12.303423489s"
//
//stablefp:real
func Halved(d time.Duration) time.Duration { return time.Duration(float64(d) * 0.5) }

// want Digits(1000) = 3, 3
// want Digits(1e15) = 15, 15
//
//stablefp:real
func Digits(x float64) (int, int) {
	return int(math.Floor(math.Log(x) / math.Log(10))), int(math.Log10(x))
}

// Identities gives the number of each that fails.
//
// want Identities(0.7, 0.1) = []int{}
// want Identities(1e-9, 0.3) = []int{}
//
//stablefp:real
func Identities(x, y float64) (failed []int) {
	sin, cos := math.Sincos(x)
	whole, fraction := math.Modf(x / y)
	for i, holds := range []bool{
		math.Sqrt(x)*math.Sqrt(x) == x, math.Cbrt(x*x*x) == x, math.Pow(math.Hypot(x, y), 2) == x*x+y*y,
		math.Log(math.Exp(x)) == x, math.Log1p(math.Expm1(x)) == x, math.Log2(8*x) == 3+math.Log2(x), math.Log10(x*math.Pow10(-30)) == math.Log10(x)-30,
		sin*sin+cos*cos == 1, math.Tan(x) == math.Sin(x)/math.Cos(x), math.Asin(sin) == x, math.Acos(cos) == x,
		math.Atan(math.Tan(x)) == x, math.Atan2(-sin, cos) == -x, math.Cosh(x)+math.Sinh(x) == math.Exp(x), math.Atanh(math.Tanh(x)) == x,
		math.Erf(x)+math.Erfc(x) == 1, math.FMA(x, y, -x*y) == 0, (whole+fraction)*y == x, math.Copysign(x+y, -y) == -x-y,
	} {
		if !holds {
			failed = append(failed, i)
		}
	}
	return failed
}

// want Roundings(A, C) = 1, -1, minusZero, minusZero, Tiny, true
//
//stablefp:real
func Roundings(a, c float64) (_, _, _, _, _ float64, _ bool) {
	d := a*a - c
	return math.Ceil(d), math.Floor(-d), math.Trunc(-d), math.Round(d - 0.5), math.Abs(-d), math.Signbit(c - a*a)
}

// want Undefined(A, C) = nan, true, false
// want Undefined(1e200, 1) = nan, true, true
//
//stablefp:real
func Undefined(a, c float64) (float64, bool, bool) {
	root := math.Sqrt(c - a*a)
	return root, math.IsNaN(root), math.IsInf(a*a, 1) && !math.IsInf(a*a/a, 0)
}

// same Zeros(0, 3) = minusZero, minusZero, -inf, 0, minusZero, minusZero
// same Zeros(minusZero, 3) = 0, 0, inf, 0, minusZero, minusZero
//
//stablefp:real
func Zeros(zero, x float64) (_, _, _, _, _, _ float64) {
	return -(zero * x), zero / -x, 1 / (zero * -x), x/7 - x/7, min(zero*x, -zero*x), math.Mod(-x*x, x)
}

// want Underflow(-1e-200) = minusZero, -1e-200, true
//
//stablefp:real
func Underflow(x float64) (float64, float64, bool) { return x * -x, x * x / x, x*x > 0 }

// same Unassigned() = nan, inf, false
//
//stablefp:real
func Unassigned() (float64, float64, bool) {
	var zero, other float64
	zero += other
	return zero / zero, 1 / zero, zero/zero == zero/zero
}

// want Cents(0.29) = 29
// same Cents(0.3) = 30
//
//stablefp:real decimal
func Cents(price float64) int { return int(price * 100) }

// want BinaryCents(0.3) = 29
//
//stablefp:real
func BinaryCents(price float64) int { return int(price * 100) }

// want Change(0.36) = 0
//
//stablefp:real decimal
func Change(x float64) float64 { return math.Mod(x, 0.01) }

// want Tenths(0.1, 1e23) = 0.3, true, 0.1, 7e23
//
//stablefp:real decimal
func Tenths(x float32, big float64) (float64, bool, float64, float64) {
	return float64(x) + 0.2, x*3 == 0.3, float64(x), big * 7
}

// want Wide(1.2345678901234568e18) = 1234567890123456800
//
//stablefp:real decimal
func Wide(x float64) int64 { return int64(x) }

// want Marched(0.1, 0.3) = 4
//
//stablefp:real decimal
func Marched(step, to float64) (n int) {
	for x := 0.0; x <= to; x += step {
		n++
	}
	return n
}

// In package math an infinity wins over NaN. With the built-in functions it does not.
//
// same Extremes(nan, inf) = -inf, inf, nan, nan
//
//stablefp:real
func Extremes(x, y float64) (_, _, _, _ float64) {
	return math.Min(x+1, -y), math.Max(x+1, y), min(x+1, -y), max(x+1, y)
}
