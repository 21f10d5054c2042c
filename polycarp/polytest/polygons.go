package polytest

import (
	"math"
	"slices"

	"pgregory.net/rapid"
)

// Polygons draws from all the other polygon generators.
func Polygons() *rapid.Generator[Polygon] {
	return rapid.OneOf(Convex(), Concave(), Holed(), OnGrid(), Degenerate())
}

// Convex generates strictly convex polygons of 3 to 24 vertices.
func Convex() *rapid.Generator[Polygon] {
	return rapid.Custom(func(t *rapid.T) Polygon {
		return place(t, Polygon{radial(t, rapid.IntRange(3, 24).Draw(t, "vertices"), 1)})
	})
}

// Concave generates simple polygons of 6 to 40 vertices that are not convex.
func Concave() *rapid.Generator[Polygon] {
	return rapid.Custom(func(t *rapid.T) Polygon {
		ring := radial(t, rapid.IntRange(6, 40).Draw(t, "vertices"), 0.4)
		// The chord between a vertex's neighbours is over 0.4·cos 75° from the centre.
		dent := &ring[rapid.IntRange(0, len(ring)-1).Draw(t, "dent")]
		dent[0], dent[1] = dent[0]/16, dent[1]/16
		return place(t, Polygon{ring})
	})
}

// Holed generates valid polygons with 1 to 4 holes, clear of the shell and of each other.
func Holed() *rapid.Generator[Polygon] {
	return rapid.Custom(func(t *rapid.T) Polygon {
		// The shell covers a disc of radius 0.8·cos 45°; the holes stay within 0.47.
		polygon := Polygon{radial(t, rapid.IntRange(6, 24).Draw(t, "vertices"), 0.8)}
		centres := [][2]float64{{0.2, 0.2}, {-0.2, -0.2}, {0.2, -0.2}, {-0.2, 0.2}}
		for _, c := range centres[:rapid.IntRange(1, len(centres)).Draw(t, "holes")] {
			hole := radial(t, rapid.IntRange(3, 8).Draw(t, "vertices"), 0.5)
			for i, p := range hole {
				hole[i] = [2]float64{c[0] + 0.18*p[0], c[1] + 0.18*p[1]}
			}
			polygon = append(polygon, hole)
		}
		return place(t, polygon)
	})
}

// OnGrid generates simple polygons with small whole coordinates, full of
// horizontal, vertical and collinear edges and of vertices level with one another.
func OnGrid() *rapid.Generator[Polygon] {
	return rapid.Custom(func(t *rapid.T) Polygon {
		// Two skylines, one above the x axis and one below.
		width := rapid.IntRange(1, 8).Draw(t, "width")
		var ring [][2]float64
		for _, side := range []int{1, -1} {
			for i := 0; i <= width; i++ {
				x := float64(side*i + (1-side)/2*width)
				y := float64(side * rapid.IntRange(1, 4).Draw(t, "height"))
				if i > 0 && i < width && rapid.Bool().Draw(t, "step") {
					ring = append(ring, [2]float64{x, ring[len(ring)-1][1]})
				}
				ring = append(ring, [2]float64{x, y})
			}
		}
		ring = slices.Compact(ring)
		if rapid.Bool().Draw(t, "transpose") {
			for i, p := range ring {
				ring[i] = [2]float64{p[1], p[0]}
			}
		}
		return finish(t, Polygon{ring})
	})
}

// Degenerate generates what validators reject and real data holds: repeated
// vertices, spikes, rings that cross themselves or have no area, and holes that
// overlap or leave the shell.
func Degenerate() *rapid.Generator[Polygon] {
	return rapid.Custom(func(t *rapid.T) Polygon {
		step := rapid.SampledFrom([]float64{1, 0.1}).Draw(t, "step")
		vertex := rapid.Custom(func(t *rapid.T) [2]float64 {
			coordinate := rapid.IntRange(-4, 4)
			return [2]float64{step * float64(coordinate.Draw(t, "x")), step * float64(coordinate.Draw(t, "y"))}
		})
		polygon := rapid.SliceOfN(rapid.SliceOfN(vertex, 1, 10), 1, 3).Draw(t, "rings")
		damaged := rapid.IntRange(0, len(polygon)-1).Draw(t, "damaged")
		ring := polygon[damaged]
		at := rapid.IntRange(0, len(ring)-1).Draw(t, "at")
		switch rapid.SampledFrom([]string{"repeat", "spike", "retrace"}).Draw(t, "damage") {
		case "repeat":
			ring = slices.Insert(ring, at, ring[at])
		case "spike":
			ring = slices.Insert(ring, at, ring[at], vertex.Draw(t, "tip"))
		case "retrace":
			back := slices.Clone(ring)
			slices.Reverse(back)
			ring = append(ring, back...)
		}
		polygon[damaged] = ring
		return finish(t, polygon)
	})
}

// radial returns an open ring round the origin. Each vertex is at a distance
// between least and 1, in the first half of its own one of n equal sectors.
func radial(t *rapid.T, n int, least float64) [][2]float64 {
	ring := make([][2]float64, n)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.49*fraction(t, "angle")) / float64(n))
		r := 1.0
		if least < 1 {
			r -= (1 - least) * fraction(t, "radius")
		}
		ring[i] = [2]float64{r * cos, r * sin}
	}
	return ring
}

// fraction draws from [0, 1]. It scatters rapid's draws, which favour small numbers.
func fraction(t *rapid.T, label string) float64 {
	return float64(rapid.IntRange(0, 1000).Draw(t, label)*619%1001) / 1000
}

// A frame is a place and a size for a polygon, and the step to round it to.
type frame struct{ x, y, size, stepsPerUnit float64 }

// Decimal steps give coordinates as files hold them. Binary steps leave room
// for points exactly on slanted edges.
var frames = []frame{
	{0, 0, 10, 1e4},
	{0, 0, 1, 1 << 20},
	{8.54, 47.37, 0.05, 1e7},           // a town, in degrees
	{-58.4, -34.6, 12, 1e6},            // a country
	{500_000, 5_200_000, 3000, 1 << 8}, // projected metres
	{0, 0, 1e9, 1},
}

// place moves a polygon from the unit disc into a frame.
func place(t *rapid.T, polygon Polygon) Polygon {
	f := rapid.SampledFrom(frames).Draw(t, "frame")
	round := func(v float64) float64 { return math.Round(v*f.stepsPerUnit) / f.stepsPerUnit }
	for _, ring := range polygon {
		for i, p := range ring {
			ring[i] = [2]float64{round(f.x + f.size*p[0]), round(f.y + f.size*p[1])}
		}
	}
	return finish(t, polygon)
}

// finish closes each ring and picks its direction.
func finish(t *rapid.T, polygon Polygon) Polygon {
	for i, ring := range polygon {
		polygon[i] = append(ring, ring[0])
		if rapid.Bool().Draw(t, "reverse") {
			slices.Reverse(polygon[i])
		}
	}
	return polygon
}
