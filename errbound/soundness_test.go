package errbound_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/graph"
	"github.com/stablefp/stablefp/internal/ir"
)

var (
	effort    = flag.Int("effort", 1, "multiplies the number of random programs")
	firstSeed = flag.Int64("seed", 0, "the seed of the first random program")
)

// A maker draws programs in x and y that share subterms and guard their divisions.
type maker struct {
	*rand.Rand
	ops   []expr.Op
	nums  []expr.Num
	conds []expr.Cond
}

func oneOf[T any](m *maker, choices ...T) T { return choices[m.Intn(len(choices))] }

func (m *maker) num(depth int) (n expr.Num) {
	switch k := m.Intn(13); {
	case depth == 0 && k < 3:
		return expr.Literal(oneOf(m, "0", "1", "2", "0.5", "3", "-1", "0.1", "1/3", "-1.25", "0.01"))
	case depth == 0 || k == 0:
		return oneOf(m, m.nums...)
	case k < 4:
		n = expr.Value(m.conditional(depth - 1))
	case k == 4:
		twin := m.num(depth - 1)
		n = expr.Mul(expr.Mul(m.num(0), twin), twin)
	case k == 5: // a distance
		a, b, c := expr.Sub(m.num(0), m.num(0)), m.num(depth-1), expr.Abs(m.num(m.Intn(depth)))
		n = expr.Sqrt(expr.Add(expr.Mul(a, a), oneOf(m, expr.Mul(b, b), expr.Mul(expr.Mul(c, b), b), expr.Mul(c, expr.Mul(b, b)), expr.Div(c, expr.Const(3)))))
	default:
		op := oneOf(m, m.ops...)
		args := make([]expr.Num, op.Arity())
		for i := range args {
			args[i] = m.num(m.Intn(depth))
		}
		n = expr.Operate(op, args...)
	}
	m.nums = append(m.nums, n)
	return n
}

func (m *maker) conditional(depth int) expr.Stmt {
	a, b, limit := m.num(depth), m.num(0), expr.Literal(oneOf(m, "0", "0.25", "0.7"))
	guarded := func(guard expr.Cond, n expr.Num) expr.Stmt {
		if m.Intn(3) == 0 {
			return expr.If(expr.And(guard, expr.Lt(n, m.num(0))), n).ElseIf(m.cond(depth), b).Else(a)
		}
		return expr.If(guard, n).Else(m.num(depth))
	}
	switch m.Intn(14) {
	case 0:
		return guarded(expr.Gt(expr.Abs(a), limit), expr.Div(b, a))
	case 1:
		return guarded(expr.Or(expr.Gt(a, limit), expr.Lt(a, expr.Neg(limit))), expr.Div(b, a))
	case 2:
		return guarded(expr.Ne(a, b), expr.Div(limit, expr.Sub(a, b)))
	case 3:
		return guarded(expr.Ge(a, b), expr.Sqrt(expr.Sub(a, b)))
	case 4:
		return expr.If(m.cond(depth), expr.Warning()).Else(a)
	case 5: // arms that meet at the boundary
		return expr.If(expr.Lt(a, b), expr.Add(a, limit)).Else(expr.Sub(expr.Mul(expr.Const(2), b), a))
	}
	return expr.If(m.cond(depth), m.num(depth)).Else(m.num(depth))
}

func (m *maker) cond(depth int) (c expr.Cond) {
	switch k := m.Intn(10); {
	case k == 0 && len(m.conds) > 0:
		return oneOf(m, m.conds...)
	case k == 1:
		c = expr.Not(m.cond(depth))
	case k < 4:
		c = oneOf(m, expr.And, expr.Or)(m.cond(max(depth-1, 0)), m.cond(depth))
	default:
		op := oneOf(m, expr.OpLt, expr.OpLe, expr.OpGt, expr.OpGe, expr.OpEq, expr.OpNe)
		a, b := m.num(min(depth+1, 2)), m.num(0)
		if k < 6 { // a tie in the reals, which rounding often breaks
			three := expr.Const(3)
			c = expr.Compare(op, oneOf(m, expr.Sub(expr.Add(a, b), b), expr.Div(expr.Mul(a, three), three)), a)
		} else {
			c = expr.Compare(op, a, oneOf(m, expr.Const(0), b, m.num(depth)))
		}
	}
	m.conds = append(m.conds, c)
	return c
}

// A trial is a random program, its ranges, and a model of its inputs.
type trial struct {
	*maker
	g       *graph.Graph
	ranges  expr.Ranges
	rounded bool
	margin  float64 // the uncertainty of x
}

