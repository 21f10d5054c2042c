package plaingo

import "math"

// The last comparison of each function here cannot be lifted.

func Area(xs, ys []float64) bool {
	area := 0.0
	for i := range xs {
		area += xs[i] * ys[i]
	}
	return area > 0
}

func Root(x, y float64) bool { return math.Gamma(x) > y }

func Mixed(x float32, y float64) bool { return float64(x*x) > y*y }

func Stored(xs []float64) bool {
	for i := range xs {
		xs[i] *= 3
	}
	return xs[0] > 1
}
