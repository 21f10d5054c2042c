package model

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Level is a floor or a ceiling. The zero value is one that the file does not give.
type Level struct {
	Given     bool
	Open      bool // the surface as a floor, or no ceiling
	Unknown   bool // there is one, but the file does not say how high
	Value     float64
	Feet      bool // and not metres
	Reference Reference
}

// A Reference is what a level is measured from.
type Reference uint8

// The references.
const (
	NoReference Reference = iota
	Ground
	SeaLevel
	Ellipsoid
	Pressure // the standard 1013.25 hPa, as for flight levels
)

// Surface is the floor of a zone that reaches down to the ground or the sea.
var Surface = Level{Given: true, Open: true, Reference: Ground}

// References maps the usual abbreviations, in upper case, to their meaning.
var References = map[string]Reference{
	"AGL": Ground, "GND": Ground, "SFC": Ground, "ASFC": Ground, "AGND": Ground, "GROUND": Ground,
	"AMSL": SeaLevel, "MSL": SeaLevel, "ASL": SeaLevel, "ALT": SeaLevel, "QNH": SeaLevel,
	"WGS84": Ellipsoid, "HAE": Ellipsoid, "STD": Pressure,
}

var (
	flightLevel = regexp.MustCompile(`^(?:FL ?(\d+(?:\.\d+)?)(?: STD)?|(\d+) ?FL)$`)
	height      = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?) ?(FT|F|FEET|'|M|METERS?|METRES?)??\.? ?(AGL|A?GND|A?SFC|GROUND|A?MSL|ASL|ALT|QNH|WGS84|HAE|STD)?$`)
	unlimited   = regexp.MustCompile(`^(UNL|UNLD|UNLIM|UNLTD|UNLIMITED|ILLIMIT[EÉ]E?)\.?( ?(FT|M))?( A?MSL| AGL)?$`)
)

// ParseLevel reads a level such as "FL95", "2500 ft AMSL", "120m", "GND" or
// "UNL". What the text leaves out, it takes from usual.
func ParseLevel(written string, usual Level) (Level, error) {
	text := strings.ToUpper(strings.Join(strings.Fields(written), " "))
	if References[text] == Ground || text == "SURFACE" || text == "GND/SFC" || text == "SFC/GND" {
		return Surface, nil
	}
	if text == "MSL" || text == "AMSL" {
		text = "0 MSL"
	}
	if found := height.FindStringSubmatch(text); found != nil {
		value, err := strconv.ParseFloat(found[1], 64)
		level := Level{Given: true, Value: value, Feet: usual.Feet, Reference: usual.Reference}
		if found[2] != "" {
			level.Feet = found[2][0] != 'M'
		}
		if found[3] != "" {
			level.Reference = References[found[3]]
		}
		return level, err
	}
	if found := flightLevel.FindStringSubmatch(text); found != nil {
		value, err := strconv.ParseFloat(found[1]+found[2]+"e2", 64)
		return Level{Given: true, Value: value, Feet: true, Reference: Pressure}, err
	}
	if unlimited.MatchString(text) {
		return Level{Given: true, Open: true}, nil
	}
	return Level{}, fmt.Errorf("%.60q is not a number, or one level such as \"120 m AGL\", \"2500 ft AMSL\" or \"FL95\"", written)
}

// EurocaeLevel reads a limit of ED-269 or ED-318, whose three parts stand apart.
func (p Properties) EurocaeLevel(valueKey, unitKey, referenceKey string) (Level, error) {
	value, unit, reference := p.Written(valueKey), p.Written(unitKey), p.Text(referenceKey)
	if value == "" {
		return Level{}, nil
	}
	level := Level{Given: true, Feet: strings.EqualFold(unit, "ft"), Reference: References[strings.ToUpper(reference)]}
	var err error
	switch level.Value, err = strconv.ParseFloat(value, 64); {
	case err != nil || level.Value-level.Value != 0:
		return Level{}, fmt.Errorf("the vertical limit %.40q is not a number", value)
	case !level.Feet && unit != "" && !strings.EqualFold(unit, "m"):
		return Level{}, fmt.Errorf("the unit %.40q is neither m nor ft", unit)
	case level.Reference == NoReference:
		return Level{}, fmt.Errorf("the vertical limit %v has the reference %.40q, not AGL, AMSL or WGS84", level.Value, reference)
	}
	return level, p.CheckThousands(valueKey)
}

// EurocaeRole returns the role of a zone with a restriction of ED-269 or
// ED-318, and Unstated for any other word.
func EurocaeRole(restriction string) Role {
	switch restriction {
	case "PROHIBITED", "REQ_AUTHORIZATION", "REQ_AUTHORISATION", "CONDITIONAL", "USPACE":
		return KeepOut
	case "NO_RESTRICTION":
		return Unrestricted
	}
	return Unstated
}
