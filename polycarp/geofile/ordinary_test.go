package geofile_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

const (
	allowed   = polycarp.Allowed
	forbidden = polycarp.Forbidden
	undecided = polycarp.Undecided
)

// A probe is a place, and the verdict on a fix 50 m above the ground there, which is 1,000 m above the sea.
type probe struct {
	x, y float64
	want polycarp.Verdict
}

func checkProbes(t *testing.T, what string, a *geofile.Airspace, probes []probe) {
	t.Helper()
	rules, err := a.Rules()
	if err != nil {
		t.Fatalf("%.200s: %v", what, err)
	}
	for _, p := range probes {
		fix := polycarp.Fix{X: p.x, Y: p.y, Altitude: polycarp.Altitude{Value: 50, Unit: polycarp.Meters, Reference: polycarp.Ground}}
		fix.OtherAltitudes = append(fix.OtherAltitudes, polycarp.Altitude{Value: 1000, Unit: polycarp.Meters, Reference: polycarp.SeaLevel})
		fix.OtherAltitudes = append(fix.OtherAltitudes, polycarp.Altitude{Value: 33, Unit: polycarp.FlightLevel, Reference: polycarp.StandardPressure})
		if got := rules.CheckFix(fix); got != p.want {
			t.Errorf("%.300s: (%v, %v) is %v, want %v\n%q", what, p.x, p.y, got, p.want, a.Skipped)
		}
	}
}

func TestOrdinaryFiles(t *testing.T) {
	for _, c := range []struct {
		file      string
		zones     int
		described string // a pattern for the volumes and what was assumed
		probes    []probe
	}{
		{"no-fly-map-as-keep-in.kml", 1, "KeepOut", []probe{{21.15, 44.15, forbidden}, {21.5, 44.5, allowed}}},
		{"mixed-types.geojson", 2, "KeepOut", []probe{{21.35, 44.15, forbidden}}},
		{"ceiling-in-feet.geojson", 1, `\.\.300 ft AGL`, nil},
		{"limits-in-properties.geojson", 1, `60 m AGL\.\.120 m AGL`, nil},
		{"openair-level-words.txt", 5, `AGL\.\.unknown.*AGL\.\.unknown.*AGL\.\.none.*AGL\.\.none.*"NOTAM".*"BCTA"`, nil},
		{"openair-trailing-text.txt", 2, `\[\]$`, []probe{{21.19, 44.12, forbidden}, {21.11, 44.18, allowed}}},
		{"openair-unknown-records.txt", 2, `\["AP 03.02.2031.07:00Z-04.02.2031.16:00Z","AW 1"\]`, []probe{{21.19, 44.12, forbidden}}},
		{"openair-centre-carried-over.txt", 2, `shelf"\): it has no V X=`, []probe{{21.5, 44.59, forbidden}, {21.5, 44.61, allowed}}},
		{"openair-arc-of-no-length.txt", 2, "one point", nil},
		{"openair-two-point-cable.txt", 2, "taken as a cable", []probe{{21.1, 44.1, undecided}, {21.101, 44.1, allowed}}},
		{"openair-wide-band.txt", 1, "two radii", []probe{{21.15, 43.992, allowed}, {21.15, 43.9995, allowed}, {21.15, 44.001, forbidden}}},
		{"pole-edge-rounded.geojson", 1, "", []probe{{0, -85, allowed}, {179, -85, allowed}, {-179, -85, allowed}, {0, -60, forbidden}}},
		{"geoserver-extras.zip", 2, "", nil},
		{"shapefile-edited-grown.zip", 2, `"Ash".*"Birch"`, []probe{{21.2, 44.75, allowed}, {22.2, 44.75, forbidden}}},
		{"shapefile-edited-shrunk.zip", 2, `"Ash".*"Birch"`, []probe{{21.4, 44.4, forbidden}, {22.4, 44.4, allowed}}},
	} {
		a := mustReadAirspace(t, testFile(t, "ordinary", c.file))
		if got := fmt.Sprint(describe(a), a.Assumed); len(a.Volumes) != c.zones || !regexp.MustCompile(c.described).MatchString(got) {
			t.Errorf("%s: got %s, want %d zones and %s", c.file, got, c.zones, c.described)
		}
		checkProbes(t, c.file, a, c.probes)
	}
	for file, want := range map[string]string{
		"openair-arc-of-no-length.txt": "[[[[21.1 44.1] [21.2 44.1] [21.2 44.2] [21.1 44.2]]]]",
		"openair-trailing-text.txt":    "[[[[21.1 44.1] [21.2 44.1] [21.2 44.2]]]]",
	} {
		if got := fmt.Sprint(mustReadAirspace(t, testFile(t, "ordinary", file)).Volumes[1].Polygons); got != want {
			t.Errorf("%s: got %s, want %s", file, got, want)
		}
	}
}

