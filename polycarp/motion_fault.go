package polycarp

import "slices"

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
// Legs are straight in the coordinates, as in [Fence.LocateRoute], but an autopilot flies
// geodesics: for those, use [Rules.WithGeodesicLegs]. One leg may pass through several keep-in
// fences, where they overlap. A waypoint that [Rules.CheckFix] forbids makes the
// route Forbidden, even if its legs are known less well.
//
// The work on a leg is bounded. Once it has judged 4,096 stretches of the leg plus
// about 128 for each vertex of the fences, or 2¹⁹ if that is fewer, what is not
// sure over a whole 1/1,024 of the leg counts as Undecided.
func (r *Rules) CheckRoute(route []Fix) (Verdict, Fault) {
	found := r.ExplainRoute(route)
	return found.Verdict, found.Fault
}

// ExplainRoute is [Rules.CheckRoute], and also says where on the leg the fault starts, and what is in doubt.
func (r *Rules) ExplainRoute(route []Fix) Finding {
	if !r.built() || len(route) == 0 {
		return Finding{Fault: Fault{Index: -1}, Doubt: BadInput}
	}
	return r.checkRoute(route, legBudget(r.zones.vertices)).Finding
}

// A routeCheck is what the legs of a route have shown so far.
type routeCheck struct {
	perLeg budget
	Finding
	lastIn    int // a fence of the keep-in group that the vehicle may last have been in, or -1
	stretches int // how many stretches were judged
}

// checkRoute goes through the legs in order, until one is Forbidden.
func (r *Rules) checkRoute(route []Fix, perLeg budget) routeCheck {
	check := routeCheck{perLeg: perLeg, Finding: allIsAllowed, lastIn: -1}
	for leg := 0; leg < legs(route) && check.Verdict != Forbidden; leg++ {
		start, end, valid := legEnds(route, leg)
		if valid && check.addLeg(r, leg, &start, &end) {
			continue
		}
		if check.Verdict == Allowed { // addLeg would have changed it, so it did not run: a fix is bad
			check.Finding = Finding{Fault: Fault{Leg: leg, Index: -1}, Doubt: BadInput, During: Interval{To: 1}, X: start.X, Y: start.Y}
		}
		// An end may be known better than the leg is.
		for at, fix := range [...]*Fix{&start, &end} {
			if check.Verdict != Forbidden && fix.admit() {
				if check.addLeg(r, leg, fix, fix); check.Verdict == Forbidden {
					check.During = Interval{float64(at), float64(at)}
				}
			}
		}
	}
	return check
}

// addLeg adds a leg between valid fixes to the check, and reports whether all of it is allowed.
func (check *routeCheck) addLeg(r *Rules, leg int, start, end *Fix) (allowed bool) {
	c := r.newLeg(start, end)
	var state ruleState // of the stretch last judged, which is the one that bisect visits
	judge := func(s stretch) locationRange {
		check.stretches++
		state = r.stateAlong(&c, s)
		answers := state.allowed()
		if check.Verdict == Undecided && answers.uncertainAtLeast() {
			return allUncertain // only Forbidden is still of interest
		}
		return answers
	}
	allowed = true
	bisect(0, 1, check.perLeg, judge, func(s stretch, l Location) bool {
		if len(r.groupEnd) > 0 && state.keepIn != allOutside {
			check.lastIn = state.keepInCulprit
		}
		firstDoubt := l == Uncertain && check.Verdict == Allowed
		if l == Outside || firstDoubt {
			check.Finding = r.finding(&state, check.lastIn, &c, s)
			check.Leg = leg
		}
		allowed = allowed && l == Inside
		return check.Verdict != Forbidden
	})
	return allowed
}

// culprit returns the fence to blame for a stretch that is not surely allowed,
// given its state and a fence of the keep-in group that the vehicle was last in, or -1.
func (r *Rules) culprit(state *ruleState, lastIn int, c *course, s stretch) int {
	area := state.area()
	if state.keepOut.not().score() <= area.score() { // the keep-out rule is the worse broken
		return state.keepOutCulprit
	}
	if area != allOutside || lastIn < 0 {
		if state.keepInCulprit >= 0 {
			return state.keepInCulprit
		}
		// It is near no keep-in fence, so the first that is in force will do.
		isActive := func(f *Fence) bool { return !f.limits.isInactive() }
		return max(slices.IndexFunc(r.zones.fences[:len(r.groupEnd)], isActive), 0)
	}
	// The vehicle has left that group, though perhaps not by that fence.
	leader := lastIn
	for r.groupEnd[leader] == 0 {
		leader--
	}
	for i := leader; i < r.groupEnd[leader]; i++ {
		if c.locate(r.zones.fences[i], s) == allOutside {
			return i
		}
	}
	return leader // the index has ruled it out
}
