package polycarp

// A tally adds up what the fences of a set of rules say of one fix, or of one
// stretch of a course. Fences that it does not hear of are outside.
type ruleState struct {
	keepIn, keepOut locationRange

	// What JoinSharedEdges adds: the joins of fences with equal limits, the joined
	// footprint of all, and the vehicle's height in each of those that it is over.
	layers, joined, joinedHeight locationRange

	// The fences to blame, or -1: the keep-out fence that holds the vehicle most
	// surely, and the fence of the best keep-in group that holds it least surely.
	keepOutCulprit, keepInCulprit int
	keepInScore                   int8 // the rank of that group
	keepOutScore                  int8 // the rank of that keep-out fence
}

func (r *Rules) newState() ruleState {
	state := ruleState{keepIn: allOutside, keepOut: allOutside, layers: allOutside, joined: allOutside, joinedHeight: allInside, keepOutCulprit: -1, keepInCulprit: -1}
	if len(r.groupEnd) == 0 {
		state.keepIn = allInside
	}
	return state
}

// add counts fence i. It asks member about the other fences of a group.
func (state *ruleState) add(r *Rules, i int, footprint, height locationRange, member func(*Fence) locationRange) {
	o := footprint.and(height)
	switch {
	case i >= r.firstFootprintJoin:
		state.joined = state.joined.or(o)
	case i >= r.firstJoin:
		state.layers = state.layers.or(o)
	case i >= len(r.groupEnd):
		state.keepOut = state.keepOut.or(o)
		if o != allOutside && (state.keepOutCulprit < 0 || o.score() > state.keepOutScore || o.score() == state.keepOutScore && i < state.keepOutCulprit) {
			state.keepOutCulprit, state.keepOutScore = i, o.score()
		}
	case r.groupEnd[i] > 0:
		if r.firstFootprintJoin < len(r.zones.fences) && footprint != allOutside && r.joinable(r.zones.fences, i) {
			state.joinedHeight = state.joinedHeight.and(locationRange{height.least, max(height.most, -footprint.least)})
		}
		weakest, least := i, o.score()
		for j := i + 1; j < r.groupEnd[i] && o != allOutside; j++ {
			m := member(r.zones.fences[j])
			if o = o.and(m); m.score() < least {
				weakest, least = j, m.score()
			}
		}
		state.keepIn = state.keepIn.or(o)
		if footprint != allOutside && (state.keepInCulprit < 0 || o.score() > state.keepInScore || o.score() == state.keepInScore && weakest < state.keepInCulprit) {
			state.keepInCulprit, state.keepInScore = weakest, o.score()
		}
	}
}

// area returns the range of answers for being in the keep-in area. A point in the joined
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

// allowed returns the range of answers for being in the region that the rules allow.
func (state *ruleState) allowed() locationRange { return state.area().and(state.keepOut.not()) }

// stateAt tallies the rules for a valid fix.
func (r *Rules) stateAt(fix *Fix) ruleState {
	state := r.newState()
	r.zones.visitFootprints(fix, func(i int, footprint Location) {
		state.add(r, i, throughout(footprint), r.zones.fences[i].limits.hold(fix), func(f *Fence) locationRange { return throughout(f.locateFix(fix)) })
	})
	return state
}

// stateAlong tallies the rules for a stretch of a course.
func (r *Rules) stateAlong(c *course, s stretch) ruleState {
	state := r.newState()
	c.visitNear(r.zones, s, func(i int, g segment) {
		if i < len(r.groupEnd) && r.groupEnd[i] == 0 {
			return // its leader asks
		}
		f := r.zones.fences[i]
		state.add(r, i, c.footprint(f, &g, s), c.height(&f.limits, s), func(f *Fence) locationRange { return c.locate(f, s) })
	})
	return state
}
