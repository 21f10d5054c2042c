package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// An escape searches for the nearest safe point. Nothing here needs to be exact:
// it only proposes points, and try keeps one only if the real query passes it.
//
// The safe region is bounded by rails, which run beside the edges and around the
// vertices and circles at the distance that must be kept. Its nearest point is
// the nearest point of some rail, or a place where two rails cross.
type escape struct {
	refuge *refuge
	meters bool // lengths are in metres on WGS 84, not in coordinates
	wraps  bool // x is a longitude

	// The fix, with the clearance in its accuracy. Its altitudes are copied, one
	// for each reference, because keeping its slice would move that to the heap.
	accuracy         reach
	heights          [StandardPressure + 1]Altitude
	verticalAccuracy float64

	from, best point
	distance   float64 // between those two
	tries      int
}

type point = [2]float64

const (
	maxTries  = 200_000 // real queries in one search
	nearWalls = 10      // whose rails are crossed with one another
)

// Rails are tried a little farther out too, as a margin in metres may be up to 5% wide.
var spares = [...]float64{1 + 0x1p-20, 1.004, 1.015, 1.06}

func (s *escape) copyHeights(fix *Fix) {
	keep := func(a Altitude) {
		if !s.heights[a.reference()].given() {
			s.heights[a.reference()] = a
		}
	}
	keep(fix.Altitude)
	for _, a := range fix.OtherAltitudes {
		keep(a)
	}
	s.verticalAccuracy = fix.VerticalAccuracy
}

func (s *escape) fixAt(p point) Fix {
	return Fix{
		X: p[0], Y: p[1], Accuracy: s.accuracy.units, AccuracyMeters: s.accuracy.meters,
		OtherAltitudes: s.heights[:], VerticalAccuracy: s.verticalAccuracy,
	}
}

func (s *escape) run() {
	var all plane.Box
	if r := s.refuge.rules; r != nil {
		all, s.wraps = r.zones.index.box, r.zones.seamless
	} else {
		all, s.wraps = s.refuge.fence.bounds(), s.refuge.fence.periodic()
	}
	if s.try(s.from) || (s.meters || s.wraps) && !wgs84.Possible(s.from[0], s.from[1]) {
		return
	}
	all.Add(s.from[0], s.from[1])
	span := 4 * max(all.HalfSize(0), all.HalfSize(1))
	if s.meters {
		span = min(span, 720) * wgs84.LongestDegree
	}

	// Look ever farther. A wall gives no point nearer than its own distance less
	// its gap, and a fence's margin widens the search for it already.
	gap := s.length(s.accuracy, s.from)
	var crossed walls
	for inner, outer := -1.0, max(2*gap, span*0x1p-24, 0x1p-1000); s.tries < maxTries; inner, outer = outer, 2*outer {
		var nearest walls
		widest := gap
		s.wallsNear(s.from, outer, func(w wall) {
			if nearest.add(w); w.distance > inner && w.distance-w.gap < s.distance {
				s.tryNearest(&w)
			}
			widest = max(widest, w.gap)
		})
		if nearest != crossed {
			crossed = nearest
			s.tryCrossings(&nearest, s.from)
		}
		s.tryAround(s.from, outer)
		if s.distance+widest <= outer || !(outer < span+4*widest) {
			break
		}
	}
	s.improve()
}

// improve slides the best point into the corner that it is near, for as long as that helps.
func (s *escape) improve() {
	for before := math.Inf(1); s.distance < before*0.9999 && s.tries < maxTries; {
		before = s.distance
		for range 2 {
			var nearest walls
			for within := s.distance / 64; within < 4*s.distance && nearest.count < nearWalls; within *= 4 {
				nearest = walls{}
				s.wallsNear(s.best, within+2*s.length(s.accuracy, s.best), nearest.add)
			}
			s.tryCrossings(&nearest, s.best)
			for step := s.distance / 2; step > s.distance/512; step /= 2 {
				s.tryAround(s.best, step)
			}
		}
	}
}

