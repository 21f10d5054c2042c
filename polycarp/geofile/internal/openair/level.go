package openair

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// groupedFeet matches whole hundreds of feet with a mark between the thousands, as in
// "2.500 ft" or "10 000". No chart gives feet to three decimals.
var groupedFeet = regexp.MustCompile(`(?i)^([1-9]\d?)[.,' ](\d00\s*(?:(?:f|a|msl|gnd|sfc).*)?)$`)

var unknown = model.Level{Given: true, Unknown: true}

// level reads a limit, which is in feet above sea level unless it says otherwise.
// One that cannot be read, such as "NOTAM" or a choice of two, is unknown.
func (a *airspace) level(command, value string) model.Level {
	a.SetText(command, value)
	if _, comment, _ := strings.Cut(value, ";"); !strings.ContainsAny(comment, "0123456789") { // else it may be a second level
		value = uncommented(value)
	}
	if command == "AL" && value == "0" { // some land lies below the sea
		return model.Surface
	}
	plain := value
	if found := groupedFeet.FindStringSubmatch(value); found != nil {
		plain = found[1] + found[2]
	}
	level, err := model.ParseLevel(plain, model.Level{Feet: true, Reference: model.SeaLevel})
	switch {
	case err == nil && plain != value:
		a.Assume(fmt.Sprintf("its %s, %.40q, is taken as %.40q", command, value, plain))
	case err != nil || a.Properties.CheckThousands(command) != nil:
		a.Assume(fmt.Sprintf("its %s, %.40q, gives no one height, so what turns on it is undecided", command, value))
		return unknown
	}
	return level
}

// settleLimits makes unknown the limits that leave no room between them, since
// as written the airspace would forbid nothing.
func (a *airspace) settleLimits() {
	floor, ceiling := a.shape.Floor, a.shape.Ceiling
	meters := func(l model.Level) float64 {
		if l.Feet {
			return l.Value * model.Foot
		}
		return l.Value
	}
	unlimited := model.Level{Given: true, Open: true}
	comparable := floor.Reference != model.NoReference && floor.Reference == ceiling.Reference
	switch {
	case floor == unlimited || comparable && meters(floor) > meters(ceiling):
		a.Assume("its AL is above its AH, so both are taken as unknown")
		a.shape.Floor, a.shape.Ceiling = unknown, unknown
	case comparable && meters(floor) == meters(ceiling) && ceiling.Value != 0:
		a.Assume("its AL is the same as its AH, so the AL is taken as unknown") // a cable is often given by its top alone
		a.shape.Floor = unknown
	case ceiling.Reference != model.NoReference && ceiling.Value == 0 && floor.Value >= 0:
		a.Assume("its AH is 0 or the ground, and is taken as unknown")
		a.shape.Ceiling = unknown
	}
	if !a.has("AL") || !a.has("AH") {
		a.Assume("a missing AL or AH is taken as no limit")
	}
}
