package outline

import (
	"errors"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// Globe is the range of longitude and latitude.
var Globe = plane.Box{Lo: [2]float64{-180, -90}, Hi: [2]float64{180, 90}}

// Longitude returns the equal of x in [-180, 180]. A remainder is exact.
func Longitude(x float64) float64 {
	if x >= -180 && x <= 180 {
		return x
	}
	return math.Remainder(x, 360)
}

// Ambiguous reports whether an edge between two longitudes spans more than
// 180°, other than from -180 to 180 exactly.
func Ambiguous(a, b float64) bool { return overHalfway(a, b) && !fullSpan(a, b) }

func fullSpan(a, b float64) bool { return math.Abs(a) == 180 && b == -a }

// overHalfway reports whether |a - b| > 180, exactly.
func overHalfway(a, b float64) bool {
	if d := math.Abs(a - b); d != 180 {
		return d > 180 // rounding is monotone
	}
	// This determinant is max - min - 180.
	sign, _ := predicate.ExactOrient(max(a, b), -1, -min(a, b), 1, 90, 0)
	return sign > 0
}

// Laps returns the multiple of 360° to add to the end of a step between two
// longitudes so that it goes the short way, with both ends taken through Longitude.
func Laps(from, to float64) float64 {
	a, b := Longitude(from), Longitude(to)
	if !overHalfway(from, to) {
		// The step stays as written. Each difference is 0 or ±360.
		return ((to - b) - (from - a)) / 360
	}
	if overHalfway(a, b) {
		return math.Copysign(1, a-b)
	}
	return 0
}

// laps is Laps for edge i of a closed ring.
func laps(ring [][2]float64, i int) float64 {
	if boxSide(ring, i) {
		return 0
	}
	return Laps(ring[i][0], ring[i+1][0])
}

// boxSide reports whether edge i runs from -180 to 180, or back, as the top or
// bottom of a box does: the ring comes along one side of the map and goes back
// along the other. Any other such edge is a step across the antimeridian.
func boxSide(ring [][2]float64, i int) bool {
	if !fullSpan(ring[i][0], ring[i+1][0]) {
		return false
	}
	n := len(ring) - 1
	before, a, b, after := ring[(i+n-1)%n], ring[i], ring[i+1], ring[(i+2)%n]
	return before[0] == a[0] && after[0] == b[0] && (before[1] > a[1]) == (after[1] > b[1])
}

// A winding describes how a ring goes round the globe.
type winding struct {
	round  bool    // it separates the poles
	height float64 // the mean sine of its latitude: positive if the northern cap is the smaller

	// The mean latitude, and a bound on its rounding error. Of two rings that do
	// not cross, the northern has the greater.
	latitude, doubt float64
}

// measureWinding returns the winding of a closed ring. A ring separates the poles
// if it crosses the antimeridian an odd number of times.
func measureWinding(ring [][2]float64) winding {
	var turns, area, latitudes, size float64
	for i := range len(ring) - 1 {
		turns += laps(ring, i)
	}
	if math.Mod(turns, 2) == 0 {
		return winding{}
	}
	for i := range len(ring) - 1 {
		a, b := ring[i], ring[i+1]
		span := Longitude(b[0]) - Longitude(a[0]) + float64(360*laps(ring, i))
		area += float64(span * meanSine(a[1]*(math.Pi/180), b[1]*(math.Pi/180)))
		latitudes += span * (a[1] + b[1]) / 2
		size += float64(math.Abs(span) * 90)
	}
	// Each span is off by at most 2⁻⁴⁴, and each term is then rounded twice and
	// added to a sum of at most size. The bound has a factor of 4 to spare.
	doubt := float64(len(ring)+2) * (90*0x1p-42 + float64(size*0x1p-51)) / 360
	return winding{round: true, height: area / (360 * turns), latitude: latitudes / (360 * turns), doubt: doubt}
}

// meanSine returns the mean of the sine over [a, b].
func meanSine(a, b float64) float64 {
	mean, half := math.Sin((a+b)/2), (b-a)/2
	if half != 0 {
		mean *= math.Sin(half) / half
	}
	return mean
}

// evenSplit is far above the rounding error of a winding's height, so the
// choice of a pole is either clear or refused.
const evenSplit = 1e-6

var (
	errNoPole = errors.New("a ring goes round the globe and halves it, so neither pole is the nearer; draw it as a box from -180 to 180")
	errNoBand = errors.New("its shell and a hole both go round the globe, and neither is north of the other")
)

// holdsNorth reports which cap a ring holds, if it goes round the globe alone.
func (g *winding) holdsNorth() (bool, error) {
	if g.round && math.Abs(g.height) <= evenSplit {
		return false, errNoPole
	}
	return g.height > 0, nil
}

// shellHoldsNorth is holdsNorth for a polygon's first ring, whose cap must have its holes in it.
func shellHoldsNorth(windings []winding) (bool, error) {
	shell := &windings[0]
	for _, hole := range windings[1:] {
		if shell.round && hole.round {
			if math.Abs(hole.latitude-shell.latitude) <= hole.doubt+shell.doubt {
				return false, errNoBand
			}
			return hole.latitude > shell.latitude, nil
		}
	}
	return shell.holdsNorth()
}

// AddShortWay adds a polygon of closed rings in longitude and latitude, with
// longitudes in [-360, 360]. Each edge goes the short way round. A ring that
// separates the poles holds the smaller cap; a shell with such a hole holds
// the cap that the hole is in.
func (o *Outline) AddShortWay(polygon [][][2]float64) error {
	windings := make([]winding, len(polygon))
	for i, ring := range polygon {
		windings[i] = measureWinding(ring)
	}
	north, err := shellHoldsNorth(windings)
	if err != nil {
		return err
	}
	for i, ring := range polygon {
		if !windings[0].round {
			if north, err = windings[i].holdsNorth(); err != nil {
				return err
			}
		}
		r := Ring{Box: o.addWrapped(ring), North: windings[i].round && north}
		if r.North {
			r.Box.Add(0, 90)
		} else if windings[i].round {
			r.Box.Add(0, -90)
		}
		r.Box.Clip(&Globe)
		o.addRing(r, i > 0)
	}
	return nil
}
