package polycarp

import (
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// WithAltitude returns a fence with the same footprint that reaches from floor
// to ceiling, in whatever unit the queries use. Either may be infinite, as both
// are in a new fence. The two fences share one index.
//
// The limits count in the 3D queries. [Fence.Locate] and [Fence.LocateExact]
// still answer for the footprint.
func (f *Fence) WithAltitude(floor, ceiling float64) (*Fence, error) {
	if !f.built() {
		return nil, errors.New("polycarp: WithAltitude needs a fence from NewFence")
	}
	if !(floor <= ceiling) || math.IsInf(floor, 1) || math.IsInf(ceiling, -1) {
		return nil, fmt.Errorf("polycarp: no altitude lies between floor %v and ceiling %v", floor, ceiling)
	}
	limited := *f
	limited.floor, limited.ceiling = floor, ceiling
	return &limited, nil
}

// Locate3D is [Fence.Locate] for a point at altitude z. The floor and the
// ceiling are part of the boundary. The margin is horizontal only.
func (f *Fence) Locate3D(x, y, z float64) Location {
	if !f.built() || !finite3D(x, y, z) {
		return Uncertain
	}
	return f.atAltitude(f.Locate(x, y), z, Uncertain)
}

// LocateExact3D is [Fence.LocateExact] for a point at altitude z.
func (f *Fence) LocateExact3D(x, y, z float64) Location {
	if !f.built() || !finite3D(x, y, z) {
		return Uncertain
	}
	return f.atAltitude(f.LocateExact(x, y), z, Boundary)
}

func finite3D(x, y, z float64) bool { return plane.Finite(x, y) && plane.Finite(z, 0) }

// atAltitude lifts a location in the footprint to altitude z. It returns
// onLimit for a point of the floor or the ceiling.
func (f *Fence) atAltitude(footprint Location, z float64, onLimit Location) Location {
	switch {
	case footprint == Outside || z < f.floor || z > f.ceiling:
		return Outside
	case z == f.floor || z == f.ceiling:
		return onLimit
	}
	return footprint
}

func (f *Fence) hasAltitude() bool { return !math.IsInf(f.floor, 0) || !math.IsInf(f.ceiling, 0) }
