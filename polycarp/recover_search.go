package polycarp

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// Recovery
//
// The problem is to find a safe point near a fix that is not safe, where the safe
// region is made of many fences, each with its margin.
//
// The plan is to guess and check. The safe region is bounded by offset curves,
// which run beside the edges, and around the vertices and circles, at the gap that
// must be kept (recover_obstacle.go). So its nearest point is the nearest point of
// some offset curve, or a place where two of them cross. The search proposes those
// points, in circles of doubling radius, until no farther one could be nearer.
//
// Say that the keep-in fence is the square from 0 to 10, the fix is at (12, 13)
// and the clearance is 1. The inner offset curves of the two nearest edges are
// x = 9 and y = 9. Their nearest points, (9, 13) and (12, 9), fail the check.
// Their crossing, just within (9, 9), passes.
//
// The invariant is that only try sets the result, and only to a point that the real
// query has passed. So no other arithmetic here needs an error bound: a mistake
// can cost a nearer point, but cannot give an unsafe one.

// A recovery is one search for the nearest safe point.
type recovery struct {
	safe   *safeRegion
	meters bool // lengths are in metres on WGS 84, not in coordinates
	wraps  bool // x is a longitude

	// The fix, with the clearance in its accuracy. Its altitudes are copied, one
	// for each reference, because keeping its slice would move that to the heap.
	accuracy         reach
	heights          [3 * (StandardPressure + 1)]Altitude // and each is followed by its two bounds
	verticalAccuracy float64

	from, best point
	distance   float64 // between those two
	tries      int
}

type point = [2]float64

const (
	maxTries   = 200_000 // real queries in one search
	maxNearest = 10      // whose offset curves are crossed with one another
)

// Each offset curve is tried a little farther out too, as a margin in metres may be
// up to 5% too wide.
var gapFactors = [...]float64{1 + 0x1p-20, 1.004, 1.015, 1.06}

// copyHeights keeps the first altitude of each reference, which is the one that a limit meets.
func (s *recovery) copyHeights(fix *Fix) {
	keep := func(a Altitude) {
		at := 3 * int(a.reference())
		if a.isBound() {
			at += 1 + int(a.Unit-atLeast)
		}
		if !s.heights[at].given() {
			s.heights[at] = a
		}
	}
	keep(fix.Altitude)
	for _, a := range fix.OtherAltitudes {
		keep(a)
	}
	s.verticalAccuracy = fix.VerticalAccuracy
}

func (s *recovery) fixAt(p point) Fix {
	return Fix{
		X: p[0], Y: p[1], Accuracy: s.accuracy.units, AccuracyMeters: s.accuracy.meters,
		OtherAltitudes: s.heights[:], VerticalAccuracy: s.verticalAccuracy,
	}
}

// isHopeless is true if no safe point is to be found, for a reason that is quick to see.
// Otherwise the search would try every keep-out fence before it gave up.
func (s *recovery) isHopeless() bool {
	r, fix := s.safe.rules, s.fixAt(s.from)
	if r == nil {
		return false
	}
	if len(r.groupEnd) > 0 {
		mayHold := func(f *Fence) bool { return f.limits.hold(&fix) != allOutside }
		if !slices.ContainsFunc(r.zones.fences[:len(r.groupEnd)], mayHold) {
			return true
		}
	}
	if len(r.groupEnd) > 0 && r.firstJoin > len(r.groupEnd) { // the keep-in area may be too narrow, or too far
		alone := *s
		alone.safe = &safeRegion{rules: r, isKeepInOnly: true}
		if alone.run(); math.IsNaN(alone.best[0]) {
			return true
		}
	}
	// Nowhere may be allowed, because one keep-out fence covers all that is in reach.
	everywhere := s.distance
	if len(r.groupEnd) > 0 {
		everywhere = min(everywhere, s.farthestKeepIn())
	}
	if !isLength(everywhere) {
		return false
	}
	if fix.Accuracy, fix.AccuracyMeters = everywhere, 0; s.meters {
		fix.Accuracy, fix.AccuracyMeters = 0, everywhere
	}
	isCovered := false
	r.zones.visit(fix.X, fix.Y, false, func(i int, _ Location) {
		f := r.zones.fences[i]
		isCovered = isCovered || r.isKeepOut(i) && f.limits.hold(&fix) != allOutside && f.locateWithin(fix.X, fix.Y, fix.accuracy()) == Inside
	})
	return isCovered
}

