package geofile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp/geofile"
)

func limitsOf(a *geofile.Airspace) string {
	return fmt.Sprintf("%v..%v", a.Volumes[0].Floor, a.Volumes[0].Ceiling)
}

func TestLimitsInProperties(t *testing.T) {
	const ground = ".*above the ground"
	for _, c := range []struct{ data, want, assumed string }{
		{fieldWith(`"lower":60,"upper":120,"lowerRef":"AGL","upperRef":"AMSL","uom":"M"`), "60 m AGL..120 m AMSL", ""},
		{fieldWith(`"LOWER_VAL":"500","LOWER_UOM":"FT","LOWER_CODE":"SFC","UPPER_VAL":"180","UPPER_UOM":"FL","UPPER_CODE":"STD"`), "500 ft AGL..FL 180", ""},
		{fieldWith(`"lowerLimit":1.125,"lowerVerti":"AGL","upperLimit":400,"upperVerti":"AGL","uomDimensi":"FT"`), "1.125 ft AGL..400 ft AGL", ""},
		{fieldWith(`"Lower limit":"GND","Upper limit":"UNL"`), "0 m AGL..none", ""},
		{fieldWith(`"ceiling_ft_agl":400`), "none..400 ft AGL", ""},
		{fieldWith(`"ceiling":"120 m","altitude_reference":"AMSL"`), "none..120 m AMSL", ""},
		{fieldWith(`"CEILING":0,"UNIT":"Feet"`), "none..0 ft AGL", ground},
		{fieldWith(`"ceiling":120,"unit":"m"`), "none..120", ""},
		{fieldWith(`"ceiling":120,"units":"km"`), "none..120", ""},
		{fieldWith(`"lower48":"Y","floor_area":300,"top":47.4,"min_zoom":3,"alt_name":"Field 2","unit":"B"`), "none..none", ""},
		{"wkt;Ceiling;Unit\n\"SRID=4326;" + fieldWKT + "\";300;ft\n", "none..300 ft AGL", ground},
		{placemark(`<ExtendedData><Data name="CEILING"><value>300</value></Data><Data name="UNIT"><value>Feet</value></Data></ExtendedData>` + fieldKML), "none..300 ft AGL", ground},
		{strings.Replace(kmlSample, "<Polygon>", `<ExtendedData><Data name="upper"><value>FL95</value></Data></ExtendedData><Polygon>`, 1), "0 m AGL..120 m AGL", ".*of its geometry.*"},
	} {
		if a := mustReadAirspace(t, c.data, geofile.DefaultRole(geofile.KeepIn)); limitsOf(a) != c.want || !assumes(a, c.assumed) {
			t.Errorf("%.200s:\n got %s, %q\nwant %s, %s", c.data, limitsOf(a), a.Assumed, c.want, c.assumed)
		}
	}
}

// Each has a property that is refused on a keep-in zone, and is named in Assumed on any other.
func TestLimitsThatAreNotUnderstood(t *testing.T) {
	for _, c := range []struct{ properties, key, left string }{
		{`"upperLimit":"by NOTAM","lowerLimit":"FL50"`, "upperLimit", "FL 50..none"},
		{`"upper":120`, "upper", "none..none"},
		{`"upper":120,"uom":"m","unit":"ft","upperRef":"AGL"`, "upper", "none..none"},
		{`"upper":120,"uom":"m","upperRef":"QFE"`, "upper", "none..none"},
		{`"upper":"2.500 ft AGL"`, "upper", "none..none"},
		{`"lower":2500,"uom":"ft"`, "lower", "none..none"},
		{`"upper":"FL50","upperLimit":"FL95"`, "upperLimit", "none..none"},
		{`"Upper":"FL50","ceiling":"FL95"`, "Upper", "none..FL 95"},
		{`"UPPER_VAL":-9998,"UPPER_UOM":"FT","UPPER_CODE":"MSL"`, "UPPER_VAL", "none..none"},
		{`"upperCeiling":{"value":40,"unit":6}`, "upperCeiling", "none..none"},
		{`"layer":{"upper":120}`, "layer", "none..none"},
		{`"max_altitude":"50 m AGL"`, "max_altitude", "none..none"},
		{`"maxAlt":50`, "maxAlt", "none..none"},
		{`"top":"FL95"`, "top", "none..none"},
		{`"limite":"30 m au plus"`, "limite", "none..none"},
		{`"limites":"SFC - FL95"`, "limites", "none..none"},
		{`"Obergrenze":300`, "Obergrenze", "none..none"},
		{`"ceiling":300,"unit":"pieds"`, "ceiling", "none..300"},
	} {
		data, named := fieldWith(c.properties), `"`+c.key+`"`
		for _, role := range []geofile.Role{geofile.KeepOut, geofile.Unstated} {
			if a := mustReadAirspace(t, data, geofile.DefaultRole(role)); limitsOf(a) != c.left || !assumes(a, ".*"+named+".*not understood.*") {
				t.Errorf("%s as %v: got %s, %q, want %s", c.properties, role, limitsOf(a), a.Assumed, c.left)
			}
		}
		if _, err := geofile.ReadAirspace(strings.NewReader(fieldWith(`"keep":"in",` + c.properties))); !strings.Contains(fmt.Sprint(err), named) {
			t.Errorf("%s as keep-in: got %v", c.properties, err)
		}
	}
}

func TestKeepOutZoneWithACeilingOfZero(t *testing.T) {
	for _, c := range []struct{ properties, want, assumed string }{
		{`"CEILING":0,"UNIT":"Feet"`, "none..none", ".*forbid every height"},
		{`"floor":"GND","ceiling":"0 m AGL"`, "0 m AGL..none", ".*forbid every height"},
		{`"ceiling":"GND"`, "none..none", ".*forbid every height"},
		{`"ceiling":0`, "none..0", ".*forbids nothing higher"},
		{`"floor":-50,"ceiling":0`, "-50..0", ""},
		{`"ceiling":"UNL"`, "none..none", ""},
	} {
		if a := mustReadAirspace(t, fieldWith(c.properties), geofile.DefaultRole(geofile.KeepOut)); limitsOf(a) != c.want || !assumes(a, c.assumed) {
			t.Errorf("%s: got %s, %q, want %s, %s", c.properties, limitsOf(a), a.Assumed, c.want, c.assumed)
		}
	}
}
