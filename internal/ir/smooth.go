package ir

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
)

// A Smooth is all that the passes know of an elementary function of one argument.
// The function must have a derivative throughout the inside of its domain, except
// where Derivative has no value. Leaving out an optional field is always sound,
// and only costs tightness.
type Smooth struct {
	Name, FPCore, Go string // as in Info

	// Float computes the function, and Model bounds its error in binary64.
	Float func(x float64) float64
	Model Accuracy

	// The real function has a value where all of Domain holds, except at its Poles,
	// which must be irrational. Undefined names the lack of a value, for errors.
	Domain    []Constraint
	Poles     bool
	Undefined string

	// Enclose holds the values at those numbers of x that are in the domain, and is
	// unbounded if x may hold a pole. EncloseBig is given only an x within Domain,
	// and may lose a few bits of p. BigCost is its time; see realeval.enclosureCost.
	Enclose    func(x interval.Interval) interval.Interval
	EncloseBig func(p interval.Precision, x interval.Big) (interval.Big, interval.Status)
	BigCost    int64

	// Derivative may name only functions that come earlier in the table, since its
	// own error is bounded through their derivatives. Those that package margin has
	// rules for may be named anywhere.
	Derivative *Formula

	// The rest is optional.

	// MaxSlope bounds the magnitude of the derivative, for a function that is defined everywhere.
	MaxSlope float64
	// Secant takes the place of Derivative in Slopes.
	Secant func(x, ends interval.Interval) interval.Interval
	// EncloseScaled is EncloseBig for an x that has a Power, or is at least ScaledFrom in size
	// if that is set. It reports false to leave x to EncloseBig.
	EncloseScaled scaledRule
	ScaledFrom    float64
	// Rational returns the value at x if that is rational, and otherwise nil.
	Rational func(x *big.Rat) *big.Rat
	// KeepsSign says that Float never has the wrong sign, and MaxValue bounds its
	// magnitude. No Model implies either, so a test must hold package math to them.
	KeepsSign bool
	MaxValue  float64
}

// A Constraint is the condition x Op Bound. Op is Lt, Le, Gt or Ge, and Bound is 0,
// 1 or −1, which every format holds and interval.Big.Sketch can tell apart.
type Constraint struct {
	Op    Op
	Bound float64
}

// From 2²⁹ on, package math reduces angles only to within about 2⁻⁵³.
const maxAngle = 5e8

// On amd64, math.Exp is +Inf from 1023.5·ln 2 ≈ 709.44 on.
const maxExpArgument = 709.4

const notPositive = "logarithm of a number that is not positive"

