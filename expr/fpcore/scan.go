package fpcore

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stablefp/stablefp/expr"
)

// Limits on the text.
const (
	maxBytes   = 64 << 20
	maxNesting = 10_000
)

var textStart = position{1, 1}

// A scanner goes through a text twice. The first time it finds any fault and
// counts; the second time it builds one form after another, in the same memory.
type scanner struct {
	text string
	at   int

	building bool
	form     form
	count    int // of the data so far in this form
	// form.items fills from its start with the items of closed lists, and from its
	// end with those of open ones. Each datum is in one place, so they never meet.
	closed, open int
}

func newScanner(text string, at int) *scanner {
	return &scanner{text: text, at: at, form: form{offset: at, origin: textStart}}
}

// survey checks that text is a sequence of (FPCore …) forms. It returns their
// number, and that of the data in the largest.
func survey(text string) (forms, largest int, err error) {
	for s := newScanner(text, 0); ; forms++ {
		if r, err := s.skip(0); r == endOfText || err != nil {
			return forms, largest, err
		}
		start := s.at
		s.count = 0
		if err := s.datum(0); err != nil {
			return 0, 0, err
		}
		if !isProgram(text[start:s.at]) {
			return 0, 0, s.positionOf(start).invalid("expected (FPCore …), found " + brief(text[start:s.at]))
		}
		largest = max(largest, s.count)
	}
}

func isProgram(text string) bool {
	s := scanner{text: text, at: 1}
	if text[0] != '(' && text[0] != '[' {
		return false
	}
	s.skip(1)
	start := s.at
	return s.atom(1) == nil && text[start:s.at] == "FPCore"
}

// reserve makes s build forms of up to so many data.
func (s *scanner) reserve(data int) {
	s.building, s.form.data, s.form.items = true, make([]datum, data), make([]*datum, data)
}

// nextForm builds a form of a surveyed text. It is valid until the next call.
func (s *scanner) nextForm() *datum {
	f := &s.form
	s.skip(0)
	f.origin, f.offset, f.discardsErrors = f.origin.after(s.text[f.offset:s.at]), s.at, false
	s.count, s.closed, s.open = 0, 0, len(f.items)
	s.datum(0)
	f.text = s.text[f.offset:s.at]
	return &f.data[s.count-1]
}

// formAt builds one form of a surveyed text.
func formAt(text string, offset int) *datum {
	s := newScanner(text, offset)
	s.datum(0)
	s.reserve(s.count)
	s.at = offset
	return s.nextForm()
}

func (s *scanner) positionOf(offset int) position { return textStart.after(s.text[:offset]) }

const endOfText = -1

func (s *scanner) peek() rune {
	if s.at == len(s.text) {
		return endOfText
	}
	r, _ := utf8.DecodeRuneInString(s.text[s.at:])
	return r
}

func (s *scanner) advance() {
	_, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.at += size
}

func (s *scanner) sees(prefix string) bool { return strings.HasPrefix(s.text[s.at:], prefix) }

// isSpace takes in the byte-order mark, which joining two files leaves in the
// middle, and the Ctrl-Z with which DOS ends a file.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\x1a' }

// skip passes space and comments, and returns the next character. Herbie reads
// FPCore as Racket, so its files may have Racket's #|block|# and #;datum comments.
func (s *scanner) skip(depth int) (rune, error) {
	for {
		var err error
		switch r := s.peek(); {
		case isSpace(r):
			s.advance()
		case r == ';':
			for r != '\n' && r != '\r' && r != endOfText {
				s.advance()
				r = s.peek()
			}
		case r == '#' && s.sees("#|"):
			err = s.blockComment()
		case r == '#' && s.sees("#;"):
			s.at += len("#;")
			err = s.pass(depth + 1)
		default:
			return r, nil
		}
		if err != nil {
			return 0, err
		}
	}
}

func (s *scanner) blockComment() error {
	for start, open := s.at, 0; ; {
		switch {
		case s.sees("#|"):
			s.at, open = s.at+2, open+1
		case s.sees("|#"):
			if s.at, open = s.at+2, open-1; open == 0 {
				return nil
			}
		case s.peek() == endOfText:
			return s.positionOf(start).invalid("this comment has no closing |#")
		default:
			s.advance()
		}
	}
}

// pass goes over the next S-expression without building it.
func (s *scanner) pass(depth int) error {
	if err := s.checkDepth(depth); err != nil {
		return err
	}
	defer func(building bool, count int) { s.building, s.count = building, count }(s.building, s.count)
	s.building = false
	if _, err := s.skip(depth); err != nil {
		return err
	}
	return s.datum(depth)
}

