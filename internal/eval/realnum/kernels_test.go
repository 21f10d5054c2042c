package realnum

import (
	"math"
	"math/big"
	"testing"

	"github.com/stablefp/stablefp/internal/ir"
)

func TestTablesHoldTheirValues(t *testing.T) {
	const p = reference(200)
	check := func(name string, j int, entry pair, want *big.Float) {
		hi, _ := want.Float64()
		lo, _ := p.sub(want, number(hi)).Float64()
		if entry.hi != hi || math.Abs(entry.lo-lo) > 0x1p-190 {
			t.Errorf("%s, entry %d, is %x, want {%x %x}", name, j, entry, hi, lo)
		}
		if _, err := shareUsed(entry.real(), func(reference) *big.Float { return want }); err != nil {
			t.Errorf("%s, entry %d: %v", name, j, err)
		}
	}
	logStep, angle := p.div(ln2(), number(float64(expSteps))), p.div(pi(), number(float64(2*quarterSteps)))
	check("expStep", 0, expStep, logStep)
	check("angleStep", 0, angleStep, angle)
	check("log2OfE", 0, log2OfE, p.div(number(1), ln2()))
	check("log10OfE", 0, log10OfE, p.div(number(1), p.log(number(10))))
	for j, entry := range powersOfTwo {
		check("powersOfTwo", j, entry, p.exp(p.mul(number(float64(j)), logStep)))
	}
	for j, entry := range sines {
		check("sines", j, entry, p.sin(p.mul(number(float64(j)), angle)))
	}
}

// In a whole function one term of a bound hides behind the others. So each series is also
// checked alone, on arguments at which each of its terms in turn is the largest.
func TestSeriesKeepTheInvariant(t *testing.T) {
	for _, c := range []struct {
		name   string
		limit  float64
		series func(Real) Real
		truth  func(p reference, x *big.Float) *big.Float
	}{
		{"expm1", expTail.limit, expm1Series, func(p reference, x *big.Float) *big.Float { return p.sub(p.exp(x), number(1)) }},
		{"sin", sinTail.limit, func(x Real) Real { sin, _ := sinCosSeries(x); return sin }, reference.sin},
		{"cosm1", cosTail.limit, func(x Real) Real { _, cosm1 := sinCosSeries(x); return cosm1 },
			func(p reference, x *big.Float) *big.Float { return p.sub(p.cos(x), number(1)) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			r, closest := newSource(2), 0.0
			for range draws(3000) {
				h := c.limit * r.pick(r.sized(-2, -1), r.sized(-4, -1), r.sized(-30, -1), r.sized(-160, -1))
				x := Around(h, r.pick(0, h*r.sized(-55, -54)), r.pick(0, 0, 0, math.Abs(h*r.sized(-110, 2)))).normalized()
				got := c.series(x)
				if !hasValue(got) && errorOf(x) > c.limit {
					continue
				}
				for _, at := range values(x) {
					share, err := shareUsed(got, func(p reference) *big.Float { return c.truth(p, at) })
					if err != nil {
						t.Fatalf("%s gives %s: %v", show(x), show(got), err)
					}
					if errorOf(x) == 0 {
						closest = max(closest, share)
					}
				}
			}
			if closest <= 0.5 {
				t.Errorf("half the bound would have passed: the error came to %.2f of it", closest)
			}
			if got := c.series(Of(math.Nextafter(c.limit, 1))); hasValue(got) {
				t.Errorf("past its limit it gives %s", show(got))
			}
		})
	}
}

// Next to a multiple of the step nearly all of the argument cancels. Halfway between
// two, the rest is at its largest, and must still be within the limit of the series.
func TestReductionNextToAStep(t *testing.T) {
	for _, c := range []struct {
		op    ir.Op
		step  *big.Float
		steps int // the length of the largest multiple
	}{{ir.Exp, shifted(ln2(), -10), 19}, {ir.Sin, shifted(pi(), -9), 39}, {ir.Cos, shifted(pi(), -9), 39}, {ir.Tan, shifted(pi(), -9), 39}} {
		r := newSource(3)
		for range draws(300) {
			multiple := math.Trunc(r.sized(0, c.steps-1))
			multiple = r.pick(multiple, multiple+0.5, 256*math.Trunc(multiple/256))
			hi, lo, _ := Words(OfRat(ratOf(reference(200).mul(number(multiple), c.step))))
			x := Around(hi, r.pick(0, lo), 0)
			if got, _ := checkMethod(t, c.op, x, Of(0), Of(0)); !hasValue(got) && c.op != ir.Tan {
				t.Fatalf("nothing is known of %v at %s", c.op, show(x))
			}
		}
	}
}

func TestReductionKeepsTheInvariant(t *testing.T) {
	r, closest, step := newSource(7), 0.0, shifted(pi(), -9)
	for range draws(2000) {
		hi := r.sized(-8, 31)
		x := Around(hi, hi*r.sized(-55, -54), 0).normalized()
		n, rest := reduce(x, &angleStep, 512/math.Pi)
		share, err := shareUsed(rest, func(p reference) *big.Float { return p.sub(centre(x), p.mul(number(float64(n)), step)) })
		if err != nil {
			t.Fatalf("%s leaves %s: %v", show(x), show(rest), err)
		}
		closest = max(closest, share)
	}
	if closest < 0.4 {
		t.Errorf("the error never came nearer to its bound than %.2f", closest)
	}
}
