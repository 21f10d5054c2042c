package outline

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// addWrapped adds every copy of the ring's edges, 360° apart, that meets
// longitudes -180 to 180. So chains end only beyond them. Each edge goes the short way.
func (o *Outline) addWrapped(ring [][2]float64) plane.Box {
	start := len(o.Points)
	for i := range len(ring) - 1 {
		a := [2]float64{Longitude(ring[i][0]), ring[i][1]}
		b := [2]float64{Longitude(ring[i+1][0]), ring[i+1][1]}
		wrap := laps(ring, i)
		for _, lap := range everyLap {
			o.addIfOnMap(Shifted(a, lap), Shifted(b, lap+wrap))
		}
	}
	return o.Bounds(start, len(o.Points)-1)
}

var everyLap = []float64{0, 1, -1}

// AddLonLat adds a polygon of closed rings with their edges as written, so that
// it holds a place however its longitude is spelt. No edge may be Ambiguous.
//
// A ring's copies, 360° apart, make one ring if they cannot overlap. If they
// can, the even-odd rule would cancel the overlap, so each is a ring of its own.
func (o *Outline) AddLonLat(polygon [][][2]float64) {
	for _, shell := range copies(polygon[0]) {
		if !o.addCopies(polygon[0], shell, false) {
			continue
		}
		o.Overlaid = o.Overlaid || len(shell) == 1
		for _, ring := range polygon[1:] {
			for _, hole := range copies(ring) {
				o.addCopies(ring, hole, true)
			}
		}
	}
}

var lapsTogether, lapsApart = [][]float64{everyLap}, [][]float64{{0}, {1}, {-1}}

// copies groups the laps by which a ring is to be shifted into one list for each ring to add.
func copies(ring [][2]float64) [][]float64 {
	west, east := lonRange(ring)
	if compareX(Point{X: east}, Point{X: west, Shift: 360}) > 0 {
		return lapsApart
	}
	return lapsTogether
}

func lonRange(ring [][2]float64) (west, east float64) {
	west, east = ring[0][0], ring[0][0]
	for _, p := range ring {
		west, east = min(west, p[0]), max(east, p[0])
	}
	return west, east
}

// addCopies adds, as one ring, what is on the map of the copies so many laps
// east. It reports whether there is any.
func (o *Outline) addCopies(ring [][2]float64, laps []float64, hole bool) bool {
	if west, east := lonRange(ring); west > -180 && east < 180 {
		o.AddPlanar(ring, hole)
		return true
	}
	start := len(o.Points)
	for _, lap := range laps {
		for i := range len(ring) - 1 {
			o.addIfOnMap(Shifted(ring[i], lap), Shifted(ring[i+1], lap))
		}
	}
	if len(o.Points) == start {
		return false
	}
	box := o.Bounds(start, len(o.Points)-1)
	box.Clip(&Globe)
	o.addRing(Ring{Box: box}, hole)
	return true
}

// Shifted moves p east by so many laps. The Shift is 0 if the new x is a float.
func Shifted(p [2]float64, laps float64) Point {
	x := p[0] + float64(360*laps)
	if x-float64(360*laps) != p[0] { // this difference is exact, by Sterbenz's lemma
		return Point{p[0], p[1], 360 * laps}
	}
	return Point{X: x, Y: p[1]}
}

// stored returns p as Edges.Points has it. A point with a Shift must be off the map.
func (p Point) stored() [2]float64 {
	if p.Shift != 0 {
		return [2]float64{math.Inf(int(p.Shift)), p.Y}
	}
	return [2]float64{p.X, p.Y}
}

func (o *Outline) addIfOnMap(from, to Point) {
	if a, b := from.stored()[0], to.stored()[0]; max(a, b) >= -180 && min(a, b) <= 180 {
		o.addEdge(Segment{from, to})
	}
}

// addEdge gives an edge to the ring that is to be added next.
func (o *Outline) addEdge(s Segment) {
	n, ring := len(o.Points), int32(len(o.Rings))
	sameRing := n > 0 && o.Chains[len(o.Chains)-1].Ring == ring
	continuesChain := sameRing && s.A.Shift == 0 && o.Points[n-1] == s.A.stored()
	if !continuesChain {
		o.Chains = append(o.Chains, Chain{First: int32(n), Ring: ring})
		o.addPoint(s.A)
	}
	o.addPoint(s.B)
	o.Chains[len(o.Chains)-1].End = int32(len(o.Points) - 1)
}

func (o *Outline) addPoint(p Point) {
	if p.Shift != 0 {
		if o.far == nil {
			o.far = map[int32]float64{}
		}
		o.far[int32(len(o.Points))] = p.X
	}
	o.Points = append(o.Points, p.stored())
}
