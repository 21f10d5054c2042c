package ir_test

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var draws = flag.Int("draws", 600, "arguments to try at each weak spot of package math")

const precision = 128

// A trial is one evaluation, set against an enclosure of the real value.
type trial struct {
	x, y float64
	real float64 // rounded; infinite or zero past float64's range
	ulps float64 // the error, less the model's Absolute
	used float64 // the share of the model's margin that the error takes
}

// modelAt returns the model of op(x, y) in format. If constant, y is a literal.
func modelAt(format ir.Format, op ir.Op, y float64, constant bool) ir.Accuracy {
	var b ir.Builder
	second := ir.Node{Op: ir.Param, Index: 1}
	if constant {
		second = ir.Node{Op: ir.Const, Value: y}
	}
	root := b.Op(op, b.Add(ir.Node{Op: ir.Param}), b.Add(second))
	return (&ir.Program{Format: format, Nodes: b.Nodes, Root: root}).AccuracyOf(root)
}

func isOnCut(op ir.Op, y, x float64) bool {
	return op == ir.Atan2 && x < 0 && math.Signbit(y) && y/x == 0
}

// try fails the test if model is violated. It returns false where the model claims nothing.
func try(t *testing.T, format ir.Format, op ir.Op, model ir.Accuracy, x, y float64) (trial, bool) {
	t.Helper()
	for i, arg := range []float64{x, y}[:op.Info().Arity] {
		if !(model.Domain[i].Lo <= arg && arg <= model.Domain[i].Hi) {
			return trial{}, false
		}
	}
	real, status := ir.EncloseBig(precision, op, interval.BigPoint(x), interval.BigPoint(y))
	if status == interval.Undefined || isOnCut(op, x, y) {
		return trial{}, false
	}
	got := format.Apply(op, x, y, 0)
	if status == interval.TooLarge && math.IsInf(got, 0) {
		return trial{x: x, y: y, real: got}, true
	}
	if status != interval.Defined || math.IsNaN(got) {
		t.Fatalf("%v(%x, %x) in %v = %v, and the real value is %v", op, x, y, format, got, status)
	}
	result := trial{x: x, y: y}
	result.real, _ = real.Lo.Float64()
	number := func() *big.Float { return new(big.Float).SetPrec(precision) }
	for _, end := range []*big.Float{real.Lo, real.Hi} {
		exponent := -format.Emin
		if end.Sign() != 0 {
			exponent = max(exponent, end.MantExp(nil)-format.P)
		}
		ulp, absolute := number().SetMantExp(big.NewFloat(1), exponent), big.NewFloat(model.Absolute)
		margin := number().Mul(ulp, big.NewFloat(model.ULPs))
		margin.Add(margin, absolute)
		if math.IsInf(got, 0) {
			reach := number().Abs(end)
			if reach.Add(reach, margin).Cmp(big.NewFloat(format.Max())) <= 0 || end.Signbit() != (got < 0) {
				t.Fatalf("%v(%x, %x) in %v = %v, and the real value is %g", op, x, y, format, got, end)
			}
			continue
		}
		miss := number().Sub(end, big.NewFloat(got))
		miss.Abs(miss)
		used, _ := number().Quo(miss, margin).Float64()
		if miss.Cmp(margin) > 0 {
			t.Fatalf("%v(%x, %x) in %v = %x, which errs by %.3g times the margin of %+v", op, x, y, format, got, used, model)
		}
		ulps, _ := miss.Quo(miss.Sub(miss, absolute), ulp).Float64()
		result.ulps, result.used = max(result.ulps, ulps), max(result.used, used)
	}
	return result, true
}

type source struct{ *rand.Rand }

func (s source) between(lo, hi float64) float64 { return lo + float64((hi-lo)*s.Float64()) }
func (s source) binades(lo, hi int) float64     { return math.Ldexp(1+s.Float64(), lo+s.IntN(hi-lo)) }
func (s source) sign() float64                  { return float64(2*s.IntN(2) - 1) }

// rightAngles returns the float64 nearest to n·π/2.
func rightAngles(n int) float64 {
	const head, tail = 0x1.921fb54442d18p0, math.Pi/2 - 0x1.921fb54442d18p0
	return math.FMA(float64(n), head, float64(float64(n)*tail))
}

// A spot is a region in which a function is weak. hard tells from the real
// value that a draw landed there.
type spot struct {
	op   ir.Op
	name string
	x, y func(source) float64
	hard func(trial) bool
}

func within(lo, hi float64) func(source) float64 {
	return func(s source) float64 { return s.between(lo, hi) }
}

