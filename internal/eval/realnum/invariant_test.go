package realnum

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"testing"

	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// shareUsed returns how much of its bound the known number got needs to reach the true
// value, or an error if that breaks the invariant.
func shareUsed(got Real, truth func(p reference) *big.Float) (float64, error) {
	hi, lo, err := Words(got)
	if !hasValue(got) || err < 0 {
		return 0, errors.New("it is no number")
	}
	// Enough bits that the reference's own error is nothing beside the bound.
	_, size := math.Frexp(max(math.Abs(hi), math.Abs(lo), 1))
	_, last := math.Frexp(max(err, 0x1p-1074))
	bits := max(size-last, 0) + 200
	want := truth(reference(bits))
	if want == nil {
		return 0, errors.New("there is no real value")
	}
	gap := absolute(exactly.sub(want, centre(got)))
	if gap.Cmp(exactly.add(number(err), shifted(number(1), last-64))) > 0 {
		return 0, fmt.Errorf("it is off by %s", gap.Text('x', 6))
	}
	if err == 0 {
		return 0, nil
	}
	share, _ := reference(53).div(gap, number(err)).Float64()
	return share, nil
}

// checkMethod checks op on the extreme values that its operands allow. It returns the
// result, and the greatest share of the bound that was used.
func checkMethod(t *testing.T, op ir.Op, x, y, z Real) (got Real, closest float64) {
	t.Helper()
	if got = Apply(op, x, y, z); !hasValue(got) {
		return got, 0
	}
	for _, a := range values(x) {
		for _, b := range values(y) {
			for _, c := range values(z) {
				share, err := shareUsed(got, func(p reference) *big.Float { return p.apply(op, a, b, c) })
				if err != nil {
					t.Fatalf("%s of %s, %s, %s is %s: %v", MethodOf(op), show(x), show(y), show(z), show(got), err)
				}
				closest = max(closest, share)
			}
		}
	}
	return got, closest
}

func forEachMethod(t *testing.T, test func(t *testing.T, op ir.Op, r source)) {
	for op := range ir.NumOps {
		if op := ir.Op(op); MethodOf(op) != "" {
			t.Run(MethodOf(op), func(t *testing.T) {
				t.Parallel()
				test(t, op, newSource(uint64(op)))
			})
		}
	}
}

// operandsOf leaves the spare ones 0.
func (r source) operandsOf(op ir.Op) (x, y, z Real) {
	if x = r.operand(); op.Info().Arity > 1 {
		y = r.partner(x)
	}
	if op == ir.FMA {
		if z = r.operand(); r.IntN(3) == 0 && hasValue(x.Mul(y)) {
			z = x.Mul(y).Neg()
		}
	}
	return x, y, z
}

// draws returns n, or many more under -long.
func draws(n int) int {
	if seeded.Long() {
		return 15 * n
	}
	return n
}

func TestEveryMethodKeepsTheInvariant(t *testing.T) {
	forEachMethod(t, func(t *testing.T, op ir.Op, r source) {
		count, met, closest := draws(3000), map[string]int{}, 0.0
		if isSlow := op.Info().Smooth != nil || op == ir.Pow || op == ir.Atan2 || op == ir.Mod || op == ir.Hypot; isSlow {
			count = draws(400)
		}
		for range count {
			x, y, z := r.operandsOf(op)
			got, share := checkMethod(t, op, x, y, z)
			if closest = max(closest, share); !hasValue(got) {
				continue
			}
			hi, lo, err := Words(x)
			resultHi, _, resultErr := Words(got)
			for kind, isMet := range map[string]bool{
				"low words":            lo != 0,
				"errors":               err != 0,
				"unnormalized numbers": math.Abs(lo) > math.Abs(hi)/1024,
				"extreme sizes":        hi != 0 && math.Abs(math.Logb(hi)) > 450,
				"results to 64 bits":   resultErr <= 0x1p-64*math.Abs(resultHi),
			} {
				if isMet {
					met[kind]++
				}
			}
		}
		for _, kind := range []string{"low words", "errors", "unnormalized numbers", "extreme sizes", "results to 64 bits"} {
			if met[kind] < 3 {
				t.Errorf("met %s %d times", kind, met[kind])
			}
		}
		if isWhole := op.IsDiscrete() && op != ir.Mod && op != ir.Copysign; !isWhole && closest <= 0.5 {
			t.Errorf("half the bound would have passed: the error came to %.2f of it", closest)
		}
	})
}

// A sum of two finite words may itself be past the largest float.
func TestWordsWhoseSumOverflows(t *testing.T) {
	forEachMethod(t, func(t *testing.T, op ir.Op, _ source) {
		huge := Of(math.MaxFloat64).Add(Of(0x1p969)).Add(Of(0x1p969))
		for _, x := range []Real{huge, huge.Neg()} {
			for _, other := range []Real{Of(0), Of(0.5), Of(-1), x, x.Neg()} {
				checkMethod(t, op, x, other, other)
				checkMethod(t, op, other, x, other)
			}
		}
	})
}

