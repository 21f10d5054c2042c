// Package values gives tests formulas with their correctly rounded results, which were
// computed in mpmath or in fractions.
package values

import (
	"bytes"
	"embed"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

// A Formula is a program, and its results on some inputs.
type Formula struct {
	Name string
	Func *expr.Func
	Rows []Row
}

// IsUndecidable reports whether the result rests on a tie that no precision can settle.
// This one takes the arccosine of sin²p + cos²p.
func (f *Formula) IsUndecidable() bool { return f.Name == "distance-same-point" }

// A Row has the float that is nearest to the real result.
type Row struct {
	Args []float64
	Want float64
	// IsOrdinary says that the arguments are random, and from 1e-3 to 1e3 in size.
	IsOrdinary bool
}

//go:embed testdata/*.fpcore testdata/*.tsv
var own embed.FS

// Sets are all the formulas. Those named "outside" skip the test if that data is absent.
var Sets = map[string]func(testing.TB) []Formula{
	"textbook": func(tb testing.TB) []Formula { return readOwn(tb, "textbook") },
	"reports":  func(tb testing.TB) []Formula { return readOwn(tb, "reports") },
	"huge":     func(tb testing.TB) []Formula { return readOwn(tb, "huge") },
	"outside Hamming": func(tb testing.TB) []Formula {
		return read(tb, os.ReadFile, shareddata.Path(tb, "fpbench", "hamming-ch3.fpcore"), shareddata.Path(tb, "values", "hamming.tsv"), 2)
	},
	"outside reports": func(tb testing.TB) []Formula {
		return read(tb, os.ReadFile, shareddata.Path(tb, "values", "reports.fpcore"), shareddata.Path(tb, "values", "reports.tsv"), 5)
	},
}

// lostSigns has the first arguments of the outside rows that give 0.0 for a negative result
// that underflows. The signs are those of mpmath, at 7,000 bits and at 12,000.
var lostSigns = []float64{
	1.0861389533318913e+304, 2.545785349692968e+284, -2.487391896337689e+126, -2.6385883399011086e+302,
	-2.940754875917991e+246, -2.716562230536973e+233, -3.1815752231084253e+202, 2.8042151395930267e-154,
	3.3846107880100417e-96, 125.00762196895795, 4.185034152068101, 142.87116502449427, 4.0156146843278404e+186,
	1.2160411625223696e+132, 6.676844995950098e+134, -9.109721905744488e-222, -6.9531556039883235e-205, 3.509238686432012e-107,
}

func readOwn(tb testing.TB, name string) []Formula {
	return read(tb, own.ReadFile, "testdata/"+name+".fpcore", "testdata/"+name+".tsv", 2)
}

// read joins programs with the rows of a table. A row starts with a program's name and the
// kind of input. Its arguments are in argsColumn, and its result in the next.
func read(tb testing.TB, readFile func(string) ([]byte, error), programs, table string, argsColumn int) (all []Formula) {
	check := func(err error) {
		if err != nil {
			tb.Fatalf("reading %s: %v", table, err)
		}
	}
	text, err := readFile(table)
	check(err)
	rows := map[string][]Row{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
		cells := strings.Split(line, "\t")
		if isHeading := cells[0] == "name"; isHeading {
			continue
		}
		var numbers []float64
		for _, field := range strings.Fields(cells[argsColumn] + " " + cells[argsColumn+1]) {
			x, err := strconv.ParseFloat(field, 64)
			check(err)
			numbers = append(numbers, x)
		}
		last := len(numbers) - 1
		if numbers[last] == 0 && slices.Contains(lostSigns, numbers[0]) {
			numbers[last] = math.Copysign(0, -1)
		}
		rows[cells[0]] = append(rows[cells[0]], Row{numbers[:last], numbers[last], cells[1] == "ordinary"})
	}
	text, err = readFile(programs)
	check(err)
	cores, err := fpcore.Parse(bytes.NewReader(text))
	check(err)
	for _, core := range cores {
		if check(core.Err); len(rows[core.Name]) == 0 {
			tb.Fatalf("%s has no row for %s", table, core.Name)
		}
		all = append(all, Formula{core.Name, core.Func, rows[core.Name]})
	}
	if len(all) != len(rows) {
		tb.Fatalf("%s has rows for %d programs, and %s has %d", table, len(rows), programs, len(all))
	}
	return all
}