// smooth is the table of smooth functions. doc.go says how to add one, and
// docs/method/error-models.md gives the worst errors seen against each Model.
var smooth = [NumOps]*Smooth{
	Exp: {
		Name: "exp", FPCore: "exp", Go: "math.Exp", Float: math.Exp,
		// On amd64 the roundings of four squarings add up to under 3 ulps.
		Model:   Accuracy{ULPs: 3, Domain: [2]Span{{-math.MaxFloat64, maxExpArgument}}},
		Enclose: interval.Interval.Exp, EncloseBig: interval.Precision.Exp, BigCost: 170,
		EncloseScaled: expScaled, ScaledFrom: 4096,
		Derivative: call(Exp, argument),
		// The derivative is the function, which rises, so it is between its values at the ends.
		Secant:   func(_, ends interval.Interval) interval.Interval { return ends },
		Rational: onlyAt(0, 1), KeepsSign: true,
	},
	Log: {
		Name: "log", FPCore: "log", Go: "math.Log", Float: math.Log,
		// On amd64 a subnormal argument is misread.
		Model:  Accuracy{ULPs: 1.5, Domain: [2]Span{{0x1p-1022, math.MaxFloat64}}},
		Domain: []Constraint{{Gt, 0}}, Undefined: notPositive,
		Enclose: interval.Interval.Log, EncloseBig: interval.Precision.Log, BigCost: 170,
		EncloseScaled: logarithm(0, 0),
		Derivative:    reciprocal(argument),
		Rational:      onlyAt(1, 0), KeepsSign: true,
	},
	Sin: {
		Name: "sin", FPCore: "sin", Go: "math.Sin", Float: math.Sin,
		// Subtracting n·π/4 errs by under n·2⁻¹⁰⁰, which is many ulps near a zero.
		Model:   Accuracy{ULPs: 2.5, Absolute: 0x1p-70, Domain: [2]Span{{-maxAngle, maxAngle}}},
		Enclose: interval.Interval.Sin, EncloseBig: interval.Precision.Sin, BigCost: 50,
		Derivative: call(Cos, argument), MaxSlope: 1,
		Rational: onlyAt(0, 0), MaxValue: 1,
	},
	Cos: {
		Name: "cos", FPCore: "cos", Go: "math.Cos", Float: math.Cos,
		// As for sin.
		Model:   Accuracy{ULPs: 2.5, Absolute: 0x1p-70, Domain: [2]Span{{-maxAngle, maxAngle}}},
		Enclose: interval.Interval.Cos, EncloseBig: interval.Precision.Cos, BigCost: 50,
		Derivative: call(Neg, call(Sin, argument)), MaxSlope: 1,
		Rational: onlyAt(0, 1), MaxValue: 1,
	},
	Tan: {
		Name: "tan", FPCore: "tan", Go: "math.Tan", Float: math.Tan,
		// Up to z = 10⁻⁷, tan z is taken as z: z³/3 is 25.2 ulps. At poles farther
		// out, the error in the reduced angle is hundreds of ulps.
		Model: Accuracy{ULPs: 40, Domain: [2]Span{{-10, 10}}},
		Poles: true, Undefined: "pole",
		Enclose: interval.Interval.Tan, EncloseBig: interval.Precision.Tan, BigCost: 100,
		Derivative: reciprocal(square(call(Cos, argument))),
		Rational:   onlyAt(0, 0),
	},
	Asin: {
		Name: "asin", FPCore: "asin", Go: "math.Asin", Float: math.Asin,
		// Unless it is fused, 1 − x² errs by 2⁻⁵⁴ at |x| = 1 − 2⁻²⁷, and so its root
		// by 2⁻⁴², which is 1,024 ulps of asin.
		Model:  Accuracy{ULPs: 1280, Domain: [2]Span{{-1, 1}}},
		Domain: []Constraint{{Ge, -1}, {Le, 1}}, Undefined: "argument outside [-1, 1]",
		Enclose: interval.Interval.Asin, EncloseBig: interval.Precision.Asin, BigCost: 320,
		Derivative: asinDerivative,
		Rational:   onlyAt(0, 0), KeepsSign: true,
	},
	Acos: {
		Name: "acos", FPCore: "acos", Go: "math.Acos", Float: math.Acos,
		// It is π/2 − asin, and has that one's absolute error.
		Model:  Accuracy{Absolute: 1280 * 0x1p-52, Domain: [2]Span{{-1, 1}}},
		Domain: []Constraint{{Ge, -1}, {Le, 1}}, Undefined: "argument outside [-1, 1]",
		Enclose: interval.Interval.Acos, EncloseBig: interval.Precision.Acos, BigCost: 320,
		Derivative: call(Neg, asinDerivative),
		Rational:   onlyAt(1, 0), KeepsSign: true,
	},
	Atan: {
		Name: "atan", FPCore: "atan", Go: "math.Atan", Float: math.Atan,
		Model:   Accuracy{ULPs: 2, Domain: [2]Span{Anywhere}},
		Enclose: interval.Interval.Atan, EncloseBig: interval.Precision.Atan, BigCost: 170,
		EncloseScaled: levelling(interval.Precision.Atan),
		Derivative:    reciprocal(call(Add, number(1), square(argument))), MaxSlope: 1,
		Rational: onlyAt(0, 0), KeepsSign: true,
	},
	Expm1: {
		Name: "expm1", FPCore: "expm1", Go: "math.Expm1", Float: math.Expm1,
		// The result is +Inf at 709.7827…, the last argument whose value is in range.
		Model:   Accuracy{ULPs: 1.5, Domain: [2]Span{{-math.MaxFloat64, 709.78}}},
		Enclose: interval.Interval.Expm1, EncloseBig: interval.Precision.Expm1, BigCost: 170,
		EncloseScaled: exponentials(1, 0, -1), ScaledFrom: 4096,
		Derivative: call(Exp, argument),
		Rational:   onlyAt(0, 0), KeepsSign: true,
	},
	Log1p: {
		Name: "log1p", FPCore: "log1p", Go: "math.Log1p", Float: math.Log1p,
		Model:  Accuracy{ULPs: 1.5, Domain: [2]Span{{-1, math.MaxFloat64}}},
		Domain: []Constraint{{Gt, -1}}, Undefined: "log1p of a number that is not above -1",
		Enclose: interval.Interval.Log1p, EncloseBig: interval.Precision.Log1p, BigCost: 170,
		EncloseScaled: logarithm(1, 0),
		Derivative:    reciprocal(call(Add, number(1), argument)),
		Rational:      onlyAt(0, 0), KeepsSign: true,
	},
	Log2: {
		Name: "log2", FPCore: "log2", Go: "math.Log2", Float: math.Log2,
		// It is k + log(m)/ln 2 for x = m·2ᵏ with ½ ≤ m < 1. Under log's model the second
		// part errs by up to 2.8·2⁻⁵³, and just above 1 the sum cancels all but that.
		Model:  Accuracy{ULPs: 1, Absolute: 3 * 0x1p-53, Domain: [2]Span{{0, math.MaxFloat64}}},
		Domain: []Constraint{{Gt, 0}}, Undefined: notPositive,
		Enclose: interval.Interval.Log2, EncloseBig: interval.Precision.Log2, BigCost: 170,
		EncloseScaled: logarithm(0, 2),
		Derivative:    logDerivative(2),
		Rational:      atPowersOf(2), KeepsSign: true,
	},
	Log10: {
		Name: "log10", FPCore: "log10", Go: "math.Log10", Float: math.Log10,
		// It is log x times a constant, and has log's domain. Log's 1.5 ulps can be 2.61
		// of the product's; the constant adds 0.23, and the rounding ½.
		Model:  Accuracy{ULPs: 3.5, Domain: [2]Span{{0x1p-1022, math.MaxFloat64}}},
		Domain: []Constraint{{Gt, 0}}, Undefined: notPositive,
		Enclose: interval.Interval.Log10, EncloseBig: interval.Precision.Log10, BigCost: 170,
		EncloseScaled: logarithm(0, 10),
		Derivative:    logDerivative(10),
		Rational:      atPowersOf(10), KeepsSign: true,
	},
	Cbrt: {
		Name: "cbrt", FPCore: "cbrt", Go: "math.Cbrt", Float: math.Cbrt,
		Model:   Accuracy{ULPs: 1, Domain: [2]Span{Anywhere}},
		Enclose: interval.Interval.Cbrt, EncloseBig: interval.Precision.Cbrt, BigCost: 10,
		EncloseScaled: cbrtScaled,
		Derivative:    call(Div, call(Pow, call(Abs, argument), call(Div, number(-2), number(3))), number(3)),
		Rational:      atCubes, KeepsSign: true,
	},
	Sinh: {
		Name: "sinh", FPCore: "sinh", Go: "math.Sinh", Float: math.Sinh,
		// Past ½ it is (eˣ − 1/eˣ)/2, which at first magnifies exp's 3 ulps by 1.37, and
		// adds two roundings. It overflows where exp does, although half of that is in range.
		Model:   Accuracy{ULPs: 5, Domain: [2]Span{{-maxExpArgument, maxExpArgument}}},
		Enclose: interval.Interval.Sinh, EncloseBig: interval.Precision.Sinh, BigCost: 170,
		EncloseScaled: exponentials(0.5, -0.5, 0), ScaledFrom: 4096,
		Derivative: call(Div, call(Add, call(Exp, argument), call(Exp, call(Neg, argument))), number(2)),
		Secant:     func(x, _ interval.Interval) interval.Interval { return x.Cosh() },
		Rational:   onlyAt(0, 0), KeepsSign: true,
	},
	Cosh: {
		Name: "cosh", FPCore: "cosh", Go: "math.Cosh", Float: math.Cosh,
		// It is (eˣ + 1/eˣ)/2, with exp's error and two roundings. It overflows as sinh does.
		Model:   Accuracy{ULPs: 4, Domain: [2]Span{{-maxExpArgument, maxExpArgument}}},
		Enclose: interval.Interval.Cosh, EncloseBig: interval.Precision.Cosh, BigCost: 170,
		EncloseScaled: exponentials(0.5, 0.5, 0), ScaledFrom: 4096,
		Derivative: call(Sinh, argument),
		Rational:   onlyAt(0, 1), KeepsSign: true,
	},
	Tanh: {
		Name: "tanh", FPCore: "tanh", Go: "math.Tanh", Float: math.Tanh,
		// From 0.625 on it is 1 − 2/(e²ˣ + 1), which passes on under half of exp's ulps.
		Model:   Accuracy{ULPs: 3, Domain: [2]Span{Anywhere}},
		Enclose: interval.Interval.Tanh, EncloseBig: interval.Precision.Tanh, BigCost: 170,
		EncloseScaled: levelling(interval.Precision.Tanh),
		Derivative:    reciprocal(square(call(Cosh, argument))), MaxSlope: 1,
		Rational: onlyAt(0, 0), KeepsSign: true, MaxValue: 1,
	},
	Atanh: {
		Name: "atanh", FPCore: "atanh", Go: "math.Atanh", Float: math.Atanh,
		// It is half of log1p, whose argument is rounded up to four times.
		Model:  Accuracy{ULPs: 3, Domain: [2]Span{{-1, 1}}},
		Domain: []Constraint{{Gt, -1}, {Lt, 1}}, Undefined: "argument outside (-1, 1)",
		Enclose: interval.Interval.Atanh, EncloseBig: interval.Precision.Atanh, BigCost: 170,
		Derivative: reciprocal(call(Sub, number(1), square(argument))),
		Rational:   onlyAt(0, 0), KeepsSign: true,
	},
	Erf: {
		Name: "erf", FPCore: "erf", Go: "math.Erf", Float: math.Erf,
		Model:   Accuracy{ULPs: 1.5, Domain: [2]Span{Anywhere}},
		Enclose: interval.Interval.Erf, EncloseBig: interval.Precision.Erf, BigCost: 3000,
		EncloseScaled: levelling(interval.Precision.Erf),
		Derivative:    erfDerivative, MaxSlope: 1.13,
		Rational: onlyAt(0, 0), KeepsSign: true, MaxValue: 1,
	},
	Erfc: {
		Name: "erfc", FPCore: "erfc", Go: "math.Erfc", Float: math.Erfc,
		// It cancels two bits near 0.84, and from 1.25 on it has the errors of two exponentials.
		Model:   Accuracy{ULPs: 10, Domain: [2]Span{Anywhere}},
		Enclose: interval.Interval.Erfc, EncloseBig: interval.Precision.Erfc, BigCost: 3000,
		EncloseScaled: erfcScaled, ScaledFrom: 64,
		Derivative: call(Neg, erfDerivative),
		// A MaxSlope would swamp the tiny values of the tail.
		Rational: onlyAt(0, 1), KeepsSign: true, MaxValue: 2,
	},
}

