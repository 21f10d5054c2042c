package boundary

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Box holds, for each parameter, its least and greatest finite value.
type Box []ir.Span

// NewBox returns the values of p's format within ranges. A parameter without a
// range is unbounded, unless some range has no parameter, which suggests a typo.
func NewBox(p *ir.Program, ranges expr.Ranges) (Box, error) {
	box, most := make(Box, len(p.Params)), p.Format.Max()
	stranger, isTypo := ir.Stranger(p.Params, ranges)
	for i, name := range p.Params {
		r, ok := ranges[name]
		if !ok && isTypo {
			return nil, fmt.Errorf("parameter %v has no range, and the range of %v has no parameter",
				expr.Var(name), expr.Var(stranger))
		}
		if !ok {
			r = expr.Interval{Lo: -most, Hi: most}
		}
		box[i] = ir.Span{Lo: p.Format.Up(max(r.Lo, -most)), Hi: p.Format.Down(min(r.Hi, most))}
		if !(box[i].Lo <= box[i].Hi) {
			return nil, fmt.Errorf("the range [%v, %v] of %v holds no finite value of %v", r.Lo, r.Hi, expr.Var(name), p.Format)
		}
	}
	return box, nil
}

// Clamp returns the value of parameter i that is nearest to x.
func (s *Space) Clamp(i int, x float64) float64 {
	return min(max(s.program.Format.Round(x), s.Box[i].Lo), s.Box[i].Hi)
}

// Sample returns a random value of parameter i: mostly an everyday one with a
// full significand, and now and then one of any magnitude.
func (s *Space) Sample(i int, rng *rand.Rand) float64 {
	format, span := s.program.Format, s.Box[i]
	style := rng.IntN(16)
	if style > 1 && (span.Lo == -format.Max() || span.Hi == format.Max()) {
		x := math.Ldexp(rng.Float64()-0.5, 1+rng.IntN(min(8, format.Emax()+1)))
		if x < span.Lo || x > span.Hi {
			// Only one end is open, so start from the other.
			end := s.Clamp(i, x)
			x = end + float64((end-x)*rng.Float64())
		}
		return s.Clamp(i, x)
	}
	if style > 1 {
		t := rng.Float64()
		return s.Clamp(i, float64(span.Lo*(1-t))+float64(span.Hi*t))
	}
	lo, hi := format.Rank(span.Lo), format.Rank(span.Hi)
	return format.Unrank(lo + int64(rng.Uint64N(uint64(hi-lo)+1)))
}

// Nudge returns the value of parameter i that is some steps above x.
func (s *Space) Nudge(i int, x float64, steps int) float64 {
	format := s.program.Format
	lo, hi := format.Rank(s.Box[i].Lo), format.Rank(s.Box[i].Hi)
	return format.Unrank(min(max(format.Rank(x)+int64(steps), lo), hi))
}
