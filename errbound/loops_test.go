package errbound_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"os"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/transform"
)

// observed has, for programs in testdata, the worst error seen in a long search
// against 400-bit arithmetic. No sound bound is below it.
var observed = map[string]float64{
	"lowpass-incremental-500": 8.88e-15, "lowpass-weighted-500": 1.78e-14, "biquad-200": 2.11e-15,
	"pid-500": 1.85e-15, "pi-saturated-300": 1.54e-15, "kalman-scalar-200": 5.33e-15,
	"newton-sqrt-100": 4.99e-16, "dead-reckoning-1000": 3.38e-12, "horner-100": 5.77e-16,
	"rk4-spring-400": 6.23e-19, "alpha-beta-100": 1.66e-13, "complementary-f32-1000": 7.47e-06,

	"newton-sqrt-8": 1.3e-15, "kalman-10": 2.4e-15, "huber": 4.6e-16, "limiter": 6.6e-16, "larger-time": 2.2e-16,
	"open-range": 4.2e-16, "gamma": 8.1e-17, "entropy": 5.9e-17, "heron-guarded": 3.7e-14,
}

func readCores(tb testing.TB, name string) []fpcore.Core {
	tb.Helper()
	file, err := os.Open("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	cores, err := fpcore.Parse(file)
	if err != nil {
		tb.Fatal(err)
	}
	return cores
}

// sweptCores returns all the programs of a file under -long, and otherwise the quick ones.
func sweptCores(t *testing.T, file string, quick ...string) []fpcore.Core {
	cores := readCores(t, file)
	if seeded.Long() {
		return cores
	}
	cores = slices.DeleteFunc(cores, func(c fpcore.Core) bool { return !slices.Contains(quick, c.Name) })
	if len(cores) != len(quick) {
		t.Fatalf("%s lacks one of %v", file, quick)
	}
	return cores
}

func randomInput(rng *rand.Rand, c fpcore.Core) (args []float64) {
	for _, p := range c.Func.Params() {
		r := c.Ranges[p.Name()]
		args = append(args, c.Func.Format().Round(r.Lo+float64((r.Hi-r.Lo)*(0.001+float64(0.998*rng.Float64())))))
	}
	return args
}

// looseness returns c's bound over its observed error, having checked the report on a few inputs.
func looseness(t *testing.T, c fpcore.Core) float64 {
	report := mustBound(t, c.Func, c.Ranges, errbound.Assuming(c.Pre))
	g, _ := graph.Of(c.Func)
	rng := rand.New(rand.NewSource(1))
	for range 3 {
		var args []*big.Rat
		for _, x := range randomInput(rng, c) {
			args = append(args, rat(x))
		}
		if err := new(tally).checkResult(runBoth(g, args, args), report); err != nil {
			t.Errorf("%s at %v: %v", c.Name, args, err)
		}
	}
	return max(report.Stable, report.Unstable) / observed[c.Name]
}

func TestControlLoops(t *testing.T) {
	t.Parallel()
	cores, mean := sweptCores(t, "loops.fpcore", "newton-sqrt-100", "horner-100"), 0.0
	for _, c := range cores {
		ratio := looseness(t, c)
		if mean += math.Log(ratio) / float64(len(cores)); ratio < 1 || ratio > 100 {
			t.Errorf("%s: the bound is %.3g times the observed error", c.Name, ratio)
		}
	}
	if math.Exp(mean) > 5 {
		t.Errorf("the geometric mean is %.3g times the observed error", math.Exp(mean))
	}
}

func TestHardPrograms(t *testing.T) {
	t.Parallel()
	for _, c := range sweptCores(t, "hard.fpcore", "huber", "limiter", "entropy") {
		most := 30.0
		if c.Name == "gamma" {
			most = 3000 // the model of pow allows 1,024 ulps
		}
		if ratio := looseness(t, c); ratio < 1 || ratio > most {
			t.Errorf("%s: the bound is %.3g times the observed error", c.Name, ratio)
		}
	}
}

func staticWarnings(tb testing.TB, c fpcore.Core, inputs int, opts ...errbound.Option) (warnings int) {
	guarded, err := transform.Apply(c.Func, beta.Static(c.Ranges, opts...))
	if err != nil {
		tb.Fatalf("%s: %v", c.Name, err)
	}
	rng := rand.New(rand.NewSource(1))
	for range inputs {
		if _, err := guarded.Eval(randomInput(rng, c)...); err != nil {
			warnings++
		}
	}
	return warnings
}

func TestStaticAnswersOnControlLoops(t *testing.T) {
	t.Parallel()
	for _, c := range sweptCores(t, "loops.fpcore", "biquad-200", "pi-saturated-300") {
		if n := staticWarnings(t, c, 300, errbound.WithSteps(400_000)); n > 0 {
			t.Errorf("%s: Static warns on %d of 300 inputs", c.Name, n)
		}
	}
}

func BenchmarkControlLoops(b *testing.B) {
	for _, c := range readCores(b, "loops.fpcore") {
		b.Run(c.Name, func(b *testing.B) {
			warnings := staticWarnings(b, c, 10_000)
			b.ResetTimer()
			for range b.N {
				report := mustBound(b, c.Func, c.Ranges)
				b.ReportMetric(max(report.Stable, report.Unstable)/observed[c.Name], "×observed")
			}
			b.ReportMetric(float64(warnings)/100, "%Static-warns")
		})
	}
}

// Each of these is refused, or bounded far too loosely, by intervals alone.
func TestOtherLoops(t *testing.T) {
	t.Parallel()
	const counted = "(while* (< i %d) ([i 0 (+ i 1)] %s) s)"
	for _, c := range []struct {
		body string
		most float64 // in units of 2⁻ᴾ
	}{
		{fmt.Sprintf(counted, 300, "[v y (- v (* 0.1 s))] [s x (+ s (* 0.1 v))]"), 2000},                      // undamped
		{fmt.Sprintf(counted, 100, "[v y (- v (* 0.02 (+ (* 9.8 (sin s)) v)))] [s x (+ s (* 0.02 v))]"), 300}, // a pendulum
		{fmt.Sprintf(counted, 100, "[s (/ x 4) (* (* (+ y 0.75) s) (- 1 s))]"), 30},                           // the logistic map
		{fmt.Sprintf(counted, 100, "[s x (+ s (fmax -0.02 (fmin 0.02 (* 0.3 (- y s)))))]"), 300},              // a slew limit
		{fmt.Sprintf(counted, 30, "[s x (- s (/ (- (* s (* s s)) x) (* 3 (* s s))))]"), 10},                   // a cube root
		{"(while (> (fabs (- y s)) 1e-2) ([s x (+ s (* 0.1 (- y s)))]) s)", 30},                               // runs until it settles
	} {
		for _, format := range []expr.Format{expr.Binary32, expr.Binary64} {
			report := mustBound(t, program(t, c.body, expr.WithFormat(format)), cube(1, 2), errbound.WithSteps(100_000))
			if got := math.Ldexp(report.Stable, format.P); got > c.most || report.MayPassLimit {
				t.Errorf("%s in %v: %g units, want at most %g; may pass its limit: %v", c.body, format, got, c.most, report.MayPassLimit)
			}
			if !seeded.Long() {
				return
			}
		}
	}
}
