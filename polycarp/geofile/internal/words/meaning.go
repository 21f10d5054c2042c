package words

import (
	"regexp"
	"strings"
	"sync"
)

// A Meaning is what a label says about being in a zone. The greater of two counts for more.
type Meaning uint8

// The meanings.
const (
	Nothing Meaning = iota
	// Includes is a label that only says to stay inside, as "Inclusion zone" does.
	Includes
	// Unclear is one that denies a ban or gives leave, as "Not prohibited" and
	// "Flying allowed" do. That does not say whether the vehicle may go outside.
	Unclear
	// MayForbid is a ban among other words, or a code that other maps use otherwise.
	MayForbid
	// Forbids is a ban and no more, as "Danger Areas" is.
	Forbids
)

// The words, in English, French, German and Spanish, with a few of Italian, Portuguese and Dutch.
var (
	bans = Any(
		`prohibited|prohibitions?|forbidden|banned|restricted|restrictions?|danger|dangerous|exclusions?|keep ?out|off limits`,
		`no ?(fly|flight|flying|drones?|go|entry)(zones?)?|do not (fly|enter)|not (allowed|permitted|authori[sz]ed)|(nfz|frz|rpz)s?`,
		`req authori[sz]ation|authori[sz]ation required`,
		`interdite?s?|interdictions?|reglementee?s?|restreinte?s?|dangereu(x|ses?)|non autorisee?s?|zit|zrt|zdt`,
		`verboten|gesperrt|ed [rdp]|(flug|drohnen|luft)?(verbot|sperr|beschrankung|beschraenkung|gefahren)s?(gebiete?|zonen?|bereiche?)|(flug|drohnen)verbote?|nicht erlaubt`,
		`prohibid[ao]s?|restringid[ao]s?|peligro(s[ao]s?)?|no permitid[ao]s?`,
		`(vietat|proibit|regolamentat|pericolos)[aeio]|(proibid|restrit|perigos)[ao]s?|verboden`)

	// Airspace that needs a clearance or has a hazard, and ICAO's letters for
	// prohibited, restricted and danger areas. Q is OpenAir's for the last.
	codes = Any(`ctr|cta|tma|m?atz|moa|tfr|tsa|tra|rmz|tmz|controlled airspaces?|class [a-e]`, `^((class|type) )?[prdq]( (areas?|zones?))?$`)

	inclusions = Any(`inclusions?|keep ?in`)
	leaves     = Any(`un(restricted|prohibited)|allowed|permitted|authori[sz]ed|fly ?zones?|safe|autorisee?s?|erlaubt|permitid[ao]s?|autorizad[ao]s?`)

	// What undoes a ban that follows it, and what undoes one that it follows.
	denials = Any(`no|not|non|un|never|without|outside|except|excluding|former|formerly|free|clear`,
		`pas|sans|hors|aucune?|nicht|keine?|ohne|ausserhalb|sin|fuera|nao|niet`)
	repeals = Any(`free|none|false|no$|lifted|cancell?ed|expired|inactive|exempt|exemptions?|frei|aufgehoben`)

	// What adds nothing to a label.
	fillers = Any(`areas?|zones?|airspaces?|flights?|drones?|uas|uav|and|or|\d+`,
		`vols?|espaces?|aeriens?|de|et|gebiete?|zonen|und|zonas?|vuelo|y`)
)

// Of returns the meaning of a label.
func Of(label string) Meaning {
	text := Split(label)
	ban := bans.FindStringIndex(text)
	if ban == nil {
		ban = codes.FindStringIndex(text)
	}
	// What comes first rules: "Prohibited unless authorised" is a ban, and "Allowed and prohibited" is unclear.
	before, after := text, ""
	if ban != nil {
		before, after = text[:ban[0]], text[ban[1]:]
	}
	switch {
	case saysOnly(inclusions, text):
		return Includes
	case leaves.MatchString(before) || inclusions.MatchString(text):
		return Unclear
	case ban == nil:
		return Nothing
	case denials.MatchString(before) || repeals.MatchString(after):
		return Unclear
	case saysOnly(bans, text):
		return Forbids
	}
	return MayForbid
}

// MentionsBan reports whether a text has the words of a ban anywhere. Unlike Of,
// it heeds no denial, which in a long text may belong to another sentence.
func MentionsBan(text string) bool {
	text = Split(text)
	for i := 0; i+openingSize <= len(text); i++ {
		if banOpenings()[text[i:i+openingSize]] { // the pattern is slow, and most names need not meet it
			return bans.MatchString(text)
		}
	}
	return false
}

var banOpenings = sync.OnceValue(func() map[string]bool { return openings(bans) })

// saysOnly reports whether a text has some of the words, and nothing else but fillers.
func saysOnly(words *regexp.Regexp, text string) bool {
	rest := words.ReplaceAllString(text, "")
	return rest != text && strings.TrimSpace(fillers.ReplaceAllString(rest, "")) == ""
}
