package fpcore

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// Limits on the text.
const (
	maxBytes   = 64 << 20
	maxNesting = 10_000
)

type kind uint8

const (
	list kind = iota
	symbol
	numeral
	quoted
)

// A datum is an S-expression.
type datum struct {
	position
	kind  kind
	text  string // as written
	items []*datum
}

func (d *datum) is(name string) bool { return d.kind == symbol && d.text == name }

// head returns the symbol that starts a list, or "".
func (d *datum) head() string {
	if len(d.items) == 0 || d.items[0].kind != symbol {
		return ""
	}
	return d.items[0].text
}

// brief names d in an error.
func (d *datum) brief() string {
	if len(d.text) > 60 {
		return ir.Brief(strings.ToValidUTF8(d.text[:60], "") + "…")
	}
	return ir.Brief(d.text)
}

// print writes d on one line, without comments.
func (d *datum) print(b *strings.Builder) {
	if d.kind != list {
		b.WriteString(d.text)
		return
	}
	b.WriteByte(d.text[0])
	for i, item := range d.items {
		if i > 0 {
			b.WriteByte(' ')
		}
		item.print(b)
	}
	b.WriteByte(d.text[len(d.text)-1])
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\"`, `"`, "\r\n", "\n", "\r", "\n")

func (d *datum) unquote() string { return unescaper.Replace(d.text[1 : len(d.text)-1]) }

// decode returns data as UTF-8, going by its byte-order mark.
func decode(data []byte) string {
	var order binary.ByteOrder
	switch string(data[:min(2, len(data))]) {
	case "\xff\xfe":
		order = binary.LittleEndian
	case "\xfe\xff":
		order = binary.BigEndian
	default:
		return strings.TrimPrefix(string(data), "\ufeff")
	}
	units := make([]uint16, len(data)/2-1)
	for i := range units {
		units[i] = order.Uint16(data[2+2*i:])
	}
	return string(utf16.Decode(units))
}

type scanner struct {
	position
	text string
	at   int
}

const endOfText = -1

func (s *scanner) peek() rune {
	if s.at == len(s.text) {
		return endOfText
	}
	r, _ := utf8.DecodeRuneInString(s.text[s.at:])
	return r
}

func (s *scanner) advance() {
	r, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.at += size
	s.column++
	if r == '\n' || r == '\r' && s.peek() != '\n' {
		s.position = position{s.line + 1, 1}
	}
}

// isSpace takes in the byte-order mark, which joining two files leaves in the middle.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' }

// skip passes space and comments, and returns the next character.
func (s *scanner) skip() rune {
	for inComment := false; ; s.advance() {
		r := s.peek()
		inComment = r == ';' || inComment && r != '\n' && r != '\r'
		if r == endOfText || !inComment && !isSpace(r) {
			return r
		}
	}
}

// datum reads the S-expression that starts at the next character.
func (s *scanner) datum(depth int) (*datum, error) {
	d, start := &datum{position: s.position}, s.at
	var err error
	switch r := s.peek(); r {
	case '(':
		err = s.items(d, ')', depth+1)
	case '[':
		err = s.items(d, ']', depth+1)
	case ')', ']':
		err = s.invalid(fmt.Sprintf("unexpected %q", r))
	case '"':
		err = s.quoted(d)
	default:
		err = s.atom(d)
	}
	d.text = s.text[start:s.at]
	return d, err
}

func (s *scanner) items(d *datum, closer rune, depth int) error {
	if depth > maxNesting {
		return d.wrap(fmt.Errorf("%w: brackets nest deeper than %d", expr.ErrTooLarge, maxNesting))
	}
	s.advance()
	for {
		switch r := s.skip(); r {
		case closer:
			s.advance()
			return nil
		case endOfText:
			return d.invalid(fmt.Sprintf("this bracket has no closing %q", closer))
		case ')', ']':
			return s.invalid(fmt.Sprintf("found %q, but the bracket at line %d, column %d needs %q", r, d.line, d.column, closer))
		}
		item, err := s.datum(depth)
		if err != nil {
			return err
		}
		d.items = append(d.items, item)
	}
}

func (s *scanner) quoted(d *datum) error {
	d.kind = quoted
	for s.advance(); s.peek() != '"'; s.advance() {
		if s.peek() == '\\' {
			s.advance()
		}
		if s.peek() == endOfText {
			return d.invalid("this string has no closing quote")
		}
	}
	s.advance()
	return nil
}

// The grammar of numbers, which also lets "1." and capital letters pass.
var numeralPattern = regexp.MustCompile(`(?i)^[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|0x([\da-f]+\.?[\da-f]*|\.[\da-f]+)(p[-+]?\d+)?)$`)

const symbolMarks = `~!@$%^&*_-+=<>.?/:`

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// startsLikeNumber reports whether text has a digit after an optional sign and point.
func startsLikeNumber(text string) bool {
	if strings.HasPrefix(text, "+") || strings.HasPrefix(text, "-") {
		text = text[1:]
	}
	text = strings.TrimPrefix(text, ".")
	return text != "" && isDigit(rune(text[0]))
}

func (s *scanner) atom(d *datum) error {
	start := s.at
	for r := s.peek(); r != endOfText && !isSpace(r) && !strings.ContainsRune(`()[]";`, r); r = s.peek() {
		switch {
		case r == 0 || r == utf8.RuneError:
			return s.invalid("the text is neither UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8")
		case !unicode.IsLetter(r) && !isDigit(r) && !strings.ContainsRune(symbolMarks, r):
			return s.invalid(fmt.Sprintf("unexpected character %#U", r))
		}
		s.advance()
	}
	d.kind, d.text = symbol, s.text[start:s.at]
	switch {
	case !startsLikeNumber(d.text):
	case numeralPattern.MatchString(d.text):
		d.kind = numeral
	case isDigit(rune(d.text[0])):
		return d.invalid(d.brief() + " is not a number")
	}
	return nil
}
