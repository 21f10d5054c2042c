package realnum

import (
	"slices"
	"sync/atomic"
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
	stores      int // how many values undo holds
	isTakenBack bool

	calls, work atomic.Int64
}

// maxStores is the most values that a trial may overwrite, and so bounds its memory.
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
	z.how, z.undo = asItStands, nil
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

// note keeps the means to restore so many values, in a trial.
func (z *Run) note(values int, undo func()) {
	if z.stores += values; z.stores > maxStores {
		z.Effect()
	}
	z.undo = append(z.undo, undo)
}

// At returns p, through which the caller is about to store.
func At[T any](z *Run, p *T) *T {
	if z.how == nil {
		old := *p
		z.note(1, func() { *p = old })
	}
	return p
}

// over notes what s holds, since all of that is about to be overwritten.
func over[E any](z *Run, s []E) {
	if z.how == nil && len(s) > 0 {
		old := slices.Clone(s[:min(len(s), maxStores+1)])
		z.note(len(s), func() { copy(s, old) })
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
