package errbound

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Report bounds |float result − real result| over the ranges. A run that
// ends in a warning or at a loop's limit has no result, so the bounds do not
// cover it; MayWarn and MayPassLimit say whether there may be one.
type Report struct {
	// Stable is the bound where every test goes the same way in float and in
	// real arithmetic.
	Stable float64
	// Unstable is the bound where some test does not. It is 0 if that
	// is proved never to happen.
	Unstable float64
	// Range holds every float result and every real one. If there are none,
	// Lo is +Inf and Hi is −Inf.
	Range expr.Interval
	// Tests has each distinct test once, after those that it contains.
	Tests []Test
	// Relative bounds |float result − real result| / |real result|, whichever way
	// the tests go. It is +Inf if an inexact result may be zero in the reals.
	Relative float64
	// MayWarn is false if no run, float or real, can end in a warning, and
	// MayPassLimit if none can pass a loop's limit. True means only that this
	// was not proved.
	MayWarn, MayPassLimit bool
	// Parts is nil unless [WithParts] asks for it.
	Parts []Part
}

// A Test describes a comparison a ⋈ b, on the inputs that reach it with every
// conditional before it and inside it going the same way in float and in real
// arithmetic. The right operand of && or || is reached if either run reaches it.
// On those inputs a and b are finite in floats and defined in the reals.
//
// Floor, ceil, trunc, round, mod and copysign are tests too, since rounding can
// change the integer or the sign that they choose; see Choice.
//
// An input counts as in range if its real value is, or its float value is. There
// is one exception, with [RoundedInputs]: if a guard would otherwise be refused,
// as sqrt(x) < 1 on [0, 1] would, a range that ends at zero states the sign of
// the real value.
type Test struct {
	// Cond is the comparison, with its lets, calls and loops written out.
	Cond expr.Cond
	// Epsilon bounds |(ã − b̃) − (a − b)|, where ã and b̃ are the float values
	// and the differences are exact.
	Epsilon float64
	// Stable is true if the comparison is proved to have the same value in
	// float and in real arithmetic, as it is if no input reaches it.
	Stable bool
	// Choice is nil for a comparison. Otherwise it is the operation that chooses,
	// and Cond is the comparison that stands for it before an abstraction. Stable
	// then says that both runs choose alike, and Epsilon bounds the error of the
	// operand that decides: the second of copysign, and the first of the others.
	Choice expr.Num
	// DivisorEpsilon bounds the error of the second operand of mod.
	DivisorEpsilon float64
	// Err is not nil if the test could not be bounded, and says why. Epsilon is
	// then +Inf, and nothing is promised about the test.
	Err error
}

// maxRows limits the table, since an unrolled loop has a test for each iteration.
const maxRows = 40

// String returns the report as a table, with its figures rounded outward to
// four digits. It lists the first 40 tests, and the 10 parts with the greatest shares.
func (r Report) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "stable error\t%s\nunstable error\t%s\n", roundedUp(r.Stable), roundedUp(r.Unstable))
	if r.Relative > 0 && !math.IsInf(r.Relative, 0) {
		fmt.Fprintf(table, "relative error\t%s\n", roundedUp(r.Relative))
	}
	fmt.Fprintf(table, "range\t%s\n", rangeText(r.Range))
	if r.MayPassLimit {
		fmt.Fprint(table, "not covered\truns that pass a loop's limit; there may be some\n")
	}
	if r.MayWarn {
		fmt.Fprint(table, "not covered\truns that end in a warning; there may be some\n")
	}
	if len(r.Tests) > 0 {
		fmt.Fprint(table, "\nε\tstable\ttest\n")
	}
	for _, t := range r.Tests[:min(len(r.Tests), maxRows)] {
		fmt.Fprintln(table, t.row())
	}
	if more := len(r.Tests) - maxRows; more > 0 {
		unproved := 0
		for _, t := range r.Tests[maxRows:] {
			if !t.Stable {
				unproved++
			}
		}
		fmt.Fprintf(table, "and %d more, %d of them unproved\n", more, unproved)
	}
	writeParts(table, r.Parts)
	table.Flush()
	return strings.TrimSuffix(text.String(), "\n")
}

func rangeText(r expr.Interval) string {
	if r.Lo > r.Hi {
		return "no result"
	}
	return fmt.Sprintf("[%s, %s]", roundedDown(r.Lo), roundedUp(r.Hi))
}

func writeParts(table io.Writer, parts []Part) {
	const most = 10
	if len(parts) == 0 {
		return
	}
	fmt.Fprint(table, "\nshare\terror\trange\tpart\n")
	parts = slices.SortedStableFunc(slices.Values(parts), func(a, b Part) int { return cmp.Compare(b.Share, a.Share) })
	for _, p := range parts[:min(len(parts), most)] {
		fmt.Fprintf(table, "%.0f%%\t%s\t%s\t%s\n", 100*p.Share, roundedUp(p.Error), rangeText(p.Range), ir.Brief(fmt.Sprint(p.Expr)))
	}
	if len(parts) > most {
		fmt.Fprintf(table, "and %d more\n", len(parts)-most)
	}
}

func (t Test) row() string {
	verdict, subject := "unproved", expr.Node(t.Cond)
	if t.Stable {
		verdict = "proved"
	} else if t.Err != nil {
		verdict = "no bound"
	}
	if t.Choice != nil {
		subject = t.Choice
	}
	return fmt.Sprintf("%s\t%s\t%s", roundedUp(t.Epsilon), verdict, ir.Brief(fmt.Sprint(subject)))
}

func roundedUp(x float64) string   { return rounded(x, 1) }
func roundedDown(x float64) string { return rounded(x, -1) }

// rounded prints x to four digits, erring only in the given direction.
func rounded(x float64, direction int) string {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return fmt.Sprint(plainZero(x))
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 3, 64), "e")
	digits, _ := strconv.Atoi(strings.Replace(mantissa, ".", "", 1))
	power, _ := strconv.Atoi(exponent)
	text := func() string { return fmt.Sprintf("%de%d", digits, power-3) }
	if printed, _ := new(big.Rat).SetString(text()); new(big.Rat).SetFloat64(x).Cmp(printed) == direction {
		if digits*direction == -1000 { // the next figure has a lower power of ten
			digits, power = digits*10, power-1
		}
		digits += direction
	}
	result, _, _ := big.ParseFloat(text(), 10, 64, big.ToNearestEven)
	return result.Text('g', 4)
}
