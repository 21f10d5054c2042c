package ir

import "math"

// A Span is the closed range from Lo to Hi.
type Span struct{ Lo, Hi float64 }

// Anywhere is every finite number.
var Anywhere = Span{-math.MaxFloat64, math.MaxFloat64}

// An Accuracy is the error model of an elementary function in one format. For
// arguments in Domain at which the function has the real value y, a finite
// computed value is within ULPs·ulp(y) + Absolute of y, and the computed value
// is finite unless that margin reaches past the format's largest value.
type Accuracy struct {
	ULPs, Absolute float64
	Domain         [2]Span // of each argument
}

// mathAccuracy is package math's model in binary64; docs/guarantee.md gives its grounds.
var mathAccuracy = map[Op]Accuracy{
	Exp:   {ULPs: 4, Domain: [2]Span{{-708, 709}}},
	Log:   {ULPs: 4, Domain: [2]Span{{0x1p-1022, math.MaxFloat64}}},
	Pow:   {ULPs: 4096, Domain: [2]Span{{0x1p-1022, math.MaxFloat64}, {-256, 256}}},
	Sin:   {ULPs: 4, Absolute: 0x1p-70, Domain: [2]Span{{-1e6, 1e6}}},
	Cos:   {ULPs: 4, Absolute: 0x1p-70, Domain: [2]Span{{-1e6, 1e6}}},
	Tan:   {ULPs: 8, Absolute: 0x1p-70, Domain: [2]Span{{-1.57, 1.57}}},
	Asin:  {ULPs: 4, Absolute: 0x1p-38, Domain: [2]Span{{-1, 1}}},
	Acos:  {ULPs: 4, Absolute: 0x1p-38, Domain: [2]Span{{-1, 1}}},
	Atan:  {ULPs: 4, Domain: [2]Span{Anywhere}},
	Atan2: {ULPs: 8, Domain: [2]Span{Anywhere, Anywhere}},
}

// Model returns the error model of the elementary function op in p.
func (p *Program) Model(op Op) Accuracy {
	if model, ok := p.Accuracy[op]; ok {
		return model
	}
	model := mathAccuracy[op]
	if p.Format != Binary64 {
		// The float64 result is rounded again. It may lie one binade above y,
		// but only by so little that it then rounds to the power of two.
		model.ULPs = 0.5 + math.Ldexp(model.ULPs, p.Format.P-52)
		model.Absolute *= 2
	}
	return model
}

// AccuracyOf returns the error model of the elementary node id.
func (p *Program) AccuracyOf(id ID) Accuracy { return p.Model(p.Nodes[id].Op) }
