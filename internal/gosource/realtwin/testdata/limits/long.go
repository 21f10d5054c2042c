package p

import "math"

func term(i int, isRoot bool) float64 {
	if isRoot {
		return math.Sqrt(float64(i))
	}
	return (float64(i) + 0.1) * (0.7 - float64(i%5))
}

// LongSum calls probe, if there is one, after each so many terms. That is an effect.
//
//stablefp:real
func LongSum(n int, isRoot bool, every int, probe func()) (sum float64) {
	for i := 1; i <= n; i++ {
		if sum += term(i, isRoot); probe != nil && i%every == 0 {
			probe()
		}
	}
	return sum
}

//stablefp:real
func MovingAverage(xs, out []float64) {
	mean := 0.0
	for i, x := range xs {
		mean += 0.1 * (x - mean)
		out[i] = mean
	}
}

//stablefp:real
func Rotation(xs, out []float64) {
	x, y := xs[0], 0.0
	for i := range out {
		x, y = 0.6*x-0.8*y, 0.8*x+0.6*y
		out[i] = x
	}
}

//stablefp:real
func Biquad(xs, out []float64) {
	var x1, x2, y1, y2 float64
	for i, x := range xs {
		y := 0.02*x + 0.04*x1 + 0.02*x2 + 1.56*y1 - 0.64*y2
		x1, x2, y1, y2 = x, x1, y, y1
		out[i] = y
	}
}