// farthestKeepIn bounds the distance to any point of a keep-in fence.
func (s *recovery) farthestKeepIn() (farthest float64) {
	r := s.safe.rules
	for _, f := range r.zones.fences[:len(r.groupEnd)] {
		box := f.bounds()
		dx, dy := max(s.from[0]-box.Lo[0], box.Hi[0]-s.from[0]), max(s.from[1]-box.Lo[1], box.Hi[1]-s.from[1])
		farthest = max(farthest, math.Hypot(dx, dy))
	}
	if s.meters {
		return farthest * wgs84.LongestDegree
	}
	return farthest
}

// run leaves the nearest safe point that it finds in s.best.
func (s *recovery) run() {
	var all plane.Box
	if r := s.safe.rules; r != nil {
		all, s.wraps = r.zones.index.box, r.zones.wraps
	} else {
		all, s.wraps = s.safe.fence.bounds(), s.safe.fence.periodic()
	}
	impossible := (s.meters || s.wraps) && !wgs84.Possible(s.from[0], s.from[1])
	if s.try(s.from) || impossible {
		return
	}
	all.Add(s.from[0], s.from[1])
	span := 4 * max(all.HalfSize(0), all.HalfSize(1))
	if s.meters {
		span = min(span, 720) * wgs84.LongestDegree
	}

	// Look ever farther. An obstacle gives no point nearer than its own distance less
	// its gap, and a fence's margin widens the search for it already.
	gap := s.length(s.accuracy, s.from)
	var crossed nearestObstacles // those whose crossings were last tried
	inner, outer := -1.0, max(2*gap, span*0x1p-24, 0x1p-1000)
	for ; s.tries < maxTries; inner, outer = outer, 2*outer {
		var nearest nearestObstacles
		widest := gap
		s.obstaclesNear(s.from, outer, func(o obstacle) {
			nearest.add(o)
			isNew, mayBeNearer := o.distance > inner, o.distance-o.gap < s.distance
			if isNew && mayBeNearer {
				s.tryNearest(&o)
			}
			widest = max(widest, o.gap)
		})
		if nearest != crossed {
			crossed = nearest
			s.tryCrossings(&nearest, s.from)
		}
		s.tryAround(s.from, outer)
		noneNearer := s.distance+widest <= outer
		seenAll := !(outer < span+4*widest)
		if noneNearer || seenAll {
			break
		}
	}
	if !math.IsNaN(s.best[0]) {
		s.improve()
	}
}

