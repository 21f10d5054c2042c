package polycarp

import (
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/circle"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/region"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// The files of this package are named for their subjects. Those of fence_… ask
// about one fence, zones_… about many, and rules_… combine the answers into a
// verdict. The engines have overviews in internal/region/doc.go (the index and
// the margin), motion_bisect.go (routes and conflicts) and recover_search.go.
//
// A Fence itself only checks a query's numbers, works out the margin that applies,
// and passes the question to a region.Region or a circle.Circle.

// A Fence is an indexed union of polygons, made by [NewFence], or a circle, made
// by [NewCircle] or [NewCircleMeters]. It is immutable and safe to share between
// goroutines. A nil or zero Fence answers [Uncertain].
type Fence struct {
	region  region.Region // empty in a circle
	round   circle.Circle // nil unless it is one
	margins *margins      // nil if it has no margin and no tolerance
	frame   frame
	limits  limits
}

// A frame says how a fence's coordinates are read.
type frame struct {
	lonLat    bool // they are declared to be longitude and latitude
	periodic  bool // x is taken modulo 360, and impossible places are Uncertain
	fitsGlobe bool // they could be longitude and latitude, so metres are on WGS 84
	geodesic  bool // its edges stand for geodesics
	local     bool // they are metres, so none of the above
}

// Locate returns [Inside], [Outside] or [Uncertain]. The first two are always
// what exact arithmetic would say.
//
// It is Uncertain for a point on the boundary or within the fence's margin of
// it. So is a bad point: one that is not finite or, with [LonLat], is past ±90°
// of latitude or ±360° of longitude. Otherwise it can be Uncertain only within a
// few ulps of an edge, or where products of coordinates overflow or underflow.
func (f *Fence) Locate(x, y float64) Location { return f.locate(float64(x), float64(y), false) }

// LocateExact returns [Inside], [Outside] or [Boundary], exactly, and ignores the
// fence's margin. It is [Uncertain] only for a bad point, and where the boundary
// itself is not known exactly: within the tolerance of [Geodesic] or
// [ToleranceMeters], or within 1 cm of the rim of a circle in metres.
//
// A point on any ring of a polygon is on that polygon's boundary. Inside one
// polygon wins over Boundary of another.
func (f *Fence) LocateExact(x, y float64) Location { return f.locate(float64(x), float64(y), true) }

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
	for i := range points {
		out[i] = f.locate(float64(points[i][0]), float64(points[i][1]), exact)
	}
	return dst[:len(dst)+len(points)]
}

// locate answers most points from one cell of the grid. That holds with a margin
// too: the grid spans only points whose cells know of every edge within it.
func (f *Fence) locate(x, y float64, exact bool) Location {
	if f == nil || !f.region.Grid.Spans(x, y) {
		return f.locateOffGrid(x, y, exact)
	}
	cell := f.region.Grid.Root(x, y)
	if answer, ok := cell.Answer(); ok {
		return Location(answer)
	}
	if f.margins != nil {
		return Location(f.region.LocateIn(cell, x, y, f.margins.metric(exact), exact))
	}
	return Location(f.region.Grid.LocateIn(cell, x, y, exact))
}

// locateOffGrid is locate for all that one cell cannot settle: a bad point, a circle,
// a point beyond the grid, or a margin that the cells do not allow for.
func (f *Fence) locateOffGrid(x, y float64, exact bool) Location {
	switch {
	case !f.built() || !f.validPoint(x, y):
		return Uncertain
	case f.round != nil:
		return Location(f.round.Locate(x, y, x, y, f.margins.reach(exact))).forQuery(exact)
	}
	return Location(f.region.Locate(x, y, f.margins.metric(exact), exact))
}

// validPoint reports whether a query's point means anything to f.
func (f *Fence) validPoint(x, y float64) bool {
	if f.frame.periodic {
		return wgs84.Possible(x, y)
	}
	return plane.Finite(x, y)
}

func (f *Fence) built() bool { return f != nil && (f.region.Grid.Built() || f.round != nil) }
