package polycarp

// A stretch is a closed interval of time.
type stretch struct {
	from, to float64

	// If brief, a fence that is uncertain at both ends may be taken as uncertain
	// throughout. That costs only precision, and ends the search along an edge.
	brief bool
}

// Lengths of stretches, as shares of the whole window.
const (
	finestConflict = 0x1p-24 // a crossing may take 16 of these and be good to a millionth
	finestLeg      = 0x1p-44 // near the rounding of a position
	alwaysBrief    = 0x1p-24
	neverBrief     = 0x1p-10
	finestWhenLate = 0x1p-12 // once maxLooks are spent
)

// maxLooks is enough for some ten thousand crossings.
const maxLooks = 1 << 19

// bisect covers the window with stretches, in order of time, halving each until
// look finds one answer in it or it is the finest share of the window. It gives
// each to visit, until that returns false.
//
// Every stretch is judged whole, and each begins at the very float where the
// last one ended. So no moment is skipped, however the midpoints round, and
// stopping early can only leave more time Uncertain.
func bisect(from, to, finest float64, look func(stretch) outlook, visit func(stretch, Location) bool) {
	type pending struct{ to, share float64 }
	var stack [48]pending // the later halves; one for each halving down to finestLeg
	stack[0] = pending{to, 1}
	doubted := 0.0 // the share that has been Uncertain without a break
	for top, looks := 0, 0; top >= 0; looks++ {
		if looks == maxLooks {
			finest = finestWhenLate
		}
		next := &stack[top]
		s := stretch{from, next.to, next.share <= min(max(doubted/8, alwaysBrief), neverBrief)}
		o := look(s)
		if middle := float64(s.from/2) + float64(s.to/2); o.least != o.most && next.share > finest && s.from < middle && middle < s.to {
			next.share /= 2
			top++
			stack[top] = pending{middle, next.share}
			continue
		}
		if !visit(s, o.location()) {
			return
		}
		if doubted += next.share; o.location() != Uncertain {
			doubted = 0
		}
		from = s.to
		top--
	}
}
