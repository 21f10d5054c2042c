package geofile

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// readRule gives a feature the role and the limits that its properties state,
// where its format has stated none.
func readRule(f *model.Feature) error {
	switch keep := f.Properties.Written("keep"); strings.ToLower(keep) {
	case "in":
		f.Role = model.KeepIn
	case "out":
		f.Role = model.KeepOut
	case "": // ED-318's word, and ED-269's, which both outlive a conversion to another format
		f.Role = cmp.Or(f.Role, restriction(f, "type"), restriction(f, "restriction"), restriction(f, "restrictio"))
	default:
		return fmt.Errorf(`the property "keep" is %.40q, not "in" or "out"`, keep)
	}
	floor, floorErr := levelOf(f, "floor")
	ceiling, ceilingErr := levelOf(f, "ceiling")
	for i := range f.Shapes {
		shape := &f.Shapes[i]
		if !shape.Floor.Given || shape.Floor.Open && floor.Given {
			shape.Floor = floor
		}
		shape.Ceiling = cmp.Or(shape.Ceiling, ceiling)
	}
	return cmp.Or(floorErr, ceilingErr)
}

// restriction reads a word of ED-269 or ED-318. Outside those formats only
// "prohibited" is unmistakable in any letter case.
func restriction(f *model.Feature, property string) model.Role {
	word := f.Properties.Written(property)
	if strings.EqualFold(word, "prohibited") || f.Properties["variant"] != nil {
		word = strings.ToUpper(word)
	}
	return model.EurocaeRole(word)
}

// levelOf reads a property that is a bare number, or has both a unit and a reference.
func levelOf(f *model.Feature, property string) (model.Level, error) {
	text := f.Properties.Written(property)
	if text == "" {
		return model.Level{}, nil
	}
	if value, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(value) {
		return model.Level{Given: true, Value: value}, nil
	}
	level, err := model.ParseLevel(text, model.Level{})
	if err != nil {
		return level, fmt.Errorf("the property %q: %w", property, err)
	}
	if inFeet, _ := model.ParseLevel(text, model.Level{Feet: true}); !level.Open && (inFeet != level || level.Reference == model.NoReference) {
		return level, fmt.Errorf(`the property %q is %.40q; give a bare number, or both a unit and a reference, as in "120 m AGL"`, property, text)
	}
	return level, nil
}

// altitude returns a level as polycarp has it. The surface is 0 m above ground.
func altitude(l model.Level) polycarp.Altitude {
	reference := [...]polycarp.Reference{
		model.Ground: polycarp.Ground, model.SeaLevel: polycarp.SeaLevel, model.Ellipsoid: polycarp.Ellipsoid, model.Pressure: polycarp.StandardPressure,
	}[l.Reference]
	switch {
	case !l.Given || l.Open && l.Reference == model.NoReference:
		return polycarp.Altitude{}
	case l.Reference == model.NoReference:
		return polycarp.Altitude{Value: l.Value, Unit: polycarp.Plain}
	case l.Feet && l.Reference == model.Pressure && math.Mod(l.Value, 100) == 0:
		return polycarp.Altitude{Value: l.Value / 100, Unit: polycarp.FlightLevel, Reference: reference}
	case l.Feet:
		return polycarp.Altitude{Value: l.Value, Unit: polycarp.Feet, Reference: reference}
	}
	return polycarp.Altitude{Value: l.Value, Unit: polycarp.Meters, Reference: reference}
}
