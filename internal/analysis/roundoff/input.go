package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// An Input says how a parameter's float value comes from its real one.
type Input struct {
	Range       interval.Interval // of the real value; finite
	Uncertainty float64           // it is first moved by at most this,
	Rounded     bool              // and then rounded; if not, it is a float already
	Float32     bool              // that rounding is to binary32, in a program that computes in binary64
	ViaFloat64  bool              // it may be rounded to binary64 on its way to a narrower format
}

func (in *Input) isExact() bool { return !in.Rounded && in.Uncertainty == 0 }

// An input is a parameter that is read.
type input struct {
	Input
	id     ir.ID
	reals  span   // the range to search
	floats span   // the float values that Range gives
	fault  *Fault // why it has no values to search, if it has none
}

// A coverage says which real inputs a search takes in.
type coverage int

const (
	byReal  coverage = iota // those in range
	byFloat                 // also those whose float value is, which is all that a program can check
	bySign                  // the same, but a range that ends at zero states the sign
)

// mayStateSign reports whether bySign leaves out any real value of in.
func (in *Input) mayStateSign() bool {
	return in.Rounded && in.Uncertainty == 0 && (in.Range.Lo == 0 || in.Range.Hi == 0)
}

// newInput finds the values of the parameter id.
func (p *plan) newInput(id ir.ID, inputOf func(param int) (Input, error), cover coverage) input {
	refuse := func(cause Cause, err error) input {
		return input{id: id, fault: &Fault{Node: id, Cause: cause, Err: err}}
	}
	given, err := inputOf(p.nodes[id].Index)
	if err != nil {
		return refuse(NoRange, err)
	}
	in := input{Input: given, id: id, reals: given.Range, floats: p.floatsFor(&given, given.Range)}
	switch {
	case in.floats.IsEmpty():
		return refuse(NoValue, nil)
	case in.isExact():
		in.reals = in.floats
	case cover != byReal:
		in.reals = in.Range.Hull(p.realsFor(&given, cover))
	}
	if !in.floats.IsFinite() || !in.reals.IsFinite() {
		return refuse(Overflow, nil)
	}
	return in
}

// formatOf returns the format that in's float values have.
func (p *plan) formatOf(in *Input) format {
	if in.Float32 {
		return format{ir.Binary32}
	}
	return p.format
}

// floatsFor encloses the float values of an input whose real value is in reals.
func (p *plan) floatsFor(in *Input, reals span) span {
	moved := reals.Add(interval.Within(in.Uncertainty))
	if in.Rounded {
		return p.formatOf(in).nearest(moved)
	}
	return p.format.inward(moved)
}

// realsFor encloses the real values of an input whose float value is in range.
func (p *plan) realsFor(in *Input, cover coverage) span {
	f := p.formatOf(in)
	reals := f.inward(in.Range)
	if reals.IsEmpty() {
		return reals
	}
	if in.Rounded {
		gap := func(x float64) float64 {
			if x == 0 && cover == bySign && in.mayStateSign() {
				return 0
			}
			return max(f.Ulp(x)/2, math.SmallestNonzeroFloat64)
		}
		slack := span{Lo: -gap(in.Range.Lo), Hi: gap(in.Range.Hi)}
		if reals.Lo > 0 { // the spacing towards zero may be the finer one
			slack.Lo = -f.halfUlp(reals.Lo)
		} else if reals.Hi < 0 {
			slack.Hi = f.halfUlp(-reals.Hi)
		}
		reals = reals.Add(slack)
	}
	return reals.Add(interval.Within(in.Uncertainty))
}

// input makes the entry of a parameter whose real value is in reals. Its error is its
// uncertainty plus its rounding, and with relations each of its quantities is a new symbol.
func (m *machine) input(in *input, reals span) ref {
	if in.fault != nil {
		return m.failWith(*in.fault)
	}
	f := m.formatOf(&in.Input)
	e := entry{node: in.id, on: [2]span{reals, reals}, opaque: true, keepsSign: true, roundedOnce: in.Uncertainty == 0 && f == m.format}
	if !in.isExact() {
		e.on[inFloats] = m.floatsFor(&in.Input, reals).Meet(in.floats)
		if !e.has(inFloats) {
			return unreached
		}
		e.err = interval.Within(in.Uncertainty)
		if in.Rounded {
			size := reals.Add(e.err).Mag()
			e.err = e.err.Add(interval.Within(f.halfUlp(size)))
			if in.ViaFloat64 && f.Format != ir.Binary64 {
				e.err, e.roundedOnce = e.err.Add(interval.Within(format{ir.Binary64}.halfUlp(size))), false
			}
		}
		if e.err = e.err.Meet(e.on[inFloats].Sub(reals)); e.err.IsEmpty() {
			return unreached
		}
		e.own, e.keepsSign = e.err, !e.hull().Contains(0)
	}
	e.grid = [2]int32{noGrid, f.gridIn(e.on[inFloats], noGrid)}
	if in.isExact() {
		e.grid[inReals] = e.grid[inFloats]
	}
	for q := quantity(0); m.relations != nil && q <= theError; q++ {
		form := m.relations.spaces[q].Of(e.interval(q))
		m.relations.spaces[q].Pin(form)
		m.attach(&e, q, form)
	}
	return m.push(&e)
}
