// Package plane holds the boxes, grid axes and box trees that fences are
// indexed with. Everything here is a comparison of floats or is monotone, so
// rounding cannot make it lose a point.
package plane

import "math"

// A Box is a closed rectangle. Lo and Hi are its corners, as (x, y).
type Box struct{ Lo, Hi [2]float64 }

// Empty returns the box that holds nothing, from which a union starts.
func Empty() Box {
	inf := math.Inf(1)
	return Box{Lo: [2]float64{inf, inf}, Hi: [2]float64{-inf, -inf}}
}

// At returns the box that holds one point.
func At(x, y float64) Box {
	return Box{Lo: [2]float64{x, y}, Hi: [2]float64{x, y}}
}

// Around returns the least box that holds two points.
func Around(x0, y0, x1, y1 float64) Box {
	return Box{Lo: [2]float64{min(x0, x1), min(y0, y1)}, Hi: [2]float64{max(x0, x1), max(y0, y1)}}
}

// Finite reports whether x and y are both finite.
func Finite(x, y float64) bool { return (x-x)+(y-y) == 0 }

// Holds reports whether the point is in b. It is false for NaN.
func (b *Box) Holds(x, y float64) bool {
	return x >= b.Lo[0] && x <= b.Hi[0] && y >= b.Lo[1] && y <= b.Hi[1]
}

// Covers reports whether all of c is in b.
func (b *Box) Covers(c *Box) bool {
	return b.Holds(c.Lo[0], c.Lo[1]) && b.Holds(c.Hi[0], c.Hi[1])
}

// Meets reports whether b and c share a point.
func (b *Box) Meets(c *Box) bool {
	return b.Lo[0] <= c.Hi[0] && c.Lo[0] <= b.Hi[0] && b.Lo[1] <= c.Hi[1] && c.Lo[1] <= b.Hi[1]
}

// Add grows b to hold the point.
func (b *Box) Add(x, y float64) {
	b.Lo[0], b.Hi[0] = min(b.Lo[0], x), max(b.Hi[0], x)
	b.Lo[1], b.Hi[1] = min(b.Lo[1], y), max(b.Hi[1], y)
}

// Join grows b to cover c, which must not be empty.
func (b *Box) Join(c *Box) {
	b.Add(c.Lo[0], c.Lo[1])
	b.Add(c.Hi[0], c.Hi[1])
}

// Clip shrinks b to its part within c.
func (b *Box) Clip(c *Box) {
	for d := range 2 {
		b.Lo[d], b.Hi[d] = max(b.Lo[d], c.Lo[d]), min(b.Hi[d], c.Hi[d])
	}
}

// Pad moves the sides of b outward by at least dx and dy, stopping at the largest float.
func (b *Box) Pad(dx, dy float64) {
	b.Lo[0], b.Hi[0] = -Past(-b.Lo[0], dx), Past(b.Hi[0], dx)
	b.Lo[1], b.Hi[1] = -Past(-b.Lo[1], dy), Past(b.Hi[1], dy)
}

// Past returns at least v + d, or the largest float, for a d that is not negative and
// may have been rounded once. The term added to d is twice what all the roundings can lose.
func Past(v, d float64) float64 { return capped(v + (d + float64((math.Abs(v)+d)*0x1p-50))) }

func capped(v float64) float64 {
	if v > math.MaxFloat64 {
		return math.MaxFloat64
	}
	return v
}

// HalfSize returns half the extent of b along dimension d, which cannot overflow.
func (b *Box) HalfSize(d int) float64 { return b.Hi[d]/2 - b.Lo[d]/2 }

// Magnitude returns the largest absolute value of a coordinate of b.
func (b *Box) Magnitude() float64 { return max(-b.Lo[0], b.Hi[0], -b.Lo[1], b.Hi[1]) }

// Gap returns how far v is outside the range from lo to hi.
func Gap(v, lo, hi float64) float64 { return max(lo-v, v-hi, 0) }

// Between returns the value a fraction t of the way from a to b, and never past
// either. It is off by less than 2⁻⁵¹ of the larger in size, plus the least float.
func Between(a, b, t float64) float64 {
	return min(max(float64(a*(1-t))+float64(b*t), min(a, b)), max(a, b))
}
