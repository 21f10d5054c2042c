package polycarp

import (
	"cmp"
	"slices"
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
		l, _ := c.survey(f, false)
		if l == Uncertain || leg > 0 && l != whole {
			return Uncertain
		}
		whole = l
	}
	return whole
}

// survey locates a whole leg. If thorough, it also finds whether some point of
// the leg is surely inside.
func (c *course) survey(f *Fence, thorough bool) (whole Location, enters bool) {
	inDoubt := false
	look := func(s stretch) outlook {
		o := c.look(f, s)
		if inDoubt && o.most < 1 {
			return allUncertain // only Inside is still of interest
		}
		return o
	}
	bisect(0, 1, legBudget(f.vertices()), look, func(s stretch, l Location) bool {
		if enters = enters || l == Inside; s.from > 0 && l != whole {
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
	}
	for leg := range legs(route) {
		start, end, valid := legEnds(route, leg)
		if !valid {
			unknown(leg)
			continue
		}
		c, first := newLeg(&start, &end), len(dst)
		c.visitNear(z, stretch{to: 1}, func(i int, _ segment) {
			if l, enters := c.survey(z.fences[i], true); l != Outside {
				dst = append(dst, LegHit{leg, i, l, enters})
			}
		})
		slices.SortFunc(dst[first:], func(a, b LegHit) int { return cmp.Compare(a.Index, b.Index) })
	}
	return dst
}

// A Fault is where a route is not [Allowed].
type Fault struct {
	Leg int // from route[Leg] to route[Leg+1]

	// Fence is the keep-out fence that the leg enters, or the keep-in fence that it
	// leaves: of a group, one that it is surely outside of. A route that starts far
	// from every keep-in group is blamed on the first. For an Undecided route, Fence
	// is one that is in doubt, or nil if the leg has a bad fix; see [Fix.Validate].
	Fence *Fence

	// Index is the place of Fence among the fences given to NewRules or
	// NewGroupRules, laid end to end: those of keepIn, group by group, and then
	// those of keepOut. So keepOut[i] has i plus the number of keep-in fences. It
	// is -1 if Fence is nil. It is not an index into the Volumes of a
	// geofile.Airspace: for that, use the airspace's VolumeOf.
	Index int
}

// CheckRoute returns [Allowed] if every point of the route is. If some point is
// surely [Forbidden] it returns that, with the first such leg and the first fence
// that it breaks there. Otherwise it returns [Undecided], with the first leg and
// fence in doubt. For an allowed route, the fault's Leg and Index are -1.
//
// Legs are as in [Fence.LocateRoute]. One leg may pass through several keep-in
// fences, where they overlap. A waypoint that [Rules.CheckFix] forbids makes the
// route Forbidden, even if its legs are known less well.
//
// The work on a leg is bounded. Once it has judged 4,096 stretches of the leg plus
// about 128 for each vertex of the fences, or 2¹⁹ if that is fewer, what is not
// sure over a whole 1/1,024 of the leg counts as Undecided.
func (r *Rules) CheckRoute(route []Fix) (Verdict, Fault) {
	if !r.built() || len(route) == 0 {
		return Undecided, Fault{Index: -1}
	}
	check := r.checkRoute(route, legBudget(r.zones.vertices))
	return check.verdict, check.fault
}

// A routeCheck is what the legs of a route have shown so far.
type routeCheck struct {
	perLeg  budget
	verdict Verdict
	fault   Fault
	lastIn  int // a fence of the keep-in group that the vehicle may last have been in, or -1
	looks   int // how many stretches were judged
}

func (r *Rules) checkRoute(route []Fix, perLeg budget) routeCheck {
	check := routeCheck{perLeg: perLeg, verdict: Allowed, fault: Fault{Leg: -1, Index: -1}, lastIn: -1}
	for leg := 0; leg < legs(route) && check.verdict != Forbidden; leg++ {
		start, end, valid := legEnds(route, leg)
		if valid && check.fly(r, leg, &start, &end) {
			continue
		}
		if check.verdict == Allowed { // so a fix is bad
			check.verdict, check.fault.Leg = Undecided, leg
		}
		// An end may be known better than the leg is.
		for _, fix := range [...]*Fix{&start, &end} {
			if check.verdict != Forbidden && fix.admit() {
				check.fly(r, leg, fix, fix)
			}
		}
	}
	return check
}

// fly adds a leg between valid fixes to the check, and reports whether all of it is allowed.
func (check *routeCheck) fly(r *Rules, leg int, start, end *Fix) (allowed bool) {
	c := newLeg(start, end)
	var t tally
	look := func(s stretch) outlook {
		check.looks++
		t = r.along(&c, s)
		o := t.allowed()
		if check.verdict == Undecided && o.least == 0 {
			return allUncertain // only Forbidden is still of interest
		}
		return o
	}
	allowed = true
	bisect(0, 1, check.perLeg, look, func(s stretch, l Location) bool {
		if len(r.groupEnd) > 0 && t.keepIn != allOutside {
			check.lastIn = t.weakest
		}
		if l == Outside || l == Uncertain && check.verdict == Allowed {
			i := r.culprit(&t, check.lastIn, &c, s)
			check.verdict, check.fault = verdicts[l], Fault{leg, r.zones.fences[i], i}
		}
		allowed = allowed && l == Inside
		return check.verdict != Forbidden
	})
	return allowed
}
