package certify_test

import (
	"flag"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/transform/certify"
)

var gappaAll = flag.Bool("gappa", false, "run the long tests of Gappa's certificates")

// With -v, this prints the figures behind docs/method/certificates.md.
func TestGappaBenchmarks(t *testing.T) {
	needGappa(t)
	if !*gappaAll {
		t.Skip("certifies 45 programs; pass -gappa")
	}
	table, err := os.ReadFile(shareddata.Path(t, "bounds.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var rows, withinTwice, atOurs int
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		if cells[2] == "transcendental" {
			continue
		}
		t.Run(cells[1], func(t *testing.T) {
			core := readBenchmark(t, cells[0], cells[1])
			ours, err := errbound.Of(core.Func, core.Ranges)
			if err != nil {
				t.Fatal(err)
			}
			bounds, err := certify.Gappa(io.Discard, core.Func, core.Ranges)
			if err != nil {
				t.Fatal(err)
			}
			if observed, err := strconv.ParseFloat(cells[6], 64); err != nil || bounds.Result < observed {
				t.Errorf("certified %g, but %s was observed", bounds.Result, cells[6])
			}
			t.Logf("%s: certified %.4g, %.4f× errbound's", core.Name, bounds.Result, bounds.Result/ours.Stable)
			if rows++; bounds.Result <= 2*ours.Stable {
				withinTwice++
			}
			if bounds.Result <= ours.Stable {
				atOurs++
			}
		})
	}
	t.Logf("%d rows: %d within 2× of errbound's figure, %d at it or below", rows, withinTwice, atOurs)
	if rows-withinTwice > 5 || rows-atOurs > 34 {
		t.Error("want at least 40 of the 45 within 2×, and 11 at the figure")
	}
}

func readBenchmark(t *testing.T, file, name string) fpcore.Core {
	t.Helper()
	text, err := os.ReadFile(shareddata.Path(t, "fpbench", file))
	if err != nil {
		t.Fatal(err)
	}
	cores, err := fpcore.Parse(strings.NewReader(string(text)))
	i := slices.IndexFunc(cores, func(c fpcore.Core) bool { return c.Name == name && c.Err == nil })
	if i < 0 {
		t.Fatalf("no program %s in %s: %v", name, file, err)
	}
	return cores[i]
}
