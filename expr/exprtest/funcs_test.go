package exprtest_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// features names what occurs in f.
func features(f *expr.Func) map[string]bool {
	found, uses := map[string]bool{}, map[expr.Node]int{}
	note := func(name string, occurs bool) {
		if occurs {
			found[name] = true
		}
	}
	isConditional := func(n expr.Node) bool {
		if nested, ok := n.(*expr.Nested); ok {
			_, ok = nested.Stmt().(*expr.Conditional)
			return ok
		}
		return false
	}
	for n := range expr.Preorder(f.Body()) {
		for _, child := range expr.Children(n) {
			_, isOperation := child.(*expr.Operation)
			uses[child]++
			note("sharing", isOperation && uses[child] > 1)
		}
		if n, ok := n.(interface{ Op() expr.Op }); ok {
			note(n.Op().String(), true)
		}
		switch n := n.(type) {
		case *expr.Constant:
			_, exact := n.Float64()
			note("literal", !exact)
		case *expr.Operation:
			note("if in arithmetic", slices.ContainsFunc(expr.Children(n), isConditional))
		case *expr.Comparison:
			note("if in a guard", slices.ContainsFunc(expr.Children(n), isConditional))
		case *expr.Conditional:
			note("elsif", len(n.Branches()) > 1)
		case *expr.Binding:
			for _, v := range n.Vars() {
				note("shadowing", slices.Contains(f.Params(), v))
				note("new name", !slices.Contains(f.Params(), v))
			}
		case *expr.Nested:
			note("nesting", true)
		case *expr.Failure:
			note(n.String(), true)
		}
	}
	// Only a call makes a program that cannot change its format.
	_, err := f.With(expr.WithFormat(expr.Format{P: 24, Emin: 500}))
	note("call", err != nil && strings.Contains(err.Error(), "calls"))
	return found
}

func TestFuncsCoverWhatIsAsked(t *testing.T) {
	const (
		always     = "literal;sharing;elsif;shadowing;new name;"
		arithmetic = "+;-;*;/;neg;abs;sqrt;min;max;fma;"
		logic      = "<;<=;>;>=;==;!=;&&;||;!;"
		nesting    = "nesting;if in arithmetic;if in a guard;call;loop-limit;"
	)
	for _, c := range []struct {
		opts []exprtest.Option
		want string
	}{
		{[]exprtest.Option{nil}, always + arithmetic + logic + nesting},
		{[]exprtest.Option{exprtest.WithoutNesting(), exprtest.WithWarnings()}, always + arithmetic + logic + "warning;"},
		{[]exprtest.Option{exprtest.WithElementary()}, always + arithmetic + logic + nesting + "exp;log;pow;sin;cos;tan;asin;acos;atan;atan2;"},
		{[]exprtest.Option{exprtest.WithOps(expr.OpMul, expr.OpSub)}, always + logic + nesting + "*;-;"},
		{[]exprtest.Option{exprtest.WithOps(expr.OpGe, expr.OpOr)}, always + arithmetic + nesting + ">=;||;"},
	} {
		counts, funcs := map[string]int{}, exprtest.Funcs(c.opts...)
		for seed := range 400 {
			for name := range features(funcs.Example(seed)) {
				counts[name]++
			}
		}
		for _, name := range strings.Split(strings.TrimSuffix(c.want, ";"), ";") {
			if counts[name] < 8 {
				t.Errorf("%s: %q is in only %d programs", c.want, name, counts[name])
			}
			delete(counts, name)
		}
		if len(counts) > 0 {
			t.Errorf("%s: also found %v", c.want, counts)
		}
	}
}

func TestFuncsHaveFormatAndArity(t *testing.T) {
	for _, format := range []expr.Format{{P: 2, Emin: 1}, expr.Binary32} {
		funcs := exprtest.Funcs(exprtest.WithFormat(format), exprtest.WithArity(6), exprtest.WithSize(200))
		for seed := range 30 {
			if f := funcs.Example(seed); f.Format() != format || len(f.Params()) != 6 {
				t.Fatalf("got %v", f)
			}
		}
	}
}

