package polycarp_test

import (
	"fmt"
	"log"

	"github.com/stablefp/stablefp/polycarp"
)

func box(west, south, east, north float64, opts ...polycarp.Option) *polycarp.Fence {
	fence, err := polycarp.NewFence([][][][2]float64{{{{west, south}, {east, south}, {east, north}, {west, north}}}}, opts...)
	if err != nil {
		log.Fatal(err)
	}
	return fence
}

func ExampleNewFence() {
	shell := [][2]float64{{0, 0}, {2, 0}, {0, 2}}
	hole := [][2]float64{{0.2, 0.2}, {0.6, 0.2}, {0.2, 0.6}}
	fence, err := polycarp.NewFence([][][][2]float64{{shell, hole}})
	if err != nil {
		log.Fatal(err)
	}
	// As floats, 0.4 and 1.6 add up to a little more than 2.
	for _, p := range [][2]float64{{1, 0.5}, {0.3, 0.3}, {0.5, 1.5}, {0.4, 1.6}} {
		fmt.Println(p, fence.Locate(p[0], p[1]), fence.LocateExact(p[0], p[1]))
	}
	// Output:
	// [1 0.5] Inside Inside
	// [0.3 0.3] Outside Outside
	// [0.5 1.5] Uncertain Boundary
	// [0.4 1.6] Uncertain Outside
}

func ExampleLocateAll() {
	track := [][2]float64{{-1, 1}, {0, 1}, {1, 1}}
	fmt.Println(polycarp.LocateAll(nil, box(0, 0, 2, 2), track))
	// Output: [Outside Uncertain Inside]
}

func ExampleMarginMeters() {
	field := box(8.5, 47.3, 8.6, 47.4, polycarp.MarginMeters(15))
	fmt.Println(field.Locate(8.55, 47.3999)) // 11 m from the northern edge
	fmt.Println(field.Locate(8.55, 47.3998)) // 22 m
	// Output:
	// Uncertain
	// Inside
}

func ExampleShortWay() {
	pacific := box(170, -20, -170, -10, polycarp.ShortWay())
	fmt.Println(pacific.Locate(180, -15), pacific.Locate(0, -15))
	// Output: Inside Outside
}

func ExampleFence_WithAltitude() {
	corridor, err := box(0, 0, 2, 2).WithAltitude(30, 120)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(corridor.Locate3D(1, 1, 100), corridor.Locate3D(1, 1, 150))
	// Output: Inside Outside
}

func ExampleZones() {
	names := []string{"city", "park", "harbour"}
	zones, err := polycarp.NewZones([]*polycarp.Fence{box(0, 0, 9, 9), box(2, 2, 4, 4), box(8, 0, 12, 3)})
	if err != nil {
		log.Fatal(err)
	}
	var hits []polycarp.Hit // reused from one query to the next
	hits = zones.Locate(hits[:0], 4, 3)
	for _, hit := range hits {
		fmt.Println(names[hit.Index], hit.Location)
	}
	// Output:
	// city Inside
	// park Uncertain
}

func ExampleRules() {
	site, crane := box(0, 0, 100, 100), box(40, 40, 60, 60, polycarp.Margin(2))
	rules, err := polycarp.NewRules([]*polycarp.Fence{site}, []*polycarp.Fence{crane})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rules.Check(20, 50), rules.Check(39, 50), rules.Check(50, 50), rules.Check(120, 50))
	// Output: Allowed Undecided Forbidden Forbidden
}

func ExampleFence_WithLimits() {
	// From 300 ft above the ground to 2,000 m above the sea.
	zone, err := box(8.5, 47.3, 8.6, 47.4).WithLimits(
		polycarp.Altitude{Value: 300, Unit: polycarp.Feet, Reference: polycarp.Ground},
		polycarp.Altitude{Value: 2000, Unit: polycarp.Meters, Reference: polycarp.SeaLevel})
	if err != nil {
		log.Fatal(err)
	}
	fix := polycarp.Fix{X: 8.55, Y: 47.35, Altitude: polycarp.Altitude{Value: 900, Unit: polycarp.Meters, Reference: polycarp.SeaLevel}}
	fmt.Println(fix.Altitude, zone.LocateFix(fix)) // the ground could be near
	fix.OtherAltitudes = []polycarp.Altitude{{Value: 450, Unit: polycarp.Meters, Reference: polycarp.Ground}}
	fmt.Println(fix.OtherAltitudes, zone.LocateFix(fix))
	// Output:
	// 900 m AMSL Uncertain
	// [450 m AGL] Inside
}

