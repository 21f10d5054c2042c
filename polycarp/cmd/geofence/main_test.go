package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A trial is a command line, in which @ is testdata/zones.geojson, with its input, its status and a pattern for all that it prints.
type trial struct {
	args, in string
	status   int
	want     string
}

func try(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		var out strings.Builder
		status := run(strings.Fields(strings.ReplaceAll(c.args, "@", "testdata/zones.geojson")), strings.NewReader(c.in), &out, &out)
		if status != c.status || !regexp.MustCompile("(?s)"+c.want).MatchString(out.String()) {
			t.Errorf("geofence %s on %s\ngave %d and %s\nwant %d and %s", c.args, c.in, status, &out, c.status, c.want)
		}
	}
}

func TestPoints(t *testing.T) {
	const triangle = "POLYGON ((0 0, 4 0, 4 4))"
	try(t, []trial{
		{"@ 8,47", "", 0, "Allowed +Outside every zone"},
		{"@ 47.35,8.55", "", 0, "outside the box round all its zones"},
		{"-keep out - 1,3", triangle, 0, "WGS 84\n1,3 +Allowed"},
		{"-altitudes AMSL @ 8.55,47.35,499", "", 1, `Forbidden .*is inside "mast"`},
		{"-altitudes AMSL @ 8.55,47.35,501", "", 0, "Allowed"},
		{"@ 8.55,47.35", "", 3, `"mast": no altitude`},
		{"@ 8.55,47.35,50", "", 3, "same reference.*give -ground"},
		{"-ground 400 @ 8.55,47.35,50", "", 1, "the ground is 400 m"},
		{"-ground 400,480 @ 8.55,47.35,50", "", 3, "too near a limit"},
		{"-ground 400 @ 9.5,47.5,50", "", 0, "700 m plus a fifth"},
		{"-ground 400 -margin 20 @ 8.5401,47.35,50", "", 3, "margin"},
		{"-ground 400 @", "8.55,47.35\n8.55,47.35,50\n8.55,47.35\n8,47", 1, "Undecided.*Forbidden.*Undecided.*Allowed"},
		{"-altitudes AMSL @", "8.55;47.35;501\n;;\n\"8.55\",\"47.35\",\"499\",", 1, "Allowed.*Forbidden"},
		{"@", "8,55;47", 2, "line 1"},
		{"- 3,1", triangle, 2, "^geofence: .*give -keep"},
		{"-keep in - 3,1", triangle, 0, `Inside "zone 1"`},
		{"-keep out - 3,1", triangle, 1, `Inside "zone 1"`},
		{"-list -", triangle, 0, "Unstated"},
		{"@ 8,47 47,98", "", 2, "^geofence: .*latitude"},
		{"@ NaN,47", "", 2, "not finite"},
		{"@", "", 2, "no point"},
		{"", "", 2, "no file"},
		{"-ground 5,4 @ 8,47", "", 2, "LOWEST,HIGHEST"},
		{"-route - @ 8,47", "", 2, "not both"},
	})
}

func TestTimesAndPartialFiles(t *testing.T) {
	const june = `<kml><Placemark><name>show</name><TimeSpan><begin>2026-06-01T00:00:00Z</begin><end>2026-06-30T00:00:00Z</end></TimeSpan>
		<Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 4,0 4,4 0,0</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`
	const broken = `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"keep":"out"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4]]]}},
		{"type":"Feature","properties":{"name":"odd","keep":"off"},"geometry":{"type":"Polygon","coordinates":[[[20,0],[21,0],[21,1]]]}}]}`
	try(t, []trial{
		{"-keep out - 3,1", june, 1, "give -at"},
		{"-keep out -at 2026-06-10T12:00:00+02:00 - 3,1", june, 1, `"show"`},
		{"-keep out -at 2026-08-01T00:00:00Z - 3,1", june, 0, "1 of the 1 zones"},
		{"-keep out -at 2026-05-01T00:00:00Z/2026-08-01T00:00:00Z - 3,1", june, 1, `"show"`},
		{"-keep in -at 2026-08-01T00:00:00Z - 3,1", june, 1, "not active"},
		{"-keep out -at tomorrow - 3,1", june, 2, "not a time"},
		{"- 3,1", broken, 2, "odd"},
		{"-partial - 3,1", broken, 1, "not loaded: .*odd"},
		{"-partial - 20.7,0.3", broken, 3, `may be inside "odd"`},
	})
}

