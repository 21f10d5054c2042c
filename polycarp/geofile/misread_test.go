package geofile_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

func oneRecord(rings ...[][2]float64) string {
	return zipped("z.dbf", dbf("x"), "z.shp", shp(rings))
}

func beside(feature string) string { return collection(fieldJSON, feature) }

func together(geometries ...string) string {
	return `{"type":"GeometryCollection","geometries":[` + strings.Join(geometries, ",") + `]}`
}

const (
	notched     = "(0 0, 8 0, 8 4, 4 4, 4 8, 0 8)"
	circleOfTwo = `{"type":"Circle","coordinates":[8.55,47.35],"radius":2}`
)

// Each of these files has a reading that loses a zone or a hole, or moves a boundary.
func TestLikelyMisreadingsAreRefused(t *testing.T) {
	for data, why := range map[string]string{
		"AC R\nV X=47:21,5 N 008:33,5 E\nDC 1\n": `line 2.*decimal point`,
		"AC R\nV X=47,35 N 8,55 E\nDC 1\n":       `line 2.*decimal point`,

		"DP 1N 1E\nDP 1N 2E\nDP 2N 2E\n" + openAirSample: `line \d.*shape comes before its AC`,

		withProperties(`"radius":500`, together(fieldJSON, `{"type":"Point","coordinates":[9,47]}`)):                   `\(9, 47\).*feature of its own`,
		together(fieldJSON, `{"type":"Point","coordinates":[8.55,47.35],"layer":{"upper":50,"upperReference":"AGL"}}`): `layer.*no area`,

		"POLYGON (" + notched + ", " + notched + ")":                             `ring 1 .*all of its shell`,
		"POLYGON (" + notched + ", (8 4, 4 4, 4 8))":                             `ring 1 .*outside its shell`,
		oneRecord(box(0, 0, 9, 9), box(9, 0, 0, 9)):                              `ring 1 .*all of its shell`,
		oneRecord(box(0, 0, 9, 9), box(3, 3, 6, 6)):                              `\(3, 3\).*same way`,
		oneRecord(box(9, 0, 0, 9), box(6, 3, 3, 6)):                              `\(6, 3\).*same way`,
		oneRecord(box(0, 0, 9, 9), [][2]float64{{0, 4}, {4, 6}, {4, 2}, {0, 4}}): `\(0, 4\).*same way`,

		beside(withProperties(`"radius":2,"uom":"NM"`, middle)):           `"uom".*"radius_units"`,
		beside(withProperties(`"radius":2,"uomDimensions":"FT"`, middle)): `"uomDimensions".*"radius_units"`,
		beside(withProperties(`"radius":2000`, circleOfTwo)):              `two radii`,

		beside(withProperties(`"WKT":"`+fieldWKT+`"`, "null")):                 `feature 2.*"WKT".*polygon`,
		beside(withProperties(`"outline":`+fieldJSON, middle)):                 `feature 2.*"outline".*polygon`,
		beside(`{"type":"Feature","geometry":null,"place":` + fieldJSON + `}`): `feature 2.*"place".*polygon`,

		"ceiling,wkt\nft,\n300,\"" + fieldWKT + "\"\n":  `feature 1.*"ceiling" is "ft"`,
		beside(withProperties(`"ceiling":120`, middle)): `feature 2.*only a point`,

		"geom,bbox\n\"POLYGON ((0 0, 9 0, 0 9))\",\"POLYGON ((0 0, 9 0, 9 9, 0 9))\"\n": `"geom".*"bbox"`,
		zipped("a.kml", kmlSample, "diversion_zones.txt", openAirSample):                `may have zones`,

		testFile(t, "ordinary", "px4-two-fences.txt"):                                        `line 7.*second fence`,
		"0 700\n" + fieldList + "0 120\n45.1 22.1\n45.1 22.2\n45.2 22.2\n":                   `line 6.*second fence`,
		"0 700\n47 8\n47 9\n48 9\n0 1100\n":                                                  `line 5.*second fence`,
		testFile(t, "ordinary", "home-circle.waypoints"):                                     `line 2.*command 5005`,
		"QGC WPL 110\n0 0 0 5017 150 0 0 0 0 0 0 0\n":                                        `line 2.*command 5017`,
		strings.Replace(waypointsSample, "WPL 110", "WPL 130", 1):                            `version "130"`,
		testFile(t, "ordinary", "home-circle.plan"):                                          `feature 1.*version 2`,
		strings.Replace(planSample, `{"inclusion":true`, `{"version":2,"inclusion":true`, 1): `feature 1.*version 2`,
		strings.Replace(planSample, `"circle":`, `"homeCentered":true,"circle":`, 1):         `feature 2.*home`,
		strings.Replace(planSample, `"mission"`, `"version":2,"mission"`, 1):                 `plan.*version 2`,
		strings.Replace(planSample, `"command":16`, `"command":5005`, 1):                     `command 5005`,

		strings.Replace(csvSample, "in,120", "in,1.200", 1):   `"ceiling".*thousands`,
		strings.Replace(csvSample, ",500", ",1.500 m", 1):     `radius.*thousands`,
		strings.Replace(ed318Sample, "3000", `"3.000"`, 1):    `thousands`,
		strings.Replace(ed269Sample, "3000", `"3.000"`, 1):    `thousands`,
		strings.Replace(ed269Sample, "1640.42", `"1.640"`, 1): `thousands`,

		"-17.1 179.9\n-17.1 -179.9\n-16.9 -179.9\n-16.9 -179.95\n": `may be a vertex`,
		"-33.5 151.2\n-36.1 148.1\n-36.1 148.5\n-36.2 148.2\n":     `may be a vertex`,
	} {
		if _, err := geofile.ReadAirspace(strings.NewReader(data)); !regexp.MustCompile(why).MatchString(fmt.Sprint(err)) {
			t.Errorf("%.300q: got %v, want %s", data, err, why)
		}
	}
}

