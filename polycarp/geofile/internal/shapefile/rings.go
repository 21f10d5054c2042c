package shapefile

import (
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// assemble sorts a record's rings into polygons. Shells run clockwise and holes
// the other way, in any order; a hole belongs to the smallest shell around it.
// A hole in no shell becomes a shell, since it may be a zone.
func assemble(f *model.Feature, rings [][][2]float64) (polygons [][][][2]float64, err error) {
	var holes []int
	var areas []float64
	for i, ring := range rings {
		if area := clockwiseArea(ring); area < 0 {
			holes = append(holes, i)
		} else {
			polygons, areas = append(polygons, [][][2]float64{ring}), append(areas, area)
		}
	}
	if len(holes) == 0 {
		return polygons, nil
	}
	fences := make([]*polycarp.Fence, len(polygons))
	for i := range fences {
		if fences[i], err = polycarp.NewFence(polygons[i : i+1]); err != nil {
			return nil, err
		}
	}
	shells, err := polycarp.NewZones(fences)
	if err != nil {
		return nil, err
	}
	var around []polycarp.Hit
	for _, i := range holes {
		// A hole may touch shells, so look for a vertex that is on none.
		for _, p := range rings[i] {
			if around = shells.LocateExact(around[:0], p[0], p[1]); len(around) > model.MaxNesting {
				return nil, model.ErrNested
			}
			if !slices.ContainsFunc(around, func(h polycarp.Hit) bool { return h.Location != polycarp.Inside }) {
				break
			}
		}
		owner, least, size := -1, math.Inf(1), -clockwiseArea(rings[i])
		for _, hit := range around {
			if area := areas[hit.Index]; area >= size && area < least {
				owner, least = hit.Index, area
			}
		}
		if owner >= 0 {
			polygons[owner] = append(polygons[owner], rings[i])
			continue
		}
		if len(fences) > 0 { // else the writer has simply turned every shell the other way
			f.Suspect(fmt.Errorf("ring %d runs counterclockwise, as a hole does, but lies in no shell; reverse it if it is a zone", i))
		}
		polygons = append(polygons, [][][2]float64{rings[i]})
	}
	return polygons, nil
}

// buriedShell reports a shell that lies within another polygon, where it adds
// nothing. It is most likely a hole that its writer did not turn the other way.
func buriedShell(polygons [][][][2]float64) error {
	if len(polygons) < 2 {
		return nil
	}
	all, err := polycarp.NewFence(polygons)
	if err != nil {
		return err
	}
	for _, polygon := range polygons {
		// A shell's vertex is inside only if another polygon holds it. A hole may touch its shell at one place.
		shell := polygon[0]
		exposed := func(p [2]float64) bool { return all.LocateExact(p[0], p[1]) != polycarp.Inside }
		touch := slices.IndexFunc(shell, exposed)
		elsewhere := func(p [2]float64) bool { return p != shell[touch] && exposed(p) }
		if clockwiseArea(shell) != 0 && (touch < 0 || !slices.ContainsFunc(shell, elsewhere)) {
			return fmt.Errorf("the ring from (%v, %v) lies in another and runs the same way; reverse it if it is a hole, or else remove it", shell[0][0], shell[0][1])
		}
	}
	return nil
}

// clockwiseArea returns twice the signed area. Measuring from the first vertex
// keeps the products small, so only a ring with next to no area can get the wrong sign.
func clockwiseArea(ring [][2]float64) (area float64) {
	o := ring[0]
	for i := 2; i < len(ring); i++ {
		a, b := ring[i-1], ring[i]
		area += float64((b[0]-o[0])*(a[1]-o[1])) - float64((a[0]-o[0])*(b[1]-o[1]))
	}
	return area
}