func (s *scanner) checkDepth(depth int) error {
	if depth > maxNesting {
		return s.positionOf(s.at).wrap(fmt.Errorf("%w: brackets nest deeper than %d", expr.ErrTooLarge, maxNesting))
	}
	return nil
}

// datum reads the S-expression that starts at the next character.
func (s *scanner) datum(depth int) (err error) {
	start, outerItems, k := s.at, s.open, list
	switch r := s.peek(); r {
	case '(':
		err = s.items(')', depth+1)
	case '[':
		err = s.items(']', depth+1)
	case ')', ']':
		err = s.positionOf(start).invalid(fmt.Sprintf("unexpected %q", r))
	case endOfText:
		err = s.positionOf(start).invalid("the text ends too soon")
	case '"':
		k, err = quoted, s.quoted()
	default:
		if err = s.atom(depth); s.building {
			k = kindOfAtom(s.text[start:s.at])
		}
	}
	if s.building {
		s.add(start, k, outerItems-s.open)
	}
	s.count++
	return err
}

// add stores the datum just read, whose items are the last of the open ones.
func (s *scanner) add(start int, k kind, items int) {
	f := &s.form
	d := &f.data[s.count]
	*d = datum{f, int32(start - f.offset), int32(s.at - f.offset), int32(k), int32(items)}
	if k == list {
		d.first = int32(s.closed)
		copy(f.items[s.closed:], f.items[s.open:][:items])
		slices.Reverse(d.items())
		s.closed, s.open = s.closed+items, s.open+items
	}
	s.open--
	f.items[s.open] = d
}

func (s *scanner) items(closer rune, depth int) error {
	if err := s.checkDepth(depth); err != nil {
		return err
	}
	start := s.at
	s.advance()
	for {
		r, err := s.skip(depth)
		if err != nil {
			return err
		}
		switch r {
		case closer:
			s.advance()
			return nil
		case endOfText:
			return s.positionOf(start).invalid(fmt.Sprintf("this bracket has no closing %q", closer))
		case ')', ']':
			opener := s.positionOf(start)
			return s.positionOf(s.at).invalid(fmt.Sprintf("found %q, but the bracket at line %d, column %d needs %q", r, opener.line, opener.column, closer))
		}
		if err := s.datum(depth); err != nil {
			return err
		}
	}
}

func (s *scanner) quoted() error {
	start := s.at
	for s.advance(); s.peek() != '"'; s.advance() {
		if s.peek() == '\\' {
			s.advance()
		}
		if s.peek() == endOfText {
			return s.positionOf(start).invalid("this string has no closing quote")
		}
	}
	s.advance()
	return nil
}

// atom reads a token. One of Racket's prefixes, as in #s(a b) and '(a b), takes
// in what follows it, so that it stays one value of a property.
func (s *scanner) atom(depth int) error {
	start := s.at
	for r := s.peek(); r != endOfText && !isSpace(r) && !strings.ContainsRune(`()[]";`, r); r = s.peek() {
		if r == 0 || r == utf8.RuneError {
			return s.positionOf(s.at).invalid("the text is neither UTF-8 nor UTF-16; save it as UTF-8")
		}
		if s.advance(); r == '\\' { // as in the character #\(
			s.advance()
		}
	}
	if s.at > start && strings.ContainsRune("#'`,", rune(s.text[start])) && strings.ContainsRune(`(["`, s.peek()) {
		return s.pass(depth)
	}
	return nil
}

// The grammar of numbers, which also lets "1." and capital letters pass.
var numeralPattern = regexp.MustCompile(`(?i)^[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|0x([\da-f]+\.?[\da-f]*|\.[\da-f]+)(p[-+]?\d+)?)$`)

const symbolMarks = `~!@$%^&*_-+=<>.?/:`

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isSymbolRune(r rune) bool {
	return unicode.IsLetter(r) || isDigit(r) || strings.ContainsRune(symbolMarks, r)
}

// startsLikeNumber reports whether text has a digit after an optional sign and point.
func startsLikeNumber(text string) bool {
	if strings.HasPrefix(text, "+") || strings.HasPrefix(text, "-") {
		text = text[1:]
	}
	text = strings.TrimPrefix(text, ".")
	return text != "" && isDigit(rune(text[0]))
}

func kindOfAtom(text string) kind {
	switch {
	case startsLikeNumber(text) && numeralPattern.MatchString(text):
		return numeral
	case isDigit(rune(text[0])) || strings.ContainsFunc(text, func(r rune) bool { return !isSymbolRune(r) }):
		return foreign
	}
	return symbol
}
