package polycarp

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/grid"
)

// A Fence is an indexed union of polygons, made by [NewFence]. It is immutable
// and safe to share between goroutines. A nil or zero Fence answers [Uncertain].
type Fence struct {
	index  grid.Index
	limits limits
}

// unbuilt stands in for a nil Fence. The queries stay small enough to inline.
var unbuilt Fence

// Locate returns [Inside], [Outside] or [Uncertain]. The first two are always
// what exact arithmetic would say.
//
// It is Uncertain for a point on the boundary, within the fence's margin of
// it, or not finite. Otherwise it can be so only within a few ulps of an edge,
// or where products of coordinates overflow or underflow.
func (f *Fence) Locate(x, y float64) Location {
	if f == nil {
		f = &unbuilt
	}
	return Location(f.index.Locate(x, y, false))
}

// LocateExact returns [Inside], [Outside] or [Boundary], exactly, and
// [Uncertain] only for a point that is not finite. It ignores the fence's margin.
//
// A point on any ring of a polygon is on that polygon's boundary. Inside one
// polygon wins over Boundary of another.
func (f *Fence) LocateExact(x, y float64) Location {
	if f == nil {
		f = &unbuilt
	}
	return Location(f.index.Locate(x, y, true))
}

// LocateAll appends the [Fence.Locate] of each point to dst and returns the
// result. It allocates only if dst lacks room.
func LocateAll[Point ~[2]float64](dst []Location, f *Fence, points []Point) []Location {
	return locateAll(dst, f, points, false)
}

// LocateAllExact is [LocateAll] for [Fence.LocateExact].
func LocateAllExact[Point ~[2]float64](dst []Location, f *Fence, points []Point) []Location {
	return locateAll(dst, f, points, true)
}

func locateAll[Point ~[2]float64](dst []Location, f *Fence, points []Point, exact bool) []Location {
	if f == nil {
		f = &unbuilt
	}
	dst = slices.Grow(dst, len(points))
	out := dst[len(dst):][:len(points)]
	for i := range points {
		out[i] = f.locate(points[i][0], points[i][1], exact)
	}
	return dst[:len(dst)+len(points)]
}

func (f *Fence) locate(x, y float64, exact bool) Location {
	return Location(f.index.Locate(x, y, exact))
}

func (f *Fence) periodic() bool { return f.index.Periodic() }

func (f *Fence) built() bool { return f != nil && f.index.Built() }
