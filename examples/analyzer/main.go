// Analyzer says, for each test in some FPCore programs, whether rounding can
// change its outcome, and gives an input on which it does.
//
//	go run ./examples/analyzer [file.fpcore]
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/semantics"
)

//go:embed demo.fpcore
var demo string

func main() {
	log.SetFlags(0)
	source := demo
	if len(os.Args) > 2 {
		log.Fatal("usage: analyzer [file.fpcore]")
	} else if len(os.Args) == 2 {
		text, err := os.ReadFile(os.Args[1])
		if err != nil {
			log.Fatal(printable(err.Error()))
		}
		source = string(text)
	}
	cores, err := fpcore.Parse(strings.NewReader(source))
	if err != nil {
		log.Fatal(printable(err.Error()))
	}
	for _, core := range cores {
		// Every verdict is indented, so a name cannot pass for one.
		fmt.Println(title(core.Name))
		if len(core.Omitted) > 0 {
			fmt.Println("  a witness may break the preconditions", printable(fmt.Sprint(core.Omitted)))
		}
		if err = core.Err; err == nil {
			err = analyze(os.Stdout, core.Func, core.Ranges, errbound.Assuming(core.Pre))
		}
		if err != nil {
			fmt.Println("  not analyzed:", printable(err.Error()))
		}
	}
}

// analyze tries to prove each test stable, and failing that, unstable.
func analyze(out io.Writer, f *expr.Func, ranges expr.Ranges, opts ...errbound.Option) error {
	tests, err := errbound.Tests(f, ranges, opts...)
	if len(tests) == 0 { // otherwise the tests say which of them the error concerns
		return err
	}
	for _, test := range tests {
		if test.Choice != nil {
			fmt.Fprintf(out, "  %s\n", oneLine(test.Choice))
		} else {
			fmt.Fprintf(out, "  %s\n", oneLine(test.Cond))
		}
		switch {
		case test.Stable:
			fmt.Fprintln(out, "    stable")
			continue
		case test.Err != nil:
			fmt.Fprintln(out, "    unknown:", printable(test.Err.Error()))
			continue
		}
		w, err := semantics.FindWitness(f, ranges, semantics.AtTest(test.Cond))
		switch {
		case errors.Is(err, semantics.ErrNoWitness):
			fmt.Fprintf(out, "    unknown: ε = %.3g, and no witness was found\n", test.Epsilon)
		case err != nil:
			return err
		default:
			fmt.Fprintf(out, "    unstable: ε = %.3g\n    at %v = %v\n    %v\n", test.Epsilon, f.Params(), w.Args, oneLine(w.Comparison))
		}
	}
	return nil
}
