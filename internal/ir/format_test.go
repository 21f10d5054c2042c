package ir_test

import (
	"testing"

	"github.com/stablefp/stablefp/internal/ir"
)

func TestRankCountsNeighbours(t *testing.T) {
	for _, format := range []ir.Format{{P: 2, Emin: 1}, {P: 4, Emin: 9}, ir.Binary32, ir.Binary64} {
		for _, x := range []float64{-format.Max(), -1, -format.Tiny(), format.Prev(format.MinNormal()), format.Prev(format.Max())} {
			for i := 0; i < 300 && x <= format.Max(); i++ {
				next := format.Next(x)
				if got := format.Unrank(format.Rank(x) + 1); got != next {
					t.Fatalf("%v: after %v comes %v, want %v", format, x, got, next)
				}
				x = next
			}
		}
	}
}
