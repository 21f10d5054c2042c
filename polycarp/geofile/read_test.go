package geofile_test

import (
	"encoding/binary"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

const (
	rings    = `[[[0,0],[4,0],[0,3],[0,0]]]`
	triangle = `{"type":"Polygon","coordinates":` + rings + `}`
	marker   = `{"type":"Point","coordinates":[1,1]}`
	wkt      = `POLYGON ((0 0, 4 0, 0 3, 0 0))`
	crossing = `{"type":"Polygon","coordinates":[[[170,0],[-170,0],[-170,9],[170,9]]]}`
	metres   = `{"type":"Polygon","coordinates":[[[0,0],[4000,0],[0,3000]]]}`
)

var trianglePolygons = [][][][2]float64{{{{0, 0}, {4, 0}, {0, 3}, {0, 0}}}}

// named puts the name last, so that errors must wait for it.
func named(name, geometry string) string {
	return `{"type":"Feature","geometry":` + geometry + `,"properties":{"name":"` + name + `"}}`
}

func collection(features ...string) string {
	return "{\"type\":\"FeatureCollection\",\n\"features\":[\n" + strings.Join(features, ",\n") + "]}"
}

func withCRS(name, object string) string {
	return object[:len(object)-1] + `,"crs":{"type":"name","properties":{"name":"` + name + `"}}}`
}

func polygon(coordinates string) string {
	return `{"type":"Polygon","coordinates":` + coordinates + `}`
}

func encode(text string, width int, order binary.AppendByteOrder) string {
	var data []byte
	for _, c := range text {
		if width == 4 {
			data = order.AppendUint32(data, uint32(c))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, c) {
			data = order.AppendUint16(data, unit)
		}
	}
	return string(data)
}

func mustRead(t *testing.T, text string, opts ...geofile.Option) []geofile.Zone {
	t.Helper()
	zones, err := geofile.Read(strings.NewReader(text), opts...)
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return zones
}

// Each of these holds the one triangle.
var spellings = []string{
	triangle,
	`{"coordinates":[` + rings + `,[],[[]]],"bbox":[0,0,4,3],"type":"MultiPolygon"}`,
	`{"Type":"polygon","Coordinates":[ [ [0.0, 0, 9], [4e0, 0, 9, 1], [0, 3, null], [0, 0] ] ]}`,
	`{"type":"GeometryCollection","geometries":[` + marker + `,null,{"type":"GeometryCollection","geometries":[` + triangle + `]}]}`,
	`{"type":"Feature","properties":null,"geometry":` + triangle + `}`,
	`{"type":"Feature","properties":[ ],"crs":null,"geometry":` + triangle + `}`,
	collection(named("pin", marker), named("none", "null"), named("empty", polygon("[]")), named("x", triangle)),
	withCRS("urn:ogc:def:crs:OGC:1.3:CRS84", collection(named("x", triangle))),
	`{"Type":"restricted","type":"Feature","Geometry":"round","geometry":` + triangle + `,"GEOMETRY":` + metres + `,"Properties":7,"properties":{}}`,
	`{"Coordinates":"47N 8E","type":"Polygon","coordinates":` + rings + `,"TYPE":"Point","Geometry":{},"Features":3,"Properties":"none"}`,
	`{"type":"Feature","Coordinates":[1,1],"Geometries":1,"Features":["lake"],"geometry":` + triangle + `,"crs":null,"CRS":"EPSG:2056"}`,
	`{"Features":2,"type":"FeatureCollection","Geometry":"mixed","features":[` + named("x", triangle) + `]}`,
	polygon(`[[[0,0,1,2,3],[4,0,1,2,3,4],[0,3,1,2,null],[0,0,1,2,3]]]`),
	"[" + named("x", triangle) + "]",
	"\x1e" + marker + "\n\x1e" + triangle + "\n",
	wkt,
	"polygon((0 0,4 0,0 3,0 0))",
	"SRID=4326;MultiPolygon (EMPTY, ((0 0, +4. 0, 0 .3E1, 0 0)))",
	"srid = 2056 ; POLYGON Z ((0 0 1, 4 0 1, 0 3 1, 0 0 1))",
	"POLYGONM((0 0 1, 4 0 NULL, 0 3 NaN, 0 0 1))",
	"POLYGON ZM ((0 0 1 2, 4 0 1 2, 0 3 1 2, 0 0 1 2))",
	"POLYGON ((0 0 1,\r\n\t4\u00a00 1, 0 3 1, 0 0 1))",
	"GEOMETRYCOLLECTION (POINT (1 1), MULTIPOINT ((1 1), (2 2)), LINESTRING EMPTY, POLYGON EMPTY, " + wkt + ")",
	"POINT (1 1)\n\"" + wkt + "\";\n\x1a",
}

func TestSpellingsAndEncodings(t *testing.T) {
	for _, text := range spellings {
		forms := []string{text, "\ufeff" + text, strings.ReplaceAll(" \n"+text, "\n", "\r\n")}
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			forms = append(forms, encode(text, 2, order), encode("\ufeff"+text, 2, order), encode("\ufeff"+text, 4, order))
		}
		for _, form := range forms {
			zones := mustRead(t, form, nil)
			if len(zones) != 1 || !reflect.DeepEqual(zones[0].Polygons, trianglePolygons) || zones[0].Fence.Locate(1, 1) != polycarp.Inside {
				t.Errorf("%q gave %v", form, zones)
			}
		}
	}
}

