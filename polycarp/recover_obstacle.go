package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A wall is an edge or a circle that an escape must keep a gap from.
type wall struct {
	a, b     point // the edge's ends, or twice the centre
	radius   float64
	meters   bool    // of the radius
	keep     reach   // the gap as the query sees it
	gap      float64 // the gap as a length, near the anchor
	distance float64 // from the anchor
	nearest  point
}

// rimDoubt is how near to the rim of a circle in metres a point may be undecided.
const rimDoubt = 0.01

// The rails of a wall. Those of a circle are outside and inside it.
const (
	toTheLeft = iota
	toTheRight
	aroundStart // the rail around the end belongs to the next edge
)

func (w *wall) rails() int {
	if w.a == w.b {
		return 2
	}
	return 3
}

func (w *wall) curved(kind int) bool { return kind == aroundStart || w.a == w.b }

// walls keeps the nearest of the walls that it is given, in order.
type walls struct {
	list  [nearWalls]wall
	count int
}

func (ws *walls) add(w wall) {
	at := ws.count
	for at > 0 && w.distance < ws.list[at-1].distance {
		at--
	}
	if at < nearWalls {
		ws.count = min(ws.count+1, nearWalls)
		copy(ws.list[at+1:ws.count], ws.list[at:])
		ws.list[at] = w
	}
}

// wallsNear calls visit with the walls that are within the length of the anchor,
// or whose margins are.
func (s *escape) wallsNear(anchor point, within float64, visit func(wall)) {
	near := reach{units: within}
	if s.meters {
		near = reach{meters: within}
	}
	fix := s.fixAt(anchor)
	s.refuge.fencesNear(&fix, near, func(f *Fence) {
		keep := f.margin()
		limit := within + 2*s.length(keep, anchor)
		keep.units, keep.meters = keep.units+fix.Accuracy, keep.meters+fix.AccuracyMeters
		offer := func(w wall) {
			if w.keep = keep; s.measure(&w, anchor) <= limit {
				visit(w)
			}
		}
		if x, y, radius, meters, ok := f.circle(); ok {
			offer(wall{a: point{x, y}, b: point{x, y}, radius: radius, meters: meters})
			return
		}
		scale := s.scale(point{0, math.Abs(anchor[1]) + limit/shortestDegree})
		box := plane.At(anchor[0], anchor[1])
		box.Pad(limit/scale[0], limit/min(scale[1], shortestDegree))
		if f.periodic() && (box.Lo[0] < -180 || box.Hi[0] > 180) {
			box.Lo[0], box.Hi[0] = -180, 180
		}
		f.edgesNear(box, func(e edge) bool {
			offer(wall{a: e.a, b: e.b})
			return s.tries < maxTries
		})
	})
}

// measure fills in where the wall is nearest to the anchor, and returns how near.
func (s *escape) measure(w *wall, anchor point) float64 {
	if w.a == w.b {
		w.nearest, _ = s.onRail(w, toTheLeft, 0, anchor)
	} else {
		w.nearest = s.foot(w, anchor, s.scale(anchor), true)
	}
	w.distance, w.gap = s.between(anchor, w.nearest), s.length(w.keep, w.nearest)
	return w.distance
}

// foot returns the point of an edge, or else of its line, that is nearest to p.
func (s *escape) foot(w *wall, p, scale point, onEdge bool) point {
	middle, half := point{w.a[0]/2 + w.b[0]/2, w.a[1]/2 + w.b[1]/2}, point{w.b[0]/2 - w.a[0]/2, w.b[1]/2 - w.a[1]/2}
	d := s.offset(middle, p, scale)
	along, length := unit(point{half[0] * scale[0], half[1] * scale[1]})
	t := (d[0]*along[0] + d[1]*along[1]) / length
	if onEdge {
		t = min(max(t, -1), 1)
	}
	return point{middle[0] + t*half[0], middle[1] + t*half[1]}
}

// onRail returns the point of a rail that is nearest to p, and the rail's normal there.
func (s *escape) onRail(w *wall, kind int, spare float64, p point) (on, normal point) {
	// Even with no gap to keep, the point must be clear of the boundary's rounding.
	rounding := max(math.Abs(w.a[0]), math.Abs(w.a[1]), math.Abs(w.b[0]), math.Abs(w.b[1])) * 0x1p-40
	side := spare
	if kind == toTheRight {
		side = -spare
	}
	if w.meters {
		_, azimuth, _ := wgs84.Inverse(w.a[0], w.a[1], p[0], p[1])
		radius := w.radius + side*(w.keep.meters+rimDoubt+(w.keep.units+rounding)*wgs84.LongestDegree)
		on[0], on[1] = wgs84.Direct(w.a[0], w.a[1], azimuth, radius)
		var farther point
		farther[0], farther[1] = wgs84.Direct(w.a[0], w.a[1], azimuth, radius+1)
		normal, _ = unit(s.offset(on, farther, s.scale(on)))
		return on, normal
	}
	base, gap := w.a, side*(w.gap+s.length(reach{units: rounding + w.radius*0x1p-40}, p))
	scale := s.scale(base)
	if w.curved(kind) {
		normal, _ = unit(s.offset(base, p, scale))
		radial, _ := unit(s.offset(base, p, point{1, 1}))
		base = point{base[0] + w.radius*radial[0], base[1] + w.radius*radial[1]}
	} else {
		base = s.foot(w, p, s.scale(w.nearest), false)
		scale = s.scale(base)
		normal, _ = unit(point{(w.a[1] - w.b[1]) * scale[1], (w.b[0] - w.a[0]) * scale[0]})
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