// These are the sound neighbours of those files.
func TestReadingsThatAreClear(t *testing.T) {
	const in, out = polycarp.Allowed, polycarp.Forbidden
	for _, c := range []struct {
		data string
		opt  geofile.Option
		x, y float64
		want polycarp.Verdict
	}{
		{"AC R\nV X=47.5N,8.5E\nDB 47.6N 8.5E,47.4N 8.5E\n", nil, 8.55, 47.5, out},
		{"POLYGON (" + notched + ", (0 0, 4 4, 8 0))", nil, 4, 1, out},
		{"POLYGON (" + notched + ", (0 0, 4 4, 8 0))", nil, 1, 4, in},
		{"POLYGON ((170 0, -170 0, -170 9, 170 9), (175 2, -175 2, -175 4, 175 4))", geofile.ShortWay(), 180, 3, out},
		{"POLYGON ((0 40, 60 40, 60 50, 0 50), (1 41, 59 41, 30 50))", geofile.Geodesic(), 30, 48, out},
		{"POLYGON ((368 0, 377 0, 377 9, 368 9), (10 2, 12 2, 12 4, 10 4))", nil, 11, 3, out},
		{"POLYGON ((368 0, 377 0, 377 9, 368 9), (10 2, 12 2, 12 4, 10 4))", nil, 11, 5, in},
		{oneRecord(box(0, 0, 5, 5), box(3, 3, 9, 9)), nil, 4, 4, in},
		// These are 1,890 m and 2,113 m north of the centre.
		{withProperties(`"radius_units":"km"`, circleOfTwo), nil, 8.55, 47.367, in},
		{withProperties(`"radius_units":"km"`, circleOfTwo), nil, 8.55, 47.369, out},
		{withProperties(`"radius":2`, circleOfTwo), nil, 8.55, 47.367, out},
		{withProperties(`"radius":"2 km","uom":"FT"`, middle), nil, 8.55, 47.367, in},
		{withProperties(`"radius":2000,"uom":"M"`, middle), nil, 8.55, 47.367, in},
		{withProperties(`"WKT":"`+fieldWKT+`"`, fieldJSON), nil, 8.55, 47.35, in},
		{"a,b,c\n\"" + fieldWKT + "\",\"" + fieldWKT + "\",POINT (1 1)\n", nil, 8.55, 47.35, in},
		{zipped("a.kml", kmlSample, "a.VERSION.txt", "5.1"), nil, 9, 47, out},
		{withProperties(`"radius":50000,"ceiling":9,"keep":"out"`, together(fieldJSON, middle)), nil, 8.7, 47.35, in},
		{withProperties(`"radius":"2.000 km"`, middle), nil, 8.55, 47.367, in},
		{"0 700\n47.3 8.5\n47.3 8.6\n47.4 8.6\n48 8\n", nil, 9, 47, out},
		{"0 700\n8.5 47.3\n8.6 47.3\n8.6 47.4\n8 48\n", nil, 9, 47, out},
		{strings.Replace(waypointsSample, "0 5000", "0 5100", 1), nil, 8.52, 47.32, in},
		{"0 121.92\n" + fieldList, nil, 9, 47, out},
	} {
		a, err := geofile.ReadAirspace(strings.NewReader(c.data), c.opt)
		rules, _ := a.Rules()
		if got := rules.Check(c.x, c.y); got != c.want {
			t.Errorf("%.300q at (%v, %v): got %v (%v), want %v", c.data, c.x, c.y, got, err, c.want)
		}
	}
}