func TestNamesAndProperties(t *testing.T) {
	feature := func(members string) string { return `{"type":"Feature",` + members + `,"geometry":` + triangle + `}` }
	text := collection(
		feature(`"id":1,"properties":{"NAME":"b","name":"Zürich 🛩","limit":12345678901234567890,"tags":{"a":[1]}}`),
		feature(`"properties":{"Name":"capital"},"id":2`),
		feature(`"properties":{"name":null,"title":"titled"}`),
		feature(`"id":4`),
		feature(`"properties":{}`),
	)
	for _, form := range []string{text, encode(text, 2, binary.LittleEndian)} {
		zones := mustRead(t, form)
		for i, want := range []string{"Zürich 🛩", "capital", "titled", "4", ""} {
			if zones[i].Name != want {
				t.Errorf("zone %d is named %q, want %q", i, zones[i].Name, want)
			}
		}
		if p := zones[0].Properties; string(p["limit"]) != "12345678901234567890" || string(p["tags"]) != `{"a":[1]}` {
			t.Errorf("properties: %s", p)
		}
	}
}

func TestCoordinateSystems(t *testing.T) {
	for _, c := range []struct {
		text string
		opt  geofile.Option
		x, y float64
		want polycarp.Location
	}{
		{crossing, geofile.ShortWay(), 180, 5, polycarp.Inside},
		{crossing, geofile.Planar(), 180, 5, polycarp.Outside},
		{withCRS("EPSG:3857", crossing), nil, 0, 5, polycarp.Inside},
		{withCRS("EPSG:3857", crossing), geofile.ShortWay(), 0, 5, polycarp.Inside},
		{polygon(`[[[-180,-90],[180,-90],[180,90],[-180,90]]]`), nil, 0, 0, polycarp.Inside},
		{withCRS("EPSG:6322", crossing), geofile.ShortWay(), 180, 5, polycarp.Inside},
		{withCRS("EPSG:7843", triangle), geofile.MarginMeters(1000), -0.008, 1, polycarp.Uncertain},
		{withCRS("EPSG:5070", metres), geofile.ShortWay(), 999, 999, polycarp.Inside},
		{metres, geofile.Planar(), 999, 999, polycarp.Inside},
		{withCRS("urn:ogc:def:crs:EPSG::2056", collection(named("x", metres))), nil, 999, 999, polycarp.Inside},
		{named("x", withCRS("http://www.opengis.net/def/crs/EPSG/0/4647", metres)), nil, 999, 999, polycarp.Inside},
		{"POLYGON ((0 0, 4000 0, 0 3000))", nil, 999, 999, polycarp.Inside},
		{"POLYGON ((170 0, -170 0, -170 9, 170 9))", geofile.ShortWay(), -180, 5, polycarp.Inside},
		{triangle, geofile.Margin(0.5), -0.4, 1, polycarp.Uncertain},
		{triangle, geofile.MarginMeters(1000), -0.008, 1, polycarp.Uncertain},
		{triangle, geofile.MarginMeters(1000), -0.01, 1, polycarp.Outside},
	} {
		if got := mustRead(t, c.text, c.opt)[0].Fence.Locate(c.x, c.y); got != c.want {
			t.Errorf("%s at (%v, %v): got %v, want %v", c.text, c.x, c.y, got, c.want)
		}
	}
}

