package p

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/transform/exact"
)

// errorOf returns the error with which f panics, or nil if it returns.
func errorOf(f func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = cause.(error)
		}
	}()
	f()
	return nil
}

func TestEndlessLoopsPanic(t *testing.T) {
	for _, c := range []struct {
		name        string
		plain, twin func(float64) float64
		x           float64
		isQuick     bool
	}{
		{"Epsilon", Epsilon, EpsilonReal, 1, false},
		{"Newton", Newton, NewtonReal, 2, false},
		{"March", March, MarchReal, 0.5, false},
		{"ExpSeries", ExpSeries, ExpSeriesReal, 1, false},
		{"Bisect", Bisect, BisectReal, 2, false},
		{"Underflow", Underflow, UnderflowReal, 1, false},
		{"MarchDown", MarchDown, MarchDownReal, 0, true},
		{"MarchInClosure", MarchInClosure, MarchInClosureReal, 0.5, true},
		{"Halve", Halve, HalveReal, 1, false},
		{"NewtonDown", NewtonDown, NewtonDownReal, 2, false},
		{"Integrate", Integrate, IntegrateReal, 0.01, false},
		{"MarchInRange", MarchInRange, MarchInRangeReal, 0.5, false},
		{"MarchByCount", MarchByCount, MarchByCountReal, 0.5, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.plain(c.x); testing.Short() && !c.isQuick { // the plain one ends
				t.Skip("it takes seconds")
			}
			err := errorOf(func() { c.twin(c.x) })
			if t.Log(err); !errors.Is(err, exact.ErrWorkLimit) || !regexp.MustCompile(`twin of `+c.name+` .* at \w+\.go:\d+`).MatchString(err.Error()) {
				t.Error("want the limit of work, and a position")
			}
		})
	}
}

// The oracle has 2,000 bits. Its sums of products are exact, and the recurrences do not amplify an error.
func wide(x float64) *big.Float { return new(big.Float).SetPrec(2000).SetFloat64(x) }

// combination returns the sum of each weight times its value.
func combination(weights []float64, values ...*big.Float) *big.Float {
	sum := wide(0)
	for i, weight := range weights {
		sum.Add(sum, wide(0).Mul(wide(weight), values[i]))
	}
	return sum
}

func nearest(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

func memory() (stats runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

func TestLongSums(t *testing.T) {
	n := 200_000
	if testing.Short() {
		n = 10_000
	}
	for name, isRoot := range map[string]bool{"products": false, "roots": true} {
		t.Run(name, func(t *testing.T) {
			sum := wide(0)
			for i := 1; i <= n; i++ {
				x := big.NewFloat(float64(i)).SetPrec(200)
				if isRoot {
					sum.Add(sum, x.Sqrt(x))
				} else {
					y := big.NewFloat(0.7).SetPrec(200)
					sum.Add(sum, x.Mul(x.Add(x, big.NewFloat(0.1)), y.Sub(y, big.NewFloat(float64(i%5)))))
				}
			}
			want, before := nearest(sum), memory()
			if LongSum(n, isRoot, 0, nil) == want {
				t.Error("the plain sum is right")
			}
			got := LongSumReal(n, isRoot, 0, nil)
			if bytes := memory().TotalAlloc - before.TotalAlloc; got != want || bytes > 1<<16 {
				t.Errorf("without an effect: got %v, want %v; it allocated %d bytes", got, want, bytes)
			}
			// With every record kept, even the short run would have 20,000, of 80 bytes each.
			var peak uint64
			got = LongSumReal(n, isRoot, n/10, func() { peak = max(peak, memory().HeapAlloc) })
			live := int64(peak - before.HeapAlloc)
			if t.Logf("%d bytes live", live); got != want || peak == 0 || live > 1<<20 {
				t.Errorf("with an effect: got %v, want %v; %d bytes were live", got, want, live)
			}
		})
	}
}

// Each recurrence is given with its step, which takes the input and the state, and returns the output.
var recurrences = map[string]struct {
	plain, twin func(xs, out []float64)
	// It runs for so many steps with -short and without, and may reach the limit of work after least.
	short, long, least int
	step               func(i int, x *big.Float, s *[4]*big.Float) *big.Float
}{
	"average": {MovingAverage, MovingAverageReal, 5000, 70_000, 16_000, func(_ int, x *big.Float, s *[4]*big.Float) *big.Float {
		s[0] = combination([]float64{1, 0.1, -0.1}, s[0], x, s[0])
		return s[0]
	}},
	"rotation": {Rotation, RotationReal, 300, 2000, 2000, func(i int, x *big.Float, s *[4]*big.Float) *big.Float {
		if i == 0 {
			s[0] = x
		}
		s[0], s[1] = combination([]float64{0.6, -0.8}, s[:]...), combination([]float64{0.8, 0.6}, s[:]...)
		return s[0]
	}},
	"biquad": {Biquad, BiquadReal, 300, 12_000, 8000, func(_ int, x *big.Float, s *[4]*big.Float) *big.Float {
		y := combination([]float64{0.02, 0.04, 0.02, 1.56, -0.64}, x, s[0], s[1], s[2], s[3])
		*s = [4]*big.Float{x, s[0], y, s[2]}
		return y
	}},
}

func TestRecurrences(t *testing.T) {
	for name, c := range recurrences {
		t.Run(name, func(t *testing.T) {
			n := c.long
			if testing.Short() {
				n = c.short
			}
			r, xs, plain, got := rand.New(rand.NewPCG(1, 1)), make([]float64, n), make([]float64, n), make([]float64, n)
			for i := range xs {
				xs[i] = r.NormFloat64()
			}
			c.plain(xs, plain)
			if err := errorOf(func() { c.twin(xs, got) }); err != nil {
				n = slices.Index(got, 0)
				if t.Logf("after %d steps: %v", n, err); n < c.least || !errors.Is(err, exact.ErrWorkLimit) {
					t.Errorf("it stopped after %d steps: %v", n, err)
				}
			}
			state, plainIsWrong := [4]*big.Float{wide(0), wide(0), wide(0), wide(0)}, 0
			for i, x := range xs[:n] {
				want := nearest(c.step(i, wide(x), &state))
				if got[i] != want {
					t.Fatalf("output %d is %v, want %v", i, got[i], want)
				}
				if plain[i] != want {
					plainIsWrong++
				}
			}
			if plainIsWrong < n/4 {
				t.Errorf("only %d plain outputs are wrong", plainIsWrong)
			}
		})
	}
}
