package polycarp

// A ruleState adds up what the fences of a set of rules say of one fix, or of one
// stretch of a course. The vehicle is outside every fence that is not added.
type ruleState struct {
	keepIn  locationRange // whether it is in some keep-in group
	keepOut locationRange // whether it is in some keep-out fence

	// What JoinSharedEdges adds.
	layers       locationRange // whether it is in a join of fences with equal limits, or in a stack
	joined       locationRange // whether it is over the joined footprint of neighbours whose limits differ
	joinedHeight locationRange // whether its height suits each joined fence that it is over

	// The fences to blame, or -1. Ties go to the first, so that the order of adding does not matter.
	keepOutCulprit int  // the keep-out fence that holds the vehicle most surely
	keepInCulprit  int  // of the group that holds it most surely, the fence that does so least
	keepOutScore   int8 // the score of that keep-out fence
	keepInScore    int8 // the score of that group
}

func (r *Rules) newState() ruleState {
	state := ruleState{
		keepIn: allOutside, keepOut: allOutside,
		layers: allOutside, joined: allOutside, joinedHeight: allInside,
		keepOutCulprit: -1, keepInCulprit: -1,
	}
	if len(r.groupEnd) == 0 {
		state.keepIn = allInside
	}
	return state
}

// add counts fence i, given whether the vehicle is over its footprint and between
// its limits. A keep-in group is counted when its leader is, by asking locate
// about its other fences.
func (state *ruleState) add(r *Rules, i int, footprint, height locationRange, locate func(*Fence) locationRange) {
	inside := footprint.and(height)
	switch {
	case i >= r.firstFootprintJoin:
		state.joined = state.joined.or(inside)
	case i >= r.firstJoin:
		state.layers = state.layers.or(inside)
	case i >= len(r.groupEnd): // a keep-out fence
		state.keepOut = state.keepOut.or(inside)
		if inside != allOutside && outscores(i, inside.score(), state.keepOutCulprit, state.keepOutScore) {
			state.keepOutCulprit, state.keepOutScore = i, inside.score()
		}
	case r.groupEnd[i] > 0: // the leader of a keep-in group
		if r.inFootprintJoin != nil && r.inFootprintJoin[i] && footprint != allOutside {
			// The height surely suits only if it is within the limits. It may also
			// suit if the vehicle may be off this footprint.
			suits := locationRange{height.least, max(height.most, footprint.not().most)}
			state.joinedHeight = state.joinedHeight.and(suits)
		}
		weakest, weakestScore := i, inside.score()
		for j := i + 1; j < r.groupEnd[i] && inside != allOutside; j++ {
			member := locate(r.zones.fences[j])
			inside = inside.and(member)
			if member.score() < weakestScore {
				weakest, weakestScore = j, member.score()
			}
		}
		state.keepIn = state.keepIn.or(inside)
		mayBeBlamed := footprint != allOutside && !r.zones.fences[i].limits.isInactive()
		if mayBeBlamed && outscores(weakest, inside.score(), state.keepInCulprit, state.keepInScore) {
			state.keepInCulprit, state.keepInScore = weakest, inside.score()
		}
	}
}

// outscores reports whether a fence takes the place of the culprit so far, which may be -1.
func outscores(fence int, score int8, culprit int, culpritScore int8) bool {
	return culprit < 0 || score > culpritScore || score == culpritScore && fence < culprit
}

// area tells whether the vehicle is in the keep-in area. A point in the joined
// footprint is over at least one of its fences, so it is in the area if its
// height suits all that it may be over. A join adds no doubt: it counts only
// where it holds the vehicle, or may yet in a shorter stretch.
func (state *ruleState) area() locationRange {
	switch joins := state.layers.or(state.joined.and(state.joinedHeight)); {
	case joins == allInside:
		return allInside
	case joins.most == 1 && state.keepIn != allOutside:
		return locationRange{state.keepIn.least, 1}
	}
	return state.keepIn
}

// allowed tells whether the vehicle is in the region that the rules allow.
func (state *ruleState) allowed() locationRange { return state.area().and(state.keepOut.not()) }

// stateAt returns the state of the rules for a valid fix.
func (r *Rules) stateAt(fix *Fix) ruleState {
	state := r.newState()
	var stack layerStack
	r.zones.visitFootprints(fix, func(i int, l Location) {
		footprint, height := throughout(l), r.zones.fences[i].limits.hold(fix)
		state.add(r, i, footprint, height, func(f *Fence) locationRange { return throughout(f.locateFix(fix)) })
		stack.add(r, i, footprint, height)
	})
	if stack.count > 1 {
		state.layers = state.layers.or(stack.holds(r, func(limit Altitude) locationRange { return fix.above(limit).sign() }))
	}
	return state
}

// stateAlong returns the state of the rules for a stretch of a course.
func (r *Rules) stateAlong(c *course, s stretch) ruleState {
	state := r.newState()
	var stack layerStack
	c.visitNear(r.zones, s, func(i int, seg segment) {
		if i < len(r.groupEnd) && r.groupEnd[i] == 0 {
			return // its leader asks
		}
		f := r.zones.fences[i]
		footprint, height := c.footprint(f, &seg, s), c.height(&f.limits, s)
		state.add(r, i, footprint, height, func(f *Fence) locationRange { return c.locate(f, s) })
		stack.add(r, i, footprint, height)
	})
	if stack.count > 1 {
		state.layers = state.layers.or(stack.holds(r, func(limit Altitude) locationRange { return c.over(limit, s) }))
	}
	return state
}
