package lift_test

import (
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/lift/lifttest"
)

// lastTest returns the formula of the last test in a function with the given body, or
// else why it has none.
func lastTest(t *testing.T, body string) string {
	t.Helper()
	source, p := lifttest.Parse(t, `
type point struct{ x, y float64 }

func f(a, b float64, m map[int]float64, c, d chan float64, boxed any, xs []float64, p *point) bool {`+body+`
	return false
}

type pair[T int | float64] struct{ x, y T }

func (p pair[T]) area() T                  { return p.x * p.y }
func scale[T int | float64](k T) func(T) T { return func(v T) T { return v * k } }
func first[T any](xs []T) T                { return xs[0] }`)
	r, err := source.Lift(p.Decls()[0], lift.Options{Thorough: true})
	if err != nil {
		return err.Error()
	}
	if len(r.Trusted) > 0 {
		return "trusted: " + r.Trusted[0].Reason
	}
	last := r.Tests[len(r.Tests)-1]
	if last.Problem != "" {
		return last.Problem
	}
	var namer lift.Namer
	b := &lift.Builder{Sort: lift.Float64, Name: func(t *lift.Term) string {
		if t.Kind == lift.Input && !t.Rounded {
			return strings.ReplaceAll(namer.Of(t), " ", "_")
		}
		return ""
	}}
	formula := b.Cond(last.Value)
	if b.Err != nil {
		return b.Err.Error()
	}
	return formula.String()
}

// Each construct has a case that keeps its formula, and one that must lose it.
func TestFormulasAndTaints(t *testing.T) {
	const earlier, stored, boxed = "may have been computed earlier", "computed and stored earlier", "passed through an interface"
	for _, c := range []struct{ name, body, want string }{
		{"map", `for _, v := range m { if v*a > b { return true } }`, "v*a > b"},
		{"map that was stored in", `m[1] = a * a; for _, v := range m { if v > b { return true } }`, earlier},
		{"map stored in by the loop", `for k, v := range m { if v > b { return true }; m[k+1] = v * a }`, earlier},
		{"computed keys", `keys := map[float64]int{}; keys[a*a]++`, "key of a map"},

		{"channel", `for v := range c { if v*a > b { return true } }`, "v*a > b"},
		{"channel that was sent to", `c <- a * a; for v := range c { if v > b { return true } }`, earlier},
		{"channel that may be another", `c <- a * a; for v := range d { if v > b { return true } }`, earlier},
		{"channel fed by a goroutine", `e := make(chan float64); go func() { e <- a * a }(); for v := range e { if v > b { return true } }`, earlier},
		{"memory while waiting", `x := p.x; for range c { if p.x > x { return true } }`, "p.x > p.x'"},

		{"type switch", `switch v := boxed.(type) { case float64: return v*a > b }`, "v*a > b"},
		{"type switch on a product", `boxed = a * a; switch v := boxed.(type) { case int: case float64: return v > b }`, boxed},
		{"type switch on a struct", `boxed = point{a * a, b}; switch v := boxed.(type) { case point: return v.x > b }`, boxed},
		{"choice by type", `x := a; switch boxed.(type) { case int: x = a * a }; return x > b`, "then a*a"},

		{"select", `select { case v := <-c: return v*a > b; default: }`, "*a > b"},
		{"select that sends", `select { case c <- a * a: case v := <-c: return v > b }`, stored},
		{"select that sends later", `for { select { case v := <-c: if v > b { return true }; case c <- a * a: } }`, stored},
		{"choice by select", `x := a; select { case <-c: x = a * a; case <-d: }; return x > b`, "then a*a"},

		{"other field", `p.y = a * a; for range xs { p.y = b }; return p.x*a > b`, "p.x*a > b"},
		{"same field", `p.x = a * a; for range xs { p.y = b }; return p.x > b`, stored},
		{"next iteration", `for i, x := range xs { if x*a > b { return true }; xs[i] = x * a }`, stored},
		{"constant count", `s := 0.0; for range 2 { s += a }; return s > b`, "0 + a + a > b"},
		{"no constant count", `s := 0.0; for range xs { s += a }; return s > b`, "carried round a loop"},
		{"two instances", `f, g := scale(a), scale(2); return g(1) == 2 && f(a) > b`, "a*a > b"},
		{"generic method", `n := pair[int].area(pair[int]{1, 2}); return n == 2 && pair[float64].area(pair[float64]{a, a}) > b`, "a*a > b"},
		{"cell of an earlier instance", `first(xs); xs[1] = a * a; first([]int{1}); for range c { xs[2] = b }; return xs[0] > b`, stored},
		{"function value", `return boxed.(func() bool)()`, "trusted: "},
	} {
		if got := strings.ReplaceAll(lastTest(t, c.body), `"`, ""); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
