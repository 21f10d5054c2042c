package p

import "math"

// Memory is what a random function may store in. Both forms use it as it is.
type Memory struct {
	Xs    []float64
	Vs    []Vec
	P     *float64
	Sum   float64
	Short float32
	Count int64
	Seen  map[int64]float64
}

type Vec struct{ X, Y float64 }

func (v Vec) dot(w Vec) float64   { return v.X*w.X + v.Y*w.Y }
func (v Vec) cross(w Vec) float64 { return v.X*w.Y - v.Y*w.X }
func (v Vec) minus(w Vec) Vec     { return Vec{v.X - w.X, v.Y - w.Y} }

func (v Vec) times(k float64) Vec {
	v.X *= k
	v.Y *= k
	return v
}

func add(p *float64, x float64) { *p += x }

func twice[T any](x T, f func(T)) {
	f(x)
	f(x)
}

// whole keeps to the range in which Go defines the conversion.
func whole(x float64) int64 {
	if math.Abs(x) < 9e18 {
		return int64(x)
	}
	return 0
}
