package geofile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/words"
)

// A Role says on which side of a volume a vehicle belongs.
type Role uint8

const (
	// Unstated is the role where neither the file nor [DefaultRole] gives one.
	// [Airspace.Rules] takes it as [KeepIn], which is wrong for a map of no-fly zones.
	Unstated Role = iota
	// KeepIn marks where a vehicle may be.
	KeepIn
	// KeepOut marks where it may not be, or not without leave.
	KeepOut
	// Unrestricted marks a volume that the file only describes. It is in no rule.
	Unrestricted
)

// String returns the name of the constant, such as "KeepOut".
func (r Role) String() string {
	if r > Unrestricted {
		return "Role(" + strconv.Itoa(int(r)) + ")"
	}
	return [...]string{Unstated: "Unstated", KeepIn: "KeepIn", KeepOut: "KeepOut", Unrestricted: "Unrestricted"}[r]
}

// statedRole returns the role that a feature's format gives it, or its
// property "keep", or a word of ED-269 or ED-318, which outlives a conversion.
func statedRole(f *model.Feature) (model.Role, error) {
	switch keep := f.Properties.Written("keep"); strings.ToLower(keep) {
	case "in":
		return model.KeepIn, nil
	case "out":
		return model.KeepOut, nil
	case "":
		return cmp.Or(f.Role, restriction(f, "type"), restriction(f, "restriction"), restriction(f, "restrictio")), nil
	default:
		return model.Unstated, fmt.Errorf(`the property "keep" is %.40q, not "in" or "out"`, keep)
	}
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

// A label is a type, a class or the name of a folder.
type label struct {
	meaning   words.Meaning
	key, text string
}

func (l label) String() string { return fmt.Sprintf("its %.40q, %.80q,", l.key, l.text) }

// labels returns the strongest label that bans a zone, and the strongest that
// speaks of its role otherwise. Where there is none, the meaning is Nothing.
func (e *examiner) labels(properties []property) (ban, other label) {
	for _, p := range properties {
		var texts []string
		if p.Holds == words.Path {
			texts = strings.Split(p.value, "/")
		} else if p.Holds == words.Label || p.Holds == words.Restriction {
			texts = []string{p.value}
		}
		for _, text := range texts {
			meaning, best := remember(e.meanings, text, words.Of), &other
			if p.Holds == words.Restriction && model.EurocaeRole(text) == model.KeepOut {
				meaning = words.Forbids // such as CONDITIONAL, which is no ban in plain English
			}
			if meaning >= words.MayForbid {
				best = &ban
			}
			if meaning >= best.meaning { // of two folders, the inner one says more
				*best = label{meaning, p.name, text}
			}
		}
	}
	return ban, other
}

// weighLabels returns the role of a zone, given the one that it states, and what
// that leaves in doubt. A ban outweighs all but an order to keep in, since to
// overlook one would make the zone a place to fly.
func (e *examiner) weighLabels(stated model.Role, properties []property) (role model.Role, doubt string) {
	ban, other := e.labels(properties)
	banned, contested := ban.meaning != words.Nothing, other.meaning != words.Nothing
	switch {
	case stated == model.KeepIn && banned:
		return stated, fmt.Sprintf(`%v says to keep out, but its "keep" is taken to overrule that`, ban)
	case stated == model.KeepIn || stated == model.KeepOut:
		return stated, ""
	case stated == model.Unrestricted && ban.meaning != words.Forbids:
		return stated, ""
	case banned && contested:
		return model.KeepOut, fmt.Sprintf("%v and %v disagree; it is taken as keep-out", ban, other)
	case ban.meaning == words.MayForbid:
		return model.KeepOut, fmt.Sprintf("%v is taken to mean keep-out", ban)
	case banned:
		return model.KeepOut, ""
	case other.meaning == words.Includes:
		return model.KeepIn, ""
	case contested:
		return model.Unstated, fmt.Sprintf("%v does not say whether to keep in or out, and is taken to state no role", other)
	}
	return model.Unstated, ""
}

// describeUnstated returns one warning if any part has no role, and else none.
func describeUnstated(parts []part) []string {
	var first *model.Feature
	count := 0
	for _, p := range parts {
		if p.feature.Role == model.Unstated {
			first, count = cmp.Or(first, p.feature), count+1
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("no role is stated for %d of %d zones, the first being %s; they are taken as keep-in, the only places to be. "+
		"If they are no-fly zones, give DefaultRole(KeepOut)", count, len(parts), first.Label())}
}
