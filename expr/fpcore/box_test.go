package fpcore_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/expr"
)

func TestBox(t *testing.T) {
	inf := math.Inf(1)
	x := func(lo, hi float64) expr.Ranges { return expr.Ranges{"x": {Lo: lo, Hi: hi}} }
	// The float64 0.1 is above one tenth, and 0.3 and π are below the real ones.
	belowTenth, aboveThreeTenths := math.Nextafter(0.1, 0), math.Nextafter(0.3, 1)
	for _, c := range []struct {
		pre     string
		want    expr.Ranges
		omitted []string
	}{
		{`TRUE`, nil, nil},
		{`(<= 0.1 x 0.3)`, x(belowTenth, aboveThreeTenths), nil},
		{`(> 0.1 x -0.1)`, x(-0.1, 0.1), nil},
		{`(< 0 x (* 2 PI))`, x(0, math.Nextafter(2*math.Pi, 7)), nil},
		{`(<= (- (/ PI 2)) x (* 0.1 10))`, x(math.Nextafter(-math.Pi/2, -2), 1), nil},
		{`(<= (pow 2 -3) x (digits 1 2 3))`, x(0.125, 9), nil},
		{`(<= 1e-400 x 1e-399)`, x(0, math.SmallestNonzeroFloat64), nil},
		{`(<= 0 x (* 1e300 1e300))`, x(0, inf), nil},
		{`(>= x 0)`, x(0, inf), nil},
		{`(<= x 0 1)`, x(-inf, 0), nil},
		{`(== x 0.1)`, x(belowTenth, 0.1), nil},
		{`(<= 0 (fabs x) 2)`, x(-2, 2), nil},
		{`(< 0 (fabs x) 1)`, x(-1, 1), []string{`(< 0 (fabs x) 1)`}},
		{`(> (fabs x) (- 1 1))`, nil, []string{`(> (fabs x) (- 1 1))`}},
		{`(< -1 (fabs x) 1)`, x(-1, 1), nil},
		{`(and (<= 0 x 9) (and (< x 5) (> x -1)))`, x(0, 5), nil},
		{`(let* ([a 2] [y x] [b (+ a 1)]) (<= a y b))`, x(2, 3), nil},
		{`(let ([a 2]) (let ([a 1] [b a]) (<= a x b)))`, x(1, 2), nil},
		{`(<= 0 x y 1)`, expr.Ranges{"x": {Lo: 0, Hi: 1}, "y": {Lo: 0, Hi: 1}}, []string{`(<= 0 x y 1)`}},
		{`(<= 1 (fabs x) 2)`, x(-2, 2), []string{`(<= 1 (fabs x) 2)`}},
		{`(let ([x (* x x)]) (<= 1 x 2))`, nil, []string{`(<= 1 x 2)`}},
		{`(and (!= x 0) (< x 1) (or (< y 0) ; note` + "\n" + `(> y 1)))`, x(-inf, 1), []string{`(!= x 0)`, `(or (< y 0) (> y 1))`}},
		{`(not (< x 1))`, nil, []string{`(not (< x 1))`}},
		{`(< x (/ 1 0))`, nil, []string{`(< x (/ 1 0))`}},
		{`(< x (/ 1 (- PI PI)))`, nil, []string{`(< x (/ 1 (- PI PI)))`}},
		{`(< 0 x 1e999999999)`, x(0, inf), []string{`(< 0 x 1e999999999)`}},
		{`(< 1 1)`, nil, []string{`(< 1 1)`}},
		{`(and (< x 1) (> x 2))`, nil, []string{`(and (< x 1) (> x 2))`}},
	} {
		core := converted(t, `(FPCore (x y) :pre `+c.pre+` x)`)
		if !maps.Equal(core.Ranges, c.want) || !slices.Equal(core.Omitted, c.omitted) {
			t.Errorf("%s gives %v and omits %q; want %v and %q", c.pre, core.Ranges, core.Omitted, c.want, c.omitted)
		}
	}
}

func TestPre(t *testing.T) {
	for pre, want := range map[string]string{
		`TRUE`:                  "true",
		`(< 0 (fabs x) 0.1)`:    "0 < abs(x) && abs(x) < real(0.1)",
		`(or (< x y) (!= x 1))`: "x < y || x != 1",
		`(let ([x (* x y)] [y x]) (and (< x y) (< (tgamma x) 1)))`:  "x*y < x",
		`(and (< (let* ([x 2] [z (tgamma x)]) z) 1) (< x 1))`:       "x < 1",
		`(and (let* ([x 2] [z (tgamma x)]) (< x z)) (< x 1))`:       "x < 1",
		`(and (< (if (< x 0) x y) 1) (while TRUE () TRUE) (> y 0))`: "y > 0",
		`(not (and (< x 1) (< (tgamma x) 1)))`:                      "true",
	} {
		if got := converted(t, `(FPCore (x y) :precision binary32 :pre `+pre+` x)`).Pre.String(); got != want {
			t.Errorf("%s gives %s, want %s", pre, got, want)
		}
	}
}
