package polycarp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/region"
)

// JoinSharedEdges makes what two keep-in fences share no boundary of the keep-in
// area: an edge between neighbours, or a level between layers. Without it a vehicle
// there, or within the margin of it, is [Undecided]. It applies to the fences that
// are each alone in their group, are not [Fence.Inactive] and have no [Unknown] limit.
//
// Polygons share an edge, or part of one, where both run exactly along the same
// line: a vertex that misses its neighbour's edge by a rounding leaves a gap. Fences
// with [Geodesic] edges or [ToleranceMeters] must match vertex for vertex, and
// geodesic edges join no others. Near a shared edge, the largest margin applies of the
// fences that such edges link. The vehicle must be within the vertical limits on both
// sides; if those differ, within the limits of every linked fence that it is over.
//
// Layers, which may be circles, share a level where the ceiling of one is at or above the
// floor of the next, from the same reference. Write equal levels in the same unit. The
// vehicle must be surely over both footprints. Its vertical accuracy may span up to 32 layers.
func JoinSharedEdges() RulesOption {
	return func(s *rulesSettings) { s.join = true }
}

// joinable reports whether keep-in fence i is made of polygons, is alone in its group,
// and can surely hold a vehicle.
func (r *Rules) joinable(f *Fence, i int) bool {
	hasUnknownLimit := f.limits.floor.Unit == Unknown || f.limits.ceiling.Unit == Unknown
	return f.round == nil && r.groupEnd[i] == i+1 && !f.limits.isInactive() && !hasUnknownLimit
}

// appendJoins appends further keep-in fences, which cover the shared edges: one for
// each group of neighbours with equal limits, so that layers may be stacked, and then
// one for each group of neighbours whose limits differ.
func (r *Rules) appendJoins(fences []*Fence) ([]*Fence, error) {
	r.inFootprintJoin = make([]bool, len(r.groupEnd))
	join := func(group []int, l limits) error {
		parts := make([]*Fence, len(group))
		for k, i := range group {
			parts[k] = fences[i]
		}
		joined, err := joinFences(parts)
		if err != nil {
			return fmt.Errorf("polycarp: joining the keep-in fences: %w", err)
		}
		joined.limits = l
		fences = append(fences, joined)
		return nil
	}
	var joinable []int
	for i, f := range fences[:len(r.groupEnd)] {
		if r.joinable(f, i) {
			joinable = append(joinable, i)
		}
	}
	var uneven [][]int
	for _, group := range neighbours(fences, joinable, edgeKindOf) {
		layers := [][]int{group}
		if slices.ContainsFunc(group, func(i int) bool { return fences[i].limits != fences[group[0]].limits }) {
			uneven = append(uneven, group)
			layers = neighbours(fences, group, func(f *Fence) limits { return f.limits })
		}
		for _, layer := range layers {
			if err := join(layer, fences[layer[0]].limits); err != nil {
				return nil, err
			}
		}
	}
	r.firstFootprintJoin = len(fences)
	for _, group := range uneven {
		if err := join(group, limits{}); err != nil {
			return nil, err
		}
		for _, i := range group {
			r.inFootprintJoin[i] = true
		}
	}
	return fences, nil
}

// An edgeKind says what line runs between two vertices. Edges of different kinds may leave a gap.
type edgeKind struct{ periodic, geodesic bool }

func edgeKindOf(f *Fence) edgeKind { return edgeKind{f.frame.periodic, f.frame.geodesic} }

// neighbours sorts the chosen fences into groups that have one key and are linked by
// shared edges. It leaves out those that share none.
func neighbours[Key comparable](fences []*Fence, chosen []int, keyOf func(*Fence) Key) (groups [][]int) {
	var keys []Key
	members := map[Key][]int{}
	for _, i := range chosen {
		key := keyOf(fences[i])
		if members[key] == nil {
			keys = append(keys, key)
		}
		members[key] = append(members[key], i)
	}
	for _, key := range keys {
		var regions []*region.Region
		for _, i := range members[key] {
			regions = append(regions, &fences[i].region)
		}
		for _, group := range region.Neighbours(regions) {
			for k := range group {
				group[k] = members[key][group[k]]
			}
			groups = append(groups, group)
		}
	}
	return groups
}

// joinFences returns the union of the footprints of one or more fences of
// polygons, with the largest of their margins. An edge that two polygons share
// side by side, in whole or in part, is no boundary in it.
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
