package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

// A question is a command line, with @ before its file's name, and a pattern for all that follows the point.
type question struct{ args, want string }

func ask(t *testing.T, dir string, questions []question) {
	for _, q := range questions {
		args := strings.Fields(q.args)
		for i, arg := range args {
			if name, ok := strings.CutPrefix(arg, "@"); ok {
				args[i] = filepath.Join(dir, name)
			}
		}
		var out strings.Builder
		err := run(args, nil, &out)
		got := strings.Join(strings.Fields(strings.TrimPrefix(out.String(), args[len(args)-1])), " ")
		if err != nil {
			got = "refused: " + err.Error()
		}
		if !regexp.MustCompile("(?s)^(" + q.want + ")$").MatchString(got) {
			t.Errorf("geofence %s\n gave %s\n want %s", q.args, got, q.want)
		}
	}
}

const nowhere = "Outside every zone"

// Each of these files has a zone that is easy to lose.
func TestNoZoneIsLost(t *testing.T) {
	const plant = `Forbidden Inside "field", Inside "plant"`
	ask(t, "../../polycarp/geofile/testdata/lost", []question{
		{"@circle-ed318.geojson 8.551,47.35", plant},
		{"@circle-tile38.geojson 8.551,47.35", plant},
		{"@circle-radius-property.geojson 8.551,47.35", plant},
		{"@traccar-circle.wkt 8.551,47.35", `Allowed Inside "zone 1"`},
		{"@traccar-lat-lon.wkt 151.15,-33.85", `refused: .*is -latitude-first\)`},
		{"-latitude-first @traccar-lat-lon.wkt 151.15,-33.85", `Allowed Inside "zone 1"`},
		{"@closed-linestring.geojson 8.55,47.35", `Forbidden Inside "field", Inside "yard"`},
		{"@layers-ed318.geojson 8.55,47.35,500", "Forbidden " + nowhere},
		{"@layers-ed318.geojson 8.51,47.31,20", "Forbidden " + nowhere},
		{"@layers-ed318.geojson 8.55,47.35,20", `Allowed Inside "stepped zone"`},
		{"-margin 15 @past-180-whole.geojson 147,-32", `Forbidden Inside "region"`},
		{"-margin 15 @past-180-part.geojson -179.95,-18.6", `Forbidden Inside "hexagon"`},
		{"@past-360.geojson 8.55,47.35", `Forbidden Inside "second world"`},
		{"@wide-box.geojson 0,0", `Forbidden Inside "world box"`},
		{"-shortway @wide-box.geojson 0,0", `Forbidden Inside "world box"`},
		{"-margin 15 @impossible-query.geojson 37.65,-122.35", `Undecided Uncertain "airport"`},
		{"-margin 15 @impossible-query.geojson -1223500000,376500000", `Undecided Uncertain "airport"`},
		{"@arcgis-truncated.geojson 8.57,47.37", `refused: .*features are missing.*`},
		{"@second-shell-as-hole.geojson 8.57,47.37", `refused: .*"two sites".*ring 1 .*`},
		{"@projected-keepout.geojson 8.55,47.35", `refused: .*EPSG:2056.*-projected\)`},
		{"-projected @projected-keepout.geojson 2684000,1245000", `Forbidden Inside "site"`},
		{"-planar @projected-keepout.geojson 2684000,1245000", `Forbidden Inside "site"`},
		{"-margin 15 @adjacent-keep-in.geojson 7.5001,54.5", `Allowed .*`},
		{"@two-inclusions.geojson 8.52,47.32", `Allowed Inside "field"`},
		{"-inside-all @two-inclusions.geojson 8.52,47.32", `Forbidden Inside "field"`},
		{"-inside-all @two-inclusions.geojson 8.57,47.37", `Allowed Inside "field", Inside "permit"`},
	})
}

// Each of these maps is easy to read as leave to fly.
func TestNoFlyMaps(t *testing.T) {
	ask(t, "../../polycarp/geofile/testdata/ordinary", []question{
		{"@no-fly-map-as-keep-in.kml 21.15,44.15,50", `Forbidden Inside "Brindle airport"`},
		{"@no-fly-map-as-keep-in.kml 21.5,44.5,50", "Allowed " + nowhere},
		{"@mixed-types.geojson 21.35,44.15,50", `Forbidden Inside "R2 Range"`},
		{"@mixed-types.geojson 21.5,44.5,50", "Allowed " + nowhere},
		{"@ceiling-in-feet.geojson -97.05,35.15,91.4", `Allowed Inside "zone 1"`},
		{"@ceiling-in-feet.geojson -97.05,35.15,91.5", "Forbidden " + nowhere},
		{"@ceiling-in-feet.geojson -97.05,35.15,250", "Forbidden " + nowhere},
		{"@limits-in-properties.geojson 21.15,44.15,59", "Allowed " + nowhere},
		{"@limits-in-properties.geojson 21.15,44.15,61", `Forbidden Inside "Heron strip"`},
		{"@limits-in-properties.geojson 21.15,44.15,119", `Forbidden Inside "Heron strip"`},
		{"@limits-in-properties.geojson 21.15,44.15,121", "Allowed " + nowhere},
	})
}

