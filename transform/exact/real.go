package exact

import "github.com/stablefp/stablefp/internal/eval/realnum"

// A Real is a real number, as generated code computes with it: two floats and a bound on
// their error. It has a method for each operation of the language, named as in package
// math. Its zero value is 0.
type Real = realnum.Real

// Around returns the real number that is within err of hi + lo.
func Around(hi, lo, err float64) Real { return realnum.Around(hi, lo, err) }
