package exact

import "github.com/stablefp/stablefp/internal/eval/realnum"

// ErrWorkLimit is wrapped in the error with which a real twin panics, if a loop or a recursion
// does not end, or a number needs too many digits. That error names the position.
var ErrWorkLimit = realnum.ErrWorkLimit

// A Real is a real number, as generated code computes with it: two floats and a bound on
// their error. Its zero value is 0. Real twins use its methods Add, Sub, Mul, Div, Square
// and Neg. The others keep no record, and are for the code of transform.Accurate.
type Real = realnum.Real

// A Run is one call of a real twin. Its methods make Reals, compare and round them, and
// are the functions of package math on them.
type Run = realnum.Run

// A Loop counts the turns of a real twin's loops.
type Loop = realnum.Loop

// Around returns the real number that is within err of hi + lo.
func Around(hi, lo, err float64) Real { return realnum.Around(hi, lo, err) }

// At returns p, and lets z take back the store through it that follows.
func At[T any](z *Run, p *T) *T { return realnum.At(z, p) }

// Copy is the built-in copy, which z can take back.
func Copy[E any](z *Run, to, from []E) int { return realnum.Copy(z, to, from) }

// Append is the built-in append, which z can take back.
func Append[S ~[]E, E any](z *Run, s S, more ...E) S { return realnum.Append(z, s, more...) }

// The compiler inlines a method of an internal package into a twin only if this package has
// inlined it too. These calls are here for that, and halve a twin's time.
var _ = func(z *Run, loop *Loop, x float64) bool {
	z.Turn(loop, "")
	z.Effect()
	a, b := z.Add(x, x), z.Sub(x, x)
	return z.Less(a, b) || z.LessEq(a, b) || z.Greater(a, b) || z.GreaterEq(a, b) || z.Equal(a, z.Of(x))
}
