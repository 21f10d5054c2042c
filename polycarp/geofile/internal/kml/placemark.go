package kml

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

func readPlacemark(f *model.Feature, placemark *element) (err error) {
	timed := false
	for _, e := range placemark.children {
		switch e.name {
		case "name", "description":
			f.SetText(e.name, e.value())
		case "extendeddata":
			readData(f, e)
		case "timespan", "timestamp":
			f.Times = timesOf(e, timed)
			timed = true
		default:
			err = cmp.Or(err, readGeometry(f, e))
		}
	}
	f.Name = cmp.Or(f.Name, f.Properties.Name())
	return err
}

// salvage adds the positions that can be made out at or below an element.
func salvage(f *model.Feature, e *element) {
	if e.name == "coordinates" {
		f.Shapes = append(f.Shapes, model.Salvage(e.text, model.KMLPosition))
	}
	for _, child := range e.children {
		salvage(f, child)
	}
}

func readData(f *model.Feature, parent *element) {
	for _, e := range parent.children {
		switch {
		case e.name == "data":
			f.SetText(e.key, e.textOf("value"))
		case len(e.children) > 0:
			readData(f, e)
		case e.name != "schemadata":
			f.SetText(cmp.Or(e.key, e.name), e.value())
		}
	}
}

// timesOf returns an object with "begin" and "end", or with "when". If the
// element or a child is repeated, the key "repeated" marks the times as incomplete.
func timesOf(e *element, repeated bool) json.RawMessage {
	times := map[string]string{}
	for _, child := range e.children {
		if _, seen := times[child.name]; seen || repeated {
			times["repeated"] = child.name
		}
		times[child.name] = child.value()
	}
	raw, _ := json.Marshal(times) // strings always have a JSON form
	return raw
}

// readGeometry adds each geometry at or below an element.
func readGeometry(f *model.Feature, e *element) (err error) {
	shape := model.Shape{System: model.WGS84, Edges: model.Chords}
	var points [][2]float64
	var heights []float64
	switch e.name {
	case "point":
		shape.Points, _, err = readCoordinates(e)
	case "linestring":
		points, heights, err = readCoordinates(e)
		shape.Lines = [][][2]float64{points}
	case "linearring":
		if points, heights, err = readCoordinates(e); err == nil {
			err = shape.AddPolygon([][][2]float64{points})
		}
	case "polygon":
		heights, err = readPolygon(&shape, e)
	case "coordinates", "placemark", "networklink":
		return fmt.Errorf("it has a <%s> in the wrong place", e.name)
	default:
		for _, child := range e.children {
			if err := readGeometry(f, child); err != nil {
				return err
			}
		}
		return nil
	}
	if err != nil {
		return err
	}
	mode := strings.ToLower(e.textOf("altitudemode"))
	clamped := mode == "" || strings.HasPrefix(mode, "clamp")
	if clamped && e.name == "polygon" { // the one case that KML draws straight on the map
		shape.Edges = model.Straight
	}
	if extrude := e.textOf("extrude"); !clamped && shape.HasArea() && (extrude == "1" || extrude == "true") {
		f.Suspect(setRoof(&shape, mode, heights))
	} else if !clamped && shape.HasArea() {
		f.Assume("it floats without being extruded, so its altitudes are taken as no limit")
	}
	f.Shapes = append(f.Shapes, shape)
	return nil
}

// setRoof gives an extruded shape the limits of the solid that KML draws.
func setRoof(shape *model.Shape, mode string, heights []float64) error {
	reference := map[string]model.Reference{"relativetoground": model.Ground, "absolute": model.SeaLevel}[mode]
	switch low, high := slices.Min(heights), slices.Max(heights); {
	case low != high:
		return fmt.Errorf("its roof slopes from %v m to %v m, and a ceiling must be level; give its vertices one altitude, or clamp it to the ground", low, high)
	case high == 0: // a solid of no height is a footprint
	case reference == model.NoReference:
		return fmt.Errorf("its altitudeMode %.40q is neither absolute nor relativeToGround", mode)
	default:
		shape.Floor, shape.Ceiling = model.Surface, model.Level{Given: true, Value: high, Reference: reference}
	}
	return nil
}

// readPolygon returns the heights of the outer boundary.
func readPolygon(shape *model.Shape, polygon *element) (heights []float64, err error) {
	rings := make([][][2]float64, 1)
	for _, boundary := range polygon.children {
		outer := boundary.name == "outerboundaryis"
		if !outer && boundary.name != "innerboundaryis" {
			if boundary.name == "coordinates" || boundary.name == "linearring" || len(boundary.children) > 0 {
				return nil, fmt.Errorf("a Polygon has a <%.40s> in place of a boundary", boundary.name)
			}
			continue
		}
		for _, e := range boundary.children {
			ring, z, err := readCoordinates(e)
			switch {
			case err != nil:
				return nil, err
			case e.name != "linearring":
				return nil, fmt.Errorf("a boundary has a <%.40s> in place of a LinearRing", e.name)
			case !outer:
				rings = append(rings, ring)
			case rings[0] != nil:
				return nil, errors.New("a Polygon has two outer boundaries; make each a Polygon of a MultiGeometry")
			default:
				rings[0], heights = ring, z
			}
		}
	}
	return heights, shape.AddPolygon(rings)
}

// readCoordinates reads tuples of "longitude,latitude[,altitude]". People put
// spaces round the commas, though KML forbids it.
func readCoordinates(geometry *element) (points [][2]float64, heights []float64, err error) {
	for _, e := range geometry.children {
		if e.name != "coordinates" {
			continue
		}
		if points != nil {
			return nil, nil, errors.New("a geometry has two lists of coordinates")
		}
		for fields := strings.Fields(string(e.text)); len(fields) > 0; {
			n := 1
			for n < len(fields) && (strings.HasSuffix(fields[n-1], ",") || fields[n][0] == ',') {
				n++
			}
			tuple := strings.Join(fields[:n], "")
			fields = fields[n:]
			var xyz [3]float64
			ordinates := strings.Split(tuple, ",")
			if len(ordinates) < 2 || len(ordinates) > 3 {
				return nil, nil, fmt.Errorf("vertex %d: %.60q is not longitude,latitude or longitude,latitude,altitude", len(points), tuple)
			}
			for i, ordinate := range ordinates {
				if xyz[i], err = text.Ordinate(ordinate); err != nil {
					return nil, nil, fmt.Errorf("vertex %d: %w", len(points), err)
				}
			}
			points, heights = append(points, [2]float64(xyz[:2])), append(heights, xyz[2])
		}
	}
	return points, heights, nil
}
