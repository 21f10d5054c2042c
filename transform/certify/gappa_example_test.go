package certify_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

// This needs the gappa command. It prints 3.637978807091713e-12 for sx*vy - sy*vx.
func ExampleGappa() {
	f, r := polycarp.EpsLine(), expr.Interval{Lo: -100, Hi: 100}
	ranges := expr.Ranges{"vx": r, "vy": r, "sx": r, "sy": r}

	var script bytes.Buffer
	bounds, err := certify.Gappa(&script, f, ranges)
	if err != nil {
		log.Fatal(err)
	}
	for side, epsilon := range bounds.Epsilons {
		fmt.Println(side, epsilon)
	}

	guarded, err := transform.Apply(f, beta.Fixed(ranges, bounds.Epsilons))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(guarded)
}
