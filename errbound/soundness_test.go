package errbound_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var (
	effort    = flag.Int("effort", 1, "multiplies the number of random programs")
	firstSeed = flag.Int64("seed", 0, "the seed of the first random program")
)

// thorough makes every search run with affine forms too.
func thorough(s *roundoff.Settings) error {
	s.Thorough = true
	return nil
}

// A trial is a random program, its ranges, and a model of its inputs.
type trial struct {
	*maker
	g       *graph.Graph
	ranges  expr.Ranges
	steps   int
	rounded bool
	margin  float64   // the uncertainty of x
	assumed expr.Cond // or nil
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
type tally struct {
	programs, refusals, inputs, parted, flips, provedInexact, nearBound int
	besideFault, ended, relative, excluded, inexactParts                int
}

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
		if test.Err != nil {
			continue
		}
		if n.Op == ir.Copysign { // its magnitude is no part of the test
			real, float = p.real.eval(n.Args[1]), p.float.eval(n.Args[1])
		}
		if real.stopped() || float.stopped() {
			return fmt.Errorf("%v has no value", test.Cond)
		}
		if n.Op.IsDiscrete() {
			if err := c.checkChoice(p, id, test); err != nil {
				return err
			}
			continue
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

func (c *tally) checkChoice(p *pair, id ir.ID, test errbound.Test) error {
	for i, arg := range p.real.g.Nodes[id].Deciders() {
		off := minus(p.float.eval(arg).value, p.real.eval(arg).value)
		if !atMost(off.Abs(off), [...]float64{test.Epsilon, test.DivisorEpsilon}[i], p.real.inexact) {
			return fmt.Errorf("%+v, but operand %d is off by %g", test, i, approx(off))
		}
	}
	if p.choseApart(id) {
		if c.flips++; test.Stable {
			return fmt.Errorf("%+v, but the runs choose differently", test)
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
		if o.ended {
			if c.ended++; o.limited && !report.MayPassLimit || !o.limited && !report.MayWarn {
				return fmt.Errorf("a run ends unreported (at a limit: %v)", o.limited)
			}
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
	if !math.IsInf(report.Relative, 1) {
		allowed := new(big.Rat).Abs(real.value)
		if c.relative++; !atMost(minus(off, allowed.Mul(allowed, rat(report.Relative))), 0, p.real.inexact) {
			return fmt.Errorf("the error is %g of %g", approx(off), approx(real.value))
		}
	}
	if approx(off) > bound/2 {
		c.nearBound++
	}
	return nil
}

func (tr *trial) check(c *tally, f *expr.Func, samples int) error {
	opts := []errbound.Option{errbound.WithSteps(tr.steps), errbound.WithUncertainty("x", tr.margin)}
	if tr.rounded {
		opts = append(opts, errbound.RoundedInputs())
	}
	if tr.steps <= 300 {
		opts = append(opts, errbound.WithParts())
	}
	if tr.Intn(4) > 0 {
		opts = append(opts, thorough)
	}
	admits := func([]*big.Rat) bool { return true }
	if tr.assumed != nil {
		opts = append(opts, errbound.Assuming(tr.assumed))
		g, _ := graph.Of(expr.Must(expr.NewFunc("pre", f.Params(), expr.If(tr.assumed, expr.Const(1)).Else(expr.Const(0)))))
		admits = func(reals []*big.Rat) bool {
			r := run{g: g, args: reals, outcomes: make([]outcome, len(g.Nodes))}
			return r.eval(g.Nodes[g.Root].Args[0]).truth && !r.doubtful
		}
	}
	report, refusal := errbound.Of(f, tr.ranges, opts...)
	switch {
	case errors.Is(refusal, errbound.ErrNoResult): // its empty range is checked
		refusal = nil
	case errors.Is(refusal, errbound.ErrDomain) || errors.Is(refusal, errbound.ErrOverflow):
		c.refusals++
	case refusal != nil:
		return refusal
	}
	if faulty := func(t errbound.Test) bool { return t.Err != nil }; slices.ContainsFunc(report.Tests, faulty) {
		c.besideFault += len(slices.DeleteFunc(slices.Clone(report.Tests), faulty))
	}
	c.programs++
	tests := map[ir.ID]errbound.Test{}
	for _, test := range report.Tests {
		id, ok := tr.g.ID(test.Cond)
		if !ok {
			id, _ = tr.g.ID(test.Choice)
		}
		tests[id] = test
	}
	for _, x := range tr.values(tr.ranges["x"], samples) {
		for _, y := range tr.values(tr.ranges["y"], samples) {
			c.inputs++
			reals := []*big.Rat{tr.realFor(x, tr.margin), tr.realFor(y, 0)}
			if !admits(reals) {
				c.excluded++
				continue
			}
			p := runBoth(tr.g, reals, []*big.Rat{rat(x), rat(y)})
			err := c.checkTests(p, tests)
			if err == nil && refusal == nil && inRange(reals[0], tr.ranges["x"]) && inRange(reals[1], tr.ranges["y"]) {
				err = errors.Join(c.checkResult(p, report), c.checkParts(p, report.Parts))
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
		expr.OpTan, expr.OpAsin, expr.OpAcos, expr.OpAtan, expr.OpAtan2, expr.OpHypot})
	special := slices.Concat(basic[:6], []expr.Op{expr.OpExpm1, expr.OpLog1p, expr.OpLog2, expr.OpLog10, expr.OpCbrt,
		expr.OpSinh, expr.OpCosh, expr.OpTanh, expr.OpAtanh, expr.OpErf, expr.OpErfc})
	discrete := slices.Concat(basic[:8], []expr.Op{expr.OpFloor, expr.OpCeil, expr.OpTrunc, expr.OpRound, expr.OpMod, expr.OpCopysign})
	tiny := []expr.Format{{P: 3, Emin: 4}, {P: 3, Emin: 6}, {P: 4, Emin: 6}, {P: 5, Emin: 6}}
	wide := []expr.Format{expr.Binary64, expr.Binary64, expr.Binary32}
	for _, suite := range []struct {
		name              string
		formats           []expr.Format
		ops               []expr.Op
		programs, samples int
	}{
		{"exhaustive", tiny, basic, 50, 0},
		{"wide", wide, basic, 300, 7},
		{"elementary", slices.Concat(tiny, wide), elementary, 250, 4},
		{"special", slices.Concat(tiny, wide), special, 250, 4},
		{"discrete", slices.Concat(tiny, wide), discrete, 250, 7},
		{"loops", slices.Concat(wide, []expr.Format{expr.Binary32, {P: 5, Emin: 12}, {P: 8, Emin: 20}, {P: 11, Emin: 24}}), basic, 80, 3},
	} {
		t.Run(suite.name, func(t *testing.T) {
			t.Parallel()
			var c tally
			programs := suite.programs * *effort
			if !seeded.Long() {
				programs /= 5
			}
			for seed := *firstSeed; seed < *firstSeed+int64(programs); seed++ {
				x, y := expr.Var("x"), expr.Var("y")
				m := &maker{Rand: rand.New(rand.NewSource(seed)), ops: suite.ops, nums: []expr.Num{x, y, x, y}}
				m.num(2)
				body := oneOf(m, m.num(1+m.Intn(4)), expr.Value(m.conditional(m.Intn(3))))
				if suite.name == "loops" {
					body = m.loop(x, y)
				} else if seed%5 == 0 {
					body = expr.Value(expr.If(m.tie(expr.OpLt, x, y), body).Else(m.num(1)))
				}
				f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, body, expr.WithFormat(oneOf(m, suite.formats...))))
				if f.Format().P <= 5 && m.Intn(2) == 0 { // where package math is as good as correctly rounded
					f = expr.Must(f.With(expr.WithAccuracy(expr.Accuracy{ULPs: 0.5})))
				}
				tr := trial{
					maker: m, ranges: expr.Ranges{}, steps: oneOf(m, 0, 300, 3000, 10_000),
					rounded: m.Intn(5) == 0, margin: oneOf(m, 0, 0, 0, 0, 0, 0.0625),
				}
				if m.Intn(4) == 0 {
					tr.assumed = expr.And(m.cond(0), oneOf(m, expr.True(), m.linearCond(x, y), m.cond(1)))
				}
				tr.g, _ = graph.Of(f)
				for _, name := range []string{"x", "y"} {
					format := tr.g.Format
					scale := oneOf(m, 1, 1, 1, 1, 1, 1, format.MinNormal(), format.Max()/4, math.Sqrt(format.MinNormal()))
					if suite.name == "loops" {
						scale, tr.steps = oneOf(m, 1, 1, 0.25, 1.0/32), oneOf(m, 0, 10_000, 40_000)
					}
					end := func() float64 { return format.Round(scale * oneOf(m, -3, -1, -0.5, 0, 0.25, 0.75, 1, 1.5, 2, 4)) }
					a, b := end(), end()
					tr.ranges[name] = expr.Interval{Lo: min(a, b), Hi: max(a, b)}
				}
				if err := tr.check(&c, f, suite.samples); err != nil {
					t.Fatalf("seed %d, %v, %v, rounded %v, margin %v, assuming %v\n%v\n%v", seed, f.Format(), tr.ranges, tr.rounded, tr.margin, tr.assumed, f, err)
				}
			}
			t.Logf("%+v", c)
			// The oracle cannot judge a tie between irrational values, so few such runs part.
			hard := min(c.provedInexact, c.nearBound, c.relative, c.excluded, c.inexactParts)
			if suite.name != "elementary" && suite.name != "special" && suite.name != "loops" {
				hard = min(hard, c.parted, c.flips, c.refusals)
			}
			if suite.name == "wide" {
				hard = min(hard, c.besideFault, c.ended)
			}
			if c.programs < programs/4 || hard < programs/16 {
				t.Errorf("too few hard cases: %+v", c)
			}
		})
	}
}

// These programs each lean on a rule that random ones seldom need.
func TestChosenProgramsAgainstOracle(t *testing.T) {
	// The guards do not read the state, so every path needs it anew, and the ration runs out.
	rationed := "(let* ([s (* x y)]"
	for k := range 16 {
		rationed += fmt.Sprintf(" [s (if (< (* x %[1]g) (+ y %[1]g)) (- s x) (- y s))]", 1+float64(k)/8)
	}
	rationed += ") (+ (* 0 s) "
	for k := range 6 { // then x·x gets one entry for all its later paths
		rationed += fmt.Sprintf("(if (<= x %g) (* x x) ", 1+float64(k)/8)
	}
	rationed += "(* 4 (* x x))" + strings.Repeat(")", 8)
	for _, body := range []string{
		"(if (< (* x y) 2.25) (* x y) (+ (* x y) 0.125))",
		"(if (< (* x y) 2.25) (* x y) 2.25)",
		"(if (< (* 3 x) (* 2.5 y)) (* 3 x) (* 2.5 y))",
		"(let ([d (- (* 3 x) (* y y))]) (if (< d 1) (- 1 d) (* 4 (- d 1))))",
		"(if (< (- (+ x 8) 8) y) x y)",
		"(if (< (- (+ x 8) 8) 1.25) 1 2)",
		"(if (or (< (- (+ x 8) 8) 1.75) (< (* x y) 2)) (* x y) 0)",
		"(let ([t (- (+ x 7.5) 7.5)]) (if (or (> t 2) (> (* t y) 3)) (* t y) 0))",
		rationed,
	} {
		var c tally
		for _, steps := range []int{0, 3000} {
			for _, format := range []expr.Format{{P: 4, Emin: 8}, {P: 5, Emin: 10}} {
				f := program(t, body, expr.WithFormat(format))
				tr := trial{maker: &maker{Rand: rand.New(rand.NewSource(1))}, ranges: cube(1, 2), steps: steps}
				tr.g, _ = graph.Of(f)
				if err := tr.check(&c, f, 0); err != nil {
					t.Errorf("%s in %v, %d steps: %v", body, format, steps, err)
				}
			}
		}
		if c.programs == 0 || c.flips == 0 && body != rationed {
			t.Errorf("%s met no hard case: %+v", body, c)
		}
	}
}

// What is assumed holds in the reals, and the float run may break it.
func TestAssumptionsBindOnlyTheReals(t *testing.T) {
	x, eight := expr.Var("x"), expr.Const(8)
	f := program(t, "(- (+ x 8) 8)", expr.WithFormat(expr.Format{P: 4, Emin: 8}))
	report := mustBound(t, f, cube(1, 2), errbound.Assuming(expr.Ge(expr.Sub(expr.Add(x, eight), eight), expr.Const(1.25))))
	if got, _ := f.Eval(1.25, 0, 0, 0); got != 1 || report.Range.Lo != 1 {
		t.Errorf("the float result at 1.25 is %v, and the range %v", got, report.Range)
	}
}
