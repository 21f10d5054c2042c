package realnum

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
)

// ErrWorkLimit is wrapped in the panic of a Run that passes a limit.
var ErrWorkLimit = errors.New("past the limit of work")

// The limits of a Run. Real arithmetic may never reach what ends a loop in floats, as in
// "until x + step == x". Nothing tells such a loop from a long one, so all are counted.
const (
	maxTurns = 100_000_000
	maxCalls = 200_000
	// maxWork bounds what one loop may spend with records, in realeval's units of about a
	// nanosecond. A turn costs turnWork, and a question in doubt questionWork and its big numbers.
	maxWork      = 1 << 33
	turnWork     = 1 << 9
	questionWork = 1 << 12
)

// A Loop counts the turns of the loops in one call of a function.
type Loop struct{ turns, workAtStart int64 }

// Turn counts one turn of the loop at position, whose end is not fixed when it starts.
func (z *Run) Turn(loop *Loop, position string) {
	if loop.turns++; loop.turns > maxTurns || z.how != nil {
		z.checkLoop(loop, position)
	}
}

func (z *Run) checkLoop(loop *Loop, position string) {
	if loop.turns == 1 {
		loop.workAtStart = z.work.Load()
	}
	if loop.turns > maxTurns || z.how != nil && loop.turns*turnWork+z.work.Load()-loop.workAtStart > maxWork {
		z.fail(position, fmt.Errorf("a loop has not ended after %d turns, and may end only by rounding", loop.turns))
	}
}

// Enter starts the function at position, which may be recursive. Now and then it looks at
// the depth of the stack, whose overflow nothing could recover from.
func (z *Run) Enter(position string) {
	var deepest [1]uintptr
	if z.calls.Add(1)%(maxCalls/4) == 0 && runtime.Callers(maxCalls, deepest[:]) > 0 {
		z.fail(position, fmt.Errorf("a recursion is %d calls deep, and may end only by rounding", maxCalls))
	}
	if z.how != nil {
		z.checkRecursion(position)
	}
}

// checkRecursion bounds the work of a recursion that only gets deeper, and dearer at each call.
// One that divides its input and ends is seldom deep, and if so not for long.
func (z *Run) checkRecursion(position string) {
	const deep, samples = 500, 16
	work := z.work.Load()
	if work-z.workAtSample.Load() < maxWork/samples {
		return
	}
	z.workAtSample.Store(work)
	var deepest [1]uintptr
	if runtime.Callers(deep, deepest[:]) == 0 {
		z.workWhenShallow.Store(work)
	} else if work-z.workWhenShallow.Load() > maxWork {
		z.fail(position, fmt.Errorf("a recursion stays over %d calls deep, and may end only by rounding", deep))
	}
}

func (z *Run) fail(position string, cause error) {
	panic(fmt.Errorf("the real twin of %s is %w at %s: %w", z.name, ErrWorkLimit, position, cause))
}

// callerPosition returns the place from which this package was called.
func callerPosition() string {
	_, here, _, _ := runtime.Caller(0)
	for skip := 1; ; skip++ {
		_, file, line, ok := runtime.Caller(skip)
		if !ok || filepath.Dir(file) != filepath.Dir(here) || strings.HasSuffix(file, "_test.go") {
			return fmt.Sprintf("%s:%d", filepath.Base(file), line)
		}
	}
}
