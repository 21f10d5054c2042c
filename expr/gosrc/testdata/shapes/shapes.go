package shapes

type Point struct{ X, Y float64 }

// A Circle is round the origin.
type Circle struct{ Radius float64 }

func (c Circle) Holds(p Point) bool { return p.X*p.X+p.Y*p.Y <= c.Radius*c.Radius }

func Count(points []Point) (n int) {
	for _, p := range points {
		if p.X*p.Y > 1 {
			n++
		}
	}
	return n
}
