package ringtree

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A Nearby is a shorter way to the nearest edge in metres, for a caller that can
// list the edges round a place. It measures as if the Earth were flat there.
//
// Let the nearest edge be at the distance of θ radians of longitude. Within that
// distance the radius of a parallel changes by less than 1.02θ of itself, as
// |dρ/dφ| ≤ M, and for a small θ chords are as long as their arcs to far less.
// So the earthRuler's squared distances are within 1.03θ of the flat ones.
type Nearby struct {
	earth  earthRuler
	x, y   float64
	weight float64 // of a squared degree of longitude

	best, fraction float64
	Edge           int // the nearest so far
}

// widestNearby keeps 1.03θ under 0.3%. It is in degrees of longitude.
const widestNearby = 0.15

// Start begins a search from a place on the map.
func (n *Nearby) Start(x, y float64) {
	n.earth, n.x, n.y, n.best = newEarthRuler(y), x, y, math.Inf(1)
	n.weight = n.earth.weight * wgs84.Parallel(y)
}

// Measure takes edge e if it is the nearest so far.
func (n *Nearby) Measure(edges *outline.Edges, e int) {
	edge := flatRuler{1}.relative(edges, e, n.x, n.y)
	if t, squared := edge.nearest(n.weight, 1); squared < n.best {
		n.best, n.fraction, n.Edge = squared, t, e
	}
}

// Extent returns how far in x and in y a nearer edge could be, and whether that is near enough for a Nearby.
func (n *Nearby) Extent() (dx, dy float64, ok bool) {
	dy = math.Sqrt(n.best) + 1e-12
	dx = dy / math.Sqrt(n.weight)
	return dx, dy, dx <= widestNearby
}

// Result is the outcome, once every edge within the Extent has been measured.
func (n *Nearby) Result(edges *outline.Edges) (found plane.Nearest) {
	dx, _, _ := n.Extent()
	d, doubt := math.Sqrt(n.best), float64(dx*(0.52*wgs84.Degree))
	found.Lo, found.Hi = n.earth.meters(d*(1-doubt), d*(1+doubt))
	found.X, found.Y = pointAlong(edges, n.Edge, n.fraction)
	found.Found = true
	return found
}

func pointAlong(edges *outline.Edges, e int, t float64) (x, y float64) {
	ax, ay := edges.Rounded(e)
	bx, by := edges.Rounded(e + 1)
	return plane.Between(ax, bx, t), plane.Between(ay, by, t)
}
