package geofile_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp/geofile"
)

func TestPartial(t *testing.T) {
	const broken = `{"type":"Polygon","coordinates":[[[8.5,47.3],[8.6,null],[8.6,47.4],[8.5,47.4]]]}`
	const brokenWKT, sound = "POLYGON ((8.5 47.3, 8.6 x, 8.6 47.4, 8.5 47.4))", "POLYGON ((20 40, 21 40, 21 41))"
	soundJSON := polygon(`[[[20,40],[21,40],[21,41]]]`)
	keepOut := []probe{{8.59, 47.31, undecided}, {9, 47, allowed}, {20.9, 40.1, forbidden}}
	for _, c := range []struct {
		data, line string
		probes     []probe
	}{
		{collection(named("yard", broken), soundJSON), `feature 1 \("yard"\).*null.*no point within`, keepOut},
		{collection(`{"type":"LineString","coordinates":`+fieldRing+`}`, soundJSON), "closes", keepOut},
		{collection(fieldWith(`"ceiling":"high"`), soundJSON), "high", keepOut},
		{collection(withProperties(`"radius":"wide"`, middle), soundJSON), "wide", keepOut},
		{collection(withProperties(`"WKT":"`+fieldWKT+`"`, "null"), soundJSON), "holds a polygon", keepOut},
		{collection(polygon(`[[[null,1]]]`), soundJSON), "whereabouts are not known", keepOut[1:]},
		{brokenWKT + "\n" + sound, "line 1", keepOut},
		{sound + "\nPOLYGON ((x))\n" + brokenWKT + "\n" + sound, "line 3", keepOut},
		{"CIRCLE (47.35 8.55, x)\nCIRCLE (40.1 20.9, 5)", "line 1", keepOut},
		{"name;wkt\na;" + sound + "\nb;" + brokenWKT, `"b"`, keepOut},
		{"name;wkt\na;" + sound + "\nb;c;" + fieldWKT, "cells", keepOut},
		{strings.Replace(kmlSample, "8.6,47.3,120", "8.6;47.3", 1), `"field"`, keepOut[:2]},
		{strings.Replace(ed269Sample, "1640.42", `"x"`, 1), `"Süd"`, keepOut[:2]},
		{strings.Replace(ed318Sample, `"Circle"`, `"Ellipse"`, 1), `"Süd"`, keepOut[:2]},
		{"AC R\nDP 47.3N 8.5E\nDP 47:78N 8E\nDP 47.4N 8.6E\nAC R\nV X=40.1N 20.9E\nDC 1", "line 3", keepOut},
		{"AC R\nV X=47N 9E\nDC 1\nAC R\nV X=47:78N 8E\nDC 1\nAC R\nDC 2", "no centre.*not known", nil},
		{"AC R\nDP 0N 179.9E\nDP 0N 179.9W\nDP x", "line 4", []probe{{180, 0, undecided}, {-179.9, 0, undecided}, {0, 0, allowed}}},
		{zipped("z.shp", shp([][][2]float64{field, box(8.52, 47.32, 8.53, 47.33)}), "z.dbf", dbf("a")), "same way", keepOut[:2]},

		// A lost keep-in zone opens nothing.
		{withProperties(`"keep":"in"`, broken), "may be keep-in", []probe{{8.55, 47.35, undecided}, {9, 47, forbidden}}},
		{collection(withProperties(`"keep":"in"`, "null"), soundJSON), "not known.*may be keep-in", []probe{{8.55, 47.35, undecided}, {180, 0, undecided}, {0, -90, undecided}}},
		{collection(withProperties(`"keep":"in"`, fieldJSON), withProperties(`"keep":"maybe"`, middle)), "maybe", []probe{{8.55, 47.35, undecided}, {9, 47, forbidden}}},
		{strings.Replace(planSample, `[47.4,8.6]`, `[47.4,null]`, 1), "may be keep-in", []probe{{8.52, 47.32, undecided}, {8.55, 47.35, forbidden}, {9, 47, forbidden}}},
		{strings.Replace(planSample, `"inclusion":false,`, `"inclusion":true,"homeCentered":true,`, 1), "home.*not known", []probe{{8.52, 47.32, undecided}, {9, 47, forbidden}}},
	} {
		role := geofile.DefaultRole(geofile.KeepOut)
		if _, err := geofile.ReadAirspace(strings.NewReader(c.data), role); !strings.Contains(fmt.Sprint(err), "Partial()") {
			t.Errorf("%.200q: without the option, got %v", c.data, err)
		}
		a := mustReadAirspace(t, c.data, role, geofile.Partial())
		if !slices.ContainsFunc(a.Skipped, regexp.MustCompile("^not loaded: .*"+c.line).MatchString) {
			t.Errorf("%.200q: skipped %q, want %s", c.data, a.Skipped, c.line)
		}
		checkProbes(t, c.data, a, c.probes)
	}
}

func TestPartialInAProjectedFile(t *testing.T) {
	data := withCRS("EPSG:2056", polygon(`[[[2600000,1200000],[2601000,null],[2601000,1201000]]]`))
	a := mustReadAirspace(t, data, geofile.Partial(), geofile.Projected(), geofile.DefaultRole(geofile.KeepOut))
	checkProbes(t, data, a, []probe{{2600900, 1200100, undecided}, {2610000, 1200000, allowed}})
}

func TestPartialRefusesWhatIsNotConfined(t *testing.T) {
	for _, data := range []string{
		collection(fieldJSON, fieldJSON)[:150],
		fieldWKT + "\n" + fieldWKT[:30],
		fieldWKT + "\nPOLYGON ((35 139, 36 139, 35 140))",
		withCRS("EPSG:2056", polygon(`[[[1,1],[null,1]]]`)),
		`{"a":1}`,
	} {
		_, err := geofile.ReadAirspace(strings.NewReader(data))
		if _, partialErr := geofile.ReadAirspace(strings.NewReader(data), geofile.Partial()); partialErr == nil || strings.Contains(fmt.Sprint(err), "Partial") {
			t.Errorf("%q: got %v, and with the option %v", data, err, partialErr)
		}
	}
}

func TestIslandAsHole(t *testing.T) {
	data := testFile(t, "ordinary", "island-as-hole.kml")
	if _, err := geofile.ReadAirspace(strings.NewReader(data)); !strings.Contains(fmt.Sprint(err), "Partial()") {
		t.Errorf("without the option, got %v", err)
	}
	a := mustReadAirspace(t, data, geofile.Partial())
	if len(a.Volumes) != 1 || !strings.Contains(fmt.Sprint(a.Assumed), "polygon of its own") {
		t.Errorf("got %s, assuming %q", describe(a), a.Assumed)
	}
	checkProbes(t, data, a, []probe{{21.15, 44.15, allowed}, {21.35, 44.15, allowed}, {21.25, 44.15, forbidden}})

	swapped := "POLYGON ((4 4, 5 4, 5 5), (0 0, 9 0, 9 9, 0 9))"
	checkProbes(t, swapped, mustReadAirspace(t, swapped, geofile.Partial()), []probe{{4.9, 4.1, undecided}})
}
