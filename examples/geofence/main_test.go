package main

import (
	"bytes"
	"io"
	"log"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

func TestMain(m *testing.M) {
	warnings = io.Discard
	m.Run()
}

func Example() {
	points := "8.52,47.32,30\n8.55,47.35,30\r\n8.55 47.35 80\n\n8.55,47.35\n8.52,47.40005,30\n8.7,47.3,30"
	if err := run([]string{"-margin", "10", "zones.geojson"}, strings.NewReader(points), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 8.52,47.32,30        Allowed    Inside "survey area"
	// 8.55,47.35,30        Forbidden  Inside "survey area", Inside "café terrace"
	// 8.55 47.35 80        Allowed    Inside "survey area"
	// 8.55,47.35           Undecided  Inside "survey area", Inside "café terrace"
	// 8.52,47.40005,30     Undecided  Uncertain "survey area"
	// 8.7,47.3,30          Forbidden  Outside every zone
}

func TestDemoShowsARealMistake(t *testing.T) {
	var out strings.Builder
	if err := run(nil, nil, &out); err != nil {
		t.Fatal(err)
	}
	if want := `(?s)Johannesburg +Inside.*Lesotho +Outside.*\(wrong\).*Locate +Uncertain`; !regexp.MustCompile(want).MatchString(out.String()) {
		t.Errorf("the demonstration printed:\n%s", &out)
	}
	zones, err := geofile.Read(bytes.NewReader(southAfrica))
	if err != nil {
		t.Fatal(err)
	}
	x, y, _ := findTrap(zones[0])
	if truth := polytest.Locate(zones[0].Polygons, x, y); truth == polycarp.Boundary || truth == rayCast(zones[0].Polygons, x, y) {
		t.Errorf("(%v, %v) is %v in rational arithmetic, so plain float64 is not wrong", x, y, truth)
	}
}

func TestAssumedRoleIsPrinted(t *testing.T) {
	defer func() { warnings = io.Discard }()
	for _, c := range []struct {
		args, verdict string
		warned        bool
	}{{"- 3,1", "Allowed", true}, {"-keep in - 3,1", "Allowed", false}, {"-keep out - 3,1", "Forbidden", false}} {
		var out, warning strings.Builder
		warnings = &warning
		err := run(strings.Fields(c.args), strings.NewReader("POLYGON ((0 0, 4 0, 4 4))"), &out)
		warned := regexp.MustCompile(`(?s)taken as keep-in.*-keep out`).MatchString(warning.String())
		if err != nil || !strings.Contains(out.String(), c.verdict) || warned != c.warned {
			t.Errorf("geofence %s gave %q and %v, and warned %q", c.args, &out, err, &warning)
		}
	}
}

func TestCommandLine(t *testing.T) {
	const fiji = "POLYGON ((177 -19, -178 -19, -178 -16, 177 -16))"
	zone := func(properties string) string {
		return `{"type":"Feature","properties":{` + properties + `},"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,4]]]}}`
	}
	for _, c := range []struct{ args, in, want string }{
		{"-shortway - -179,-17", fiji, `Inside "zone 1"`},
		{"-planar - -179,-17", fiji, "Outside every zone"},
		{"-planar -margin-units 2 - -179,-17", fiji, "Uncertain"},
		{"- 1,1", zone(`"KEEP":"Out"`), "Forbidden"},
		{"- 1,1,5", zone(`"floor":"10","ceiling":null`), "Forbidden"},
		{"zones.geojson", "\ufeff1,1\r8.55,47.35,9\r", "(?s)Outside.*terrace"},
		{"zones.geojson -- -8,-4", "", "Outside every zone"},
		{"- 1,1,5", zone(`"ceiling":"100 ft AMSL"`), "Undecided"},
		{"-altitudes amsl - 1,1,31", zone(`"ceiling":"100 ft AMSL"`), "Forbidden"},
		{"-geodesic - 30,52", "POLYGON ((0 40, 60 40, 60 50, 0 50))", "Allowed"},
		{"-closed-lines - 3,1", "LINESTRING (0 0, 4 0, 4 4, 0 0)", "Allowed"},
		{"-list zones.geojson", "", `(?s)KeepOut +"café terrace", floor none, ceiling 50\nskipped +feature 3 \("launch pad"\): a point`},
		{"-planar -margin 10 - -179,-17", fiji, "Outside every zone"},
		{"-help", "", "-shortway"},

		{"- 0,0", fiji, "error: (?s).*antimeridian.*-shortway"},
		{"- 1,1", zone(`"keep":"off"`), `error: .*"keep"`},
		{"- 1,1", zone(`"floor":"high"`), "error: .*not a number"},
		{"-keep off - 1,1", fiji, "error: -keep"},
		{"-altitudes QFE - 1,1", fiji, "error: -altitudes"},
		{"- 1,1", zone(`"floor":2,"ceiling":1`), "error: .*no altitude"},
		{"zones.geojson 1,,2", "", "error: the point"},
		{"zones.geojson", "1,1\n1", "error: line 2"},
		{"zones.geojson", "1\x00,\x001\x00", "error: .*UTF-16"},
		{"absent.geojson 1,1", "", "error: .*absent.geojson"},
		{"zones.geojson 1,1 -margin 5", "", "error: .*-margin must come before"},
		{"-margin 5", "", "error: no file"},
		{"-", fiji, "error: .*points must be arguments"},
	} {
		var out strings.Builder
		err := run(strings.Fields(c.args), strings.NewReader(c.in), &out)
		got := out.String()
		if err != nil {
			got = "error: " + err.Error()
		}
		if !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("geofence %s gave %q, want %q", c.args, got, c.want)
		}
	}
}
