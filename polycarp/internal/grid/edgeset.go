package grid

import "math/bits"

// An EdgeSet collects the edges of some cells, without allocating. The zero EdgeSet is empty.
//
// Neighbouring cells list mostly the same edges, with numbers close together.
// So the set keeps a few windows on the numbers, each with a bit for each edge.
type EdgeSet struct {
	n       int
	work    int // the cells and runs that have been read
	windows [maxWindows]window
}

// A window has its first edge's number above windowBits bits for the edges.
// It takes the runs that start in its first windowStep, and has room for their ends.
type window uint64

const (
	windowStep = 32
	windowBits = windowStep + maxRun

	// Past these, a search does better in a tree.
	maxWindows = 10
	maxWork    = 160
)

// Complete is false once the set has been offered more than it is meant for.
func (s *EdgeSet) Complete() bool { return s.work <= maxWork }

func (s *EdgeSet) add(run word) {
	first := window(run.start() &^ (windowStep - 1))
	w := first<<windowBits | (1<<run.count()-1)<<(run.start()&(windowStep-1))
	for i := range s.windows[:s.n] {
		if s.windows[i]>>windowBits == first {
			s.windows[i] |= w
			return
		}
	}
	if s.n == maxWindows {
		s.work = maxWork + 1
		return
	}
	s.windows[s.n] = w
	s.n++
}

// Remove takes out the edges of a run, which are numbered first to end-1.
func (s *EdgeSet) Remove(first, end int) {
	for i, w := range s.windows[:s.n] {
		if int(w>>windowBits) == first&^(windowStep-1) {
			s.windows[i] &^= (1<<uint(end-first) - 1) << (first & (windowStep - 1))
		}
	}
}

// Next takes an edge out of the set, or returns -1. A few edges may come twice.
func (s *EdgeSet) Next() int {
	for ; s.n > 0; s.n-- {
		if w := &s.windows[s.n-1]; *w<<(64-windowBits) != 0 {
			edge := int(*w>>windowBits) + bits.TrailingZeros64(uint64(*w))
			*w &= *w - 1
			return edge
		}
	}
	return -1
}
