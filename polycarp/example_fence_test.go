package polycarp_test

import (
	"fmt"
	"log"

	"github.com/stablefp/stablefp/polycarp"
)

// meadow returns a fence about 750 m wide and 1,100 m long.
func meadow(opts ...polycarp.Option) *polycarp.Fence {
	fence, err := polycarp.NewFence([][][][2]float64{{{{8.50, 47.30}, {8.51, 47.30}, {8.51, 47.31}, {8.50, 47.31}}}}, opts...)
	if err != nil {
		log.Fatal(err)
	}
	return fence
}

func ExampleFence_LocateSegment() {
	fence := meadow(polycarp.LonLat())
	// Both ends of each leg are outside, but the second clips a corner.
	fmt.Println(fence.LocateSegment(8.49, 47.305, 8.505, 47.29))
	fmt.Println(fence.LocateSegment(8.49, 47.311, 8.511, 47.29), fence.LocateSegmentExact(8.49, 47.311, 8.511, 47.29))
	// Output:
	// Outside
	// Uncertain Boundary
}

func ExampleFence_LocateWithinMeters() {
	fence := meadow(polycarp.LonLat())
	for _, accuracy := range []float64{5, 50} {
		fmt.Println(fence.LocateWithinMeters(8.505, 47.3002, accuracy))
	}
	// Output:
	// Inside
	// Uncertain
}

func ExampleFence_DistanceMeters() {
	fence := meadow(polycarp.LonLat())
	lo, hi := fence.DistanceMeters(8.505, 47.299)
	lon, lat, _ := fence.NearestMeters(8.505, 47.299)
	fmt.Printf("from %.2f to %.2f m, at %.3f, %.3f\n", lo, hi, lon, lat)
	// Output: from 111.17 to 111.19 m, at 8.505, 47.300
}

func ExampleNewCircle() {
	circle, err := polycarp.NewCircle(0, 0, 5)
	if err != nil {
		log.Fatal(err)
	}
	lo, hi := circle.Distance(6, 8)
	fmt.Printf("%v %v %.6f %.6f\n", circle.LocateExact(3, 4), circle.LocateWithin(1, 1, 2), lo, hi)
	// Output: Boundary Inside 5.000000 5.000000
}

func ExampleNewCircleMeters() {
	circle, err := polycarp.NewCircleMeters(179.99, -16.8, 5000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(circle.Locate(-179.98, -16.8), circle.Locate(-179.95, -16.8))
	// Output: Inside Outside
}

func ExampleGeodesic() {
	// The shortest path between the two northern corners bulges past 53°.
	box := [][][][2]float64{{{{-120, 40}, {-80, 40}, {-80, 52}, {-120, 52}}}}
	for _, edges := range []polycarp.Option{polycarp.LonLat(), polycarp.Geodesic(1)} {
		fence, err := polycarp.NewFence(box, edges)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(fence.Locate(-100, 53))
	}
	// Output:
	// Outside
	// Inside
}

func ExampleToleranceMeters() {
	// The point is 22 m inside the edge as drawn.
	fmt.Println(meadow().LocateExact(8.505, 47.3002), meadow(polycarp.ToleranceMeters(30)).LocateExact(8.505, 47.3002))
	// Output: Inside Uncertain
}
