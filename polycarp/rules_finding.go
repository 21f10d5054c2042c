package polycarp

import "strconv"

// A Finding is a verdict, with the fence that it turns on, and where and why.
type Finding struct {
	// Verdict is Forbidden if the rules are surely broken there, and Undecided if they may be.
	Verdict Verdict

	// Fault names the fence, and for a route the leg. If all is Allowed, Leg and Index are -1.
	Fault

	// Doubt says why the verdict is Undecided.
	Doubt Doubt

	// During is the times of a conflict. For a route it is a stretch of the leg, which runs
	// from 0 to 1, that starts where the fault does. The fault may go on past its end.
	During Interval

	// X and Y are about where the vehicle is at the start of During.
	X, Y float64
}

// A Doubt is the reason for the verdict [Undecided]. The zero Doubt is none.
type Doubt uint8

const (
	// NearEdge is within the fence's margin, and the fix's accuracy, of its edge.
	NearEdge Doubt = iota + 1
	// NearLimit is within the fix's vertical accuracy, or its bounds, of the floor or the ceiling.
	NearLimit
	// NoReference means that the fix has no altitude in the reference of the floor or the ceiling.
	NoReference
	// UnknownLimit means that the floor or the ceiling is [Unknown].
	UnknownLimit
	// BadInput is a bad fix, a place that the fence cannot measure, an empty route, or rules that are nil.
	BadInput
)

// String returns the name of the constant, such as "NearEdge".
func (d Doubt) String() string {
	if d > BadInput {
		return "Doubt(" + strconv.Itoa(int(d)) + ")"
	}
	return [...]string{"none", "NearEdge", "NearLimit", "NoReference", "UnknownLimit", "BadInput"}[d]
}

var allIsAllowed = Finding{Verdict: Allowed, Fault: Fault{Leg: -1, Index: -1}}

// Explain is [Rules.CheckFix], and names the fence that its verdict turns on.
func (r *Rules) Explain(fix Fix) Finding {
	if !r.built() || !fix.admit() {
		return Finding{Fault: Fault{Index: -1}, Doubt: BadInput, X: fix.X, Y: fix.Y}
	}
	state, c := r.stateAt(&fix), newLeg(&fix, &fix)
	if state.allowed() == allInside {
		return allIsAllowed
	}
	found := r.finding(&state, -1, &c, stretch{to: 1})
	found.During = Interval{}
	return found
}

// finding describes a stretch that is not surely allowed, given its state and a fence of the
// keep-in group that the vehicle was last in, or -1.
func (r *Rules) finding(state *ruleState, lastIn int, c *course, s stretch) Finding {
	i := r.culprit(state, lastIn, c, s)
	found := Finding{Verdict: verdicts[state.allowed().location()], Fault: Fault{Fence: r.zones.fences[i], Index: i}, During: Interval{s.from, s.to}}
	found.X, found.Y = c.position(s.from, found.Fence.periodic())
	if found.Verdict == Undecided {
		found.Doubt = c.doubt(found.Fence, s)
	}
	return found
}

// doubt tells why the vehicle is not surely in or out of a fence during a stretch. Of several
// reasons it gives the one that moving cannot mend.
func (c *course) doubt(f *Fence, s stretch) Doubt {
	seg := c.segment(s, f.periodic())
	margin := f.marginPlus(seg.reach)
	if withMargin := (reach{margin.Units, margin.Meters}); !seg.ok || !f.canMeasure(seg.x0, seg.y0, withMargin) || !f.canMeasure(seg.x1, seg.y1, withMargin) {
		return BadInput
	}
	found := NearEdge
	for _, limit := range [...]Altitude{f.limits.floor, f.limits.ceiling} {
		switch {
		case !limit.given() || f.limits.isInactive() || c.over(limit, s).location() != Uncertain:
		case limit.Unit == Unknown:
			found = UnknownLimit
		case !c.start.reaches(limit) || c.end != nil && !c.end.reaches(limit):
			found = max(found, NoReference)
		default:
			found = max(found, NearLimit)
		}
	}
	return found
}
