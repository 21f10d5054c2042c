package geofile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/words"
)

// An examiner reads the roles and limits in the properties of one file. A
// large file repeats its keys, labels and gaps, so it deals with each once.
type examiner struct {
	*settings
	keys     map[string]words.Key
	meanings map[string]words.Meaning

	gaps  []gap
	gapOf map[string]int // the index in gaps of each text
}

// A gap is something that had to be assumed of one feature or more.
type gap struct {
	text   string
	first  *model.Feature
	others int
}

func newExaminer(s *settings) *examiner {
	return &examiner{settings: s, keys: map[string]words.Key{}, meanings: map[string]words.Meaning{}, gapOf: map[string]int{}}
}

// assume records a gap in a feature.
func (e *examiner) assume(f *model.Feature, text string) {
	if i, seen := e.gapOf[text]; seen {
		e.gaps[i].others++
		return
	}
	e.gapOf[text] = len(e.gaps)
	e.gaps = append(e.gaps, gap{text: text, first: f})
}

// assumed describes each gap once.
func (e *examiner) assumed() (lines []string) {
	for _, g := range e.gaps {
		where := g.first.Label()
		if g.others > 0 {
			where += fmt.Sprintf(", and %d more", g.others)
		}
		lines = append(lines, where+": "+g.text)
	}
	return lines
}

// A property is one that may bear on a zone's role or limits.
type property struct {
	words.Key
	name, value string
}

// nestedLimit matches a JSON object or array with a member that seems to be a limit.
var nestedLimit = regexp.MustCompile(`(?is)^[{[].*"(floor|ceiling|lower|upper)\w*"\s*:`)

// properties returns those of a feature that have a value, in the order of their names.
func (e *examiner) properties(f *model.Feature) (list []property) {
	for name, raw := range f.Properties {
		key := remember(e.keys, name, words.KeyOf)
		if key.Holds != words.Limit && nestedLimit.Match(raw) {
			key = words.Key{Holds: words.Height}
		}
		if key.Holds != words.Other && !model.BlankJSON(raw) {
			list = append(list, property{key, name, f.Properties.Written(name)})
		}
	}
	slices.SortFunc(list, func(a, b property) int { return strings.Compare(a.name, b.name) })
	return list
}

// remember returns read(text), which it calls once for each text.
func remember[T words.Key | words.Meaning](known map[string]T, text string, read func(string) T) T {
	result, seen := known[text]
	if !seen {
		result = read(text)
		known[text] = result
	}
	return result
}
