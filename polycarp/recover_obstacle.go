package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// An obstacle is an edge or a circle that a safe point must keep a gap from.
type obstacle struct {
	a, b     point // the edge's ends, or for a circle, its centre in both
	radius   float64
	meters   bool    // of the radius
	keep     reach   // the gap as the query sees it
	gap      float64 // the gap as a length, near the anchor
	distance float64 // from the anchor
	nearest  point   // to the anchor, which is the point that the search is looking around
}

// rimWidth is how near to the rim of a circle in metres a point may be undecided.
const rimWidth = 0.01

// The kinds of offset curve. A circle has the first two, outside it and inside it.
const (
	toTheLeft = iota
	toTheRight
	aroundStart // the arc around the end belongs to the next edge
)

// curves returns how many kinds of offset curve the obstacle has.
func (o *obstacle) curves() int {
	if o.a == o.b {
		return 2
	}
	return 3
}

func (o *obstacle) isArc(kind int) bool { return kind == aroundStart || o.a == o.b }

// nearestObstacles keeps the nearest few that it is given, in order of distance.
type nearestObstacles struct {
	list  [maxNearest]obstacle
	count int
}

func (nearest *nearestObstacles) add(o obstacle) {
	at := nearest.count
	for at > 0 && o.distance < nearest.list[at-1].distance {
		at--
	}
	if at < maxNearest {
		nearest.count = min(nearest.count+1, maxNearest)
		copy(nearest.list[at+1:nearest.count], nearest.list[at:])
		nearest.list[at] = o
	}
}

// obstaclesNear calls visit with the obstacles that are within the length of the anchor,
// or whose margins are.
func (s *recovery) obstaclesNear(anchor point, within float64, visit func(obstacle)) {
	near := reach{units: within}
	if s.meters {
		near = reach{meters: within}
	}
	fix := s.fixAt(anchor)
	s.safe.fencesNear(&fix, near, func(f *Fence) {
		keep := f.margin()
		limit := within + 2*s.length(keep, anchor)
		keep.units, keep.meters = keep.units+fix.Accuracy, keep.meters+fix.AccuracyMeters
		offer := func(o obstacle) {
			o.keep = keep
			if s.measure(&o, anchor) <= limit {
				visit(o)
			}
		}
		if x, y, radius, meters, ok := f.circle(); ok {
			offer(obstacle{a: point{x, y}, b: point{x, y}, radius: radius, meters: meters})
			return
		}
		scale := s.scale(point{0, math.Abs(anchor[1]) + limit/shortestDegree})
		box := plane.At(anchor[0], anchor[1])
		box.Pad(limit/scale[0], limit/min(scale[1], shortestDegree))
		if f.periodic() && (box.Lo[0] < -180 || box.Hi[0] > 180) {
			box.Lo[0], box.Hi[0] = -180, 180
		}
		f.edgesNear(box, func(e edge) bool {
			offer(obstacle{a: e.a, b: e.b})
			return s.tries < maxTries
		})
	})
}

// measure fills in where the obstacle is nearest to the anchor, and returns how near.
func (s *recovery) measure(o *obstacle, anchor point) float64 {
	if o.a == o.b {
		o.nearest, _ = s.onCurve(o, toTheLeft, 0, anchor) // with no gap, that is the rim
	} else {
		o.nearest = s.foot(o, anchor, s.scale(anchor), true)
	}
	o.distance, o.gap = s.between(anchor, o.nearest), s.length(o.keep, o.nearest)
	return o.distance
}

// foot returns the point of an edge, or else of its line, that is nearest to p.
func (s *recovery) foot(o *obstacle, p, scale point, onEdge bool) point {
	// Halving first keeps these from overflowing.
	middle := point{o.a[0]/2 + o.b[0]/2, o.a[1]/2 + o.b[1]/2}
	half := point{o.b[0]/2 - o.a[0]/2, o.b[1]/2 - o.a[1]/2}
	d := s.displacement(middle, p, scale)
	along, length := unit(point{half[0] * scale[0], half[1] * scale[1]})
	t := (d[0]*along[0] + d[1]*along[1]) / length
	if onEdge {
		t = min(max(t, -1), 1)
	}
	return point{middle[0] + t*half[0], middle[1] + t*half[1]}
}

// onCurve returns the point of an offset curve that is nearest to p, and the
// curve's normal there. The curve lies at factor times the obstacle's gap.
func (s *recovery) onCurve(o *obstacle, kind int, factor float64, p point) (on, normal point) {
	// Even with no gap to keep, the point must be clear of the boundary's rounding.
	rounding := max(math.Abs(o.a[0]), math.Abs(o.a[1]), math.Abs(o.b[0]), math.Abs(o.b[1])) * 0x1p-40
	side := factor
	if kind == toTheRight {
		side = -factor
	}
	if o.meters {
		_, azimuth, _ := wgs84.Inverse(o.a[0], o.a[1], p[0], p[1])
		radius := o.radius + side*(o.keep.meters+rimWidth+(o.keep.units+rounding)*wgs84.LongestDegree)
		on[0], on[1] = wgs84.Direct(o.a[0], o.a[1], azimuth, radius)
		var farther point
		farther[0], farther[1] = wgs84.Direct(o.a[0], o.a[1], azimuth, radius+1)
		normal, _ = unit(s.displacement(on, farther, s.scale(on)))
		return on, normal
	}
	base, gap := o.a, side*(o.gap+s.length(reach{units: rounding + o.radius*0x1p-40}, p))
	scale := s.scale(base)
	if o.isArc(kind) {
		normal, _ = unit(s.displacement(base, p, scale))
		radial, _ := unit(s.displacement(base, p, point{1, 1}))
		base = point{base[0] + o.radius*radial[0], base[1] + o.radius*radial[1]}
	} else {
		base = s.foot(o, p, s.scale(o.nearest), false)
		scale = s.scale(base)
		normal, _ = unit(point{(o.a[1] - o.b[1]) * scale[1], (o.b[0] - o.a[0]) * scale[0]})
	}
	return point{base[0] + gap*normal[0]/scale[0], base[1] + gap*normal[1]/scale[1]}, normal
}

// unit returns the direction and the length of v. For no length, any direction will do.
func unit(v point) (point, float64) {
	length := math.Hypot(v[0], v[1])
	if length == 0 {
		return point{1, 0}, 0
	}
	return point{v[0] / length, v[1] / length}, length
}
