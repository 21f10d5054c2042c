// Package interval encloses the results of real arithmetic.
//
// An Interval has float64 ends and is fast; a Big has ends of any precision.
// Both round outward, keep a representable result of + − × ÷ √ exact, and do
// not depend on the architecture.
//
// The operations are those of the real numbers. These are undefined: x/0, mod(x, 0),
// the square root of x < 0, a logarithm of x ≤ 0, log1p of x ≤ −1, asin and acos
// beyond ±1, atanh at ±1 and beyond, tan at a pole, atan2(0, 0), pow(0, y) for y < 0,
// and pow(x, y) for x < 0 unless y is an integer. pow(0, 0) is 1, and atan2(0, x) is
// π for x < 0. Zero is positive to copysign. The methods here do not report a lack
// of value; ir.Enclose does.
package interval
