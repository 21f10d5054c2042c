package realnum

import (
	"slices"
	"sync/atomic"
	"unsafe"
)

// A Run is one call of a real twin. Floats become Reals through it, and it answers every
// question about them. The zero Run is ready for Do.
//
// Records cost ten times the arithmetic, and are seldom read. So a twin first runs on
// trial, without any. If a question is in doubt, the trial is taken back, and the twin runs
// again with records. For that, a trial notes what each store overwrites, and stops before
// any effect that cannot be undone. So each effect that can be seen happens once.
//
// Starting a goroutine is such an effect, and so is letting a closure out. Only a Run
// that records is therefore shared, and it changes nothing but its counters.
type Run struct {
	// how is the record of a loaded float. It is nil during the trial.
	how         *record
	name        string
	undo        []func()
	noted       map[place]bool // what undo restores
	isTakenBack bool

	calls, work atomic.Int64
	// These are what work was when Enter last looked at the stack, and last found it shallow.
	workAtSample, workWhenShallow atomic.Int64
}

// maxStores is the most places that a trial may overwrite, and so bounds its memory.
const maxStores = 1 << 16

// Do runs body, which is the twin of the function that name gives.
func (z *Run) Do(name string, body func()) {
	z.name = name
	if z.try(body); !z.isTakenBack {
		return
	}
	for _, undo := range slices.Backward(z.undo) {
		undo()
	}
	z.how, z.undo, z.noted = asItStands, nil, nil
	body()
}

// try runs the trial. No deferred call of the twin's can meet the panic that stops it,
// since to defer one is an effect.
func (z *Run) try(body func()) {
	defer func() {
		if z.isTakenBack {
			_ = recover()
		}
	}()
	body()
}

// Effect must be called before anything that cannot be undone. It ends a trial.
func (z *Run) Effect() {
	if z.how == nil {
		z.isTakenBack = true
		panic("a trial of a real twin is taken back")
	}
}

// A place is the memory of one value.
type place struct {
	address unsafe.Pointer
	size    uintptr
}

// At returns p, through which the caller is about to store. A trial keeps what was there first.
func At[T any](z *Run, p *T) *T {
	if at := (place{unsafe.Pointer(p), unsafe.Sizeof(*p)}); z.how == nil && !z.noted[at] {
		if len(z.undo) == maxStores {
			z.Effect()
		} else if z.noted == nil {
			z.noted = map[place]bool{}
		}
		old := *p
		z.undo, z.noted[at] = append(z.undo, func() { *p = old }), true
	}
	return p
}

// over is At for each element of s.
func over[E any](z *Run, s []E) {
	for i := 0; i < len(s) && z.how == nil; i++ {
		At(z, &s[i])
	}
}

// Copy is the built-in copy.
func Copy[E any](z *Run, to, from []E) int {
	over(z, to[:min(len(to), len(from))])
	return copy(to, from)
}

// Append is the built-in append, which stores in the spare capacity of s if there is enough.
func Append[S ~[]E, E any](z *Run, s S, more ...E) S {
	if end := len(s) + len(more); end <= cap(s) {
		over(z, s[len(s):end])
	}
	return append(s, more...)
}
