package roundoff

import (
	"container/heap"
	"math"
)

// A goal is the effort to lower one figure.
type goal struct {
	index     int     // of the figure
	share     int     // it may use the budget divided by this
	tolerance float64 // how near incumbent is near enough, relatively
	incumbent float64 // the greatest figure of a very small box: no splitting is expected to get below it
	isError   bool    // the figure is an absolute error
	late      bool    // it waits for the others, and then has its share even if they spent the budget
	queue     []*leaf // a heap, with the worst on top; it may still hold leaves that were split
	done      bool
	spent     int // in steps
	turns     int
	mark      float64 // the figure when it last fell by the tolerance,
	markedAt  int     // and spent at that time
}

// worst returns the leaf with the greatest figure, or nil if that is near the incumbent.
func (g *goal) worst() *leaf {
	for len(g.queue) > 0 && g.queue[0].split {
		heap.Pop(g)
	}
	if len(g.queue) == 0 || g.queue[0].figures[g.index] <= g.withTolerance(g.incumbent) {
		return nil
	}
	return g.queue[0]
}

// withTolerance returns x, raised by the tolerance.
func (g *goal) withTolerance(x float64) float64 {
	if math.IsInf(x, 0) {
		return x
	}
	return x + float64(g.tolerance*math.Abs(x))
}

// A goal is the heap.Interface of its queue.

func (g *goal) Len() int      { return len(g.queue) }
func (g *goal) Swap(i, j int) { g.queue[i], g.queue[j] = g.queue[j], g.queue[i] }
func (g *goal) Push(l any)    { g.queue = append(g.queue, l.(*leaf)) }

func (g *goal) Pop() any {
	last := g.queue[len(g.queue)-1]
	g.queue = g.queue[:len(g.queue)-1]
	return last
}

// Less puts the greater figure first, and of two equals the deeper, to get to the
// bottom of a plateau.
func (g *goal) Less(i, j int) bool {
	a, b := g.queue[i], g.queue[j]
	if x, y := a.figures[g.index], b.figures[g.index]; x != y {
		return x > y
	}
	return a.depth > b.depth
}
