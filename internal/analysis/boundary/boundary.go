// Package boundary finds inputs at which a comparison changes its outcome in
// floating point. That is where tests are unstable.
package boundary

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/stablefp/stablefp/internal/eval/floateval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Space is the inputs of a program. It is immutable.
type Space struct {
	Box Box
	// Comparisons lists those that read a parameter, and the discrete nodes that do.
	Comparisons []ir.ID

	program   *ir.Program
	constants []float64
}

// NewSpace returns the inputs of p that lie in box.
func NewSpace(p *ir.Program, box Box) *Space {
	s := &Space{Box: box, program: p}
	varies := p.Contains(ir.Param)
	for id, n := range p.Nodes {
		switch {
		case n.Op == ir.Const:
			s.constants = append(s.constants, n.Value)
		case n.Op.Info().Class == ir.Comparison && varies[id],
			n.Op.IsDiscrete() && slices.ContainsFunc(n.Deciders(), func(arg ir.ID) bool { return varies[arg] }):
			s.Comparisons = append(s.Comparisons, ir.ID(id))
		}
	}
	return s
}

// A Walker moves points about a Space. It is not safe for concurrent use.
type Walker struct {
	*Space
	rng *rand.Rand
	run *floateval.Evaluator
}

// Walker returns a walker that takes its choices from rng.
func (s *Space) Walker(rng *rand.Rand) *Walker {
	return &Walker{s, rng, floateval.New(s.program, nil)}
}

// Work counts the nodes evaluated so far.
func (w *Walker) Work() int64 { return w.run.Work }

// Reaches reports whether the program's float run on args needs the node id.
func (w *Walker) Reaches(args []float64, id ir.ID) bool {
	w.run.Reset(args)
	w.run.Value(w.program.Root)
	return w.run.Reached(id)
}

// Scatter sets args to a random point.
func (w *Walker) Scatter(args []float64) {
	for i := range args {
		args[i] = w.Sample(i, w.rng)
	}
}

// Approach moves args onto the boundary of a comparison, or within a few values
// of it, and reports whether it found one. If not, it has moved them to where
// the two sides are closer. The boundary of a discrete node is an edge of its cell.
func (w *Walker) Approach(args []float64, comparison ir.ID) bool {
	free := w.paramsOf(args, comparison)
	const maxLines = 6
	for round := range min(2*len(free), maxLines) {
		l := line{w, args, free[round%len(free)], &w.program.Nodes[comparison], 0}
		if l.comparison.Op.IsDiscrete() {
			l.home = l.cell()
		}
		// The first pass takes only plain crossings, which keep the point random.
		if x, ok := l.cross(round >= min(len(free), maxLines/2)); ok {
			if w.rng.IntN(4) == 0 {
				x = w.Nudge(l.param, x, w.rng.IntN(7)-3)
			}
			args[l.param] = x
			return true
		}
	}
	return false
}

// paramsOf returns, in random order, the parameters that id reads and that can move.
func (w *Walker) paramsOf(args []float64, id ir.ID) []int {
	w.run.Reset(args)
	w.run.Value(id)
	var params []int
	// Parameters are the first nodes.
	for id, n := range w.program.Nodes[:min(len(args), len(w.program.Nodes))] {
		if n.Op == ir.Param && w.run.Reached(ir.ID(id)) && w.Box[n.Index].Lo < w.Box[n.Index].Hi {
			params = append(params, n.Index)
		}
	}
	w.rng.Shuffle(len(params), func(i, j int) { params[i], params[j] = params[j], params[i] })
	return params
}

// A line is the points that differ from args in one parameter.
type line struct {
	*Walker
	args       []float64
	param      int
	comparison *ir.Node
	home       float64 // of a discrete node: the cell of args
}

// A probe is a comparison at one point of a line.
type probe struct {
	x     float64
	order ir.Order // Unordered also where the run fails
	gap   float64  // between the sides; +Inf if Unordered
}