func anySize(lo, hi int) func(source) float64 {
	return func(s source) float64 { return s.sign() * s.binades(lo, hi) }
}

func sized(lo, hi float64) func(trial) bool {
	return func(c trial) bool { return lo <= math.Abs(c.real) && math.Abs(c.real) <= hi }
}

func spots() []spot {
	nearOne := func(s source) float64 { return 1 + s.sign()*s.binades(-53, -8) }
	belowOne := func(s source) float64 { return s.sign() * (1 - s.binades(-53, -8)) }
	squareErrs := func(s source) float64 { return s.sign() * (1 - 0x1p-27*s.between(0.99, 1.01)) }
	farAxis := func(s source) float64 { return rightAngles(1 + s.IntN(1<<s.IntN(29))) }
	diagonal := func(s source) float64 { return farAxis(s) + s.sign()*s.between(0.5, 0.79) }
	offAxis := func(s source) float64 { return rightAngles(s.IntN(7)) + s.sign()*s.between(0.9e-7, 1e-7) }
	nearAxis := func(s source) float64 { return rightAngles(s.IntN(7)) + s.sign()*s.binades(-60, -30) }
	positive := func(s source) float64 { return s.binades(-1022, 1023) }
	subnormal, huge, tiny := sized(0x1p-1074, 0x1p-1022), sized(0x1p1000, math.Inf(1)), sized(0, 1e-7)
	return []spot{
		{ir.Exp, "the ends of the reduced range", func(s source) float64 { return (float64(s.IntN(2040)) - 1019.5) * math.Ln2 }, nil,
			func(c trial) bool { m, _ := math.Frexp(c.real); return math.Abs(m-math.Sqrt2/2) < 1e-9 }},
		{ir.Exp, "underflow", within(-750, -707), nil, subnormal},
		{ir.Exp, "overflow", within(709, 709.8), nil, huge},
		{ir.Exp, "overflow in binary32", within(88, 90), nil, sized(math.MaxFloat32, math.Inf(1))},
		{ir.Exp, "underflow in binary32", within(-105, -86), nil, sized(0x1p-149, 0x1p-126)},
		{ir.Exp, "extreme arguments", anySize(-1074, 1023), nil, sized(0, 0)},
		{ir.Log, "near 1", nearOne, nil, tiny},
		{ir.Log, "the ends of the reduced range", within(0.68, 0.73), nil, sized(0.33, 0.36)},
		{ir.Log, "the least arguments", anySize(-1030, -1015), nil, sized(700, 745)},
		{ir.Pow, "half powers of extremes", positive, within(-0.6, 0.6), func(c trial) bool { return math.Abs(math.Log(c.real)) > 128 }},
		{ir.Pow, "large exponents", within(0.5, 2), anySize(9, 10), func(c trial) bool { return math.Abs(c.y) > 900 }},
		{ir.Pow, "near 1", nearOne, within(-1000, 1000), sized(0.999, 1.001)},
		{ir.Pow, "underflow", within(7, 9), within(-365, -335), subnormal},
		{ir.Pow, "overflow", within(7, 9), within(330, 350), huge},
		{ir.Pow, "far out of range", positive, within(-1000, 1000), huge},
		{ir.Sin, "zeros", farAxis, nil, tiny},
		{ir.Cos, "zeros", farAxis, nil, tiny},
		{ir.Sin, "the ends of the reduced range", diagonal, nil, sized(0.47, 0.72)},
		{ir.Cos, "the ends of the reduced range", diagonal, nil, sized(0.47, 0.72)},
		{ir.Sin, "extreme arguments", anySize(-100, 60), nil, tiny},
		{ir.Cos, "large arguments", anySize(20, 40), nil, sized(0, 0.5)},
		{ir.Tan, "where tan z is taken as z", offAxis, nil, sized(0.9e-7, 1e-7)},
		{ir.Tan, "poles", nearAxis, nil, sized(1e14, math.Inf(1))},
		{ir.Tan, "poles at any distance", farAxis, nil, sized(1e14, math.Inf(1))},
		{ir.Asin, "near ±1", belowOne, nil, sized(1.57, 2)},
		{ir.Acos, "near ±1", belowOne, nil, sized(0, 1e-3)},
		{ir.Asin, "where x² errs most", squareErrs, nil, sized(1.57, 2)},
		{ir.Acos, "where x² errs most", squareErrs, nil, sized(1.2e-4, 1.3e-4)},
		{ir.Asin, "underflow", anySize(-1074, -1000), nil, subnormal},
		{ir.Atan, "the seams", within(0.4, 2.6), nil, sized(0.5, 1)},
		{ir.Atan, "extreme arguments", anySize(-1074, 1023), nil, sized(math.Pi/2, 2)},
		{ir.Atan2, "all quadrants", anySize(-3, 3), anySize(-3, 3), sized(2, 4)},
		{ir.Atan2, "extreme ratios", anySize(-1074, 1023), anySize(-1074, 1023), sized(math.Pi, 4)},
		{ir.Atan2, "underflow", anySize(-540, -510), anySize(510, 540), subnormal},
		{ir.Hypot, "sides of one size", within(1, 2), within(1, 2), sized(1.8, 2)},
		{ir.Hypot, "underflow", anySize(-1074, -1020), anySize(-1074, -1020), subnormal},
		{ir.Hypot, "overflow", anySize(1021, 1023), anySize(1021, 1023), sized(1e308, math.Inf(1))},
		{ir.Expm1, "the first seam", within(0.33, 0.38), nil, sized(0.41, 0.47)},
		{ir.Expm1, "each way of scaling", within(-40, 41), nil, sized(1e6, 1e18)},
		{ir.Expm1, "overflow", within(709, 709.8), nil, huge},
		{ir.Log1p, "the seams", within(-0.31, 0.43), nil, sized(0.3, 0.4)},
		{ir.Log1p, "near −1", belowOne, nil, sized(5, 37)},
		{ir.Log1p, "where its series is cut short", anySize(-56, -27), nil, tiny},
		{ir.Log2, "near 1", nearOne, nil, tiny},
		{ir.Log2, "the least arguments", anySize(-1074, -1015), nil, sized(1022, 1074)},
		{ir.Log10, "near 1", nearOne, nil, tiny},
		{ir.Log10, "where log errs most", within(0.34, 0.73), nil, sized(0.21, 0.5)},
		{ir.Log10, "the least arguments", anySize(-1030, -1015), nil, sized(300, 324)},
		{ir.Cbrt, "extreme arguments", anySize(-1074, 1023), nil, sized(1e50, 1e103)},
		{ir.Cbrt, "the least arguments", anySize(-1074, -1015), nil, sized(0, 0x1p-341)},
		{ir.Sinh, "the seam", within(0.2, 0.9), nil, sized(0.52, 1)},
		{ir.Sinh, "overflow", within(709, 710.5), nil, huge},
		{ir.Cosh, "where exp errs most", func(s source) float64 { return (float64(s.IntN(40)) + 0.5) * math.Ln2 }, nil, sized(1, 1e9)},
		{ir.Cosh, "overflow", within(-710.5, -709), nil, huge},
		{ir.Tanh, "the seam", within(0.6, 0.7), nil, sized(0.555, 0.6)},
		{ir.Atanh, "the top of a binade", within(0.11, 0.25), nil, sized(0.22, 0.25)},
		{ir.Atanh, "near ±1", belowOne, nil, sized(3, 19)},
		{ir.Erf, "the seams", within(-6.1, 6.1), nil, sized(0.7, 0.99)},
		{ir.Erfc, "where ½ − x cancels", within(0.8, 1.3), nil, sized(0.23, 0.25)},
		{ir.Erfc, "the tail", within(-7, 27), nil, tiny},
		{ir.Erfc, "underflow", within(26.5, 28.1), nil, subnormal},
		{ir.Expm1, "underflow", anySize(-1074, -1000), nil, subnormal},
		{ir.Log1p, "underflow", anySize(-1074, -1000), nil, subnormal},
		{ir.Sinh, "underflow", anySize(-1074, -1000), nil, subnormal},
		{ir.Tanh, "underflow", anySize(-1074, -1000), nil, subnormal},
		{ir.Atanh, "underflow", anySize(-1074, -1000), nil, subnormal},
		{ir.Erf, "underflow", anySize(-1074, -1000), nil, subnormal},
	}
}

