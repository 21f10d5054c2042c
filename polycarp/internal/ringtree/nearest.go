package ringtree

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/grid"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A Query asks for the point of the rings that is nearest to a finite (X, Y).
type Query struct {
	X, Y   float64
	Meters bool // measure on WGS 84; the point and the rings must be possible places
	Wraps  bool // the outline is on the globe, and X on the map

	// SkipBuried leaves out the points that are inside another polygon. It needs
	// the outline's Grid, which tells at once of many that are.
	SkipBuried bool
	Grid       *grid.Index
}

// A search goes through the tree, nearest box first, and passes over each that
// is no nearer than the best point so far. Its distances are those of its ruler.
type search struct {
	*Tree
	Query
	x float64 // of the copy of the point that is being tried

	flat  flatRuler
	earth earthRuler

	best       float64 // the squared distance to the nearest point so far,
	edge       int     // which is on this edge, or on none if it is -1,
	fraction   float64 // and so far along it
	lowerBound float64 // at most the squared distance to each stretch that has been measured
	work       int     // how many more sites SkipBuried may locate
}

// Nearest answers a query. It also reports whether the point that it found MayBeBuried.
func (t *Tree) Nearest(q Query) (n plane.Nearest, mayBeBuried bool) {
	s := search{
		Tree: t, Query: q, x: q.X,
		best: math.Inf(1), edge: -1, lowerBound: math.Inf(1),
		work: 100_000 + 16*len(t.edges.Points),
	}
	if q.Meters {
		s.x, s.earth = outline.Longitude(q.X), newEarthRuler(q.Y)
	} else {
		s.flat = newFlatRuler(max(t.root.box.Magnitude(), math.Abs(q.X), math.Abs(q.Y)))
	}
	s.descend(&t.root)
	if x := s.x; q.Meters || q.Wraps {
		for _, s.x = range [...]float64{x - 360, x + 360} {
			if s.bound(&t.root) < s.best {
				s.descend(&t.root)
			}
		}
	}
	return s.result(), s.edge >= 0 && t.MayBeBuried(s.edge)
}

// result turns the search's squared distances into bounds in the caller's unit.
func (s *search) result() (n plane.Nearest) {
	lo, hi := math.Sqrt(min(s.lowerBound, s.best)), math.Sqrt(s.best)
	if n.Found = s.edge >= 0; n.Found {
		n.X, n.Y = pointAlong(s.edges, s.edge, s.fraction)
	}
	if s.Meters {
		n.Lo, n.Hi = s.earth.meters(lo, hi)
	} else {
		// The doubt covers plane.Between, in both coordinates.
		ends := s.edges.Bounds(max(s.edge, 0), max(s.edge, 0)+1)
		doubt := ends.Magnitude() * 0x1p-49
		if s.SkipBuried {
			doubt = s.root.box.Magnitude() * 0x1p-47 // any edge's sites are placed by Between
		}
		if s.Wraps {
			doubt += band.SeamError
		}
		n.Lo, n.Hi = s.flat.units(lo, hi, doubt)
	}
	if s.Wraps {
		n.X = outline.Longitude(n.X)
	}
	return n
}

// bound returns at most the squared distance to a node.
func (s *search) bound(n *node) float64 {
	if s.Meters {
		return s.earth.toBox(n, s.x, s.Y)
	}
	return s.flat.toBox(&n.box, s.x, s.Y)
}

// descend searches below a node, nearest child first.
func (s *search) descend(n *node) {
	if b := &n.box; s.SkipBuried && s.Grid.Survey(b.Lo[0], b.Lo[1], b.Hi[0], b.Hi[1], new(grid.EdgeSet)) == plane.Inside {
		return
	}
	if n.kind&piece != 0 {
		s.measure(n)
		return
	}
	// Floats that are not negative sort as their bits do. Each child's number
	// takes the place of the last two, so that no branch has to be guessed.
	const none, number = math.MaxUint64, plane.FanOut - 1
	children, keys := s.children(n), [plane.FanOut]uint64{none, none, none, none}
	for i := range children {
		keys[i&number] = math.Float64bits(s.bound(&children[i]))&^number | uint64(i)
	}
	// A sorting network for four.
	a, b, c, d := min(keys[0], keys[1]), max(keys[0], keys[1]), min(keys[2], keys[3]), max(keys[2], keys[3])
	a, b, c, d = min(a, c), min(b, d), max(a, c), max(b, d)
	keys = [...]uint64{a, min(b, c), max(b, c), d}
	for _, key := range keys {
		if key&^number >= math.Float64bits(s.best) {
			return
		}
		s.descend(&children[key&number])
	}
}

