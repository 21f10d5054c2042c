package main

import (
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
)

func TestNothingIsMissed(t *testing.T) {
	if err := report(io.Discard, 300, 1); err != nil {
		t.Error(err)
	}
	plain := polycarp.WindingNumberEdge()
	unguarded := model{"", plain, [2]*expr.Func{plain, plain}}
	if unguarded.table(io.Discard, 100, rand.New(rand.NewPCG(1, 0))) == nil {
		t.Error("plain float64 missed nothing")
	}
}

func TestPictureInTheDocsIsFresh(t *testing.T) {
	stored, err := os.ReadFile("../../docs/method/casestudy.svg")
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(stored), "\r\n", "\n") != string(draw()) {
		t.Error("stale: go run ./examples/casestudy -picture docs/method/casestudy.svg")
	}
}
