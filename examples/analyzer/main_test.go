package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
)

func Example() {
	defer func(args []string) { os.Args = args }(os.Args)
	os.Args = []string{"analyzer"}
	main()
	// Output:
	// eps_line
	//   sx*vy - sy*vx > 0
	//     unstable: ε = 3.64e-12
	//     at [vx vy sx sy] = [-34.16868550387491 63.61231536931612 -51.92470140513595 96.66893626523901]
	//     unstable at sx*vy - sy*vx > 0: float 0, real 1
	//   sx*vy - sy*vx < 0
	//     unstable: ε = 3.64e-12
	//     at [vx vy sx sy] = [2.737473698671323 0.12316375658949738 56.53849134718371 2.5437661701012075]
	//     unstable at sx*vy - sy*vx < 0: float 0, real -1
	// budget
	//   x - y < 0
	//     stable
	//   x*y > 2
	//     stable
	//   x + y <= real(0.8)
	//     unstable: ε = 1.55e-16
	//     at [x y] = [0.4755606003436526 0.3244393996563475]
	//     unstable at x + y <= real(0.8): float 2, real 3
}

func TestUsersTextStaysText(t *testing.T) {
	for name, want := range map[string]string{
		"Kepler 0 (θ)":       "Kepler 0 (θ)",
		"a\n    stable":      `"a\n    stable"`,
		"    stable":         `"    stable"`,
		"\x1b[2Kx\u202e\xff": `"\x1b[2Kx\u202e\xff"`,
		"":                   `""`,
	} {
		if got := title(name); got != want {
			t.Errorf("%q prints as %s, want %s", name, got, want)
		}
	}
	if got := printable("(f \"a\r\nb\x1b\u2028\")"); got != `(f "a\r\nb\x1b\u2028")` {
		t.Errorf("got %s", got)
	}
}

func TestUnboundedGuardCostsOnlyItself(t *testing.T) {
	x := expr.Var("x")
	body := expr.If(expr.Lt(expr.Sqrt(x), x), expr.Floor(expr.Mul(x, expr.Const(3)))).ElseIf(expr.Lt(x, expr.Const(0.5)), x).Else(expr.Neg(x))
	var out strings.Builder
	err := analyze(&out, expr.Must(expr.NewFunc("f", []expr.Variable{x}, body)), expr.Ranges{"x": {Lo: -1, Hi: 1}})
	for _, want := range []string{"unknown: errbound: possible square root", "floor(x*3)\n    un", "x < 0.5\n    stable"} {
		if err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("got %v and\n%s\nwant %q", err, &out, want)
		}
	}
}
