// Package routefile reads routes: GPX, GeoJSON, KML, MAVLink missions, and points one to a line.
//
// No part of a route is dropped in silence. It is followed, or the file is refused, or it is
// listed as not followed, and then the route must not be called Allowed.
package routefile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/internal/utf"
	"github.com/stablefp/stablefp/polycarp"
)

const maxBytes = 64 << 20

// A File is the routes of a file.
type File struct {
	// Paths are the stretches that can be followed. One may be a single point.
	Paths [][]geofencetool.Waypoint
	// IsText says that the file is bare numbers, which need not be degrees.
	IsText bool

	Assumed, Skipped, NotFollowed []string

	override polycarp.Reference
	routes   int
}

// Read reads a file, and tells its format by its content. An override, unless it is zero, replaces the
// usual reference of altitudes in GPX and GeoJSON. Those of the text form are left as bare numbers.
func Read(r io.Reader, override polycarp.Reference) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxBytes:
		return nil, fmt.Errorf("it is larger than %d MiB", maxBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, errors.New("it is a KMZ or another zip archive; unzip it, and give the route's file")
	}
	if data, err = utf.Decode(data); err != nil {
		return nil, err
	}
	f := &File{override: override}
	switch start := bytes.TrimSpace(data); {
	case bytes.HasPrefix(start, []byte("<")):
		err = f.readXML(start)
	case bytes.HasPrefix(start, []byte("{")):
		err = f.readJSON(start)
	case bytes.HasPrefix(start, []byte("QGC WPL")):
		err = f.readWaypoints(string(data))
	default:
		err = f.readText(data)
	}
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(f.Paths, func(path []geofencetool.Waypoint) bool { return len(path) > 1 }) && f.NotFollowed == nil {
		return nil, errors.New("it has no route: that takes a line, a track or a mission of at least two points")
	}
	if f.routes > 1 {
		f.assume(fmt.Sprintf("the file's %d routes are flown apart: each is checked, but no way from one to the next", f.routes))
	}
	return f, nil
}

func (f *File) readText(data []byte) error {
	f.IsText, f.Paths = true, make([][]geofencetool.Waypoint, 1)
	return geofencetool.EachPoint(nil, bytes.NewReader(data), func(w geofencetool.Waypoint) error {
		f.Paths[0] = append(f.Paths[0], w)
		return nil
	})
}

func (f *File) addRoute(path []geofencetool.Waypoint) {
	if len(path) == 0 {
		f.Skipped = append(f.Skipped, "a route with no points")
		return
	}
	f.Paths, f.routes = append(f.Paths, path), f.routes+1
}

// assume notes an assumption, once.
func (f *File) assume(text string) {
	if !slices.Contains(f.Assumed, text) {
		f.Assumed = append(f.Assumed, text)
	}
}

// usualReference returns the reference of a format whose writers do not all keep to it.
func (f *File) usualReference(usual polycarp.Reference, assumption string) polycarp.Reference {
	if f.override != 0 {
		f.assume("the route's altitudes are metres from the reference that -altitudes gives, and not the format's own")
		return f.override
	}
	f.assume(assumption + "; if not, give -altitudes")
	return usual
}

// waypoint returns the point of a longitude, a latitude and perhaps a height in metres.
// With no reference, the height is unknown.
func waypoint(position []float64, reference polycarp.Reference) (w geofencetool.Waypoint) {
	w.X, w.Y = position[0], position[1]
	w.Text = strconv.FormatFloat(w.X, 'f', -1, 64) + "," + strconv.FormatFloat(w.Y, 'f', -1, 64)
	if len(position) > 2 && reference != 0 {
		w.Altitude = polycarp.Altitude{Value: position[2], Unit: polycarp.Meters, Reference: reference}
		w.Text += "," + geofencetool.Rounded(w.Altitude).String()
	}
	return w
}

func isSame(a, b geofencetool.Waypoint) bool {
	return a.X == b.X && a.Y == b.Y && a.Altitude == b.Altitude && a.AccuracyMeters == b.AccuracyMeters
}

// numbers parses fields that must each be a finite number.
func numbers(fields ...string) (values []float64, err error) {
	for _, field := range fields {
		v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("%.40q is not a number", field)
		}
		values = append(values, v)
	}
	return values, nil
}
