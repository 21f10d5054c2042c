package transform_test

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/transform"
)

func TestControlLoopsUnderDynamic(t *testing.T) {
	file, err := os.Open("../errbound/testdata/loops.fpcore")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	cores, err := fpcore.Parse(file)
	if err != nil || len(cores) != 12 {
		t.Fatalf("got %d loops, and %v", len(cores), err)
	}
	if testing.Short() {
		cores = cores[2:3]
	}
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range cores {
		guarded, err := transform.Apply(c.Func, beta.Dynamic())
		if err != nil {
			t.Fatal(err)
		}
		for range 200 {
			var args []float64
			for _, p := range c.Func.Params() {
				span := c.Ranges[p.Name()]
				args = append(args, c.Func.Format().Round(span.Lo+float64(r.Float64()*(span.Hi-span.Lo))))
			}
			want, _ := c.Func.Eval(args...)
			if got, err := guarded.Eval(args...); got != want || err != nil {
				t.Fatalf("%s at %v: got %v, %v; want %v", c.Name, args, got, err, want)
			}
		}
		growth := float64(guarded.Size()) / float64(c.Func.Size())
		if t.Logf("%s: %d nodes grow %.1f times", c.Name, c.Func.Size(), growth); growth > 30 {
			t.Errorf("%s grows too much", c.Name)
		}
	}
}