func TestRouteFiles(t *testing.T) {
	// The mast's edge is 40% of the way along, and the route is under its ceiling.
	const hit = `The route is Forbidden: leg \d goes inside "mast" at 8.540\d+,47.350\d+, 40% of the way`
	gpx := func(body string) string { return "<gpx>" + body + "</gpx>" }
	const west, east = `<trkpt lon="8.5" lat="47.35"/>`, `<trkpt lon="8.6" lat="47.35"/>`
	kml := func(mode string) string {
		return "<kml><LineString>" + mode + "<coordinates>8.5,47.35,600 8.6,47.35,600</coordinates></LineString></kml>"
	}
	try(t, []trial{
		{"-route testdata/route.gpx @", "", 1, "above sea level.*skipped.*Café.*" + hit},
		{"-route testdata/route.kml @", "", 1, hit},
		{"-route testdata/route.plan @", "", 1, hit},
		{"-route testdata/route.waypoints @", "", 1, hit},
		{"-route testdata/route.txt -altitudes AMSL @", "", 1, hit},
		{"-route testdata/route.geojson -altitudes AMSL @", "", 1, hit},
		{"-route testdata/route.geojson -ground 0 @", "", 3, "ellipsoid.*same reference"},
		{"-route - @", kml("<altitudeMode>absolute</altitudeMode>"), 0, "600 m AMSL"},
		{"-altitudes STD -ground 0 -route - @", kml("<altitudeMode>absolute</altitudeMode>"), 0, "600 m AMSL"},
		{"-route - @", kml("<altitudeMode>relativeToGround</altitudeMode>"), 3, "600 m AGL"},
		{"-route - @", kml(""), 3, "clampToGround.*no altitude"},
		{"-route - @", kml("<altitudeMode>high</altitudeMode>"), 2, "no altitudeMode"},
		{"-route - @", gpx("<trk><trkseg>" + west + west + "</trkseg><trkseg>" + east + east + "</trkseg></trk>"), 3, "gap before its segment 2"},
		{"-route - @", gpx("<trk><trkseg>" + west + west + "</trkseg></trk><trk><trkseg>" + east + east + "</trkseg></trk>"), 0, "2 routes are flown apart"},
		{"-route - @", gpx("<trk><trkseg>" + west + west + "</trkseg>" + east + "</trk>"), 3, "1 points are"},
		{"-route - @", gpx(`<rte><rtept lon="8"/></rte>`), 2, "point 1"},
		{"-route - @", gpx("") + gpx(""), 2, "more after"},
		{"-route - @", `{"type":"LineString","coordinates":[[8,47],[8,null]]}`, 2, "point 2"},
		{"-route - @", `{"type":"LineString","crs":{"properties":{"name":"EPSG:4267"}},"coordinates":[[8,47],[8,46]]}`, 2, "crs"},
		{"-route - @", "8,47", 2, "no route"},
		// The parallel passes 12 km south of the airway, and the geodesic through it.
		{"-route - -altitudes STD @", "-0.5,46.89,4000\n19.5,46.89,4000", 1, `"airway"`},
	})
}

