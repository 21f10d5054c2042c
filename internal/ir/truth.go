package ir

import "math"

// A Truth is the set of values that a condition may have, as in three-valued
// logic. The zero Truth is the empty set: no run gets there, or nobody has asked.
type Truth uint8

const (
	Yes Truth = 1 << iota
	No
	Maybe = Yes | No
)

// TruthOf returns Yes or No.
func TruthOf(b bool) Truth {
	if b {
		return Yes
	}
	return No
}

// Not swaps Yes and No.
func (t Truth) Not() Truth { return t&Yes<<1 | t&No>>1 }

// Indicator returns 1 for true and 0 for false. It goes through an integer so that
// the compiler needs no branch.
func Indicator(b bool) float64 {
	var one uint64
	if b {
		one = 0x3ff << 52
	}
	return math.Float64frombits(one)
}
