package fpcore

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/stablefp/stablefp/internal/ir"
)

type kind int32

const (
	list kind = -iota
	symbol
	numeral
	quoted
	foreign // a token that FPCore lacks, such as Herbie's 0.5f0 and #s(…)
)

// A form is the text of one program, and the memory of its S-expressions.
type form struct {
	text   string
	offset int // in the whole text
	origin position
	data   []datum
	items  []*datum // of each list in turn
	// discardsErrors spares each error the walk that finds its line and column.
	discardsErrors bool
}

// A datum is an S-expression. There may be one for every two bytes of text, so it is small.
type datum struct {
	form       *form
	start, end int32 // in form.text
	// A list has form.items[first:][:count]. Any other datum has its kind as first.
	first, count int32
}

func (d *datum) kind() kind { return min(kind(d.first), list) }

// text returns d as it is written.
func (d *datum) text() string { return d.form.text[d.start:d.end] }

func (d *datum) items() []*datum {
	if d.count == 0 {
		return nil
	}
	return d.form.items[d.first:][:d.count]
}

func (d *datum) is(name string) bool { return d.kind() == symbol && d.text() == name }

// head returns the symbol that starts a list, or "".
func (d *datum) head() string {
	if items := d.items(); len(items) > 0 && items[0].kind() == symbol {
		return items[0].text()
	}
	return ""
}

// brief names d in an error.
func (d *datum) brief() string { return brief(d.text()) }

// brief shortens text to a line, and escapes what a terminal would not print.
func brief(text string) string {
	if len(text) > 60 {
		text = strings.ToValidUTF8(text[:60], "") + "…"
	}
	if text = ir.Brief(text); strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }) {
		return strconv.Quote(text)
	}
	return text
}

// oneLine returns d without comments, and with single spaces.
func (d *datum) oneLine() string {
	if d.kind() != list {
		return d.text()
	}
	var b strings.Builder
	d.print(&b)
	return b.String()
}

func (d *datum) print(b *strings.Builder) {
	text := d.text()
	if d.kind() != list {
		b.WriteString(text)
		return
	}
	b.WriteByte(text[0])
	for i, item := range d.items() {
		if i > 0 {
			b.WriteByte(' ')
		}
		item.print(b)
	}
	b.WriteByte(text[len(text)-1])
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\"`, `"`, "\r\n", "\n", "\r", "\n")

func (d *datum) unquote() string { return unescaper.Replace(d.form.text[d.start+1 : d.end-1]) }
