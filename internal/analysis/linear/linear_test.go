package linear

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/internal/interval"
)

// The oracle keeps the weight of every noise in every unknown, as a big float that is never rounded.
func TestRangesHoldTheExactOnes(t *testing.T) {
	const size, prec = 90, 8000
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(prec).SetFloat64(x) }
	blownUp := 0
	for seed := range uint64(24) {
		r := rand.New(rand.NewPCG(seed, 1))
		scale, looseness := []float64{1, 1, 0x1p-1060, 0x1p900}[seed%4], []float64{1.01, 0x1p20, 0x1p30}[seed%3]
		s, unswept := System{Carried: r.IntN(4)}, System{}
		var weights [][size + 1]*big.Float // the last is the centre
		for i := range size {
			var row [size + 1]*big.Float
			for k := range row {
				row[k] = number(0)
			}
			within, offset := interval.Entire, interval.Within(0x1p-50*scale*float64(seed%2))
			var terms []Term
			if i < 3 {
				within, offset = interval.Interval{Lo: scale, Hi: 2 * scale}, interval.Entire
				row[i], row[size] = number(scale/2), number(1.5*scale)
			} else { // an undamped oscillator, and a small input
				row[i] = number(offset.Hi)
				for k, factor := range []float64{1.9 + 0.01*r.Float64(), -1, 0.1 * r.Float64()} {
					of := []int{i - 1, i - 2, r.IntN(3)}[k]
					terms = append(terms, Term{Of: of, Factor: interval.Point(factor)})
					for j, w := range weights[of] {
						row[j].Add(row[j], number(0).Mul(w, number(factor)))
					}
				}
			}
			weights = append(weights, row)
			unswept.Add(within, offset, terms...)
			if s.Tighten(s.Add(within, offset, terms...), looseness); i == size-1 {
				s.Tighten(i, 0)
			}
			radius := number(0)
			for _, w := range row[:size] {
				radius.Add(radius, number(0).Abs(w))
			}
			got := s.Range(i)
			if number(0).Sub(row[size], radius).Cmp(number(got.Lo)) < 0 || number(0).Add(row[size], radius).Cmp(number(got.Hi)) > 0 {
				t.Fatalf("seed %d: unknown %d is %.20g ± %.20g, which is not in %v", seed, i, row[size], radius, got)
			}
			if exact, _ := radius.Float64(); i == size-1 && scale >= 1 {
				if got.Width() > 2.001*exact {
					t.Errorf("seed %d: the radius is %g, and the range %v", seed, exact, got)
				}
				if unswept.Range(i).Width() > 1e20*exact {
					blownUp++
				}
			}
		}
	}
	if blownUp == 0 {
		t.Error("no system needed its sweeps")
	}
}

// Three times the float next to a third is 1 − 2⁻⁵⁴, and that rounds to 1.
func TestWeightsThatCancelOnlyWhenRounded(t *testing.T) {
	for carried := range 2 {
		s := System{Carried: carried}
		term := func(of int, factor float64) Term { return Term{Of: of, Factor: interval.Point(factor)} }
		x := s.Add(interval.Within(1), interval.Entire)
		copied := s.Add(interval.Entire, interval.Point(0), term(x, 1))
		third := s.Add(interval.Entire, interval.Point(0), term(copied, 1.0/3))
		rest := s.Add(interval.Entire, interval.Point(0), term(third, 3), term(x, -1))
		if s.Tighten(rest, 0); s.Range(rest).Hi < 0x1p-54 || s.Range(rest).Hi > 0x1p-48 {
			t.Errorf("with %d carried, the range is %v", carried, s.Range(rest))
		}
	}
}
