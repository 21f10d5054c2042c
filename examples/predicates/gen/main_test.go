package main

import (
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/gentest"
)

func TestGeneratedCodeIsFresh(t *testing.T) {
	gentest.Fresh(t, "../robust/robust_gen.go", "robust", predicates()...)
}
