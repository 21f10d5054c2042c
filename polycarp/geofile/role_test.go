package geofile_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp/geofile"
)

func fieldWith(properties string) string { return withProperties(properties, fieldJSON) }

// inFolders returns KML with the field in nested folders, and with a "type" unless that is "".
func inFolders(kind string, names ...string) string {
	kml := `<Placemark><ExtendedData><Data name="type"><value>` + kind + `</value></Data></ExtendedData>` + fieldKML + `</Placemark>`
	for i := range names {
		kml = "<Folder><name>" + names[len(names)-1-i] + "</name>" + kml + "</Folder>"
	}
	return "<kml>" + kml + "</kml>"
}

// assumes reports whether all that was assumed matches a pattern.
func assumes(a *geofile.Airspace, pattern string) bool {
	return regexp.MustCompile("^(" + pattern + ")$").MatchString(strings.Join(a.Assumed, "; "))
}

func TestRoles(t *testing.T) {
	const in, out, unstated = geofile.KeepIn, geofile.KeepOut, geofile.Unstated
	const noRole = "no role is stated for 1 of 1 zones.*keep-in.*"
	for _, c := range []struct {
		data    string
		want    geofile.Role
		assumed string
	}{
		{fieldWith(`"type":"Restricted"`), out, ""},
		{fieldWith(`"Zone Type":"No-Fly Zone"`), out, ""},
		{fieldWith(`"category":["danger"]`), out, ""},
		{fieldWith(`"TYPE_CODE":"R"`), out, `.*"TYPE_CODE", "R", is taken to mean keep-out`},
		{fieldWith(`"class":"inclusion"`), in, ""},
		{fieldWith(`"name":"Danger Hill","AIRSPACE_1":"D"`), unstated, `.*"name" has the words of a no-fly zone.*; ` + noRole},
		{fieldWith(`"type":"Unrestricted"`), unstated, `.*"Unrestricted", does not say .*; ` + noRole},
		{fieldWith(`"type":"Restricted","keep":"in"`), in, `.*"Restricted".*"keep".*`},
		{fieldWith(`"type":"NO_RESTRICTION"`), geofile.Unrestricted, ""},
		{fieldWith(`"type":"NO_RESTRICTION","restriction":"PROHIBITED"`), out, ".*disagree.*"},
		{fieldWith(`"type":"NO_RESTRICTION","restriction":"CONDITIONAL"`), out, ".*disagree.*"},
		{fieldWith(`"type":"No-fly zone of Kent","keep":"in"`), in, `.*Kent.*"keep".*`},
		{"type,wkt,type\nairport,\"SRID=4326;" + fieldWKT + "\",FRZ\n", out, ""},
		{inFolders("", "Airspaces", "Danger", "South"), out, ""},
		{inFolders("", "Fields"), unstated, noRole},
		{inFolders("", "No-fly zones of Kent"), out, ".*Kent.*keep-out"},
		{inFolders("not prohibited", "Prohibited"), out, `.*"Prohibited".*"not prohibited", disagree.*`},
		{inFolders("Danger", "Flying allowed"), out, ".*disagree.*"},
		{"<kml><Folder><name>Danger</name></Folder><Folder>" + fieldKML + "</Folder></kml>", unstated, noRole},
		{"<kml><Folder>" + fieldKML + "<name>Danger</name><author><name>Ann</name></author></Folder></kml>", out, ""},
		{collection(fieldWith(`"type":"NFZ"`), withProperties(`"type":"NFZ"`, middle)), out, "feature 2.*only a point.*"},
	} {
		if a := mustReadAirspace(t, c.data); a.Volumes[0].Role != c.want || !assumes(a, c.assumed) {
			t.Errorf("%.200s:\n got %v, %q\nwant %v, %s", c.data, a.Volumes[0].Role, a.Assumed, c.want, c.assumed)
		}
		if c.want == unstated {
			c.want = out
		}
		a := mustReadAirspace(t, c.data, geofile.DefaultRole(out))
		if a.Volumes[0].Role != c.want || assumes(a, ".*"+noRole) {
			t.Errorf("%.200s with DefaultRole: got %v, %q, want %v", c.data, a.Volumes[0].Role, a.Assumed, c.want)
		}
	}
	if _, err := geofile.ReadAirspace(strings.NewReader(fieldJSON), geofile.DefaultRole(9)); !strings.Contains(fmt.Sprint(err), "Role(9)") {
		t.Errorf("an unknown role gave %v", err)
	}
}

func TestFolderPath(t *testing.T) {
	a := mustReadAirspace(t, testFile(t, "ordinary", "no-fly-map-as-keep-in.kml"))
	if got := string(a.Volumes[0].Properties["folder"]); got != `"No-fly zones of Brindle county/Prohibited"` {
		t.Errorf("the folder is %s", got)
	}
}

func TestSharedGapIsDescribedOnce(t *testing.T) {
	a := mustReadAirspace(t, collection(each(1000, withProperties(`"upper":"NOTAM %[1]d"`, ringForm), ",")))
	if len(a.Assumed) != 2 || !assumes(a, `feature 1, and 999 more: its "upper".*; no role is stated for 1000 of 1000 .*`) {
		t.Errorf("%d lines: %.500s", len(a.Assumed), fmt.Sprint(a.Assumed))
	}
}