// values returns floats in r: all of them in a tiny format, else hard ones.
func (tr *trial) values(r expr.Interval, samples int) (values []float64) {
	f := tr.g.Format
	if f.P <= 5 && samples == 0 {
		for v := f.Up(r.Lo); v <= r.Hi; v = f.Next(v) {
			values = append(values, v)
		}
		return values
	}
	for range samples {
		v := f.Round(oneOf(tr.maker, r.Lo, r.Hi, r.Lo/2+r.Hi/2, r.Hi*tr.Float64(), r.Lo*tr.Float64(), r.Lo+(r.Hi-r.Lo)*tr.Float64(),
			oneOf(tr.maker, 0, 0.1, 1.0/3, 0.7, 1, 0.5, -1, 0.01, 0.25, math.Sqrt2, f.Tiny())))
		v = oneOf(tr.maker, v, v, f.Next(v), f.Prev(v))
		values = append(values, min(max(v, f.Up(r.Lo)), f.Down(r.Hi)))
	}
	return values
}

// realFor returns a real input whose float value may be v, often as far off as can be.
func (tr *trial) realFor(v, margin float64) *big.Rat {
	real := rat(v)
	if f := tr.g.Format; tr.rounded && v != 0 && math.Abs(v) < f.Max() {
		step := minus(rat(oneOf(tr.maker, f.Next(v), f.Prev(v))), real)
		real.Add(real, step.Mul(step, big.NewRat(oneOf[int64](tr.maker, 511, 511, 100, 0), 1024)))
	}
	return real.Add(real, rat(margin*oneOf(tr.maker, -1, 1, 0.5)))
}

// A tally counts the hard cases that were met.
type tally struct{ programs, refusals, inputs, parted, flips, provedInexact, nearBound int }

func atMost(x *big.Rat, bound float64, inexact bool) bool {
	if inexact {
		x = minus(x, rat(0x1p-200*(1+math.Abs(approx(x)))))
	}
	return math.IsInf(bound, 1) || !math.IsInf(bound, -1) && x.Cmp(rat(bound)) <= 0
}

func (c *tally) checkTests(p *pair, tests map[ir.ID]errbound.Test) error {
	for _, id := range p.reached {
		test, n := tests[id], p.real.g.Nodes[id]
		real, float := p.real.eval(id), p.float.eval(id)
		if p.real.doubtful {
			return nil
		}
		if real.stopped() || float.stopped() {
			return fmt.Errorf("%v has no value", test.Cond)
		}
		difference := func(r *run) *big.Rat { return minus(r.eval(n.Args[0]).value, r.eval(n.Args[1]).value) }
		off := minus(difference(&p.float), difference(&p.real))
		if !atMost(off.Abs(off), test.Epsilon, p.real.inexact) || test.Stable && real.truth != float.truth {
			return fmt.Errorf("%+v, but it is off by %g, %v in reals and %v in floats", test, approx(off), real.truth, float.truth)
		}
		if real.truth != float.truth {
			c.flips++
		} else if test.Stable && off.Sign() != 0 {
			c.provedInexact++
		}
	}
	return nil
}

func (c *tally) checkResult(p *pair, report errbound.Report) error {
	real, float := p.real.eval(p.real.g.Root), p.float.eval(p.real.g.Root)
	if p.real.doubtful {
		return nil
	}
	for _, o := range []outcome{real, float} {
		if o.broken {
			return errors.New("a run is undefined or overflows")
		}
		if !o.ended && !(atMost(o.value, report.Range.Hi, p.real.inexact) && atMost(new(big.Rat).Neg(o.value), -report.Range.Lo, p.real.inexact)) {
			return fmt.Errorf("the result %g is out of range", approx(o.value))
		}
	}
	if real.ended || float.ended {
		return nil
	}
	bound, off := report.Stable, minus(float.value, real.value)
	if p.parted {
		bound = report.Unstable
		c.parted++
	}
	if !atMost(off.Abs(off), bound, p.real.inexact) {
		return fmt.Errorf("the error is %g (parted: %v)", approx(off), p.parted)
	}
	if approx(off) > bound/2 {
		c.nearBound++
	}
	return nil
}

