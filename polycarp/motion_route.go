package polycarp

import (
	"cmp"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// legs returns how many legs a route has. A lone fix is one leg of no length.
func legs(route []Fix) int { return max(len(route)-1, min(len(route), 1)) }

// legEnds returns the ends of a leg, and whether both are valid.
func legEnds(route []Fix, leg int) (start, end Fix, valid bool) {
	start, end = route[leg], route[min(leg+1, len(route)-1)]
	valid = start.admit() && end.admit()
	return start, end, valid
}

// LocateRoute returns [Inside] or [Outside] if [Fence.LocateFix] would say so all
// along the route, and otherwise [Uncertain], as it does for an empty route.
//
// Leg i runs from route[i] to route[i+1], as in [Fence.LocateSegment]. Altitude
// changes evenly along it, and its accuracy is the worse of its two ends'.
func (f *Fence) LocateRoute(route []Fix) Location {
	whole := Uncertain
	for leg := range legs(route) {
		start, end, valid := legEnds(route, leg)
		if !valid || !f.built() {
			return Uncertain
		}
		c := newLeg(&start, &end)
		l, _ := c.locateWholeLeg(f, false)
		if l == Uncertain || leg > 0 && l != whole {
			return Uncertain
		}
		whole = l
	}
	return whole
}

// locateWholeLeg locates a whole leg. If thorough, it also finds whether some point of
// the leg is surely inside.
func (c *course) locateWholeLeg(f *Fence, thorough bool) (whole Location, enters bool) {
	// Most legs are decided whole, and a few points settle most of the others.
	answers := c.locate(f, stretch{to: 1})
	if l := answers.location(); l != Uncertain {
		return l, l == Inside
	}
	if answers.least != answers.most {
		differ, enters := c.sample(f)
		if differ && (enters || !thorough || answers.most < 1) {
			return Uncertain, enters
		}
	}
	inDoubt := false
	judge := func(s stretch) locationRange {
		answers := c.locate(f, s)
		if inDoubt && answers.most < 1 {
			return allUncertain // only Inside is still of interest
		}
		return answers
	}
	bisect(0, 1, legBudget(f.vertices()), judge, func(s stretch, l Location) bool {
		enters = enters || l == Inside
		if s.from > 0 && l != whole { // the leg has no one answer
			l = Uncertain
		}
		whole, inDoubt = l, l == Uncertain
		return !inDoubt || thorough && !enters
	})
	if thorough && inDoubt && !enters {
		// An end may be known better than the leg is.
		enters = f.locateFix(c.start) == Inside || f.locateFix(c.end) == Inside
	}
	return whole, enters
}

// sample looks for two points of a leg with different answers, and reports whether it
// found them, and whether some point was surely inside. To find where the answer
// changes, as bisect does, would take a hundred stretches.
func (c *course) sample(f *Fence) (differ, enters bool) {
	first, last := f.locateFix(c.start), f.locateFix(c.end)
	differ, enters = first != last, first == Inside || last == Inside
	for step := 0.5; step >= 1.0/64 && !differ; step /= 2 {
		for t := step; t < 1 && !differ; t += 2 * step {
			l := c.locate(f, stretch{from: t, to: t}).location()
			differ, enters = l != first && l != Uncertain, enters || l == Inside
		}
	}
	return differ, enters
}

// A LegHit is a fence that a leg of a route does not stay outside of.
type LegHit struct {
	Leg      int      // from route[Leg] to route[Leg+1]
	Index    int      // in the slice given to NewZones
	Location Location // of the whole leg: Inside or Uncertain
	Enters   bool     // some point of the leg is surely inside
}

// LocateRoute appends a [LegHit] to dst for each leg and each fence whose
// [Fence.LocateRoute] of that leg is not [Outside], in the order of the legs and
// then of the fences, and returns the result. It allocates only if dst lacks room.
// An empty route, or a leg with a bad fix, is [Uncertain] in every fence.
// As with [Zones.LocateFix], a fence that the index shows to be out of reach is left out.
func (z *Zones) LocateRoute(dst []LegHit, route []Fix) []LegHit {
	if z == nil {
		return dst
	}
	unknown := func(leg int) {
		for i := range z.fences {
			dst = append(dst, LegHit{Leg: leg, Index: i})
		}
	}
	if len(route) == 0 {
		unknown(0)
		return dst
	}
	isEndValid := route[0].isValid() // of the leg before
	for leg := range legs(route) {
		start, end := &route[leg], &route[min(leg+1, len(route)-1)]
		isStartValid := isEndValid
		if isEndValid = end.isValid(); !isStartValid || !isEndValid {
			unknown(leg)
			continue
		}
		first := len(dst)
		dst = z.appendLeg(dst, leg, start, end)
		if len(dst)-first > 1 {
			slices.SortFunc(dst[first:], func(a, b LegHit) int { return cmp.Compare(a.Index, b.Index) })
		}
	}
	return dst
}

// appendLeg appends, in no set order, the hits of a leg between valid fixes. For a short
// leg that is known exactly, the tiles of the index settle most fences.
func (z *Zones) appendLeg(dst []LegHit, leg int, start, end *Fix) []LegHit {
	var near shortList
	box := plane.Around(start.X, start.Y, end.X, end.Y)
	isExact := start.accuracy() == reach{} && end.accuracy() == reach{}
	goesAsWritten := box.HalfSize(0) < 89
	isListed := isExact && goesAsWritten && z.index.box.Covers(&box) && z.listsAll(&box) && z.index.list(&z.index.grids[0], &box, &near)
	if isListed && near.count == 0 {
		return dst
	}
	c := newLeg(start, end)
	locate := func(i int, _ segment) {
		if l, enters := c.locateWholeLeg(z.fences[i], true); l != Outside {
			dst = append(dst, LegHit{leg, i, l, enters})
		}
	}
	if !isListed {
		c.visitNear(z, stretch{to: 1}, locate)
		return dst
	}
	for k, i := range near.fences[:near.count] {
		if near.holdsAll(k) && c.height(&z.fences[i].limits, stretch{to: 1}) == allInside {
			dst = append(dst, LegHit{leg, int(i), Inside, true})
		} else {
			locate(int(i), segment{})
		}
	}
	return dst
}