func TestMissions(t *testing.T) {
	// A row is a frame, a command, 4 parameters, a latitude, a longitude and an altitude.
	mission := func(home string, rows ...string) string {
		text := "QGC WPL 110\n0 1 0 16 0 0 0 0 " + home + " 1\n"
		for i, row := range rows {
			text += fmt.Sprintln(i+1, 0, row, 1)
		}
		return text
	}
	// These three go round the mast, below its ceiling.
	const home, west, north, east = "47.35 8.5 400", "3 16 0 0 0 0 47.35 8.51 50", "3 16 0 0 0 0 47.4 8.55 50", "3 16 0 0 0 0 47.35 8.6 50"
	const above = "3 16 0 0 0 0 47.35 8.55 200"
	const args = "-route - @"
	try(t, []trial{
		{args, mission(home, west, north, east), 0, "450 m AMSL"},
		{args, mission(home, west, north, east, "2 177 1 2 0 0 0 0 0"), 1, "leg 4 goes inside"},
		{args, mission(home, west, north, east, "2 177 1 0 0 0 0 0 0"), 0, "Allowed"},
		{args, mission(home, west, "2 177 4 1 0 0 0 0 0", north, east), 3, "jumps ahead"},
		{args, mission(home, west, north, east, "2 20 0 0 0 0 0 0 0"), 3, `any height.*may go inside "mast"`},
		{args, mission(home, west, "2 20 0 0 0 0 0 0 0"), 0, "straight home"},
		{args, mission(home, "3 18 1 0 100 0 47.35 8.53 50"), 0, "radius"},
		{args, mission(home, "3 18 1 0 -900 0 47.35 8.53 50"), 3, "within the loiter's radius and"},
		{args, mission(home, "3 18 1 0 0 0 47.35 8.53 50"), 3, "radius that the file does not give"},
		{args, mission(home, west, "3 82 0 0 0 0 47.35 8.6 50"), 3, "curves"},
		{args, mission(home, "3 82 0 0 0 0 47.35 8.55 50"), 1, `is inside "mast"`},
		{args, mission(home, west, "2 179 1 0 0 0 0 0 0"), 3, "command 179"},
		{args, mission(home, "3 22 0 0 0 0 0 0 200", above), 0, "Allowed"},
		{args, mission(home, "3 22 0 0 0 0 0 0 200", above, "3 21 0 0 0 0 0 0 200"), 1, "leg 3 goes inside"},
		{"-ground 400 " + args, mission("47.35 8.5 0", "3 22 0 0 0 0 0 0 200", above), 3, "no altitude for home"},
		{"-ground 400 " + args, mission(home, "10 22 0 0 0 0 0 0 200", "10 16 0 0 0 0 47.35 8.55 200"), 0, "200 m AGL"},
		{args, mission("0 0 0", west, north), 3, "no home"},
		{args, mission(home, "1 16 0 0 0 0 5 5 5"), 2, "frame is 1"},
		{args, mission(home, "3 16 0 0"), 2, "line 3"},
		{args, `{"fileType":"Plan","mission":{"plannedHomePosition":[47,8,400],"items":[{"type":"ComplexItem","complexItemType":"StructureScan"}]}}`, 3, "StructureScan"},
	})
}

func TestNamesStayTextInACrowd(t *testing.T) {
	const name = "</text>&\x1b[2J\nAllowed"
	quoted, _ := json.Marshal(name)
	var features []string
	for i := range 200 {
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{"name":%s,"keep":"out","radius":20000},"geometry":{"type":"Point","coordinates":[8,%v]}}`, quoted, 47+float64(i)/100),
			`{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[0,0]}}`)
	}
	zones := `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
	path := filepath.Join(t.TempDir(), "picture.svg")
	var text, data strings.Builder
	run([]string{"-svg", path, "-", "8,47"}, strings.NewReader(zones), &text, &text)
	if got := text.String(); strings.Contains(got, "\x1b") || strings.Contains(got, "\nAllowed") || !strings.Contains(got, "170 more") {
		t.Errorf("the terminal got %q", got)
	}

	run([]string{"-json", "-", "8,47"}, strings.NewReader(zones), &data, &data)
	var got struct {
		Verdict string
		Answers []struct{ Zone zone }
		Skipped []string
	}
	if err := json.Unmarshal([]byte(data.String()), &got); err != nil || got.Verdict != "Forbidden" || got.Answers[0].Zone.Name != name || len(got.Skipped) != 200 {
		t.Errorf("%v in %s", err, &data)
	}

	svg, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Text []string `xml:"text"`
	}
	if err := xml.Unmarshal(svg, &picture); err != nil || !slices.Contains(picture.Text, "</text>&\ufffd[2J\nAllowed") || len(picture.Text) > 12 {
		t.Errorf("%v, with the labels %q", err, picture.Text)
	}
}
