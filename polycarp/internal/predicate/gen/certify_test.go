package main

import (
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/testkit/coqtest"
	"github.com/stablefp/stablefp/transform"
)

func TestFiltersAreCertified(t *testing.T) {
	coqtest.Require(t)
	var batch coqtest.Batch
	for i, program := range programs() {
		switch p := program.(type) {
		case *expr.Func:
			batch.Add(t, p.Name(), filtered()[i], p)
		case *transform.Corrected:
			batch.Add(t, p.Name(), p.Original(), p.Filter())
		default:
			t.Fatalf("cannot certify a %T", p)
		}
	}
	batch.AcceptAll(t)
}
