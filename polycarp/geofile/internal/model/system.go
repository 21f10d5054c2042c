package model

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A System is what a file says about its coordinates. The zero value is that
// of a GeoJSON object with no crs of its own.
type System struct {
	Kind Kind
	Name string // such as "EPSG:2056"; empty if the file declares nothing

	// Foreign marks a declared system that is not known to be longitude and
	// latitude within about 2 m of WGS 84.
	Foreign bool
}

// A Kind tells degrees from other units.
type Kind uint8

// The kinds of system.
const (
	Inherited  Kind = iota
	Undeclared      // the coordinates themselves must tell
	Geographic
	Projected
	UnknownCode // newer EPSG codes of both kinds are mixed together
)

// WGS84 is the system of the formats that allow no other.
var WGS84 = System{Kind: Geographic, Name: "EPSG:4326"}

var (
	// WGS 84, NAD83, ETRS89, GDA94, GDA2020, NZGD2000, SIRGAS 2000, CGCS2000, JGD2000, JGD2011 and TWD97.
	modernCodes = []int{4326, 4979, 4269, 4617, 6318, 4258, 4283, 7844, 4167, 4674, 4490, 4612, 6668, 3824}
	// Their 3D forms and realizations, and national forms of ETRS89 and the ITRF.
	kindredCodes = []int{4937, 4152, 4759, 6319, 7843, 9057, 9755, 4171, 4619, 6706, 4151, 4148, 4737}
	// NAD27 and ED50, which can be 100 m from WGS 84.
	olderCodes  = []int{4267, 4230}
	webMercator = []int{3857, 102100, 102113, 900913}
)

// SystemOfCode returns the system of an EPSG code or SRID.
func SystemOfCode(code int) System {
	if code <= 0 {
		return System{Kind: Undeclared}
	}
	s := System{Kind: UnknownCode, Name: "EPSG:" + strconv.Itoa(code)}
	s.Foreign = !slices.Contains(modernCodes, code) && !slices.Contains(kindredCodes, code)
	switch {
	case slices.Contains(modernCodes, code) || slices.Contains(olderCodes, code):
		s.Kind = Geographic
	case code >= 4000 && code < 5000: // mostly geographic, but not all
		s.Kind = Undeclared
	case code >= 2000 && code < 3800, code >= 21000 && code < 32768, slices.Contains(webMercator, code):
		s.Kind = Projected
	}
	return s
}

var nameSpelling = strings.NewReplacer(" ", "", ":", "/", "_", "")

// SystemOfName returns the system of a name such as "EPSG:3857", a URN or a URL.
func SystemOfName(written string) System {
	name := strings.ToUpper(nameSpelling.Replace(written))
	if name == "" {
		return System{}
	}
	for _, known := range []string{"CRS84", "CRS84H", "CRS/84", "CRS83", "WGS84", "WGS1984"} {
		if strings.HasSuffix(name, known) {
			return WGS84
		}
	}
	if strings.HasSuffix(name, "CRS27") {
		return SystemOfCode(4267)
	}
	// A compound system names its horizontal part first, and then its heights.
	if parts := strings.Split(name, ","); len(parts) == 3 && !strings.Contains(parts[1], "WGS") {
		if s := SystemOfName(parts[1]); s.Kind != Inherited {
			s.Kind = UnknownCode
			return s
		}
	}
	for _, part := range slices.Backward(strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '#' })) {
		if code, err := strconv.Atoi(part); err == nil {
			return SystemOfCode(code)
		}
	}
	return System{Kind: Undeclared, Name: written, Foreign: true}
}

var (
	wktSystem    = regexp.MustCompile(`(?i)\b(PROJCS|PROJCRS|GEOGCS|GEOGCRS|GEODCRS|LOCAL_CS)\s*\[\s*"([^"]*)"`)
	wktDatum     = regexp.MustCompile(`(?i)\b(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"`)
	modernDatums = regexp.MustCompile(`WGS(19)?84|WORLDGEODETICSYSTEM1984|NAD(19)?83|NORTHAMERICAN(DATUM)?1983|ETRS|EUROPEANTERRESTRIAL|ITRF|GDA(1994|94|2020)|` +
		`GEOCENTRICDATUMOFAUSTRALIA|NZGD2000|SIRGAS|CHINA2000|JGD20|TWD(19)?97|RGF(19)?93|SWEREF99|RDN2008|CHTRF|HARTEBEESTHOEK|KOREA2000`)
)

// SystemOfWKT returns the system that the text of a .prj file describes.
func SystemOfWKT(text string) System {
	found := wktSystem.FindStringSubmatch(text)
	if found == nil {
		return System{Kind: Undeclared, Name: "a system that its .prj file does not name", Foreign: true}
	}
	name := strings.TrimSpace(found[2])
	if !strings.HasPrefix(strings.ToUpper(found[1]), "GEO") {
		return System{Kind: Projected, Name: name, Foreign: true}
	}
	if datum := wktDatum.FindStringSubmatch(text); datum != nil && modernDatums.MatchString(strings.ToUpper(nameSpelling.Replace(datum[1]))) {
		return System{Kind: Geographic, Name: name}
	}
	return System{Kind: Geographic, Name: name, Foreign: true}
}