func TestNothingComesOfAnUnknown(t *testing.T) {
	forEachMethod(t, func(t *testing.T, op ir.Op, r source) {
		for range 2000 {
			var args [3]Real
			args[0], args[1], args[2] = r.operandsOf(op)
			spoilt := &args[r.IntN(op.Info().Arity)]
			hi, lo, _ := Words(*spoilt)
			*spoilt = Around(r.pick(hi, hi, math.Inf(1), math.Inf(-1), math.NaN()), r.pick(lo, lo, math.NaN()), r.pick(math.Inf(1), math.NaN()))
			if got := Apply(op, args[0], args[1], args[2]); hasValue(got) {
				t.Fatalf("%s, %s, %s give %s", show(args[0]), show(args[1]), show(args[2]), show(got))
			}
		}
	})
	if got := Apply(ir.Erf, Of(1), Of(0), Of(0)); MethodOf(ir.Erf) == "" && hasValue(got) {
		t.Errorf("an operation without a method gives %s", show(got))
	}
}

// Generated code calls a method by its name, and the interpreter through Apply.
func TestNamesAreThoseOfTheMethods(t *testing.T) {
	forEachMethod(t, func(t *testing.T, op ir.Op, _ source) {
		for _, x := range []Real{Of(0.3), Of(0.8), Of(-0.8), Of(-2.5)} {
			y, z := Of(0.7), Of(5)
			others := []reflect.Value{reflect.ValueOf(y), reflect.ValueOf(z)}[:op.Info().Arity-1]
			byName := reflect.ValueOf(x).MethodByName(MethodOf(op)).Call(others)[0].Interface().(Real)
			if want := Apply(op, x, y, z); show(byName) != show(want) {
				t.Errorf("at %s: got %s, want %s", show(x), show(byName), show(want))
			}
		}
	})
}

func TestOfRat(t *testing.T) {
	r, inexact := newSource(1), 0
	for range 500 {
		want := exactly.div(centre(r.operand()), number(r.pick(1, 3, 10, 1e-300, 1e300)))
		want = reference(300).add(want, number(0))
		got := OfRat(ratOf(want))
		if rounded, _ := want.Float64(); isFinite(rounded) != hasValue(got) {
			t.Fatalf("%v gives %s", rounded, show(got))
		} else if !isFinite(rounded) {
			continue
		}
		if share, err := shareUsed(got, func(reference) *big.Float { return want }); err != nil {
			t.Fatalf("%s gives %s: %v", want.Text('p', 0), show(got), err)
		} else if share > 0.5 {
			inexact++
		}
	}
	if inexact < 50 {
		t.Errorf("met %d numbers that two floats cannot hold", inexact)
	}
}

// A root's own roundings are at their worst for an exact operand with a large low word.
func TestRootsOfExactNumbers(t *testing.T) {
	r, closest := newSource(8), 0.0
	for range draws(3000) {
		_, share := checkMethod(t, ir.Sqrt, Around(1+3*r.Float64(), r.sized(-54, -52), 0), Of(0), Of(0))
		closest = max(closest, share)
	}
	if closest <= 0.5 {
		t.Errorf("half the bound would have passed: the error came to %.2f of it", closest)
	}
}

// Without its low word this argument is below −1023, but with it, it may be −513.
func TestExpCountsTheLowWordOfAVagueArgument(t *testing.T) {
	checkMethod(t, ir.Exp, Around(-0x1.8p62, 511, 0x1.8p62-1024), Of(0), Of(0))
}

// Real twins use these in place of Add, Sub and Mul.
func TestShortcutsKeepTheInvariant(t *testing.T) {
	r, z, inexact := newSource(9), new(Run), 0
	for range draws(3000) {
		x, a, b := r.operand(), r.highWord(), r.highWord()
		check := func(got Real, op ir.Op, x, y *big.Float) {
			if !hasValue(got) {
				return
			}
			if _, err := shareUsed(got, func(p reference) *big.Float { return p.apply(op, x, y, nil) }); err != nil {
				t.Fatalf("%x %v %x is %s: %v", x, op, y, show(got), err)
			}
			if got.err != 0 {
				inexact++
			}
		}
		for _, at := range values(x) {
			check(x.Square(), ir.Mul, at, at)
		}
		check(z.Add(a, b), ir.Add, number(a), number(b))
		check(z.Sub(a, b), ir.Sub, number(a), number(b))
		check(z.Mul(a, b), ir.Mul, number(a), number(b))
	}
	if inexact < 100 {
		t.Errorf("met %d inexact results", inexact)
	}
}
