package exprtest

import (
	"math"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/boundary"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// Inputs returns a generator of arguments for f, in f's format. Most lie on the
// boundary of one of f's comparisons, or within three values of it; some lie on
// two boundaries, and some anywhere. They shrink towards small integers.
//
// They are finite unless [WithSpecials] is given.
func Inputs(f *expr.Func, opts ...Option) *rapid.Generator[[]float64] {
	s, err := newSettings(opts)
	if err != nil {
		return failing[[]float64](err)
	}
	g, err := graph.Of(f)
	if err != nil {
		return failing[[]float64](err)
	}
	box, err := boundary.NewBox(g.Program, s.ranges)
	if err != nil {
		return failing[[]float64](err)
	}
	space := boundary.NewSpace(g.Program, box)
	return rapid.Custom(func(t *rapid.T) []float64 {
		seed := seeds.Draw(t, "walk")
		args := make([]float64, len(box))
		for i := range args {
			args[i] = startingValue(space, i, seeds.Draw(t, "start"), seed)
		}
		if seed > 0 && len(space.Comparisons) > 0 {
			walk(space, args, rand.New(rand.NewPCG(seed, math.Float64bits(args[0]))))
		}
		if s.specials && len(args) > 0 && rapid.Bool().Draw(t, "special") && rapid.Bool().Draw(t, "special") {
			for range rapid.IntRange(1, 2).Draw(t, "count") {
				i := rapid.IntRange(0, len(args)-1).Draw(t, "place")
				args[i] = rapid.SampledFrom(specials(g.Format, box[i])).Draw(t, "value")
			}
		}
		return args
	})
}

var seeds = rapid.Uint64()

// startingValue maps the lowest choices to plain values, so that inputs shrink.
func startingValue(space *boundary.Space, i int, choice, seed uint64) float64 {
	plain := [...]float64{0, 1, -1, 2, 3, 0.5, 0.1, 10}
	if choice < uint64(len(plain)) {
		return space.Clamp(i, plain[choice])
	}
	return space.Sample(i, rand.New(rand.NewPCG(choice, seed+uint64(i))))
}

// walk moves args to a boundary, and if it can to one that the run reaches.
func walk(space *boundary.Space, args []float64, rng *rand.Rand) {
	const maxAttempts, maxWork = 6, 1 << 20
	if rng.IntN(16) == 0 {
		return
	}
	w := space.Walker(rng)
	for attempt := range maxAttempts {
		if attempt%2 == 1 {
			w.Scatter(args)
		}
		if rng.IntN(8) == 0 {
			w.Approach(args, space.Comparisons[rng.IntN(len(space.Comparisons))])
		}
		target := space.Comparisons[rng.IntN(len(space.Comparisons))]
		if w.Approach(args, target) && w.Reaches(args, target) || w.Work() > maxWork {
			return
		}
	}
}

func specials(format ir.Format, span ir.Span) []float64 {
	return []float64{
		math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1), format.Max(), -format.Max(),
		format.Tiny(), -format.Tiny(), format.MinNormal(), 0,
		span.Lo, span.Hi, format.Prev(span.Lo), format.Next(span.Hi),
	}
}
