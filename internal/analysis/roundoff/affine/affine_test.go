package affine

import (
	"math"
	"math/big"
	"math/rand"
	"testing"

	"github.com/stablefp/stablefp/internal/interval"
)

// A tracked quantity has a form, and a true value that is kept to 2,000 bits.
type tracked struct {
	form  *Form
	value *big.Float
}

func exact(x float64) *big.Float { return big.NewFloat(x).SetPrec(2000) }

// sum returns noise + a·x + b·y, where noise is all that the form knows of at.
func sum(s *Space, noise interval.Interval, at, a float64, x tracked, b float64, y tracked) tracked {
	value, left, right := exact(at), exact(a), exact(b)
	value.Add(value, left.Mul(left, x.value)).Add(value, right.Mul(right, y.value))
	f := s.Sum(noise, a, x.form, b, y.form)
	s.Share(f)
	return tracked{f, value}
}

func (x tracked) isIn(r interval.Interval) bool {
	return x.value.Cmp(exact(r.Lo)) >= 0 && x.value.Cmp(exact(r.Hi)) <= 0
}

// An undamped rotation is the worst case for intervals, which grow by half at each
// step. The noise here always pushes the way that makes the last x greatest.
func TestRotationStaysTightAndShort(t *testing.T) {
	const steps, angle = 5000, 0.7
	var s Space
	x, y := tracked{new(Form), exact(0)}, tracked{new(Form), exact(0)}
	sin, cos := math.Sincos(angle)
	for left := steps - 1; left >= 0; left-- {
		pushY, pushX := math.Sincos(-angle * float64(left))
		x, y = sum(&s, interval.Within(1), math.Copysign(1, pushX), cos, x, -sin, y), sum(&s, interval.Within(1), math.Copysign(1, pushY), sin, x, cos, y)
		if !x.isIn(x.form.Range()) || len(x.form.terms) > 3*groupSize {
			t.Fatalf("%v is not in %v, or %d terms are too many", x.value, x.form.Range(), len(x.form.terms))
		}
	}
	if worst, _ := x.value.Float64(); worst < steps || x.form.Range().Hi > 3*worst || s.counts[2] == 0 {
		t.Errorf("the bound is %g for a true %g, with these symbols by level: %v", x.form.Range().Hi, worst, s.counts)
	}
}

// Random systems have more states than a basis has directions, and sizes near
// underflow. Without noise after the start, only rounding is left to cover.
func TestRandomSystems(t *testing.T) {
	for seed := range int64(40) {
		rng := rand.New(rand.NewSource(seed))
		var s Space
		scale := [...]float64{1, 1e-280, 1e290}[seed%3]
		states := make([]tracked, 1+rng.Intn(40))
		for i := range states {
			start := float64(scale * rng.NormFloat64())
			states[i] = tracked{s.Of(interval.Point(start)), exact(start)}
		}
		for range 600 {
			noise := float64(scale * rng.Float64() * float64(seed%2))
			x, y := states[rng.Intn(len(states))], states[rng.Intn(len(states))]
			z := sum(&s, interval.Within(noise), math.Copysign(noise, rng.NormFloat64()), rng.Float64(), x, -rng.Float64(), y)
			back := sum(&s, interval.Interval{}, 0, 1, z, -1, x)
			if states[rng.Intn(len(states))] = z; !z.isIn(z.form.Range()) || !back.isIn(back.form.Range()) {
				t.Fatalf("seed %d: %v is not in %v, or %v in %v", seed, z.value, z.form.Range(), back.value, back.form.Range())
			}
		}
		if len(s.bases) == 0 {
			t.Errorf("seed %d closed no group", seed)
		}
	}
}

func TestRangeGiven(t *testing.T) {
	var s Space
	a, b := s.Of(interval.Interval{Lo: 1, Hi: 9}), s.Of(interval.Interval{Lo: 1, Hi: 9})
	s.Pin(a)
	s.Pin(b)
	facts := []*Form{s.Sum(interval.Point(-1), 1, a, -1, b), s.Sum(interval.Point(12), -1, a, -1, b)} // b + 1 ≤ a ≤ 12 − b
	got := s.RangeGiven(s.Sum(interval.Interval{}, 3, b, -3, a), facts)
	if got.Hi < -3 || got.Hi > -3+1e-12 || got.Lo > -24 || got.Lo < -24-1e-12 {
		t.Errorf("3(b − a) is in %v, want [-24, -3]", got)
	}
}

func TestIdleFormsForgetSoundly(t *testing.T) {
	var s Space
	long := new(Form)
	for range 20 {
		long = s.Sum(interval.Within(1), 1, long, 0, nil)
		s.Share(long)
	}
	r := s.Keep(long)
	for range 20_000 {
		s.Keep(new(Form))
	}
	if f := s.At(r); len(f.terms) != 0 || f.Range().Hi < 20 {
		t.Errorf("the form still has %d terms, or its range %v has shrunk", len(f.terms), f.Range())
	}
}
