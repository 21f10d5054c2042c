package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
)

// A waypoint is a fix, and the text that it was read from.
type waypoint struct {
	polycarp.Fix
	text string
}

func parsePoint(text string) (waypoint, error) {
	var p []float64
	fields := strings.Fields(text)
	if strings.Contains(text, ",") {
		fields = strings.Split(text, ",")
	}
	for _, field := range fields {
		if v, err := strconv.ParseFloat(strings.TrimSpace(field), 64); err == nil {
			p = append(p, v)
		}
	}
	if len(p) != len(fields) || len(p) < 2 || len(p) > 3 {
		return waypoint{}, fmt.Errorf("the point %q is not LON,LAT or LON,LAT,ALTITUDE", text)
	}
	w := waypoint{polycarp.Fix{X: p[0], Y: p[1]}, text}
	if len(p) == 3 {
		w.Altitude = polycarp.Altitude{Value: p[2], Unit: polycarp.Plain}
	}
	return w, nil
}

// eachPoint visits the points of the arguments or, if there are none, those of the input.
func eachPoint(args []string, in io.Reader, visit func(waypoint) error) error {
	take := func(text string) error {
		w, err := parsePoint(text)
		if err != nil {
			return err
		}
		return visit(w)
	}
	for _, arg := range args {
		if err := take(arg); err != nil {
			return err
		}
	}
	if len(args) > 0 {
		return nil
	}
	lines := bufio.NewScanner(in)
	for n := 1; lines.Scan(); n++ {
		if strings.Contains(lines.Text(), "\x00") {
			return errors.New("the points seem to be in UTF-16; save them as UTF-8")
		}
		for _, text := range strings.Split(lines.Text(), "\r") {
			if text = strings.Trim(text, "\ufeff \t"); text == "" {
				continue
			}
			if err := take(text); err != nil {
				return fmt.Errorf("line %d: %w", n, err)
			}
		}
	}
	return lines.Err()
}
