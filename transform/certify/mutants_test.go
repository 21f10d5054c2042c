package certify_test

import (
	"math"
	"testing"

	"github.com/stablefp/stablefp/expr"
)

// subjects returns the programs that are mutated. Between them they use every operation.
func subjects() []*expr.Func {
	product := expr.Mul(x, y)
	return []*expr.Func{
		named("orient", choose(expr.Gt(expr.Mul(expr.Sub(x, z), expr.Sub(y, one)), expr.Mul(expr.Sub(y, z), expr.Sub(x, one))))),
		named("quotient", choose(expr.Gt(expr.Div(expr.Add(product, z), expr.Sub(product, z)), expr.Literal("0.1")))),
		named("root", choose(expr.Le(expr.Sqrt(expr.Sub(product, z)), expr.Mul(z, y)))),
		named("clamp", choose(expr.Lt(expr.Max(expr.Min(product, z), expr.Neg(y)), expr.FMA(x, expr.Abs(z), product)))),
	}
}

var mutations = []struct {
	name   string
	change func(expr.Node) expr.Node
}{
	{"a halved constant", changeConstants(func(c float64) float64 {
		if 0x1p-60 < c && c < 0x1p-40 {
			return c / 2
		}
		return c
	})},
	{"a dropped underflow term", changeConstants(func(c float64) float64 {
		if 0 < c && c < 0x1p-1000 {
			return 0
		}
		return c
	})},
	{"a non-strict comparison", func(n expr.Node) expr.Node {
		switch c, _ := n.(*expr.Comparison); {
		case c != nil && c.Op() == expr.OpGt:
			return expr.Ge(c.Left(), c.Right())
		case c != nil && c.Op() == expr.OpLt:
			return expr.Le(c.Left(), c.Right())
		}
		return n
	}},
	{"swapped arms", func(n expr.Node) expr.Node {
		c, ok := n.(*expr.Conditional)
		if !ok || len(c.Branches()) < 2 {
			return n
		}
		branches := c.Branches()
		chain := expr.If(branches[0].Guard, branches[1].Then).ElseIf(branches[1].Guard, branches[0].Then)
		for _, b := range branches[2:] {
			chain = chain.ElseIf(b.Guard, b.Then)
		}
		return chain.Else(c.Else())
	}},
}

func changeConstants(change func(float64) float64) func(expr.Node) expr.Node {
	return func(n expr.Node) expr.Node {
		if c, ok := n.(*expr.Constant); ok {
			if value, _ := c.Float64(); change(value) != value {
				return expr.Const(change(value))
			}
		}
		return n
	}
}

func mutate(t *testing.T, f *expr.Func, change func(expr.Node) expr.Node) *expr.Func {
	t.Helper()
	body, err := expr.Rewrite(f.Body(), change)
	if err != nil {
		t.Fatal(err)
	}
	mutant := expr.Must(f.WithBody(body))
	if mutant.Equal(f) {
		t.Fatalf("the mutation left %v as it was", f)
	}
	return mutant
}

// onFiniteInputs returns f, but warning on NaN and the infinities.
func onFiniteInputs(f *expr.Func) *expr.Func {
	var checks []expr.Cond
	for _, v := range f.Params() {
		checks = append(checks, expr.Le(expr.Abs(v), expr.Const(math.MaxFloat64)))
	}
	return expr.Must(f.WithBody(expr.If(expr.And(checks...), f.Body()).Else(expr.Warning())))
}
