package polycarp

import (
	"fmt"
	"slices"
)

// Rules combines keep-in and keep-out fences. It is immutable and safe to share
// between goroutines, and its checks allocate nothing. A nil or zero Rules
// answers [Undecided].
type Rules struct {
	*ruleSet // behind a pointer, so that Rules stays comparable
}

type ruleSet struct {
	// The fences stand in four parts, the last two made by JoinSharedEdges:
	//
	//	from 0                   the keep-in fences, group by group
	//	from len(groupEnd)       the keep-out fences
	//	from firstJoin           the joins of keep-in fences with equal limits
	//	from firstFootprintJoin  the joins of neighbours whose limits differ, with no limits
	zones                         *Zones
	firstJoin, firstFootprintJoin int

	// For each keep-in fence that leads a group, where the group ends; else 0.
	// A point in a group is in its leader, so the index need find no other.
	groupEnd []int

	// For each keep-in fence, whether it is part of a join of footprints. Nil without JoinSharedEdges.
	inFootprintJoin []bool

	hasGeodesicLegs bool
}

// isKeepOut reports whether fence i is one of the keep-out fences.
func (r *ruleSet) isKeepOut(i int) bool { return len(r.groupEnd) <= i && i < r.firstJoin }

// NewRules allows the points that are in at least one keepIn fence and in no
// keepOut fence. With no keepIn fence, only the keepOut fences count. It is an
// error to mix fences with and without [LocalMeters].
func NewRules(keepIn, keepOut []*Fence) (*Rules, error) {
	return NewGroupRules(slices.Collect(slices.Chunk(keepIn, 1)), keepOut)
}

// A RulesOption changes how [NewGroupRules] builds rules. A nil one is ignored.
type RulesOption func(*rulesSettings)

type rulesSettings struct{ join bool }

// NewGroupRules allows the points that are in every fence of at least one
// keepIn group, and in no keepOut fence. That is MAVLink's rule for inclusion
// groups. One group gives the intersection of its fences, and a group for each
// fence gives their union, as [NewRules] does. With no group, only the keepOut
// fences count. An empty group is an error, as is a mix of fences with and without
// [LocalMeters].
func NewGroupRules(keepIn [][]*Fence, keepOut []*Fence, opts ...RulesOption) (*Rules, error) {
	var s rulesSettings
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	fences := slices.Concat(keepIn...)
	if err := checkBuilt("keep-in fence", fences); err != nil {
		return nil, err
	}
	if err := checkBuilt("keep-out fence", keepOut); err != nil {
		return nil, err
	}
	r := &Rules{&ruleSet{groupEnd: make([]int, len(fences))}}
	leader := 0
	for i, group := range keepIn {
		if len(group) == 0 {
			return nil, fmt.Errorf("polycarp: keep-in group %d is empty", i)
		}
		r.groupEnd[leader] = leader + len(group)
		leader += len(group)
	}
	fences = append(fences, keepOut...)
	if err := checkOneFrame(fences); err != nil {
		return nil, err
	}
	r.firstJoin, r.firstFootprintJoin = len(fences), len(fences)
	var err error
	if s.join {
		if fences, err = r.appendJoins(fences); err != nil {
			return nil, err
		}
	}
	if r.zones, err = NewZones(fences); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Rules) built() bool { return r != nil && r.ruleSet != nil }

// Check returns the verdict on a point of unknown altitude: over the footprint
// of a fence with a floor or a ceiling, it may or may not be inside. A point
// that is not finite is [Undecided].
func (r *Rules) Check(x, y float64) Verdict { return r.CheckFix(Fix{X: x, Y: y}) }

// Check3D returns the verdict on a point at the [Plain] altitude z. Prefer
// [Rules.CheckFix]: the altitude of a [Fix] has a unit and a reference.
func (r *Rules) Check3D(x, y, z float64) Verdict {
	return r.CheckFix(Fix{X: x, Y: y, Altitude: plain(z)})
}

// CheckFix returns [Allowed] or [Forbidden] only if that is the verdict wherever
// the fix's accuracy lets the vehicle be. A bad fix is [Undecided]; see [Fix.Validate].
func (r *Rules) CheckFix(fix Fix) Verdict {
	if !r.built() || !fix.admit() {
		return Undecided
	}
	state := r.stateAt(&fix)
	return verdicts[state.allowed().location()]
}
