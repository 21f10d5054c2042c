package realnum

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
)

// A source draws operands that are made to be hard.
type source struct{ *rand.Rand }

func newSource(seed uint64) source { return source{rand.New(rand.NewPCG(seed, 1))} }

func (r source) pick(among ...float64) float64 { return among[r.IntN(len(among))] }
func (r source) sign() float64                 { return r.pick(1, -1) }

// sized returns a float of either sign with an exponent from least to most. Half are just
// above a power of two, where a rounding errs the most.
func (r source) sized(least, most int) float64 {
	return r.sign() * math.Ldexp(1+r.Float64()*r.pick(1, 0.05), least+r.IntN(most-least+1))
}

// landmarks are where some method changes its course, or its function has a zero, a pole or a jump.
var landmarks = []float64{
	0, 0, 1, 1, 0.5, 0.25, 2, 3, 8, 64, 65, math.Pi, math.Pi / 2, math.Pi / 1024, math.Ln2 / 2048, 700, 705, 709.8, 745,
	0x1p32, 0x1p52, 0x1p53, 0x1p-150, 0x1p-480, 0x1p-960, 0x1p960, 0x1p-1022, 0x1p-1074, 0x1p512, math.MaxFloat64,
}

func (r source) highWord() float64 {
	switch r.IntN(10) {
	case 0:
		return math.Float64frombits(r.Uint64N(math.Float64bits(math.Inf(1)))) * r.sign()
	case 1:
		return r.pick(r.sized(-1074, -940), r.sized(940, 1023), r.sized(-540, -470), r.sized(500, 512))
	case 2, 3:
		return r.pick(landmarks...) * r.sign()
	case 4:
		return r.pick(landmarks...) * r.sign() * (1 - math.Abs(r.sized(-53, -5)))
	case 5:
		return float64(r.IntN(41)-20) / 2
	case 6:
		return r.sized(-60, 34)
	}
	return r.sized(-12, 9)
}

// near returns a number whose high word is hi, or whose low word is, as after a sum has cancelled.
func (r source) near(hi float64) Real {
	lo := r.pick(0, 0, hi*r.sized(-55, -54), hi*r.sized(-54, -53), hi*r.sized(-110, -45), r.sized(-1074, -900))
	err := math.Abs(r.pick(hi*r.sized(-110, -90), hi*r.sized(-90, -15), hi*r.sized(-22, -1), r.sized(-1074, -900), r.sized(-60, 2), math.Nextafter(hi, 0)))
	if r.IntN(2) == 0 {
		err = 0
	}
	switch r.IntN(16) {
	case 0:
		hi, lo = lo, hi
	case 1:
		lo = hi * r.pick(-1, r.sized(-8, -1))
	}
	return Around(hi, lo, err)
}

func (r source) operand() Real { return r.near(r.highWord()) }

// partner returns a second operand, which often cancels x.
func (r source) partner(x Real) Real {
	switch hi, lo, err := Words(x); r.IntN(8) {
	case 0:
		return r.near(hi * r.sign())
	case 1:
		sign := r.sign()
		return Around(sign*hi, sign*lo, r.pick(0, err))
	}
	return r.operand()
}

func centre(x Real) *big.Float {
	hi, lo, _ := Words(x)
	return exactly.add(number(hi), number(lo))
}

func errorOf(x Real) float64 {
	_, _, err := Words(x)
	return err
}

func isFinite(x float64) bool { return x-x == 0 }

// hasValue reports whether the invariant promises anything of x.
func hasValue(x Real) bool {
	hi, lo, err := Words(x)
	return isFinite(hi) && isFinite(lo) && isFinite(err)
}

// values returns the ends of the interval that x stands for, and 0 if that is inside.
func values(x Real) []*big.Float {
	if errorOf(x) == 0 {
		return []*big.Float{centre(x)}
	}
	ends := []*big.Float{exactly.sub(centre(x), number(errorOf(x))), exactly.add(centre(x), number(errorOf(x)))}
	if ends[0].Sign() != ends[1].Sign() {
		return append(ends, number(0))
	}
	return ends
}

func show(x Real) string {
	hi, lo, err := Words(x)
	return fmt.Sprintf("Around(%x, %x, %x)", hi, lo, err)
}
