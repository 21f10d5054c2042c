package polycarp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// Zones finds which of many fences hold a point. It is immutable and safe to
// share between goroutines. A nil or zero Zones has no fences.
type Zones struct {
	fences    []*Fence
	index     zoneIndex
	vertices  int  // of all the fences, and one more for each, so that circles count
	wraps     bool // some fence looks across the antimeridian
	offGlobe  bool // some fence cannot be in longitude and latitude
	local     bool // every fence has LocalMeters
	overhangs bool // some fence is written beyond the map
}

// NewZones indexes the fences, which may overlap. It copies the slice and
// shares the fences. It is an error if one is nil or zero, or if some have
// [LocalMeters] and others do not.
func NewZones(fences []*Fence) (*Zones, error) {
	if err := checkBuilt("fence", fences); err != nil {
		return nil, err
	}
	if err := checkOneFrame(fences); err != nil {
		return nil, err
	}
	z := &Zones{fences: slices.Clone(fences), index: newZoneIndex(fences)}
	for _, f := range fences {
		box := f.bounds()
		z.vertices += f.vertices() + 1
		z.wraps = z.wraps || f.wraps()
		z.offGlobe = z.offGlobe || !f.frame.fitsGlobe
		z.local = f.local()
		z.overhangs = z.overhangs || box.Lo[0] < -180 || box.Hi[0] > 180
	}
	return z, nil
}

func checkBuilt(kind string, fences []*Fence) error {
	for i, f := range fences {
		if !f.built() {
			return fmt.Errorf("polycarp: %s %d is nil or not from NewFence", kind, i)
		}
	}
	return nil
}

// checkOneFrame refuses fences to which one fix would mean different things.
func checkOneFrame(fences []*Fence) error {
	local := slices.IndexFunc(fences, (*Fence).local)
	other := slices.IndexFunc(fences, func(f *Fence) bool { return !f.local() })
	if local >= 0 && other >= 0 {
		return fmt.Errorf("polycarp: fence %d has LocalMeters and fence %d does not, so metres would read that as degrees: give LocalMeters to all or to none", local, other)
	}
	return nil
}

// A Hit is a fence that a point is not outside of.
type Hit struct {
	Index    int // in the slice given to NewZones
	Location Location
}

// Locate appends a [Hit] to dst for each fence whose [Fence.Locate] is [Inside]
// or [Uncertain], in the order of the fences, and returns the result. It
// allocates only if dst lacks room. A point that is not finite is Uncertain in every fence.
func (z *Zones) Locate(dst []Hit, x, y float64) []Hit { return z.appendHits(dst, x, y, false) }

// LocateExact is [Zones.Locate] for [Fence.LocateExact].
func (z *Zones) LocateExact(dst []Hit, x, y float64) []Hit { return z.appendHits(dst, x, y, true) }

// Locate3D is [Zones.Locate] for [Fence.Locate3D]. Prefer [Zones.LocateFix]:
// the altitude of a [Fix] has a unit and a reference.
func (z *Zones) Locate3D(dst []Hit, x, y, altitude float64) []Hit {
	return z.LocateFix(dst, Fix{X: x, Y: y, Altitude: plain(altitude)})
}

func (z *Zones) appendHits(dst []Hit, x, y float64, exact bool) []Hit {
	x, y = float64(x), float64(y)
	if !plane.Finite(x, y) {
		return z.appendUncertain(dst)
	}
	entries, tile, listed := z.listed(x, y)
	if !listed {
		start := len(dst)
		z.visit(x, y, exact, func(i int, l Location) { dst = append(dst, Hit{i, l}) })
		sortHits(dst[start:])
	}
	for i := range entries {
		if l := z.locate(&entries[i], tile, x, y, exact); l != Outside {
			dst = append(dst, Hit{int(entries[i].fence), l})
		}
	}
	return dst
}

func (z *Zones) appendUncertain(dst []Hit) []Hit {
	if z != nil {
		for i := range z.fences {
			dst = append(dst, Hit{i, Uncertain})
		}
	}
	return dst
}

func sortHits(hits []Hit) {
	slices.SortFunc(hits, func(a, b Hit) int { return cmp.Compare(a.Index, b.Index) })
}

// LocateFix is [Zones.Locate] for [Fence.LocateFix]. The index may show that a fix is
// outside a fence which, asked alone, says [Uncertain]; that fence is left out.
func (z *Zones) LocateFix(dst []Hit, fix Fix) []Hit {
	if !fix.admit() {
		return z.appendUncertain(dst)
	}
	start := len(dst)
	if entries, tile, listed := z.listed(fix.X, fix.Y); listed && fix.accuracy() == (reach{}) {
		for i := range entries { // which are in order
			if footprint := z.locate(&entries[i], tile, fix.X, fix.Y, false); footprint != Outside {
				dst = z.appendAtHeight(dst, int(entries[i].fence), footprint, &fix)
			}
		}
		return dst
	}
	z.visitFootprints(&fix, func(i int, footprint Location) { dst = z.appendAtHeight(dst, i, footprint, &fix) })
	sortHits(dst[start:])
	return dst
}

// appendAtHeight appends the hit of a fix on fence i, unless it is surely above or below that.
func (z *Zones) appendAtHeight(dst []Hit, i int, footprint Location, fix *Fix) []Hit {
	if where := throughout(footprint).and(z.fences[i].limits.hold(fix)); where != allOutside {
		dst = append(dst, Hit{i, where.location()})
	}
	return dst
}
