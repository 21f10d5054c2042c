package exactstage

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/internal/ir"
)

// An extendedRat is a rational that is not zero, or else the float beside it: an
// infinity, NaN or a zero with its sign.
type extendedRat struct {
	rat   *big.Rat
	float float64
}

func ratOf(x float64) extendedRat {
	if x == 0 || x-x != 0 {
		return extendedRat{float: x}
	}
	return extendedRat{new(big.Rat).SetFloat64(x), math.Copysign(1, x)}
}

func (x extendedRat) apply(op ir.Op, y extendedRat) extendedRat {
	var exact func(z, x, y *big.Rat) *big.Rat
	var float float64
	switch op {
	case ir.Add:
		exact, float = (*big.Rat).Add, x.float+y.float
	case ir.Sub:
		exact, float = (*big.Rat).Sub, x.float-y.float
	case ir.Mul:
		exact, float = (*big.Rat).Mul, x.float*y.float
	case ir.Div:
		exact, float = (*big.Rat).Quo, x.float/y.float
	default:
		if order := x.compare(y); order == ir.Less || order == ir.Greater {
			if (order == ir.Less) == (op == ir.Min) {
				return x
			}
			return y
		}
		if x.rat != nil && y.rat != nil {
			return x
		}
		return ratOf(map[ir.Op]float64{ir.Min: min(x.float, y.float), ir.Max: max(x.float, y.float)}[op])
	}
	if x.rat == nil && y.rat == nil || x.float-x.float != 0 || y.float-y.float != 0 || (x.rat == nil || y.rat == nil) && (op == ir.Mul || op == ir.Div) {
		return ratOf(float)
	}
	z := exact(new(big.Rat), x.orZero(), y.orZero())
	if z.Sign() == 0 {
		return ratOf(0)
	}
	return extendedRat{z, float64(z.Sign())}
}

func (x extendedRat) orZero() *big.Rat {
	if x.rat == nil {
		return new(big.Rat)
	}
	return x.rat
}

func (x extendedRat) compare(y extendedRat) ir.Order {
	if x.rat != nil && y.rat != nil {
		return ir.OrderOfSign(x.rat.Cmp(y.rat))
	}
	return ir.OrderOf(x.float, y.float)
}

func TestExtendedAgainstRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	values := []float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 0.1, 0.1, 0.2, 0.3, 0.3, 3, 3, -0.1, 1, 1e300, 5e-324}
	ops := []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Div, ir.Min, ir.Max}
	mended := 0 // runs that meet an infinity or NaN, and on which floats are wrong
	for range 20_000 {
		var b ir.Builder
		var args []float64
		metSpecial := false
		var grow func(depth int) (ir.ID, extendedRat, float64)
		grow = func(depth int) (ir.ID, extendedRat, float64) {
			if depth == 0 || r.IntN(5) == 0 {
				x := values[r.IntN(len(values))]
				args, metSpecial = append(args, x), metSpecial || x-x != 0
				return b.Add(ir.Node{Op: ir.Param, Index: len(args) - 1}), ratOf(x), x
			}
			op := ops[r.IntN(len(ops))]
			i, x, u := grow(depth - 1)
			j, y, v := grow(depth - 1)
			z := x.apply(op, y)
			metSpecial = metSpecial || z.float-z.float != 0
			return b.Op(op, i, j), z, ir.Binary64.Apply(op, u, v, 0)
		}
		i, x, u := grow(3)
		j, y, v := grow(1)
		relation := ir.Lt + ir.Op(r.IntN(6))
		test := b.Op(relation, i, j)
		root := b.Op(ir.Select, test, b.Add(ir.Node{Op: ir.Const, Value: 1}), b.Add(ir.Node{Op: ir.Const}))
		p := &ir.Program{Params: make([]string, len(args)), Format: ir.Binary64, Nodes: b.Nodes, Root: root}
		want := relation.Accepts()&x.compare(y) != 0
		if got, err := New(p, 256).RunExtended(args); err != nil || (got == 1) != want {
			t.Fatalf("on %v: got %v, %v; want %v\n%s", args, got, err, want, Text(p, 256))
		}
		if metSpecial && want != (relation.Accepts()&ir.OrderOf(u, v) != 0) {
			mended++
		}
	}
	if mended < 50 {
		t.Errorf("only %d runs were hard", mended)
	}
}

func TestExtendedElementaryAndDiscrete(t *testing.T) {
	inf, nan, minusZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	for _, c := range []struct {
		op         ir.Op
		x, y, want float64 // want is the floor of 100 times the result
	}{
		{ir.Atan, inf, 0, 157}, {ir.Atan2, -inf, -inf, -236}, {ir.Atan2, 1, -inf, 314}, {ir.Atan2, minusZero, minusZero, -315},
		{ir.Exp, -inf, 0, 0}, {ir.Log, 0, 0, -inf}, {ir.Log, -1, 0, nan}, {ir.Sqrt, -1, 0, nan}, {ir.Asin, 2, 0, nan},
		{ir.Pow, 0.5, inf, 0}, {ir.Pow, -1, inf, 100}, {ir.Pow, -inf, 5, -inf}, {ir.Pow, minusZero, -4, inf}, {ir.Pow, -2, 0.5, nan},
		{ir.Mod, 0.3, inf, 29}, {ir.Mod, 1, 0, nan}, {ir.Copysign, 0.3, -inf, -30}, {ir.Hypot, nan, inf, inf},
	} {
		var b ir.Builder
		x, y := b.Add(ir.Node{Op: ir.Param}), b.Add(ir.Node{Op: ir.Param, Index: 1})
		value := b.Op(c.op, []ir.ID{x, y}[:c.op.Info().Arity]...)
		root := b.Op(ir.Floor, b.Op(ir.Mul, value, b.Add(ir.Node{Op: ir.Const, Value: 100})))
		p := &ir.Program{Params: []string{"x", "y"}, Format: ir.Binary64, Nodes: b.Nodes, Root: root}
		if got, err := New(p, 256).RunExtended([]float64{c.x, c.y}); err != nil || got != c.want && !(math.IsNaN(got) && math.IsNaN(c.want)) {
			t.Errorf("%v(%v, %v): got %v, %v; want %v", c.op, c.x, c.y, got, err, c.want)
		}
	}
}
