package circle

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// MaxRadius is the largest radius of a Geodesic, in metres: about a hemisphere.
const MaxRadius = 10_000_000

// rim is how near to a Geodesic's rim a point is measured to be Uncertain, in metres.
const rim = 5 * wgs84.Accuracy

// A Geodesic is the places within Radius metres of a centre, whose Lon is in [-180, 180].
type Geodesic struct{ Lon, Lat, Radius float64 }

// radii returns the distances from the centre between which a point is Uncertain.
func (c *Geodesic) radii(margin band.Reach) (inner, outer float64) {
	width := rim + margin.Meters + float64(margin.Units*wgs84.LongestDegree)
	return c.Radius - width, c.Radius + width
}

// roughly settles a box that is well clear of the rim, without trigonometry.
//
// The path from the centre that is straight in longitude and latitude is no
// shorter than the geodesic. And a path of length outer cannot leave certain
// latitudes, in which a degree has a least length. The factors cover the series.
func (c *Geodesic) roughly(b *plane.Box, inner, outer float64) plane.Answer {
	const least, most = wgs84.LeastRadius * wgs84.Degree * 0.9999, wgs84.GreatestRadius * wgs84.Degree * 1.0001
	half := b.HalfSize(0)
	east := math.Abs(outline.Longitude(b.Lo[0] + half - c.Lon))
	dx := max(east-half, 0) * wgs84.Parallel(math.Abs(c.Lat)+float64(outer*(1/least))) * (wgs84.Degree * 0.9999)
	dy := plane.Gap(c.Lat, b.Lo[1], b.Hi[1]) * least
	if float64(dx*dx)+float64(dy*dy) > outer*outer {
		return plane.Outside
	}
	dx = (east + half) * wgs84.Parallel(plane.Gap(0, min(c.Lat, b.Lo[1]), max(c.Lat, b.Hi[1]))) * (wgs84.Degree * 1.0001)
	dy = max(c.Lat-b.Lo[1], b.Hi[1]-c.Lat) * most
	if inner > 0 && float64(dx*dx)+float64(dy*dy) < inner*inner {
		return plane.Inside
	}
	return plane.Uncertain
}

// A sample is a place with bounds on its distance from the centre, which are
// equal except near the antipode, and good to wgs84.Accuracy.
type sample struct{ lon, lat, lo, hi float64 }

func (c *Geodesic) sample(lon, lat float64) sample {
	d, _, ok := wgs84.Inverse(c.Lon, c.Lat, lon, lat)
	if !ok {
		return sample{lon, lat, d, wgs84.Farthest}
	}
	return sample{lon, lat, d, d}
}

func (s *sample) locate(inner, outer float64) plane.Answer {
	switch {
	case s.hi < inner:
		return plane.Inside
	case s.lo > outer:
		return plane.Outside
	}
	return plane.Uncertain
}

// Locate takes the segment the short way, straight in longitude and latitude.
func (c *Geodesic) Locate(x0, y0, x1, y1 float64, margin band.Reach) plane.Answer {
	inner, outer := c.radii(margin)
	if x0 != x1 {
		x0, x1 = outline.Longitude(x0), outline.Longitude(x1)+float64(360*outline.Laps(x0, x1))
	}
	box := plane.Around(x0, y0, x1, y1)
	if answer := c.roughly(&box, inner, outer); answer != plane.Uncertain {
		return answer
	}
	from := c.sample(x0, y0)
	answer := from.locate(inner, outer)
	if answer == plane.Uncertain || box.Lo == box.Hi {
		return answer
	}
	if to := c.sample(x1, y1); to.locate(inner, outer) != answer || !c.stays(answer, from, to, inner, outer) {
		return plane.Uncertain
	}
	return answer
}

// AllInMargin locates the segment in two circles, whose own bands of doubt lie just
// beyond and just within that of c.
func (c *Geodesic) AllInMargin(x0, y0, x1, y1 float64, margin band.Reach) bool {
	inner, outer := c.radii(margin)
	hull, core := Geodesic{c.Lon, c.Lat, outer + rim}, Geodesic{c.Lon, c.Lat, inner - rim}
	return hull.Locate(x0, y0, x1, y1, band.Reach{}) == plane.Inside &&
		(inner <= 0 || core.Locate(x0, y0, x1, y1, band.Reach{}) == plane.Outside)
}

