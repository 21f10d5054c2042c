package polycarp

import (
	"cmp"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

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

// Locate3D is [Zones.Locate] for [Fence.Locate3D].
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
