package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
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
	if err := floor.check(); err != nil {
		return nil, fmt.Errorf("polycarp: the floor %w", err)
	}
	if err := ceiling.check(); err != nil {
		return nil, fmt.Errorf("polycarp: the ceiling %w", err)
	}
	if math.IsInf(floor.Value, 1) || math.IsInf(ceiling.Value, -1) ||
		floor.comparesWith(ceiling) && floor.above(ceiling, 0).sign() == allInside {
		return nil, fmt.Errorf("polycarp: no altitude lies between floor %v and ceiling %v", floor, ceiling)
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

// WithAltitude is [Fence.WithLimits] for [Plain] numbers, in whatever unit the
// 3D queries use. Either may be infinite, as both are in a new fence.
func (f *Fence) WithAltitude(floor, ceiling float64) (*Fence, error) {
	return f.WithLimits(plain(floor), plain(ceiling))
}

// Locate3D is [Fence.Locate] for a point at the [Plain] altitude z. The floor
// and the ceiling are part of the boundary. The margin is horizontal only.
// Against a limit that has a reference z is uncertain: use [Fence.LocateFix].
func (f *Fence) Locate3D(x, y, z float64) Location {
	x, y, z = float64(x), float64(y), float64(z)
	if !f.built() || !finite3D(x, y, z) {
		return Uncertain
	}
	return f.atAltitude(f.Locate(x, y), z, Uncertain)
}

// LocateExact3D is [Fence.LocateExact] for a point at the [Plain] altitude z.
// It is [Uncertain] where a limit that has a reference could matter.
func (f *Fence) LocateExact3D(x, y, z float64) Location {
	x, y, z = float64(x), float64(y), float64(z)
	if !f.built() || !finite3D(x, y, z) {
		return Uncertain
	}
	return f.atAltitude(f.LocateExact(x, y), z, Boundary)
}

func finite3D(x, y, z float64) bool { return plane.Finite(x, y) && plane.Finite(z, 0) }

// atAltitude lifts a location in the footprint to the Plain altitude z. It
// returns onLimit for a point of the floor or the ceiling.
func (f *Fence) atAltitude(footprint Location, z float64, onLimit Location) Location {
	floor, ceiling := f.limits.floor, f.limits.ceiling
	switch {
	case footprint == Outside || floor.Unit == Plain && z < floor.Value || ceiling.Unit == Plain && z > ceiling.Value:
		return Outside
	case footprint == Uncertain || floor.Unit > Plain || ceiling.Unit > Plain:
		return Uncertain
	case floor.given() && z == floor.Value || ceiling.given() && z == ceiling.Value:
		return onLimit
	}
	return footprint
}

// hold tells whether a valid fix is between the floor and the ceiling.
func (l *limits) hold(fix *Fix) outlook {
	o := allInside
	if l.floor.given() {
		o = fix.above(l.floor).sign()
	}
	if l.ceiling.given() {
		o = o.and(fix.above(l.ceiling).sign().not())
	}
	return o
}
