package polytest_test

import (
	"fmt"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// rayCast is the textbook even-odd test, in plain float64.
func rayCast(polygon polytest.Polygon, p [2]float64) bool {
	inside := false
	for _, ring := range polygon {
		for i := range len(ring) - 1 {
			a, b := ring[i], ring[i+1]
			if (a[1] > p[1]) != (b[1] > p[1]) && p[0] < a[0]+(p[1]-a[1])*(b[0]-a[0])/(b[1]-a[1]) {
				inside = !inside
			}
		}
	}
	return inside
}

// The textbook ray caster fails on a convex polygon, for a point that is not on
// its boundary. In a test, draw the cases inside rapid.Check, which also shrinks the failure.
func Example() {
	cases := polytest.Cases(polytest.Convex())
	for seed := range 1000 {
		c := cases.Example(seed)
		if c.Want != polycarp.Boundary && rayCast(c.Polygon, c.Point) != (c.Want == polycarp.Inside) {
			fmt.Println("the ray caster is wrong")
			return
		}
	}
	fmt.Println("no failure found")
	// Output: the ray caster is wrong
}

func ExampleLocate() {
	triangle := []polytest.Polygon{{{{0, 0}, {2, 0}, {0, 2}}}}
	fmt.Println(polytest.Locate(triangle, 0.5, 1.5))
	fmt.Println(polytest.Locate(triangle, 0.4, 1.6)) // as floats, they add up to more than 2
	// Output:
	// Boundary
	// Outside
}

// The point generators work on your own polygons too.
func ExampleOnBoundary() {
	field := polytest.Polygon{{{0, 0}, {8, 2}, {3, 7}}}
	p := polytest.OnBoundary(field).Example(1)
	fmt.Println(polytest.Locate([]polytest.Polygon{field}, p[0], p[1]))
	// Output: Boundary
}

func ExampleLocateSegment() {
	triangle := []polytest.Polygon{{{{0, 0}, {2, 0}, {0, 2}}}}
	fmt.Println(polytest.LocateSegment(triangle, 2, -1, 2, 1)) // it touches a corner
	fmt.Println(polytest.LocateSegment(triangle, 2, -1, 2.000000000000001, 1))
	// Output:
	// Boundary
	// Outside
}

// Looking at a segment's ends alone misses the corners that it clips.
func ExampleSegmentCases() {
	cases := polytest.SegmentCases(polytest.Convex())
	for seed := range 1000 {
		c := cases.Example(seed)
		if c.Want == polycarp.Boundary && !rayCast(c.Polygon, c.From) && !rayCast(c.Polygon, c.To) {
			fmt.Println("both ends look clear, but the segment meets the polygon")
			return
		}
	}
	// Output: both ends look clear, but the segment meets the polygon
}
