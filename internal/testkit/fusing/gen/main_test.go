package main

import (
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/gentest"
)

func TestGeneratedCodeIsFresh(t *testing.T) {
	gentest.Fresh(t, "../fusing_gen_test.go", "fusing", programs()...)
}
