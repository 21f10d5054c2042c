package shapefile

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// A table is a dBASE file: rows of one length, each a deletion mark and then its fields as text.
type table struct {
	fields        []field
	body          []byte
	rows, rowSize int
	decoder       *encoding.Decoder // nil if the encoding is not declared
	guessed       bool
}

type field struct {
	name string
	kind byte
	size int
}

// languageDrivers gives the code page that byte 29 of the header stands for.
// It leaves out 0x57, "the system's own", which writers set whatever they write.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x58: "1252", 0x59: "1252",
	0x64: "852", 0x65: "866", 0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932", 0x7c: "874", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

func newTable(data, cpg []byte) (*table, error) {
	const entry = 32 // the size of the header, and of each field's description
	if len(data) < entry {
		return nil, model.ErrCutOff
	}
	rows, start, rowSize := little.Uint32(data[4:]), int(little.Uint16(data[8:])), int(little.Uint16(data[10:]))
	if start < entry || rowSize == 0 {
		return nil, errors.New("its header is not that of a dBASE table")
	}
	if uint64(start)+uint64(rows)*uint64(rowSize) > uint64(len(data)) {
		return nil, model.ErrCutOff
	}
	t := &table{body: data[start:], rows: int(rows), rowSize: rowSize}
	name := strings.TrimFunc(string(cpg), text.IsSpace)
	if name == "" || strings.EqualFold(name, "System") {
		name = languageDrivers[data[29]]
	}
	if name != "" {
		charset, err := text.Charset(name)
		if err != nil {
			return nil, err
		}
		t.decoder = charset.NewDecoder()
	}
	width := 1
	for rest := data[entry:start]; len(rest) >= entry && rest[0] != '\r'; rest = rest[entry:] {
		name, _, _ := bytes.Cut(rest[:11], []byte{0})
		t.fields = append(t.fields, field{name: t.decode(name), kind: rest[11], size: int(rest[16])})
		if width += int(rest[16]); width > rowSize || rest[16] == 0 {
			return nil, errors.New("its fields do not fit its rows")
		}
	}
	return t, nil
}

func (t *table) decode(raw []byte) string {
	if t.decoder != nil {
		raw, _ = t.decoder.Bytes(raw) // a bad byte becomes U+FFFD
	} else if decoded, guessed := text.Legacy(raw); guessed {
		raw, t.guessed = decoded, true
	}
	return strings.Trim(string(raw), " \x00")
}

// fill gives a feature the properties in a row, and reports whether the row is deleted.
func (t *table) fill(f *model.Feature, row int) (deleted bool) {
	if row >= t.rows {
		return false
	}
	data := t.body[row*t.rowSize:]
	deleted, data = data[0] == '*', data[1:]
	for _, field := range t.fields {
		f.Set(field.name, field.asJSON(t.decode(data[:field.size])))
		data = data[field.size:]
	}
	f.Name = f.Properties.Name()
	return deleted
}

func (f field) asJSON(value string) json.RawMessage {
	numeric, logical := f.kind == 'N' || f.kind == 'F', f.kind == 'L' && len(value) == 1
	switch {
	case value == "" || numeric && strings.Trim(value, "*") == "" || logical && value == "?":
		return json.RawMessage("null")
	case numeric && model.StartsJSONNumber(value[0]) && json.Valid([]byte(value)):
		return json.RawMessage(value)
	case logical && strings.Contains("TtYy", value):
		return json.RawMessage("true")
	case logical && strings.Contains("FfNn", value):
		return json.RawMessage("false")
	}
	return model.QuoteJSON(value)
}
