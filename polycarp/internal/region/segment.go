package region

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// LocateSegment returns Inside or Outside if every real point of a segment is
// so, and otherwise Boundary. On the globe it goes the short way.
//
// A segment that touches no edge is where its start is. One that does is not
// Outside, and is Inside only if other polygons cover each place where it touches.
func (r *Region) LocateSegment(x0, y0, x1, y1 float64) plane.Answer {
	if r.Wraps && (math.Abs(x0) > 180 || math.Abs(x1) > 180 || math.Abs(x1-x0) >= 180) {
		shift := 360 * outline.Laps(x0, x1)
		if x0, x1 = outline.Longitude(x0), outline.Longitude(x1); shift != 0 {
			// Each side of the map sees the part that is on it.
			return r.locateByTree(x0, y0, segment(x0, y0, 0, x1, y1, shift), segment(x0, y0, -shift, x1, y1, 0))
		}
	}
	if answer := r.survey(x0, y0, x1, y1, 0, 0); answer != plane.Uncertain {
		return answer
	}
	return r.Grid.Locate(x0, y0, true)
}

// LocateSegmentFrom is LocateSegment for one that goes as written, given what
// the grid's Shared says of it. The edges by its start often settle it.
func (r *Region) LocateSegmentFrom(leaf grid.Cell, whole bool, x0, y0, x1, y1 float64) plane.Answer {
	first, end, run := leaf.Run()
	if !run {
		first, end, whole = 0, 0, false
	}
	for e := first; e < end; e++ {
		if r.Grid.Edges.TouchesBetween(e, x0, y0, x1, y1) {
			if r.Tree.MayBeBuried(e) {
				return r.LocateSegment(x0, y0, x1, y1)
			}
			return plane.Boundary
		}
	}
	if !whole {
		if answer := r.survey(x0, y0, x1, y1, first, end); answer != plane.Uncertain {
			return answer
		}
	}
	return r.Grid.LocateIn(leaf, x0, y0, true)
}

// survey locates a segment that goes as written, and misses the edges numbered
// first to end-1. It returns Uncertain if the segment is wherever its start is.
func (r *Region) survey(x0, y0, x1, y1 float64, first, end int) plane.Answer {
	var found grid.EdgeSet
	if answer := r.Grid.Survey(x0, y0, x1, y1, &found); answer != plane.Uncertain {
		return answer
	}
	settled := found.Complete()
	found.Remove(first, end)
	for e := found.Next(); e >= 0; e = found.Next() {
		if r.Grid.Edges.TouchesBetween(e, x0, y0, x1, y1) {
			if !r.Tree.MayBeBuried(e) {
				return plane.Boundary
			}
			settled = false
		}
	}
	if settled {
		return plane.Uncertain
	}
	return r.locateByTree(x0, y0, segment(x0, y0, 0, x1, y1, 0))
}

func segment(x0, y0, shift0, x1, y1, shift1 float64) outline.Segment {
	return outline.Segment{A: outline.Point{X: x0, Y: y0, Shift: shift0}, B: outline.Point{X: x1, Y: y1, Shift: shift1}}
}

// locateByTree locates a segment, given its start and each copy of it that meets the map.
func (r *Region) locateByTree(x, y float64, copies ...outline.Segment) plane.Answer {
	start := r.Grid.Locate(x, y, true)
	for i := range copies {
		if start == plane.Inside && r.Tree.MeetsBoundary(&copies[i], r.Wraps) ||
			start == plane.Outside && r.Tree.AnyContact(&copies[i], func(int) bool { return true }) {
			return plane.Boundary
		}
	}
	return start
}
