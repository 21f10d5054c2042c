package bench

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	example "github.com/stablefp/stablefp/examples/predicates/robust"
	"github.com/stablefp/stablefp/polycarp/robust"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/bigxy"
)

// A sample is one call's coordinates; predicates read as many as they need.
type sample [12]float64

// samples are too many for the branch predictor to learn.
const samples = 1 << 16

var predicateSink float64

func draw(fill func(r *rand.Rand, p *sample)) []sample {
	r, all := rand.New(rand.NewPCG(1, 2)), make([]sample, samples)
	for i := range all {
		scatter(r, &all[i])
		fill(r, &all[i])
	}
	return all
}

func scatter(r *rand.Rand, p *sample) {
	for i := range p {
		p[i] = 200*r.Float64() - 100
	}
}

func anywhere(*rand.Rand, *sample) {}

// onSpan moves the last point onto the line or plane through the others, up to rounding.
func onSpan(dim int) func(*rand.Rand, *sample) {
	return func(r *rand.Rand, p *sample) {
		last := p[dim*dim:][:dim]
		copy(last, p[:dim])
		for point := 1; point < dim; point++ {
			t := r.Float64() / 2
			for axis := range dim {
				last[axis] += t * (p[point*dim+axis] - p[axis])
			}
		}
	}
}

func onCircle(r *rand.Rand, p *sample) {
	for point := range 4 {
		sin, cos := math.Sincos(2 * math.Pi * r.Float64())
		p[2*point], p[2*point+1] = 100*cos, 100*sin
	}
}

// repeated makes the first two points equal, so that the determinant is exactly 0.
func repeated(dim int) func(*rand.Rand, *sample) {
	return func(_ *rand.Rand, p *sample) { copy(p[dim:2*dim], p[:dim]) }
}

// cellCorners puts the points on the corners of a cell of a grid, where the
// determinant is exactly 0. corners gives each coordinate as 0, 1 or 2 steps from the first corner.
func cellCorners(spacing float64, dim int, corners ...int) func(*rand.Rand, *sample) {
	return func(r *rand.Rand, p *sample) {
		cell := [3]int{r.IntN(1000), r.IntN(1000), r.IntN(1000)}
		if len(corners) == 6 { // three points are in line only on the main diagonal
			cell[1] = cell[0]
		}
		for i, steps := range corners {
			p[i] = float64(cell[i%dim]+steps) * spacing
		}
	}
}

// tooClose keeps the inputs that the filter cannot decide, so that each reaches the exact stage.
func tooClose(fill func(*rand.Rand, *sample), filter contender) func(*rand.Rand, *sample) {
	return func(r *rand.Rand, p *sample) {
		for fill(r, p); filter.sign(p) != 0; fill(r, p) {
			scatter(r, p)
		}
	}
}

type contender struct {
	name string
	sign func(p *sample) float64
}

// race times the contenders on each kind of input. The first two must agree:
// they are the generated code and big.Rat.
func race(b *testing.B, dim int, near func(*rand.Rand, *sample), corners []int, filter contender, contenders ...contender) {
	for _, kind := range []struct {
		name string
		fill func(*rand.Rand, *sample)
		mask int
		also []contender
	}{
		{"random", anywhere, samples - 1, []contender{filter}},
		{"predictable", anywhere, 63, []contender{filter}}, // so that missed branches hide nothing
		{"near", tooClose(near, filter), samples - 1, nil},
		{"repeated", repeated(dim), samples - 1, nil},
		{"integerGrid", cellCorners(1, dim, corners...), samples - 1, nil},
		{"decimalGrid", cellCorners(0.1, dim, corners...), samples - 1, nil},
	} {
		inputs := draw(kind.fill)
		for i := range 500 {
			if got, want := contenders[0].sign(&inputs[i]), contenders[1].sign(&inputs[i]); got != want {
				b.Fatalf("%v: sign %v, want %v", inputs[i], got, want)
			}
		}
		for _, c := range append(kind.also, contenders...) {
			b.Run(kind.name+"/"+c.name, func(b *testing.B) {
				b.ReportAllocs()
				var sum float64
				for i := range b.N {
					sum += c.sign(&inputs[i&kind.mask])
				}
				predicateSink = sum
			})
		}
	}
}

func must(sign float64, err error) float64 {
	if err != nil {
		panic(err)
	}
	return sign
}

func orZero(sign float64, err error) float64 {
	if err != nil {
		return 0
	}
	return sign
}

