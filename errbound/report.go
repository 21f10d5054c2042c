package errbound

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A Report bounds |float result − real result| over the ranges. A run that
// ends in a warning or at a loop's limit has no result, and so no error.
type Report struct {
	// Stable is the bound where every conditional goes the same way in float
	// and in real arithmetic.
	Stable float64
	// Unstable is the bound where some conditional does not. It is 0 if that
	// is proved never to happen.
	Unstable float64
	// Range holds every float result and every real one. If there are none,
	// Lo is +Inf and Hi is −Inf.
	Range expr.Interval
	// Tests has each distinct comparison once, after those that it contains.
	Tests []Test
}

// A Test describes a comparison a ⋈ b, on the inputs that reach it with every
// conditional before it and inside it going the same way in float and in real
// arithmetic. The right operand of && or || is reached if either run reaches it.
// On those inputs a and b are finite in floats and defined in the reals.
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
}

// maxRows limits the table, since an unrolled loop has a test for each iteration.
const maxRows = 40

// String returns the report as a table, with its figures rounded outward to
// four digits. It lists the first 40 tests.
func (r Report) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "stable error\t%s\nunstable error\t%s\n", roundedUp(r.Stable), roundedUp(r.Unstable))
	if r.Range.Lo <= r.Range.Hi {
		fmt.Fprintf(table, "range\t[%s, %s]\n", roundedDown(r.Range.Lo), roundedUp(r.Range.Hi))
	} else {
		fmt.Fprint(table, "range\tno result\n")
	}
	if len(r.Tests) > 0 {
		fmt.Fprint(table, "\nε\tstable\ttest\n")
	}
	for _, t := range r.Tests[:min(len(r.Tests), maxRows)] {
		verdict := "unproved"
		if t.Stable {
			verdict = "proved"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", roundedUp(t.Epsilon), verdict, ir.Brief(fmt.Sprint(t.Cond)))
	}
	if more := len(r.Tests) - maxRows; more > 0 {
		fmt.Fprintf(table, "and %d more\n", more)
	}
	table.Flush()
	return strings.TrimSuffix(text.String(), "\n")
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
