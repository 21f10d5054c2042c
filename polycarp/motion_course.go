package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
)

// A course is a vehicle moving in a straight line. It is at start at time 0. On
// a leg it reaches end at time 1; otherwise end is nil and it keeps its velocity.
type course struct {
	start, end *Fix
	velocity   Velocity
	accuracy   reach
	geodesic   // only on a leg of rules with geodesic legs
}

// newLeg returns the course between two valid fixes, with the worse accuracy of the two.
func newLeg(start, end *Fix) course {
	return course{
		start: start, end: end,
		velocity: Velocity{X: end.X - start.X, Y: end.Y - start.Y},
		accuracy: reach{units: max(start.Accuracy, end.Accuracy), meters: max(start.AccuracyMeters, end.AccuracyMeters)},
	}
}

// A segment stands for a stretch of a course: the vehicle is never farther from
// it than the reach. If it is not ok, nothing can be said.
type segment struct {
	x0, y0, x1, y1 float64
	reach          reach
	ok             bool
	// isCurved says that the reach has room for a geodesic's curve, which halving would shrink.
	isCurved bool
}

// seamRounding covers, in degrees, a few roundings of longitudes up to 720.
const seamRounding = 0x1p-41

// segment returns where the vehicle goes in the stretch, for fences that take x
// modulo 360 or for those that do not. The ends are rounded, so the reach grows by
// a bound on that; but the ends of a whole leg are the caller's own numbers.
func (c *course) segment(s stretch, periodic bool) segment {
	if c.isGeodesic {
		return c.chord(s, periodic)
	}
	p, v := c.start, c.velocity
	if c.end != nil && s.from == 0 && s.to == 1 {
		return segment{x0: p.X, y0: p.Y, x1: c.end.X, y1: c.end.Y, reach: c.accuracy, ok: true}
	}
	seg := segment{reach: c.accuracy, ok: true}
	slack := 0.0
	if periodic && c.end != nil && math.Abs(v.X) >= 180 {
		v.X, slack = math.Remainder(v.X, 360), seamRounding
		// Half way round, rounding may have chosen the wrong way.
		seg.ok = math.Abs(v.X) < 180-seamRounding
	}
	seg.x0, seg.y0 = p.X+float64(s.from*v.X), p.Y+float64(s.from*v.Y)
	seg.x1, seg.y1 = p.X+float64(s.to*v.X), p.Y+float64(s.to*v.Y)
	if speed := math.Abs(v.X) + math.Abs(v.Y); speed != 0 {
		slack += linearRounding(math.Abs(p.X)+math.Abs(p.Y), speed, s)
	}
	seg.reach.units = addUp(seg.reach.units, slack)
	if periodic {
		// The fence will join the ends the short way, so that must be the way taken.
		goesShortWay := math.Abs(seg.x1-seg.x0) < 179
		possible := math.Abs(p.X) <= 360 && (c.end == nil || math.Abs(c.end.X) <= 360)
		seg.ok = seg.ok && goesShortWay && possible
		seg.x0, seg.x1 = outline.Longitude(seg.x0), outline.Longitude(seg.x1)
	}
	return seg
}

// position returns about where the vehicle is at a time.
func (c *course) position(t float64, periodic bool) (x, y float64) {
	if t == 0 {
		return c.start.X, c.start.Y
	}
	seg := c.segment(stretch{from: t, to: t}, periodic)
	return seg.x0, seg.y0
}

// linearRounding bounds the error of p + t·v at any time of the stretch, given
// |p| and |v|. Each of p, v, the product and the sum may have been rounded once,
// which comes to 2u|p| + 3u|tv|, and u = 2⁻⁵³; the bound is 8u of each, and
// covers an underflow of the product.
func linearRounding(p, v float64, s stretch) float64 {
	return float64((p+float64(max(-s.from, s.to)*v))*0x1p-50) + 0x1p-1070
}