func (l line) at(x float64) probe {
	saved := l.args[l.param]
	defer func() { l.args[l.param] = saved }()
	if l.args[l.param] = x; l.comparison.Op.IsDiscrete() {
		return l.atCell(x)
	}
	l.run.Reset(l.args)
	left, leftErr := l.run.Value(l.comparison.Args[0])
	right, rightErr := l.run.Value(l.comparison.Args[1])
	p := probe{x, ir.OrderOf(left, right), math.Abs(left - right)}
	if leftErr != nil || rightErr != nil {
		p.order = ir.Unordered
	}
	if p.order == ir.Unordered || p.gap != p.gap {
		p.gap = math.Inf(1)
	}
	return p
}

// cross returns a value on the line next to one with another order. It tries some
// landmarks, and bisects between the start and the first that lies across. With
// descend, it also follows the gap downhill, and leaves args at the bottom.
func (l line) cross(descend bool) (float64, bool) {
	start := l.at(l.args[l.param])
	probes := []probe{start}
	for _, x := range l.landmarks() {
		p := l.at(l.Clamp(l.param, x))
		if p.order != start.order && p.order != ir.Unordered {
			if start.order != ir.Unordered {
				return l.bisect(start, p), true
			}
			start, l.args[l.param] = p, p.x
		}
		probes = append(probes, p)
	}
	if start.order == ir.Same {
		return start.x, descend
	}
	if !descend {
		return 0, false
	}
	bottom := l.descend(probes)
	if bottom.order != start.order {
		return l.bisect(start, bottom), true
	}
	l.args[l.param] = bottom.x
	return 0, false
}

// landmarks returns values that are likely to lie across a boundary.
func (l line) landmarks() []float64 {
	marks := make([]float64, 0, 12)
	for range 4 {
		marks = append(marks, l.Sample(l.param, l.rng))
	}
	other := l.args[l.rng.IntN(len(l.args))]
	marks = append(marks, other, -other, 0)
	if len(l.constants) > 0 {
		marks = append(marks, l.constants[l.rng.IntN(len(l.constants))])
	}
	far := math.Ldexp(1+math.Abs(marks[0]), 16)
	return append(marks, far, -far, l.Box[l.param].Lo, l.Box[l.param].Hi)
}

// bisect narrows a and b, whose orders differ, to neighbours, and returns one.
func (l line) bisect(a, b probe) float64 {
	format := l.program.Format
	for i, j := format.Rank(a.x), format.Rank(b.x); ; {
		k := i>>1 + j>>1 + i&j&1 // the sum may overflow
		if k == i || k == j {
			break
		}
		if p := l.at(format.Unrank(k)); p.order == a.order {
			a, i = p, k
		} else {
			b, j = p, k
		}
	}
	// A tie in floating point is seldom one in the reals, so ties come first.
	if b.order == ir.Same {
		a, b = b, a
	}
	if n := l.rng.IntN(8); n == 0 || n < 4 && a.order != ir.Same {
		return b.x
	}
	return a.x
}

// descend narrows in on the least gap near the best of probes, and stops early
// if the order changes. It finds the boundaries of thin bands and small discs.
func (l line) descend(probes []probe) probe {
	best := slices.MinFunc(probes, func(p, q probe) int { return cmp.Compare(p.gap, q.gap) })
	lo, hi := l.Box[l.param].Lo, l.Box[l.param].Hi
	for _, p := range probes {
		if p.x < best.x {
			lo = max(lo, p.x)
		} else if p.x > best.x {
			hi = min(hi, p.x)
		}
	}
	const golden, maxProbes = 0.382, 100
	for range maxProbes {
		end := hi
		if best.x-lo > hi-best.x {
			end = lo
		}
		x := l.Clamp(l.param, float64(best.x*(1-golden))+float64(end*golden))
		if x == best.x || x == end {
			break
		}
		p := l.at(x)
		if p.order != best.order && p.order != ir.Unordered {
			return p
		}
		if p.gap < best.gap {
			p, best = best, p
		}
		if p.x < best.x {
			lo = p.x
		} else {
			hi = p.x
		}
	}
	return best
}
