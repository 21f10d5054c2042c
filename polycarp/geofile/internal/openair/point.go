package openair

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// marks turns all that may stand between degrees, minutes and seconds into
// spaces, and sets the hemispheres apart.
var marks = strings.NewReplacer(":", " ", ",", " ", ";", " ", "°", " ", "º", " ", "'", " ", `"`, " ", "′", " ", "″", " ", "’", " ", "”", " ",
	"N", " N ", "S", " S ", "E", " E ", "W", " W ")

// In "47,35 N" the comma may stand before a fraction or before minutes.
var commaInNumber = regexp.MustCompile(`\d,\d`)

// After seconds it can only stand before a fraction.
var commaInSeconds = regexp.MustCompile(`(\d:\d+:\d+),(\d+ ?[NSEW])`)

var pointInText = regexp.MustCompile(`(?i)\d\W*[NS]\W*\d[^a-z]*[EW]|\b[NS]\W*\d[^a-z]*[EW]\W*\d`)

// holdsPoint reports whether text seems to have a latitude and a longitude in it.
func holdsPoint(text string) bool { return pointInText.MatchString(text) }

// isComment reports whether the fields after the last point are surely no part of a shape.
// If its latitude had no minutes, a number there may be those of a point such as 44N06 021E06.
func isComment(fields []string, hadMinutes bool) bool {
	if len(fields) == 0 {
		return true
	}
	mayBeMinutes := !hadMinutes && strings.ContainsAny(fields[0][:1], "0123456789")
	return !mayBeMinutes && !holdsPoint(strings.Join(fields, " "))
}

// parsePoints reads so many points, and returns them with longitude first.
// Each has a latitude and then a longitude, with the hemisphere after or before.
// Text after the last is a comment.
func parsePoints(written string, count int) ([][2]float64, error) {
	if before, after, found := strings.Cut(written, ";"); found { // it may also part two angles, or two points
		if _, err := parseBare(after, 1); err != nil {
			if points, err := parseBare(before, count); err == nil {
				return points, nil
			}
		}
	}
	return parseBare(written, count)
}

// parseBare is parsePoints, with a semicolon as no more than a space.
func parseBare(written string, count int) ([][2]float64, error) {
	if strings.Contains(written, ",") && commaInNumber.MatchString(written) {
		if written = commaInSeconds.ReplaceAllString(written, "$1.$2"); commaInNumber.MatchString(written) {
			return nil, fmt.Errorf("%.80q has a comma between digits; write a decimal point, or a colon before minutes and seconds", written)
		}
	}
	fields := strings.Fields(marks.Replace(strings.ToUpper(written)))
	leading := len(fields) > 0 && isHemisphere(fields[0])
	points := make([][2]float64, count)
	hadMinutes := false
	for i := range 2 * count {
		var hemisphere string
		if leading && len(fields) > 0 {
			hemisphere, fields = fields[0], fields[1:]
		}
		n := 0
		for n < len(fields) && !isHemisphere(fields[n]) {
			n++
		}
		parts := fields[:n]
		if fields = fields[n:]; !leading && len(fields) > 0 {
			hemisphere, fields = fields[0], fields[1:]
		}
		sides, limit, digits := "NS", 90.0, 2
		if i%2 == 1 {
			sides, limit, digits = "EW", 180, 3
		} else {
			hadMinutes = len(parts) > 1
		}
		angle, ok := parseAngle(parts, digits)
		if !ok || angle > limit || hemisphere == "" || !strings.Contains(sides, hemisphere) || i == 2*count-1 && !isComment(fields, hadMinutes) {
			return nil, fmt.Errorf("expected %s such as 47:21:30 N 008:33:00 E, found %.80q", []string{1: "a point", 2: "two points"}[count], written)
		}
		if hemisphere == sides[1:] {
			angle = -angle
		}
		points[i/2][1-i%2] = angle
	}
	return points, nil
}

func isHemisphere(field string) bool { return len(field) == 1 && strings.Contains("NSEW", field) }

// parseAngle reads degrees, and perhaps minutes and seconds, of which only the
// last may have a fraction. They may run together, as in 472130, if the
// degrees have so many digits.
func parseAngle(parts []string, digits int) (angle float64, ok bool) {
	if len(parts) == 1 {
		run := parts[0]
		switch whole, _, _ := strings.Cut(run, "."); len(whole) - digits {
		case 2:
			parts = []string{run[:digits], run[digits:]}
		case 4:
			parts = []string{run[:digits], run[digits : digits+2], run[digits+2:]}
		default:
			if len(whole) > digits {
				return 0, false
			}
		}
	}
	if len(parts) == 0 || len(parts) > 3 {
		return 0, false
	}
	for i, part := range parts {
		value, err := strconv.ParseFloat(part, 64)
		// Careless rounding writes 60 seconds.
		if err != nil || strings.Trim(part, ".0123456789") != "" || i > 0 && value > 60 || i < len(parts)-1 && strings.Contains(part, ".") {
			return 0, false
		}
		angle += value / [...]float64{1, 60, 3600}[i]
	}
	return angle, true
}