func drawCount() int {
	if !seeded.Long() {
		return *draws / 10
	}
	return *draws
}

func TestModelsHoldAtWeakSpots(t *testing.T) {
	for i, spot := range spots() {
		s := source{rand.New(rand.NewPCG(1, uint64(i)))}
		var hard int
		var worst trial
		for range drawCount() {
			x, y := spot.x(s), 0.0
			if spot.y != nil {
				y = spot.y(s)
			}
			c, ok := try(t, ir.Binary64, spot.op, modelAt(ir.Binary64, spot.op, y, false), x, y)
			if ok && spot.hard(c) {
				hard++
			}
			if c.used > worst.used {
				worst = c
			}
			try(t, ir.Binary32, spot.op, modelAt(ir.Binary32, spot.op, y, false), ir.Binary32.Round(x), ir.Binary32.Round(y))
		}
		if hard < drawCount()/30 {
			t.Errorf("%v, %s: only %d hard cases in %d", spot.op, spot.name, hard, drawCount())
		}
		t.Logf("%v, %s: %d hard cases; the worst takes %.2f of the margin, at (%x, %x)", spot.op, spot.name, hard, worst.used, worst.x, worst.y)
	}
}

// These are the arguments behind the worst errors in docs/method/error-models.md.
func TestModelsHoldAtWorstKnown(t *testing.T) {
	for op, cases := range map[ir.Op][][2]float64{
		ir.Exp:   {{0x1.a4bbf8fbcb9a6p+7}, {0x1.3a2966cf5bc9dp+9}, {-0x1.3fb8ca35a7293p+9}, {-0x1.90f86a1d66401p+8}},
		ir.Log:   {{0x1.6982186d22243p-1}, {0x1.598ed68f5f4d1p+1}},
		ir.Pow:   {{0x1.6ba4af3008f3cp+0, -0x1.efb78dd3b3c03p+9}},
		ir.Sin:   {{0x1.c8a73e940ba92p+28}, {0x1.672d7eb9381aep+18}},
		ir.Cos:   {{0x1.736547cfa9dfcp+11}, {0x1.a016132a51315p+28}},
		ir.Tan:   {{0x1.921fb61b02545p+1}},
		ir.Asin:  {{-0x1.ffffffc0000e8p-1}, {-0x1.f29ba230dbda3p-3}},
		ir.Acos:  {{-0x1.ffffffc00029cp-1}, {-0x1.c5bb07db107d7p-1}},
		ir.Atan:  {{0x1.8667c126510bbp+0}, {0x1.74eaf5894a5dbp+0}},
		ir.Hypot: {{0x1.d8ce74446d5a5p+0, 0x1.6b69db67d62c6p-1}, {0x1.f92a31e1d1658p+0, 0x1.62ad909dbc04p-4}},
		ir.Atan2: {{0x1.1d6f46e4f20c9p-1, 0x1.0980cfb4fe36fp+0}, {-0x1.11f65fb7abf72p+0, 0x1.f74f24fe9a5fdp+0}},
		ir.Expm1: {{0x1.6d519d418625ap-2}, {0x1.398a8106b7f0bp+5}},
		ir.Log1p: {{0x1.9a582bc64d8e4p-2}, {0x1.9e32f4be9b1ecp-2}},
		ir.Log2:  {{0x1.000000225615bp+0}, {0x1.29e2a4b524e87p+0}, {0x1.0000000000001p+0}},
		ir.Log10: {{0x1.67f9dbe1f81e4p-2}, {0x1.691d5193193c6p-2}},
		ir.Cbrt:  {{-0x1.628757795e99ap-350}, {-0x1.a3b8c918d8944p-1011}},
		ir.Sinh:  {{-0x1.e48a9efceeca4p-3}, {0x1.e044e415ab2e8p-3}},
		ir.Cosh:  {{0x1.8415f197d671bp+3}, {0x1.6df477ba83dfdp+3}, {0x1.3ab4e152065fbp+1}},
		ir.Tanh:  {{0x1.4156402c6aec9p-1}, {0x1.45652f34d373p-1}},
		ir.Atanh: {{0x1.f3fc46a2e2e68p-4}, {-0x1.c751640e66df4p-3}},
		ir.Erf:   {{-0x1.ac64da154e7ep-1}, {-0x1.b1b1c07f5f0e1p-13}},
		ir.Erfc:  {{0x1.a8f8cae32b068p-1}, {0x1.a243292976e2bp-1}, {0x1.a650d6a983bdep-1}},
	} {
		var worst trial
		for _, args := range cases {
			c, ok := try(t, ir.Binary64, op, modelAt(ir.Binary64, op, 0, false), args[0], args[1])
			if !ok {
				t.Errorf("%v%x is outside the domain", op, args)
			}
			worst.ulps, worst.used = max(worst.ulps, c.ulps), max(worst.used, c.used)
		}
		t.Logf("%v: %.2f ulps, %.3f of the margin", op, worst.ulps, worst.used)
	}
}

