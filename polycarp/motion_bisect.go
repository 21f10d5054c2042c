package polycarp

// A stretch is a closed interval of time.
type stretch struct {
	from, to float64

	// If brief, the stretch is short beside the time already spent in doubt. Taking
	// it as uncertain costs only precision, and ends the search along an edge.
	negligible bool

	// If the last stretch was decided, so is the start of this one.
	afterDecided bool
}

// The lengths, as shares of the whole window, between which a stretch may be brief.
const alwaysNegligible, neverNegligible = 0x1p-24, 0x1p-10

// A budget bounds the work of bisect. Stretches are halved down to the finest
// share of the window for so many stretches, and then only down to the late share,
// which takes at most 2/late looks more, and those of the halves that were pending.
type budget struct {
	stretches    int
	finest, late float64
}

// maxLooks is enough for some ten thousand crossings.
const maxStretches = 1 << 19

// conflictBudget lets a crossing take 16 of the finest stretches and be good to a millionth.
var conflictBudget = budget{stretches: maxStretches, finest: 0x1p-24, late: 0x1p-12}

// legBudget is for a leg among fences with so many vertices. Its finest stretch is
// near the rounding of a position, and finding one such takes about 90 looks.
func legBudget(vertices int) budget {
	return budget{stretches: 1<<12 + 128*min(vertices, (maxStretches-1<<12)/128), finest: 0x1p-44, late: 0x1p-10}
}

// bisect covers the window with stretches, in order of time, halving each until
// look finds one answer in it or the budget allows none shorter. It gives each to
// visit, until that returns false.
//
// Every stretch is judged whole, and each begins at the very float where the
// last one ended. So no moment is skipped, however the midpoints round, and
// stopping early can only leave more time Uncertain.
func bisect(from, to float64, b budget, judge func(stretch) locationRange, visit func(stretch, Location) bool) {
	type pending struct{ to, share float64 }
	var stack [48]pending // the later halves; one for each halving down to the finest of a leg
	stack[0] = pending{to, 1}
	doubted := 0.0 // the share that has been Uncertain without a break
	decided := false
	for top, stretches, finest := 0, 0, b.finest; top >= 0; stretches++ {
		if stretches == b.stretches {
			finest = b.late
		}
		next := &stack[top]
		s := stretch{from, next.to, next.share <= min(max(doubted/8, alwaysNegligible), neverNegligible), decided}
		o := judge(s)
		if middle := float64(s.from/2) + float64(s.to/2); o.least != o.most && next.share > finest && s.from < middle && middle < s.to {
			next.share /= 2
			top++
			stack[top] = pending{middle, next.share}
			continue
		}
		if !visit(s, o.location()) {
			return
		}
		doubted += next.share
		if decided = o.location() != Uncertain; decided {
			doubted = 0
		}
		from = s.to
		top--
	}
}
