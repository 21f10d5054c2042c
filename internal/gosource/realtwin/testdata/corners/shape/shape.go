// Package shape is a second package, with parts that the first cannot name.
package shape

type Shape interface{ Excess(area float64) float64 }

type Rect struct{ W, H float64 }

func (r Rect) Excess(area float64) float64 { return r.area() - area }
func (r Rect) area() float64               { return product(r.W, r.H) * one }
func product(x, y float64) float64         { return x * y }

const one = 1.0

// A Square cannot be taken apart outside this package.
type Square struct{ side float64 }

func NewSquare(side float64) Square          { return Square{side} }
func (s Square) Side() float64               { return s.side }
func (s Square) Excess(area float64) float64 { return float64(s.side*s.side) - area }

var calls int

// Counted uses a variable that is not exported.
func Counted(x, y, z float64) float64 {
	calls++
	return float64(x*y) - z
}