// A recorder is a test that is meant to fail.
type recorder struct {
	testing.TB
	log strings.Builder
}

func (r *recorder) Logf(format string, a ...any)   { fmt.Fprintf(&r.log, format, a...) }
func (r *recorder) Errorf(format string, a ...any) { r.Logf(format, a...) }
func (r *recorder) Log(...any)                     {}
func (r *recorder) FailNow()                       {}

// failure runs rapid on a property that should not hold, and returns its log.
func failure(t *testing.T, seed int, property func(*rapid.T)) string {
	for name, value := range map[string]string{"rapid.seed": fmt.Sprint(seed), "rapid.nofailfile": "true", "rapid.checks": "500"} {
		defer flag.Set(name, flag.Lookup(name).Value.String())
		flag.Set(name, value)
	}
	r := &recorder{TB: t}
	rapid.Check(r, property)
	return r.log.String()
}

func TestFuncsShrink(t *testing.T) {
	for seed, feature := range []string{"sqrt", "elsif", "||", "if in arithmetic", "shadowing", "literal"} {
		if !seeded.Long() && seed > 0 {
			break
		}
		var smallest *expr.Func
		failure(t, seed+1, func(t *rapid.T) {
			if f := exprtest.Funcs().Draw(t, "f"); features(f)[feature] {
				smallest = f
				t.Fatal(feature)
			}
		})
		if smallest == nil || smallest.Size() > 10 {
			t.Errorf("a program with %s shrinks to %v", feature, smallest)
		}
	}
}

func TestBadArgumentsFailTheTest(t *testing.T) {
	funcs := func(opt exprtest.Option) func(*rapid.T) {
		return func(t *rapid.T) { exprtest.Funcs(opt).Draw(t, "f") }
	}
	inputs := func(f *expr.Func, ranges expr.Ranges) func(*rapid.T) {
		return func(t *rapid.T) { exprtest.Inputs(f, exprtest.WithRanges(ranges)).Draw(t, "args") }
	}
	for want, property := range map[string]func(*rapid.T){
		"exprtest: the arity is 0":         funcs(exprtest.WithArity(0)),
		"exprtest: the size is -1":         funcs(exprtest.WithSize(-1)),
		"exprtest: WithOps was given":      funcs(exprtest.WithOps(200)),
		"exprtest: cannot emulate":         funcs(exprtest.WithFormat(expr.Format{P: 40, Emin: 100})),
		"exprtest: the function is nil":    inputs(nil, nil),
		"exprtest: parameter vx has no":    inputs(epsLine(), expr.Ranges{"v_x": {}}),
		"exprtest: the range [1, 0] of vx": inputs(epsLine(), expr.Ranges{"vx": {Lo: 1}}),
	} {
		if log := failure(t, 1, property); !strings.Contains(log, want) {
			t.Errorf("want %q in:\n%s", want, log)
		}
	}
}

// Users switch over the operations, so no other option may bring in these.
func TestDiscreteOperationsComeOnlyOnRequest(t *testing.T) {
	late := func(opts ...exprtest.Option) map[expr.Op]bool {
		met := map[expr.Op]bool{}
		for seed := range 150 {
			for n := range expr.Preorder(exprtest.Funcs(opts...).Example(seed).Body()) {
				if n, ok := n.(*expr.Operation); ok && n.Op() >= expr.OpFloor {
					met[n.Op()] = true
				}
			}
		}
		return met
	}
	if met := late(exprtest.WithElementary(), exprtest.WithWarnings()); len(met) != 0 {
		t.Errorf("met %v unasked", met)
	}
	if met := late(exprtest.WithDiscrete(), exprtest.WithElementary()); len(met) != 7 {
		t.Errorf("met only %v", met)
	}
}
