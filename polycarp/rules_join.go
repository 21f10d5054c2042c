package polycarp

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/region"
)

// JoinSharedEdges makes an edge that two keep-in fences share, vertex for vertex
// and side by side, no boundary of the keep-in area. Without it a vehicle on such
// an edge, or within the margin of it, is [Undecided].
//
// It joins the polygon fences that are each alone in their group. Near a shared
// edge the largest of their margins applies, and the vehicle must be within the
// vertical limits on both sides; if those differ, within the limits of every
// joined fence that it is over.
func JoinSharedEdges() RulesOption {
	return func(s *rulesSettings) { s.join = true }
}

// joinable reports whether keep-in fence i is made of polygons and alone in its group.
func (r *Rules) joinable(fences []*Fence, i int) bool {
	_, _, _, _, round := fences[i].circle()
	return !round && r.groupEnd[i] == i+1
}

// appendJoins appends further keep-in fences, which cover the shared edges: one
// for each layer of fences with equal limits, so that layers may be stacked, and
// one for all the layers together, so that neighbours may differ in height.
func (r *Rules) appendJoins(fences []*Fence) ([]*Fence, error) {
	type layer struct {
		limits   limits
		periodic bool
	}
	members := map[layer][]*Fence{}
	var layers []layer
	all := map[bool][]*Fence{} // by whether they are periodic
	for i, f := range fences[:len(r.groupEnd)] {
		if l := (layer{f.limits, f.periodic()}); r.joinable(fences, i) {
			if members[l] == nil {
				layers = append(layers, l)
			}
			members[l] = append(members[l], f)
			all[l.periodic] = append(all[l.periodic], f)
		}
	}
	join := func(parts []*Fence, l limits) error {
		joined, err := joinFences(parts)
		if err != nil {
			return fmt.Errorf("polycarp: joining the keep-in fences: %w", err)
		}
		limited := *joined
		limited.limits = l
		fences = append(fences, &limited)
		return nil
	}
	limitsDiffer := map[bool]bool{} // by whether they are periodic, as all is
	for _, l := range layers {
		limitsDiffer[l.periodic] = len(members[l]) < len(all[l.periodic])
		if len(members[l]) > 1 || !limitsDiffer[l.periodic] {
			if err := join(members[l], l.limits); err != nil {
				return nil, err
			}
		}
	}
	r.firstFootprintJoin = len(fences)
	for _, periodic := range []bool{false, true} {
		if limitsDiffer[periodic] {
			if err := join(all[periodic], limits{}); err != nil {
				return nil, err
			}
		}
	}
	return fences, nil
}

// joinFences returns the union of the footprints of one or more fences of
// polygons, with the largest of their margins. An edge that two polygons share
// side by side, vertex for vertex, is no boundary in it.
func joinFences(fences []*Fence) (*Fence, error) {
	var margin, tolerance band.Reach
	var regions []*region.Region
	joined := fences[0].frame
	for _, f := range fences {
		switch {
		case f.round != nil:
			return nil, errors.New("polycarp: a circle has no edges to share")
		case f.frame.periodic != joined.periodic:
			return nil, errors.New("polycarp: fences on the globe and in the plane cannot be joined")
		}
		margin = margin.Max(f.margins.reach(false))
		tolerance = tolerance.Max(f.margins.reach(true))
		joined.lonLat = joined.lonLat && f.frame.lonLat
		joined.fitsGlobe = joined.fitsGlobe && f.frame.fitsGlobe
		regions = append(regions, &f.region)
	}
	if margin.Meters > 0 && !joined.fitsGlobe {
		return nil, errors.New("polycarp: a fence with a margin in metres cannot be joined with one that is not in longitude and latitude")
	}
	return indexed(region.Join(regions), joined, newMargins(margin, tolerance, joined.periodic))
}
