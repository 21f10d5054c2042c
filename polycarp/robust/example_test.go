package robust_test

import (
	"fmt"

	"github.com/stablefp/stablefp/polycarp/robust"
)

func ExampleOrient2D() {
	// The first point is one float to the right of the line y = x. The plain formula says 0.
	fmt.Println(robust.Orient2D(0.5000000000000001, 0.5, 12, 12, 24, 24))
	// Output: -1
}

func ExampleOrient3D() {
	fmt.Println(robust.Orient3D(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, -1))
	// Output: 1
}

func ExampleInCircle() {
	fmt.Println(robust.InCircle(5, 0, 0, 5, -5, 0, 3, 4), robust.InCircle(5, 0, 0, 5, -5, 0, 3, 3))
	// Output: 0 1
}

func ExampleInSphere() {
	fmt.Println(robust.InSphere(0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, -2, 1, 1, -1))
	// Output: 1
}

func ExampleSegments() {
	fmt.Println(robust.Segments(0, 0, 2, 2, 0, 2, 2, 0))
	fmt.Println(robust.Segments(0, 0, 2, 2, 1, 1, 2, 0))
	fmt.Println(robust.Segments(0, 0, 2, 2, 1, 1, 3, 3))
	// Output:
	// crossing
	// touching
	// overlapping
}
