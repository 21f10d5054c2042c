package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// An Interval is the times from From to To, both included. Time 0 is that of the fix.
type Interval struct{ From, To float64 }

// TimesInside appends to dst the intervals, in order and apart, that hold every
// time in the window at which a vehicle may be in the fence or on its boundary.
// The vehicle is at the fix at time 0 and keeps its velocity. Its accuracy and
// the fence's margin and vertical limits count, as in [Fence.LocateFix].
//
// No such time is ever missed. Where the vehicle clearly crosses the boundary,
// or the margin's, the interval's end is good to a millionth of the window.
//
// It allocates only if dst lacks room. A bad fix, a velocity or a window that is
// not finite and a reversed window are errors; all of time is then appended, so
// that a caller who ignores the error sees a conflict.
func (f *Fence) TimesInside(dst []Interval, fix Fix, v Velocity, window Interval) ([]Interval, error) {
	return (&MovingZone{fence: f}).times(dst, fix, v, window, false)
}

// TimesOutside is [Fence.TimesInside] for the times at which the vehicle may be
// out of the fence or on its boundary: the conflicts with a keep-in fence.
func (f *Fence) TimesOutside(dst []Interval, fix Fix, v Velocity, window Interval) ([]Interval, error) {
	return (&MovingZone{fence: f}).times(dst, fix, v, window, true)
}

// Conflicts is [Fence.TimesInside] for the times at which the vehicle may not be [Allowed].
func (r *Rules) Conflicts(dst []Interval, fix Fix, v Velocity, window Interval) ([]Interval, error) {
	if !r.built() {
		return refuse(dst, errNoRules)
	}
	if err := admitMotion(&fix, &v, &window); err != nil {
		return refuse(dst, err)
	}
	c := course{start: &fix, velocity: v, accuracy: fix.accuracy()}
	return appendTimes(dst, window, func(s stretch) locationRange {
		state := r.stateAlong(&c, s)
		return state.allowed().not()
	}), nil
}

var errNoRules = errors.New("polycarp: the rules are nil or not from NewRules")

// ExplainConflicts is [Rules.Conflicts], cut into times when a conflict is sure, which are
// [Forbidden], and times when it is possible, which are [Undecided]. Each finding names one
// fence that is broken, or in doubt, all through it; others may be too. After an error, the
// one finding appended is Undecided for all of time.
func (r *Rules) ExplainConflicts(dst []Finding, fix Fix, v Velocity, window Interval) ([]Finding, error) {
	err := errNoRules
	if r.built() {
		err = admitMotion(&fix, &v, &window)
	}
	if err != nil {
		return append(dst, Finding{Fault: Fault{Index: -1}, Doubt: BadInput, During: Interval{math.Inf(-1), math.Inf(1)}, X: fix.X, Y: fix.Y}), err
	}
	c, first, lastIn := course{start: &fix, velocity: v, accuracy: fix.accuracy()}, len(dst), -1
	var state ruleState // of the stretch last judged, which is the one that bisect visits
	judge := func(s stretch) locationRange {
		state = r.stateAlong(&c, s)
		return state.allowed()
	}
	bisect(window.From, window.To, conflictBudget, judge, func(s stretch, l Location) bool {
		if len(r.groupEnd) > 0 && state.keepIn != allOutside {
			lastIn = state.keepInCulprit
		}
		if l == Inside {
			return true
		}
		found := r.finding(&state, lastIn, &c, s)
		if n := len(dst); n > first && dst[n-1].runsInto(&found) {
			dst[n-1].During.To = s.to
		} else {
			dst = append(dst, found)
		}
		return true
	})
	return dst, nil
}

func (f *Finding) runsInto(next *Finding) bool {
	return f.During.To == next.During.From && f.Verdict == next.Verdict && f.Index == next.Index && f.Doubt == next.Doubt
}

func refuse(dst []Interval, err error) ([]Interval, error) {
	return append(dst, Interval{math.Inf(-1), math.Inf(1)}), err
}

var errBadFix = errors.New("polycarp: the fix has a number that is not finite, a negative accuracy or an ill-formed altitude; Fix.Validate says which")

func admitMotion(fix *Fix, v *Velocity, window *Interval) error {
	window.From, window.To = float64(window.From), float64(window.To)
	switch {
	case !fix.admit():
		return errBadFix
	case !plane.Finite(window.From, window.To) || window.From > window.To:
		return fmt.Errorf("polycarp: the window from %v to %v is reversed or not finite", window.From, window.To)
	}
	return v.admit()
}

// appendTimes appends the parts of the window in which judge does not find the
// vehicle surely outside.
func appendTimes(dst []Interval, window Interval, judge func(stretch) locationRange) []Interval {
	open := false // whether the last interval reaches to the present stretch
	clearOrNot := func(s stretch) locationRange {
		answers := judge(s)
		if answers.uncertainAtLeast() {
			return allUncertain // Inside and Uncertain need no telling apart
		}
		return answers
	}
	bisect(window.From, window.To, conflictBudget, clearOrNot, func(s stretch, l Location) bool {
		switch {
		case l != Outside && open:
			dst[len(dst)-1].To = s.to
		case l != Outside:
			dst = append(dst, Interval{s.from, s.to})
		}
		open = l != Outside
		return true
	})
	return dst
}
