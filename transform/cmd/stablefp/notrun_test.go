package main

import (
	"fmt"
	"strings"
	"testing"
)

// The lifter runs neither a twin nor a function with goto, and goes by a summary of its text.
const calleesNotRun = `package p

type P struct {
	X    float64
	Next *P
}

func (p *P) self() *P { return p }

var (
	table []*P
	g     float64
	one   P
	pair  [2]float64
	calls int
)

func slot() *P          { goto end; end: return table[0] }
func counted() *P       { goto end; end: calls++; return table[0] }
func address() *float64 { goto end; end: return &g }
func method() *P        { goto end; end: return one.self() }
func sliced() []float64 { goto end; end: return pair[:] }
func put(x float64)     { goto end; end: p := table[0]; p.X = x * 3 }
func link(p *P)         { goto end; end: p.Next = table[0] }
func below() bool       { goto end; end: return g < 1 }

//stablefp:exact
func Nearer(a, b *P, x float64) *P { if a.X+b.X < x { return b }; return a }
//stablefp:exact
func Below() bool                  { return g < 1 }
//stablefp:exact
func Set(x float64)                { g = x * 3 }
//stablefp:exact
func Scale(p *P, x float64)        { if x < 5 { p.X = x * 3 } }
`

// At x = 1.0/3, x*3 < 1 holds only in the reals. Each unsafe body makes that test, by way of such a callee.
func TestCalleesThatAreNotRunHideNoRounding(t *testing.T) {
	const safe, unsafe = true, false
	u := newUser(t)
	bodies := []struct {
		isSafe bool
		text   string
	}{
		{unsafe, "slot().X = x * 3; return table[0].X < 1"},
		{unsafe, "slot().X = x * 3; return a.X < 1"},
		{unsafe, "counted().X = x * 3; return table[0].X < 1"},
		{unsafe, "*address() = x * 3; return g < 1"},
		{unsafe, "method().X = x * 3; return one.X < 1"},
		{unsafe, "sliced()[0] = x * 3; return pair[0] < 1"},
		{unsafe, "put(x); return table[0].X < 1"},
		{unsafe, "put(x); return a.X < 1"},
		{unsafe, "p := &P{}; link(p); p.Next.X = x * 3; return table[0].X < 1"},
		{unsafe, "g = x * 3; return below()"},
		{unsafe, "*f = x * 3; return below()"},
		{unsafe, "g = x * 3; return BelowExact()"},
		{unsafe, "SetExact(x); return g < 1"},
		{unsafe, "ScaleExact(a, x); return a.X < 1"},
		{unsafe, "NearerExact(a, a, x).X = x * 3; return a.X < 1"},
		{unsafe, "defer ScaleExact(a, 0); a.X = x * 3; return false"},

		{safe, "slot().X = x; return table[0].X < 1"},
		{safe, "a.X = x * 3; return below()"}, // no field is g
		{safe, "g = x; return BelowExact()"},
		{safe, "ScaleExact(a, x); return x < 1"},
		{safe, "NearerExact(a, a, x).X = 1; return x < 1"},
	}
	source := calleesNotRun
	for i, body := range bodies {
		source += fmt.Sprintf("\n//stablefp:check\nfunc F%d(a *P, f *float64, x float64) bool { %s }\n", i, body.text)
	}
	u.write("p/p.go", source)
	findings := u.expect("check -strict ./p", statusFound)
	for i, body := range bodies {
		if isReported := strings.Contains(findings, fmt.Sprintf(": F%d: ", i)); isReported == body.isSafe {
			t.Errorf("%s: reported is %v", body.text, isReported)
		}
	}
}
