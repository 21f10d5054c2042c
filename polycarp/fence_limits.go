package polycarp

import (
	"errors"
	"fmt"
	"math"
)

// limits are a fence's floor and ceiling, each finite or none.
type limits struct{ floor, ceiling Altitude }

// WithLimits returns a fence with the same footprint that reaches from floor to
// ceiling, which may differ in unit and in reference. The zero [Altitude] is no
// limit. The two fences share one index.
//
// The limits count wherever a [Fix] is given. [Fence.Locate] and the other
// queries without an altitude still answer for the footprint.
func (f *Fence) WithLimits(floor, ceiling Altitude) (*Fence, error) {
	floor.Value, ceiling.Value = float64(floor.Value), float64(ceiling.Value)
	if !f.built() {
		return nil, errors.New("polycarp: vertical limits need a fence from NewFence")
	}
	if err := floor.checkLimit(); err != nil {
		return nil, fmt.Errorf("polycarp: the floor %w", err)
	}
	if err := ceiling.checkLimit(); err != nil {
		return nil, fmt.Errorf("polycarp: the ceiling %w", err)
	}
	swapped := floor.comparesWith(ceiling) && floor.above(ceiling, 0).sign() == allInside
	if swapped || math.IsInf(floor.Value, 1) || math.IsInf(ceiling.Value, -1) {
		return nil, fmt.Errorf("polycarp: no altitude lies between floor %v and ceiling %v", floor, ceiling)
	}
	if f.limits.isInactive() {
		return f, nil
	}
	limited := *f
	limited.limits = limits{}
	if !math.IsInf(floor.Value, 0) {
		limited.limits.floor = floor
	}
	if !math.IsInf(ceiling.Value, 0) {
		limited.limits.ceiling = ceiling
	}
	return &limited, nil
}

// Inactive returns a fence with the same footprint that holds nothing at any altitude. It
// keeps the place of a zone that is not in force, so that the others keep their indices. As a
// keep-out fence it forbids nothing, and as a keep-in fence it allows nothing. New limits leave it inactive.
//
// As with any limits, [Fence.Locate] still answers for the footprint; use [Fence.LocateFix].
func (f *Fence) Inactive() *Fence {
	if !f.built() {
		return f
	}
	inactive := *f
	inactive.limits = limits{floor: Altitude{Unit: unreachable}}
	return &inactive
}

func (l *limits) isInactive() bool { return l.floor.Unit == unreachable }

// hold tells whether a valid fix is between the floor and the ceiling.
func (l *limits) hold(fix *Fix) locationRange {
	if l.isInactive() {
		return allOutside
	}
	between := allInside
	if l.floor.given() {
		between = fix.above(l.floor).sign()
	}
	if l.ceiling.given() {
		between = between.and(fix.above(l.ceiling).sign().not())
	}
	return between
}
