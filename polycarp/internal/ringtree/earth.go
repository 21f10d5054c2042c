package ringtree

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// An earthRuler measures from one place on WGS 84, without trigonometry.
//
// Let ρ be the radius of a parallel, M that of the meridian, and h(θ) = 2 sin(θ/2).
// The straight line between two places has the squared length m² + ρ₀ρ₁h(Δλ)²,
// where m is the chord between their latitudes along one meridian. The ruler
// puts M₀h(Δφ) for m, and gives that length in degrees of the meridian at its
// own place. Its series are good to one part in 10,000 in all.
type earthRuler struct {
	lat      float64
	meridian float64 // M₀
	weight   float64 // ρ₀/M₀²
}

func newEarthRuler(lat float64) earthRuler {
	m := wgs84.Meridian(lat)
	return earthRuler{lat, m, wgs84.Parallel(lat) / (m * m)}
}

// shrink returns (h(θ)/θ)², which never grows with |θ|. Past 180° it stays as it
// is there. That overstates the chord, but another copy of the point is then nearer.
func shrink(degrees float64) float64 {
	s := wgs84.Sinc(min(math.Abs(degrees), 180) * (wgs84.Degree / 2))
	return s * s
}

// leastShrink is at most shrink: 2 − 2cos θ ≥ θ² − θ⁴/12, and shrink ≥ 4/π².
func leastShrink(squared float64) float64 {
	above := 0.6 - float64(squared*(wgs84.Degree*wgs84.Degree/12))
	return 0.4 + (above+math.Abs(above))/2
}

// to returns the squared distance to the place so many degrees away.
func (r *earthRuler) to(dx, dy float64) float64 {
	return float64(r.weight*wgs84.Parallel(r.lat+dy)*shrink(dx)*dx*dx) + float64(shrink(dy)*dy*dy)
}

func (r *earthRuler) toBox(n *node, x, y float64) float64 {
	dx, dy := gap(x, n.box.Lo[0], n.box.Hi[0]), gap(y, n.box.Lo[1], n.box.Hi[1])
	dx, dy = dx*dx, dy*dy
	return float64(r.weight*parallelUnit*float64(n.narrowest)*leastShrink(dx)*dx) + float64(leastShrink(dy)*dy)
}

// meters turns bounds on the ruler's distance into bounds on the geodesic.
//
// As |dM/dφ| < 0.0103M and Δφ ≤ (π/2)h(Δφ), taking M₀ for M changes a chord of
// length c by under 0.0103MΔφ²/2 < 0.013c²/M₀. The micrometre covers the rounding
// of coordinates, which is below 10⁻¹² degrees.
func (r *earthRuler) meters(lo, hi float64) (float64, float64) {
	lo, hi = lo*wgs84.Degree, hi*wgs84.Degree
	return wgs84.FromChord(max(float64(r.meridian*lo*(0.9999-float64(0.013*lo)))-1e-6, 0), float64(r.meridian*hi*(1.0001+float64(0.013*hi)))+1e-6)
}

// measureOnEarth measures a piece's edges with weights that hold all over it,
// and then looks closely at those that could be the nearest, in that order.
func (s *search) measureOnEarth(n *node) {
	farX, farY := max(s.x-n.box.Lo[0], n.box.Hi[0]-s.x), max(s.Y-n.box.Lo[1], n.box.Hi[1]-s.Y)
	wx, wy := s.earth.weight*parallelUnit*float64(n.narrowest)*leastShrink(farX*farX), leastShrink(farY*farY)
	const number = lonePieceEdges - 1 // as in descend
	var keys [lonePieceEdges]uint64
	first, end := n.edges()
	for e := first; e < end; e++ {
		edge := s.onEarth(e)
		_, squared := edge.nearest(wx, wy)
		keys[(e-first)&number] = math.Float64bits(squared)&^number | uint64(e-first)
	}
	for {
		key := keys[0]
		for _, k := range keys[1:n.count] {
			key = min(key, k)
		}
		if key&^number >= math.Float64bits(s.best) {
			return
		}
		keys[key&number] = math.MaxUint64
		e := first + int(key&number)
		edge := s.onEarth(e)
		s.refine(e, &edge, 0, 1)
	}
}

func (s *search) onEarth(e int) localSegment { return flatRuler{1}.relative(s.edges, e, s.x, s.Y) }

// A stretch is measured closely enough once its lower bound is within 0.2% or
// about 0.1 mm of the best distance. These are for the squares.
const closeRatio, closeDegrees = 1.004, 1e-18

// refine measures edge e between two fractions of the way along it.
//
// With the least weights that hold anywhere on the stretch, the distance is a
// plane one, and a lower bound. The true distance to the point where that is
// reached is an upper bound. If the two are far apart, each half gets weights of its own.
func (s *search) refine(e int, edge *localSegment, from, to float64) {
	x0, y0 := edge.at(from)
	x1, y1 := edge.at(to)
	wx := s.earth.weight * wgs84.Parallel(max(math.Abs(s.Y+y0), math.Abs(s.Y+y1))) * shrink(max(math.Abs(x0), math.Abs(x1)))
	part := localSegment{x0, y0, x1 - x0, y1 - y0}
	t, least := part.nearest(wx, shrink(max(math.Abs(y0), math.Abs(y1))))
	if least >= s.best || !s.try(e, edge, from+float64(t*(to-from)), from, to) {
		return
	}
	if s.best <= float64(least*closeRatio)+closeDegrees || to-from < 0x1p-45 {
		s.lowerBound = min(s.lowerBound, least)
		return
	}
	middle := (from + to) / 2
	if t < 0.5 {
		s.refine(e, edge, from, middle)
		s.refine(e, edge, middle, to)
	} else {
		s.refine(e, edge, middle, to)
		s.refine(e, edge, from, middle)
	}
}
