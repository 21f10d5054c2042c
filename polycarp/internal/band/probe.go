package band

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// A Probe is the points within reach of a segment, which may be a single point.
// It leaves out those reached across the antimeridian; AnyCopy finds them.
type Probe struct {
	X0, Y0, X1, Y1 float64
	squeeze        float64 // see Metric.squeeze
	metric         Metric
}

// Set makes p the probe of a finite segment. Returning one instead would cost a copy.
func (p *Probe) Set(m Metric, x0, y0, x1, y1 float64) {
	p.X0, p.Y0, p.X1, p.Y1, p.metric = x0, y0, x1, y1, m
	p.squeeze = m.squeeze(max(math.Abs(y0), math.Abs(y1)))
}

// Probe returns the probe of a finite segment.
func (m Metric) Probe(x0, y0, x1, y1 float64) (p Probe) {
	p.Set(m, x0, y0, x1, y1)
	return p
}

// Bounds returns the corners of a box that covers p, and reports whether p is
// all there is: nothing is within reach 360° away.
func (p *Probe) Bounds() (left, low, right, high float64, alone bool) {
	left, low, right, high = p.X0, p.Y0, p.X1, p.Y1
	if !p.isPoint() {
		left, low, right, high = min(left, right), min(low, high), max(left, right), max(low, high)
	}
	dx, dy := p.metric.radius/p.squeeze, p.metric.radius
	if p.metric.wraps { // SeamError covers the rounding, on the map
		return left - dx, low - dy, right + dx, high + dy, left-dx > -180 && right+dx < 180
	}
	return -plane.Past(-left, dx), -plane.Past(-low, dy), plane.Past(right, dx), plane.Past(high, dy), true
}

// AnyCopy reports whether found is true of p or, if the metric wraps, of a copy
// of it some multiple of 360° away. It tries the nearest copy to every x in [-360, 360].
func (p *Probe) AnyCopy(found func(Probe) bool) bool {
	if !p.metric.wraps {
		return found(*p)
	}
	start, span := outline.Longitude(p.X0), p.X1-p.X0
	farthest := 360 * (1 + math.Ceil(math.Abs(span)/360))
	for shift := 0.0; shift <= farthest; {
		moved := *p
		moved.X0 = start + shift
		if moved.X1 = moved.X0 + span; found(moved) {
			return true
		}
		if shift = -shift; shift >= 0 {
			shift += 360
		}
	}
	return false
}

func (p *Probe) isPoint() bool { return p.X0 == p.X1 && p.Y0 == p.Y1 }

// Meets reports whether p meets edge e.
//
// Most edges are dismissed by a filter, as far from a line. Otherwise, two
// segments are nearest at an end of one of them, unless they cross.
func (p *Probe) Meets(edges *outline.Edges, e int) bool {
	// The filters decline an end that is stored as infinite.
	a, b := &edges.Points[e], &edges.Points[e+1]
	k, r := p.squeeze, p.metric.radius
	point := p.isPoint()
	if point {
		if far, _ := predicate.Clear(a[0], a[1], b[0], b[1], p.X0, p.Y0, k, r); far > 0 {
			return false
		}
	} else if far, _ := predicate.Beside(a[0], a[1], b[0], b[1], p.X0, p.Y0, p.X1, p.Y1, k, r); far > 0 {
		return false
	} else if far, _ := predicate.Beside(p.X0, p.Y0, p.X1, p.Y1, a[0], a[1], b[0], b[1], k, r); far > 0 {
		return false
	}
	ax, ay := edges.Rounded(e)
	bx, by := edges.Rounded(e + 1)
	if point {
		return within(ax, ay, bx, by, p.X0, p.Y0, k, r)
	}
	return edges.TouchesBetween(e, p.X0, p.Y0, p.X1, p.Y1) ||
		within(ax, ay, bx, by, p.X0, p.Y0, k, r) || within(ax, ay, bx, by, p.X1, p.Y1, k, r) ||
		within(p.X0, p.Y0, p.X1, p.Y1, ax, ay, k, r) || within(p.X0, p.Y0, p.X1, p.Y1, bx, by, k, r)
}

