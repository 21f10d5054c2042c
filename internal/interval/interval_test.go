package interval_test

import (
	"math"
	"math/big"
	"math/rand"
	"testing"

	. "github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

var arithmetic = func() (ops []ir.Op) {
	for op := range ir.NumOps {
		if op.IsArithmetic() {
			ops = append(ops, op)
		}
	}
	return ops
}()

func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

// hard draws a float64 that favours ties, subnormals and the edge of overflow.
func hard(rng *rand.Rand) float64 {
	fraction := 1 + rng.Float64()
	if rng.Intn(2) == 0 {
		fraction = 1 + float64(rng.Intn(8))/8
	}
	exponent := []int{0, 0, 0, 0, -1070, -1022, -960, -535, 511, 1019}[rng.Intn(10)] + rng.Intn(9) - 4
	if rng.Intn(20) == 0 {
		return 0
	}
	return math.Ldexp(fraction, exponent) * float64(1-2*rng.Intn(2))
}

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// narrowest returns the two neighbouring floats around r, or r twice.
func narrowest(r *big.Rat) Interval {
	x, _ := r.Float64() // it calls some underflows exact
	switch {
	case !math.IsInf(x, 0) && rat(x).Cmp(r) == 0:
		return Point(x)
	case math.IsInf(x, -1) || !math.IsInf(x, 1) && rat(x).Cmp(r) < 0:
		return Interval{Lo: x, Hi: math.Nextafter(x, math.Inf(1))}
	}
	return Interval{Lo: math.Nextafter(x, math.Inf(-1)), Hi: x}
}

func TestBasicOperationsAreNarrowest(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	exact := map[ir.Op]func(z, x, y *big.Rat) *big.Rat{
		ir.Add: (*big.Rat).Add, ir.Sub: (*big.Rat).Sub, ir.Mul: (*big.Rat).Mul, ir.Div: (*big.Rat).Quo,
	}
	var underflows, overflows, points int
	for range rounds(4000) {
		a, b := hard(rng), hard(rng)
		for op, f := range exact {
			if op == ir.Div && b == 0 {
				continue
			}
			r := f(new(big.Rat), rat(a), rat(b))
			want := narrowest(r)
			got, _ := ir.Enclose(op, Point(a), Point(b))
			wide, _ := ir.EncloseBig(53, op, BigPoint(a), BigPoint(b))
			if got != want || wide.Interval() != want || OfRat(r) != want {
				t.Fatalf("%x %v %x = %x, big %x, OfRat %x, want %x", a, op, b, got, wide.Interval(), OfRat(r), want)
			}
			switch {
			case !want.IsFinite():
				overflows++
			case want.IsPoint():
				points++
			case want.Mag() < 0x1p-1022:
				underflows++
			}
		}
		a = math.Abs(a)
		root := Point(a).Sqrt()
		wide, _ := ir.EncloseBig(53, ir.Sqrt, BigPoint(a))
		side := func(x float64) int { return new(big.Rat).Mul(rat(x), rat(x)).Cmp(rat(a)) }
		if side(root.Lo) > 0 || side(root.Lo) != -side(root.Hi) || root.Hi > math.Nextafter(root.Lo, math.Inf(1)) || wide.Interval() != root {
			t.Fatalf("sqrt %x = %x, big %x", a, root, wide.Interval())
		}
	}
	if min(underflows, overflows, points) < 20 {
		t.Errorf("too few hard cases: %d underflows, %d overflows, %d exact", underflows, overflows, points)
	}
}

// The two kinds share no elementary function, so each checks the other: the
// value at a point of a box must meet both enclosures of the box.
func TestBoxesHoldTheirPoints(t *testing.T) {
	rng := rand.New(rand.NewSource(2))
	for _, op := range arithmetic {
		defined := 0
		for range rounds(500) {
			var boxes []Interval
			var bigBoxes, points []Big
			for range 3 {
				a, b := hard(rng), hard(rng)
				switch rng.Intn(4) {
				case 0:
					b = a
				case 1:
					a, b = 2*rng.Float64()-1, 2*rng.Float64()-1
				}
				box := Interval{Lo: min(a, b), Hi: max(a, b)}
				boxes, bigBoxes = append(boxes, box), append(bigBoxes, box.Big())
				points = append(points, BigPoint([]float64{a, b, box.Mid()}[rng.Intn(3)]))
			}
			got, status := ir.Enclose(op, boxes...)
			wide, wideStatus := ir.EncloseBig(70, op, bigBoxes...)
			value, at := ir.EncloseBig(120, op, points...)
			if at == Undefined && (status == Defined || status == TooLarge || wideStatus == Defined) ||
				at == Defined && (status == Undefined || wideStatus == Undefined) {
				t.Fatalf("%v%v is %v and %v, but %v at %v", op, boxes, status, wideStatus, at, points)
			}
			if at != Defined {
				continue
			}
			defined++
			if !(got.Lo <= got.Hi) || value.Lo.Cmp(big.NewFloat(got.Hi)) > 0 || value.Hi.Cmp(big.NewFloat(got.Lo)) < 0 ||
				wideStatus == Defined && (value.Lo.Cmp(wide.Hi) > 0 || value.Hi.Cmp(wide.Lo) < 0) {
				t.Fatalf("%v%v = %v and %v, but %v at %v", op, boxes, got, wide, value, points)
			}
		}
		if defined < rounds(100) {
			t.Errorf("%v was defined at only %d points", op, defined)
		}
	}
}

func TestUnboundedOperandsGiveNoNaN(t *testing.T) {
	inf := math.Inf(1)
	boxes := []Interval{Entire, {0, inf}, {-inf, 0}, {2, inf}, {-inf, -2}, {}, {0, 1}, {-1, 0}, {-1, 1}, {-3, -3}, {math.MaxFloat64, inf}}
	for _, op := range arithmetic {
		for _, x := range boxes {
			for _, y := range boxes {
				if got, _ := ir.Enclose(op, x, y, x); !(got.Lo <= got.Hi && got.Lo < inf && got.Hi > -inf) {
					t.Errorf("%v(%v, %v) = %v", op, x, y, got)
				}
			}
		}
	}
}

func TestExactCasesAndStatuses(t *testing.T) {
	for _, c := range []struct {
		op         ir.Op
		x, y, want float64
		status     Status
	}{
		{op: ir.Exp, want: 1}, {op: ir.Log, x: 1}, {op: ir.Sin}, {op: ir.Cos, want: 1}, {op: ir.Tan},
		{op: ir.Asin}, {op: ir.Acos, x: 1}, {op: ir.Atan}, {op: ir.Atan2, y: 3},
		{op: ir.Sqrt, x: 0x9p-1074, want: 0x3p-537},
		{op: ir.Pow, want: 1}, {op: ir.Pow, y: 0.3}, {op: ir.Pow, x: 1, y: 0.3, want: 1},
		{op: ir.Pow, x: -2, y: -3, want: -0.125}, {op: ir.Pow, x: 9, y: 1.5, want: 27}, {op: ir.Pow, x: -1, y: 1e300, want: 1},
		{op: ir.Floor, x: -0.5, want: -1}, {op: ir.Ceil, x: 5e-324, want: 1}, {op: ir.Trunc, x: -1.5, want: -1},
		{op: ir.Round, x: -2.5, want: -3}, {op: ir.Round, x: 0.49999999999999994},
		{op: ir.Mod, x: -7, y: -2, want: -1}, {op: ir.Mod, x: 0x1p1000, y: 3, want: 1}, {op: ir.Mod, x: 1, status: Undefined},
		{op: ir.Copysign, x: -2, want: 2}, {op: ir.Copysign, x: 2, y: -5e-324, want: -2},
		{op: ir.Hypot, x: 0x3p1020, y: -0x4p1020, want: 0x5p1020}, {op: ir.Hypot, x: 0x3p-1074, y: 0x4p-1074, want: 0x5p-1074},
		{op: ir.Div, x: 1, status: Undefined}, {op: ir.Sqrt, x: -5e-324, status: Undefined},
		{op: ir.Log, status: Undefined}, {op: ir.Asin, x: 1 + 0x1p-52, status: Undefined},
		{op: ir.Pow, y: -1, status: Undefined}, {op: ir.Pow, x: -8, y: 0.5, status: Undefined},
		{op: ir.Atan2, status: Undefined}, {op: ir.Lt, status: Undefined},
		{op: ir.Exp, x: 1e300, status: TooLarge}, {op: ir.Pow, x: 1e300, y: 1e300, status: TooLarge},
	} {
		got, status := ir.Enclose(c.op, Point(c.x), Point(c.y))
		wide, wideStatus := ir.EncloseBig(64, c.op, BigPoint(c.x), BigPoint(c.y))
		if status != c.status || wideStatus != c.status ||
			status == Defined && (got != Point(c.want) || wide.Interval() != got) {
			t.Errorf("%v(%g, %g) = %v, %v and %v, %v; want %g, %v", c.op, c.x, c.y, got, status, wide, wideStatus, c.want, c.status)
		}
	}
	for _, op := range []ir.Op{ir.Div, ir.Sqrt, ir.Log, ir.Tan, ir.Acos, ir.Pow, ir.Atan2} {
		box := Interval{Lo: -1, Hi: 2}
		_, status := ir.Enclose(op, box, box)
		if _, wideStatus := ir.EncloseBig(64, op, box.Big(), box.Big()); status != Doubtful || wideStatus != Doubtful {
			t.Errorf("%v on %v is %v and %v", op, box, status, wideStatus)
		}
	}
}

func TestExtremeExponentsStayInRange(t *testing.T) {
	power := func(k int) Big {
		x := new(big.Float).SetMantExp(big.NewFloat(1), k)
		return Big{Lo: x, Hi: x}
	}
	huge, tiny := power(MaxExp-1), power(1-MaxExp)
	for _, op := range arithmetic {
		for _, x := range []Big{huge, tiny, huge.Neg(), {Lo: tiny.Lo, Hi: huge.Hi}} {
			for _, y := range []Big{huge, tiny.Neg()} {
				got, status := ir.EncloseBig(100, op, x, y, x)
				if status == Defined && (got.Lo.Cmp(got.Hi) > 0 || got.Abs().Hi.MantExp(nil) > MaxExp) {
					t.Errorf("%v gave ends with exponents %d and %d", op, got.Lo.MantExp(nil), got.Hi.MantExp(nil))
				}
			}
		}
	}
	if got, _ := ir.EncloseBig(64, ir.Mul, tiny, tiny); got.Lo.Sign() != 0 || got.Hi.Cmp(power(-MaxExp).Hi) != 0 {
		t.Error("an underflow was not rounded outward")
	}
}
