// Package words reads what maps say of their zones in words: a label such as
// "Prohibited Areas", and the keys of the properties that hold labels and limits.
package words

import (
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode"
)

var accents = strings.NewReplacer("á", "a", "à", "a", "ä", "a", "é", "e", "è", "e", "ê", "e", "í", "i", "ó", "o", "ö", "o", "ú", "u", "ü", "u", "ß", "ss")

// Split returns the words and numbers of a text in lower case, without accents
// and with single spaces between: "NoFly_Zone2" gives "no fly zone 2".
func Split(text string) string {
	var spaced strings.Builder
	last := ' '
	for _, c := range text {
		switch {
		case unicode.IsMark(c): // an accent that is stored apart from its letter
			continue
		case !unicode.IsLetter(c) && !unicode.IsDigit(c):
			c = ' '
		case unicode.IsLower(last) && unicode.IsUpper(c), unicode.IsDigit(last) != unicode.IsDigit(c):
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		last = c
	}
	return accents.Replace(strings.Join(strings.Fields(spaced.String()), " "))
}

// Any compiles a pattern that finds any of the alternatives as whole words in
// what Split returns. An alternative may hold several, separated by bars.
func Any(alternatives ...string) *regexp.Regexp {
	return regexp.MustCompile(`\b(?:` + strings.Join(alternatives, "|") + `)\b`)
}

const openingSize = 3

// openings returns every way in which a match of a pattern can start. The pattern must
// be of ASCII words, with no match that is shorter than openingSize.
func openings(pattern *regexp.Regexp) map[string]bool {
	parsed, _ := syntax.Parse(pattern.String(), syntax.Perl) // it has been compiled once
	program, _ := syntax.Compile(parsed.Simplify())
	found := map[string]bool{}
	var follow func(at uint32, opening string)
	follow = func(at uint32, opening string) {
		switch step := &program.Inst[at]; {
		case len(opening) == openingSize:
			found[opening] = true
		case step.Op == syntax.InstMatch || step.Op == syntax.InstFail:
		case step.Op == syntax.InstAlt || step.Op == syntax.InstAltMatch:
			follow(step.Out, opening)
			follow(step.Arg, opening)
		case len(step.Rune) == 0: // it takes no letter
			follow(step.Out, opening)
		default:
			for c := ' '; c <= 'z'; c++ {
				if step.MatchRune(c) {
					follow(step.Out, opening+string(c))
				}
			}
		}
	}
	follow(uint32(program.Start), "")
	return found
}
