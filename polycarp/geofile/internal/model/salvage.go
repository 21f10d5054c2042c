package model

import (
	"bytes"
	"regexp"
	"strconv"
)

const number = `([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)`

// How each syntax writes the x and y at the start of a position.
var (
	JSONPosition = regexp.MustCompile(`\[\s*"?` + number + `"?\s*,\s*"?` + number + `"?\s*[,\]]`)
	WKTPosition  = regexp.MustCompile(`[(,]\s*` + number + `\s+` + number)
	KMLPosition  = regexp.MustCompile(`(?:^|\s)` + number + `\s*,\s*` + number)

	anyRadius = regexp.MustCompile(`(?i)"radius"\s*:\s*"?` + number)
)

// Salvage returns, as points, the positions that can still be made out in a broken
// geometry. They tell only where it is. Its Reach is the greatest radius that is named.
func Salvage(geometry []byte, position *regexp.Regexp) (s Shape) {
	for _, found := range position.FindAllSubmatch(geometry, -1) {
		x, _ := strconv.ParseFloat(string(found[1]), 64) // too large a number is infinite, and so no place
		y, _ := strconv.ParseFloat(string(found[2]), 64)
		s.Points = append(s.Points, [2]float64{x, y})
	}
	for _, found := range anyRadius.FindAllSubmatch(geometry, -1) {
		radius, _ := strconv.ParseFloat(string(found[1]), 64)
		s.Reach = max(s.Reach, radius)
	}
	if position == WKTPosition && bytes.Contains(bytes.ToUpper(geometry), []byte("CIRCLE")) { // Traccar's, with latitude first
		s.Swap()
		s.Encircle(0)
	}
	return s
}
