package region

import (
	"math"
	"math/bits"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/ringtree"
)

// A Region is an indexed outline. Its queries take finite coordinates. A copy
// of a Region refers to the original.
type Region struct {
	Grid grid.Index
	Tree ringtree.Tree
	Settings
	overlaid bool // see outline.Outline
}

// Settings say how to read an outline.
type Settings struct {
	Wraps       bool // x is a longitude, taken modulo 360
	Approximate bool // each polygon's true rings may be a little way from those given
}

// Init indexes an outline, for queries that mostly use the given margin.
func (r *Region) Init(o *outline.Outline, s Settings, margin band.Metric) {
	r.Settings, r.overlaid = s, o.Overlaid
	r.Grid.Box = o.Box
	var contacts []bool
	r.Grid, contacts = grid.New(o, r.skin(margin))
	r.Tree = ringtree.New(o, &r.Grid.Edges)
	if contacts != nil {
		r.bury(o.Chains, contacts)
	}
}

// skin returns the skin that makes each cell list every edge within the margin
// of it. That cannot be so by the antimeridian, and would cost too much by a pole.
func (r *Region) skin(margin band.Metric) (s grid.Skin) {
	s.Box = r.Grid.Box
	if margin.Zero() {
		return s
	}
	if r.overhangs(margin.Wraps()) {
		return grid.Skin{Box: plane.Empty()}
	}
	if margin.OnEarth() {
		s.Box.Lo[1], s.Box.Hi[1] = max(s.Box.Lo[1], -85), min(s.Box.Hi[1], 85)
	}
	dx, dy := margin.Extent(&s.Box)
	s.Width = [2]float64{dx, dy}
	if margin.Wraps() {
		edge := -plane.Past(-180, dx)
		s.Box.Lo[0], s.Box.Hi[0] = max(s.Box.Lo[0], -edge), min(s.Box.Hi[0], edge)
	}
	if s.Box.Lo[0] > s.Box.Hi[0] || s.Box.Lo[1] > s.Box.Hi[1] {
		return grid.Skin{Box: plane.Empty()}
	}
	return s
}

// overhangs reports whether a search that wraps can reach, from the middle of
// the map, an edge that is written beyond it.
func (r *Region) overhangs(wraps bool) bool {
	return wraps && (r.Grid.Box.Lo[0] < -180 || r.Grid.Box.Hi[0] > 180)
}

// gridServes reports whether the grid has every edge that matters to a search
// within the map. It takes overlapping polygons as one, but approximate ones may part.
func (r *Region) gridServes(wraps bool) bool {
	return !r.overhangs(wraps) && !(r.Approximate && r.Tree.Overlaps())
}

// bury tells the tree which edges may pass inside another polygon, given those
// that may touch one. A stretch of the others is either all inside or all
// boundary, so one vertex tells. The grid knows nothing of what is off the map.
func (r *Region) bury(chains []outline.Chain, buried []bool) {
	points := r.Grid.Edges.Points
	offMap := func(i int32) bool { return r.Wraps && math.Abs(points[i][0]) > 180 }
	for _, c := range chains {
		known, inside := false, false
		for e := c.First; e < c.End; e++ {
			if buried[e] || offMap(e) || offMap(e+1) {
				buried[e], known = true, false
				continue
			}
			if !known {
				known, inside = true, r.Grid.Locate(points[e][0], points[e][1], true) == plane.Inside
			}
			buried[e] = inside
		}
	}
	if slices.Contains(buried, true) {
		r.Tree.Bury(buried)
	}
}

func (r *Region) onMap(x float64) float64 {
	if r.Wraps {
		return outline.Longitude(x)
	}
	return x
}

// Classify returns the tiles whose every point is Inside by more than the
// margin, and those of which it cannot say that or the opposite.
//
// Tiles that no edge comes near have the answer of their neighbours, so one
// point is located for each island of them.
func (r *Region) Classify(p *plane.Patch, margin band.Metric) (inside, unsure plane.Tiles) {
	whole := p.Box(0, 0, plane.PatchSize)
	// A point within ulps of an edge may be Uncertain even with no margin.
	margin = margin.Widened(float64(r.Grid.Box.Magnitude() * 0x1p-48))
	if r.Wraps && !outline.Globe.Covers(&whole) || r.overhangs(margin.Wraps()) || !margin.Pad(&whole) {
		return 0, plane.AllTiles
	}
	unsure = r.Tree.Tiles(p, margin)
	for left := ^unsure; left != 0; {
		i := bits.TrailingZeros64(uint64(left))
		island := (left & -left).Spread(left)
		if r.Grid.Locate(p.X[i%plane.PatchSize], p.Y[i/plane.PatchSize], true) == plane.Inside {
			inside |= island
		}
		left &^= island
	}
	return inside, unsure
}
