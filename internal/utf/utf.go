// Package utf turns the Unicode encodings in which people save text into UTF-8.
package utf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// Decode returns text that is in UTF-8, UTF-16 or UTF-32 as UTF-8, without a
// leading byte-order mark. Where there is no mark, the first character must be
// ASCII, so that the zero bytes around it tell the encoding.
//
// Any other data is returned as it is, unchecked, for the caller to take as
// UTF-8 or as a code page. With an error, Decode returns the text before the
// fault. The error matches [io.ErrUnexpectedEOF] if data ends inside a character.
func Decode(data []byte) (text []byte, err error) {
	text = data
	if width, order := encodingOf(data); width > 1 {
		text, err = toUTF8(data, width, order)
	}
	return bytes.TrimPrefix(text, []byte("\ufeff")), err
}

// Line returns the number, from 1, of the line that holds text[offset]. Lines
// may end in LF, CR LF or CR.
func Line(text []byte, offset int) int {
	text = text[:min(offset, len(text))]
	return 1 + max(bytes.Count(text, []byte("\n")), bytes.Count(text, []byte("\r")))
}

func encodingOf(data []byte) (width int, order binary.ByteOrder) {
	orders := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}
	for _, order := range orders {
		if len(data) >= 4 && startsText(order.Uint32(data)) {
			return 4, order
		}
	}
	for _, order := range orders {
		if len(data) >= 2 && startsText(uint32(order.Uint16(data))) {
			return 2, order
		}
	}
	return 1, nil
}

func startsText(c uint32) bool { return c == 0xfeff || c > 0 && c < utf8.RuneSelf }

var errCutOff = fmt.Errorf("the file is cut off: %w", io.ErrUnexpectedEOF)

func toUTF8(data []byte, width int, order binary.ByteOrder) ([]byte, error) {
	text := make([]byte, 0, len(data)/width)
	for len(data) > 0 {
		if len(data) < width {
			return text, errCutOff
		}
		c, size := rune(order.Uint16(data)), width
		if width == 4 {
			c = rune(order.Uint32(data))
		} else if startsPair := c >= 0xd800 && c < 0xdc00; startsPair && len(data) < 4 {
			return text, errCutOff
		} else if startsPair {
			if pair := utf16.DecodeRune(c, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				c, size = pair, 4
			}
		}
		if !utf8.ValidRune(c) {
			return text, fmt.Errorf("line %d is not valid UTF-%d", Line(text, len(text)), 8*width)
		}
		text, data = utf8.AppendRune(text, c), data[size:]
	}
	return text, nil
}
