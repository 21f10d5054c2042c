package interval_test

import (
	"fmt"
	"math/big"
	"testing"

	. "github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// scaled returns m·2ᵏ.
func scaled(m float64, k int) Big {
	x := new(big.Float).SetMantExp(big.NewFloat(m), k)
	return Big{Lo: x, Hi: x}
}

func mustEnclose(t *testing.T, prec uint, op ir.Op, args ...Big) Big {
	t.Helper()
	y, status := ir.EncloseBig(prec, op, args...)
	if status != Defined {
		t.Fatalf("%v is %v", op, status)
	}
	return y
}

// agree reports whether x and y meet, and span no more than 2^−bits of their size.
func agree(x, y Big, bits int) bool {
	lo, hi := x.Min(y).Lo, x.Max(y).Hi
	width := new(big.Float).Sub(hi, lo)
	isNarrow := width.Sign() == 0 || lo.Sign() == hi.Sign() && width.MantExp(nil) <= lo.MantExp(nil)-bits
	return isNarrow && x.Lo.Cmp(y.Hi) <= 0 && y.Lo.Cmp(x.Hi) <= 0
}

func TestTinyArgumentsKeepTheirDigits(t *testing.T) {
	const prec = 300
	one := BigPoint(1)
	rootPi := Precision(prec).Sqrt(Precision(prec).Mul(BigPoint(4), mustEnclose(t, prec, ir.Atan, one)))
	for _, x := range []Big{scaled(3, -400), scaled(-3, -200_000)} {
		for _, op := range []ir.Op{ir.Expm1, ir.Log1p, ir.Sinh, ir.Tanh, ir.Atanh} {
			if !agree(mustEnclose(t, prec, op, x), x, prec-3) {
				t.Errorf("%v at exponent %d is not its argument", op, x.Lo.MantExp(nil))
			}
		}
		slope := Precision(prec).Div(mustEnclose(t, prec, ir.Erf, x), x)
		if !agree(slope, Precision(prec).Div(BigPoint(2), rootPi), prec-5) {
			t.Errorf("the slope of erf at exponent %d is %v", x.Lo.MantExp(nil), slope)
		}
		slope = Precision(prec).Div(x, mustEnclose(t, prec, ir.Log2, Precision(MaxExp).Add(one, x)))
		if !agree(slope, mustEnclose(t, prec, ir.Log, BigPoint(2)), prec-5) {
			t.Errorf("log2 at 1 plus exponent %d has the slope 1/%v", x.Lo.MantExp(nil), slope)
		}
	}
}

func TestHugeArguments(t *testing.T) {
	for _, x := range []Big{BigPoint(190_000), BigPoint(1e300), scaled(1, MaxExp-1)} {
		for _, op := range []ir.Op{ir.Expm1, ir.Sinh, ir.Cosh} {
			if _, status := ir.EncloseBig(64, op, x); status != TooLarge {
				t.Errorf("%v is %v", op, status)
			}
		}
		for op, want := range map[ir.Op]float64{ir.Expm1: -1, ir.Tanh: -1, ir.Erf: -1, ir.Erfc: 2} {
			if got := mustEnclose(t, 64, op, x.Neg()); !agree(got, BigPoint(want), 61) || got.IsPoint() {
				t.Errorf("%v nears %v, not %v", op, want, got)
			}
		}
		if got := mustEnclose(t, 64, ir.Erfc, x); got.Lo.Sign() != 0 || got.Hi.Cmp(scaled(1, -MaxExp).Hi) != 0 {
			t.Error("erfc does not underflow")
		}
	}
}

func TestScaledErfc(t *testing.T) {
	for _, c := range []struct {
		x    Big
		want string // from mpmath; the last is 1/(x·√π)
	}{
		{BigPoint(0.25), "0x18a6adcda2ea91e4c1a170962340abd10f97fbc941707p-177"},
		{BigPoint(3), "0x5ba609f48a74b337c5610c765368d086de059f347f667p-181"},
		{BigPoint(10.5), "0xdb1a528032ce15e3c9070200c48e58691ca2d79398e87p-184"},
		{BigPoint(11), "0x689cf15f91db3692fd91ea76722a174fc63c967050809p-183"},
		{BigPoint(500), "0x93e60bdae39efffa3f22e162b40ea5c5a831e1f1ed4b3p-189"},
		{scaled(3, 70), "0x3024e8d606f3cd847b46d8d523ff966c06adb583151dbp-250"},
		{scaled(3, 200000), "0xc093a3581bcf3611ed1b63548ffe59b01ab7813a3afdfp-200182"},
	} {
		want, _, _ := big.ParseFloat(c.want, 0, 200, big.ToNearestEven)
		for _, p := range []Precision{2, 53, 128} {
			if got := p.ScaledErfc(c.x); !agree(got, Big{Lo: want, Hi: want}, int(p)-2) {
				t.Errorf("at %d bits it misses %s", p, c.want)
			}
		}
	}
	if got := Precision(53).ScaledErfc(Interval{Lo: 0.25, Hi: 30}.Big()).Interval(); !(Interval{Lo: 0.0188, Hi: 0.77}).In(got) {
		t.Errorf("on a range it is %v", got)
	}
}

// The guard bits of ir.EncloseBig would hide an error term that is too small. So each
// method is called directly, and at so many precisions that it changes series.
func TestEachPrecisionHoldsAFinerValue(t *testing.T) {
	for op := ir.Expm1; op <= ir.Erfc; op++ {
		for x := 1.0 / 64; x < 16 && (op != ir.Atanh || x < 1); x *= 1.7 {
			fine := mustEnclose(t, 400, op, BigPoint(x))
			for p := Precision(MinPrec + GuardBits); p < 200; p += 13 {
				if got, _ := op.Info().Smooth.EncloseBig(p, BigPoint(x)); !agree(got, fine, int(p)-16) {
					t.Fatalf("%v(%v) at %d bits is %v, not %v", op, x, p, got, fine)
				}
			}
		}
	}
}

// At 16,384 bits erfc changes series at 110.3, so a few more bits check one by the other.
func TestErfcWhereItChangesSeries(t *testing.T) {
	if !seeded.Long() {
		t.Skip("it needs -long")
	}
	x := BigPoint(111)
	if !agree(mustEnclose(t, 1<<14, ir.Erfc, x), mustEnclose(t, 1<<14+1000, ir.Erfc, x), 1<<14-3) {
		t.Error("the two series differ")
	}
}

func TestIntegerCbrt(t *testing.T) {
	for root := big.NewInt(1); root.BitLen() < 400; root.Add(root, new(big.Int).Rsh(root, 3)).Add(root, big.NewInt(1)) {
		cube := new(big.Int).Exp(root, big.NewInt(3), nil)
		for _, offset := range []int64{-1, 0, 1} {
			x := new(big.Int).Add(cube, big.NewInt(offset))
			got, exact := IntegerCbrt(x)
			if got.Sub(got, root).Cmp(big.NewInt(min(offset, 0))) != 0 || exact != (offset == 0 || x.Sign() == 0) {
				t.Fatalf("the root of %v is off by %v, and exact is %v", x, got, exact)
			}
		}
	}
}

// BenchmarkEncloseBig is the measure behind Smooth.BigCost.
func BenchmarkEncloseBig(b *testing.B) {
	for _, prec := range []uint{128, 4096, 1 << 16} {
		run := func(op ir.Op, x Big) {
			b.Run(fmt.Sprintf("%d/%v/%.3g", prec, op, x.Lo), func(b *testing.B) {
				ir.EncloseBig(prec, op, x) // so that the constants are known
				b.ResetTimer()
				for range b.N {
					ir.EncloseBig(prec, op, x)
				}
			})
		}
		lowerEnd := func(x Big) Big { return Big{Lo: x.Lo, Hi: x.Lo} }
		for op := range ir.NumOps {
			if op.Info().Smooth != nil {
				run(op, lowerEnd(BigOfRat(big.NewRat(5, 7), prec)))
			}
		}
		slowest := lowerEnd(Precision(prec).Sqrt(BigPoint(0.69 * float64(prec))))
		run(ir.Erf, slowest)
		run(ir.Erfc, slowest)
	}
}
