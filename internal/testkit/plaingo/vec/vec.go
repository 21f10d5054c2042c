// Package vec is the other package that plaingo's functions call.
package vec

// V is a point or a vector.
type V struct{ X, Y float64 }

func (a V) Sub(b V) V         { return V{a.X - b.X, a.Y - b.Y} }
func (a V) Cross(b V) float64 { return a.X*b.Y - a.Y*b.X }
func (a *V) Dot(b *V) float64 { return a.X*b.X + a.Y*b.Y }
func (a *V) Scale(by float64) { a.X *= by; a.Y *= by }

// Turn is an enum.
type Turn int8

const (
	Right Turn = iota - 1
	Straight
	Left
)

// Sign is generic.
func Sign[T ~float32 | ~float64](x T) Turn {
	var zero T
	if x > zero {
		return Left
	} else if x < zero {
		return Right
	}
	return Straight
}

// Clamp returns x within [0, 1], and whether it was there.
func Clamp(x float64) (clamped float64, inside bool) {
	switch {
	case x < 0:
		return 0, false
	case x > 1:
		return 1, false
	}
	return x, true
}
