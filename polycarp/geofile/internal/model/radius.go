package model

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Lengths in metres.
const (
	Foot         = 0.3048
	NauticalMile = 1852
)

var (
	metersIn = map[string]float64{
		"m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1,
		"km": 1000, "kilometers": 1000, "kilometres": 1000,
		"ft": Foot, "feet": Foot, "foot": Foot, "nm": NauticalMile, "nmi": NauticalMile, "mi": 1609.344, "miles": 1609.344,
	}
	keySpelling = strings.NewReplacer("_", "", "-", "", " ", "", "(", "", ")", "", "[", "", "]", "")
	quantity    = regexp.MustCompile(`^(\+?[\d.]+(?:[eE][-+]?\d+)?)\s*([a-zA-Z]*)$`)
)

// InMeters reports whether a unit, in any letter case, is the metre.
func InMeters(unit string) bool { return metersIn[strings.ToLower(unit)] == 1 }

// InFeet reports whether it is the foot.
func InFeet(unit string) bool { return metersIn[strings.ToLower(unit)] == Foot }

// vagueUnits are the keys whose unit may be that of a radius, or of a height.
var vagueUnits = []string{"uom", "uomdimensions", "uomdimensi", "distanceunit", "distanceunits", "lengthunit", "lengthunits"}

// namesRadiusUnit allows for a shapefile, which cuts keys to 10 letters.
func namesRadiusUnit(plain string) bool {
	return strings.HasPrefix(plain, "radiusun") || plain == "radiusuom"
}

// AddUnits copies from outer what it says about the unit of a radius, where p does not have the key.
func (p Properties) AddUnits(outer Properties) {
	for key, value := range outer {
		plain := keySpelling.Replace(strings.ToLower(key))
		if p[key] == nil && (namesRadiusUnit(plain) || plain == "units" || plain == "unit" || slices.Contains(vagueUnits, plain)) {
			p[key] = value
		}
	}
}

// Radius returns the radius in metres that the properties give to a point, or
// 0 for a plain marker. It is an error if they hint at a size in any other way.
func (p Properties) Radius() (meters float64, err error) {
	var unit, called, otherUnit string
	var sizes []string
	for _, key := range slices.Sorted(maps.Keys(p)) {
		plain, value := keySpelling.Replace(strings.ToLower(key)), strings.ToLower(JSONScalar(p[key]))
		switch {
		case BlankJSON(p[key]):
		case plain == "type" || plain == "subtype" || plain == "shape" || plain == "pointtype" || plain == "layertype":
			if value == "circlemarker" { // Leaflet's, whose radius is in pixels
				return 0, nil
			} else if value == "circle" {
				called = key
			}
		case namesRadiusUnit(plain):
			unit = cmp.Or(value, string(p[key]))
		case plain == "units" || plain == "unit":
			unit = cmp.Or(unit, value)
		case slices.Contains(vagueUnits, plain):
			if metersIn[value] != 1 {
				otherUnit = key
			}
		case strings.Contains(plain, "radius") || strings.HasPrefix(plain, "diameter") || strings.HasPrefix(plain, "buffer"):
			sizes = append(sizes, key)
		case p[key][0] == '{' && bytes.Contains(bytes.ToLower(p[key]), []byte(`radius"`)):
			sizes = append(sizes, key)
		}
	}
	for _, key := range sizes {
		size, err := p.radiusOf(key, unit, otherUnit)
		if err != nil {
			return 0, err
		}
		if meters != 0 && size != 0 && size != meters {
			return 0, fmt.Errorf("it has two radii, %v m and %v m", meters, size)
		}
		meters = max(meters, size)
	}
	if meters == 0 && called != "" {
		return 0, fmt.Errorf("its %.40q says that it is a circle, but it has no radius", called)
	}
	return meters, nil
}

// radiusOf reads one property, whose unit may stand in its value, in its key or apart.
// If it has none it is in metres, unless the property otherUnit puts that in doubt.
func (p Properties) radiusOf(key, unit, otherUnit string) (float64, error) {
	plain, value := keySpelling.Replace(strings.ToLower(key)), p.Written(key)
	if plain == "mradius" { // Leaflet's own field
		plain = "radiusm"
	}
	suffix, isRadius := strings.CutPrefix(plain, "radius")
	found := quantity.FindStringSubmatch(value)
	if !isRadius || suffix != "" && metersIn[suffix] == 0 {
		return 0, fmt.Errorf(`its property %.40q may give it a size; call that "radius", in metres, or remove it`, key)
	} else if found == nil {
		return 0, fmt.Errorf("its radius %.40q is not a length", value)
	}
	if unit = cmp.Or(strings.ToLower(found[2]), suffix, unit); unit == "" && otherUnit != "" {
		return 0, fmt.Errorf(`its property %.40q may or may not be the unit of its radius; add "radius_units"`, otherUnit)
	}
	if unit = cmp.Or(unit, "m"); metersIn[unit] == 0 {
		return 0, fmt.Errorf("the unit %.40q of its radius is not m, km, ft, mi or nm", unit)
	}
	if err := p.CheckThousands(key); err != nil && metersIn[unit] <= 1 { // 2.500 km is no 2,500 km
		return 0, fmt.Errorf("its radius: %w", err)
	}
	size, err := strconv.ParseFloat(found[1], 64)
	if err != nil {
		return 0, fmt.Errorf("its radius %.40q is not a length", value)
	}
	return float64(size * metersIn[unit]), nil
}

// Encircle turns the shape's points into circles.
func (s *Shape) Encircle(meters float64) {
	for _, p := range s.Points {
		s.Circles = append(s.Circles, Circle{Center: p, Meters: meters})
	}
	s.Points = nil
}
