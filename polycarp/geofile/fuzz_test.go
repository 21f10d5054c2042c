package geofile_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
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
			if mayBeCircle.MatchString(text) {
				continue // its outline is not its boundary
			}
			for _, rings := range zone.Polygons {
				if p := rings[0][0]; math.Abs(p[0]) <= 360 && (zone.Fence.LocateExact(p[0], p[1]) == polycarp.Outside || zone.Fence.Locate(p[0], p[1]) == polycarp.Outside) {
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

var mayBeCircle = regexp.MustCompile(`(?i)circle|radius|DC|500[34]`)

// fuzzFormat starts from the samples of one format. Whatever ReadAirspace
// takes, Read must take too, with no more zones; and the volumes must make rules.
func fuzzFormat(f *testing.F, format string) {
	for _, c := range samples {
		if c.format == format {
			f.Add(c.data)
		}
	}
	f.Fuzz(checkAirspace)
}

func checkAirspace(t *testing.T, data string) {
	limit := geofile.MaxBytes(1 << 20)
	a, err := geofile.ReadAirspace(strings.NewReader(data), limit)
	partial, partialErr := geofile.ReadAirspace(strings.NewReader(data), limit, geofile.Partial())
	if advised := err != nil && strings.HasSuffix(err.Error(), "loads all that it can"); (err == nil || advised) != (partialErr == nil) {
		t.Fatalf("got %v, and with Partial %v", err, partialErr)
	} else if _, err := partial.Rules(); partialErr == nil && err != nil {
		t.Fatal(err)
	}
	zones, looseErr := geofile.Read(strings.NewReader(data), limit, geofile.Planar())
	if err != nil {
		return
	}
	if len(a.Volumes) == 0 || len(zones) > len(a.Volumes) || looseErr != nil && !errors.Is(looseErr, geofile.ErrNoPolygon) {
		t.Fatalf("%d volumes, but Read gave %d zones and %v", len(a.Volumes), len(zones), looseErr)
	}
	if _, err := a.Rules(); err != nil {
		t.Fatal(err)
	}
	for _, v := range a.Volumes {
		if _, err := json.Marshal(v.Properties); err != nil || len(v.Polygons) == 0 || v.Times != nil && !json.Valid(v.Times) {
			t.Fatalf("the volume %v is malformed: %v", v, err)
		}
	}
}

func FuzzGeoJSON(f *testing.F)   { fuzzFormat(f, "GeoJSON") }
func FuzzED269(f *testing.F)     { fuzzFormat(f, "ED269") }
func FuzzPlan(f *testing.F)      { fuzzFormat(f, "Plan") }
func FuzzWaypoints(f *testing.F) { fuzzFormat(f, "Waypoints") }
func FuzzPointList(f *testing.F) { fuzzFormat(f, "PointList") }
func FuzzOpenAir(f *testing.F)   { fuzzFormat(f, "OpenAir") }
func FuzzKML(f *testing.F)       { fuzzFormat(f, "KML") }
func FuzzZip(f *testing.F)       { fuzzFormat(f, "Zip") }
func FuzzCSV(f *testing.F)       { fuzzFormat(f, "CSV") }
func FuzzWKT(f *testing.F)       { fuzzFormat(f, "WKT") }
func FuzzWKB(f *testing.F)       { fuzzFormat(f, "WKB") }

// FuzzShapefile changes the parts before they are zipped, since a checksum guards them after.
func FuzzShapefile(f *testing.F) {
	f.Add(shp([][][2]float64{box(0, 0, 9, 9), box(8, 2, 2, 8)}), dbf("a"), wgs84PRJ, "UTF-8")
	f.Fuzz(func(t *testing.T, shp, dbf, prj, cpg string) {
		checkAirspace(t, zipped("z.shp", shp, "z.dbf", dbf, "z.prj", prj, "z.cpg", cpg))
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
