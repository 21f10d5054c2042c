package wellknown

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// list reads EMPTY, or items in parentheses with commas between them.
func (p *textParser) list(item func() error) error {
	if p.accept("EMPTY") {
		return nil
	}
	if err := p.expect("("); err != nil {
		return err
	}
	for more := true; more; more = p.accept(",") {
		if err := item(); err != nil {
			return err
		}
	}
	return p.expect(")")
}

func (p *textParser) is(word string) bool {
	return len(p.token) == len(word) && strings.EqualFold(string(p.token), word)
}

func (p *textParser) accept(word string) bool {
	if !p.is(word) {
		return false
	}
	p.next()
	return true
}

func (p *textParser) expect(mark string) error {
	if !p.accept(mark) {
		return p.unexpected(strconv.Quote(mark))
	}
	return nil
}

func (p *textParser) unexpected(wanted string) error {
	if len(p.token) == 0 || p.cutShort() {
		return model.ErrCutOff
	}
	return fmt.Errorf("expected %s, found %.40q", wanted, p.token)
}

// cutShort reports whether the text ends in the middle of a keyword or of a negative SRID.
func (p *textParser) cutShort() bool {
	begins := func(word string) bool { return len(p.token) < len(word) && p.is(word[:len(p.token)]) }
	return p.end == len(p.text) && (slices.ContainsFunc(kinds, begins) || begins("EMPTY") || begins("SRID") || p.is("-"))
}

// next moves to the next token: a mark, or a run of anything else but spaces.
func (p *textParser) next() {
	rest := bytes.TrimLeftFunc(p.text[p.end:], text.IsSpace)
	size := bytes.IndexFunc(rest, func(c rune) bool {
		return text.IsSpace(c) || c < utf8.RuneSelf && strings.IndexByte(`(),;="'`, byte(c)) >= 0
	})
	if size < 0 {
		size = len(rest)
	} else if size == 0 {
		size = 1
	}
	p.token, p.end = rest[:size], len(p.text)-len(rest)+size
}
