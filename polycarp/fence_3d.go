package polycarp

import "github.com/stablefp/stablefp/polycarp/internal/plane"

// WithAltitude is [Fence.WithLimits] for [Plain] numbers, in whatever unit the
// 3D queries use. Either may be infinite, as both are in a new fence.
// Prefer WithLimits, whose limits have a unit and a reference.
func (f *Fence) WithAltitude(floor, ceiling float64) (*Fence, error) {
	return f.WithLimits(plain(floor), plain(ceiling))
}

// Locate3D is [Fence.Locate] for a point at the [Plain] altitude z. The floor
// and the ceiling are part of the boundary. The margin is horizontal only.
// Against a limit that has a reference z is uncertain.
//
// Prefer [Fence.LocateFix]: the altitude of a [Fix] has a unit and a reference.
func (f *Fence) Locate3D(x, y, z float64) Location {
	x, y, z = float64(x), float64(y), float64(z)
	if !f.built() || !finite3D(x, y, z) {
		return Uncertain
	}
	return f.atAltitude(f.Locate(x, y), z, Uncertain)
}

// LocateExact3D is [Fence.LocateExact] for a point at the [Plain] altitude z.
// It is [Uncertain] where a limit that has a reference could matter: for
// those of [Fence.WithLimits], give a [Fix] to [Fence.LocateFix].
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
	below := floor.Unit == Plain && z < floor.Value
	above := ceiling.Unit == Plain && z > ceiling.Value
	hasReference := floor.Unit > Plain || ceiling.Unit > Plain
	switch {
	case footprint == Outside || below || above || f.limits.isInactive():
		return Outside
	case footprint == Uncertain || hasReference:
		return Uncertain
	case floor.given() && z == floor.Value || ceiling.given() && z == ceiling.Value:
		return onLimit
	}
	return footprint
}
