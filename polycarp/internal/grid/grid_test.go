package grid_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

func index(polygons []polytest.Polygon) grid.Index {
	o := outline.New(0, 0)
	for _, polygon := range polygons {
		for i, ring := range polygon {
			o.AddPlanar(outline.Close(slices.Clone(ring)), i > 0)
		}
	}
	ix, _ := grid.New(o, grid.Skin{Box: o.Box})
	return ix
}

// blots returns overlapping polygons with ragged rings of very different sizes.
func blots(r *rand.Rand, origin, unit float64) []polytest.Polygon {
	polygons := make([]polytest.Polygon, 1+r.IntN(3))
	for i := range polygons {
		for k := range 1 + r.IntN(3) {
			x, y, size := r.Float64(), r.Float64(), math.Pow(r.Float64()/4, float64(k))
			ring := make([][2]float64, 20+r.IntN(100))
			for v := range ring {
				sin, cos := math.Sincos(2 * math.Pi * float64(v) / float64(len(ring)))
				radius := size * (0.7 + 0.3*r.Float64())
				ring[v] = [2]float64{origin + unit*(x+radius*cos), origin + unit*(y+radius*sin)}
			}
			polygons[i] = append(polygons[i], ring)
		}
	}
	// A small, finely drawn island gets grids of its own.
	island := make([][2]float64, 300)
	for v := range island {
		sin, cos := math.Sincos(2 * math.Pi * float64(v) / float64(len(island)))
		island[v] = [2]float64{origin + unit*(2+cos/20), origin + unit*(2+sin/20)}
	}
	return append(polygons, polytest.Polygon{island})
}

// snap moves vertices onto the next border of the coarsest grid, keeping the outline's box.
func snap(r *rand.Rand, polygons []polytest.Polygon, borders [2][]float64) {
	for _, ring := range slices.Concat(polygons...) {
		for v := range ring {
			for d, b := range borders {
				if at, _ := slices.BinarySearch(b, ring[v][d]); r.IntN(3) == 0 {
					ring[v][d] = b[at]
				}
			}
		}
	}
}

func TestPointsAndVerticesOnCellBorders(t *testing.T) {
	r, rounds := rand.New(rand.NewPCG(1, 1)), 120
	if !seeded.Long() {
		rounds = 18
	}
	var verticesOnCorners, nested int
	answers := map[plane.Answer]int{}
	for round := range rounds {
		// The last frames are a few hundred floats wide, and then fewer than the cells.
		frame := [][2]float64{{0, 1}, {47.3, 0.01}, {-1e9, 3e9}, {-0.3, 1}, {1, 0x1p-45}, {1, 0x1p-49}}[round%6]
		polygons := blots(r, frame[0], frame[1])
		ix := index(polygons)
		snap(r, polygons, ix.Borders()[0])
		ix = index(polygons)
		grids := ix.Borders()
		nested += len(grids) - 1

		vertices := slices.Concat(slices.Concat(polygons...)...)
		for _, v := range vertices {
			if slices.Contains(grids[0][0], v[0]) && slices.Contains(grids[0][1], v[1]) {
				verticesOnCorners++
			}
		}
		for i := range 400 {
			p, borders := vertices[r.IntN(len(vertices))], grids[i%2*r.IntN(len(grids))]
			for d, b := range borders {
				if r.IntN(4) > 0 {
					p[d] = b[r.IntN(len(b))]
				}
				p[d] = math.Nextafter(p[d], p[d]+[]float64{0, 0, -1, 1}[r.IntN(4)])
			}
			want := plane.Answer(polytest.Locate(polygons, p[0], p[1]))
			answers[want]++
			exact, quick, whole := ix.Locate(p[0], p[1], true), ix.Locate(p[0], p[1], false), ix.Survey(p[0], p[1], p[0], p[1], new(grid.EdgeSet))
			if exact != want || quick != want && quick != plane.Uncertain || whole != want && whole != plane.Uncertain {
				t.Fatalf("round %d, %v: got %v, %v and %v, want %v", round, p, exact, quick, whole, want)
			}
		}
	}
	if min(verticesOnCorners, nested, answers[plane.Inside], answers[plane.Outside], answers[plane.Boundary]) < rounds {
		t.Errorf("too easy: %d vertices on corners, %d nested grids, answers %v", verticesOnCorners, nested, answers)
	}
}
