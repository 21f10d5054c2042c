package globe

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
)

// Web maps repeat the world to the east and west, and save what is drawn there
// with longitudes such as 368 or -531. This file brings such polygons back.

// MaxLongitude is as far as anyone scrolls such a map.
const MaxLongitude = 3600

// Rounding bounds, in metres, how far [Unwrap] can move an edge. It rounds a
// coordinate of under 2¹² degrees a few times, each by at most 2⁻⁴²°, or 25 nm.
const Rounding = 1e-6

// Unwrap returns polygons of the same places that a fence will take: within
// ±360, and without the edges that are too wide to be a step across the
// antimeridian. It reports whether it had to round. What it cannot mend it
// leaves for the fence to refuse.
func Unwrap(polygons [][][][2]float64, shortWay bool) (unwrapped [][][][2]float64, rounded bool) {
	for _, polygon := range polygons {
		polygon, moved := withHolesHome(polygon)
		rounded = rounded || moved
		if !shortWay {
			polygon = withPolarEdgesHalved(polygon)
		}
		west, east := extent(polygon)
		// A polygon that fits neither -180 to 180 nor 0 to 360 was not wrapped by its writer.
		unbounded := west < 0 && east > 180 || west < -180 && east > 0
		switch span := widestEdge(polygon); {
		case !(west >= -MaxLongitude && east <= MaxLongitude) || !onGlobe(polygon):
			unwrapped = append(unwrapped, polygon)
		case span > 360, span > 0 && !shortWay && (span == 360 || unbounded), span == 0 && east-west > 180 && max(east, -west) > 360:
			unwrapped, rounded = append(unwrapped, strips(polygon)...), true
		default:
			unwrapped, rounded = append(unwrapped, nearer(polygon)), rounded || east-west > 180 && max(east, -west) > 360
		}
	}
	return unwrapped, rounded
}

// withHolesHome moves each hole that is drawn on another copy of the map to the copy
// of its shell, if strips would otherwise part them. It reports whether it moved any, which may round.
func withHolesHome(polygon [][][2]float64) (_ [][][2]float64, moved bool) {
	if west, east := extent(polygon); len(polygon) == 1 || max(east, -west) <= 360 || max(east, -west) > MaxLongitude {
		return polygon, false
	}
	polygon = slices.Clone(polygon)
	west, east := extent(polygon[:1])
	for i := 1; i < len(polygon); i++ {
		if from, to := extent(polygon[i : i+1]); to < west || from > east {
			polygon[i], moved = shifted(polygon[i:i+1], 360*math.Round((west+east-from-to)/720))[0], true
		}
	}
	return polygon, moved
}

// withPolarEdgesHalved splits each edge that runs more than halfway along a pole, and less
// than all the way. Such an edge is one place on the globe, so it can only be meant as written.
func withPolarEdgesHalved(polygon [][][2]float64) [][][2]float64 {
	atPole := func(p [2]float64) bool { return math.Abs(p[1]) == 90 }
	if !slices.ContainsFunc(polygon, func(ring [][2]float64) bool { return slices.ContainsFunc(ring, atPole) }) {
		return polygon
	}
	halved := make([][][2]float64, len(polygon))
	for i, ring := range polygon {
		for j, a := range ring {
			halved[i] = append(halved[i], a)
			if b := ring[(j+1)%len(ring)]; atPole(a) && a[1] == b[1] && outline.Ambiguous(a[0], b[0]) && math.Abs(a[0]-b[0]) <= 360 {
				halved[i] = append(halved[i], [2]float64{float64(a[0]/2) + float64(b[0]/2), a[1]})
			}
		}
	}
	return halved
}

func onGlobe(polygon [][][2]float64) bool {
	return !slices.ContainsFunc(polygon, func(ring [][2]float64) bool {
		return slices.ContainsFunc(ring, func(p [2]float64) bool { return !(math.Abs(p[1]) <= 90) })
	})
}

// nearer moves a polygon that passes ±360 toward 0 by whole laps. That is
// exact if it spans at most 180°, since no longitude then grows.
func nearer(polygon [][][2]float64) [][][2]float64 {
	if west, east := extent(polygon); west < -360 || east > 360 {
		return shifted(polygon, -360*math.Round((west+east)/720))
	}
	return polygon
}

// widestEdge returns the span of the widest edge that could go either way round, or 0.
func widestEdge(polygon [][][2]float64) (span float64) {
	for _, ring := range polygon {
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; outline.Ambiguous(a[0], b[0]) {
				span = max(span, math.Abs(a[0]-b[0]))
			}
		}
	}
	return span
}

// strips cuts a polygon into pieces 150° wide, in which no edge is ambiguous.
// They overlap by half, so each cut lies deep inside the next piece and is no boundary.
func strips(polygon [][][2]float64) (pieces [][][][2]float64) {
	west, east := extent(polygon[:1])
	for from := math.Floor(west) - 1; from < east; from += 75 {
		var piece [][][2]float64
		for i, ring := range polygon {
			if ring = clip(clip(ring, from, -1), from+150, 1); len(ring) > 0 {
				piece = append(piece, ring)
			} else if i == 0 {
				break
			}
		}
		if piece != nil {
			pieces = append(pieces, nearer(piece))
		}
	}
	return pieces
}

// clip keeps the part of a ring that is west of x, or east of it if side is -1.
func clip(ring [][2]float64, x, side float64) (kept [][2]float64) {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if side*a[0] <= side*x {
			kept = append(kept, a)
		}
		if (side*a[0] <= side*x) != (side*b[0] <= side*x) {
			y := a[1] + float64((x-a[0])/(b[0]-a[0])*(b[1]-a[1]))
			kept = append(kept, [2]float64{x, min(max(y, min(a[1], b[1])), max(a[1], b[1]))})
		}
	}
	return kept
}

func extent(polygon [][][2]float64) (west, east float64) {
	west, east = math.Inf(1), math.Inf(-1)
	for _, ring := range polygon {
		for _, p := range ring {
			west, east = min(west, p[0]), max(east, p[0])
		}
	}
	return west, east
}

func shifted(polygon [][][2]float64, degrees float64) [][][2]float64 {
	moved := make([][][2]float64, len(polygon))
	for i, ring := range polygon {
		moved[i] = make([][2]float64, len(ring))
		for j, p := range ring {
			moved[i][j] = [2]float64{p[0] + float64(degrees), p[1]}
		}
	}
	return moved
}
