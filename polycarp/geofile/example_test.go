package geofile_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

func ExampleRead() {
	file := strings.NewReader(`{
		"type": "Feature",
		"properties": {"name": "airfield", "ceiling": 120},
		"geometry": {"type": "Polygon", "coordinates": [[[8.5, 47.3], [8.6, 47.3], [8.6, 47.4], [8.5, 47.4]]]}
	}`)
	zones, err := geofile.Read(file, geofile.MarginMeters(10))
	if err != nil {
		log.Fatal(err)
	}
	zone := zones[0]
	fmt.Printf("%s, up to %s m\n", zone.Name, zone.Properties["ceiling"])
	fmt.Println(zone.Fence.Locate(8.55, 47.35))
	fmt.Println(zone.Fence.Locate(8.55, 47.40005)) // 6 m north of it
	// Output:
	// airfield, up to 120 m
	// Inside
	// Uncertain
}

func ExampleShortWay() {
	const fiji = "POLYGON ((177 -19, -178 -19, -178 -16, 177 -16, 177 -19))"
	_, err := geofile.Read(strings.NewReader(fiji))
	fmt.Println(errors.Is(err, polycarp.ErrAntimeridian))

	zones, err := geofile.Read(strings.NewReader(fiji), geofile.ShortWay())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(zones[0].Fence.Locate(180, -17), zones[0].Fence.Locate(0, -17))
	// Output:
	// true
	// Inside Outside
}

func ExampleReadAirspace() {
	const openAir = `
AC R
AN power station
AL GND
AH 2200ft AMSL
V X=47:21:00 N 008:33:00 E
DC 1.5`
	space, err := geofile.ReadAirspace(strings.NewReader(openAir), geofile.MarginMeters(15))
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range space.Volumes {
		fmt.Printf("%s: %v, %v to %v\n", v.Name, v.Role, v.Floor, v.Ceiling)
	}
	rules, err := space.Rules()
	if err != nil {
		log.Fatal(err)
	}
	for _, altitude := range []polycarp.Altitude{
		{Value: 600, Unit: polycarp.Meters, Reference: polycarp.SeaLevel},
		{Value: 700, Unit: polycarp.Meters, Reference: polycarp.SeaLevel},
		{Value: 700, Unit: polycarp.Meters, Reference: polycarp.Ground},
	} {
		fmt.Println(altitude, rules.CheckFix(polycarp.Fix{X: 8.56, Y: 47.35, Altitude: altitude}))
	}
	// Output:
	// power station: KeepOut, 0 m AGL to 2200 ft AMSL
	// 600 m AMSL Forbidden
	// 700 m AMSL Allowed
	// 700 m AGL Undecided
}

func ExampleReadAirspaceFile() {
	_, err := geofile.ReadAirspaceFile("testdata/lost/arcgis-truncated.geojson")
	fmt.Println(err)
	// Output:
	// geofile: testdata/lost/arcgis-truncated.geojson: the server says exceededTransferLimit: features are missing; fetch every page, and join them
}

// WKT gives its zones no role, so the caller does.
func ExampleAirspace_Rules() {
	space, err := geofile.ReadAirspace(strings.NewReader("POLYGON ((8 47, 9 47, 9 48))"), geofile.DefaultRole(geofile.KeepOut))
	if err != nil {
		log.Fatal(err)
	}
	rules, err := space.Rules()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rules.Check(8.9, 47.1), rules.Check(7, 47))
	// Output: Forbidden Allowed
}

func ExampleAirspace_VolumeOf() {
	space, err := geofile.ReadAirspaceFile("testdata/ordinary/mixed-types.geojson")
	if err != nil {
		log.Fatal(err)
	}
	rules, err := space.Rules()
	if err != nil {
		log.Fatal(err)
	}
	verdict, fault := rules.CheckRoute([]polycarp.Fix{{X: 21.25, Y: 44.15}, {X: 21.5, Y: 44.15}})
	if i, ok := space.VolumeOf(fault); ok {
		fmt.Println(verdict, space.Volumes[i].Name)
	}
	// Output: Forbidden R2 Range
}

func ExampleAirspace_Zones() {
	const table = `name;wkt;radius
depot;POINT (8.55 47.35);200
gate;POINT (8.56 47.35);
`
	space, err := geofile.ReadAirspace(strings.NewReader(table))
	if err != nil {
		log.Fatal(err)
	}
	zones, err := space.Zones()
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range zones.Locate(nil, 8.551, 47.35) {
		fmt.Println(hit.Location, space.Volumes[hit.Index].Name)
	}
	fmt.Println(space.Skipped)
	// Output:
	// Inside depot
	// [feature 2 ("gate"): a point]
}

func ExampleLatitudeFirst() {
	const sydney = "POLYGON ((-33.9 151.1, -33.9 151.2, -33.8 151.2, -33.8 151.1))"
	space, err := geofile.ReadAirspace(strings.NewReader(sydney), geofile.LatitudeFirst())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(space.Volumes[0].Fence.Locate(151.15, -33.85))
	// Output: Inside
}

func ExampleProjected() {
	const site = "SRID=2056;POLYGON ((2683000 1243000, 2685000 1243000, 2685000 1246000))"
	space, err := geofile.ReadAirspace(strings.NewReader(site), geofile.Projected())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(space.System, space.Volumes[0].Fence.Locate(2684500, 1244000))
	// Output: EPSG:2056 Inside
}

func ExampleClosedLines() {
	const yard = "LINESTRING (8 47, 9 47, 9 48, 8 47)"
	_, err := geofile.ReadAirspace(strings.NewReader(yard))
	fmt.Println(err)

	space, err := geofile.ReadAirspace(strings.NewReader(yard), geofile.ClosedLines())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(space.Volumes[0].Fence.Locate(8.9, 47.1))
	// Output:
	// geofile: feature 1: it is a line that closes, which may be the outline of a zone; ClosedLines() takes it as one; or give Partial(), which loads all that it can
	// Inside
}

// The shortest way between two points at 50° north passes well north of that.
func ExampleGeodesic() {
	zones, err := geofile.Read(strings.NewReader("POLYGON ((0 40, 60 40, 60 50, 0 50))"), geofile.Geodesic())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(zones[0].Fence.Locate(30, 52))
	// Output: Inside
}
