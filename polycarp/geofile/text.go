package geofile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf16"
	"unicode/utf8"
)

// readText returns the input as UTF-8, without byte-order marks or padding at its ends.
func readText(r io.Reader, limit int64) ([]byte, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	data, err := io.ReadAll(io.LimitReader(r, min(limit, math.MaxInt64-1)+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%w: more than %d bytes; MaxBytes raises the limit", ErrTooLarge, limit)
	}
	for magic, kind := range map[string]string{"PK\x03\x04": "a zip archive", "\x1f\x8b": "gzip data", "\x00\x00\x27\x0a": "a shapefile", "SQLite format": "a GeoPackage"} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return nil, fmt.Errorf("the input is %s, not GeoJSON or WKT text", kind)
		}
	}
	if width, order := encodingOf(data); width > 1 {
		if data, err = toUTF8(data, width, order); err != nil {
			return nil, err
		}
	}
	if err := checkUTF8(data); err != nil {
		return nil, err
	}
	// RFC 8142 starts each GeoJSON text with a record separator; DOS ends a file with ^Z.
	data = bytes.ReplaceAll(data, []byte("\n\x1e"), []byte("\n"))
	return bytes.TrimRight(bytes.TrimLeft(data, "\ufeff\x1e"), "\x00\x1a"), nil
}

// encodingOf goes by the byte-order mark, or else by the zero bytes around the
// first character, which is ASCII in both formats.
func encodingOf(data []byte) (width int, order binary.ByteOrder) {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 4 && startsText(order.Uint32(data)) {
			return 4, order
		}
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 2 && startsText(uint32(order.Uint16(data))) {
			return 2, order
		}
	}
	return 1, nil
}

func startsText(c uint32) bool { return c == 0xfeff || c > 0 && c < utf8.RuneSelf }

func toUTF8(data []byte, width int, order binary.ByteOrder) ([]byte, error) {
	text := make([]byte, 0, len(data)/width)
	for len(data) > 0 {
		if len(data) < width {
			return nil, errCutOff
		}
		c, size := rune(order.Uint16(data)), width
		if width == 4 {
			c = rune(order.Uint32(data))
		} else if utf16.IsSurrogate(c) && len(data) >= 4 {
			if pair := utf16.DecodeRune(c, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				c, size = pair, 4
			}
		}
		if !utf8.ValidRune(c) {
			return nil, fmt.Errorf("line %d is not valid UTF-%d", lineAt(text, len(text)), 8*width)
		}
		text, data = utf8.AppendRune(text, c), data[size:]
	}
	return text, nil
}

// checkUTF8 refuses legacy code pages: to guess one would garble names.
func checkUTF8(text []byte) error {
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
		return errCutOff
	}
	return fmt.Errorf("line %d is not UTF-8 (byte %#x); save the file as UTF-8", lineAt(text, at), text[at])
}

func lineAt(text []byte, offset int) int {
	text = text[:min(offset, len(text))]
	return 1 + max(bytes.Count(text, []byte("\n")), bytes.Count(text, []byte("\r")))
}
