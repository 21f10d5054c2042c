package main

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"text/tabwriter"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/semantics"
	"github.com/stablefp/stablefp/transform"
)

// transformed returns the edge function under Static and under Dynamic.
func transformed(inputs ...errbound.Option) [2]*expr.Func {
	f, ranges := polycarp.WindingNumberEdge(), expr.Ranges{}
	for _, v := range f.Params() {
		ranges[v.Name()] = expr.Interval{Lo: -extent, Hi: extent}
	}
	return [2]*expr.Func{
		expr.Must(transform.Apply(f, beta.Static(ranges, inputs...))),
		expr.Must(transform.Apply(f, beta.Dynamic(inputs...))),
	}
}

// atRealPoint returns the edge function at the point (px + dx, py + dy), where dx
// and dy are what rounding took. Its float run sees (px, py), and its real run the sum.
func atRealPoint() *expr.Func {
	f, dx, dy := polycarp.WindingNumberEdge(), expr.Var("dx"), expr.Var("dy")
	p := f.Params()
	return expr.Must(expr.NewFunc("atRealPoint", append(p, dx, dy),
		expr.Call(f, p[0], p[1], p[2], p[3], expr.Add(p[4], dx), expr.Add(p[5], dy))))
}

// A model says which point real arithmetic is given.
type model struct {
	title     string
	reference *expr.Func
	forms     [2]*expr.Func
}

// A row counts the runs at one distance.
type row struct {
	unstable int
	forms    [2]struct{ warnings, needless, missed int }
}

func (m model) measure(runs int, draw func() []float64) (r row, err error) {
	arity := len(m.reference.Params())
	for range runs {
		args := draw()
		both, err := semantics.Compare(m.reference, args[:arity])
		if err != nil {
			return r, err
		}
		unstable := both.Flag == semantics.Unstable
		if unstable {
			r.unstable++
		}
		for i, g := range m.forms {
			got, err := g.Eval(args[:6]...)
			switch warned := errors.Is(err, expr.ErrWarning); {
			case warned && unstable:
				r.forms[i].warnings++
			case warned:
				r.forms[i].warnings++
				r.forms[i].needless++
			case unstable || err != nil || got != both.Float:
				r.forms[i].missed++
			}
		}
	}
	return r, nil
}

func (m model) table(w io.Writer, runs int, random *rand.Rand) error {
	fmt.Fprintf(w, "\n%s\n", m.title)
	table, missed := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight), 0
	fmt.Fprintln(table, "\t\tStatic:\t\t\tDynamic:\t\t\t")
	fmt.Fprintln(table, "distance\tunstable\twarnings\tfalse\tmissed\twarnings\tfalse\tmissed\t")
	for _, distance := range []float64{anywhere, 1e-9, 1e-12, 3e-13, 1e-13, 3e-14, 1e-14, 3e-15, 1e-15, 1e-20} {
		r, err := m.measure(runs, func() []float64 { return drawRun(random, distance) })
		if err != nil {
			return err
		}
		label := fmt.Sprint(distance)
		if distance == anywhere {
			label = "random"
		}
		fmt.Fprintf(table, "%s\t%s\t", label, percent(r.unstable, runs))
		for _, form := range r.forms {
			fmt.Fprintf(table, "%s\t%s\t%d\t", percent(form.warnings, runs), percent(form.needless, form.warnings), form.missed)
			missed += form.missed
		}
		fmt.Fprintln(table)
	}
	if err := table.Flush(); err != nil || missed == 0 {
		return err
	}
	return fmt.Errorf("%d instabilities were missed", missed)
}

func report(w io.Writer, runs int, seed uint64) error {
	fmt.Fprintf(w, "winding_number_edge on a hexagon in [-%d, %[1]d]², %d runs a row.\n", extent, runs)
	fmt.Fprintln(w, "Unstable runs and warnings are shares of the runs; false warnings, of the warnings.")
	for _, m := range []model{
		{"Real points, rounded on entry", atRealPoint(), transformed(errbound.RoundedInputs())},
		{"Exact inputs: the rounded point is the point, up to 1e-14 from where it was placed", polycarp.WindingNumberEdge(), transformed()},
	} {
		if err := m.table(w, runs, rand.New(rand.NewPCG(seed, 0))); err != nil {
			return err
		}
	}
	fmt.Fprintln(w, "\nThe paper reports no warnings on random points, only warnings very near an edge,")
	fmt.Fprintln(w, "and false warnings that tend to 50% as the distance shrinks.")
	return nil
}

func percent(part, whole int) string {
	if whole == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*float64(part)/float64(whole))
}
