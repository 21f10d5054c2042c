package polytest

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/polycarp"
)

// Locate returns what [polycarp.Fence.LocateExact] must for a planar fence of
// these polygons. It looks at every edge, in rational arithmetic, and shares no
// code with Fence. It returns Uncertain only if some coordinate is not finite.
func Locate[Poly ~[]Ring, Ring ~[]Point, Point ~[2]float64](polygons []Poly, x, y float64) polycarp.Location {
	if !finite(x) || !finite(y) {
		return polycarp.Uncertain
	}
	var inside, boundary bool
	for _, polygon := range polygons {
		var in, on bool
		for i, ring := range polygon {
			switch l := locateInRing(ring, x, y); {
			case l == polycarp.Uncertain:
				return l
			case l == polycarp.Boundary:
				on = true
			case l == polycarp.Inside:
				in = i == 0
			}
		}
		inside, boundary = inside || in && !on, boundary || on
	}
	switch {
	case inside:
		return polycarp.Inside
	case boundary:
		return polycarp.Boundary
	}
	return polycarp.Outside
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// locateInRing counts the edges that cross the point's level to its right.
func locateInRing[Ring ~[]Point, Point ~[2]float64](ring Ring, x, y float64) polycarp.Location {
	var odd, on bool
	for i, j := 0, len(ring)-1; i < len(ring); i, j = i+1, i {
		if !finite(ring[i][0]) || !finite(ring[i][1]) {
			return polycarp.Uncertain
		}
		if y < ring[i][1] && y < ring[j][1] || y > ring[i][1] && y > ring[j][1] {
			continue
		}
		low, high := [2]float64(ring[j]), [2]float64(ring[i])
		if low[1] > high[1] {
			low, high = high, low
		}
		order := compareAtLevel(low, high, x, y)
		on = on || order == 0
		if order > 0 && y < high[1] {
			odd = !odd
		}
	}
	switch {
	case on:
		return polycarp.Boundary
	case odd:
		return polycarp.Inside
	}
	return polycarp.Outside
}

// compareAtLevel returns +1, 0 or -1 as the edge, at height y, is right of, at or left of x.
func compareAtLevel(low, high [2]float64, x, y float64) int {
	switch {
	case x < low[0] && x < high[0]:
		return 1
	case x > low[0] && x > high[0]:
		return -1
	case low[1] == high[1] || !finite(low[0]) || !finite(low[1]) || !finite(high[0]) || !finite(high[1]):
		return 0 // the caller reports a bad vertex when it comes to it
	}
	at := new(big.Rat).Quo(difference(y, low[1]), difference(high[1], low[1]))
	return at.Mul(at, difference(high[0], low[0])).Cmp(difference(x, low[0]))
}

func difference(a, b float64) *big.Rat {
	d := new(big.Rat).SetFloat64(a)
	return d.Sub(d, new(big.Rat).SetFloat64(b))
}
