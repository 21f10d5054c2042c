package fpcore

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A source is all that is needed to convert any program of a text. It does not
// change once Parse has returned.
type source struct {
	text      string
	loopLimit int
	named     map[string][]definition // by identifier, in the order of the text
}

// A definition is a program that later ones may call.
type definition struct {
	offset int
	f      *expr.Func // nil if it was not converted
}

// definitionBefore returns the last program of that name that starts before offset.
func (s *source) definitionBefore(name string, offset int) (f *expr.Func, found bool) {
	all := s.named[name]
	i, _ := slices.BinarySearchFunc(all, offset, func(d definition, offset int) int { return cmp.Compare(d.offset, offset) })
	if i == 0 {
		return nil, false
	}
	return all[i-1].f, true
}

// A program that is called stays built, so their number has a limit.
const maxCalled = 1 << 15

var errManyCalled = fmt.Errorf("%w: the text calls more than %d different programs; split it", expr.ErrTooLarge, maxCalled)

// keep reports whether there is room to hold one more built program. A Func
// takes about 100 bytes a step, which is far more than its text.
func (r *reader) keep(steps int) bool {
	const stepsPerFunc, maxKept = 16, 1 << 15
	if steps += stepsPerFunc; r.kept+steps > maxKept {
		return false
	}
	r.kept += steps
	return true
}

// postponed returns a Func that converts the program at offset again when it is
// first used. That succeeded once, with no more to spend.
func (s *source) postponed(offset int) *expr.Func {
	f := new(expr.Func)
	ir.Postpone(f, func() *ir.View[expr.Node] {
		core, _, _ := newReader(s).core(formAt(s.text, offset))
		return ir.Follow[expr.Node](core.Func)
	})
	return f
}
