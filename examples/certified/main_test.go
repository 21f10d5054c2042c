package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/coqtest"
)

func outputOfChain(t *testing.T, want ...string) string {
	t.Helper()
	var out strings.Builder
	if err := chain(&out, t.TempDir()); err != nil {
		t.Fatal(err)
	}
	for _, words := range want {
		if !strings.Contains(out.String(), words) {
			t.Errorf("%q is missing from\n%s", words, &out)
		}
	}
	return out.String()
}

func TestWithoutTools(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	out := outputOfChain(t, "NOT PROVED: gappa is not installed", "NOT PROVED: coqc is not installed", "> 3.637978807091713e-12")
	if strings.Contains(out, "proves") || strings.Contains(out, "accepts") {
		t.Errorf("a proof is claimed:\n%s", out)
	}
}

func TestWholeChain(t *testing.T) {
	if _, err := exec.LookPath("gappa"); err != nil {
		t.Skip("gappa is not installed")
	}
	coqtest.Require(t)
	outputOfChain(t, "Gappa proves ε = 3.637978807091713e-12", "Coq accepts it", "the chain is complete")
}