func (tr *trial) check(c *tally, f *expr.Func, samples int) error {
	opts := []errbound.Option{errbound.WithSteps(oneOf(tr.maker, 0, 300, 3000, 10_000)), errbound.WithUncertainty("x", tr.margin)}
	if tr.rounded {
		opts = append(opts, errbound.RoundedInputs())
	}
	report, refusal := errbound.Of(f, tr.ranges, opts...)
	if refusal != nil {
		c.refusals++
		var err error
		if report.Tests, err = errbound.Tests(f, tr.ranges, opts...); errors.Is(err, errbound.ErrDomain) || errors.Is(err, errbound.ErrOverflow) {
			return nil
		} else if err != nil {
			return err
		}
	}
	c.programs++
	tests := map[ir.ID]errbound.Test{}
	for _, test := range report.Tests {
		id, _ := tr.g.ID(test.Cond)
		tests[id] = test
	}
	for _, x := range tr.values(tr.ranges["x"], samples) {
		for _, y := range tr.values(tr.ranges["y"], samples) {
			c.inputs++
			reals := []*big.Rat{tr.realFor(x, tr.margin), tr.realFor(y, 0)}
			p := runBoth(tr.g, reals, []*big.Rat{rat(x), rat(y)})
			err := c.checkTests(p, tests)
			if err == nil && refusal == nil && inRange(reals[0], tr.ranges["x"]) && inRange(reals[1], tr.ranges["y"]) {
				err = c.checkResult(p, report)
			}
			if err != nil {
				return fmt.Errorf("at %v, %v (reals %v): %w\n%v", x, y, reals, err, report)
			}
		}
	}
	return nil
}

func inRange(x *big.Rat, r expr.Interval) bool { return x.Cmp(rat(r.Lo)) >= 0 && x.Cmp(rat(r.Hi)) <= 0 }

func TestRandomProgramsAgainstOracle(t *testing.T) {
	basic := []expr.Op{expr.OpAdd, expr.OpAdd, expr.OpSub, expr.OpSub, expr.OpMul, expr.OpMul, expr.OpDiv,
		expr.OpNeg, expr.OpAbs, expr.OpSqrt, expr.OpMin, expr.OpMax, expr.OpFMA}
	elementary := slices.Concat(basic[:6], []expr.Op{expr.OpExp, expr.OpLog, expr.OpPow, expr.OpSin, expr.OpCos,
		expr.OpTan, expr.OpAsin, expr.OpAcos, expr.OpAtan, expr.OpAtan2})
	tiny := []expr.Format{{P: 3, Emin: 4}, {P: 3, Emin: 6}, {P: 4, Emin: 6}, {P: 5, Emin: 7}}
	wide := []expr.Format{expr.Binary64, expr.Binary64, expr.Binary32}
	for _, suite := range []struct {
		name              string
		formats           []expr.Format
		ops               []expr.Op
		programs, samples int
	}{
		{"exhaustive", tiny, basic, 80, 0},
		{"wide", wide, basic, 300, 7},
		{"elementary", slices.Concat(tiny, wide), elementary, 250, 4},
	} {
		t.Run(suite.name, func(t *testing.T) {
			t.Parallel()
			var c tally
			programs := suite.programs * *effort
			if testing.Short() {
				programs /= 5
			}
			for seed := *firstSeed; seed < *firstSeed+int64(programs); seed++ {
				x, y := expr.Var("x"), expr.Var("y")
				m := &maker{Rand: rand.New(rand.NewSource(seed)), ops: suite.ops, nums: []expr.Num{x, y, x, y}}
				m.num(2)
				body := oneOf(m, m.num(1+m.Intn(4)), expr.Value(m.conditional(m.Intn(3))))
				f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, body, expr.WithFormat(oneOf(m, suite.formats...))))
				if f.Format().P <= 5 && m.Intn(2) == 0 { // where package math is as good as correctly rounded
					f = expr.Must(f.With(expr.WithAccuracy(expr.Accuracy{ULPs: 0.5})))
				}
				tr := trial{maker: m, ranges: expr.Ranges{}, rounded: m.Intn(5) == 0, margin: oneOf(m, 0, 0, 0, 0, 0, 0.0625)}
				tr.g, _ = graph.Of(f)
				for _, name := range []string{"x", "y"} {
					format := tr.g.Format
					scale := oneOf(m, 1, 1, 1, 1, 1, 1, format.MinNormal(), format.Max()/4, math.Sqrt(format.MinNormal()))
					end := func() float64 { return format.Round(scale * oneOf(m, -3, -1, -0.5, 0, 0.25, 0.75, 1, 1.5, 2, 4)) }
					a, b := end(), end()
					tr.ranges[name] = expr.Interval{Lo: min(a, b), Hi: max(a, b)}
				}
				if err := tr.check(&c, f, suite.samples); err != nil {
					t.Fatalf("seed %d, %v, %v, rounded %v, margin %v\n%v\n%v", seed, f.Format(), tr.ranges, tr.rounded, tr.margin, f, err)
				}
			}
			t.Logf("%+v", c)
			// The oracle cannot judge a tie between irrational values, so few such runs part.
			hard := min(c.refusals, c.provedInexact, c.nearBound)
			if suite.name != "elementary" {
				hard = min(hard, c.parted, c.flips)
			}
			if c.programs < programs/4 || hard < programs/16 {
				t.Errorf("too few hard cases: %+v", c)
			}
		})
	}
}