var asinDerivative = reciprocal(call(Sqrt, call(Sub, number(1), square(argument))))

// erfDerivative is exp(−x²)·2/√π, where π/4 is atan 1.
var erfDerivative = call(Div, call(Exp, call(Neg, square(argument))), call(Sqrt, call(Atan, number(1))))

func logDerivative(base float64) *Formula {
	return call(Div, reciprocal(call(Log, number(base))), argument)
}

// withSmooth adds the smooth functions to the table of operations.
func withSmooth(rows [NumOps]Info) [NumOps]Info {
	for op, f := range smooth {
		if f != nil {
			rows[op] = Info{Name: f.Name, FPCore: f.FPCore, Go: f.Go, Arity: 1, Class: Elementary, Smooth: f, unary: f.Float}
		}
	}
	return rows
}

// Slopes encloses (f(a) − f(b))/(a − b), for a and b in x whose values are in ends.
// By the mean value theorem that is the derivative somewhere in x, unless a pole
// lies between. The derivative is then unbounded, and the slope may be anything.
func (f *Smooth) Slopes(x, ends interval.Interval) interval.Interval {
	if f.Secant != nil {
		return f.Secant(x, ends)
	}
	slopes := f.Derivative.enclose(x)
	if f.Poles && !slopes.IsFinite() {
		return interval.Entire
	}
	return slopes
}
