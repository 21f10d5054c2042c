package unstable_test

import (
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/stablefp/stablefp/semantics/unstable"
)

func TestAnalyzer(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the go command")
	}
	analysistest.Run(t, analysistest.TestData(), unstable.Analyzer, "marked")
}

// This is the whole main function of a checker of your own.
func Example() {
	singlechecker.Main(unstable.Analyzer)
}
