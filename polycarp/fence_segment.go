package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
)

// LocateSegment returns [Inside] or [Outside] if every real point of the segment
// is so, by more than the fence's margin. Otherwise it returns [Uncertain]: the
// segment crosses the boundary, touches it or comes within the margin.
//
// The segment is straight in the coordinates, even where the fence's edges are
// [Geodesic]. With [LonLat] it goes the short way round, unless [Planar] is given.
func (f *Fence) LocateSegment(x0, y0, x1, y1 float64) Location {
	return f.locateSegment(float64(x0), float64(y0), float64(x1), float64(y1), reach{}, false)
}

// LocateSegmentExact returns [Inside] or [Outside] if [Fence.LocateExact] would
// at every real point of the segment, and otherwise [Boundary]. It is
// [Uncertain] for a bad end, and wherever the segment comes within the fence's
// tolerance of the boundary, as LocateExact is.
func (f *Fence) LocateSegmentExact(x0, y0, x1, y1 float64) Location {
	return f.locateSegment(float64(x0), float64(y0), float64(x1), float64(y1), reach{}, true)
}

// locateLeg is LocateSegment with extra added to the margin.
func (f *Fence) locateLeg(x0, y0, x1, y1 float64, extra reach) Location {
	switch {
	case x0 == x1 && y0 == y1:
		return f.locateWithin(x0, y0, extra)
	case !extra.valid():
		return Uncertain
	}
	return f.locateSegment(x0, y0, x1, y1, extra, false)
}

// locateSegment answers every query about a segment, with extra added to the margin.
// It tries the grid's cells first, as locate does, if the segment goes as written.
func (f *Fence) locateSegment(x0, y0, x1, y1 float64, extra reach, exact bool) Location {
	if !f.built() {
		return Uncertain
	}
	g := &f.region.Grid
	if extra == (reach{}) && g.Spans(x0, y0) && g.Spans(x1, y1) && math.Abs(x1-x0) < 180 {
		leaf, whole := g.Shared(x0, y0, x1, y1)
		if answer, plain := leaf.Answer(); plain && whole {
			return Location(answer)
		}
		if f.margins == nil {
			return Location(f.region.LocateSegmentFrom(leaf, whole, x0, y0, x1, y1)).forQuery(exact)
		}
	} else if !f.validPoint(x0, y0) || !f.validPoint(x1, y1) {
		return Uncertain
	}
	margin := f.margins.reach(exact)
	if extra != (reach{}) {
		margin = f.marginPlus(extra)
	}
	switch {
	case margin.Meters > 0 && !(f.measuresMeters(x0, y0) && f.measuresMeters(x1, y1)):
		return Uncertain
	case f.round != nil:
		return Location(f.round.Locate(x0, y0, x1, y1, margin)).forQuery(exact)
	case margin == band.Reach{}:
		return Location(f.region.LocateSegment(x0, y0, x1, y1)).forQuery(exact)
	}
	return Location(f.region.LocateLeg(x0, y0, x1, y1, margin.Metric(f.frame.periodic)))
}

// allInMargin is true only if every point of a segment is Uncertain. It is so of
// any short enough piece of one that runs within the margin. Both ends must pass canMeasure.
func (f *Fence) allInMargin(x0, y0, x1, y1 float64, extra reach) bool {
	margin := f.marginPlus(extra)
	if f.round != nil {
		return f.round.AllInMargin(x0, y0, x1, y1, margin)
	}
	return f.region.AllInMargin(x0, y0, x1, y1, margin.Metric(f.frame.periodic))
}
