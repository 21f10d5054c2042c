package p

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

type onFloats func(a, b float64, s float32, v Vec, m *Memory, depth int) (float64, float32, Vec, int64)

type function struct {
	plain, twin onFloats
	rational    func(a, b, s Q, v VecQ, m *Memory, depth int) (Q, Q, VecQ, int64)
	isDecimal   bool
}

func (f function) oracle(a, b float64, s float32, v Vec, m *Memory, depth int) (float64, float32, Vec, int64) {
	isDecimal = f.isDecimal
	x, y, w, n := f.rational(load(a), load(b), load32(s), loadVec(v), m, depth)
	return round64(x), round32(y), roundVec(w), n
}

type ofPredicate = func(a, b float64, s float32, v Vec, m *Memory) int64

func predicate(plain, twin ofPredicate, rational func(a, b, s Q, v VecQ, m *Memory) int64) function {
	padded := func(f ofPredicate) onFloats {
		return func(a, b float64, s float32, v Vec, m *Memory, _ int) (float64, float32, Vec, int64) {
			return 0, 0, Vec{}, f(a, b, s, v, m)
		}
	}
	return function{plain: padded(plain), twin: padded(twin), rational: func(a, b, s Q, v VecQ, m *Memory, _ int) (Q, Q, VecQ, int64) {
		return Q{}, Q{}, VecQ{}, rational(a, b, s, v, m)
	}}
}

// Each input draws from one of these, and from the first.
var pools = [][]float64{
	{0.1, 0.2, 0.3, 0.7, 0.29, 0.36, 1, 3, 10},
	{0, 1, 2, 0.5, 1.5},
	{1 + 0x1p-52, 1 - 0x1p-53, 0x1p-53, 0x1p-24, 1 + 0x1p-30, 1 + 0x1p-29, 0x1p53, 0x1p53 + 2, 0x1p62, 1e23, 0x1p-106},
	{5e-324, 1.5e-323, 0x1p-1022, 0x1p-537, 1e-160, 1e-300, 1e-45, 0.5},
	{math.MaxFloat64, 0x1p1023, 0x1p970, 1e308, 1e154, 0x1p512, math.MaxFloat32, 2},
	{math.Inf(1), math.NaN(), 0, 0},
	nil, // any bits
}

type input [12]float64

func draw(r *rand.Rand) (in input) {
	hard := pools[r.IntN(len(pools))]
	for i := range in {
		switch {
		case r.IntN(3) == 0:
			in[i] = pools[0][r.IntN(len(pools[0]))]
		case hard == nil:
			in[i] = math.Float64frombits(r.Uint64())
		default:
			in[i] = hard[r.IntN(len(hard))]
		}
		if r.IntN(4) == 0 {
			in[i] = -in[i]
		}
	}
	return in
}

// run returns f's results and all of memory as text, which tells any two floats apart but NaNs.
func (in input) run(f onFloats) (outcome string) {
	defer func() {
		if cause := recover(); cause != nil {
			outcome = fmt.Sprintf("panic: %T %[1]v", cause)
		}
	}()
	m := Memory{
		Xs: append(make([]float64, 0, 5), in[5:8]...), Vs: []Vec{{in[8], in[9]}, {in[0], in[4]}},
		Sum: in[10], Short: float32(in[11]), Count: 1<<53 + 1, Seen: map[int64]float64{},
	}
	first := m.Xs[:5]
	m.P = &m.Xs[1]
	x, s, v, n := f(in[0], in[1], float32(in[2]), Vec{in[3], in[4]}, &m, 2)
	return fmt.Sprint(x, s, v, n, first, m.Xs, m.Vs, m.Sum, m.Short, m.Count, m.Seen)
}

func TestAgainstRationals(t *testing.T) {
	inputs := 500
	if testing.Short() {
		inputs = 60
	}
	var compared, plainIsWrong int
	for i, f := range functions {
		r, wrong := rand.New(rand.NewPCG(1, uint64(i))), 0
		for range inputs {
			in := draw(r)
			want := in.run(f.oracle)
			if want == "panic: p.tooLong {}" {
				continue
			}
			if compared++; in.run(f.plain) != want {
				plainIsWrong++
			}
			if got := in.run(f.twin); got != want {
				if wrong++; wrong == 1 {
					from := 0
					for from < min(len(got), len(want)) && got[from] == want[from] {
						from++
					}
					from = max(0, from-100)
					t.Errorf("function %d on %v, from byte %d:\n got %.250s\nwant %.250s", i, in, from, got[from:], want[from:])
				}
			}
		}
		if wrong > 1 {
			t.Errorf("function %d is wrong on %d inputs in all", i, wrong)
		}
	}
	t.Logf("%d runs compared, and in %d the plain function is wrong; met %v", compared, plainIsWrong, met)
	if all := inputs * len(functions); compared < all*3/4 || plainIsWrong < all/5 {
		t.Error("too few")
	}
	for _, hard := range []string{
		"overflow", "underflow", "halfway", "cancellation", "division by zero",
		"tie between values that are no floats", "comparison with NaN", "comparison with an infinity",
	} {
		if met[hard] < 20 {
			t.Errorf("%s came up only %d times", hard, met[hard])
		}
	}
}
