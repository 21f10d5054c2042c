// Package gentest checks that generated files are up to date.
package gentest

import (
	"os"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/transform/gogen"
)

// Fresh fails the test unless the file at path is what gogen writes for programs.
func Fresh(t *testing.T, path, pkg string, programs ...gogen.Program) {
	t.Helper()
	want, err := gogen.Source(pkg, programs...)
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(got), "\r\n", "\n") != string(want) {
		t.Errorf("%s is stale: run go generate ./...", path)
	}
}
