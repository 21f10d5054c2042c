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
}

// seamRounding covers, in degrees, a few roundings of longitudes up to 720.
const seamRounding = 0x1p-41

// segment returns where the vehicle goes in the stretch, for fences that take x
// modulo 360 or for those that do not.
func (c *course) segment(s stretch, periodic bool) segment {
	p, v := c.start, c.velocity
	if c.end != nil && s.from == 0 && s.to == 1 {
		return segment{p.X, p.Y, c.end.X, c.end.Y, c.accuracy, true}
	}
	g := segment{reach: c.accuracy, ok: true}
	slack := 0.0
	if periodic && c.end != nil && math.Abs(v.X) >= 180 {
		v.X, slack = math.Remainder(v.X, 360), seamRounding
		// Half way round, rounding may have chosen the wrong way.
		g.ok = math.Abs(v.X) < 180-seamRounding
	}
	g.x0, g.y0 = p.X+float64(s.from*v.X), p.Y+float64(s.from*v.Y)
	g.x1, g.y1 = p.X+float64(s.to*v.X), p.Y+float64(s.to*v.Y)
	if speed := math.Abs(v.X) + math.Abs(v.Y); speed != 0 {
		slack += linearRounding(math.Abs(p.X)+math.Abs(p.Y), speed, s)
	}
	g.reach.units = addUp(g.reach.units, slack)
	if periodic {
		// The fence will join the ends the short way, so that must be the way taken.
		g.ok = g.ok && math.Abs(g.x1-g.x0) < 179 && math.Abs(p.X) <= 360 && (c.end == nil || math.Abs(c.end.X) <= 360)
		g.x0, g.x1 = outline.Longitude(g.x0), outline.Longitude(g.x1)
	}
	return g
}

// linearRounding bounds the error of p + t·v at any time of the stretch, given
// |p| and |v|. Each of p, v, the product and the sum may have been rounded once,
// which comes to 2u|p| + 3u|tv|, and u = 2⁻⁵³; the bound is 8u of each, and
// covers an underflow of the product.
func linearRounding(p, v float64, s stretch) float64 {
	return float64((p+float64(max(-s.from, s.to)*v))*0x1p-50) + 0x1p-1070
}

// footprint returns the range of answers for the segment of a stretch in the fence's footprint.
//
// A stretch that is uncertain at both ends may be decided in between. Conflicts
// pass over that if it is brief, which only lengthens one. A leg may not, as it
// would lose a violation, unless the fence can say nothing of such places.
func (c *course) footprint(f *Fence, g *segment, s stretch) locationRange {
	if !g.ok {
		return unresolved(s.negligible)
	}
	if l := f.locateLeg(g.x0, g.y0, g.x1, g.y1, g.reach); l != Uncertain {
		return throughout(l)
	}
	endsInDoubt := func() bool {
		return f.locateWithin(g.x1, g.y1, g.reach) == Uncertain && f.locateWithin(g.x0, g.y0, g.reach) == Uncertain
	}
	switch {
	case g.x0 == g.x1 && g.y0 == g.y1:
		return allUncertain
	case c.end == nil:
		return unresolved(s.negligible && endsInDoubt())
	case s.afterDecided || !endsInDoubt():
		return anyLocation
	}
	margin := f.marginPlus(g.reach)
	withMargin := reach{margin.Units, margin.Meters}
	startJudged, endJudged := f.canMeasure(g.x0, g.y0, withMargin), f.canMeasure(g.x1, g.y1, withMargin)
	if !startJudged || !endJudged {
		return unresolved(s.negligible && !startJudged && !endJudged)
	}
	return unresolved(f.allInMargin(g.x0, g.y0, g.x1, g.y1, g.reach))
}

// unresolved returns the range of answers for a stretch that was not decided.
func unresolved(giveUp bool) locationRange {
	if giveUp {
		return allUncertain
	}
	return anyLocation
}

// height returns the range of answers for the vehicle's being between the limits.
func (c *course) height(l *limits, s stretch) locationRange {
	o := allInside
	if l.floor.given() {
		o = c.over(l.floor, s)
	}
	if l.ceiling.given() {
		o = o.and(c.over(l.ceiling, s).not())
	}
	return o
}

// over returns the range of answers for the vehicle's being above the limit. Its rise is
// linear in time, so the ends of the stretch settle all of it.
func (c *course) over(limit Altitude, s stretch) locationRange {
	r, climb := c.start.above(limit), c.velocity.Z
	if c.end != nil {
		last := c.end.above(limit)
		r.errorBound = max(r.errorBound, last.errorBound)
		last.errorBound = r.errorBound
		if r.sign() == last.sign() {
			return r.sign()
		}
		// The last rise's own rounding is at most 3u(|r.by| + |climb|).
		climb = last.value - r.value
		r.errorBound += linearRounding(math.Abs(r.value), math.Abs(climb), stretch{to: 1})
	}
	if climb == 0 {
		return r.sign()
	}
	doubt := addUp(r.errorBound, linearRounding(math.Abs(r.value), math.Abs(climb), s))
	return heightAbove{r.value + float64(s.from*climb), doubt}.sign().hull(heightAbove{r.value + float64(s.to*climb), doubt}.sign())
}

// locate returns the range of answers for the vehicle's being in the fence.
func (c *course) locate(f *Fence, s stretch) locationRange {
	height := c.height(&f.limits, s)
	if height == allOutside {
		return height
	}
	g := c.segment(s, f.periodic())
	return height.and(c.footprint(f, &g, s))
}

// visitNear calls visit once, in no set order, for each of the fences whose
// footprint the vehicle may meet in the stretch, with its segment there.
func (c *course) visitNear(z *Zones, s stretch, visit func(int, segment)) {
	flat, round := c.segment(s, false), c.segment(s, true)
	search := func(g segment, periodic, others bool) {
		each := func(i int) bool {
			if p := z.fences[i].periodic(); p && periodic || !p && others {
				visit(i, g)
			}
			return true
		}
		if g.ok {
			z.visitNear(g.x0, g.y0, g.x1, g.y1, g.reach, each)
			return
		}
		for i := range z.fences {
			each(i)
		}
	}
	if !z.wraps || flat == round {
		search(flat, true, true)
		return
	}
	search(flat, false, true)
	search(round, true, false)
}
