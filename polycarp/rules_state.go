package polycarp

// A tally adds up what the fences of a set of rules say of one fix, or of one
// stretch of a course. Fences that it does not hear of are outside.
type tally struct {
	keepIn, keepOut outlook

	// What JoinSharedEdges adds: the joins of fences with equal limits, the joined
	// footprint of all, and the vehicle's height in each of those that it is over.
	layers, joined, joinedHeight outlook

	// The fences to blame, or -1: the keep-out fence that holds the vehicle most
	// surely, and the fence of the best keep-in group that holds it least surely.
	strongest, weakest int
	best               int8 // the rank of that group
	strength           int8 // the rank of that keep-out fence
}

func (r *Rules) newTally() tally {
	t := tally{keepIn: allOutside, keepOut: allOutside, layers: allOutside, joined: allOutside, joinedHeight: allInside, strongest: -1, weakest: -1}
	if len(r.groupEnd) == 0 {
		t.keepIn = allInside
	}
	return t
}

// add counts fence i. It asks member about the other fences of a group.
func (t *tally) add(r *Rules, i int, footprint, height outlook, member func(*Fence) outlook) {
	o := footprint.and(height)
	switch {
	case i >= r.firstStepped:
		t.joined = t.joined.or(o)
	case i >= r.given:
		t.layers = t.layers.or(o)
	case i >= len(r.groupEnd):
		t.keepOut = t.keepOut.or(o)
		if o != allOutside && (t.strongest < 0 || o.rank() > t.strength || o.rank() == t.strength && i < t.strongest) {
			t.strongest, t.strength = i, o.rank()
		}
	case r.groupEnd[i] > 0:
		if r.firstStepped < len(r.zones.fences) && footprint != allOutside && r.joinable(r.zones.fences, i) {
			t.joinedHeight = t.joinedHeight.and(outlook{height.least, max(height.most, -footprint.least)})
		}
		weakest, least := i, o.rank()
		for j := i + 1; j < r.groupEnd[i] && o != allOutside; j++ {
			m := member(r.zones.fences[j])
			if o = o.and(m); m.rank() < least {
				weakest, least = j, m.rank()
			}
		}
		t.keepIn = t.keepIn.or(o)
		if footprint != allOutside && (t.weakest < 0 || o.rank() > t.best || o.rank() == t.best && weakest < t.weakest) {
			t.weakest, t.best = weakest, o.rank()
		}
	}
}

// area returns the outlook on being in the keep-in area. A point in the joined
// footprint is over at least one of its fences, so it is in the area if its
// height suits all that it may be over. A join adds no doubt: it counts only
// where it holds the vehicle, or may yet in a shorter stretch.
func (t *tally) area() outlook {
	switch joins := t.layers.or(t.joined.and(t.joinedHeight)); {
	case joins == allInside:
		return allInside
	case joins.most == 1 && t.keepIn != allOutside:
		return outlook{t.keepIn.least, 1}
	}
	return t.keepIn
}

// allowed returns the outlook on being in the region that the rules allow.
func (t *tally) allowed() outlook { return t.area().and(t.keepOut.not()) }

// at tallies the rules for a valid fix.
func (r *Rules) at(fix *Fix) tally {
	t := r.newTally()
	r.zones.visitFootprints(fix, func(i int, footprint Location) {
		t.add(r, i, throughout(footprint), r.zones.fences[i].limits.hold(fix), func(f *Fence) outlook { return throughout(f.locateFix(fix)) })
	})
	return t
}

// along tallies the rules for a stretch of a course.
func (r *Rules) along(c *course, s stretch) tally {
	t := r.newTally()
	c.visitNear(r.zones, s, func(i int, g segment) {
		if i < len(r.groupEnd) && r.groupEnd[i] == 0 {
			return // its leader asks
		}
		f := r.zones.fences[i]
		t.add(r, i, c.footprint(f, &g, s), c.height(&f.limits, s), func(f *Fence) outlook { return c.look(f, s) })
	})
	return t
}