// stays reports whether the path between two samples on one side of the rim stays there.
//
// Run it in unit time, with speed at most L and acceleration at most A, and let
// d be the distance from the centre. The Earth's curvature is between 0 and 1/b².
// So d″ ≥ −A − L²/b up to 14,000 km, and d passes its larger end by at most an
// eighth of that. And (d²)″ ≤ 2L² + 2dA, so d² stays above a parabola through
// its ends. Where these bounds do not settle it, each half is tried. They need
// clear only half of the rim's width, and the samples clear all of it, so that ends.
func (c *Geodesic) stays(side plane.Answer, from, to sample, inner, outer float64) bool {
	length, acceleration := wgs84.Line(to.lon-from.lon, from.lat, to.lat)
	farthest := max(from.hi, to.hi)
	if side == plane.Inside {
		if length < 8e6 && farthest+(acceleration+length*length/wgs84.SemiMinor)/8 < inner+rim/2 {
			return true
		}
	} else {
		a, b := from.lo-wgs84.Accuracy, to.lo-wgs84.Accuracy
		bend := float64(length*length) + float64((farthest+length)*acceleration) + 1e-12
		t := min(max(0.5-(float64(b*b)-float64(a*a))/(2*bend), 0), 1)
		lowest := float64((1-t)*a*a) + float64(t*b*b) - float64(t*(1-t)*bend) // of the parabola, which is at t
		rounding := float64((float64(a*a) + float64(b*b) + bend) * 0x1p-48)
		if limit := outer - rim/2; lowest-rounding > limit*limit {
			return true
		}
	}
	middle := c.sample((from.lon+to.lon)/2, (from.lat+to.lat)/2)
	return middle.locate(inner, outer) == side && c.stays(side, from, middle, inner, outer) && c.stays(side, middle, to, inner, outer)
}

// Throughout measures to the middle of the box where the circle is too large, or too near a pole, for rough bounds.
func (c *Geodesic) Throughout(b plane.Box, margin band.Reach) plane.Answer {
	if !outline.Globe.Covers(&b) {
		return plane.Uncertain
	}
	inner, outer := c.radii(margin)
	inner, outer = inner-rim, outer+rim
	answer := c.roughly(&b, inner, outer)
	if answer != plane.Uncertain || outer < wgs84.Parallel(c.Lat)/100 {
		return answer
	}
	across, _ := wgs84.Line(b.Hi[0]-b.Lo[0], b.Lo[1], b.Hi[1])
	middle := c.sample(b.Lo[0]+b.HalfSize(0), b.Lo[1]+b.HalfSize(1))
	return middle.locate(inner-across/2, outer+across/2)
}

// Nearest follows the geodesic from the centre, which meets the rim at a right angle.
func (c *Geodesic) Nearest(x, y float64) plane.Nearest {
	const doubt = 3 * wgs84.Accuracy // once for the distance, and twice for the point
	d, azimuth, ok := wgs84.Inverse(c.Lon, c.Lat, x, y)
	n := plane.Nearest{Lo: max(math.Abs(d-c.Radius)-doubt, 0), Hi: math.Abs(d-c.Radius) + doubt, Found: true}
	n.X, n.Y = wgs84.Direct(c.Lon, c.Lat, azimuth, c.Radius)
	if !ok { // near the antipode, any point of the rim is about as near
		n.Hi = wgs84.Farthest
		if d, _, ok := wgs84.Inverse(n.X, n.Y, x, y); ok {
			n.Hi = d + doubt
		}
	}
	return n
}

// Bounds implements Circle.
func (c *Geodesic) Bounds() plane.Box {
	b := band.Reach{Meters: c.Radius + 2*rim}.Metric(true).Around(plane.At(c.Lon, c.Lat))
	b.Clip(&outline.Globe)
	return b
}
