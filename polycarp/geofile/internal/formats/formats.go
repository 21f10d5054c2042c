// Package formats tells a zone file's format from its content, and calls its reader.
package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/autopilot"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/geojson"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/kml"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/openair"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/shapefile"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/wellknown"
)

// Options is what the caller knows about a file.
type Options struct {
	MaxBytes      int64
	LatitudeFirst bool // in WKT and WKB

	// Beside returns the content of the file with the same name and another
	// extension, or nil if there is none. It is nil for input that has no name.
	Beside func(extension string) ([]byte, error)
}

// ReadAll reads r to its end, unless it is longer than limit.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	data, err := io.ReadAll(io.LimitReader(r, min(limit, math.MaxInt64-1)+1))
	if err == nil && int64(len(data)) > limit {
		err = fmt.Errorf("%w: more than %d bytes; MaxBytes raises the limit", model.ErrTooLarge, limit)
	}
	return data, err
}

// unread lists the binary formats that are refused by name.
var unread = []struct{ magic, name, advice string }{
	{"SQLite format 3", "a GeoPackage or another SQLite database", model.Convert("")},
	{"fgb\x03", "FlatGeobuf", model.Convert("")},
	{"PAR1", "Parquet", model.Convert("")},
	{"\x1f\x8b", "gzip data", "unpack it first"},
	{"7z\xbc\xaf", "a 7z archive", "unpack it first"},
	{"Rar!\x1a", "a RAR archive", "unpack it first"},
	{"\xd0\xcf\x11\xe0", "an Office document", "save it as CSV"},
}

// Read reads a file of any format.
func Read(r io.Reader, o Options) (*model.File, error) {
	data, err := ReadAll(r, o.MaxBytes)
	if err != nil {
		return nil, err
	}
	for _, format := range unread {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return nil, fmt.Errorf("the input is %s, which is not read; %s", format.name, format.advice)
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06")):
		return readZip(data, o.MaxBytes)
	case shapefile.Starts(data):
		parts := shapefile.Parts{SHP: data}
		if o.Beside != nil {
			if parts, err = shapefile.Gather(data, o.Beside); err != nil {
				return nil, err
			}
		}
		return shapefile.Read(parts)
	case wellknown.StartsBinary(data):
		return o.orderAxes(wellknown.ReadBinary(data))
	}
	if data, err = text.Decode(data); err != nil {
		return nil, err
	}
	switch start := bytes.TrimLeft(data, " \t\r\n"); {
	case len(start) == 0:
		return nil, fmt.Errorf("%w: the input is empty", model.ErrNoPolygon)
	case start[0] == '{' || start[0] == '[':
		return readJSON(data)
	case start[0] == '<':
		return kml.Read(data, nil)
	}
	decoded, guessed := text.Legacy(data)
	file, err := o.readLines(decoded)
	if err == nil && guessed {
		if file.IsWKT && !text.SeemsWestern(data) { // spreadsheets save in every code page
			return nil, text.CheckUTF8(data)
		}
		file.Notes = append(file.Notes, text.Guessed)
	}
	return file, err
}

// readLines reads the text formats that no bracket announces.
func (o Options) readLines(data []byte) (*model.File, error) {
	var first string
	for _, first = range text.Lines(data) {
		if first[0] != '#' {
			break
		}
	}
	switch {
	case wellknown.StartsText(data):
		file, err := wellknown.ReadText(data)
		if (err != nil || file.Fault() != nil) && !bytes.ContainsAny([]byte(first), "(=") { // a header may start with "polygon" or "srid"
			if file, err := wellknown.ReadTable(data); err == nil {
				return o.orderAxes(file, nil)
			}
		}
		return o.orderAxes(file, err)
	case wellknown.StartsHex(data):
		return o.orderAxes(wellknown.ReadHex(data))
	case bytes.HasPrefix([]byte(first), []byte("QGC WPL")):
		return autopilot.ReadWaypoints(data)
	case openair.Starts(data):
		return openair.Read(data), nil
	case autopilot.StartsPointList(data):
		return autopilot.ReadPointList(data)
	}
	file, err := wellknown.ReadTable(data)
	if err == wellknown.ErrNotTable {
		err = fmt.Errorf("the input is neither GeoJSON nor WKT, nor a table with a column of WKT, nor any other format that is read: it starts with %.40q", first)
	}
	return o.orderAxes(file, err)
}

// orderAxes puts longitude first in a file of WKT or WKB. Its only circles so
// far are Traccar's, whose order is fixed.
func (o Options) orderAxes(file *model.File, err error) (*model.File, error) {
	if err != nil {
		return nil, err
	}
	file.IsWKT = true
	hasCircle := func(s model.Shape) bool { return len(s.Circles) > 0 }
	fromTraccar := slices.ContainsFunc(file.Features, func(f model.Feature) bool { return slices.ContainsFunc(f.Shapes, hasCircle) })
	for i := range file.Features {
		f := &file.Features[i]
		for j := range f.Shapes {
			shape := &f.Shapes[j]
			if o.LatitudeFirst {
				shape.Swap()
			} else if fromTraccar && len(shape.Polygons) > 0 {
				return nil, f.Fail(errors.New("the file has a CIRCLE as Traccar writes it, and Traccar puts latitude first in polygons too; give LatitudeFirst()"))
			}
			if (o.LatitudeFirst || fromTraccar) && len(shape.Lines) > 0 {
				f.Suspect(errors.New("in Traccar a line is a corridor, which is not supported; draw it as a polygon"))
			}
		}
	}
	return file, nil
}

// readJSON tries GeoJSON first, since its foreign members may have any name,
// and only then looks for the marks of other formats.
func readJSON(data []byte) (*model.File, error) {
	if err := text.CheckUTF8(data); err != nil {
		return nil, err
	}
	file, err := geojson.Read(data)
	if err == nil && file.Fault() == nil || errors.Is(err, model.ErrCutOff) || errors.Is(err, model.ErrTooLarge) {
		return file, err
	}
	syntax := geojson.SyntaxError(data)
	mentions := func(key string) bool { return bytes.Contains(data, []byte(`"`+key+`"`)) }
	var top model.Properties
	_ = json.NewDecoder(bytes.NewReader(data)).Decode(&top) // an array has no members
	var read func([]byte) (*model.File, error)
	switch kind := top.Text("type"); {
	case mentions("horizontalProjection"):
		read = geojson.ReadED269
	case top.Text("fileType") == "Plan" || mentions("geoFence") && kind == "":
		read = autopilot.ReadPlan
	case kind == "Topology":
		return nil, fmt.Errorf("the input is TopoJSON, which is not read; %s", model.Convert("-s_srs EPSG:4326 "))
	case kind != "":
		return file, err
	case top["elements"] != nil:
		return nil, fmt.Errorf("the input is Overpass JSON, which is not read; ask Overpass for [out:xml], and %s multipolygons", model.Convert(""))
	case top["geometryType"] != nil || top["spatialReference"] != nil || mentions("rings"):
		return nil, fmt.Errorf("the input is not GeoJSON but Esri JSON, which is not read; %s", model.Convert(""))
	case syntax == model.ErrCutOff:
		return nil, syntax
	default:
		return file, err
	}
	if model.JSONNesting(data) > model.MaxNesting {
		return nil, model.ErrNested
	}
	if syntax != nil {
		return nil, syntax
	}
	return read(data)
}