// improve slides the best point into the corner that it is near, for as long as a round gains
// a ten-thousandth. Its steps are shares of the distance so far. They only trade time for nearness.
func (s *recovery) improve() {
	for before := math.Inf(1); s.distance < before*0.9999 && s.tries < maxTries; {
		before = s.distance
		for range 2 {
			var nearest nearestObstacles
			for within := s.distance / 64; 0 < within && within < 4*s.distance && nearest.count < maxNearest; within *= 4 {
				nearest = nearestObstacles{}
				s.obstaclesNear(s.best, within+2*s.length(s.accuracy, s.best), nearest.add)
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
func (s *recovery) try(p point) bool {
	if s.wraps && p != s.from {
		p[0] = outline.Longitude(p[0])
	}
	d := s.between(s.from, p)
	if !(d < s.distance) || s.tries >= maxTries {
		return true
	}
	s.tries++
	if !s.safe.holds(s.fixAt(p)) {
		return false
	}
	s.best, s.distance = p, d
	return true
}

// tryAround tries points on a circle, for regions too ragged for offset curves.
func (s *recovery) tryAround(centre point, radius float64) {
	const directions = 24
	scale := s.scale(centre)
	for i := range directions {
		sin, cos := math.Sincos(2 * math.Pi / directions * float64(i))
		s.try(point{centre[0] + radius*cos/scale[0], centre[1] + radius*sin/scale[1]})
	}
}

// tryNearest tries the nearest point of each of the obstacle's offset curves and,
// in case another obstacle blocks that, the point beside an edge's middle.
func (s *recovery) tryNearest(o *obstacle) {
	for kind := range o.curves() {
		for _, factor := range gapFactors {
			if p, _ := s.onCurve(o, kind, factor, s.from); s.try(p) {
				break
			}
		}
		if !o.isArc(kind) {
			p, _ := s.onCurve(o, kind, gapFactors[len(gapFactors)-1], point{o.a[0]/2 + o.b[0]/2, o.a[1]/2 + o.b[1]/2})
			s.try(p)
		}
	}
}

// tryCrossings tries where the offset curves of each two obstacles cross near the anchor.
func (s *recovery) tryCrossings(nearest *nearestObstacles, anchor point) {
	for i := range nearest.count {
		for j := range i {
			first, second := &nearest.list[i], &nearest.list[j]
			for kinds := range first.curves() * second.curves() {
				for _, factor := range gapFactors {
					if s.try(s.crossing(first, second, kinds%first.curves(), kinds/first.curves(), factor, anchor)) {
						break
					}
				}
			}
		}
	}
}

// crossing finds where two offset curves cross, by Newton's method: it intersects
// their tangents near p, and starts again from there. It gives NaN if they are parallel.
func (s *recovery) crossing(first, second *obstacle, firstKind, secondKind int, factor float64, p point) point {
	straight := !first.isArc(firstKind) && !second.isArc(secondKind) // then one step is enough
	for step := range 8 {
		a, m := s.onCurve(first, firstKind, factor, p)
		b, n := s.onCurve(second, secondKind, factor, p)
		scale := s.scale(a)
		slant := m[0]*n[1] - m[1]*n[0] // the sine of the angle between the normals
		if step == 0 && math.Abs(slant) < 0.05 && !straight {
			// Head on, a curve's tangent tells nothing. Start from one side.
			aside := (first.radius + second.radius + first.gap) / 4
			p = point{p[0] - aside*m[1]/scale[0], p[1] + aside*m[0]/scale[1]}
			continue
		}
		d := s.displacement(a, b, scale)
		along := (d[0]*n[0] + d[1]*n[1]) / slant
		p = point{a[0] - along*m[1]/scale[0], a[1] + along*m[0]/scale[1]}
		converged := !(math.Abs(along) > first.gap*0x1p-24)
		if converged || straight {
			break
		}
	}
	return p
}

// scale returns the lengths of a unit of x and of y at p.
func (s *recovery) scale(p point) point {
	if s.meters {
		return degreeAt(min(max(p[1], -89.9999), 89.9999))
	}
	return point{1, 1}
}

// displacement returns the way from a to b, in lengths.
func (s *recovery) displacement(a, b, scale point) point {
	dx := b[0] - a[0]
	if s.wraps {
		dx = outline.Longitude(dx)
	}
	return point{dx * scale[0], (b[1] - a[1]) * scale[1]}
}

// between returns about how far apart two points are. By a pole no one scale serves.
func (s *recovery) between(a, b point) float64 {
	if s.meters && math.Abs(a[1]) > 80 {
		if d, _, ok := wgs84.Inverse(a[0], a[1], b[0], b[1]); ok {
			return d
		}
	}
	d := s.displacement(a, b, s.scale(point{0, (a[1] + b[1]) / 2}))
	return math.Hypot(d[0], d[1])
}

// length returns a length that covers the reach around p.
func (s *recovery) length(r reach, p point) float64 {
	if s.meters {
		return r.meters + r.units*wgs84.LongestDegree
	}
	if r.meters == 0 {
		return r.units
	}
	degree := degreeAt(min(math.Abs(p[1]), 89.9999))
	return r.units + r.meters/min(degree[0], degree[1])
}
