package geofile_test

import (
	"testing"

	"github.com/stablefp/stablefp/polycarp/geofile"
)

func TestBansAndLimitsInProseAreNamed(t *testing.T) {
	const ban, limit = `" has the words of a no-fly zone[^;]*;[^;]*`, `" may state a limit[^;]*;[^;]*`
	for _, c := range []struct{ data, assumed string }{
		{fieldWith(`"name":"No-fly zone Heathrow"`), `.*"name` + ban},
		{fieldWith(`"description":"Dogs are allowed. Drones are prohibited."`), `.*"description` + ban},
		{fieldWith(`"keep":"in","name":"Danger Hill"`), ""},
		{fieldWith(`"keep":"in","description":"Max altitude 120 m AGL"`), `.*"description` + limit},
		{fieldWith(`"status":"up to 400ft"`), `.*"status` + limit},
		{fieldWith(`"type":"Restricted","REMARKS":"FL50 to FL95"`), `.*"REMARKS` + limit},
		{placemark(`<description><![CDATA[<td>Top</td><td>2500 ft</td>]]></description>` + fieldKML), `.*"description` + limit},
		{fieldWith(`"name":"Up to FL95","floor":"GND","ceiling":"FL95"`), ""},
		{fieldWith(`"name":"Field 2","description":"Mown on 3 May"`), ""},
	} {
		if a := mustReadAirspace(t, c.data, geofile.DefaultRole(geofile.KeepIn)); !assumes(a, c.assumed) {
			t.Errorf("%.200s:\n got %q\nwant %s", c.data, a.Assumed, c.assumed)
		}
	}
}
