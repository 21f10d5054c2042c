package geofile_test

import (
	"encoding/binary"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// each writes n zones, 0.01° wide and 0.02° apart. The verbs of form are a
// zone's number, west, south, east and north.
func each(n int, form, separator string) string {
	zones := make([]string, n)
	for i := range zones {
		west, south := 1+float64(i%400)/50, 40+float64(i/400)/50
		degrees := func(x float64) string { return fmt.Sprintf("%.2f", x) }
		zones[i] = fmt.Sprintf(form, i, degrees(west), degrees(south), degrees(west+0.01), degrees(south+0.01))
	}
	return strings.Join(zones, separator)
}

const (
	ringForm = `{"type":"Polygon","coordinates":[[[%[2]s,%[3]s],[%[4]s,%[3]s],[%[4]s,%[5]s],[%[2]s,%[5]s],[%[2]s,%[3]s]]]}`
	wktForm  = `POLYGON ((%[2]s %[3]s, %[4]s %[3]s, %[4]s %[5]s, %[2]s %[5]s, %[2]s %[3]s))`
)

var largeFiles = []struct {
	format string
	write  func(n int) string
}{
	{"GeoJSON", func(n int) string {
		return collection(each(n, withProperties(`"name":"z%[1]d","keep":"out"`, ringForm), ","))
	}},
	{"circles", func(n int) string { return each(n, "CIRCLE (%[3]s %[2]s, 300)", "\n") }},
	{"ED-269", func(n int) string {
		return `{"features":[` + each(n, `{"name":"z%[1]d","restriction":"PROHIBITED","geometry":[{"uomDimensions":"M","horizontalProjection":`+ringForm+`}]}`, ",") + `]}`
	}},
	{"plan", func(n int) string {
		return `{"geoFence":{"polygons":[` + each(n, `{"inclusion":false,"polygon":[[%[3]s,%[2]s],[%[3]s,%[4]s],[%[5]s,%[4]s],[%[5]s,%[2]s]]}`, ",") + `]}}`
	}},
	{"waypoints", func(n int) string {
		const item = "%[1]d 0 0 5002 3 0 0 0 "
		return "QGC WPL 110\n" + each(n, item+"%[3]s %[2]s 0 0\n"+item+"%[3]s %[4]s 0 0\n"+item+"%[5]s %[4]s 0 0", "\n")
	}},
	{"OpenAir", func(n int) string {
		return each(n, "AC R\nAN z%[1]d\nAL GND\nAH FL95\nDP %[3]sN %[2]sE\nDP %[3]sN %[4]sE\nDP %[5]sN %[4]sE\nDP %[5]sN %[2]sE", "\n")
	}},
	{"KML", func(n int) string {
		return "<kml>" + each(n, "<Placemark><name>z%[1]d</name><Polygon><outerBoundaryIs><LinearRing><coordinates>"+
			"%[2]s,%[3]s %[4]s,%[3]s %[4]s,%[5]s %[2]s,%[5]s</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>", "\n") + "</kml>"
	}},
	{"shapefile", func(n int) string {
		shapes := make([][][][2]float64, n)
		for i := range shapes {
			west, south := float64(i%400)/50, float64(i/400)/50
			shapes[i] = [][][2]float64{box(west, south, west+0.01, south+0.01)}
		}
		return zipped("z.shp", shp(shapes...), "z.dbf", dbf(strings.Fields(each(n, "z%[1]d", " "))...))
	}},
	{"CSV", func(n int) string { return "name;wkt\n" + each(n, "z%[1]d;"+wktForm, "\n") }},
	{"WKB", func(n int) string { return strings.Repeat(inHex(fieldWKB(binary.LittleEndian, 0, 3))+"\n", n) }},
}

// cost reads a file of n zones, and returns the bytes allocated for each.
func cost(tb testing.TB, data string, n int) (a *geofile.Airspace, allocated float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	a = mustReadAirspace(tb, data)
	runtime.ReadMemStats(&after)
	if len(a.Volumes) != n {
		tb.Fatalf("got %d volumes, want %d", len(a.Volumes), n)
	}
	return a, float64(after.TotalAlloc-before.TotalAlloc) / float64(n)
}

func TestMemoryIsLinear(t *testing.T) {
	if testing.Short() {
		t.Skip("the files are large")
	}
	few := seeded.Scale(500)
	many := 10 * few
	for _, c := range largeFiles {
		_, small := cost(t, c.write(few), few)
		if _, large := cost(t, c.write(many), many); large > 1.5*small {
			t.Errorf("%s: a zone takes %.0f bytes among %d, and %.0f among %d", c.format, small, few, large, many)
		}
	}
}

func BenchmarkReadAirspace(b *testing.B) {
	for _, c := range largeFiles {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(c.format, "/", n), func(b *testing.B) {
				data, allocated := c.write(n), 0.0
				b.ResetTimer()
				for range b.N {
					_, allocated = cost(b, data, n)
				}
				b.ReportMetric(b.Elapsed().Seconds()*1e6/float64(b.N*n), "µs/zone")
				b.ReportMetric(allocated, "B/zone")
			})
		}
	}
}
