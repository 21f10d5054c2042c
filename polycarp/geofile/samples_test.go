package geofile_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strings"
)

// The samples draw one field, 8.5 to 8.6 east and 47.3 to 47.4 north. Where a
// format can, they add a keep-out circle of 500 m round its middle.
const (
	fieldRing = `[[8.5,47.3],[8.6,47.3],[8.6,47.4],[8.5,47.4],[8.5,47.3]]`
	fieldJSON = `{"type":"Polygon","coordinates":[` + fieldRing + `]}`
	fieldWKT  = `POLYGON ((8.5 47.3, 8.6 47.3, 8.6 47.4, 8.5 47.4, 8.5 47.3))`
	fieldKML  = `<LinearRing><coordinates>8.5,47.3,120 8.6,47.3,120 8.6,47.4,120 8.5,47.4,120 8.5,47.3,120</coordinates></LinearRing>`
	fieldList = "47.3 8.5\n47.3 8.6\n47.4 8.6\n47.4 8.5\n"
	middle    = `{"type":"Point","coordinates":[8.55,47.35]}`

	ed318Sample = `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"identifier":"A1","country":"CHE","variant":"COMMON","type":"NO_RESTRICTION"},"geometry":` + fieldJSON + `},
{"type":"Feature","properties":{"name":[{"text":"Süd","lang":"de"}],"type":"PROHIBITED","limitedApplicability":[{"schedule":[]}]},
 "geometry":{"type":"Point","coordinates":[8.55,47.35],"extent":{"subType":"Circle","radius":500},
  "layer":{"lower":50,"lowerReference":"AGL","upper":3000,"upperReference":"WGS84","uom":"ft"}}}]}`

	ed269Sample = `{"title":"zones","features":[
{"identifier":"A1","restriction":"NO_RESTRICTION","applicability":[{"permanent":"YES"}],"geometry":[
 {"uomDimensions":"M","lowerLimit":0,"lowerVerticalReference":"AGL","upperLimit":120,"upperVerticalReference":"AGL","horizontalProjection":` + fieldJSON + `}]},
{"name":"Süd","restriction":"REQ_AUTHORISATION","applicability":[{"permanent":"NO"}],"geometry":[
 {"uomDimensions":"FT","upperLimit":3000,"upperVerticalReference":"AMSL","horizontalProjection":{"type":"Circle","center":[8.55,47.35],"radius":1640.42}}]}]}`

	planSample = `{"fileType":"Plan","mission":{"items":[{"command":16}]},"geoFence":{"version":2,
"polygons":[{"inclusion":true,"polygon":[[47.3,8.5],[47.3,8.6],[47.4,8.6],[47.4,8.5]]}],
"circles":[{"inclusion":false,"circle":{"center":[47.35,8.55],"radius":500}}]}}`

	waypointsSample = `QGC WPL 110
0 0 0 5000 0 0 0 0 47.31 8.51 0 0
1 0 0 5001 4 2 0 0 47.3 8.5 0 0
2 0 0 5001 4 2 0 0 47.3 8.6 0 0
3 0 0 5001 4 2 0 0 47.4 8.6 0 0
4 0 0 5001 4 2 0 0 47.4 8.5 0 0
5 0 3 5004 500 0 nan nan 47.35 8.55 0 0
`

	openAirSample = `* two airspaces
AC D
AN field
AL 2500ft AMSL
AH FL95
AA 2026-01-01T00:00Z/NONE
DP 47:18:00 N 008:30:00 E * a corner
DP 47:18.0N 8:36.0E
DP N47:24 E008:36
DP 472400N 0083000E

AC P
AN Süd
AL GND
AH 300 m AGL
V X=47°21'00" N, 8°33'00" E
DC 0.27
`

	kmlSample = `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><TimeSpan><begin>2026</begin></TimeSpan>
<Placemark><name>field</name><Polygon><extrude>1</extrude><altitudeMode>relativeToGround</altitudeMode>
<outerBoundaryIs>` + fieldKML + `</outerBoundaryIs></Polygon></Placemark></Folder>
<Placemark><name><![CDATA[Süd]]></name><ExtendedData><Data name="keep"><value>out</value></Data><Data name="radius"><value>0.5 km</value></Data></ExtendedData>
<Point><coordinates> 8.55, 47.35 </coordinates></Point></Placemark>
<Placemark><name>pad</name><Point><coordinates>8.51,47.31</coordinates></Point></Placemark>
</Document></kml>`

	csvSample = "name,WKT,keep,ceiling,radius\nfield,\"" + fieldWKT + "\",in,120,\nSüd,POINT (8.55 47.35),out,300 m AGL,500\n"

	wgs84PRJ = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
)

