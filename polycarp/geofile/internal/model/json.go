package model

import (
	"bytes"
	"encoding/json"
)

// JSONNesting returns how deep the brackets of a JSON text go.
func JSONNesting(raw []byte) (deepest int) {
	depth, quoted := 0, false
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '"':
			quoted = !quoted
		case c == '\\':
			i++
		case quoted:
		case c == '[' || c == '{':
			depth++
			deepest = max(deepest, depth)
		case c == ']' || c == '}':
			depth--
		}
	}
	return deepest
}

// JSONScalar returns a JSON string's value or a number's text, and else "".
func JSONScalar(raw json.RawMessage) string {
	switch {
	case len(raw) == 0:
		return ""
	case StartsJSONNumber(raw[0]):
		return string(raw)
	case raw[0] == '"' && bytes.IndexByte(raw, '\\') < 0:
		return string(raw[1 : len(raw)-1])
	}
	var text string
	_ = json.Unmarshal(raw, &text) // any other value leaves it empty
	return text
}

// StartsJSONNumber reports whether a JSON value with this first byte is a number.
func StartsJSONNumber(c byte) bool { return c == '-' || c >= '0' && c <= '9' }

// BlankJSON reports whether a value is absent, null or a string of spaces.
func BlankJSON(raw json.RawMessage) bool {
	return len(raw) == 0 || raw[0] == 'n' || raw[0] == '"' && len(bytes.TrimSpace(raw[1:len(raw)-1])) == 0
}

// QuoteJSON returns text as a JSON string.
func QuoteJSON(text string) json.RawMessage {
	raw, _ := json.Marshal(text) // a string always has a JSON form
	return raw
}
