package main

import (
	"encoding/json"
	"log"
	"os"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/stablefp/stablefp/semantics/unstable"
)

// isVetCall reports whether args are those with which go vet runs its tool: a
// question about the tool, or flags and the file that describes a package.
func isVetCall(args []string) bool {
	if len(args) == 0 {
		return false
	}
	isFlag := strings.HasPrefix(args[0], "-")
	return args[0] == "-V=full" || args[0] == "-flags" || strings.HasSuffix(args[len(args)-1], ".cfg") && (isFlag || len(args) == 1)
}

// runForVet does not return.
func runForVet(args []string) {
	// Since Go 1.26 the description names a file for the tool's output, which the
	// unitchecker that still builds with Go 1.23 does not know.
	var unit struct{ Stdout string }
	if text, err := os.ReadFile(args[len(args)-1]); err == nil && json.Unmarshal(text, &unit) == nil && unit.Stdout != "" {
		if os.Stdout, err = os.Create(unit.Stdout); err != nil {
			log.Fatal(err)
		}
	}
	unitchecker.Main(unstable.Analyzer)
}