// box returns a closed ring that runs clockwise, or the other way if west and east are swapped.
func box(west, south, east, north float64) [][2]float64 {
	return [][2]float64{{west, south}, {west, north}, {east, north}, {east, south}, {west, south}}
}

var field = box(8.5, 47.3, 8.6, 47.4)

// record builds binary data.
type record struct {
	order binary.ByteOrder
	bytes.Buffer
}

func (r *record) words(words ...int64) *record {
	for _, w := range words {
		_ = binary.Write(r, r.order, uint32(w))
	}
	return r
}

func (r *record) points(points [][2]float64, extra int) *record {
	for _, p := range points {
		_ = binary.Write(r, r.order, append(p[:], make([]float64, extra)...))
	}
	return r
}

// fieldWKB has so many extra ordinates, and the given type and perhaps SRID.
func fieldWKB(order binary.ByteOrder, extra int, header ...int64) string {
	r := record{order: order}
	r.WriteByte(map[binary.ByteOrder]byte{binary.LittleEndian: 1}[order])
	return r.words(header...).words(1, 5).points(field, extra).String()
}

func inHex(data string) string { return hex.EncodeToString([]byte(data)) }

// shp returns a .shp file with a polygon for each list of rings.
func shp(shapes ...[][][2]float64) string {
	body := record{order: binary.BigEndian}
	for i, rings := range shapes {
		var starts []int64
		var all [][2]float64
		for _, ring := range rings {
			starts, all = append(starts, int64(len(all))), append(all, ring...)
		}
		content := record{order: binary.LittleEndian}
		content.words(5).points(make([][2]float64, 2), 0).words(int64(len(rings)), int64(len(all))).words(starts...).points(all, 0)
		body.words(int64(i+1), int64(content.Len()/2)).Write(content.Bytes())
	}
	header := record{order: binary.BigEndian}
	return header.words(9994, 0, 0, 0, 0, 0, int64(50+body.Len()/2)).String() + strings.Repeat("\x00", 72) + body.String()
}

// dbf returns a table with one field, "NAME". A name that starts with * is a deleted row.
func dbf(names ...string) string {
	r := record{order: binary.LittleEndian}
	r.words(3, int64(len(names)), 65|11<<16, 0, 0, 0, 0, 0).WriteString("NAME\x00\x00\x00\x00\x00\x00\x00C")
	r.words(0, 10, 0, 0, 0).WriteByte('\r')
	for _, name := range names {
		if !strings.HasPrefix(name, "*") {
			name = " " + name
		}
		r.WriteString((name + strings.Repeat(" ", 11))[:11])
	}
	return r.String()
}

// zipped takes names and contents by turns.
func zipped(entries ...string) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for i := 0; i < len(entries); i += 2 {
		entry, _ := w.Create(entries[i])
		fmt.Fprint(entry, entries[i+1])
	}
	w.Close()
	return data.String()
}

func placemark(content string) string { return "<kml><Placemark>" + content + "</Placemark></kml>" }

func link(href string) string {
	return "<kml><NetworkLink><Link><href>" + href + "</href></Link></NetworkLink></kml>"
}

func withProperties(properties, geometry string) string {
	return `{"type":"Feature","properties":{` + properties + `},"geometry":` + geometry + `}`
}

const (
	bareField = `"" Unstated 0 none..none`
	kmlZones  = `"field" Unstated 0 0 m AGL..120 m AGL {"begin":"2026"}; "Süd" KeepOut 0 none..none`
)

