package errbound_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

// A row is a program of bounds.tsv, with the peers' figures and ours.
type row struct {
	core                                fpcore.Core
	transcendental                      bool
	fptaylor, gappa, observed, peerTime float64
	bound                               float64
	elapsed                             time.Duration
}

func readRows(tb testing.TB) []*row {
	tb.Helper()
	read := func(path ...string) string {
		data, err := os.ReadFile(shareddata.Path(tb, path...))
		if err != nil {
			tb.Fatal(err)
		}
		return string(data)
	}
	number := func(text string) float64 {
		if text == "" {
			return math.Inf(1)
		}
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			tb.Fatal(err)
		}
		return x
	}
	var rows []*row
	for _, line := range strings.Split(strings.TrimSpace(read("bounds.tsv")), "\n")[1:] {
		cells := strings.Split(line, "\t")
		cores, err := fpcore.Parse(strings.NewReader(read("fpbench", cells[0])))
		i := slices.IndexFunc(cores, func(c fpcore.Core) bool { return c.Name == cells[1] && c.Err == nil })
		if err != nil || i < 0 {
			tb.Fatalf("no program %s in %s: %v", cells[1], cells[0], err)
		}
		// The peers assume correct rounding.
		cores[i].Func = expr.Must(cores[i].Func.With(expr.WithAccuracy(expr.Accuracy{ULPs: 0.5})))
		rows = append(rows, &row{
			core: cores[i], transcendental: cells[2] == "transcendental",
			fptaylor: number(cells[3]), peerTime: number(cells[4]), gappa: number(cells[5]), observed: number(cells[6]),
		})
	}
	return rows
}

// measure sets r's bound, and keeps the best time.
func (r *row) measure(tb testing.TB) {
	start := time.Now()
	report, err := errbound.Of(r.core.Func, r.core.Ranges)
	if elapsed := time.Since(start); r.elapsed == 0 || elapsed < r.elapsed {
		r.elapsed = elapsed
	}
	if r.bound = report.Stable; err != nil || r.bound < r.observed {
		tb.Errorf("%s: bound %g, but %g was observed (error: %v)", r.core.Name, r.bound, r.observed, err)
	}
}

func ofKind(rows []*row, transcendental bool) []*row {
	return slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r.transcendental != transcendental })
}

// ratios returns the geometric mean against FPTaylor, and the worst against the better peer.
func ratios(rows []*row) (mean, worst float64) {
	for _, r := range rows {
		mean += math.Log(r.bound/r.fptaylor) / float64(len(rows))
		worst = max(worst, r.bound/min(r.fptaylor, r.gappa))
	}
	return math.Exp(mean), worst
}

func TestTightnessAgainstPeers(t *testing.T) {
	if !seeded.Long() {
		t.Skip("bounds 56 programs at full effort; needs -long")
	}
	t.Parallel()
	rows := readRows(t)
	for _, r := range rows {
		r.measure(t)
	}
	algebraic, transcendental := ofKind(rows, false), ofKind(rows, true)
	if mean, worst := ratios(algebraic); len(algebraic) != 45 || mean > 1 || worst > 1.5 {
		t.Errorf("%d algebraic rows: mean %.3f× FPTaylor, worst %.3f× the better peer", len(algebraic), mean, worst)
	}
	if mean, _ := ratios(transcendental); len(transcendental) != 11 || mean > 1.25 {
		t.Errorf("%d transcendental rows: mean %.3f× FPTaylor", len(transcendental), mean)
	}
}

// BenchmarkPeers prints our bounds and times beside those in bounds.tsv.
func BenchmarkPeers(b *testing.B) {
	rows := readRows(b)
	b.ResetTimer()
	for range b.N {
		for _, r := range rows {
			r.measure(b)
		}
	}
	b.StopTimer()
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer table.Flush()
	for _, kind := range [][]*row{ofKind(rows, false), ofKind(rows, true)} {
		fmt.Fprintln(table, "\nprogram\tbound\t÷ FPTaylor\t÷ better peer\t÷ observed\tms")
		var times []time.Duration
		var total time.Duration
		var peerTotal float64
		for _, r := range kind {
			fmt.Fprintf(table, "%s\t%.4g\t%.3f\t%.3f\t%.3f\t%.1f\n", r.core.Name, r.bound,
				r.bound/r.fptaylor, r.bound/min(r.fptaylor, r.gappa), r.bound/r.observed, r.elapsed.Seconds()*1000)
			times, total, peerTotal = append(times, r.elapsed), total+r.elapsed, peerTotal+r.peerTime
		}
		slices.Sort(times)
		mean, worst := ratios(kind)
		fmt.Fprintf(table, "%d rows: geometric mean %.3f× FPTaylor, worst %.3f× the better peer; %.2f s (FPTaylor %.0f s), median %.1f ms\n",
			len(kind), mean, worst, total.Seconds(), peerTotal, times[len(times)/2].Seconds()*1000)
	}
}