// Near returns one of the edges numbered first to end-1 that is within reach of
// a point, or else -1. It is Meets for those edges, without the cost of a Probe.
func (m Metric) Near(edges *outline.Edges, first, end int, x, y float64) int {
	k := m.squeeze(math.Abs(y))
	for e := first; e < end; e++ {
		a, b := &edges.Points[e], &edges.Points[e+1]
		if far, _ := predicate.Clear(a[0], a[1], b[0], b[1], x, y, k, m.radius); far == 0 {
			ax, ay := edges.Rounded(e)
			bx, by := edges.Rounded(e + 1)
			if within(ax, ay, bx, by, x, y, k, m.radius) {
				return e
			}
		}
	}
	return -1
}

// within reports whether the segment from a to b is within r of (x, y), once every x is multiplied by k.
func within(ax, ay, bx, by, x, y, k, r float64) bool {
	if y-ay > r && y-by > r || ay-y > r && by-y > r {
		return false // above or below both ends; rounding cannot carry a gap past r
	}
	if k*(x-ax) > 2*r && k*(x-bx) > 2*r || k*(ax-x) > 2*r && k*(bx-x) > 2*r {
		return false // right or left of both ends; rounding cannot double a gap
	}
	near, err := predicate.Within(ax, ay, bx, by, x, y, k, r)
	return near != 0 || err != nil
}

// MayMeet is false only if a box is clear of p: out of reach of the segment's
// own box, or with the two corners nearest to the segment's line on one side of it.
func (p *Probe) MayMeet(b *plane.Box) bool {
	// A gap that overflows exceeds any finite radius.
	r := p.metric.radius
	dy := max(b.Lo[1]-max(p.Y0, p.Y1), min(p.Y0, p.Y1)-b.Hi[1], 0)
	if dy > r {
		return false
	}
	dx := max(b.Lo[0]-max(p.X0, p.X1), min(p.X0, p.X1)-b.Hi[0], 0) * p.squeeze
	// The sum is off by a few ulps, far less than the 0.001 allowed.
	if x, y := dx/r, dy/r; float64(x*x)+float64(y*y) > 1.001 || r == 0 && dx > 0 {
		return false
	}
	return p.isPoint() || !p.Passes(b)
}

// Passes is true only if the whole box is out of reach, on one side of the segment's line.
func (p *Probe) Passes(b *plane.Box) bool {
	left, right := b.Lo[1], b.Hi[1]
	if (p.X0 < p.X1) == (p.Y0 < p.Y1) {
		left, right = right, left
	}
	far, _ := predicate.Beside(p.X0, p.Y0, p.X1, p.Y1, b.Lo[0], left, b.Hi[0], right, p.squeeze, p.metric.radius)
	return far > 0
}

// ProbeWithin is Probe for use on the points of a box: it has all those that have the segment within their reach.
func (m Metric) ProbeWithin(b *plane.Box, x0, y0, x1, y1 float64) Probe {
	return Probe{x0, y0, x1, y1, m.squeeze(max(-b.Lo[1], b.Hi[1])), m}
}

// Ends returns probes of the segment's two ends, each with the narrowest ellipse
// of any point of the segment. The points from which that ellipse meets an edge
// are a convex set, so an edge that meets both is within reach all the way.
func (p *Probe) Ends() (start, end Probe) {
	k := p.metric.squeeze(plane.Gap(0, min(p.Y0, p.Y1), max(p.Y0, p.Y1)))
	return Probe{p.X0, p.Y0, p.X0, p.Y0, k, p.metric}, Probe{p.X1, p.Y1, p.X1, p.Y1, k, p.metric}
}