func BenchmarkOrient2D(b *testing.B) {
	race(b, 2, onSpan(2), []int{0, 0, 1, 1, 2, 2},
		contender{"filter", func(p *sample) float64 { return orZero(filterOrient2D(p[0], p[1], p[2], p[3], p[4], p[5])) }},
		contender{"stablefp", func(p *sample) float64 { return float64(robust.Orient2D(p[0], p[1], p[2], p[3], p[4], p[5])) }},
		contender{"bigRat", func(p *sample) float64 { return ratSign(p, 3, 2, false) }},
		contender{"example", func(p *sample) float64 {
			return must(example.Orient2D(p[0], p[1], p[2], p[3], p[4], p[5]))
		}},
		contender{"bigxy", func(p *sample) float64 {
			return float64(bigxy.OrientationIndex(geom.Coord(p[0:2]), geom.Coord(p[2:4]), geom.Coord(p[4:6])))
		}})
}

func BenchmarkOrient3D(b *testing.B) {
	race(b, 3, onSpan(3), []int{0, 0, 0, 1, 0, 0, 1, 1, 1, 0, 1, 1},
		contender{"filter", func(p *sample) float64 { return orZero(filterOrient3D(p)) }},
		contender{"stablefp", func(p *sample) float64 {
			return float64(robust.Orient3D(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8], p[9], p[10], p[11]))
		}},
		contender{"bigRat", func(p *sample) float64 { return ratSign(p, 4, 3, false) }},
		contender{"example", func(p *sample) float64 {
			return must(example.Orient3D(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8], p[9], p[10], p[11]))
		}})
}

func BenchmarkInCircle(b *testing.B) {
	race(b, 2, onCircle, []int{0, 0, 1, 0, 1, 1, 0, 1},
		contender{"filter", func(p *sample) float64 { return orZero(filterInCircle(p)) }},
		contender{"stablefp", func(p *sample) float64 {
			return float64(robust.InCircle(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]))
		}},
		contender{"bigRat", func(p *sample) float64 { return ratSign(p, 4, 2, true) }},
		contender{"example", func(p *sample) float64 {
			return must(example.InCircle(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]))
		}})
}

// The side of a point from a segment's perpendicular bisector is a predicate as a
// user would write it, and none of the library's own.
func BenchmarkNearer(b *testing.B) {
	onBisector := func(r *rand.Rand, p *sample) {
		t := r.Float64()
		p[4], p[5] = (p[0]+p[2])/2+t*(p[3]-p[1]), (p[1]+p[3])/2-t*(p[2]-p[0])
	}
	race(b, 2, onBisector, []int{1, 0, 0, 1, 1, 1},
		contender{"filter", func(p *sample) float64 { return orZero(filterNearer(p[0], p[1], p[2], p[3], p[4], p[5])) }},
		contender{"stablefp", func(p *sample) float64 { return float64(nearerExact(p[0], p[1], p[2], p[3], p[4], p[5])) }},
		contender{"bigRat", ratNearer})
}

func ratNearer(p *sample) float64 {
	square := func(i, j int) *big.Rat {
		d := new(big.Rat).SetFloat64(p[i])
		return d.Mul(d.Sub(d, new(big.Rat).SetFloat64(p[j])), d)
	}
	toA, toB := new(big.Rat).Add(square(0, 4), square(1, 5)), new(big.Rat).Add(square(2, 4), square(3, 5))
	return float64(toA.Cmp(toB))
}

// ratSign is the sign of the determinant of the points less the last one, with
// their squared lengths as a last column if lifted.
func ratSign(p *sample, points, dim int, lifted bool) float64 {
	var m [3][3]*big.Rat
	for axis := range dim {
		origin := new(big.Rat).SetFloat64(p[(points-1)*dim+axis])
		for i := range points - 1 {
			x := new(big.Rat).SetFloat64(p[i*dim+axis])
			m[i][axis] = x.Sub(x, origin)
		}
	}
	mul := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
	minor := func(i, j int) *big.Rat { return new(big.Rat).Sub(mul(m[i][0], m[j][1]), mul(m[i][1], m[j][0])) }
	if points == 3 {
		return float64(minor(0, 1).Sign())
	}
	det := new(big.Rat)
	for i, row := range m {
		if lifted {
			row[2] = new(big.Rat).Add(mul(row[0], row[0]), mul(row[1], row[1]))
		}
		det.Add(det, mul(row[2], minor((i+1)%3, (i+2)%3)))
	}
	return float64(det.Sign())
}
