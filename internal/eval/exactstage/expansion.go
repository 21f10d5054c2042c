package exactstage

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
)

// An expansion is an exact sum of floats, after Shewchuk (1997). Its terms are
// not zero, grow in magnitude and do not overlap, so the last has its sign.
// They are terms[from:to] of a scratch.
type expansion struct{ from, to int32 }

// maxTerms bounds a scratch at 8 MiB.
const maxTerms = 1 << 20

// A scratch holds the memory of one run.
type scratch struct {
	cells     []cell
	fractions []fraction
	terms     []float64
	lost      bool // a term underflowed or overflowed, or memory ran out
}

// leastExactProduct is where the rest of a product is still a float64: 106 bits above the least one.
const leastExactProduct = 0x1p-967

func (s *scratch) of(e expansion) []float64 { return s.terms[e.from:e.to] }

func (s *scratch) sign(e expansion) float64 {
	if e.from == e.to {
		return 0
	}
	return math.Copysign(1, s.terms[e.to-1])
}

// grow adds x to the expansion that starts at from and ends the scratch.
func (s *scratch) grow(from int, x float64) {
	terms, kept := s.terms, from
	for _, term := range terms[from:] {
		var rest float64
		if x, rest = interval.TwoSum(x, term); rest != 0 {
			terms[kept] = rest
			kept++
		}
	}
	if s.terms = terms[:kept]; x != 0 {
		s.terms = append(s.terms, x)
	}
}

// finish shortens the expansion that starts at from and ends the scratch, by
// summing its terms downward and then upward.
func (s *scratch) finish(from int) expansion {
	terms := s.terms[from:]
	if len(terms) > 2 {
		bottom := len(terms) - 1
		carry := terms[bottom]
		for i := bottom - 1; i >= 0; i-- {
			sum, rest := interval.TwoSum(carry, terms[i])
			if carry = sum; rest != 0 {
				terms[bottom], carry = sum, rest
				bottom--
			}
		}
		s.terms = s.terms[:from+copy(terms, terms[bottom+1:])]
		s.grow(from, carry)
	}
	for _, term := range s.terms[from:] {
		s.lost = s.lost || term-term != 0
	}
	if s.lost = s.lost || len(s.terms) > maxTerms; s.lost {
		s.terms = s.terms[:from]
	}
	return expansion{int32(from), int32(len(s.terms))}
}

// floats returns the sum of xs.
func (s *scratch) floats(xs ...float64) expansion {
	from := len(s.terms)
	for _, x := range xs {
		s.grow(from, x)
	}
	return s.finish(from)
}

// sum returns a + sign·b.
func (s *scratch) sum(a expansion, sign float64, b expansion) expansion {
	from := len(s.terms)
	s.terms = append(s.terms, s.of(a)...)
	for _, term := range s.of(b) {
		s.grow(from, math.Copysign(term, sign*term))
	}
	return s.finish(from)
}

func (s *scratch) product(a, b expansion) expansion {
	from := len(s.terms)
	for _, x := range s.of(a) {
		for _, y := range s.of(b) {
			product := float64(x * y)
			rest := math.FMA(x, y, -product)
			size := math.Abs(product)
			if s.lost = s.lost || size < leastExactProduct || size > math.MaxFloat64; s.lost {
				return s.finish(from)
			}
			if rest != 0 {
				s.grow(from, rest)
			}
			s.grow(from, product)
		}
		s.finish(from)
	}
	return s.finish(from)
}
