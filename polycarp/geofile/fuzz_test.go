package geofile_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// FuzzRead checks that any input gives an error or zones, and that a zone's
// fence is made of its polygons, which survive being written in both formats.
func FuzzRead(f *testing.F) {
	for i, text := range spellings {
		f.Add(text, uint8(i))
	}
	for i, c := range refusals {
		f.Add(c.text[:min(len(c.text), 2000)], uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		edges := []geofile.Option{nil, geofile.ShortWay(), geofile.Planar()}[choice%3]
		margin := []geofile.Option{nil, geofile.Margin(0.1), geofile.MarginMeters(10)}[choice/3%3]
		zones, err := geofile.Read(strings.NewReader(text), edges, margin)
		if (err == nil) == (len(zones) == 0) {
			t.Fatalf("got %d zones and the error %v", len(zones), err)
		}
		for _, zone := range zones {
			for _, rings := range zone.Polygons {
				if p := rings[0][0]; zone.Fence.LocateExact(p[0], p[1]) == polycarp.Outside || zone.Fence.Locate(p[0], p[1]) == polycarp.Outside {
					t.Fatalf("the vertex %v is outside its own fence", p)
				}
			}
			coordinates, err := json.Marshal(zone.Polygons)
			if err != nil {
				t.Fatal(err)
			}
			asWKT := strings.NewReplacer("]]] [[[", ")),((", "]] [[", "),(", "] [", ",", "[[[[", "(((", "]]]]", ")))").Replace(fmt.Sprint(zone.Polygons))
			for _, again := range []string{`{"type":"MultiPolygon","coordinates":` + string(coordinates) + `}`, "MULTIPOLYGON" + asWKT} {
				if got := mustRead(t, again, geofile.Planar())[0].Polygons; !reflect.DeepEqual(got, zone.Polygons) {
					t.Fatalf("%s was read as %v", again, got)
				}
			}
		}
	})
}

// FuzzCoordinates compares the coordinate reader with encoding/json.
func FuzzCoordinates(f *testing.F) {
	for _, seed := range []string{rings, `[ [ [1e-3, -0.5, 2], [1,2,null] ] ]`, `[[[1,null]]]`, `[[[1]]]`, `[[["a]\"",{}]]]`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, coordinates string) {
		if !json.Valid([]byte(coordinates)) {
			return
		}
		zones, err := geofile.Read(strings.NewReader(polygon(coordinates)), geofile.Planar())
		if err != nil {
			return
		}
		var parsed [][][]*json.Number
		if err := json.Unmarshal([]byte(coordinates), &parsed); err != nil {
			t.Fatalf("Read took what encoding/json does not: %v", err)
		}
		var want [][][2]float64
		for _, positions := range parsed {
			var ring [][2]float64
			for _, position := range positions {
				p := [2]float64{math.NaN(), math.NaN()}
				for d, ordinate := range position[:min(len(position), 2)] {
					if ordinate != nil {
						p[d], _ = ordinate.Float64()
					}
				}
				ring = append(ring, p)
			}
			if ring != nil {
				want = append(want, ring)
			}
		}
		if got := zones[0].Polygons[0]; !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
