package polycarp

import (
	"slices"

	"github.com/stablefp/stablefp/internal/fence/grid"
	"github.com/stablefp/stablefp/internal/fence/margin"
	"github.com/stablefp/stablefp/internal/fence/outline"
	"github.com/stablefp/stablefp/internal/fence/plane"
)

// A Fence is an indexed union of polygons, made by [NewFence]. It is immutable
// and safe to share between goroutines. A nil or zero Fence answers [Uncertain].
type Fence struct {
	margin         *margin.Margin // nil if there is none
	wraps          bool           // x is a longitude, taken modulo 360
	index          grid.Index
	floor, ceiling float64
}

// Locate returns [Inside], [Outside] or [Uncertain]. The first two are always
// what exact arithmetic would say.
//
// It is Uncertain for a point on the boundary, within the fence's margin of
// it, or not finite. Otherwise it can be so only within a few ulps of an edge,
// or where products of coordinates overflow or underflow.
func (f *Fence) Locate(x, y float64) Location {
	switch {
	case f == nil:
		return Uncertain
	case f.margin != nil:
		return f.locateWithMargin(x, y)
	case f.wraps:
		x = outline.Longitude(x)
	}
	return Location(f.index.Locate(x, y, false))
}

// LocateExact returns [Inside], [Outside] or [Boundary], exactly, and
// [Uncertain] only for a point that is not finite. It ignores the fence's margin.
//
// A point on any ring of a polygon is on that polygon's boundary. Inside one
// polygon wins over Boundary of another.
func (f *Fence) LocateExact(x, y float64) Location {
	switch {
	case f == nil:
		return Uncertain
	case f.wraps:
		x = outline.Longitude(x)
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
	dst = slices.Grow(dst, len(points))
	out := dst[len(dst):][:len(points)]
	if f != nil && f.margin == nil && !f.wraps {
		for i := range points {
			out[i] = Location(f.index.Locate(points[i][0], points[i][1], exact))
		}
	} else {
		for i := range points {
			out[i] = f.locate(points[i][0], points[i][1], exact)
		}
	}
	return dst[:len(dst)+len(points)]
}

func (f *Fence) locate(x, y float64, exact bool) Location {
	if exact {
		return f.LocateExact(x, y)
	}
	return f.Locate(x, y)
}

func (f *Fence) locateWithMargin(x, y float64) Location {
	if !plane.Finite(x, y) {
		return Uncertain
	}
	if f.wraps {
		x = outline.Longitude(x)
	}
	const fewCells = 64 // cheaper than a search for edges
	if all := f.throughout(plane.At(x, y), fewCells); all != Uncertain {
		return all
	}
	exact := Location(f.index.Locate(x, y, true))
	if !f.margin.Near(x, y) || exact == Inside && f.margin.WellInside(x, y) {
		return exact
	}
	return Uncertain
}

// throughout returns Inside or Outside if at most limit cells of the index
// show that every point in the box, and within the margin of it, is so.
func (f *Fence) throughout(box plane.Box, limit int) Location {
	if f.margin != nil && !f.margin.Pad(&box) || f.periodic() && f.overhangs() {
		return Uncertain
	}
	return Location(f.index.Throughout(&box, limit))
}

// periodic reports whether an answer at x can depend on edges 360° away.
func (f *Fence) periodic() bool { return f.wraps || f.margin != nil && f.margin.Wraps() }

// overhangs reports whether the fence has longitudes beyond ±180.
func (f *Fence) overhangs() bool { return f.index.Box.Lo[0] < -180 || f.index.Box.Hi[0] > 180 }

// reach returns a box beyond which every point is Outside. If the fence is
// periodic, that is for the point with its longitude brought into [-180, 180].
func (f *Fence) reach() plane.Box {
	if f.margin != nil {
		return f.margin.Reach(f.index.Box)
	}
	return f.index.Box
}

func (f *Fence) built() bool { return f != nil && f.index.Built() }
