package words

import (
	"regexp"
	"strings"
)

// A Key is what the key of a property says about its value.
type Key struct {
	Holds Content
	Side  Side // of a Limit, a Unit or a Reference

	// Unit and Reference are those that a Limit's key gives, as in "ceiling_ft_agl".
	Unit, Reference string
}

// A Content is a kind of value.
type Content uint8

// The contents.
const (
	Other       Content = iota
	Label               // the zone's type or class
	Restriction         // a Label that may also be a MaybeHeight, as "30 m at most" is
	Path                // labels with slashes between
	Limit               // a floor or a ceiling
	Unit                // of a limit
	Reference           // of a limit
	Prose               // a name or a description, which is for people to read

	// Height is some height. Even "max_altitude" is no more, since on a keep-out
	// zone it may be its top, or how high one may fly in it.
	Height
	// MaybeHeight is a Height if its value has the unit or the reference of one.
	MaybeHeight
)

// A Side tells the floor from the ceiling.
type Side uint8

// The sides.
const (
	Both Side = iota
	Floor
	Ceiling
)

// These match a whole key, without spaces. They allow for a shapefile, which cuts keys to 10 letters.
var (
	labelKey = regexp.MustCompile(`^(zone|area|airspace|restriction|local|sub|fence|geofence|icao)?(type?|class|category|kind)(code|name)?$|` +
		`^(classifica(tion)?|airspace(ty?|cl?)|zone|layer|status|classe|clase|klasse|[ck]ategori[ea]|tipo|art)$`)
	restrictionKey = regexp.MustCompile(`^(restrictions?|restrictio|limite)$`)
	limitKey       = regexp.MustCompile(`^(floor|lower|ceiling|upper)(?:limit?|lim|level|alt|altitude|height|ceiling)?` +
		`(?:(units?|uom|un?|uni)|(ref(?:e|er|erence)?|re?|datum|code|vert(?:i|icalref|icalreference)?)|(?:val|value)?(ft|feet|m|meters|metres|fl)?(agl|amsl|msl)?)$`)
	proseKey = regexp.MustCompile(`^(name|title|nom|nombre|desc|descr|descript(io|ion)?|descripcion|beschreibung|` +
		`(remark|remarque|note|comment|message|detail|condition|rule)s?|bemerkung(en)?|info|text|summary|label)$`)
	unitKey      = regexp.MustCompile(`^(alt|altitude|height|vertical|limit)?(units?|uom)$|^uomdimensi(ons)?$|^altitudeu$|^heightuni$`)
	referenceKey = regexp.MustCompile(`^(alt|altitude|height|vertical)(ref|reference|datum)$|^(altitude|vertical)re?$`)

	heightKey = Any(`ceiling|altitudes?|agl|a?msl|plafond|plancher|(ober|unter)grenze|techo|altura|altitud|^(alt|height|hohe|hauteur)$`,
		`(min|max|minimum|maximum|top|bottom|base|lower|upper) ?(alt\w*|height|heigh?|elev\w*|fl|ft|hohe)`,
		`(alt|height|hauteur|hohe|vertical) ?(min|max|top|bottom|lower|upper|limits?|m|ft)|(lower|upper) ?(limit\w*|level)|limite (inf|sup)\w*`)
	maybeHeightKey = Any(`floor|lower|upper|top|bottom|base|low|high|min|max|alt|height|limite?s?|levels?|vertical`)
)

var copyNumber = regexp.MustCompile(` \d+$`)

// KeyOf reads a key in any spelling: "upperLimit", "UPPER_LIMIT" or "Upper limit".
// The number that a second property of one name gets does not count.
func KeyOf(key string) Key {
	text := Split(copyNumber.ReplaceAllString(key, ""))
	joined := strings.ReplaceAll(text, " ", "")
	if found := limitKey.FindStringSubmatch(joined); found != nil {
		side := Ceiling
		if found[1] == "floor" || found[1] == "lower" {
			side = Floor
		}
		switch {
		case found[2] != "":
			return Key{Holds: Unit, Side: side}
		case found[3] != "":
			return Key{Holds: Reference, Side: side}
		}
		return Key{Holds: Limit, Side: side, Unit: found[4], Reference: found[5]}
	}
	switch {
	case joined == "folder" || joined == "folderpath":
		return Key{Holds: Path}
	case restrictionKey.MatchString(joined):
		return Key{Holds: Restriction}
	case labelKey.MatchString(joined):
		return Key{Holds: Label}
	case proseKey.MatchString(joined):
		return Key{Holds: Prose}
	case unitKey.MatchString(joined):
		return Key{Holds: Unit}
	case referenceKey.MatchString(joined):
		return Key{Holds: Reference}
	case heightKey.MatchString(text):
		return Key{Holds: Height}
	case maybeHeightKey.MatchString(text):
		return Key{Holds: MaybeHeight}
	}
	return Key{}
}
