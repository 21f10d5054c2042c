package main

import (
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/gentest"
)

func TestGeneratedCodeIsFresh(t *testing.T) {
	gentest.Fresh(t, "../predicate_gen.go", "predicate", programs()...)
}
