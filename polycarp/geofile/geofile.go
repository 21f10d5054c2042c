// Package geofile reads geofences from files. Start with [ReadAirspaceFile], and check
// a vehicle against the result's [Airspace.Rules].
//
// It reads GeoJSON, ED-269 and ED-318, KML and KMZ, shapefiles, OpenAir, the fences of
// QGroundControl, Mission Planner and PX4, and WKT or WKB, alone or in CSV. It tells the
// formats apart by content.
//
// [ReadAirspace] gives all that a file says, or refuses it: it never leaves out a zone,
// unless given [Partial]. Use it wherever a lost zone would matter. [Read] gives only
// footprints, and passes over whatever has no area.
//
// What is assumed of each format is in docs/reference/zone-files.md.
package geofile

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/formats"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// A Zone is the footprint of a feature.
type Zone struct {
	// Name is the "name" property in any letter case, or else "title", or else
	// the feature's id. It is empty if there is none, as in WKT.
	Name string

	// Properties holds the feature's properties, each as its JSON text.
	Properties map[string]json.RawMessage

	// Polygons holds each vertex as written, with x or longitude first. For an
	// arc it has vertices along it, and for a circle an outline that encloses it.
	Polygons [][][][2]float64

	// Fence is the union of the polygons, or the circle itself.
	Fence *polycarp.Fence
}

var (
	// ErrNoPolygon reports input that has no zone: it is empty, or holds only
	// points, lines, null geometries or a mission.
	ErrNoPolygon = model.ErrNoPolygon

	// ErrTooLarge reports input past the limit on size, on nesting or on the
	// vertices that its curves need.
	ErrTooLarge = model.ErrTooLarge
)

const defaultMaxBytes = 128 << 20

// Read returns a zone for the polygons of each feature, and one for each
// circle, in the order of the file. It skips points, lines and null geometries,
// and ignores vertical limits and z and m values. Unlike [ReadAirspace], it
// does not ask whether what it skips might be a zone.
//
// GeoJSON is longitude and latitude unless its crs says otherwise, and WKT is
// if its SRID says so. With no SRID, or a code that Read does not know, a file
// is if all its coordinates could be. An edge that spans more than 180° of
// longitude is then an error, matching [polycarp.ErrAntimeridian], unless
// [ShortWay] or [Planar] says how to take it.
//
// Text may be UTF-8, UTF-16 or UTF-32. A file may nest 64 levels deep and,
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
	file, err := formats.Read(r, formats.Options{MaxBytes: s.maxBytes, LatitudeFirst: s.latitudeFirst})
	if err != nil {
		return nil, err
	}
	if err := file.Fault(); err != nil {
		return nil, err
	}
	var parts []part
	for i := range file.Features {
		f := &file.Features[i]
		_ = findAreas(f, s.closedLines) // what is in doubt stays a point or a line
		for j := range f.Shapes {
			f.Shapes[j].Floor, f.Shapes[j].Ceiling = model.Level{}, model.Level{}
		}
		parts = appendParts(parts, f)
	}
	if err := s.checkCost(parts); err != nil {
		return nil, err
	}
	guessSystems(parts)
	var zones []Zone
	for _, p := range parts {
		zone, err := s.zone(&p)
		switch {
		case err == nil:
			zones = append(zones, zone)
		case file.IsGeoJSON && len(p.Circles) > 0: // to GeoJSON it is a point, whatever its properties
		default:
			return nil, p.feature.Fail(s.adviseLoosely(err, &p, file))
		}
	}
	if len(zones) == 0 {
		return nil, errNoArea
	}
	return zones, nil
}

var errNoArea = fmt.Errorf("%w: points, lines and empty geometries enclose nothing", ErrNoPolygon)