// try keeps the point if it is nearer than the best so far, and safe. It reports
// whether a point farther out is needless.
func (s *escape) try(p point) bool {
	if s.wraps && p != s.from {
		p[0] = outline.Longitude(p[0])
	}
	d := s.between(s.from, p)
	if !(d < s.distance) || s.tries >= maxTries {
		return true
	}
	s.tries++
	if !s.refuge.holds(s.fixAt(p)) {
		return false
	}
	s.best, s.distance = p, d
	return true
}

// tryAround tries points on a circle, for regions too ragged for rails.
func (s *escape) tryAround(centre point, radius float64) {
	const directions = 24
	scale := s.scale(centre)
	for i := range directions {
		sin, cos := math.Sincos(2 * math.Pi / directions * float64(i))
		s.try(point{centre[0] + radius*cos/scale[0], centre[1] + radius*sin/scale[1]})
	}
}

// tryNearest tries the nearest point of each of the wall's rails and, in case
// another wall blocks that, the point beside an edge's middle.
func (s *escape) tryNearest(w *wall) {
	for kind := range w.rails() {
		for _, spare := range spares {
			if p, _ := s.onRail(w, kind, spare, s.from); s.try(p) {
				break
			}
		}
		if kind < aroundStart && w.a != w.b {
			p, _ := s.onRail(w, kind, spares[len(spares)-1], point{w.a[0]/2 + w.b[0]/2, w.a[1]/2 + w.b[1]/2})
			s.try(p)
		}
	}
}

// tryCrossings tries where the rails of each two walls cross near the anchor.
func (s *escape) tryCrossings(ws *walls, anchor point) {
	for i := range ws.count {
		for j := range i {
			v, w := &ws.list[i], &ws.list[j]
			for kinds := range v.rails() * w.rails() {
				for _, spare := range spares {
					if s.try(s.crossing(v, w, kinds%v.rails(), kinds/v.rails(), spare, anchor)) {
						break
					}
				}
			}
		}
	}
}

// crossing finds where two rails cross by Newton's method: it intersects their
// tangents near p, and starts again from there. It gives NaN for parallel rails.
func (s *escape) crossing(v, w *wall, kindV, kindW int, spare float64, p point) point {
	for step := range 8 {
		a, m := s.onRail(v, kindV, spare, p)
		b, n := s.onRail(w, kindW, spare, p)
		scale, slant := s.scale(a), m[0]*n[1]-m[1]*n[0]
		if step == 0 && math.Abs(slant) < 0.05 && (v.curved(kindV) || w.curved(kindW)) {
			// Head on, a curve's tangent tells nothing. Start from one side.
			aside := (v.radius + w.radius + v.gap) / 4
			p = point{p[0] - aside*m[1]/scale[0], p[1] + aside*m[0]/scale[1]}
			continue
		}
		d := s.offset(a, b, scale)
		along := (d[0]*n[0] + d[1]*n[1]) / slant
		p = point{a[0] - along*m[1]/scale[0], a[1] + along*m[0]/scale[1]}
		if !(math.Abs(along) > v.gap*0x1p-24) || !v.curved(kindV) && !w.curved(kindW) {
			break
		}
	}
	return p
}

// scale returns the lengths of a unit of x and of y at p.
func (s *escape) scale(p point) point {
	if s.meters {
		return degreeAt(min(max(p[1], -89.9999), 89.9999))
	}
	return point{1, 1}
}

// offset returns the way from a to b, in lengths.
func (s *escape) offset(a, b, scale point) point {
	dx := b[0] - a[0]
	if s.wraps {
		dx = outline.Longitude(dx)
	}
	return point{dx * scale[0], (b[1] - a[1]) * scale[1]}
}

func (s *escape) between(a, b point) float64 {
	if s.meters && math.Abs(a[1]) > 80 {
		if d, _, ok := wgs84.Inverse(a[0], a[1], b[0], b[1]); ok {
			return d
		}
	}
	d := s.offset(a, b, s.scale(point{0, (a[1] + b[1]) / 2}))
	return math.Hypot(d[0], d[1])
}

// length returns a length that covers the reach around p.
func (s *escape) length(r reach, p point) float64 {
	if s.meters {
		return r.meters + r.units*wgs84.LongestDegree
	}
	if r.meters == 0 {
		return r.units
	}
	degree := degreeAt(min(math.Abs(p[1]), 89.9999))
	return r.units + r.meters/min(degree[0], degree[1])
}
