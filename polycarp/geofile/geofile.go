// Package geofile reads geofences from GeoJSON and WKT.
//
// [Read] tells the formats apart by content and takes files as people save
// them. What it cannot read with certainty it refuses, naming the feature and the cause.
package geofile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/stablefp/stablefp/polycarp"
)

// A Zone is a feature that has at least one polygon.
type Zone struct {
	// Name is the "name" property in any letter case, or else "title", or else
	// the feature's id. It is empty if there is none, as in WKT.
	Name string

	// Properties holds the feature's properties, each as its JSON text.
	Properties map[string]json.RawMessage

	// Polygons holds the x and y of each vertex as written.
	Polygons [][][][2]float64

	// Fence is the union of the polygons.
	Fence *polycarp.Fence
}

var (
	// ErrNoPolygon reports input that is empty or holds only points, lines and null geometries.
	ErrNoPolygon = errors.New("no polygon")

	// ErrTooLarge reports input past the limit on size or on nesting.
	ErrTooLarge = errors.New("input too large")

	errCutOff = fmt.Errorf("the file is cut off: %w", io.ErrUnexpectedEOF)
	errNested = fmt.Errorf("%w: nesting deeper than %d levels", ErrTooLarge, maxNesting)
)

const (
	defaultMaxBytes = 128 << 20
	maxNesting      = 64
)

// Read returns one zone for each GeoJSON feature or bare geometry, or WKT
// geometry, that has a polygon, in the order of the file. It skips points,
// lines and null geometries, and ignores z and m values.
//
// GeoJSON is longitude and latitude unless its crs says otherwise, and WKT is
// if its SRID says so. With no SRID, or a code that Read does not know, a file
// is if all its coordinates could be. An edge that spans more than 180° of
// longitude is then an error, matching [polycarp.ErrAntimeridian], unless
// [ShortWay] or [Planar] says how to take it.
//
// The text may be UTF-8, UTF-16 or UTF-32. It may nest 64 levels deep and,
// unless [MaxBytes] says otherwise, take 128 MiB. Input that ends too soon
// gives an error that matches [io.ErrUnexpectedEOF].
func Read(r io.Reader, opts ...Option) ([]Zone, error) {
	zones, err := read(r, opts)
	if err != nil {
		return nil, fmt.Errorf("geofile: %w", err)
	}
	return zones, nil
}

func read(r io.Reader, opts []Option) ([]Zone, error) {
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	text, err := readText(r, s.maxBytes)
	if err != nil {
		return nil, err
	}
	var features []feature
	switch start := bytes.TrimLeft(text, " \t\r\n"); {
	case len(start) == 0:
		return nil, fmt.Errorf("%w: the input is empty", ErrNoPolygon)
	case start[0] == '{' || start[0] == '[':
		features, err = parseGeoJSON(text)
	default:
		features, err = parseWKT(text)
	}
	if err != nil {
		return nil, err
	}
	if len(features) == 0 {
		return nil, fmt.Errorf("%w: points, lines and empty geometries enclose nothing", ErrNoPolygon)
	}

	settleCodes(features)
	couldBeLonLat := !slices.ContainsFunc(features, func(f feature) bool { return f.system == unstated && !f.fits(180) })
	zones := make([]Zone, len(features))
	for i, f := range features {
		if f.Fence, err = s.fence(f, couldBeLonLat); err != nil {
			return nil, fmt.Errorf("%s: %w", f.label(), err)
		}
		zones[i] = f.Zone
	}
	return zones, nil
}

// A feature is a zone before its fence is built.
type feature struct {
	Zone
	number int // from 1, counting features with no polygon too
	system system
}

func (f *feature) label() string {
	if f.Name == "" {
		return fmt.Sprintf("feature %d", f.number)
	}
	return fmt.Sprintf("feature %d (%.80q)", f.number, f.Name)
}

// fits reports whether every vertex is within so many degrees of longitude, and 90 of latitude.
func (f *feature) fits(longitude float64) bool {
	for _, polygon := range f.Polygons {
		for _, ring := range polygon {
			for _, p := range ring {
				if max(p[0], -p[0]) > longitude || max(p[1], -p[1]) > 90 {
					return false
				}
			}
		}
	}
	return true
}

// addPolygon keeps a polygon's rings but for empty ones, which is how both
// formats write a polygon that is not there.
func addPolygon(polygons [][][][2]float64, rings [][][2]float64) ([][][][2]float64, error) {
	noShell := len(rings) == 0 || len(rings[0]) == 0
	rings = slices.DeleteFunc(rings, func(ring [][2]float64) bool { return len(ring) == 0 })
	switch {
	case !noShell:
		return append(polygons, rings), nil
	case len(rings) > 0:
		return nil, errors.New("a polygon has holes but an empty shell")
	}
	return polygons, nil
}
