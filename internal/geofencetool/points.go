package geofencetool

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
)

// A Waypoint is a fix, and the text that it was read from.
type Waypoint struct {
	polycarp.Fix
	Text string
}

func parsePoint(text string) (Waypoint, error) {
	var p []float64
	fields := strings.Fields(text)
	for _, separator := range []string{",", ";"} { // with both, a comma is within a number, which is refused
		if strings.Contains(text, separator) {
			fields = strings.Split(strings.TrimRight(text, separator), separator)
		}
	}
	for _, field := range fields {
		if v, err := strconv.ParseFloat(strings.Trim(strings.TrimSpace(field), `"`), 64); err == nil {
			p = append(p, v)
		}
	}
	if len(p) != len(fields) || len(p) < 2 || len(p) > 3 {
		return Waypoint{}, fmt.Errorf("the point %q is not LON,LAT or LON,LAT,ALTITUDE", text)
	}
	w := Waypoint{polycarp.Fix{X: p[0], Y: p[1]}, text}
	if len(p) == 3 {
		w.Altitude = polycarp.Altitude{Value: p[2], Unit: polycarp.Plain}
	}
	return w, nil
}

// EachPoint visits the points of the arguments or, if there are none, those of the input.
func EachPoint(args []string, in io.Reader, visit func(Waypoint) error) error {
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
			if text = strings.Trim(text, "\ufeff \t"); strings.Trim(text, ",;") == "" {
				continue
			}
			if err := take(text); err != nil {
				return fmt.Errorf("line %d: %w", n, err)
			}
		}
	}
	return lines.Err()
}

// Above returns the point with its bare altitude also in metres from a reference.
// The bare number stays, to meet the limits that are bare numbers.
func (w Waypoint) Above(reference polycarp.Reference) Waypoint {
	if w.Altitude.Unit == polycarp.Plain {
		w.OtherAltitudes = []polycarp.Altitude{{Value: w.Altitude.Value, Unit: polycarp.Meters, Reference: reference}}
	}
	return w
}

// Rounded returns an altitude to two decimals, for show.
func Rounded(a polycarp.Altitude) polycarp.Altitude {
	a.Value = math.Round(a.Value*100) / 100
	return a
}
