package ir

import "strings"

// Brief shortens the text of an expression to one line that fits in an error.
func Brief(text string) string {
	const limit = 160
	if len(text) > limit {
		text = strings.ToValidUTF8(text[:limit], "") + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}
