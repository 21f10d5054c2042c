// This program stands for a user's; see run.
package main

import (
	"errors"
	"fmt"
	"log"

	"github.com/paulmach/orb"
	"github.com/stablefp/stablefp/polycarp"
)

//go:generate go run ./gen

func main() {
	triangle := orb.Polygon{{{0, 0}, {4, 0}, {0, 4}, {0, 0}}}
	fence, err := polycarp.NewFence(orb.MultiPolygon{triangle})
	if err != nil {
		log.Fatal(err)
	}
	_, warning := inDisc(1, 1e-9)
	inside, err := inDiscExact(1, 1e-9)
	got := fmt.Sprint(fence.Locate(1, 1), fence.Locate(3, 3), fence.Locate(2, 2), fence.LocateExact(2, 2),
		errors.Is(warning, errInDiscWarning), inside, err)
	if want := "Inside Outside Uncertain Boundary true 0 <nil>"; got != want {
		log.Fatalf("got %s, want %s", got, want)
	}
	fmt.Println("ok")
}
