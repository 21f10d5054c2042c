// Gen writes the code of package predicate.
package main

import (
	"log"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

func main() {
	if err := gogen.WriteFile("predicate_gen.go", "predicate", programs()...); err != nil {
		log.Fatal(err)
	}
}

// filtered returns the tests that may decline, as they are before the transformation.
func filtered() []*expr.Func { return []*expr.Func{orient("Orient"), apart(), clearOfLine(), beside()} }

// exact returns the tests that always answer, as they are before the transformation.
func exact() []*expr.Func {
	return []*expr.Func{orient("ExactOrient"), shiftedOrient(), crossingSide(), within(), compareDistance()}
}

func programs() (all []gogen.Program) {
	for _, f := range filtered() {
		all = append(all, expr.Must(transform.Apply(f, beta.Dynamic())))
	}
	for _, f := range exact() {
		all = append(all, corrected(f))
	}
	return all
}

func corrected(f *expr.Func) gogen.Program {
	c, err := transform.Correct(f)
	if err != nil {
		log.Fatal(err)
	}
	return c
}