// measure tries each edge of a piece that may be nearer than the best so far.
func (s *search) measure(n *node) {
	if s.Meters {
		s.measureOnEarth(n)
		return
	}
	for e, end := n.edges(); e < end; e++ {
		edge := s.flat.relative(s.edges, e, s.x, s.Y)
		if t, squared := edge.nearest(1, 1); edge.least(squared) < s.best {
			s.try(e, &edge, t, 0, 1)
		}
	}
}

// maySkip reports whether edge e may have points that the search must leave out.
func (s *search) maySkip(e int) bool { return s.SkipBuried && s.MayBeBuried(e) }

// try takes the point a fraction t along edge e if it is the best so far. It is
// the nearest of the stretch between two other fractions. If it is buried, try takes
// instead the points where the edge comes out of the polygons that bury it. It
// reports whether it found any boundary on the stretch.
func (s *search) try(e int, edge *localSegment, t, from, to float64) (onBoundary bool) {
	if !s.maySkip(e) {
		s.take(e, edge, t)
		return true
	}
	segment := s.edges.Segment(e)
	if site := segment.SiteAlong(t); s.spend() && s.onBoundary(&site, s.Wraps) {
		s.take(e, edge, t)
		return true
	}
	s.AnyContact(&segment, func(other int) bool {
		if e-1 <= other && other <= e+1 {
			return false // an edge leaves a polygon only at that polygon's edges, which these are not
		}
		touching := s.edges.Segment(other)
		sites, n := segment.Contacts(&touching)
		for i := range n {
			if s.spend() && s.onBoundary(&sites[i], s.Wraps) {
				at := segment.Fraction(&sites[i])
				s.take(e, edge, at)
				onBoundary = onBoundary || from <= at && at <= to
			}
		}
		return s.work < 0
	})
	return onBoundary
}

// spend reports whether the search may locate one more site. Once it may not,
// it can no longer rule out any buried edge, so it has no lower bound.
func (s *search) spend() bool {
	if s.work--; s.work < 0 {
		s.lowerBound = 0
	}
	return s.work >= 0
}

// take keeps the point a fraction t along edge e, if it is the nearest so far.
func (s *search) take(e int, edge *localSegment, t float64) {
	dx, dy := edge.at(t)
	squared := float64(dx*dx) + float64(dy*dy)
	if s.Meters {
		squared = s.earth.to(dx, dy)
	} else {
		s.lowerBound, squared = min(s.lowerBound, edge.least(squared)), edge.most(squared)
	}
	if squared < s.best {
		s.best, s.edge, s.fraction = squared, e, t
	}
}

// A localSegment is a segment as seen from the query's point: its start, and the step to its end.
type localSegment struct{ x, y, dx, dy float64 }

func (s *localSegment) at(t float64) (x, y float64) {
	return s.x + float64(t*s.dx), s.y + float64(t*s.dy)
}

// nearest returns the fraction of the way along s at which wx·x² + wy·y² is least, and that value.
func (s *localSegment) nearest(wx, wy float64) (t, squared float64) {
	// The least normal number keeps a stretch of no length from giving NaN.
	t = min(max(-(float64(wx*s.x*s.dx)+float64(wy*s.y*s.dy))/(float64(wx*s.dx*s.dx)+float64(wy*s.dy*s.dy)+0x1p-1022), 0), 1)
	x, y := s.at(t)
	return t, float64(wx*x*x) + float64(wy*y*y)
}
