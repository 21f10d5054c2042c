package exactstage

import (
	"github.com/stablefp/stablefp/internal/eval/realnum"
	"github.com/stablefp/stablefp/internal/ir"
)

// quick returns the real value of id in two floats. Nothing is known of it if the run
// fails on the way, or if a test needs big numbers.
func (r *run) quick(f *frame, id ir.ID) realnum.Real {
	n, c := &r.program.Nodes[id], &f.cells[id]
	switch {
	case n.Op == ir.Param:
		return realnum.Of(f.args[n.Index])
	case n.Op == ir.Const && n.Real == nil:
		return realnum.Of(n.Value)
	case c.hasQuick:
		return c.quick
	}
	result := realnum.Unknown()
	switch {
	case n.Op == ir.Const:
		result = r.literals[id].quick
	case n.Op == ir.Select:
		if guard := r.decide(f, n.Args[0]); guard != ir.Maybe {
			result = r.quick(f, arm(n, guard))
		}
	case n.Op.IsArithmetic():
		var x [3]realnum.Real
		for i, arg := range n.Operands() {
			x[i] = r.quick(f, arg)
		}
		result = realnum.Apply(n.Op, x[0], x[1], x[2])
	}
	c.quick, c.hasQuick = result, true
	return result
}

// NearestQuickly is the first stage of Nearest, for arguments that are finite values of
// the format. It does not allocate.
func (r *Runner) NearestQuickly(args []float64) (nearest float64, isSure bool) {
	var few [32]cell
	f := frame{args, few[:]}
	if len(r.program.Nodes) > len(few) {
		s := r.borrow()
		defer r.scratch.Put(s)
		s.cells = zeroed(s.cells, len(r.program.Nodes))
		f.cells = s.cells
	}
	state := run{Runner: r, expectsNoTie: true}
	result := state.quick(&f, r.program.Root)
	if state.exact != nil {
		r.scratch.Put(state.exact)
	}
	return realnum.Nearest(result, r.program.Format)
}