// samples gives each file's volumes as describe does.
var samples = []struct{ format, data, want string }{
	{"GeoJSON", collection(withProperties(`"Keep":"IN","floor":"10","ceiling":120`, fieldJSON), withProperties(`"keep":"out","radius_km":0.5,"ceiling":"FL95"`, middle)),
		`"" KeepIn 0 10..120; "" KeepOut 0 none..FL 95`},
	{"GeoJSON", collection(fieldJSON, `{"type":"Circle","coordinates":[8.55,47.35],"radius":500}`), bareField + "; " + bareField},
	{"GeoJSON", collection(fieldJSON, withProperties(`"type":"Circle","radius":0.5,"radius_units":"km"`, middle)), bareField + "; " + bareField},
	{"GeoJSON", collection(fieldJSON, withProperties(`"subType":"CircleMarker","radius":10`, middle)), bareField},
	{"GeoJSON", ed318Sample, `"A1" Unrestricted 0 none..none; "Süd" KeepOut 0 50 ft AGL..3000 ft WGS84 [{"schedule":[]}]`},
	{"ED269", ed269Sample, `"A1" Unrestricted 0 0 m AGL..120 m AGL; "Süd" KeepOut 0 none..3000 ft AMSL [{"permanent":"NO"}]`},
	{"Plan", planSample, `"" KeepIn 1 none..none; "" KeepOut 0 none..none`},
	{"Plan", `{"fileType":"Plan","geoFence":{"version":1,"polygon":[[47.3,8.5],[47.3,8.6],[47.4,8.6],[47.4,8.5]]}}`, `"" KeepIn 1 none..none`},
	{"Waypoints", waypointsSample, `"" KeepIn 3 none..none; "" KeepOut 0 none..none`},
	{"PointList", "#saved by Mission Planner 1.3\n" + fieldList + "47.3 8.5\n", bareField},
	{"PointList", strings.ReplaceAll(fieldList+"47.3 8.5", ".", ","), bareField},
	{"PointList", "#saved by APM Planner 1.3\n47.35 8.55\n" + fieldList + "47.3 8.5\n", `"" KeepIn 0 none..none`},
	{"PointList", "47.35 8.55\n" + fieldList + "47.3 8.5\n", `"" KeepIn 0 none..none`},
	{"PointList", "0 60\n" + fieldList + "47.3 8.5\n", `"" KeepIn 0 0 m AMSL..60 m AMSL`},
	{"PointList", "# limits\n400 900\nDMS 47 18 0 8 30 0\n47.3 8.6\n47.4 8.6\n47.4 8.5\n", `"" KeepIn 0 400 m AMSL..900 m AMSL`},
	{"OpenAir", openAirSample, `"field" KeepOut 0 2500 ft AMSL..FL 95 ["2026-01-01T00:00Z/NONE"]; "Süd" KeepOut 0 0 m AGL..300 m AGL`},
	{"KML", kmlSample, kmlZones},
	{"KML", strings.NewReplacer("UTF-8", "ISO-8859-1", "ü", "\xfc").Replace(kmlSample), kmlZones},
	{"KML", placemark("<MultiGeometry>" + fieldKML + "</MultiGeometry>"), bareField},
	{"Zip", zipped("doc.kml", link("layers/a.kml"), "layers/A.kml", kmlSample, "files/pin.png", ""), kmlZones},
	{"Zip", zipped("a/Z.SHP", shp([][][2]float64{field}, [][][2]float64{field}), "a/Z.DBF", dbf("*old", "\xde\xe3"), "a/Z.cpg", "ANSI 1251", "a/Z.prj", wgs84PRJ, "__MACOSX/a/._Z.SHP", "x"),
		`"Юг" Unstated 0 none..none`},
	{"CSV", csvSample, `"field" KeepIn 0 none..120; "Süd" KeepOut 0 none..300 m AGL`},
	{"CSV", "Zones;;\r\n;;\r\n;Polygon;Name\r\n0;" + fieldWKT + ";S\xfcd\r\n1;;none\r\n", `"Süd" Unstated 0 none..none`},
	{"CSV", "polygon\tname\n" + fieldWKT + "\ta, b; c\n", `"a, b; c" Unstated 0 none..none`},
	{"CSV", "name|geom\nx|" + inHex(fieldWKB(binary.LittleEndian, 0, 3)), `"x" Unstated 0 none..none`},
	{"WKT", fieldWKT, bareField},
	{"WKB", fieldWKB(binary.LittleEndian, 0, 3), bareField},
	{"WKB", fieldWKB(binary.BigEndian, 2, 3003), bareField},
	{"WKB", "\x01\x06\x00\x00\x00\x01\x00\x00\x00" + fieldWKB(binary.BigEndian, 1, 2003), bareField},
	{"WKB", `\x` + inHex(fieldWKB(binary.LittleEndian, 1, 0xa0000003, 4326)) + "\n", bareField},
}
