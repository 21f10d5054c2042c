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
}

func (in *Input) isExact() bool { return !in.Rounded && in.Uncertainty == 0 }

// An input is a parameter that is read.
type input struct {
	Input
	id     ir.ID
	reals  span // the range to search
	floats span // the float values that Range gives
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

// bind fills in p.inputs.
func (p *plan) bind(inputOf func(param int) (Input, error), cover coverage) error {
	for i := range p.inputs {
		in := &p.inputs[i]
		var err error
		if in.Input, err = inputOf(p.nodes[in.id].Index); err != nil {
			return err
		}
		in.reals, in.floats = in.Range, p.floatsFor(&in.Input, in.Range)
		switch {
		case in.floats.IsEmpty():
			return &Fault{Node: in.id, Cause: NoValue}
		case !in.floats.IsFinite():
			return &Fault{Node: in.id, Cause: Overflow}
		case in.isExact():
			in.reals = in.floats
		case cover != byReal:
			if in.reals = in.Range.Hull(p.realsFor(&in.Input, cover)); !in.reals.IsFinite() {
				return &Fault{Node: in.id, Cause: Overflow}
			}
		}
	}
	return nil
}

// floatsFor encloses the float values of an input whose real value is in reals.
func (p *plan) floatsFor(in *Input, reals span) span {
	moved := reals.Add(interval.Within(in.Uncertainty))
	if in.Rounded {
		return p.format.nearest(moved)
	}
	return p.format.inward(moved)
}

// realsFor encloses the real values of an input whose float value is in range.
func (p *plan) realsFor(in *Input, cover coverage) span {
	reals := p.format.inward(in.Range)
	if reals.IsEmpty() {
		return reals
	}
	if in.Rounded {
		gap := func(x float64) float64 {
			if x == 0 && cover == bySign && in.mayStateSign() {
				return 0
			}
			return max(p.format.Ulp(x)/2, math.SmallestNonzeroFloat64)
		}
		slack := span{Lo: -gap(in.Range.Lo), Hi: gap(in.Range.Hi)}
		if reals.Lo > 0 { // the spacing towards zero may be the finer one
			slack.Lo = -p.format.halfUlp(reals.Lo)
		} else if reals.Hi < 0 {
			slack.Hi = p.format.halfUlp(-reals.Hi)
		}
		reals = reals.Add(slack)
	}
	return reals.Add(interval.Within(in.Uncertainty))
}

// input makes the entry of a parameter whose real value is in reals.
func (m *machine) input(in *input, reals span) ref {
	e := entry{on: [2]span{reals, reals}, cut: true, keepsSign: true, nearest: in.Uncertainty == 0}
	if !in.isExact() {
		e.on[inFloats] = m.floatsFor(&in.Input, reals).Meet(in.floats)
		if !e.has(inFloats) {
			return dead
		}
		e.err = interval.Within(in.Uncertainty)
		if in.Rounded {
			e.err = e.err.Add(interval.Within(m.format.halfUlp(reals.Add(e.err).Mag())))
		}
		if e.err = e.err.Meet(e.on[inFloats].Sub(reals)); e.err.IsEmpty() {
			return dead
		}
		e.keepsSign = !e.hull().Contains(0)
	}
	e.grid = [2]int32{noGrid, m.format.gridIn(e.on[inFloats], noGrid)}
	if in.isExact() {
		e.grid[inReals] = e.grid[inFloats]
	}
	return m.push(&e)
}
