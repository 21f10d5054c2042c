package geofile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/words"
)

// readLimits gives a zone the limits that its properties state, where its
// format has stated none. Its role must be settled.
func (e *examiner) readLimits(f *model.Feature, properties []property) error {
	floor, floorErr := e.limit(f, properties, words.Floor, "floor")
	ceiling, ceilingErr := e.limit(f, properties, words.Ceiling, "ceiling")
	if err := cmp.Or(floorErr, ceilingErr); err != nil {
		return err
	}
	if f.Role == model.KeepOut && floor.Value == 0 {
		ceiling = e.keepOutCeiling(f, ceiling)
	}
	overruled := false
	for i := range f.Shapes {
		shape := &f.Shapes[i]
		if !shape.Floor.Given || shape.Floor.Open && floor.Given {
			shape.Floor = floor
		}
		shape.Ceiling = cmp.Or(shape.Ceiling, ceiling)
		overruled = overruled || floor.Given && shape.Floor != floor || ceiling.Given && shape.Ceiling != ceiling
	}
	if overruled {
		e.assume(f, "the limits of its geometry are taken, and not those of its properties")
	}
	for _, p := range properties {
		if looksLikeLimit(p) {
			if err := e.unread(f, p, errors.New(`if it is one, call it "floor" or "ceiling"`)); err != nil {
				return err
			}
		}
	}
	return nil
}

// keepOutCeiling returns the ceiling to use for a keep-out zone that starts at 0
// or has no floor. Maps of how high one may fly write 0 where one may not fly at
// all, and as the zone's top that would forbid nothing. Only a zone that is not
// measured from the ground can truly lie below 0.
func (e *examiner) keepOutCeiling(f *model.Feature, ceiling model.Level) model.Level {
	unlimited := ceiling.Open && ceiling != model.Surface
	switch {
	case !ceiling.Given || unlimited || ceiling.Value != 0:
		return ceiling
	case ceiling.Reference == model.Ground:
		e.assume(f, "it is keep-out with a ceiling at the ground, which is taken to forbid every height")
		return model.Level{}
	}
	e.assume(f, "it is keep-out with a ceiling of 0, which is taken as its top, so it forbids nothing higher")
	return ceiling
}

var levelInText = regexp.MustCompile(`(?i)\d ?(m|ft|feet|met(er|re)s?)\b|\bFL ?\d|\b(AGL|A?MSL|GND|SFC)\b`)

// mayHoldLevel is a quick test that every match of levelInText passes.
func mayHoldLevel(text string) bool {
	text = strings.ToLower(text)
	afterDigit := false
	for _, c := range []byte(text) {
		if afterDigit && (c == 'm' || c == 'f') {
			return true
		}
		afterDigit = '0' <= c && c <= '9' || afterDigit && c == ' '
	}
	return slices.ContainsFunc([]string{"fl", "agl", "msl", "gnd", "sfc"}, func(word string) bool { return strings.Contains(text, word) })
}

func looksLikeLimit(p property) bool {
	switch p.Holds {
	case words.Height:
		return strings.ContainsAny(p.value, "0123456789") || levelInText.MatchString(p.value)
	case words.MaybeHeight, words.Restriction:
		return levelInText.MatchString(p.value)
	}
	return false
}

// unread deals with a property that looks like a limit and is not understood.
// Without the limit the zone is larger, which errs on the safe side unless it is keep-in.
func (e *examiner) unread(f *model.Feature, p property, why error) error {
	if f.Role == model.KeepIn {
		return fmt.Errorf("it is keep-in, and its %.40q, %.40q, looks like a limit but is not understood: %w", p.name, p.value, why)
	}
	e.assume(f, fmt.Sprintf("its %.40q looks like a limit but is not understood, and is passed over: %v", p.name, why))
	return nil
}

// limit reads one side from all the properties that give it. The one called by
// the side's own name comes first, and must be understood whatever the role.
// Where two disagree, only that one counts.
func (e *examiner) limit(f *model.Feature, properties []property, side words.Side, ownName string) (model.Level, error) {
	unit, reference := companion(properties, words.Unit, side), companion(properties, words.Reference, side)
	ownValue := f.Properties.Written(ownName)
	own, err := e.ownLevel(f, property{words.Key{Unit: unit, Reference: reference}, ownName, ownValue})
	if err != nil {
		return own, err
	}
	agreed, disputed := own, false
	for _, p := range properties {
		isOwn := strings.EqualFold(strings.TrimSpace(p.name), ownName) && p.value == ownValue
		if p.Holds != words.Limit || p.Side != side || isOwn {
			continue
		}
		p.Unit, p.Reference = cmp.Or(p.Unit, unit), cmp.Or(p.Reference, reference)
		level, err := e.otherLevel(f, p)
		if err == nil && agreed.Given && level != agreed {
			disputed, err = true, fmt.Errorf("another property gives another %s", ownName)
		}
		if err == nil {
			agreed = level
		} else if err := e.unread(f, p, err); err != nil {
			return level, err
		}
	}
	if disputed {
		return own, nil
	}
	return agreed, nil
}