func ExampleNewGroupRules() {
	// An autopilot keeps the vehicle within both fences at once.
	rules, err := polycarp.NewGroupRules([][]*polycarp.Fence{{box(0, 0, 10, 10), box(5, 0, 15, 10)}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rules.Check(2, 5), rules.Check(7, 5))
	// Output: Forbidden Allowed
}

func ExampleFix() {
	field := box(8.5, 47.3, 8.6, 47.4, polycarp.LonLat())
	// The northern edge is 22 m away.
	fmt.Println(field.LocateFix(polycarp.Fix{X: 8.55, Y: 47.3998, AccuracyMeters: 5}))
	fmt.Println(field.LocateFix(polycarp.Fix{X: 8.55, Y: 47.3998, AccuracyMeters: 30}))
	// Output:
	// Inside
	// Uncertain
}

func ExampleJoinSharedEdges() {
	fields := [][]*polycarp.Fence{{box(0, 0, 10, 10)}, {box(10, 0, 20, 10)}}
	for _, option := range []polycarp.RulesOption{nil, polycarp.JoinSharedEdges()} {
		rules, err := polycarp.NewGroupRules(fields, nil, option)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(rules.Check(10, 5))
	}
	// Output:
	// Undecided
	// Allowed
}

func ExampleRules_CheckRoute() {
	site, crane := box(0, 0, 100, 100), box(40, 40, 60, 60)
	names := map[*polycarp.Fence]string{site: "site", crane: "crane"}
	rules, err := polycarp.NewRules([]*polycarp.Fence{site}, []*polycarp.Fence{crane})
	if err != nil {
		log.Fatal(err)
	}
	// Every waypoint is allowed, but the second leg clips a corner.
	verdict, fault := rules.CheckRoute([]polycarp.Fix{{X: 10, Y: 10}, {X: 10, Y: 71}, {X: 71, Y: 10}})
	fmt.Println(verdict, fault.Leg, names[fault.Fence])
	// Output: Forbidden 1 crane
}

func ExampleZones_LocateRoute() {
	zones, err := polycarp.NewZones([]*polycarp.Fence{box(0, 0, 9, 9), box(4, 4, 6, 6)})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range zones.LocateRoute(nil, []polycarp.Fix{{X: 1, Y: 5}, {X: 8, Y: 5}}) {
		fmt.Printf("%+v\n", hit)
	}
	// Output:
	// {Leg:0 Index:0 Location:Inside Enters:true}
	// {Leg:0 Index:1 Location:Uncertain Enters:true}
}

func ExampleFence_TimesInside() {
	airfield := box(8.5, 47.3, 8.6, 47.4, polycarp.LonLat())
	eastward := polycarp.VelocityMeters(47.35, 25, 0, 0) // 25 m/s
	times, err := airfield.TimesInside(nil, polycarp.Fix{X: 8.48, Y: 47.35}, eastward, polycarp.Interval{From: 0, To: 600})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f seconds\n", times)
	// Output: [{60 363}] seconds
}

func ExampleNewMovingZone() {
	// A storm cell spreads towards a vehicle that stands still.
	cell := [][][][2]float64{{{{0, 0}, {4, 0}, {4, 4}, {0, 4}}}}
	velocities := [][][][2]float64{{{{0.5, 0}, {2, 0}, {2, 0}, {0.5, 0}}}}
	storm, err := polycarp.NewMovingZone(cell, velocities)
	if err != nil {
		log.Fatal(err)
	}
	times, err := storm.TimesInside(nil, polycarp.Fix{X: 10, Y: 2}, polycarp.Velocity{}, polycarp.Interval{From: 0, To: 60})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", times)
	// Output: [{3.000 20.000}]
}

func ExampleFence_Drifting() {
	ship, err := box(0, 0, 4, 4).Drifting(polycarp.Velocity{X: 1})
	if err != nil {
		log.Fatal(err)
	}
	times, err := ship.TimesOutside(nil, polycarp.Fix{X: 2, Y: 2}, polycarp.Velocity{X: 1.5}, polycarp.Interval{From: 0, To: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", times)
	// Output: [{4.000 10.000}]
}

func ExampleRules_Recover() {
	rules, err := polycarp.NewRules([]*polycarp.Fence{box(0, 0, 100, 100)}, []*polycarp.Fence{box(80, 40, 100, 60)})
	if err != nil {
		log.Fatal(err)
	}
	safe, ok := rules.Recover(polycarp.Fix{X: 105, Y: 55}, 2)
	fmt.Printf("%.2f %.2f %v\n", safe.X, safe.Y, ok)
	_, ok = rules.Recover(polycarp.Fix{X: 105, Y: 55}, 50)
	fmt.Println(ok)
	// Output:
	// 98.00 62.00 true
	// false
}

func ExampleTracker() {
	zones, err := polycarp.NewZones([]*polycarp.Fence{box(0, 0, 10, 10)})
	if err != nil {
		log.Fatal(err)
	}
	tracker, err := polycarp.NewTracker(zones)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range []float64{-3, 3, 9.8, 10.2, 9.9, 10.1, 13} {
		for _, event := range tracker.Update(nil, polycarp.Fix{X: x, Y: 5, Accuracy: 0.5}) {
			fmt.Printf("at %v: %+v\n", x, event)
		}
	}
	// Output:
	// at 3: {Index:0 Entered:true}
	// at 13: {Index:0 Entered:false}
}
