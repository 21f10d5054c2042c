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

// parsePoints reads so many points, and returns them with longitude first.
// Each has a latitude and then a longitude, with the hemisphere after or before.
func parsePoints(written string, count int) ([][2]float64, error) {
	if strings.Contains(written, ",") && commaInNumber.MatchString(written) {
		return nil, fmt.Errorf("%.80q has a comma between digits; write a decimal point, or a colon before minutes and seconds", written)
	}
	fields := strings.Fields(marks.Replace(strings.ToUpper(written)))
	leading := len(fields) > 0 && isHemisphere(fields[0])
	points := make([][2]float64, count)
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
		}
		angle, ok := parseAngle(parts, digits)
		if !ok || angle > limit || hemisphere == "" || !strings.Contains(sides, hemisphere) || i == 2*count-1 && len(fields) > 0 {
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