// companion returns the unit or the reference that other properties give to one
// side, or else to both. If they differ it names two, and so is not understood.
func companion(properties []property, content words.Content, side words.Side) string {
	for _, s := range []words.Side{side, words.Both} {
		found := ""
		for _, p := range properties {
			switch {
			case p.Holds != content || p.Side != s:
			case s == words.Both && slices.Contains(radiusUnits, strings.ToLower(p.value)):
			case found == "":
				found = p.value
			case !strings.EqualFold(found, p.value):
				return found + " or " + p.value
			}
		}
		if found != "" {
			return found
		}
	}
	return ""
}

// radiusUnits are too long to be those of a height.
var radiusUnits = []string{"km", "kilometers", "kilometres", "mi", "miles", "nm", "nmi"}

var errIncomplete = errors.New(`a limit needs both a unit and a reference, as in "120 m AGL"`)

// ownLevel reads the property "floor" or "ceiling". A bare number there is a limit
// for Check3D, unless other properties give it a reference, or a unit other than the metre.
func (e *examiner) ownLevel(f *model.Feature, p property) (model.Level, error) {
	if p.value == "" {
		return model.Level{}, nil
	}
	if err := f.Properties.CheckThousands(p.name); err != nil {
		return model.Level{}, fmt.Errorf("the property %q: %w", p.name, err)
	}
	number, err := strconv.ParseFloat(p.value, 64)
	isNumber := err == nil && !math.IsNaN(number)
	bare := model.Level{Given: true, Value: number}
	if isNumber && p.Reference == "" && (p.Unit == "" || model.InMeters(p.Unit)) {
		return bare, nil
	}
	level, err := e.level(f, p, isNumber)
	switch {
	case err == nil:
		return level, nil
	case !isNumber || f.Role == model.KeepIn:
		return level, fmt.Errorf("the property %q is %.40q: %w", p.name, strings.TrimSpace(p.value+" "+p.Unit+" "+p.Reference), err)
	}
	e.assume(f, fmt.Sprintf("its %q is taken as a bare number, since %.40q is not understood", p.name, strings.TrimSpace(p.Unit+" "+p.Reference)))
	return bare, nil
}

// otherLevel reads a limit of another name. Its errors do not quote the value,
// so that one warning serves for all the zones.
func (e *examiner) otherLevel(f *model.Feature, p property) (model.Level, error) {
	if f.Properties.CheckThousands(p.name) != nil {
		return model.Level{}, errors.New("its point may mark thousands or decimals")
	}
	number, err := strconv.ParseFloat(p.value, 64)
	isNumber := err == nil
	if isNumber && number == 0 {
		p.Unit = cmp.Or(p.Unit, "m")
	}
	// A floor above sea level, if counted from the ground, would open the airspace under it.
	level, err := e.level(f, p, isNumber && (p.Side == words.Ceiling || number == 0))
	switch unlimited := level.Open && level != model.Surface; {
	case err != nil:
		return level, errIncomplete
	case p.Side == words.Ceiling && !unlimited && level.Value <= 0:
		return level, errors.New("a ceiling of 0 or less may stand for none") // as -9998 does in the FAA's airspace
	}
	return level, nil
}

// level reads a limit with its unit and reference. With orGround a missing
// reference is the ground, which drone maps such as the FAA's leave unsaid.
func (e *examiner) level(f *model.Feature, p property, orGround bool) (model.Level, error) {
	level, err := completeLevel(p.value, p.Unit, p.Reference)
	if err != nil && orGround && p.Reference == "" {
		if level, err = completeLevel(p.value, p.Unit, "AGL"); err == nil {
			e.assume(f, fmt.Sprintf("its %.40q has no reference, and is taken to be above the ground", p.name))
		}
	}
	return level, err
}

// completeLevel reads a level, and takes from unit and reference what its text leaves out.
func completeLevel(text, unit, reference string) (model.Level, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil && strings.EqualFold(unit, "FL") {
		text = "FL" + text
	}
	usual := model.Level{Reference: model.References[strings.ToUpper(reference)]}
	inMeters, err := model.ParseLevel(text, usual)
	usual.Feet = true
	inFeet, _ := model.ParseLevel(text, usual)
	switch {
	case err != nil || inMeters.Open:
		return inMeters, err
	case inMeters.Reference == model.NoReference:
		return model.Level{}, errIncomplete
	case inMeters == inFeet || model.InMeters(unit): // they are equal if the text has its own unit
		return inMeters, nil
	case model.InFeet(unit):
		return inFeet, nil
	}
	return model.Level{}, errIncomplete
}

// altitude returns a level as polycarp has it. The surface is 0 m above ground.
func altitude(l model.Level) polycarp.Altitude {
	reference := [...]polycarp.Reference{
		model.Ground: polycarp.Ground, model.SeaLevel: polycarp.SeaLevel, model.Ellipsoid: polycarp.Ellipsoid, model.Pressure: polycarp.StandardPressure,
	}[l.Reference]
	switch {
	case l.Unknown:
		return polycarp.Altitude{Unit: polycarp.Unknown}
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
