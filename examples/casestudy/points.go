package main

import (
	"math/big"
	"math/rand/v2"
)

const (
	extent   = 100 // of the square around the polygon
	anywhere = -1  // as a distance
)

var polygon = [][2]float64{{-62.3, -41.7}, {83.9, 70.1}, {11.2, 97.4}, {-23.6, 55.9}, {-71.8, 80.3}, {-96.1, 9.2}}

// edge returns the edge function's arguments, with room for the point, and for
// what rounding took from the point.
func edge(i int) []float64 {
	v, w := polygon[i], polygon[(i+1)%len(polygon)]
	return []float64{v[0], v[1], w[0], w[1], 0, 0, 0, 0}
}

// drawRun returns the arguments for a random edge, and a point at the distance from it.
func drawRun(random *rand.Rand, distance float64) []float64 {
	args := edge(random.IntN(len(polygon)))
	if distance == anywhere {
		args[4], args[5] = extent*(random.Float64()-0.5)*2, extent*(random.Float64()-0.5)*2
		return args
	}
	place(args, random.Float64(), distance*float64(1-2*random.IntN(2)))
	return args
}

// place sets the point to the float nearest to the one a share along the edge and offset to its left.
func place(args []float64, share, offset float64) {
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(200).SetFloat64(x) }
	times := func(x, y *big.Float) *big.Float { return number(0).Mul(x, y) }
	dx, dy := number(0).Sub(number(args[2]), number(args[0])), number(0).Sub(number(args[3]), number(args[1]))
	length := number(0).Sqrt(number(0).Add(times(dx, dx), times(dy, dy)))
	across := number(0).Quo(number(offset), length)
	x, y := number(args[0]), number(args[1])
	x.Add(x, times(number(share), dx)).Sub(x, times(across, dy))
	y.Add(y, times(number(share), dy)).Add(y, times(across, dx))
	for i, exact := range []*big.Float{x, y} {
		args[4+i], _ = exact.Float64()
		args[6+i], _ = exact.Sub(exact, number(args[4+i])).Float64()
	}
}
