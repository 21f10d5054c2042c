package verdict

import (
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/lift/lifttest"
)

func TestEachVerdict(t *testing.T) {
	source, p := lifttest.Parse(t, `
func Over(xs []float64, k float64) bool { return len(xs) > 0 && xs[0]*k > 1 }
func Plain(x, y float64) bool           { return x-y > 0 }

//stablefp:check x=[2, 3]
func InRange(x float64) bool { return x*x > 1 }

//stablefp:check m=[2, 3]
func Absent(m map[int]float64) bool { return m[0]+1e-20+0.5 > 0.5 }

func Sum(xs []float64) bool {
	sum := 0.0
	for _, x := range xs {
		sum += x
	}
	return sum != sum
}
`)
	findings, _, err := Packages(source, []*lift.Package{p}, Options{All: true})
	if err != nil || len(findings) != 5 {
		t.Fatal(findings, err)
	}
	want := map[string]Verdict{"Over": Unstable, "Plain": Stable, "InRange": Stable, "Sum": Unknown, "Absent": Unknown}
	for _, f := range findings {
		if f.Verdict != want[f.Decl.Name()] {
			t.Errorf("got %s", f.Summary())
		}
	}
	inputs := findings[0].Witness.Inputs
	x, k := inputs[0].Value, inputs[1].Value
	product := new(big.Rat).Mul(new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(k))
	if (x*k > 1) == (product.Cmp(big.NewRat(1, 1)) > 0) || len(findings[0].Witness.Changes) != 1 {
		t.Errorf("%s is no witness", findings[0].Call())
	}
}

func TestCountingUpMissesNothing(t *testing.T) {
	seen := map[[3]float64]bool{}
	for list := range countingUp(3) {
		if seen[[3]float64(list)] || max(list[0], list[1], list[2]) > 3 {
			break
		}
		seen[[3]float64(list)] = true
	}
	if len(seen) != 64 {
		t.Errorf("got %d lists of numbers up to 3", len(seen))
	}
}
