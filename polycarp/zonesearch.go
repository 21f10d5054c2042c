package polycarp

import (
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// Zones finds which of many fences hold a point. It is immutable and safe to
// share between goroutines. A nil or zero Zones has no fences.
type Zones struct {
	fences   []*Fence
	periodic bool // some fence is
	index    zoneIndex
}

// NewZones indexes the fences, which may overlap. It copies the slice and
// shares the fences. It is an error if one is nil or not from [NewFence].
func NewZones(fences []*Fence) (*Zones, error) {
	if err := checkBuilt("fence", fences); err != nil {
		return nil, err
	}
	z := &Zones{fences: slices.Clone(fences), periodic: slices.ContainsFunc(fences, (*Fence).periodic)}
	z.index = newZoneIndex(z.fences)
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

// visit calls hit, in no set order, for each fence that the finite point is not outside of.
func (z *Zones) visit(x, y float64, exact bool, hit func(int, Location)) {
	if z == nil || len(z.fences) == 0 {
		return
	}
	if z.periodic && (x < -180 || x > 180) {
		z.search(x, x, y, exact, func(i int, l Location) {
			if !z.fences[i].periodic() {
				hit(i, l)
			}
		})
		z.search(outline.Longitude(x), x, y, exact, func(i int, l Location) {
			if z.fences[i].periodic() {
				hit(i, l)
			}
		})
		return
	}
	entries, listed := z.index.at(x, y)
	if !listed {
		z.search(x, x, y, exact, hit)
	}
	for _, e := range entries {
		if e.inside() {
			hit(e.fence(), Inside)
		} else if l := z.fences[e.fence()].locate(x, y, exact); l != Outside {
			hit(e.fence(), l)
		}
	}
}

// search locates (x, y) in each fence that reaches (reachX, y).
func (z *Zones) search(reachX, x, y float64, exact bool, hit func(int, Location)) {
	point := plane.At(reachX, y)
	for i, at := z.index.tree.Next(0, &point); i >= 0; i, at = z.index.tree.Next(at, &point) {
		if l := z.fences[i].locate(x, y, exact); l != Outside {
			hit(i, l)
		}
	}
}
