package routefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

// A geoObject is any object of GeoJSON.
type geoObject struct {
	Type                 string
	Features, Geometries []geoObject
	Geometry             *geoObject
	Coordinates          json.RawMessage
	CRS                  *struct{ Properties struct{ Name string } }
}

var lonLatName = regexp.MustCompile(`(?i)(CRS84h?|\b4326|\b4979)$`)

func (f *File) readJSON(data []byte) error {
	var root struct {
		geoObject
		FileType string
	}
	if err := json.Unmarshal(data, &root); err != nil {
		return fmt.Errorf("it is not GeoJSON or a plan: %w", err)
	}
	if root.FileType == "Plan" {
		return f.readPlan(data)
	}
	return f.readGeoJSON(&root.geoObject, "")
}

// readGeoJSON reads the lines in an object. Where is its place in the file, for messages.
func (f *File) readGeoJSON(o *geoObject, where string) error {
	if o.CRS != nil && !lonLatName.MatchString(o.CRS.Properties.Name) {
		return fmt.Errorf("%sits crs is %.80q, not longitude and latitude on WGS 84", where, o.CRS.Properties.Name)
	}
	var lines [][][]*float64 // pointers, so that null is not read as 0
	var err error
	switch o.Type {
	case "FeatureCollection", "GeometryCollection":
		for i, member := range slices.Concat(o.Features, o.Geometries) {
			if err := f.readGeoJSON(&member, fmt.Sprintf("%smember %d: ", where, i+1)); err != nil {
				return err
			}
		}
	case "Feature":
		if o.Geometry != nil {
			return f.readGeoJSON(o.Geometry, where)
		}
		f.Skipped = append(f.Skipped, where+"a feature with no geometry in the route's file")
	case "LineString":
		lines = make([][][]*float64, 1)
		err = json.Unmarshal(o.Coordinates, &lines[0])
	case "MultiLineString":
		err = json.Unmarshal(o.Coordinates, &lines)
	case "Point", "MultiPoint", "Polygon", "MultiPolygon":
		f.Skipped = append(f.Skipped, where+"a "+o.Type+" in the route's file, which is no line")
	default:
		return fmt.Errorf("%s%.40q is no type of GeoJSON", where, o.Type)
	}
	if err != nil {
		return fmt.Errorf("%sits coordinates are not the lists of numbers that a %s has", where, o.Type)
	}
	for _, line := range lines {
		var path []geofencetool.Waypoint
		for i, position := range line {
			w, err := f.geoPosition(position)
			if err != nil {
				return fmt.Errorf("%spoint %d: %w", where, i+1, err)
			}
			path = append(path, w)
		}
		f.addRoute(path)
	}
	return nil
}

func (f *File) geoPosition(p []*float64) (geofencetool.Waypoint, error) {
	switch {
	case len(p) < 2 || p[0] == nil || p[1] == nil:
		return geofencetool.Waypoint{}, errors.New("it lacks a longitude or a latitude")
	case len(p) == 2 || p[2] == nil:
		return waypoint([]float64{*p[0], *p[1]}, 0), nil
	}
	reference := f.usualReference(polycarp.Ellipsoid, "GeoJSON's third coordinate is metres above the WGS 84 ellipsoid")
	return waypoint([]float64{*p[0], *p[1], *p[2]}, reference), nil
}
