// Package model is what every reader of a zone file fills: the file's features
// as written, before any fence is built.
//
// A reader returns an error for a file that it cannot read. Where it can go on
// but may have left a zone out, it records a doubt instead, which the strict
// entry point turns into a refusal. Where one feature is broken and the next can
// still be found, it records a fault in that feature, and keeps what it read of it.
package model

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// MaxNesting limits how deep brackets, elements and collections may go.
const MaxNesting = 64

// The faults that several readers meet.
var (
	ErrNoPolygon = errors.New("no polygon")
	ErrTooLarge  = errors.New("input too large")
	ErrCutOff    = fmt.Errorf("the file is cut off: %w", io.ErrUnexpectedEOF)
	ErrNested    = fmt.Errorf("%w: nesting deeper than %d levels", ErrTooLarge, MaxNesting)
	ErrCurved    = errors.New("is not supported")
	ErrMissing   = errors.New("an ordinate is missing")
)

// A File is all that a reader found.
type File struct {
	Features []Feature
	Skipped  []string // what is no feature, and harmless to leave out
	Notes    []string // what had to be assumed
	Doubt    error

	IsGeoJSON bool
	IsWKT     bool // or WKB, alone or in a table
}

// Add appends a feature and gives it the next number.
func (f *File) Add(feature Feature) {
	feature.Number = len(f.Features) + 1
	f.Features = append(f.Features, feature)
}

// Fault returns the fault of the first broken feature, or nil.
func (f *File) Fault() error {
	for i := range f.Features {
		if broken := &f.Features[i]; broken.Fault != nil {
			return broken.Fail(broken.Fault)
		}
	}
	return nil
}

// Fail names the feature that would be added next as the place of an error.
func (f *File) Fail(feature *Feature, err error) error {
	feature.Number = len(f.Features) + 1
	return feature.Fail(err)
}

// A Role says on which side of a zone a vehicle belongs.
type Role uint8

// The roles, in the order of package geofile's.
const (
	Unstated Role = iota
	KeepIn
	KeepOut
	Unrestricted
)

// A Feature is one record of a file, whether or not it has an area.
type Feature struct {
	Number     int    // from 1
	Source     string // the entry of an archive that holds it
	Name       string
	Properties Properties
	Role       Role
	Group      int             // if not 0, shared by keep-in zones that must all hold the vehicle
	Times      json.RawMessage // of activity
	Shapes     []Shape
	Notes      []string // what had to be assumed
	Doubt      error
	Fault      error // why it could not be read; Shapes then tell only where it is
}

// Assume records something that had to be assumed, once.
func (f *Feature) Assume(note string) {
	if !slices.Contains(f.Notes, note) {
		f.Notes = append(f.Notes, note)
	}
}

// Label names the feature in a message.
func (f *Feature) Label() string {
	label := fmt.Sprintf("feature %d", f.Number)
	if f.Name != "" {
		label += fmt.Sprintf(" (%.80q)", f.Name)
	}
	if f.Source != "" {
		label += fmt.Sprintf(" of %.80q", f.Source)
	}
	return label
}

// Fail names the feature as the place of an error.
func (f *Feature) Fail(err error) error { return fmt.Errorf("%s: %w", f.Label(), err) }

// Suspect records a doubt about the feature, unless it has one already.
func (f *Feature) Suspect(doubt error) { f.Doubt = cmp.Or(f.Doubt, doubt) }

// A Shape is geometry in one coordinate system, between one floor and ceiling.
// Positions are x then y, so longitude then latitude.
type Shape struct {
	Polygons [][][][2]float64
	Circles  []Circle
	Border   []Step // one ring of geodesics and arcs
	Lines    [][][2]float64
	Points   [][2]float64
	Reach    float64 // how many metres from its border or points the zone may extend

	System         System
	Edges          Edges
	Floor, Ceiling Level
}

// Edges is what a format says about the way from one vertex to the next.
type Edges uint8

const (
	// Straight edges are straight in the coordinates, and may be ambiguous at the antimeridian.
	Straight Edges = iota
	// ShortWay edges are straight too, and always take the short way round.
	ShortWay
	// Geodesics are the shortest paths on WGS 84.
	Geodesics
	// Chords are straight lines through space, seen from above or from the Earth's centre.
	Chords
)

// A Circle is the points within a geodesic distance of its centre.
type Circle struct {
	Center [2]float64
	Meters float64
}

// A Step of a border is a vertex, or else an arc.
type Step struct {
	Vertex [2]float64
	Arc    *Arc
}

// An Arc goes round its centre from one end to the other. The ends are given
// by a radius and two bearings in degrees or, if Meters is 0, as points.
type Arc struct {
	Circle
	Bearings  [2]float64
	Ends      [2][2]float64
	Clockwise bool
}

// AddPolygon keeps a polygon's rings but for empty ones, which is how several
// formats write a polygon that is not there.
func (s *Shape) AddPolygon(rings [][][2]float64) error {
	noShell := len(rings) == 0 || len(rings[0]) == 0
	rings = slices.DeleteFunc(rings, func(ring [][2]float64) bool { return len(ring) == 0 })
	switch {
	case !noShell:
		s.Polygons = append(s.Polygons, rings)
	case len(rings) > 0:
		return errors.New("a polygon has holes but an empty shell")
	}
	return nil
}

// HasArea reports whether the shape is more than points and lines.
func (s *Shape) HasArea() bool { return len(s.Polygons)+len(s.Circles)+len(s.Border) > 0 }

// Swap exchanges x and y in the polygons, lines and points.
func (s *Shape) Swap() {
	for _, ring := range slices.Concat(slices.Concat(s.Polygons...), s.Lines, [][][2]float64{s.Points}) {
		for i, p := range ring {
			ring[i] = [2]float64{p[1], p[0]}
		}
	}
}

// Convert returns the advice to convert a file with GDAL.
func Convert(flags string) string {
	return "convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 " + flags + "zones.geojson FILE"
}

// Curved reports a type of geometry that has curves or faces.
func Curved(kind string) error {
	return fmt.Errorf("%s %w; convert it to a POLYGON or MULTIPOLYGON, as with: ogr2ogr -f GeoJSON -nlt CONVERT_TO_LINEAR -nlt MULTIPOLYGON zones.geojson FILE", kind, ErrCurved)
}
