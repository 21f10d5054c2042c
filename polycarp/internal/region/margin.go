package region

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// Locate tells where a point is, or Uncertain if the boundary is within reach
// of m. Where m is Zero, exact is as for the grid.
func (r *Region) Locate(x, y float64, m band.Metric, exact bool) plane.Answer {
	if x = r.onMap(x); m.Zero() {
		return r.Grid.Locate(x, y, exact)
	}
	var p band.Probe
	p.Set(m, x, y, x, y)
	// Most often all that is within reach lies in one cell, which then lists every edge that matters.
	left, low, right, high, alone := p.Bounds()
	if alone && r.gridServes(m.Wraps()) && r.Grid.Spans(left, low) && r.Grid.Spans(right, high) {
		leaf, whole := r.Grid.Shared(left, low, right, high)
		if answer, plain := leaf.Answer(); whole && plain {
			return answer
		} else if whole {
			return r.LocateIn(leaf, x, y, m, exact)
		}
	}
	answer, _ := r.locateProbe(&p, m)
	return answer
}

// LocateIn is Locate for a point that the grid Spans, whose cell has no answer.
// The cell must list every edge within the margin, as it does for that given to Init.
func (r *Region) LocateIn(cell grid.Cell, x, y float64, m band.Metric, exact bool) plane.Answer {
	if m.Zero() {
		return r.Grid.LocateIn(cell, x, y, exact)
	}
	cell = r.Grid.Leaf(cell, x, y)
	if answer, ok := cell.Answer(); ok {
		return answer
	}
	if first, end, run := cell.Run(); run {
		e := m.Near(&r.Grid.Edges, first, end, x, y)
		if e < 0 {
			return r.Grid.LocateIn(cell, x, y, true)
		}
		if !r.Tree.MayBeBuried(e) {
			return plane.Uncertain
		}
	}
	return r.locateInList(cell, x, y, m)
}

// locateInList is the rest of LocateIn, kept apart so that the usual case has a small frame.
func (r *Region) locateInList(cell grid.Cell, x, y float64, m band.Metric) plane.Answer {
	var p band.Probe
	p.Set(m, x, y, x, y)
	var found grid.EdgeSet
	r.Grid.Collect(cell, &found)
	if e := r.near(&p, &found); e >= 0 {
		return r.locateNearEdge(e, &p)
	}
	return r.Grid.LocateIn(cell, x, y, true)
}

// locateProbe returns Inside or Outside if all of a probe is so. Otherwise it
// also returns an edge that the probe meets. The probe starts on the map.
func (r *Region) locateProbe(p *band.Probe, m band.Metric) (answer plane.Answer, edge int) {
	left, low, right, high, alone := p.Bounds()
	if !alone || !r.gridServes(m.Wraps()) {
		return r.locateGivenEdge(r.Tree.Near(p), p)
	}
	var found grid.EdgeSet
	if answer := r.Grid.Survey(left, low, right, high, &found); answer != plane.Uncertain {
		return answer, -1
	}
	return r.locateGivenEdge(r.near(p, &found), p)
}

// locateGivenEdge finishes locateProbe, given an edge that the probe meets, or -1 if there is none.
func (r *Region) locateGivenEdge(edge int, p *band.Probe) (plane.Answer, int) {
	if edge < 0 {
		return r.Grid.Locate(p.X0, p.Y0, true), edge
	}
	return r.locateNearEdge(edge, p), edge
}

// near returns an edge of the set that the probe meets, or else -1. If the set is not complete, it may be any edge.
func (r *Region) near(p *band.Probe, found *grid.EdgeSet) int {
	for e := found.Next(); e >= 0; e = found.Next() {
		if p.Meets(&r.Grid.Edges, e) {
			return e
		}
	}
	if !found.Complete() {
		return r.Tree.Near(p)
	}
	return -1
}

