package real

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/polycarp/robust"
)

// walk returns a track of n steps of up to a hundred metres, in degrees.
func walk(n int) (ps []Point, xs []float64) {
	random, p := rand.New(rand.NewPCG(1, 2)), Point{11.5, 48.1}
	for range n {
		p = Point{p.X + (random.Float64()-0.4)/1000, p.Y + (random.Float64()-0.5)/1000}
		ps, xs = append(ps, p), append(xs, p.X)
	}
	return ps, xs
}

func scattered(n int) (ps []Point) {
	random := rand.New(rand.NewPCG(3, 4))
	for range n {
		ps = append(ps, Point{100 * random.NormFloat64(), 100 * random.NormFloat64()})
	}
	return ps
}

// grid is turned a little, so that its ties are not quite ties.
func grid(side int, angle float64) (ps []Point) {
	sin, cos := math.Sincos(angle)
	for i := range side * side {
		x, y := 0.1*float64(i/side), 0.1*float64(i%side)
		ps = append(ps, Point{x*cos - y*sin, x*sin + y*cos})
	}
	return ps
}

func measure[T any](b *testing.B, name string, each int, f func() T) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			f()
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*each), "ns/point")
	})
}

func BenchmarkAlgorithms(b *testing.B) {
	const n, tolerance = 1000, 0.001
	ps, xs := walk(n)
	to, kept := Point{11.55, 48.11}, make([]Point, 0, n)
	if AreaReal(ps) != areaRat(ps) || VarianceReal(xs) != varianceRat(xs) || NearestReal(ps, to) != nearestRat(ps, to) ||
		!slices.Equal(SimplifyReal(nil, ps, tolerance), simplifyRat(nil, ps, tolerance)) {
		b.Fatal("a twin differs from the rationals")
	}
	for i, kind := range []string{"plain", "real", "rat"} {
		area, variance := []func([]Point) float64{Area, AreaReal, areaRat}[i], []func([]float64) float64{Variance, VarianceReal, varianceRat}[i]
		nearest := []func([]Point, Point) int{Nearest, NearestReal, nearestRat}[i]
		simplify := []func(_, _ []Point, _ float64) []Point{Simplify, SimplifyReal, simplifyRat}[i]
		measure(b, "area/"+kind, n, func() float64 { return area(ps) })
		measure(b, "variance/"+kind, n, func() float64 { return variance(xs) })
		measure(b, "nearest/"+kind, n, func() int { return nearest(ps, to) })
		measure(b, "simplify/"+kind, n, func() []Point { return simplify(kept, ps, tolerance) })
	}
}

func BenchmarkPredicates(b *testing.B) {
	ps := scattered(1000)
	var ring []Point
	for i := range 20 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 20)
		ring = append(ring, Point{150 * cos, 150 * sin})
	}
	count := func(holds func(i int) bool) func() int {
		return func() (n int) {
			for i := range len(ps) - 2 {
				if holds(i) {
					n++
				}
			}
			return n
		}
	}
	measure(b, "left/exact", len(ps), count(func(i int) bool { return LeftExact(ps[i], ps[i+1], ps[i+2]) }))
	measure(b, "left/real", len(ps), count(func(i int) bool { return LeftReal(ps[i], ps[i+1], ps[i+2]) }))
	measure(b, "inside/exact", len(ps), count(func(i int) bool { return InsideExact(ps[i], ring) }))
	measure(b, "inside/real", len(ps), count(func(i int) bool { return InsideReal(ps[i], ring) }))
}

// checkDelaunay fails unless the triangles cover the hull of ps once, and no side should be flipped.
func checkDelaunay(b *testing.B, ps []Point, triangles [][3]Point) {
	opposite := map[[2]Point]Point{}
	for _, t := range triangles {
		for i := range 3 {
			side := [2]Point{t[i], t[(i+1)%3]}
			if _, isTwice := opposite[side]; isTwice || orient(t[0], t[1], t[2]) <= 0 {
				b.Fatalf("%v overlaps another, or is not counterclockwise", t)
			}
			opposite[side] = t[(i+2)%3]
		}
	}
	hull := map[Point]Point{}
	for side, c := range opposite {
		if d, ok := opposite[[2]Point{side[1], side[0]}]; !ok {
			hull[side[0]] = side[1]
		} else if robust.InCircle(side[0].X, side[0].Y, side[1].X, side[1].Y, c.X, c.Y, d.X, d.Y) > 0 {
			b.Fatalf("%v is in the circle through %v and %v", d, side, c)
		}
	}
	for from, to := range hull {
		if orient(from, to, hull[to]) < 0 {
			b.Fatalf("the hull is not convex at %v", to)
		}
	}
	if want := 2*len(ps) - 2 - len(hull); len(triangles) != want {
		b.Fatalf("there are %d triangles, and should be %d", len(triangles), want)
	}
}

func orient(a, b, c Point) int {
	return robust.Orient2D(a.X, a.Y, b.X, b.Y, c.X, c.Y)
}

func BenchmarkDelaunay(b *testing.B) {
	random := scattered(100_000)
	measure(b, "random/plain", len(random), func() [][3]Point { return Delaunay(random) })
	for name, ps := range map[string][]Point{"random": random, "grid": grid(317, 0), "turned-grid": grid(317, 0.5)} {
		checkDelaunay(b, ps, DelaunayReal(ps))
		measure(b, name+"/real", len(ps), func() [][3]Point { return DelaunayReal(ps) })
	}
}

// BenchmarkLongSum reports the most memory in use, where each term has a record.
func BenchmarkLongSum(b *testing.B) {
	for _, n := range []int{100_000, 10_000_000} {
		if testing.Short() && n > 100_000 {
			continue
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			random, drawn, most := rand.New(rand.NewPCG(5, 6)), 0, uint64(0)
			for b.Loop() {
				DotReal(n, func() (x, y float64) {
					if drawn++; drawn%(n/10) == 0 {
						var memory runtime.MemStats
						runtime.ReadMemStats(&memory)
						most = max(most, memory.HeapAlloc)
					}
					return random.NormFloat64(), random.NormFloat64()
				})
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/term")
			b.ReportMetric(float64(most)/1e6, "MB")
		})
	}
}
