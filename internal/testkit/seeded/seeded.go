// Package seeded makes property tests repeatable, and sets how long they run.
package seeded

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check is rapid.Check with a fixed seed, unless -rapid.seed gives one.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

var long = flag.Bool("long", false, "run the long sweeps in full, and not a slice of each")

// Long reports whether the test binary was given -long, as it is in CI.
func Long() bool { return *long }

// Scale returns n under -long, and otherwise a quarter of it.
func Scale(n int) int {
	if Long() {
		return n
	}
	return (n + 3) / 4
}
