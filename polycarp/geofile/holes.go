package geofile

import (
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// checkHoles refuses a hole that leaves its shell, fills it or lies in another hole.
// Some writers put a second shell, a copy of the first or an island there, and a zone
// would vanish. Each vertex is looked up in an index, so the time is all but linear.
func (s *settings) checkHoles(p *part) error {
	// The margin forgives holes that touch, once rounded to 6 decimals.
	lenient := *s
	lenient.margins = []polycarp.Option{polycarp.Margin(2e-6)}
	for i, polygon := range p.Polygons {
		if len(polygon) > 1 {
			if err := lenient.checkHolesOf(p, polygon); err != nil {
				return fmt.Errorf("polygon %d, %w", i, err)
			}
		}
	}
	return nil
}

// freeIslands makes a polygon of each hole that lies outside its shell, and reports whether there was any.
func (s *settings) freeIslands(p *part) (freed bool) {
	var polygons [][][][2]float64
	for _, polygon := range p.Polygons {
		shell, err := s.fence(p, [][][][2]float64{polygon[:1]})
		if err != nil {
			return false
		}
		kept := [][][2]float64{polygon[0]}
		for _, hole := range polygon[1:] {
			alone, err := s.fence(p, [][][][2]float64{{hole}})
			surrounds := err != nil || s.locate(p, alone, polygon[0][0]) != polycarp.Outside // as when the rings are swapped
			if surrounds || slices.ContainsFunc(hole, func(v [2]float64) bool { return s.locate(p, shell, v) != polycarp.Outside }) {
				kept = append(kept, hole)
			} else {
				polygons, freed = append(polygons, [][][2]float64{hole}), true
			}
		}
		polygons = append(polygons, kept)
	}
	if freed {
		p.Polygons = polygons
	}
	return freed
}

// locate looks up a vertex of a part, on whichever copy of the map it is drawn.
func (s *settings) locate(p *part, f *polycarp.Fence, v [2]float64) polycarp.Location {
	if p.System.Kind == model.Geographic && !s.planar {
		v[0] = math.Remainder(v[0], 360)
	}
	return f.Locate(v[0], v[1])
}

func (s *settings) checkHolesOf(p *part, polygon [][][2]float64) error {
	const advice = "if it is a zone, make it a polygon of its own"
	locate := func(f *polycarp.Fence, v [2]float64) polycarp.Location { return s.locate(p, f, v) }
	shell, err := s.fence(p, [][][][2]float64{polygon[:1]})
	if err != nil {
		return err
	}
	holes := polygon[1:]
	var others *polycarp.Fence // a hole's own vertices are on its boundary, so never inside it
	if len(holes) > 1 {
		if others, err = s.fence(p, slices.Collect(slices.Chunk(holes, 1))); err != nil {
			return err
		}
	}
	for j, hole := range holes {
		enters := false
		for _, v := range hole {
			inShell := locate(shell, v)
			if inShell == polycarp.Outside {
				return fmt.Errorf("ring %d is a hole, but its vertex (%v, %v) lies outside its shell; %s", j+1, v[0], v[1], advice)
			} else if locate(others, v) == polycarp.Inside {
				return fmt.Errorf("ring %d is a hole, but its vertex (%v, %v) lies in another hole; %s", j+1, v[0], v[1], advice)
			}
			enters = enters || inShell == polycarp.Inside
		}
		if enters {
			continue
		}
		// Every vertex is on the shell, so only the edges tell which side the hole is on.
		for k, v := range hole {
			inShell := locate(shell, s.midway(p, v, hole[(k+1)%len(hole)]))
			if inShell == polycarp.Outside {
				return fmt.Errorf("ring %d is a hole, but its edge from (%v, %v) runs outside its shell; %s", j+1, v[0], v[1], advice)
			}
			enters = enters || inShell == polycarp.Inside
		}
		if enters {
			continue
		}
		alone, err := s.fence(p, [][][][2]float64{{hole}})
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(polygon[0], func(v [2]float64) bool { return locate(alone, v) == polycarp.Outside }) {
			return fmt.Errorf("ring %d is a hole, but takes away all of its shell; remove the ring", j+1)
		}
	}
	return nil
}

// midway returns the middle of an edge, as the part's fence draws it.
func (s *settings) midway(p *part, a, b [2]float64) [2]float64 {
	switch {
	case p.System.Kind == model.Projected || s.planar && p.Edges < model.Geodesics:
	case s.isCurved(p):
		meters, azimuth, _ := wgs84.Inverse(a[0], a[1], b[0], b[1]) // the fence has refused an edge that this cannot measure
		lon, lat := wgs84.Direct(a[0], a[1], azimuth, meters/2)
		return [2]float64{lon, lat}
	case s.shortWay || p.Edges != model.Straight:
		b[0] = a[0] + math.Remainder(b[0]-a[0], 360)
	}
	return [2]float64{float64(a[0]/2) + float64(b[0]/2), float64(a[1]/2) + float64(b[1]/2)}
}