// locateNearEdge returns the answer for a probe that meets edge e: Inside if another polygon holds all of it.
func (r *Region) locateNearEdge(e int, p *band.Probe) plane.Answer {
	if !r.Tree.MayBeBuried(e) {
		return plane.Uncertain
	}
	if _, _, _, _, alone := p.Bounds(); (alone || !r.overlaid) && r.Tree.WellInside(p) {
		return plane.Inside
	}
	return plane.Uncertain
}

// LocateLeg is Locate for every point of a segment: the answer that they share,
// or else Uncertain. The metric is not Zero. If it wraps, |x| is at most 360.
func (r *Region) LocateLeg(x0, y0, x1, y1 float64, m band.Metric) plane.Answer {
	x0, x1 = r.shortWay(x0, x1)
	var p band.Probe
	p.Set(m, x0, y0, x1, y1)
	answer, edge := r.locateProbe(&p, m)
	if answer != plane.Uncertain || !r.halvingMayHelp(edge, m, y0, y1) {
		return answer
	}
	// The ends of a part are rounded, in two coordinates.
	ends := plane.Around(x0, y0, x1, y1)
	l := leg{r, x0, y0, x1, y1, m.Widened(float64(ends.Magnitude()*0x1p-50) + 2*math.SmallestNonzeroFloat64)}
	return l.locateHalves(0, 1)
}

// halvingMayHelp reports whether the parts of a segment may be decided, though its
// probe meets an edge: they may lie in different polygons, or have tighter probes.
func (r *Region) halvingMayHelp(edge int, m band.Metric, y0, y1 float64) bool {
	return r.Tree.MayBeBuried(edge) || !m.Even(y0, y1)
}

// AllInMargin is true only if every point of a segment is Uncertain, to within
// rounding. If the metric wraps, |x| is at most 360.
func (r *Region) AllInMargin(x0, y0, x1, y1 float64, m band.Metric) bool {
	x0, x1 = r.shortWay(x0, x1)
	p := m.Probe(x0, y0, x1, y1)
	return r.Tree.AllInMargin(&p)
}

// shortWay spells a segment's longitudes so that it starts on the map and goes the short way.
func (r *Region) shortWay(x0, x1 float64) (float64, float64) {
	if r.Wraps && (math.Abs(x0) > 180 || math.Abs(x1-x0) >= 180) {
		return outline.Longitude(x0), outline.Longitude(x1) + float64(360*outline.Laps(x0, x1))
	}
	return x0, x1
}

// A leg is a segment that could not be decided whole: it runs through too many
// latitudes for one probe to be tight, or from one polygon into another.
type leg struct {
	*Region
	x0, y0, x1, y1 float64
	metric         band.Metric
}

// shortestPart is the fraction of a leg below which it is not split again.
const shortestPart = 0x1p-48

// locateHalves locates the part between two fractions of the way along the leg.
// A point in doubt at its middle, or the first half in doubt, settles it.
func (l *leg) locateHalves(from, to float64) plane.Answer {
	middle := (from + to) / 2
	if to-from < shortestPart || l.locate(middle, middle) == plane.Uncertain || l.locate(from, middle) == plane.Uncertain {
		return plane.Uncertain
	}
	return l.locate(middle, to)
}

// locate locates the part between two fractions with one probe, and by halves if that may help.
func (l *leg) locate(from, to float64) plane.Answer {
	x0, y0 := plane.Between(l.x0, l.x1, from), plane.Between(l.y0, l.y1, from)
	x1, y1 := plane.Between(l.x0, l.x1, to), plane.Between(l.y0, l.y1, to)
	start := l.onMap(x0)
	p := l.metric.Probe(start, y0, x1+(start-x0), y1)
	answer, edge := l.locateProbe(&p, l.metric)
	if answer != plane.Uncertain || from == to || !l.halvingMayHelp(edge, l.metric, y0, y1) {
		return answer
	}
	return l.locateHalves(from, to)
}
