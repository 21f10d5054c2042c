package grid

import (
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A walk knows which rings hold one point, as the builder moves that point
// from corner to corner. Crossing an edge costs the same however many rings there are.
type walk struct {
	rings   []ringState
	holding int     // the number of polygons that hold the point
	crossed []int32 // the rings toggled so far, for backTo
}

type ringState struct {
	shell    int32
	oddHoles int32 // of a shell: how many of its holes hold the point
	odd      bool  // the ring holds the point
}

// newWalk returns a walk that stands above every edge.
func newWalk(rings []outline.Ring) walk {
	w := walk{rings: make([]ringState, len(rings)), crossed: make([]int32, 0, 16)}
	for i, r := range rings {
		w.rings[i].shell = r.Shell
		if r.North {
			w.flip(int32(i))
		}
	}
	return w
}

// holds reports whether the polygon with this shell holds the point.
func (w *walk) holds(shell int32) bool {
	return w.rings[shell].odd && w.rings[shell].oddHoles == 0
}

// answer returns the word for a cell that has the point and meets no edge.
func (w *walk) answer() word {
	if w.holding > 0 {
		return cell(answerCell, int(plane.Inside))
	}
	return cell(answerCell, int(plane.Outside))
}

func (w *walk) toggle(ring int32) {
	w.crossed = append(w.crossed, ring)
	w.flip(ring)
}

func (w *walk) flip(ring int32) {
	r := &w.rings[ring]
	w.holding -= int(bit(w.holds(r.shell)))
	r.odd = !r.odd
	if ring != r.shell {
		w.rings[r.shell].oddHoles += 2*int32(bit(r.odd)) - 1
	}
	w.holding += int(bit(w.holds(r.shell)))
}

// mark names the present point, to which backTo returns.
func (w *walk) mark() int { return len(w.crossed) }

func (w *walk) backTo(mark int) {
	for _, ring := range w.crossed[mark:] {
		w.flip(ring)
	}
	w.crossed = w.crossed[:mark]
}
