package geofile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/stablefp/stablefp/internal/utf"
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
	if data, err = utf.Decode(data); err != nil {
		return nil, err
	}
	if err := checkUTF8(data); err != nil {
		return nil, err
	}
	// RFC 8142 starts each GeoJSON text with a record separator; DOS ends a file with ^Z.
	data = bytes.ReplaceAll(data, []byte("\n\x1e"), []byte("\n"))
	return bytes.TrimRight(bytes.TrimLeft(data, "\ufeff\x1e"), "\x00\x1a"), nil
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
	return fmt.Errorf("line %d is not UTF-8 (byte %#x); save the file as UTF-8", utf.Line(text, at), text[at])
}
