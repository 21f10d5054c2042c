package geofile_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

func mustReadAirspace(t testing.TB, data string, opts ...geofile.Option) *geofile.Airspace {
	t.Helper()
	a, err := geofile.ReadAirspace(strings.NewReader(data), opts...)
	if err != nil {
		t.Fatalf("%.200q: %v", data, err)
	}
	return a
}

func describe(a *geofile.Airspace) string {
	var volumes []string
	for _, v := range a.Volumes {
		volumes = append(volumes, strings.TrimSpace(fmt.Sprintf("%q %v %d %v..%v %s", v.Name, v.Role, v.Group, v.Floor, v.Ceiling, []byte(v.Times))))
	}
	return strings.Join(volumes, "; ")
}

func lost(t testing.TB, name string) string { return testFile(t, "lost", name) }

func testFile(t testing.TB, dir, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestEveryFormat(t *testing.T) {
	// A degree of latitude here is 111,178 m, so these are 495 m and 505 m north of the middle.
	const within, past = 47.354452, 47.354542
	for _, c := range samples {
		forms := []string{c.data}
		if !testing.Short() && utf8.ValidString(c.data) && !strings.Contains(c.data, "\x00") {
			forms = append(forms, "\ufeff"+c.data, encode("\ufeff"+c.data, 2, binary.LittleEndian), encode(c.data, 2, binary.BigEndian),
				strings.ReplaceAll(c.data, "\n", "\r\n"), strings.ReplaceAll(c.data, "\n", "\r"))
		}
		for _, form := range forms {
			a, zones := mustReadAirspace(t, form), mustRead(t, form)
			if got := describe(a); got != c.want || len(zones) != len(a.Volumes) || a.System != "EPSG:4326" {
				t.Fatalf("%.80q:\n got %s in %q, and %d zones from Read\nwant %s", form, got, a.System, len(zones), c.want)
			}
			for i, v := range a.Volumes {
				in, out := [][2]float64{{8.501, 47.301}, {8.599, 47.399}, {8.501, 47.399}, {8.55, 47.301}}, [][2]float64{{8.499, 47.35}, {8.55, 47.401}, {47.35, 8.55}}
				if i == 1 {
					in, out = [][2]float64{{8.55, within}}, [][2]float64{{8.55, past}}
				}
				for _, zone := range []geofile.Zone{v.Zone, zones[i]} {
					for _, p := range in {
						if zone.Fence.Locate(p[0], p[1]) != polycarp.Inside || polytest.Locate(zone.Polygons, p[0], p[1]) != polycarp.Inside {
							t.Errorf("%.80q: %v is not inside zone %d", form, p, i)
						}
					}
					for _, p := range out {
						if zone.Fence.Locate(p[0], p[1]) != polycarp.Outside {
							t.Errorf("%.80q: %v is not outside zone %d", form, p, i)
						}
					}
				}
			}
		}
	}
}

func TestSkippedAndAssumed(t *testing.T) {
	for data, want := range map[string]string{
		kmlSample: `[feature 3 ("pad"): a point] [no role is stated for 1 of 2 zones`,
		strings.Replace(kmlSample, "<extrude>1", "<extrude>0", 1): `[feature 3 ("pad"): a point] [feature 1 ("field"): it floats`,
		waypointsSample: `[mission items, return points and rally points: 1] []`,
		fieldWKT + " LINESTRING (0 0, 1 1) POINT EMPTY":                  `[feature 2: a line feature 3: an empty geometry] [the file declares no coordinate system`,
		"GEOMETRYCOLLECTION (MULTIPOINT (1 1, (2 2)), " + fieldWKT + ")": `[feature 1: a point beside its area]`,
		strings.Replace(openAirSample, "ü", "\xfc", 1):                   `[] [text that is not UTF-8 is taken to be Windows-1252`,
		strings.Replace(openAirSample, "AH FL95", "", 1):                 `[] [feature 1 ("field"): a missing AL or AH`,
		"AC R\nSP 0,1,0,0,255\nTO river\nDP 1N 1E\n" + openAirSample:     `[the style of class "R" line 3: the terrain drawing "river"] []`,
	} {
		if a := mustReadAirspace(t, data); !strings.HasPrefix(fmt.Sprint(a.Skipped, a.Assumed), want) {
			t.Errorf("%.80q: got %v %v, want %s", data, a.Skipped, a.Assumed, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	const in, out = polycarp.Allowed, polycarp.Forbidden
	at := func(x, y float64) polycarp.Fix { return polycarp.Fix{X: x, Y: y} }
	above := func(x, y, meters float64, from polycarp.Reference) polycarp.Fix {
		return polycarp.Fix{X: x, Y: y, Altitude: polycarp.Altitude{Value: meters, Unit: polycarp.Meters, Reference: from}}
	}
	circles := func(groups ...int) string { // 7.6 km apart
		return fmt.Sprintf("QGC WPL 110\n0 0 0 5003 5000 %d 0 0 47.3 8.5 0 0\n1 0 0 5003 5000 %d 0 0 47.3 8.6 0 0\n", groups[0], groups[1])
	}
	// A lake in a field, an island in the lake and a pond on the island, in no helpful order.
	nested := zipped("z.dbf", dbf("x"), "z.shp", shp([][][2]float64{box(6, 4, 4, 6), box(3, 3, 7, 7), box(8, 2, 2, 8), box(0, 0, 9, 9)}))
	wide := `POLYGON ((0 40, 60 40, 60 50, 0 50))`
	wideKML := `<outerBoundaryIs><LinearRing><coordinates>0,40 60,40 60,50 0,50</coordinates></LinearRing></outerBoundaryIs></Polygon>`
	for _, c := range []struct {
		data string
		opt  geofile.Option
		fix  polycarp.Fix
		want polycarp.Verdict
	}{
		{circles(0, 0), nil, at(8.5, 47.3), out},
		{circles(0, 0), nil, at(8.55, 47.3), in},
		{circles(0, 1), nil, at(8.5, 47.3), in},
		{openAirSample, nil, above(8.55, 47.35, 0, polycarp.Ground), out},
		{openAirSample, nil, above(8.51, 47.31, 700, polycarp.SeaLevel), in},
		{openAirSample, nil, above(8.51, 47.31, 700, polycarp.Ground), polycarp.Undecided},
		{openAirSample, geofile.Margin(0.01), at(8.55, 47.405), polycarp.Undecided},
		{ed318Sample, nil, above(8.55, 47.35, 15, polycarp.Ground), in},
		{ed318Sample, nil, above(8.55, 47.35, 16, polycarp.Ground), polycarp.Undecided},
		{ed318Sample, nil, at(9, 47), in},
		{nested, nil, at(1, 1), in},
		{nested, nil, at(2.5, 2.5), out},
		{nested, nil, at(3.5, 3.5), in},
		{nested, nil, at(5, 5), out},
		{wide, nil, at(30, 52), out},
		{wide, geofile.Geodesic(), at(30, 52), in},
		{placemark("<Polygon>" + wideKML), nil, at(30, 52), out},
		{placemark("<Polygon><altitudeMode>absolute</altitudeMode>" + wideKML), nil, at(30, 52), in},
		{"#saved by Mission Planner\n-17 179\n-17 -179\n-16 -179\n-16 179", nil, at(180, -16.5), in},
		{"LINESTRING (0 0, 4 0, 4 4, 0 4, 0 0.1)", geofile.ClosedLines(), at(1, 1), in},
		{lost(t, "closed-linestring.geojson"), nil, at(8.55, 47.35), out},
		{lost(t, "traccar-lat-lon.wkt") + lost(t, "traccar-circle.wkt"), geofile.LatitudeFirst(), at(8.551, 47.35), in},
		{lost(t, "traccar-lat-lon.wkt"), geofile.LatitudeFirst(), at(151.15, -33.85), in},
		{lost(t, "projected-keepout.geojson"), geofile.Projected(), at(2684000, 1245000), out},
		{metres, geofile.Projected(), at(999, 999), in},
		{lost(t, "past-360.geojson"), nil, at(8.55, 47.35), out},
		{lost(t, "wide-box.geojson"), nil, at(-175, 0), out},
		{lost(t, "wide-box.geojson"), nil, at(-170, 0), out},
		{lost(t, "wide-box.geojson"), nil, at(300, 0), out},
		{lost(t, "wide-box.geojson"), nil, at(0, -60), in},
		{lost(t, "wide-box.geojson"), nil, at(0, 100), polycarp.Undecided},
		{lost(t, "wide-box.geojson"), geofile.MarginMeters(15), at(180, 0), out},
		{lost(t, "wide-box.geojson"), geofile.MarginMeters(15), at(-98, 0), out},
		{lost(t, "wide-box.geojson"), geofile.ShortWay(), at(0, 0), out},
		{polygon(`[[[-100,0],[200,0],[200,9],[-100,9]]]`), nil, at(-170, 5), in},
		{polygon(`[[[-100,0],[200,0],[200,9],[-100,9]]]`), nil, at(-150, 5), out},
		{withProperties(`"radius":500`, `{"type":"Point","coordinates":[728.55,47.35]}`), nil, at(8.55, 47.35), in},
		{lost(t, "adjacent-keep-in.geojson"), geofile.MarginMeters(15), at(7.5001, 54.5), in},
	} {
		rules, err := mustReadAirspace(t, c.data, c.opt).Rules()
		if got := rules.CheckFix(c.fix); err != nil || got != c.want {
			t.Errorf("%.80q at %v: got %v (%v), want %v", c.data, c.fix, got, err, c.want)
		}
	}
}

// strictRefusals holds files that ReadAirspace refuses, and a pattern for why.
// Read takes those that are marked loose.
var strictRefusals = []struct {
	data, why string
	loose     bool
}{
	{collection(fieldJSON, named("yard", `{"type":"LineString","coordinates":`+fieldRing+`}`)), `feature 2 \("yard"\).*ClosedLines\(\)`, true},
	{fieldWKT + " MULTILINESTRING ((0 0, 4 0, 4 4), (0 0, 0 4, 4 4))", `feature 2.*join up`, true},
	{fieldWKT + " CIRCULARSTRING (0 0, 2 0, 0 0)", `feature 2.*ogr2ogr`, true},
	{fieldWKT + " POINT (a b)", `feature 2.*not a number`, true},
	{collection(fieldJSON, `{"type":"LineString","coordinates":`+rings+`}`), `feature 2.*nested`, true},
	{collection(fieldJSON, withProperties(`"keep":"out"`, middle)), `feature 2.*only a point`, true},
	{collection(fieldJSON, withProperties(`"type":"PROHIBITED"`, "null")), `feature 2.*empty`, true},
	{collection(fieldJSON, withProperties(`"radius":"wide"`, middle)), `"wide" is not a length`, true},
	{collection(fieldJSON, withProperties(`"radius":-5`, middle)), `"-5" is not a length`, true},
	{collection(fieldJSON, withProperties(`"radius":1e9`, middle)), `feature 2.*radius`, true},
	{collection(fieldJSON, withProperties(`"radius":5,"radius_units":"px"`, middle)), `unit "px"`, true},
	{collection(fieldJSON, withProperties(`"style":{"radius":5}`, middle)), `"style" may give it a size`, true},
	{collection(fieldJSON, withProperties(`"shape":"Circle"`, middle)), `no radius`, true},
	{collection(fieldJSON, withProperties(`"radius":5`, `{"type":"LineString","coordinates":[[0,0],[1,1]]}`)), `corridors`, true},
	{strings.Replace(ed318Sample, `"Circle"`, `"Ellipse"`, 1), `"Süd".*Ellipse`, true},
	{strings.Replace(ed318Sample, `"ft"`, `"yd"`, 1), `"Süd".*unit "yd"`, true},
	{strings.Replace(ed318Sample, `"WGS84"`, `null`, 1), `reference`, true},
	{strings.Replace(ed318Sample, `NO_RESTRICTION`, `BANNED`, 1), `"A1".*BANNED`, true},
	{withProperties(`"keep":false`, fieldJSON), `"keep" is "false"`, true},
	{withProperties(`"ceiling":"120 m"`, fieldJSON), `both a unit and a reference`, true},
	{withProperties(`"ceiling":"400 AGL"`, fieldJSON), `both a unit and a reference`, true},
	{withProperties(`"floor":9,"ceiling":1`, fieldJSON), `no altitude`, true},
	{`{"exceededTransferLimit":true,` + collection(fieldJSON)[1:], `features are missing`, true},
	{`{"numberMatched":2,` + collection(fieldJSON)[1:], `features are missing`, true},
	{`{"links":[{"rel":"next"}],` + collection(fieldJSON)[1:], `features are missing`, true},
	{"POLYGON ((0 0, 9 0, 9 9, 0 9), (1 1, 2 1, 12 2))", `ring 1 .*outside its shell`, true},
	{"POLYGON ((0 0, 9 0, 9 9, 0 9), (1 1, 8 1, 8 8, 1 8), (3 3, 4 3, 4 4))", `ring 2 .*in another hole`, true},
	{"SRID=4230;" + fieldWKT, `EPSG:4230.*ogr2ogr.*Projected\(\)`, true},
	{"POLYGON ((0 0, 4000 0, 0 3000))", `seems to be projected.*Projected\(\)`, true},
	{"POLYGON ((35 139, 36 139, 35 140))", `LatitudeFirst\(\)$`, true},
	{polygon(`[[[35,139],[36,139],[35,140]]]`), `swapped; correct the file$`, false},
	{collection(crossing, polygon(`[[[190,0],[191,0],[191,1]]]`)), `feature 1.*add a vertex halfway[^(]*Partial`, false},
	{fieldWKT + " CIRCLE (47 8, 5)", `LatitudeFirst`, false},
	{"CIRCLE (47 8, 5) LINESTRING (47 8, 47 9)", `corridor`, true},
	{"CIRCLE (147 8, 5)", `feature 1`, false},

	{strings.Replace(ed269Sample, `"uomDimensions":"FT",`, "", 1), `"Süd".*metres or feet`, true},
	{strings.Replace(ed269Sample, `"center"`, `"centre"`, 1), `"Süd".*no coordinates`, false},
	{strings.Replace(planSample, `"inclusion":false,`, "", 1), `feature 2.*"inclusion"`, false},
	{strings.Replace(planSample, `[47.4,8.6]`, `[47.4,null]`, 1), `feature 1.*null`, false},
	{strings.Replace(planSample, `"command":16`, `"command":5004`, 1), `fence command 5004`, true},
	{`{"fileType":"Plan","geoFence":{"polygons":[]}}`, `no fence`, false},
	{strings.Replace(waypointsSample, "4 0 0 5001 4 2 0 0 47.4 8.5 0 0\n", "", 1), `line 6.*3 of its 4`, false},
	{strings.Replace(waypointsSample, "5 0 3", "5 0 1", 1), `frame 1`, false},
	{fieldList, `may be a vertex`, false},
	{"0 900\nDMS -26 34 10 151 50 14\n" + fieldList, `line 2.*same sign`, false},
	{"#saved by Mission Planner\n" + fieldList + "47.3 8.5\n1 1\n1 2\n2 2\n", `closes at vertex 4`, true},

	{strings.Replace(openAirSample, "47:18:00", "47:78:00", 1), `"field".*line 7.*expected a point`, false},
	{strings.Replace(openAirSample, "DC 0.27", "DY 47N 8E", 1), `airway`, false},
	{strings.Replace(openAirSample, "V X", "* V X", 1), `no centre`, false},
	{strings.Replace(openAirSample, "DP N47", "DO N47", 1), `"DO" is not an OpenAir record`, false},
	{strings.Replace(openAirSample, "AC P\nAN Süd", "", 1), `"field".*is an AC missing`, false},
	{openAirSample + "AC R\n", `feature 3.*no DP`, false},

	{link("https://zones.invalid/a.kml"), `network link.*never followed`, false},
	{zipped("doc.kml", link("other.kml"), "a.kml", kmlSample), `network link`, false},
	{strings.Replace(kmlSample, "8.6,47.4,120", "8.6,47.4,90", 1), `"field".*slopes`, true},
	{strings.Replace(kmlSample, "120 8.6", "120,8.6", 1), `"field".*vertex 0`, false},
	{placemark("<Polygon>" + fieldKML + "</Polygon>"), `in place of a boundary`, false},
	{zipped("a.kml", kmlSample, "more.geojson", fieldJSON), `"more.geojson".*may have zones`, true},
	{shp([][][2]float64{field}), `\.dbf.*ReadAirspaceFile`, true},
	{zipped("z.shp", shp([][][2]float64{field}), "z.dbf", dbf("a", "b")), `1 records.*2`, false},
	{zipped("z.shp", shp([][][2]float64{field, box(2, 1, 1, 2)}), "z.dbf", dbf("a")), `ring 1 .*no shell`, true},
	{zipped("z.shp", shp([][][2]float64{field}), "z.dbf", dbf("a"), "z.prj", `PROJCS["CH1903+_LV95",`+wgs84PRJ+`]`), `CH1903\+_LV95`, true},
	{csvSample + "x,POLYGON,in,,\n", `feature 3 \("x"\): line 4`, false},
	{csvSample + "x," + fieldWKT + ",in,,\n", `line 4.*cells`, false},
	{strings.Replace(csvSample, "Süd", "\xcf\xee\xeb\xe5", 1), `line 3 is not UTF-8`, false},
	{"a,\"" + fieldWKT + "\",out\n", `header`, false},
	{"keep,wkt,keep\nin,\"" + fieldWKT + "\",out\n", `two values`, true},
	{fieldWKB(binary.LittleEndian, 0, 0x20000003, 2056), `EPSG:2056`, true},
	{fieldWKB(binary.LittleEndian, 0, 10), `CURVEPOLYGON.*ogr2ogr`, false},

	{"SQLite format 3\x00", `GeoPackage.*ogr2ogr`, false},
	{"fgb\x03fgb\x00", `FlatGeobuf.*ogr2ogr`, false},
	{`{"type":"Topology","objects":{}}`, `TopoJSON.*ogr2ogr`, false},
	{`{"geometryType":"esriGeometryPolygon","features":[{"geometry":{"rings":` + rings + `}}]}`, `Esri JSON.*ogr2ogr`, false},
	{`{"version":0.6,"elements":[]}`, `Overpass JSON.*ogr2ogr`, false},
	{`<gpx></gpx>`, `<gpx>.*ogr2ogr`, false},
}

func TestStrictRefusals(t *testing.T) {
	for _, c := range strictRefusals {
		a, err := geofile.ReadAirspace(strings.NewReader(c.data))
		if a != nil || !regexp.MustCompile("^geofile: .*("+c.why+")").MatchString(fmt.Sprint(err)) || strings.Contains(err.Error(), "Planar") {
			t.Errorf("%.150q: got %v, want %s", c.data, err, c.why)
		}
		if _, err := geofile.Read(strings.NewReader(c.data)); (err == nil) != c.loose {
			t.Errorf("%.150q: Read gave %v", c.data, err)
		}
	}
}

func TestProjectedFilesHaveOneSystem(t *testing.T) {
	swiss := withCRS("EPSG:2056", metres)
	if a := mustReadAirspace(t, swiss, geofile.Projected()); a.System != "EPSG:2056" {
		t.Errorf("the system is %q", a.System)
	}
	for _, other := range []string{fieldJSON, withCRS("EPSG:3857", metres), withCRS("EPSG:2056", withProperties(`"radius":5`, middle))} {
		if _, err := geofile.ReadAirspace(strings.NewReader(collection(swiss, other)), geofile.Projected()); !strings.Contains(fmt.Sprint(err), "feature 2") {
			t.Errorf("%s beside EPSG:2056 gave %v", other, err)
		}
	}
}

func TestLimits(t *testing.T) {
	arcs := "AC R\nV X=10N 10E\n" + strings.Repeat("DA 2000,0,359\n", 2000)
	geodesics := "AC R\n" + strings.Repeat("DP 60N 80E\nDP 50N 80W\n", 5000)
	for _, data := range []string{
		arcs, geodesics,
		zipped("doc.kml", kmlSample+strings.Repeat(" ", 1<<20)),
		"<kml>" + strings.Repeat("<Folder>", 100),
		"<kml><Placemark>" + strings.Repeat("<MultiGeometry>", 100),
		strings.Repeat("\x01\x07\x00\x00\x00\x01\x00\x00\x00", 100),
		`{"geoFence":` + strings.Repeat("[", 100) + strings.Repeat("]", 100) + "}",
	} {
		if _, err := geofile.ReadAirspace(strings.NewReader(data), geofile.MaxBytes(1<<20)); !errors.Is(err, geofile.ErrTooLarge) {
			t.Errorf("%.80q: %v", data, err)
		}
	}
}

// Formats that mark their end must notice every cut after the bytes that identify them.
func TestCutsInOtherFormats(t *testing.T) {
	for _, data := range []string{ed269Sample, planSample, kmlSample[39:], zipped("doc.kml", kmlSample), shp([][][2]float64{field}), fieldWKB(binary.BigEndian, 0, 3), inHex(fieldWKB(binary.BigEndian, 0, 3))} {
		for end := 18; end < len(data); end++ {
			if _, err := geofile.ReadAirspace(strings.NewReader(data[:end])); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("%q: %v", data[:end], err)
			}
		}
	}
}

func TestShapefileBesideItsParts(t *testing.T) {
	dir := t.TempDir()
	for name, data := range map[string]string{"z.shp": shp([][][2]float64{field}), "z.DBF": dbf("S\x81d"), "z.cpg": "OEM 850\r\n", "z.prj": wgs84PRJ} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if a, err := geofile.ReadAirspaceFile(filepath.Join(dir, "z.shp")); err != nil || a.Volumes[0].Name != "Süd" {
		t.Errorf("got %v, %v", a, err)
	}
	if _, err := geofile.ReadAirspaceFile(filepath.Join(dir, "absent")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("an absent file gave %v", err)
	}
}
