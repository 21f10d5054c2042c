// Package text decodes the characters, lines and numbers of zone files.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/stablefp/stablefp/internal/utf"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// Decode turns UTF-16 and UTF-32 into UTF-8, and drops byte-order marks and
// padding from the ends. It leaves a legacy code page as it is.
func Decode(data []byte) ([]byte, error) {
	data, err := utf.Decode(data)
	if err != nil {
		return nil, err
	}
	// RFC 8142 starts each GeoJSON text with a record separator; DOS ends a file with ^Z.
	if bytes.IndexByte(data, '\x1e') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\n\x1e"), []byte("\n"))
	}
	return bytes.TrimRight(bytes.TrimLeft(data, "\ufeff\x1e"), "\x00\x1a"), nil
}

// CheckUTF8 refuses legacy code pages, for the formats that forbid them.
func CheckUTF8(text []byte) error {
	if utf8.Valid(text) {
		return nil
	}
	at := 0
	for {
		c, size := utf8.DecodeRune(text[at:])
		if c == utf8.RuneError && size == 1 {
			break
		}
		at += size
	}
	if !utf8.FullRune(text[at:]) {
		return model.ErrCutOff
	}
	return fmt.Errorf("line %d is not UTF-8 (byte %#x); save the file as UTF-8", utf.Line(text, at), text[at])
}

// Guessed is the note for a file in which [Legacy] changed something.
const Guessed = "text that is not UTF-8 is taken to be Windows-1252 or Latin-1; if names look wrong, save the file as UTF-8"

// Legacy takes each line that is not UTF-8 to be Windows-1252, which has all
// the letters of Latin-1. It goes by lines since people join files of both kinds.
func Legacy(text []byte) (decoded []byte, guessed bool) {
	if utf8.Valid(text) {
		return text, false
	}
	decoder := charmap.Windows1252.NewDecoder()
	for len(text) > 0 {
		line := text
		if end := bytes.IndexAny(text, "\r\n"); end >= 0 {
			line = text[:end+1]
		}
		if text = text[len(line):]; !utf8.Valid(line) {
			line, _ = decoder.Bytes(line) // every byte has a character
		}
		decoded = append(decoded, line...)
	}
	return decoded, true
}

// SeemsWestern reports whether [Legacy] may be right about text. Western words
// have a few accents among plain letters; other scripts have long runs of high bytes.
//
// Shift-JIS need not, since a character's second byte may be a plain letter. But its
// first is mostly from 0x81 to 0x9f, where Windows-1252 has punctuation and rare signs.
func SeemsWestern(text []byte) bool {
	const rare = "\x81\x83\x87\x88\x8d\x8f\x90\x98\x9d"
	startsPair := func(b []byte) bool { return len(b) >= 2 && 0x81 <= b[0] && b[0] <= 0x9f && b[1] >= 0x40 }
	for run := 0; len(text) > 0; {
		c, size := utf8.DecodeRune(text)
		if c < utf8.RuneSelf {
			run = 0
		} else if size == 1 {
			if run++; run == 4 || strings.IndexByte(rare, text[0]) >= 0 || startsPair(text) && startsPair(text[2:]) {
				return false
			}
		}
		text = text[size:]
	}
	return true
}

// Lines yields each line that is not blank, trimmed, with its number from 1.
// Lines may end in LF, CR LF or CR.
func Lines(text []byte) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, rest := 1, text; len(rest) > 0; number++ {
			line := rest
			if end := bytes.IndexAny(rest, "\r\n"); end < 0 {
				rest = nil
			} else if line, rest = rest[:end], rest[end:]; bytes.HasPrefix(rest, []byte("\r\n")) {
				rest = rest[2:]
			} else {
				rest = rest[1:]
			}
			if line = bytes.TrimFunc(line, IsSpace); len(line) > 0 && !yield(number, string(line)) {
				return
			}
		}
	}
}

// IsSpace includes the byte-order marks that joining files leaves behind.
func IsSpace(c rune) bool { return unicode.IsSpace(c) || c == '\ufeff' }

// Ordinate reads a decimal number, and none of the other forms that strconv takes.
func Ordinate[Token string | []byte](token Token) (float64, error) {
	v, err := strconv.ParseFloat(string(token), 64)
	switch {
	case len(strings.Trim(string(token), "+-.0123456789eE")) > 0 || errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("the ordinate %.40q is not a number", token)
	case err != nil:
		return 0, fmt.Errorf("the ordinate %.40s is too large for a float64", token)
	}
	return v, nil
}

// Numbers reads fields that are all decimal numbers, with a point or a comma.
func Numbers(fields []string) ([]float64, error) {
	numbers := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		if numbers[i], err = Ordinate(strings.Replace(field, ",", ".", 1)); err != nil {
			return nil, fmt.Errorf("%.40q is not a number", field)
		}
	}
	return numbers, nil
}