// The right answers come from GEOS and GeographicLib.
func TestOutsideFiles(t *testing.T) {
	const airfield, clinic, circle = `Inside "Flugfeld Süd"`, `Inside "Clinic, east wing"`, `Inside "Fictitious circle"`
	questions := []question{
		{"@gdal/ogr.fgb 8.55,47.345", `refused: .*FlatGeobuf.*ogr2ogr.*`},
		{"@gdal/ogr-2056.geojson 8.55,47.345", `refused: .*EPSG:2056.*`},
		{"@gdal/ogr.wkb 8.55,47.345", `Allowed Inside "zone 1"`},
		{"@gdal/postgis-ewkb.hex 8.55,47.345", `Allowed Inside "zone 1", Inside "zone 2"`},
		{"@ed318/Example_Collection.json 2.62,48.99,100", `Forbidden Inside "LFPG-2"`},
		{"@ed269/ed269-lu.json 6.2,49.63,0", `Forbidden Inside "Findel Airport CTR"`},
		{"@ed269/ed269-lu.json 6.2,49.63,119", `Forbidden Inside "Findel Airport CTR"`},
		{"@ed269/ed269-lu.json 6.2,49.63,121", "Allowed " + nowhere},
		{"@ed269/ed269-lu.json 6.28,49.625", `Undecided Inside "Temporary restriction Kirchberg"`},
		{"@ed269/ed269-lu.json 6.28,49.625,60", `Undecided Uncertain "Temporary restriction Kirchberg"`},
		{"@ed269/ed269-lu.json 6.25,49.63", "Allowed " + nowhere},
		{"@openair/polygon.txt 10.75,54.35", `Undecided Inside "ED-R10B .*"`},
		{"@openair/polygon.txt 10.85,54.27", "Allowed " + nowhere},
		{"-altitudes AMSL @openair/circular.txt 10.42,53.41,600", `Forbidden Inside "ED-R3 .*"`},
		{"@openair/circular.txt 10.46,53.41", "Allowed " + nowhere},
		{"@kml/bare-linearring.kml -6.294,32.007", `Allowed Inside "field", Inside "plantation"`},
		{"@kml/bare-linearring.kml -6.3,32,50", `Allowed Inside "field"`},
		{"@autopilot/no-fence.plan 8.52,47.32", `refused: .*no fence`},
		{"@autopilot/fence.waypoints 8.525,47.387", `Forbidden Inside "zone 1", Inside "zone 2"`},
	}
	forEach := func(files string, answers ...question) {
		for _, file := range strings.Fields(files) {
			for _, q := range answers {
				questions = append(questions, question{"@" + file + " " + q.args, q.want})
			}
		}
	}
	inNeither := []question{{"8.515,47.385", "Forbidden " + nowhere}, {"8.7,47.3", "Forbidden " + nowhere}}
	forEach("gdal/source.geojson gdal/ogr.kml gdal/ogr.kmz gdal/ogr.shp gdal/ogr.shp.zip gdal/ogr-wkt.csv gdal/ogr-wkt-semicolon.csv",
		append(inNeither, question{"8.55,47.345,30", "Forbidden " + airfield + ", " + clinic}, question{"8.57,47.37,30", "Allowed " + airfield})...)
	forEach("gdal/ogr.wkb gdal/postgis-ewkb.hex", append(inNeither, question{"8.57,47.37", `Allowed Inside "zone 1"`})...)
	forEach("ed318/Example_Collection.json ed318/Example_GeoZone_Circle.json", question{"2.66,50.13,51", "Forbidden " + circle}, question{"2.66,50.13,149", "Forbidden " + circle},
		question{"2.66,50.13,49", "Allowed " + nowhere}, question{"2.66,50.13,151", "Allowed " + nowhere}, question{"2.7,50.13", "Allowed " + nowhere})
	forEach("autopilot/fence.plan autopilot/fence.waypoints",
		question{"8.52,47.32", `Allowed Inside "zone 1"`}, question{"8.551,47.35", `Forbidden Inside "zone 1", Inside "zone [23]"`}, question{"8.7,47.35", "Forbidden " + nowhere})
	forEach("autopilot/field.poly autopilot/field.fen", question{"8.55,47.33", `Allowed Inside "zone 1"`}, question{"8.7,47.35", "Forbidden " + nowhere})
	ask(t, shareddata.Path(t, "zones", "formats"), questions)
}
