// Package shapefile reads Esri shapefiles.
//
// The layout was checked against GDAL 3.6's exports, not against Esri's own text.
package shapefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// Parts holds the contents of a shapefile's files. Those that are absent are nil.
type Parts struct{ SHP, SHX, DBF, PRJ, CPG []byte }

// Gather fetches the files beside a .shp. The function gives nil for one that is absent.
func Gather(shp []byte, beside func(extension string) ([]byte, error)) (Parts, error) {
	dbf, dbfErr := beside(".dbf")
	prj, prjErr := beside(".prj")
	cpg, cpgErr := beside(".cpg")
	if cpg == nil && cpgErr == nil { // GeoServer's name for it
		cpg, cpgErr = beside(".cst")
	}
	shx, shxErr := beside(".shx")
	return Parts{shp, shx, dbf, prj, cpg}, errors.Join(dbfErr, prjErr, cpgErr, shxErr)
}

// Starts reports whether data begins as a .shp file does.
func Starts(data []byte) bool { return bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a")) }

const headerSize = 100

var little = binary.LittleEndian

// Read reads a feature from each record that is not marked as deleted.
func Read(parts Parts) (*model.File, error) {
	data := parts.SHP
	switch {
	case len(data) < headerSize || 2*uint64(binary.BigEndian.Uint32(data[24:])) > uint64(len(data)):
		return nil, model.ErrCutOff
	case !Starts(data):
		return nil, errors.New("the .shp file does not start as one")
	case bytes.HasPrefix(data[headerSize:], []byte{0, 0, 0, headerSize / 2}): // an offset, where a .shp has the number 1
		return nil, errors.New("the input is a shapefile's index; read the .shp file")
	}
	system := model.System{Kind: model.Undeclared}
	if prj, err := text.Decode(parts.PRJ); err != nil || len(bytes.TrimSpace(prj)) > 0 {
		system = model.SystemOfWKT(string(prj))
	}
	var file model.File
	var attributes *table
	if parts.DBF == nil {
		file.Doubt = errors.New("the shapefile's .dbf, with its names and limits, is not at hand; keep it beside the .shp and use ReadAirspaceFile, or zip them together")
	} else if t, err := newTable(parts.DBF, parts.CPG); err != nil {
		return nil, fmt.Errorf("the .dbf file: %w", err)
	} else {
		attributes = t
	}
	records := 0
	var starts []int
	if attributes != nil {
		starts = recordStarts(parts, attributes.rows)
	}
	for data = data[headerSize:]; records < len(starts) || starts == nil && len(bytes.TrimLeft(data, "\x00")) > 0; records++ {
		if starts != nil {
			data = parts.SHP[starts[records]:]
		}
		f := model.Feature{Number: records + 1}
		deleted := attributes != nil && attributes.fill(&f, records)
		if len(data) < 8 || 2*uint64(binary.BigEndian.Uint32(data[4:])) > uint64(len(data)-8) {
			return nil, f.Fail(model.ErrCutOff)
		}
		content := data[8:][:2*binary.BigEndian.Uint32(data[4:])]
		if data = data[8+len(content):]; deleted {
			file.Skipped = append(file.Skipped, f.Label()+": marked as deleted")
			continue
		}
		if f.Fault = readShape(&f, content, system); f.Fault != nil && len(content) >= 4 {
			corners, _ := readPoints(content[4:], 2) // of its box, if it has one
			f.Shapes = append(f.Shapes, model.Shape{System: system, Points: corners})
		}
		file.Features = append(file.Features, f)
	}
	if attributes != nil && attributes.rows != records {
		return nil, fmt.Errorf("the .shp file has %d records, and the .dbf file %d", records, attributes.rows)
	}
	if attributes != nil && attributes.guessed {
		file.Notes = append(file.Notes, text.Guessed)
	}
	return &file, nil
}

// recordStarts returns where the index says that each record starts. An editor leaves
// dead bytes in a .shp file, and writes a record that has grown at its end. The result
// is nil if there is no index, or if it does not fit the file and the table's rows.
func recordStarts(parts Parts, rows int) (starts []int) {
	const entry = 8 // the size of an entry, and of a record's header
	if !Starts(parts.SHX) || len(parts.SHX) != headerSize+entry*rows {
		return nil
	}
	size, total := uint64(len(parts.SHP)), uint64(0)
	for i := range rows {
		start := 2 * uint64(binary.BigEndian.Uint32(parts.SHX[headerSize+entry*i:]))
		if start < headerSize || start+entry > size {
			return nil
		}
		length := binary.BigEndian.Uint32(parts.SHP[start+4:])
		// Records that overlap could make a small file cost much.
		if total += entry + 2*uint64(length); total > size || length != binary.BigEndian.Uint32(parts.SHX[headerSize+entry*i+4:]) {
			return nil
		}
		starts = append(starts, int(start))
	}
	return starts
}

// The types of shape. Each is 10 more with z, and 20 more with m; both come after all the x and y.
const (
	null       = 0
	point      = 1
	polyLine   = 3
	polygon    = 5
	multiPoint = 8
	multiPatch = 31
)

var errShort = errors.New("its record is too short for what it holds")

func readShape(f *model.Feature, content []byte, system model.System) (err error) {
	if len(content) < 4 {
		return errShort
	}
	shape := model.Shape{System: system}
	const afterBox = 4 + 32
	switch kind := little.Uint32(content); {
	case kind == null:
	case kind == multiPatch:
		return model.Curved("a MultiPatch")
	case kind < 30 && kind%10 == point:
		shape.Points, err = readPoints(content[4:], 1)
	case len(content) < afterBox+4:
		return errShort
	case kind < 30 && kind%10 == multiPoint:
		shape.Points, err = readPoints(content[afterBox+4:], little.Uint32(content[afterBox:]))
	case kind < 30 && kind%10 == polyLine:
		shape.Lines, err = readParts(content[afterBox:])
	case kind < 30 && kind%10 == polygon:
		var rings [][][2]float64
		if rings, err = readParts(content[afterBox:]); err == nil {
			shape.Polygons, err = assemble(f, rings)
		}
		f.Suspect(buriedShell(shape.Polygons))
	default:
		return fmt.Errorf("the type %d is not one of a shapefile's", kind)
	}
	f.Shapes = []model.Shape{shape}
	return err
}

// readParts reads the counts of parts and of points, where each part starts, and the points.
func readParts(data []byte) ([][][2]float64, error) {
	if len(data) < 8 || uint64(little.Uint32(data)) > uint64(len(data)-8)/4 {
		return nil, errShort
	}
	parts := make([][][2]float64, little.Uint32(data))
	points, err := readPoints(data[8+4*len(parts):], little.Uint32(data[4:]))
	if err != nil {
		return nil, err
	}
	for i := len(parts) - 1; i >= 0; i-- {
		start := little.Uint32(data[8+4*i:])
		if uint64(start) >= uint64(len(points)) {
			return nil, fmt.Errorf("part %d has no points", i)
		}
		parts[i], points = points[start:], points[:start:start]
	}
	if len(points) > 0 {
		return nil, errors.New("some of its points are in no part")
	}
	return parts, nil
}

func readPoints(data []byte, count uint32) ([][2]float64, error) {
	if uint64(count) > uint64(len(data))/16 {
		return nil, errShort
	}
	points := make([][2]float64, count)
	for i := range points {
		points[i] = [2]float64{math.Float64frombits(little.Uint64(data[16*i:])), math.Float64frombits(little.Uint64(data[16*i+8:]))}
	}
	return points, nil
}
