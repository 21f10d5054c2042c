package polycarp

// Routes and conflicts
//
// The problem is to find the times at which a moving vehicle is in a fence, or
// breaks the rules. Sampling would miss a thin fence, and solving for the crossings
// would need a formula, and an error analysis, for every shape, margin and limit.
//
// The plan is to judge whole stretches of time, and to halve those that have no
// one answer. It has three layers:
//
//   - A course (motion_course.go) turns a stretch into a segment, with a reach that
//     covers the fix's accuracy and all rounding, and asks a fence about that. The
//     result is a locationRange: bounds on the answers over the stretch.
//   - A ruleState (rules_state.go) combines the ranges of several fences.
//   - bisect covers the window with stretches. Its callers collect them into
//     intervals (motion_conflict.go), or stop at a fault (motion_fault.go).
//
// Say that a leg runs from x = 0 to 8, through a keep-out fence from 4.5 to 6.5.
// The whole leg meets the boundary, so it is halved. From 0 to 4 it is outside.
// The rest is halved again and again, earlier half first, until the stretch at 4.5
// is too short to halve and is Uncertain. One soon after is Inside, so the leg
// is Forbidden.
//
// The invariant is that a stretch is Inside or Outside only if the vehicle is so at
// every real time in it, and that the stretches leave no gap. All else here, such
// as when to stop halving, only decides how much time is left Uncertain.

// A stretch is a closed interval of time.
type stretch struct {
	from, to float64

	// A negligible stretch is short beside the time already spent in doubt. Taking
	// it as uncertain costs only precision, and ends the search along an edge.
	negligible bool

	// If the last stretch was decided, so is the start of this one.
	afterDecided bool
}

// The lengths, as shares of the whole window, between which a stretch may be negligible.
const alwaysNegligible, neverNegligible = 0x1p-24, 0x1p-10

// A budget bounds the work of bisect. Lengths are shares of the whole window.
type budget struct {
	stretches int     // how many may be judged before late takes the place of finest
	finest    float64 // the length at which halving stops

	// After the change, at most 2/late more are judged, and the halves that were pending.
	late float64
}

// maxStretches is enough for some ten thousand crossings.
const maxStretches = 1 << 19

// conflictBudget lets a crossing take 16 of the finest stretches and be good to a millionth.
var conflictBudget = budget{stretches: maxStretches, finest: 0x1p-24, late: 0x1p-12}

// legBudget is for a leg among fences with so many vertices. Its finest stretch is
// near the rounding of a position, and finding one such takes about 90 stretches.
func legBudget(vertices int) budget {
	return budget{stretches: 1<<12 + 128*min(vertices, (maxStretches-1<<12)/128), finest: 0x1p-44, late: 0x1p-10}
}

// bisect covers the window with stretches, in order of time, halving each until
// judge finds one answer in it or the budget allows none shorter. It gives each to
// visit, until that returns false.
//
// Every stretch is judged whole, and each begins at the very float where the
// last one ended. So no moment is skipped, however the midpoints round, and
// stopping early can only leave more time Uncertain.
func bisect(from, to float64, b budget, judge func(stretch) locationRange, visit func(stretch, Location) bool) {
	type pending struct{ to, share float64 }
	var stack [48]pending // the later halves; one for each halving down to the finest of a leg
	stack[0] = pending{to, 1}
	doubted := 0.0   // the share that has been Uncertain without a break
	decided := false // whether the last stretch was
	finest := b.finest
	for top, judged := 0, 0; top >= 0; judged++ {
		if judged == b.stretches {
			finest = b.late
		}
		next := &stack[top]
		negligible := next.share <= min(max(doubted/8, alwaysNegligible), neverNegligible)
		s := stretch{from: from, to: next.to, negligible: negligible, afterDecided: decided}
		answers := judge(s)
		middle := float64(s.from/2) + float64(s.to/2)
		canHalve := next.share > finest && s.from < middle && middle < s.to
		if answers.least != answers.most && canHalve {
			next.share /= 2
			top++
			stack[top] = pending{middle, next.share}
			continue
		}
		if !visit(s, answers.location()) {
			return
		}
		doubted += next.share
		if decided = answers.location() != Uncertain; decided {
			doubted = 0
		}
		from = s.to
		top--
	}
}
