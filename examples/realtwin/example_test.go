package realtwin

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// Does rounding ever change what affordable says? Rapid finds an input on which it
// differs from its real twin, and shrinks that.
func Example() {
	amounts := rapid.Map(rapid.IntRange(1, 100), func(dimes int) float64 { return float64(dimes) / 10 })

	// In a test, pass your *testing.T.
	rapid.Check(newPrinter(), func(t *rapid.T) {
		prices := rapid.SliceOf(amounts).Draw(t, "prices")
		budget := amounts.Draw(t, "budget")
		if got, want := affordable(prices, budget), affordableReal(prices, budget); got != want {
			t.Fatalf("affordable(%v, %v) = %d, want %d", prices, budget, got, want)
		}
	})
	// Output: affordable([0.1 0.2], 0.3) = 1, want 2
}

// A printer stands in for the *testing.T that an example does not have. It prints the failure.
type printer struct{ testing.TB }

// newPrinter also makes the search the same each time, and keeps it from writing a file.
func newPrinter() printer {
	for name, value := range map[string]string{"rapid.seed": "3", "rapid.checks": "10000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	return printer{}
}

func (printer) Helper()               {}
func (printer) Name() string          { return "Example" }
func (printer) Failed() bool          { return false }
func (printer) Errorf(string, ...any) {}
func (printer) Logf(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !strings.HasPrefix(line, "[rapid]") {
		fmt.Println(line)
	}
}