func TestLegAcrossACable(t *testing.T) {
	rules, _ := mustReadAirspace(t, testFile(t, "ordinary", "openair-two-point-cable.txt")).Rules()
	for feet, want := range map[[2]float64]polycarp.Verdict{{4100, 4100}: undecided, {4000, 4200}: undecided, {4099, 4099}: undecided, {4500, 4500}: allowed} {
		at := func(y, feet float64) polycarp.Fix {
			return polycarp.Fix{X: 21.102778, Y: y, Altitude: polycarp.Altitude{Value: feet, Unit: polycarp.Feet, Reference: polycarp.SeaLevel}}
		}
		if got, _ := rules.CheckRoute([]polycarp.Fix{at(44.091389, feet[0]), at(44.111389, feet[1])}); got != want {
			t.Errorf("at %v ft the leg is %v, want %v", feet, got, want)
		}
	}
}

func TestOpenAirHabits(t *testing.T) {
	const circle = "V X=47N 8E\nDC 1\n"
	inCircle := []probe{{8, 47.016, forbidden}, {8, 47.018, allowed}}
	inDoubt := []probe{{8, 47.016, undecided}, {8, 47.018, allowed}}
	for _, c := range []struct {
		records, assumed string
		probes           []probe
	}{
		{"AL GND\nAH NOTAM\n" + circle, `"NOTAM".*undecided`, inDoubt},
		{"AL FL 65 (MNM ALT 5500FT)\nAH FL95\n" + circle, "undecided", inDoubt},
		{"AL GND\nAH 2000ft; FL65 on Sundays\n" + circle, "undecided", inDoubt},
		{"AL\nAH FL95\n" + circle, "undecided", inDoubt},
		{"AL GND\nAH 1.500 m\n" + circle, "undecided", inDoubt},
		{"AL GND\nAH 3.500 ft\n" + circle, `as "3500 ft"`, inCircle},
		{"AL GND\nAH 10,000\n" + circle, `as "10000"`, inCircle},
		{"AL 5000\nAH 2000\n" + circle, "above its AH", inDoubt},
		{"AL 9000 ft\nAH 9000 ft\n" + circle, "same as its AH", inDoubt},
		{"AL UNL\nAH FL95\n" + circle, "above its AH", inDoubt},
		{"AL GND\nAH GND\n" + circle, "unknown", inDoubt},
		{"AL Surface ; all\nAH Unltd.\nV Z=100\nVX=47:00:00,0N 8:00:00,0E 12\nDC 1,0 ; nm\n", `^\[\]$`, inCircle},
		{"AD a remark\nSee the chart\n" + circle, `"AD".*"SEE"`, inCircle},
		{"V X=47N 8E\nDP 47:01N 8E\nDB 47:01N 8E, 47:01N 8E\n", "as a circle", inCircle},
		{"V W=2\nDY 47N 8E\nDY 47N 8.1E\nDY 47.1N 8.1E\n", "airway", append(inDoubt, probe{8.05, 46.99, undecided}, probe{8.05, 47.05, allowed})},
	} {
		a := mustReadAirspace(t, "AC R\n"+c.records)
		if !regexp.MustCompile(c.assumed).MatchString(fmt.Sprint(a.Assumed)) {
			t.Errorf("%s: assumed %q, want %s", c.records, a.Assumed, c.assumed)
		}
		checkProbes(t, c.records, a, c.probes)
	}
	for _, record := range []string{"DP 44N06:00 021E06:00", "DP 44N 21E 45N 22E", "DP 44N 21E; 45N 22E", "D=-", "44N 21E", "AZ 44N 21E"} {
		if _, err := geofile.ReadAirspace(strings.NewReader("AC R\nDP 1N 1E\nDP 1N 2E\nDP 2N 2E\n" + record)); !strings.Contains(fmt.Sprint(err), "line 5") {
			t.Errorf("%s gave %v", record, err)
		}
	}
}

func TestSpreadsheetHabits(t *testing.T) {
	table := "name;wkt;ceiling;radius\n1,5;POINT (8 47);120,5;0,5 km\n"
	if got, want := describe(mustReadAirspace(t, table)), `"1,5" Unstated 0 none..120.5`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := mustReadAirspace(t, strings.Replace(table, "120,5", "1.205E+02", 1)).Volumes[0].Ceiling.Value; got != 120.5 {
		t.Errorf("1.205E+02 is %v", got)
	}
	for _, c := range [][3]string{
		{"120,5", "1,200", "ceiling"},
		{"1,5", "\x83\x65\x83\x58\x83\x67", "not UTF-8"}, // katakana, in Shift-JIS
		{"1,5", "\x8e\x52\x93\x63", "not UTF-8"},         // two kanji
	} {
		if _, err := geofile.ReadAirspace(strings.NewReader(strings.Replace(table, c[0], c[1], 1))); !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("%q gave %v", c[1], err)
		}
	}
}

func TestNationalFiles(t *testing.T) {
	for name, zones := range map[string]int{"australia": 1898, "switzerland": 334, "germany": 678, "slovenia": 58} {
		a, err := geofile.ReadAirspaceFile(shareddata.Path(t, "zones", "national", name+".txt"))
		if err != nil {
			t.Error(err)
		} else if t.Logf("%s: %q", name, a.Assumed); len(a.Volumes) != zones || len(a.Skipped) > 0 {
			t.Errorf("%s has %d zones, not %d, and skips %q", name, len(a.Volumes), zones, a.Skipped)
		}
	}
}
