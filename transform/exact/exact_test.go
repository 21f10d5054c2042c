package exact_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/transform/exact"
)

// Version 1 of the text, with every word of it. Users' generated files hold such
// texts, so this one must never be edited.
const version1 = `
stablefp 1; name "all\x3b\x60"; format 24 149; precision 256; input "x"; input "a b";
param 0; param 1; const 1/10; const 0.5; const -0;
+ 0 1; - 5 3; * 6 3; / 7 3; neg 8; abs 9; sqrt 10; min 11 0; max 12 4; fma 13 3 1;
exp 14; log 15; pow 16 3; sin 17; cos 18; tan 19; asin 3; acos 3; atan 20; atan2 21 22; + 23 24;
* 0 2; < 26 1; <= 26 1; > 26 1; >= 26 1; == 26 1; != 26 1; true; false;
! 32; && 28 30; && 35 36; && 31 37; || 34 38; && 33 39;
warning; loop-limit; if 29 42 25; if 27 41 43; if 40 14 44; end`

func TestVersion1StillRuns(t *testing.T) {
	p := exact.Load(version1)
	// x/10 = y holds exactly, though 0.1 is rounded.
	if got, err := p.Eval(30, 3); got != float64(float32(math.Sqrt(32.5))/2+3) || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	for _, c := range []struct {
		x   float64
		err error
	}{{29, exact.ErrWarning}, {31, exact.ErrLoopLimit}, {math.NaN(), exact.ErrWarning}} {
		if _, err := p.Eval(c.x, 3); !errors.Is(err, c.err) {
			t.Errorf("at %v: got %v, want %v", c.x, err, c.err)
		}
	}
	if _, err := p.Eval(1, 0.1); err == nil || !strings.Contains(err.Error(), "all;`: argument a b") {
		t.Errorf("got %v", err)
	}
}

func TestDamagedTextIsAnError(t *testing.T) {
	for _, c := range [][3]string{
		{"stablefp 1", "stablefp 2", "update stablefp"},
		{" if 40 14 44; end", "", "cut off"},
		{"format 24 149", "format 99 1", "cannot emulate"},
		{"precision 256", "precision 1", "out of range"},
		{"param 1", "param 2", "below 2"},
		{"neg 8", "neg 9", "below 9"},
		{"neg 8", "neg 8 8", "want 1 fields"},
		{"neg 8", "gamma 8", "unknown operation"},
		{"! 32", "! 0", "wrong sort"},
		{"const 0.5", "const 0.1", "not a finite number of binary32"},
		{"const 0.5", "const NaN", "not a finite number"},
		{"const 1/10", "const 1/0", "not a finite number"},
		{"end", "true; end", "not a number"},
	} {
		_, err := exact.Load(strings.Replace(version1, c[0], c[1], 1)).Eval(30, 3)
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v, want %q", c[1], err, c[2])
		}
	}
	if _, err := new(exact.Program).Eval(); err == nil {
		t.Error("the zero Program ran")
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(version1, 30.0, 3.0)
	f.Fuzz(func(t *testing.T, text string, x, y float64) {
		if got, err := exact.Load(text).Eval(x, y); err != nil && got != 0 {
			t.Errorf("got %v beside %v", got, err)
		}
	})
}
