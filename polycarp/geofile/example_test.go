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
