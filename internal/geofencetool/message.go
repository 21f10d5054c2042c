package geofencetool

import (
	"strconv"
	"strings"
	"unicode"
)

// Message makes a message of package geofile fit for the terminal, and names the flag for each option that it advises.
func Message(message string) string {
	var hints []string
	for _, pair := range [][2]string{
		{"ShortWay()", "-shortway"}, {"Planar()", "-planar"}, {"Projected()", "-projected"},
		{"LatitudeFirst()", "-latitude-first"}, {"ClosedLines()", "-closed-lines"}, {"DefaultRole(KeepOut)", "-keep out"},
	} {
		if strings.Contains(message, pair[0]) {
			hints = append(hints, pair[0]+" is "+pair[1])
		}
	}
	if hints == nil {
		return Printable(message)
	}
	return Printable(message) + " (here " + strings.Join(hints, " and ") + ")"
}

// Printable spells out line breaks and control characters, so that a file's text cannot forge a line or command the terminal.
func Printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) || r == '\t' {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return safe.String()
}
