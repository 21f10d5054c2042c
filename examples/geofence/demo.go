package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

//go:embed south-africa.geojson
var southAfrica []byte

func demo(out io.Writer) error {
	zones, err := geofile.Read(bytes.NewReader(southAfrica))
	if err != nil {
		return err
	}
	country := zones[0]
	fmt.Fprintf(out, "%s:\n", country.Name)
	for _, city := range []struct {
		name     string
		lon, lat float64
	}{
		{"Johannesburg", 28.05, -26.2},
		{"Maseru, in Lesotho", 27.55, -29.35},
		{"Windhoek, in Namibia", 17.08, -22.56},
	} {
		fmt.Fprintf(out, "  %-22s %v\n", city.name, country.Fence.Locate(city.lon, city.lat))
	}

	x, y, found := findTrap(country)
	if !found {
		return errors.New("plain float64 was right on every point tried")
	}
	fmt.Fprintf(out, "\nThe point (%v, %v) is within rounding of the border:\n", x, y)
	fmt.Fprintf(out, "  %-22s %v (wrong)\n", "plain float64", rayCast(country.Polygons, x, y))
	fmt.Fprintf(out, "  %-22s %v\n", "Locate", country.Fence.Locate(x, y))
	_, err = fmt.Fprintf(out, "  %-22s %v\n", "LocateExact", country.Fence.LocateExact(x, y))
	return err
}

// findTrap looks along the border for a point that is not on it, that rayCast
// gets wrong and that Locate flags.
func findTrap(zone geofile.Zone) (x, y float64, found bool) {
	const steps = 1000
	shell := zone.Polygons[0][0]
	for i := range len(shell) - 1 {
		a, b := shell[i], shell[i+1]
		for step := 1.0; step < steps; step++ {
			x, y = a[0]+(b[0]-a[0])*step/steps, a[1]+(b[1]-a[1])*step/steps
			if zone.Fence.Locate(x, y) != polycarp.Uncertain {
				continue
			}
			if truth := zone.Fence.LocateExact(x, y); truth != polycarp.Boundary && truth != rayCast(zone.Polygons, x, y) {
				return x, y, true
			}
		}
	}
	return 0, 0, false
}

// rayCast is the textbook even-odd test, in plain float64.
func rayCast(polygons [][][][2]float64, x, y float64) polycarp.Location {
	crossings := 0
	for _, polygon := range polygons {
		for _, ring := range polygon {
			for i, b := range ring[1:] {
				if a := ring[i]; (a[1] > y) != (b[1] > y) && x < a[0]+(y-a[1])*(b[0]-a[0])/(b[1]-a[1]) {
					crossings++
				}
			}
		}
	}
	if crossings%2 == 1 {
		return polycarp.Inside
	}
	return polycarp.Outside
}
