package geofile

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

// A system is what a file says about its coordinates.
type system uint8

const (
	inherited  system = iota // a GeoJSON object with no crs of its own
	unstated                 // the coordinates themselves must tell
	geographic               // longitude and latitude, in degrees
	projected
	unknownCode // until settleCodes makes it unstated or projected
)

// commonGeographic lists the EPSG codes that most files
// in degrees carry: WGS 84, NAD27, NAD83, ETRS89, ED50, GDA94, GDA2020, NZGD2000,
// SIRGAS 2000, CGCS2000, JGD2000, JGD2011 and TWD97.
var commonGeographic = []int{4326, 4979, 4267, 4269, 4617, 6318, 4258, 4230, 4283, 7844, 4167, 4674, 4490, 4612, 6668, 3824}

func systemOfCode(code int) system {
	switch {
	case slices.Contains(commonGeographic, code):
		return geographic
	case code <= 0 || code >= 4000 && code < 5000: // mostly geographic, but not all
		return unstated
	case code >= 2000 && code < 3800, code >= 21000 && code < 32768, slices.Contains(webMercator, code):
		return projected
	}
	return unknownCode // newer codes of both kinds are mixed together
}

var webMercator = []int{3857, 102100, 102113, 900913}

// settleCodes takes unknown codes to be projected if some coordinate under
// one cannot be in degrees, and otherwise to say nothing.
func settleCodes(features []feature) {
	settled := unstated
	if slices.ContainsFunc(features, func(f feature) bool { return f.system == unknownCode && !f.fits(360) }) {
		settled = projected
	}
	for i := range features {
		if features[i].system == unknownCode {
			features[i].system = settled
		}
	}
}

// systemOfCRS reads the crs member of GeoJSON as it was before RFC 7946.
func systemOfCRS(raw json.RawMessage) system {
	var crs struct {
		Properties struct{ Name, Code, Href json.RawMessage }
	}
	name := scalarText(raw)
	if json.Unmarshal(raw, &crs) == nil {
		name = scalarText(crs.Properties.Name) + scalarText(crs.Properties.Code) + scalarText(crs.Properties.Href)
	}
	name = strings.ToUpper(strings.NewReplacer(" ", "", ":", "/", "_", "").Replace(name))
	if name == "" {
		return inherited
	}
	for _, known := range []string{"CRS84", "CRS84H", "CRS/84", "CRS83", "CRS27", "WGS84", "WGS1984"} {
		if strings.HasSuffix(name, known) {
			return geographic
		}
	}
	// The code is the last number of "EPSG:3857", of a URN or of a URL.
	for _, part := range slices.Backward(strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '#' })) {
		if code, err := strconv.Atoi(part); err == nil {
			return systemOfCode(code)
		}
	}
	return unstated
}
