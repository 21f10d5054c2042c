// Package real has ordinary algorithms, to measure their real twins by.
package real

import "math"

//go:generate stablefp gen

type Point struct{ X, Y float64 }

//stablefp:real
func Area(ring []Point) float64 {
	sum := 0.0
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		sum += a.X*b.Y - b.X*a.Y
	}
	return sum / 2
}

//stablefp:real
func Variance(xs []float64) float64 {
	mean := 0.0
	for _, x := range xs {
		mean += x
	}
	mean /= float64(len(xs))
	squares := 0.0
	for _, x := range xs {
		squares += (x - mean) * (x - mean)
	}
	return squares / float64(len(xs))
}

//stablefp:real
func Nearest(ps []Point, to Point) int {
	at, least := -1, math.Inf(1)
	for i, p := range ps {
		dx, dy := p.X-to.X, p.Y-to.Y
		if d := dx*dx + dy*dy; d < least {
			at, least = i, d
		}
	}
	return at
}

// Simplify is Douglas and Peucker's. It appends the points that it keeps, but for the last, to kept.
//
//stablefp:real
func Simplify(kept, line []Point, tolerance float64) []Point {
	at, farthest := 0, tolerance
	for i := 1; i < len(line)-1; i++ {
		if d := distanceToLine(line[i], line[0], line[len(line)-1]); d > farthest {
			at, farthest = i, d
		}
	}
	if at == 0 {
		return append(kept, line[0])
	}
	return Simplify(Simplify(kept, line[:at+1], tolerance), line[at:], tolerance)
}

func distanceToLine(p, a, b Point) float64 {
	dx, dy := b.X-a.X, b.Y-a.Y
	return math.Abs(dx*(p.Y-a.Y)-dy*(p.X-a.X)) / math.Sqrt(dx*dx+dy*dy)
}

//stablefp:exact
//stablefp:real
func Left(a, b, c Point) bool { return (b.X-a.X)*(c.Y-a.Y)-(b.Y-a.Y)*(c.X-a.X) > 0 }

//stablefp:exact
//stablefp:real
func Inside(p Point, ring []Point) (in bool) {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)*(b.X-a.X)/(b.Y-a.Y) {
			in = !in
		}
	}
	return in
}

// Dot asks next for each pair of factors. To call that is an effect, so its twin keeps records.
//
//stablefp:real
func Dot(n int, next func() (x, y float64)) (sum float64) {
	for range n {
		x, y := next()
		sum += x * y
	}
	return sum
}
