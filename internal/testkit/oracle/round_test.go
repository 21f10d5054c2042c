package oracle

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/expr"
)

// The hardware is the reference for the oracle's own rounding.
func TestRoundingMatchesTheHardware(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(span int) float64 {
		return math.Ldexp(float64(rng.Int64N(1<<26)-1<<25), rng.IntN(2*span)-span-25)
	}
	var subnormal, overflow int
	for range 20_000 {
		x := draw(160)
		want := float64(float32(x))
		if got := roundFloat(expr.Binary32, x); math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%x rounds to %x, want %x", x, got, want)
		}
		a, b, c := draw(560), draw(560), draw(1000)/3
		if got, want := fma(expr.Binary64, a, b, c), math.FMA(a, b, c); got != want {
			t.Fatalf("fma(%x, %x, %x) = %x, want %x", a, b, c, got, want)
		}
		if math.IsInf(want, 0) {
			overflow++
		} else if want != 0 && math.Abs(want) < 0x1p-126 {
			subnormal++
		}
	}
	if min(subnormal, overflow) < 100 {
		t.Errorf("only %d subnormals and %d overflows", subnormal, overflow)
	}
	if got := fma(expr.Binary64, -1e-200, 1e-200, 0); got != 0 || !math.Signbit(got) {
		t.Errorf("a negative product underflows to %v", got)
	}
}
