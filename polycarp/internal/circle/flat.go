package circle

import (
	"math"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// A Flat is a circle in the plane. Its tests are exact.
type Flat struct{ X, Y, Radius float64 }

// radii returns the radius less the margin and plus it, rounded away from the rim.
func (c *Flat) radii(margin band.Reach) (inner, outer float64) {
	if margin.Units == 0 {
		return c.Radius, c.Radius
	}
	return -interval.AddUp(margin.Units, -c.Radius), interval.AddUp(c.Radius, margin.Units)
}

// compare returns the sign of a point's distance from the centre less r, and 0 if r is infinite.
func (c *Flat) compare(x, y, r float64) float64 {
	if r < 0 {
		return 1
	}
	sign, _ := predicate.CompareDistance(c.X, c.Y, x, y, r)
	return sign
}

// Locate uses that a disc is convex: it holds a segment if it holds the ends.
func (c *Flat) Locate(x0, y0, x1, y1 float64, margin band.Reach) plane.Answer {
	inner, outer := c.radii(margin)
	if x0 == x1 && y0 == y1 {
		if c.compare(x0, y0, outer) > 0 {
			return plane.Outside
		}
	} else if within, err := predicate.Within(x0, y0, x1, y1, c.X, c.Y, 1, outer); within == 0 && err == nil {
		return plane.Outside
	}
	if c.compare(x0, y0, inner) < 0 && c.compare(x1, y1, inner) < 0 {
		return plane.Inside
	}
	return plane.OnEdge(margin.Units == 0)
}

// AllInMargin tests that the outer disc holds both ends, and the segment misses the inner one.
func (c *Flat) AllInMargin(x0, y0, x1, y1 float64, margin band.Reach) bool {
	inner, outer := c.radii(margin)
	core := Flat{c.X, c.Y, inner}
	return c.compare(x0, y0, outer) <= 0 && c.compare(x1, y1, outer) <= 0 &&
		(inner <= 0 || core.Locate(x0, y0, x1, y1, band.Reach{}) == plane.Outside)
}

// Throughout tests the box's nearest point, and its corners.
func (c *Flat) Throughout(b plane.Box, margin band.Reach) plane.Answer {
	inner, outer := c.radii(margin)
	if c.compare(min(max(c.X, b.Lo[0]), b.Hi[0]), min(max(c.Y, b.Lo[1]), b.Hi[1]), outer) > 0 {
		return plane.Outside
	}
	for _, corner := range [...][2]float64{b.Lo, b.Hi, {b.Lo[0], b.Hi[1]}, {b.Hi[0], b.Lo[1]}} {
		if c.compare(corner[0], corner[1], inner) >= 0 {
			return plane.Uncertain
		}
	}
	return plane.Inside
}

// Nearest works with a quarter of each length if one could overflow.
//
// With u = 2⁻⁵³, the distance d from the centre is off by under 5ud, and taking
// off the radius adds u(d + r). The point on the rim is off by under 8ur, and by
// the rounding of its coordinates. A few of the least floats cover underflow.
func (c *Flat) Nearest(x, y float64) plane.Nearest {
	scale := 1.0
	if max(math.Abs(x), math.Abs(y), math.Abs(c.X), math.Abs(c.Y), c.Radius) > 0x1p1020 {
		scale = 0.25
	}
	dx, dy, r := float64(x*scale)-float64(c.X*scale), float64(y*scale)-float64(c.Y*scale), float64(c.Radius*scale)
	east, north := 1.0, 0.0 // the direction from the centre; from the centre itself, any will do
	d := 0.0
	if longer := max(math.Abs(dx), math.Abs(dy)); longer > 0 {
		east, north = dx/longer, dy/longer
		norm := math.Sqrt(float64(east*east) + float64(north*north))
		east, north, d = east/norm, north/norm, float64(longer*norm)
	}
	n := plane.Nearest{X: c.X + float64(east*c.Radius), Y: c.Y + float64(north*c.Radius)}
	n.Found = plane.Finite(n.X, n.Y)
	doubt := float64(d*0x1p-49) + float64(r*0x1p-49) + float64(math.Abs(c.X)*0x1p-51) + float64(math.Abs(c.Y)*0x1p-51) + 8*math.SmallestNonzeroFloat64
	n.Lo, n.Hi = min(max(math.Abs(d-r)-doubt, 0)/scale, math.MaxFloat64), (math.Abs(d-r)+doubt)/scale
	return n
}

// Bounds implements Circle.
func (c *Flat) Bounds() plane.Box {
	b := plane.At(c.X, c.Y)
	b.Pad(c.Radius, c.Radius)
	return b
}