// footprint tells whether the segment of a stretch is over the fence's footprint.
// If the fence cannot say, it chooses between halving and leaving it all Uncertain.
//
// A stretch that is uncertain at both ends may be decided in between. A conflict
// passes over that if the stretch is negligible, which only lengthens the conflict.
// A leg may not, as it would lose a violation. It gives up only where all of the
// segment is in the margin, or where the fence can say nothing of such places.
func (c *course) footprint(f *Fence, seg *segment, s stretch) locationRange {
	if !seg.ok {
		return unresolved(s.negligible)
	}
	if l := f.locateLeg(seg.x0, seg.y0, seg.x1, seg.y1, seg.reach); l != Uncertain {
		return throughout(l)
	}
	endsInDoubt := func() bool {
		return f.locateWithin(seg.x1, seg.y1, seg.reach) == Uncertain && f.locateWithin(seg.x0, seg.y0, seg.reach) == Uncertain
	}
	switch {
	case seg.isCurved:
		return anyLocation
	case seg.x0 == seg.x1 && seg.y0 == seg.y1:
		return allUncertain
	case c.end == nil: // a conflict, and not a leg
		return unresolved(s.negligible && endsInDoubt())
	case s.afterDecided || !endsInDoubt():
		return anyLocation // some of it is decided, so halving will tell more
	}
	margin := f.marginPlus(seg.reach)
	withMargin := reach{margin.Units, margin.Meters}
	startValid, endValid := f.canMeasure(seg.x0, seg.y0, withMargin), f.canMeasure(seg.x1, seg.y1, withMargin)
	if !startValid || !endValid {
		return unresolved(s.negligible && !startValid && !endValid)
	}
	return unresolved(f.allInMargin(seg.x0, seg.y0, seg.x1, seg.y1, seg.reach))
}

// unresolved returns the range for a stretch that was not decided. Unless told to give up, bisect halves it.
func unresolved(giveUp bool) locationRange {
	if giveUp {
		return allUncertain
	}
	return anyLocation
}

// height tells whether the vehicle is between the limits.
func (c *course) height(l *limits, s stretch) locationRange {
	if l.isInactive() {
		return allOutside
	}
	answers := allInside
	if l.floor.given() {
		answers = c.over(l.floor, s)
	}
	if l.ceiling.given() {
		answers = answers.and(c.over(l.ceiling, s).not())
	}
	return answers
}

// over tells whether the vehicle is above the limit. Its height is linear in
// time, so the ends of the stretch settle all of it.
func (c *course) over(limit Altitude, s stretch) locationRange {
	r, climb := c.start.above(limit), c.velocity.Z
	if c.end != nil {
		last := c.end.above(limit)
		r.errorBound = max(r.errorBound, last.errorBound)
		last.errorBound = r.errorBound
		if r.sign() == last.sign() {
			return r.sign()
		}
		// The last height's own rounding is at most 3u(|r.value| + |climb|).
		climb = last.value - r.value
		r.errorBound += linearRounding(math.Abs(r.value), math.Abs(climb), stretch{to: 1})
	}
	if climb == 0 {
		return r.sign()
	}
	errorBound := addUp(r.errorBound, linearRounding(math.Abs(r.value), math.Abs(climb), s))
	if c.end == nil && c.start.hasOnlyBounds(limit) {
		errorBound = addUp(errorBound, float64(boundsGrowth*math.Abs(climb)*max(-s.from, s.to)))
	}
	atStart := heightAbove{r.value + float64(s.from*climb), errorBound}
	atEnd := heightAbove{r.value + float64(s.to*climb), errorBound}
	return atStart.sign().hull(atEnd.sign())
}

// locate tells whether the vehicle is in the fence: over its footprint, and between its limits.
func (c *course) locate(f *Fence, s stretch) locationRange {
	height := c.height(&f.limits, s)
	if height == allOutside {
		return height
	}
	seg := c.segment(s, f.periodic())
	return height.and(c.footprint(f, &seg, s))
}

// visitNear calls visit once, in no set order, for each of the fences whose
// footprint the vehicle may meet in the stretch, with its segment there.
func (c *course) visitNear(z *Zones, s stretch, visit func(int, segment)) {
	// Periodic fences take the segment the short way, and the others as written.
	asWritten, shortWay := c.segment(s, false), c.segment(s, true)
	search := func(seg segment, wantPeriodic, wantOthers bool) {
		each := func(i int) bool {
			if p := z.fences[i].periodic(); p && wantPeriodic || !p && wantOthers {
				visit(i, seg)
			}
			return true
		}
		if seg.ok {
			z.visitNear(seg.x0, seg.y0, seg.x1, seg.y1, seg.reach, each)
			return
		}
		for i := range z.fences {
			each(i)
		}
	}
	if !z.wraps || asWritten == shortWay {
		search(asWritten, true, true)
		return
	}
	search(asWritten, false, true)
	search(shortWay, true, false)
}
