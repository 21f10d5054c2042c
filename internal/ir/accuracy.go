package ir

import (
	"maps"
	"math"
)

// A Span is the closed range from Lo to Hi.
type Span struct{ Lo, Hi float64 }

// Anywhere is every finite number.
var Anywhere = Span{-math.MaxFloat64, math.MaxFloat64}

// An Accuracy is the error model of an elementary function in one format. For
// arguments in Domain at which the function has the real value y, a finite
// computed value is within ULPs·ulp(y) + Absolute of y, and the computed value
// is finite unless that margin reaches past the format's largest value.
//
// No Domain can leave out the branch cut of Atan2(y, x), so whoever applies a
// model must. The origin has no real value, and for x < 0 the computed one is
// off by 2π in two cases:
//   - y is −0, which gives −π for the real +π;
//   - y < 0 and y/x underflows to 0 (it is at most 2⁻¹⁰⁷⁵), which gives +π for
//     a real value near −π. Atan2(-1e-300, -1e30) is an example.
type Accuracy struct {
	ULPs, Absolute float64
	Domain         [2]Span // of each argument
}

// Pow multiplies by repeated squaring, so its error grows with the exponent.
const maxExponent = 1000

// mathAccuracy is package math's model in binary64, for the functions of two
// arguments. docs/method/error-models.md gives the worst errors seen.
// Below, u is 2⁻⁵³, and ulp(y) > u·|y|.
var mathAccuracy = map[Op]Accuracy{
	// The integer part of y costs up to |y|·u, and exp(f·log x) for its fraction
	// |f| ≤ ½ up to about 512u. Where the result is in range, |y·log x| < 746,
	// so one is small if the other is large.
	Pow:   {ULPs: 1024, Domain: [2]Span{{0x1p-1022, math.MaxFloat64}, {-maxExponent, maxExponent}}},
	Atan2: {ULPs: 3, Domain: [2]Span{Anywhere, Anywhere}}, // the quotient adds up to 1 ulp
	// It is p·√(1 + t) with t = (q/p)² ≤ 1. The root errs by at most
	// (3t + 1)/(2 + 2t)·u + u/√(1 + t) < 1.8u of itself, and the product adds up to 1 ulp.
	Hypot: {ULPs: 3, Domain: [2]Span{Anywhere, Anywhere}},
}

// integerPower is the model of math.Pow(x, n). That multiplies significands, so
// it cannot overflow on the way, and takes the reciprocal if n < 0.
func integerPower(n float64) Accuracy {
	roundings := max(n-1, -n)
	// k roundings err by (1+u)ᵏ − 1, which the eighth keeps below k + ⅛ ulps.
	// Scaling a subnormal result rounds it once more.
	model := Accuracy{ULPs: roundings + 0.125, Absolute: 0x1p-1074, Domain: [2]Span{Anywhere, Anywhere}}
	if roundings <= 1 {
		model.ULPs = 0.5
	}
	return model
}

// roundedTo returns the model of a float64 result c that is then rounded to f.
// The value of f nearest to c is no farther from it than F(y) is, so it is
// within ½ulp(y) + 2|c − y| of y.
func (a Accuracy) roundedTo(f Format) Accuracy {
	if f != Binary64 {
		a.ULPs = 0.5 + math.Ldexp(2*a.ULPs, f.P-53)
		a.Absolute *= 2
	}
	return a
}

// Model returns the error model of the elementary function op in p.
func (p *Program) Model(op Op) Accuracy {
	if model, ok := p.Accuracy[op]; ok {
		return model
	}
	if f := op.Info().Smooth; f != nil {
		return f.Model.roundedTo(p.Format)
	}
	return mathAccuracy[op].roundedTo(p.Format)
}

// Overrides returns the models set on p that tell it from another program. One for
// a recent function counts only if p uses that: expr.WithAccuracy sets it unasked,
// and FPCore that was stored without it must still read back as an equal function.
func (p *Program) Overrides() map[Op]Accuracy {
	overrides := maps.Clone(p.Accuracy)
	maps.DeleteFunc(overrides, func(op Op, _ Accuracy) bool { return op.IsRecent() && !p.Has(op) })
	return overrides
}

// AccuracyOf returns the error model of the elementary node id. It is sharper
// than Model for a Pow whose exponent is a constant integer, unless p overrides Pow.
func (p *Program) AccuracyOf(id ID) Accuracy {
	n := &p.Nodes[id]
	if _, overridden := p.Accuracy[Pow]; n.Op == Pow && !overridden {
		y := &p.Nodes[n.Args[1]]
		if y.Op == Const && y.Real == nil && y.Value == math.Trunc(y.Value) && math.Abs(y.Value) <= maxExponent {
			return integerPower(y.Value).roundedTo(p.Format)
		}
	}
	return p.Model(n.Op)
}
