package certify_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

func ExampleCoq() {
	original := polycarp.EpsLine()
	transformed := expr.Must(transform.Apply(original, beta.Dynamic()))

	var file strings.Builder // save it as EpsLine.v, and run coqc EpsLine.v
	if err := certify.Coq(&file, original, transformed); err != nil {
		log.Fatal(err)
	}
	fmt.Print(file.String()[strings.Index(file.String(), "Theorem certificate"):])
	// Output:
	// Theorem certificate : correct defs original transformed.
	// Proof. apply check_sound with hints. run_checker. Qed.
	//
	// Check certificate.
	// Print Assumptions certificate.
}

func ExampleCoqFixed() {
	x, y := expr.Var("x"), expr.Var("y")
	area := expr.Mul(x, y)
	original := expr.Must(expr.NewFunc("large", []expr.Variable{x, y},
		expr.If(expr.Gt(area, expr.Const(50)), expr.Const(1)).Else(expr.Const(0))))
	ranges := expr.Ranges{"x": {Lo: 0, Hi: 10}, "y": {Lo: 0, Hi: 10}}
	epsilons := map[expr.Num]float64{area: 0x1p-47}
	transformed := expr.Must(transform.Apply(original, beta.Fixed(ranges, epsilons)))

	var file strings.Builder
	if err := certify.CoqFixed(&file, original, transformed, ranges, epsilons); err != nil {
		log.Fatal(err)
	}
	fmt.Print(file.String()[strings.Index(file.String(), "Definition bounds :"):])
	// Output:
	// Definition bounds : list (name * (Z * Z)) := [
	//   (3, (1, (-47))%Z) (* "x*y" within 7.105427357601002e-15 *) ].
	//
	// Theorem certificate : bounds_hold defs domain bounds -> correct defs original transformed.
	// Proof. apply check_sound_given_bounds with hints. run_checker. Qed.
	//
	// Check certificate.
	// Print Assumptions certificate.
}
