package realnum

import "math"

//go:generate go run ./gen

// A pair is a constant from a table. Its two words are each rounded to nearest, so it is
// within u² of its value, relatively, and a little more for the digits that the generator drops.
type pair struct{ hi, lo float64 }

func (p *pair) real() Real { return Real{p.hi, p.lo, 1.001 * u * u * math.Abs(p.hi), nil} }

// reduce writes the normalized x as n·step + r, for the nearest integer n. The caller must
// see that |n| < 2⁴⁰.
//
// Then x.hi − n·step.hi is a float: unless n is 0, both terms are multiples of half the last
// place of step.hi, and the difference, at little over half a step, is under 2⁵³ of
// those. The rest of r is rounded
// once, and the step's own error comes n times.
func reduce(x Real, step *pair, perUnit float64) (n int64, r Real) {
	const roundsToInteger = 0x1.8p52
	multiple := float64(float64(x.hi*perUnit)+roundsToInteger) - roundsToInteger
	if multiple == 0 {
		return 0, x
	}
	r = Real{hi: math.FMA(-multiple, step.hi, x.hi), lo: math.FMA(-multiple, step.lo, x.lo)}
	r.err = (x.err + u*math.Abs(r.lo) + math.Abs(multiple)*step.real().err) * up
	return int64(multiple), r.normalized()
}
