package robust

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

type predicate struct {
	name         string
	points, dim  int
	exact, plain func(c []float64) int
}

func of6(f func(a, b, c, d, e, f float64) int) func([]float64) int {
	return func(c []float64) int { return f(c[0], c[1], c[2], c[3], c[4], c[5]) }
}

func of8[T ~int](f func(a, b, c, d, e, f, g, h float64) T) func([]float64) int {
	return func(c []float64) int { return int(f(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7])) }
}

func of12(f func(a, b, c, d, e, f, g, h, i, j, k, l float64) int) func([]float64) int {
	return func(c []float64) int {
		return f(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10], c[11])
	}
}

func of15(f func(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o float64) int) func([]float64) int {
	return func(c []float64) int {
		return f(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9], c[10], c[11], c[12], c[13], c[14])
	}
}

var predicates = []predicate{
	{"orient2d", 3, 2, of6(Orient2D), of6(orient2D)},
	{"orient3d", 4, 3, of12(Orient3D), of12(orient3D)},
	{"incircle", 4, 2, of8(InCircle), of8(inCircle)},
	{"insphere", 5, 3, of15(InSphere), of15(inSphere)},
}

func TestPublishedCases(t *testing.T) {
	for _, p := range predicates[:3] {
		text, err := os.ReadFile(shareddata.Path(t, "predicates", p.name+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		fields, width := strings.Fields(string(text)), p.points*p.dim+2
		if len(fields) != 1000*width {
			t.Fatalf("%s has %d numbers", p.name, len(fields))
		}
		for row := range slices.Chunk(fields, width) {
			numbers := make([]float64, width)
			for i := range row {
				if _, err := fmt.Sscan(row[i], &numbers[i]); err != nil {
					t.Fatal(err)
				}
			}
			if got := p.exact(numbers[1:]); float64(got) != numbers[width-1] {
				t.Errorf("%s %v: got %d", p.name, row, got)
			}
		}
	}
}

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// determinant expands by the first column.
func determinant(m [][]*big.Int) *big.Int {
	if len(m) == 0 {
		return big.NewInt(1)
	}
	sum := new(big.Int)
	for i, row := range m {
		var minor [][]*big.Int
		for _, other := range slices.Delete(slices.Clone(m), i, i+1) {
			minor = append(minor, other[1:])
		}
		term := new(big.Int).Mul(row[0], determinant(minor))
		sum.Add(sum, term.Mul(term, big.NewInt(int64(1-i%2*2))))
	}
	return sum
}

// want is the sign of the determinant with a row for every point, which ends in
// any squared length, and then in 1. The coordinates are scaled to integers.
func (p predicate) want(coords []float64) int {
	scale := big.NewInt(1)
	for _, x := range coords {
		if d := rat(x).Denom(); d.Cmp(scale) > 0 {
			scale = d
		}
	}
	var m [][]*big.Int
	for point := range slices.Chunk(coords, p.dim) {
		var row []*big.Int
		length := new(big.Int)
		for _, x := range point {
			n := new(big.Rat).Mul(rat(x), new(big.Rat).SetInt(scale)).Num()
			row = append(row, n)
			length.Add(length, new(big.Int).Mul(n, n))
		}
		if p.points > p.dim+1 {
			row = append(row, length)
		}
		m = append(m, append(row, big.NewInt(1)))
	}
	return determinant(m).Sign()
}

// degenerate returns points on the plane y = x, or corners of a box, which are on a sphere.
func (p predicate) degenerate(r *rand.Rand) (coords []float64) {
	centre := []int{0, 0, 0, -1060, -520, -215, 200, 340, 1000}[r.IntN(9)]
	number := func() float64 { return math.Ldexp(2*r.Float64()-1, centre+r.IntN(4)) }
	box := [3][2]float64{{number(), number()}, {number(), number()}, {number(), number()}}
	for _, corner := range r.Perm(1 << p.dim)[:p.points] {
		for axis := range p.dim {
			switch {
			case p.points > p.dim+1:
				coords = append(coords, box[axis][corner>>axis&1])
			case axis == 1:
				coords = append(coords, coords[len(coords)-1])
			default:
				coords = append(coords, number())
			}
		}
	}
	return coords
}

func TestNearlyDegenerate(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, p := range predicates {
		plainWrong := 0
		for range seeded.Scale(400) {
			coords := p.degenerate(r)
			for range 3 {
				want := p.want(coords)
				if got := p.exact(coords); got != want {
					t.Fatalf("%s%v = %d, want %d", p.name, coords, got, want)
				}
				if p.plain(coords) != want {
					plainWrong++
				}
				i := r.IntN(len(coords))
				coords[i] = math.Nextafter(coords[i], math.Inf(1-2*r.IntN(2)))
			}
			coords[r.IntN(len(coords))] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[r.IntN(3)]
			if got, want := p.exact(coords), p.plain(coords); got != want {
				t.Fatalf("%s%v = %d, and the plain formula gives %d", p.name, coords, got, want)
			}
		}
		if plainWrong < 10 {
			t.Errorf("%s: the plain formula was wrong only %d times", p.name, plainWrong)
		}
	}
}

// wantMeeting clips the parameter of a + t(b − a) to the other segment, in rationals.
func wantMeeting(c []float64) Meeting {
	if c[0] == c[2] && c[1] == c[3] {
		c = slices.Concat(c[4:], c[:4])
	}
	diff := func(i, j int) [2]*big.Rat {
		return [2]*big.Rat{new(big.Rat).Sub(rat(c[i]), rat(c[j])), new(big.Rat).Sub(rat(c[i+1]), rat(c[j+1]))}
	}
	mul := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
	cross := func(u, v [2]*big.Rat) *big.Rat { return new(big.Rat).Sub(mul(u[0], v[1]), mul(u[1], v[0])) }
	dot := func(u, v [2]*big.Rat) *big.Rat { return new(big.Rat).Add(mul(u[0], v[0]), mul(u[1], v[1])) }
	ab, cd, ac, ad := diff(2, 0), diff(6, 4), diff(4, 0), diff(6, 0)
	switch length, den := dot(ab, ab), cross(ab, cd); {
	case length.Sign() == 0 && dot(ac, ac).Sign() == 0:
		return Touching
	case length.Sign() == 0:
		return Apart
	case den.Sign() != 0:
		t, u := new(big.Rat).Quo(cross(ac, cd), den), new(big.Rat).Quo(cross(ac, ab), den)
		return []Meeting{Apart, Touching, Crossing}[1+min(t.Sign(), u.Sign(), rat(1).Cmp(t), rat(1).Cmp(u))]
	case cross(ab, ac).Sign() != 0:
		return Apart
	default:
		ends := []*big.Rat{dot(ab, ac), dot(ab, ad)}
		from := slices.MaxFunc([]*big.Rat{slices.MinFunc(ends, (*big.Rat).Cmp), rat(0)}, (*big.Rat).Cmp)
		to := slices.MinFunc([]*big.Rat{slices.MaxFunc(ends, (*big.Rat).Cmp), length}, (*big.Rat).Cmp)
		return []Meeting{Apart, Touching, Overlapping}[1+to.Cmp(from)]
	}
}

func TestSegments(t *testing.T) {
	r, met := rand.New(rand.NewPCG(5, 6)), map[Meeting]int{}
	for range seeded.Scale(20000) {
		// Tenths are not floats, so points that seem to be in line are only nearly so.
		unit := []float64{1, 0.1, 0.1, 5e-324, 1e307}[r.IntN(5)]
		c := make([]float64, 8)
		for i := range c {
			c[i] = float64(r.IntN(4)+1) * unit
		}
		want := wantMeeting(c)
		if got := Meeting(of8(Segments)(c)); got != want {
			t.Fatalf("Segments%v = %v, want %v", c, got, want)
		}
		met[want]++
	}
	if len(met) != 4 {
		t.Errorf("met only %v", met)
	}
}
