package roundoff

import (
	"math"

	"github.com/stablefp/stablefp/internal/analysis/roundoff/affine"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

type span = interval.Interval

// A side is one of the two runs that are compared.
type side int

const (
	inReals side = iota
	inFloats
)

var sides = [...]side{inReals, inFloats}

// A ref is an entry's place on the tape.
type ref int32

const (
	none      ref = iota // not evaluated
	unreached            // no run gives a value
	zero                 // the number 0, which also stands for spare operands
)

// An entry is what is known of a node's value on one box of inputs, under the
// path conditions in force when it was made.
type entry struct {
	on   [2]span  // the value on each side; empty if that run gives none
	err  span     // float − real; of a comparison, that of left − right
	grid [2]int32 // the value on each side is a multiple of 2^grid

	// Unless opaque is set, err = own + Σ slope[i]·(err of args[i]), exactly, for
	// some numbers in these intervals. FMA's third slope is 1.
	own   span
	slope [2]span
	args  [3]ref

	// These serve only Shares. For that, an input or a constant also has all its error in the field own.
	node     ir.ID // that the entry was made for
	worseArm ref   // of a join, the one with the greater error

	forms [3]affine.Ref // by quantity, if the machine has relations and they say more

	fault       int32 // if positive, nothing else is valid; see machine.faults
	opaque      bool  // err is not explained by args, nor is a truth value
	swept       bool  // err has been tightened by a sweep
	keepsSign   bool  // the float and the real value have the same sign
	roundedOnce bool  // the float value is the rounding of the real one

	truths     [2]ir.Truth // of a condition, on each side
	divergesAt ir.Truth    // the real truth values at which the float one may differ
}

var (
	nothing = entry{on: [2]span{interval.Empty, interval.Empty}, opaque: true}
	one     = interval.Point(1)
)

// has reports whether the run on side s may give a value.
func (e *entry) has(s side) bool { return !e.on[s].IsEmpty() || e.truths[s] != 0 }

func (e *entry) hasBoth() bool { return e.has(inReals) && e.has(inFloats) }

func (e *entry) hasEither() bool { return e.has(inReals) || e.has(inFloats) }

func (e *entry) isCondition() bool { return e.truths != [2]ir.Truth{} }

// drop records that the run on side s gives no value.
func (e *entry) drop(s side) {
	e.on[s], e.truths[s], e.forms[s] = interval.Empty, 0, 0
	// With one run gone, there is nothing to compare.
	e.divergesAt = 0
	e.err, e.forms[theError] = span{}, 0
	e.opaque = true
}

// replaceError gives e an error that was found by other means than its operands,
// and forgets all else that related its two values. An empty err means that no
// input has both runs here.
func (e *entry) replaceError(err span) {
	if err.IsEmpty() {
		err = span{}
	}
	e.err, e.forms[theError] = err, 0
	e.opaque = true
	e.keepsSign, e.roundedOnce = false, false
}

// cover widens e to hold the runs of other too. The forms are left to the caller.
func (e *entry) cover(other *entry) {
	for _, s := range sides {
		if other.has(s) {
			e.on[s] = e.on[s].Hull(other.on[s])
			e.grid[s] = min(e.grid[s], other.grid[s])
			e.truths[s] |= other.truths[s]
		}
	}
	if other.hasBoth() {
		e.err = e.err.Hull(other.err)
		e.divergesAt |= other.divergesAt
		e.keepsSign = e.keepsSign && other.keepsSign
		e.roundedOnce = e.roundedOnce && other.roundedOnce
	}
}

// hull holds the value on both sides, and so every number between them.
func (e *entry) hull() span { return e.on[inReals].Hull(e.on[inFloats]) }

// Grids lie within ±maxGrid: zero has the coarsest, and the finest says nothing.
const (
	maxGrid = 1 << 20
	noGrid  = -maxGrid
)

// gridOf returns the exponent of x's last nonzero bit.
func gridOf(x float64) int32 {
	if x == 0 {
		return maxGrid
	}
	return int32(ir.LastBit(x))
}

// ceilLog2 returns the least k ≥ −1022 with x ≤ 2ᵏ, for x > 0.
func ceilLog2(x float64) int32 { return int32((math.Float64bits(x)-1)>>52) - 1022 }

// floorLog2 returns the exponent of a normal x, and −1023 for a smaller one.
func floorLog2(x float64) int32 { return int32(math.Float64bits(x)>>52&0x7ff) - 1023 }

// pow2 returns 2ᵏ, or less where that is out of range.
func pow2(k int32) float64 {
	if k < -1022 {
		return math.Ldexp(1, int(k))
	}
	return math.Float64frombits(uint64(min(k, 1023)+1023) << 52)
}

func isPowerOfTwo(x span) bool {
	return x.IsPoint() && x.Lo != 0 && math.Float64bits(x.Lo)<<12 == 0
}
