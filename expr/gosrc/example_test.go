package gosrc_test

import (
	"fmt"
	"log"

	"golang.org/x/tools/go/packages"

	"github.com/stablefp/stablefp/expr/gosrc"
)

func ExampleLift() {
	pkgs, err := packages.Load(&packages.Config{Mode: gosrc.LoadMode}, "./testdata/shapes")
	if err != nil {
		log.Fatal(err)
	}
	// func (c Circle) Holds(p Point) bool lifts whole.
	f, err := gosrc.Lift(pkgs[0], "Circle.Holds")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Results[0])

	// func Count(points []Point) int has a loop over a slice.
	if f, err = gosrc.Lift(pkgs[0], "Count"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Results == nil, f.Comparisons[0].Pos.Line, f.Comparisons[0].Program.Params())
	// Output:
	// "Circle.Holds"("c.Radius", "p.X", "p.Y") =
	//   if "p.X"*"p.X" + "p.Y"*"p.Y" <= "c.Radius"*"c.Radius" then 1
	//   else 0
	// true 12 ["points[i].X" "points[i].Y"]
}
