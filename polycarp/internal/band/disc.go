package band

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// A Disc is the points with (squeeze·Δx)² + Δy² ≤ radius².
type Disc struct{ x, y, squeeze, radius float64 }

// Disc returns the points within the margin of one, but for those reached across the antimeridian.
func (m *Metric) Disc(x, y float64) Disc { return Disc{x, y, m.squeeze(math.Abs(y)), m.radius} }

// anyDisc reports whether found is true of the point's disc or of a copy 360° away.
func (m *Metric) anyDisc(x, y float64, found func(Disc) bool) bool {
	if !m.wraps {
		return found(m.Disc(x, y))
	}
	// Vertices lie in [-360, 360], so the nearest copy is one of these.
	x = outline.Longitude(x)
	return found(m.Disc(x, y)) || found(m.Disc(x-360, y)) || found(m.Disc(x+360, y))
}

// Meets reports whether the disc meets any of the edges numbered first to end-1.
func (d *Disc) Meets(edges *outline.Edges, first, end int) bool {
	for e := first; e < end; e++ {
		ax, ay := edges.Rounded(e)
		bx, by := edges.Rounded(e + 1)
		if gap(d.y, min(ay, by), max(ay, by)) > d.radius || gap(d.x, min(ax, bx), max(ax, bx))*d.squeeze > 2*d.radius {
			continue // rounding cannot carry a gap past the radius, nor double it
		}
		if within, err := predicate.Within(ax, ay, bx, by, d.x, d.y, d.squeeze, d.radius); within != 0 || err != nil {
			return true
		}
	}
	return false
}

// mayMeet is false only if the box is clear of the disc. The sum is off by a few
// ulps, far less than the 0.001 allowed, and a gap that overflows exceeds any radius.
func (d *Disc) mayMeet(b *plane.Box) bool {
	dy := gap(d.y, b.Lo[1], b.Hi[1])
	dx := gap(d.x, b.Lo[0], b.Hi[0]) * d.squeeze
	dx, dy = dx/d.radius, dy/d.radius
	return dx*dx+dy*dy <= 1.001
}

func gap(v, lo, hi float64) float64 {
	if v < lo {
		return lo - v
	}
	if v > hi {
		return v - hi
	}
	return 0
}
