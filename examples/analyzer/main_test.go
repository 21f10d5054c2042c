package main

import (
	"errors"
	"io"
	"os"
	"testing"

	"github.com/stablefp/stablefp/errbound"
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

func TestUnboundedGuardIsAnError(t *testing.T) {
	x := expr.Var("x")
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x}, expr.If(expr.Lt(expr.Div(expr.Const(1), x), x), x).Else(expr.Neg(x))))
	if err := analyze(io.Discard, f, expr.Ranges{"x": {Lo: -1, Hi: 1}}); !errors.Is(err, errbound.ErrDomain) && !errors.Is(err, errbound.ErrOverflow) {
		t.Errorf("got %v", err)
	}
}
