package geofile_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// Each export is read as its source is. One that is refused is read after the command that its refusal gives.
func TestExportsOfGDAL(t *testing.T) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil || testing.Short() {
		t.Skip("ogr2ogr is absent, or the tests are short")
	}
	source := collection(
		withProperties(`"name":"Süd, \"A\"","keep":"in","ceiling":120.5`, polygon(`[`+fieldRing+`,[[8.51,47.38],[8.52,47.39],[8.52,47.38],[8.51,47.38]]]`)),
		withProperties(`"name":"two","keep":"out","ceiling":null`, `{"type":"MultiPolygon","coordinates":[`+rings+`,[[[8.54,47.34],[8.56,47.34],[8.55,47.36],[8.54,47.34]]]]}`))
	want := describe(mustReadAirspace(t, source))
	exports := []string{
		"z.shp", "z.shp -lco ENCODING=CP850 -dim XYZM", "z.shp.zip -t_srs EPSG:4258", "z.kml -f KML", "z.kml -f LIBKML", "z.kmz -f LIBKML", "z.geojsonl -f GeoJSONSeq",
		"z.csv -lco GEOMETRY=AS_WKT -dim XYZ", "z.csv -lco GEOMETRY=AS_WKT -lco SEPARATOR=TAB -lco WRITE_BOM=YES -lco LINEFORMAT=CRLF",
		"refused.shp -t_srs EPSG:3857", "refused.shp -t_srs EPSG:4230", "refused.gpkg", "refused.fgb -lco SPATIAL_INDEX=NO", "refused.gml",
	}
	if !seeded.Long() { // one that is read, and one that is refused
		exports = []string{"z.shp", "refused.gpkg"}
	}
	for _, export := range exports {
		dir := t.TempDir()
		run := func(args string) {
			command := exec.Command("ogr2ogr", strings.Fields(args)...)
			command.Dir = dir
			if output, err := command.CombinedOutput(); err != nil {
				t.Fatalf("ogr2ogr %s: %v\n%s", args, err, output)
			}
		}
		if err := os.WriteFile(filepath.Join(dir, "source.geojson"), []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		run(export + " source.geojson")
		name := strings.Fields(export)[0]
		a, err := geofile.ReadAirspaceFile(filepath.Join(dir, name))
		if strings.HasPrefix(name, "refused") {
			if err == nil || !strings.Contains(err.Error(), "ogr2ogr") {
				t.Fatalf("%s gave %v", export, err)
			}
			_, advice, _ := strings.Cut(err.Error(), "ogr2ogr")
			advice, _, _ = strings.Cut(advice, "FILE")
			run(advice + name)
			a, err = geofile.ReadAirspaceFile(filepath.Join(dir, "zones.geojson"))
		}
		if err != nil {
			t.Fatalf("%s: %v", export, err)
		}
		if got := describe(a); got != want {
			t.Fatalf("%s:\n got %s\nwant %s", export, got, want)
		}
		first, second := a.Volumes[0].Fence, a.Volumes[1].Fence
		if first.Locate(8.57, 47.37) != polycarp.Inside || first.Locate(8.518, 47.382) != polycarp.Outside ||
			second.Locate(1, 1) != polycarp.Inside || second.Locate(8.55, 47.345) != polycarp.Inside {
			t.Errorf("%s has other shapes than its source", export)
		}
	}
}

// Real borders have holes that touch, spikes and rings of no area. None of that is a lost zone.
func TestRealBordersAreNotRefused(t *testing.T) {
	names, _ := filepath.Glob(filepath.Join(shareddata.Path(t, "regions"), "*.geojson"))
	if len(names) == 0 {
		t.Fatal("there are no borders")
	}
	for _, name := range names {
		if _, err := geofile.ReadAirspaceFile(name, geofile.ShortWay()); err != nil {
			t.Error(err)
		}
	}
}
