// Package plaingo has ordinary Go functions that use much of the language, for the
// tests of the lifter and of the twins. Those in this file lift whole.
package plaingo

import (
	"cmp"
	"math"

	"github.com/stablefp/stablefp/internal/testkit/plaingo/vec"
)

//stablefp:exact
//stablefp:guard
func Orient(a, b, c vec.V) vec.Turn { return vec.Sign(a.Sub(c).Cross(b.Sub(c))) }

// A Segment has an embedded field.
type Segment struct {
	vec.V
	To vec.V
}

// Meet relies on dividing by zero where the segments are parallel.
//
//stablefp:exact
//stablefp:guard
func (s Segment) Meet(o Segment) (at vec.V, meets bool) {
	r, q, d := s.To.Sub(s.V), o.To.Sub(o.V), o.Sub(s.V)
	t, u := d.Cross(q)/r.Cross(q), d.Cross(r)/r.Cross(q)
	if !(0 <= t && t <= 1 && 0 <= u && u <= 1) {
		return
	}
	r.Scale(t)
	return vec.V{X: s.X + r.X, Y: s.Y + r.Y}, true
}

//stablefp:exact
//stablefp:guard
func (s *Segment) FacesAway(p *vec.V) bool {
	along, to := s.To.Sub(s.V), p.Sub(s.V)
	return along.Dot(&to) < 0
}

//stablefp:exact
//stablefp:guard
func CountAbove(points [3][2]float64, slope float64, strict bool) (n int) {
	for _, p := range points {
		switch y := slope * p[0]; {
		case p[1] < y:
			continue
		case p[1] == y:
			if strict {
				break
			}
			fallthrough
		default:
			n++
		}
	}
	return n * 2
}

//stablefp:exact
func Nearest(a, b, c vec.V) int {
	best, index := math.Inf(1), -1
	for i, p := range []vec.V{a, b, c} {
		if d := p.Dot(&p); d < best {
			best, index = d, i
		}
	}
	return index
}

//stablefp:exact
//stablefp:guard
func Single(x, y, z float32) int { return cmp.Compare(x*y, z*0.1) }

func SingleLength(x, y float32) float32 {
	return float32(math.Sqrt(float64(x*x+y*y))) + float32(math.Abs(float64(x)))*0.1
}

const third = 1.0 / 3

// Constants are folded exactly, and then rounded; variables round at each step.
func Constants(x float64) (a, b, c float64) {
	tenth := 0.1
	return x * (0.1 + 0.2), x * (tenth + 0.2), x*third + 7/2
}

func Library(x, y float64) [4]float64 {
	sin, cos := math.Sincos(x)
	return [...]float64{
		math.Floor(x*y) + math.Mod(x, 3) + math.Copysign(math.Round(y), x), 3: math.Hypot(x, y),
		1: min(x, y, 1) + max(sin, cos), 2: math.FMA(x, y, math.Atan2(y, x)),
	}
}

func Search(a [4]float64, limit float64) (row, sum float64) {
outer:
	for i := 0; i < 2; i++ {
		for j := range 2 {
			if sum += a[2*i+j]; sum > limit {
				break outer
			} else if sum < 0 {
				continue outer
			}
		}
		row++
	}
	return row, sum
}

func Swaps(a, b vec.V, flip bool) (vec.V, uint8) {
	p, q := &a, &b
	if a.X > b.X != flip {
		p, q = q, p
	}
	p.X, q.Y = q.Y, p.X*2
	add := func(v float64) { a.Y += v }
	add(b.X)
	add(q.Y)
	code := uint8(200)
	if a == b || math.IsNaN(a.Y) || math.IsInf(a.X, 0) {
		code += 100
	}
	return a, code<<1 ^ 5
}

func Picks(a [3]float64, b []float64, axis int) float64 {
	i := 0
	if a[1] > a[0] {
		i = 1
	}
	a[i] = b[i+1] * b[0]
	switch axis {
	case 0, 2:
		return a[0] - a[2-i]
	}
	return sum(a[:2]...)
}

func sum(terms ...float64) (total float64) {
	for _, x := range terms {
		total += x
	}
	return
}

//stablefp:exact
//stablefp:guard
func Project(a, b, p vec.V) (distance float64, inside bool) {
	along, to := b.Sub(a), p.Sub(a)
	t, inside := vec.Clamp(to.Dot(&along) / along.Dot(&along))
	return math.Abs(to.X - t*along.X), inside
}

//stablefp:exact
func Cell(x, origin, size float64) (int, float64) {
	return int((x - origin) / size), math.Floor(x * size)
}

// Parallel has enough inputs for its twin to set them aside.
//
//stablefp:exact
//stablefp:guard
func Parallel(s Segment, o *Segment) bool { return s.To.Sub(s.V).Cross(o.To.Sub(o.V)) == 0 }
