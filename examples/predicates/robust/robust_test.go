package robust

import (
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

var predicates = []struct {
	name        string
	points, dim int
	sign        func(p []float64) (float64, error)
}{
	{"orient2d", 3, 2, func(p []float64) (float64, error) { return Orient2D(p[0], p[1], p[2], p[3], p[4], p[5]) }},
	{"orient3d", 4, 3, func(p []float64) (float64, error) {
		return Orient3D(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8], p[9], p[10], p[11])
	}},
	{"incircle", 4, 2, func(p []float64) (float64, error) { return InCircle(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]) }},
}

func TestPublishedSigns(t *testing.T) {
	for _, p := range predicates {
		text, err := os.ReadFile(shareddata.Path(t, "predicates", p.name+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		rows := strings.Split(strings.TrimSpace(string(text)), "\n")
		if len(rows) != 1000 {
			t.Errorf("%s: %d rows", p.name, len(rows))
		}
		for _, row := range rows {
			var numbers []float64
			for _, field := range strings.Fields(row)[1:] {
				x, err := strconv.ParseFloat(field, 64)
				if err != nil {
					t.Fatal(err)
				}
				numbers = append(numbers, x)
			}
			if got, err := p.sign(numbers); got != numbers[len(numbers)-1] || err != nil {
				t.Errorf("%s %s: got %v, %v", p.name, row, got, err)
			}
		}
	}
}

// eliminated returns the determinant's sign by Gaussian elimination in rationals.
func eliminated(coords []float64, points, dim int) float64 {
	n, sign := points-1, 1
	m := make([][]big.Rat, n)
	for i := range m {
		m[i] = make([]big.Rat, n)
		for j := range dim {
			m[i][j].Sub(new(big.Rat).SetFloat64(coords[i*dim+j]), new(big.Rat).SetFloat64(coords[n*dim+j]))
			if n > dim {
				m[i][dim].Add(&m[i][dim], new(big.Rat).Mul(&m[i][j], &m[i][j]))
			}
		}
	}
	for k := range n {
		for i := k + 1; i < n; i++ {
			if m[k][k].Sign() == 0 {
				m[k], m[i], sign = m[i], m[k], -sign
			} else {
				factor := new(big.Rat).Quo(&m[i][k], &m[k][k])
				for j := range n {
					m[i][j].Sub(&m[i][j], new(big.Rat).Mul(factor, &m[k][j]))
				}
			}
		}
		sign *= m[k][k].Sign()
	}
	return float64(sign)
}

// Points with y = x are collinear and coplanar, and a rectangle's corners are on a circle.
func TestDegenerateAndNearlySoAtEveryScale(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, p := range predicates {
		nonZero := 0
		for range seeded.Scale(200) {
			centre, spread := []int{0, 0, -1060, -520, -270, 340, 1000}[r.IntN(7)], []int{1, 20}[r.IntN(2)]
			c := make([]float64, p.points*p.dim)
			for i := range c {
				if c[i] = math.Ldexp(2*r.Float64()-1, centre+r.IntN(spread)); i%p.dim == 1 && p.name != "incircle" {
					c[i] = c[i-1]
				}
			}
			if p.name == "incircle" {
				c = []float64{c[0], c[1], c[2], c[1], c[2], c[3], c[0], c[3]}
			}
			if got, err := p.sign(c); got != 0 || err != nil {
				t.Fatalf("%s%v = %v, %v; want 0", p.name, c, got, err)
			}
			i := r.IntN(len(c))
			c[i] = math.Nextafter(c[i], math.Inf(1-2*r.IntN(2)))
			want := eliminated(c, p.points, p.dim)
			if got, err := p.sign(c); got != want || err != nil {
				t.Fatalf("%s%v = %v, %v; want %v", p.name, c, got, err, want)
			}
			nonZero += int(math.Abs(want))
			if c[i] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[r.IntN(3)]; isAnswered(p.sign(c)) {
				t.Fatalf("%s%v has an answer", p.name, c)
			}
		}
		if nonZero < 20 {
			t.Errorf("%s: only %d nudges changed the sign", p.name, nonZero)
		}
	}
}

func isAnswered(_ float64, err error) bool { return err == nil }