var refusals = []struct {
	text string
	opt  geofile.Option
	is   error
	says []string
}{
	{" \n", nil, geofile.ErrNoPolygon, []string{"empty"}},
	{collection(), nil, geofile.ErrNoPolygon, nil},
	{collection(named("pin", marker)), nil, geofile.ErrNoPolygon, nil},
	{"LINESTRING (0 0, 1 1)", nil, geofile.ErrNoPolygon, nil},
	{collection(named("pin", marker), named("farm", polygon(`[[[0,0],[4,null],[0,3]]]`))), nil, nil, []string{`feature 2 ("farm")`, "vertex 1", "null"}},
	{named("farm", polygon(`[[[0,0],[4],[0,3]]]`)), nil, nil, []string{"farm", "missing"}},
	{polygon(`[[[0,0],null,[0,3]]]`), nil, nil, []string{"vertex 1", "null"}},
	{polygon(`[[[0,0],["4",0],[0,3]]]`), nil, nil, []string{`"4" is not a number`}},
	{polygon(`[[[0,0],[4e999,0],[0,3]]]`), nil, nil, []string{"too large"}},
	{polygon(`[[[0,0,4,0,0,3]]]`), nil, nil, []string{"more than 4"}},
	{polygon(`[[0,0],[4,0],[0,3]]`), nil, nil, []string{"not nested deeply enough"}},
	{polygon(`[` + rings + `]`), nil, nil, []string{"nested too deeply"}},
	{polygon(`[[],[[0,0],[4,0],[0,3]]]`), nil, nil, []string{"empty shell"}},
	{collection(named("a", triangle), polygon(`[[[0,0],[NaN,0]]]`)), nil, nil, []string{"feature 2", "line 4", "not valid JSON"}},
	{`{"type":"Polygon"}`, nil, nil, []string{`no "coordinates"`}},
	{`{"type":"Polygon","coordinates":[],"coordinates":` + rings + `}`, nil, nil, []string{"twice"}},
	{`{"type":"Feature","geometry":null,"coordinates":` + rings + `}`, nil, nil, []string{"cannot have"}},
	{named("ring", `{"type":"Circle","coordinates":[0,0]}`), nil, nil, []string{"ring", "circle"}},
	{`{"type":"Topology","arcs":[]}`, nil, nil, []string{"TopoJSON"}},
	{`{"rings":` + rings + `}`, nil, nil, []string{"not GeoJSON"}},
	{triangle + " 7", nil, nil, []string{"after the GeoJSON"}},
	{triangle + "}", nil, nil, []string{"not valid JSON"}},
	{named("Z\xfcrich", triangle), nil, nil, []string{"line 1", "UTF-8"}},
	{"\xff\xfe{\x00\x00\xd8}\x00", nil, nil, []string{"UTF-16"}},
	{"PK\x03\x04", nil, nil, []string{"zip"}},
	{"hello", nil, nil, []string{"neither GeoJSON nor WKT"}},

	{named("Tokyo", polygon(`[[[35,139],[36,139],[35,140]]]`)), nil, polycarp.ErrNotLonLat, []string{"Tokyo", "swapped", "Planar()"}},
	{withCRS("EPSG:4326", metres), nil, polycarp.ErrNotLonLat, nil},
	{"SRID=4326;POLYGON ((35 139, 36 139, 35 140))", nil, polycarp.ErrNotLonLat, []string{"swapped"}},
	{named("Fiji", crossing), nil, polycarp.ErrAntimeridian, []string{"Fiji", "antimeridian", "ShortWay()", "Planar()"}},
	{wkt + "\nPOLYGON ((170 0, -170 0, -170 9))", nil, polycarp.ErrAntimeridian, []string{"feature 2"}},
	{withCRS("EPSG:3857", triangle), geofile.MarginMeters(5), nil, []string{"projected"}},
	{"SRID=9057;POLYGON ((170 0, -170 0, -170 9))", nil, polycarp.ErrAntimeridian, nil},
	{withCRS("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", crossing), nil, polycarp.ErrAntimeridian, nil},
	{`{"type":"GeometryCollection","geometries":[` + crossing + "," + withCRS("EPSG:3857", marker) + "]}", nil, polycarp.ErrAntimeridian, nil},
	{`{"type":"GeometryCollection","geometries":[` + withCRS("EPSG:4326", triangle) + "," + withCRS("EPSG:3857", metres) + "]}", nil, nil, []string{"different coordinate systems"}},
	{triangle, geofile.Margin(-1), nil, []string{"margin"}},

	{"POLYGON ((0 0, 4, 0 3))", nil, nil, []string{"feature 1", "missing"}},
	{"POLYGON ((0 0, 4 null, 0 3))", nil, nil, []string{"null"}},
	{"POLYGON Z ((0 0, 4 0, 0 3))", nil, nil, []string{"missing"}},
	{"POLYGON ((0 0,\n4 0 0 3, 0 0))", nil, nil, []string{"line 2", "comma"}},
	{"POLYGON ((0,5 0,5, 4,5 0,5))", nil, nil, []string{"missing"}},
	{"POLYGON ((0 0, NaN 0, 0 3))", nil, nil, []string{"not a number"}},
	{"POLYGON ((0 0, 0x1p2 0, 0 3))", nil, nil, []string{"not a number"}},
	{"POLYGON (0 0, 4 0, 0 3)", nil, nil, []string{`expected "("`}},
	{"GEOMETRYCOLLECTION (POINT (1 1, " + wkt + "))", nil, nil, []string{`expected ")"`}},
	{"CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))", nil, nil, []string{"not supported"}},
	{wkt + " extra", nil, nil, []string{"extra"}},

	{triangle, geofile.MaxBytes(int64(len(triangle)) - 1), geofile.ErrTooLarge, nil},
	{triangle, geofile.MaxBytes(0), nil, []string{"positive"}},
	{strings.Repeat("GEOMETRYCOLLECTION(", 100), nil, geofile.ErrTooLarge, []string{"nesting"}},
	{"POINT" + strings.Repeat("(", 100), nil, geofile.ErrTooLarge, []string{"nesting"}},
	{strings.Repeat(`{"geometries":[`, 100), nil, geofile.ErrTooLarge, []string{"nesting"}},
	{strings.Repeat(`{"features":[`, 100), nil, geofile.ErrTooLarge, []string{"nesting"}},
	{polygon(strings.Repeat("[", 100) + strings.Repeat("]", 100)), nil, geofile.ErrTooLarge, []string{"nesting"}},
	{polygon(strings.Repeat("[", 20_000)), nil, geofile.ErrTooLarge, []string{"nesting"}},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		zones, err := geofile.Read(strings.NewReader(c.text), c.opt)
		if err == nil || zones != nil || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%.100q: got %v, want %v", c.text, err, c.is)
			continue
		}
		t.Log(err)
		for _, want := range append(c.says, "geofile: ") {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%.100q: %q does not say %q", c.text, err, want)
			}
		}
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	second := `{"type":"Feature","properties":{"name":"Zürich"},"geometry":` + triangle + `}`
	file := collection(named("a", triangle), second)
	for text, start := range map[string]int{
		file:                                 1,
		encode(file, 2, binary.LittleEndian): 2,
		"SRID=-1;GeometryCollection Z (POINT EMPTY, MULTIPOLYGON (EMPTY, ((0 0 1, -4e0 0 1, 0 3 1))))": 1,
	} {
		for end := start; end < len(text); end++ {
			if _, err := geofile.Read(strings.NewReader(text[:end])); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%q: %v", text[:end], err)
			}
		}
	}
	_, err := geofile.Read(strings.NewReader(file[:len(file)-12]))
	if want := `feature 2 ("Zürich"): the file is cut off`; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestBadReadersAndOptions(t *testing.T) {
	if _, err := geofile.Read(nil); err == nil {
		t.Error("a nil reader was taken")
	}
	if _, err := geofile.Read(iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing reader gave %v", err)
	}
	if _, err := geofile.Read(endless{}, geofile.MaxBytes(1<<16)); !errors.Is(err, geofile.ErrTooLarge) {
		t.Errorf("an endless reader gave %v", err)
	}
	if _, err := geofile.Read(strings.NewReader(wkt), geofile.ShortWay(), geofile.Planar()); err == nil {
		t.Error("both ShortWay and Planar were taken")
	}
}
