package plane

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBordersBracketEachCell(t *testing.T) {
	ends := []float64{-math.MaxFloat64, -1e300, -180, -1, -1e-300, -5e-324, 0, 5e-324, 1e-320, 0.1, 1, 1 + 0x1p-52, 1 + 0x1p-44, 47.3, 1e308, math.MaxFloat64}
	for i, lo := range ends {
		for _, hi := range ends[i:] {
			for _, n := range []int{1, 2, 7, 100} {
				axis := NewAxis(lo, hi, n)
				borders := axis.Borders(nil, lo, hi)
				if len(borders) != axis.Len()+1 || !slices.IsSorted(borders) {
					t.Fatalf("[%v, %v] in %d: borders %v", lo, hi, n, borders)
				}
				for _, b := range borders {
					for _, v := range []float64{math.Nextafter(b, lo), b, math.Nextafter(b, hi)} {
						if c := axis.Cell(v); v < borders[c] || v > borders[c+1] {
							t.Fatalf("[%v, %v] in %d: %v is in cell %d, from %v to %v", lo, hi, n, v, c, borders[c], borders[c+1])
						}
						if axis.Spans(lo, hi) && axis.CellWithin(v) != axis.Cell(v) {
							t.Fatalf("[%v, %v] in %d: %v is in cell %d, or in %d unclamped", lo, hi, n, v, axis.Cell(v), axis.CellWithin(v))
						}
					}
				}
			}
		}
	}
}

func TestTreeFindsEveryBox(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	random := func() Box {
		b := At(float64(r.IntN(20)), float64(r.IntN(20)))
		b.Pad(float64(r.IntN(4)), float64(r.IntN(4)))
		return b
	}
	var boxes []Box
	for range 100 {
		tree := NewTree(boxes)
		query := random()
		var want, visited []int
		for i := range boxes {
			if boxes[i].Meets(&query) {
				want = append(want, i)
			}
		}
		tree.Any(query.Meets, func(i int) bool { visited = append(visited, i); return false })
		slices.Sort(visited)
		if !slices.Equal(visited, want) {
			t.Fatalf("found %v, want %v", visited, want)
		}
		boxes = append(boxes, random())
	}
}
