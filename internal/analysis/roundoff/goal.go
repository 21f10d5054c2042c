package roundoff

import "math"

// A goal is the effort to lower one figure.
type goal struct {
	index     int
	share     int     // it may use the budget divided by this
	tolerance float64 // how near floor is near enough, relatively
	floor     float64 // no splitting is expected to get below this
	isError   bool    // the figure is an absolute error
	late      bool    // it waits for the others, and then has its share even if they spent the budget
	queue     []*leaf // a binary heap, with the worst on top
	done      bool
	spent     int
	turns     int
	mark      float64 // the figure when it last fell by the tolerance,
	markedAt  int     // and spent at that time
}

// worst returns the leaf with the greatest figure, or nil if that is near the floor.
func (g *goal) worst() *leaf {
	for len(g.queue) > 0 && g.queue[0].split {
		g.pop()
	}
	if len(g.queue) == 0 || g.queue[0].figures[g.index] <= g.slack(g.floor) {
		return nil
	}
	return g.queue[0]
}

func (g *goal) slack(x float64) float64 {
	if math.IsInf(x, 0) {
		return x
	}
	return x + float64(g.tolerance*math.Abs(x))
}

// worse puts the deeper of two equals first, to get to the bottom of a plateau.
func (g *goal) worse(i, j int) bool {
	a, b := g.queue[i], g.queue[j]
	if x, y := a.figures[g.index], b.figures[g.index]; x != y {
		return x > y
	}
	return a.depth > b.depth
}

func (g *goal) push(l *leaf) {
	g.queue = append(g.queue, l)
	for i := len(g.queue) - 1; i > 0 && g.worse(i, (i-1)/2); i = (i - 1) / 2 {
		g.queue[i], g.queue[(i-1)/2] = g.queue[(i-1)/2], g.queue[i]
	}
}

func (g *goal) pop() {
	last := len(g.queue) - 1
	g.queue[0], g.queue = g.queue[last], g.queue[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && g.worse(child+1, child) {
			child++
		}
		if !g.worse(child, i) {
			return
		}
		g.queue[i], g.queue[child] = g.queue[child], g.queue[i]
	}
}
