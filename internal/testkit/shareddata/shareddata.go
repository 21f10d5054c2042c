// Package shareddata finds the outside test data, which is not in the repository.
package shareddata

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a file in the folder that STABLEFP_DATA names, or
// else in ../shared/data beside the checkout. It skips the test if there is none.
func Path(tb testing.TB, elem ...string) string {
	tb.Helper()
	dir := os.Getenv("STABLEFP_DATA")
	if dir == "" {
		_, self, _, _ := runtime.Caller(0)
		dir = filepath.Join(filepath.Dir(self), "..", "..", "..", "..", "shared", "data")
	}
	path := filepath.Join(dir, filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("outside data is absent (set STABLEFP_DATA): %v", err)
	}
	return path
}