func TestIntegerPowers(t *testing.T) {
	s := source{rand.New(rand.NewPCG(2, 2))}
	for _, format := range []ir.Format{ir.Binary64, ir.Binary32} {
		var negative, subnormal, overflow int
		for _, n := range []float64{-1000, -17, -3, -2, -1, 0, 1, 2, 3, 4, 5, 7, 16, 255, 1000} {
			model := modelAt(format, ir.Pow, n, true)
			if model.ULPs > math.Abs(n)+0.6 || model.Domain[0] != ir.Anywhere {
				t.Errorf("the model of x^%v in %v is %+v", n, format, model)
			}
			bases := []float64{0, math.Copysign(0, -1), -1, format.Tiny(), -format.Max()}
			for range drawCount() / 6 {
				exponents := []float64{s.between(-9, 9), s.between(-4, float64(format.P)) - float64(format.Emin), s.between(0, 2) + float64(format.Emax())}
				for _, e := range exponents {
					bases = append(bases, format.Round(s.sign()*math.Exp2(e/n)))
				}
			}
			for _, x := range bases {
				c, _ := try(t, format, ir.Pow, model, x, n)
				negative += count(c.real < 0)
				subnormal += count(sized(format.Tiny(), format.MinNormal())(c))
				overflow += count(math.Abs(c.real) > format.Max())
			}
		}
		if min(negative, subnormal, overflow) < drawCount()/2 {
			t.Errorf("%v: too few hard cases: %d negative, %d subnormal, %d overflows", format, negative, subnormal, overflow)
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func TestIntegerPowerModelIsForExactIntegersOnly(t *testing.T) {
	override := ir.Accuracy{ULPs: 7}
	for _, c := range []struct {
		exponent  ir.Node
		overrides map[ir.Op]ir.Accuracy
	}{
		{ir.Node{Op: ir.Const, Value: 2.5}, nil},
		{ir.Node{Op: ir.Const, Value: 1001}, nil},
		{ir.Node{Op: ir.Const, Value: 2, Real: big.NewRat(1<<61+1, 1<<60)}, nil},
		{ir.Node{Op: ir.Param, Index: 1}, nil},
		{ir.Node{Op: ir.Const, Value: 2}, map[ir.Op]ir.Accuracy{ir.Pow: override}},
	} {
		nodes := []ir.Node{{Op: ir.Param}, c.exponent, {Op: ir.Pow, Args: [3]ir.ID{0, 1}}}
		p := ir.Program{Format: ir.Binary64, Accuracy: c.overrides, Nodes: nodes, Root: 2}
		if got := p.AccuracyOf(2); got != p.Model(ir.Pow) || c.overrides != nil && got != override {
			t.Errorf("exponent %+v, overrides %v: got %+v", c.exponent, c.overrides, got)
		}
	}
}

func TestModelsHoldThroughoutTinyFormats(t *testing.T) {
	for _, format := range []ir.Format{{P: 2, Emin: 1}, {P: 3, Emin: 4}, {P: 5, Emin: 18}} {
		values := []float64{0, math.Copysign(0, -1)}
		for x := format.Tiny(); x <= format.Max(); x = format.Next(x) {
			values = append(values, x, -x)
		}
		var overflow, underflow int
		for op := range ir.NumOps {
			if op.Info().Class != ir.Elementary {
				continue
			}
			seconds := values[:1]
			if op.Info().Arity == 2 && len(values) < 100 {
				seconds = values
			}
			for _, y := range seconds {
				for _, x := range values {
					c, _ := try(t, format, op, modelAt(format, op, y, true), x, y)
					overflow += count(math.Abs(c.real) > format.Max())
					underflow += count(c.real != 0 && math.Abs(c.real) < format.MinNormal())
				}
			}
		}
		if overflow == 0 || underflow == 0 {
			t.Errorf("%v: %d overflows and %d underflows", format, overflow, underflow)
		}
	}
}

// The models leave out the cut, so it must be no wider than Accuracy says.
func TestAtan2BesideItsCut(t *testing.T) {
	model := modelAt(ir.Binary64, ir.Atan2, 0, false)
	for _, c := range []struct {
		y, x    float64
		claimed bool
	}{
		{0, -1, true}, {0x1p-1074, -math.MaxFloat64, true}, {-0x1p-1074, -0x1.fffffffffffffp0, true},
		{-1, 0, true}, {-1, math.Copysign(0, -1), true}, {math.Copysign(0, -1), 1, true}, {-0x1p-1074, 2, true},
		{0, 0, false}, {math.Copysign(0, -1), -1, false}, {-0x1p-1074, -2, false}, {-1e-300, -1e30, false},
	} {
		if _, claimed := try(t, ir.Binary64, ir.Atan2, model, c.y, c.x); claimed != c.claimed {
			t.Errorf("atan2(%v, %v): claimed is %v", c.y, c.x, claimed)
		}
	}
}
