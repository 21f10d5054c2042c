package wellknown

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// The types of geometry. Each collection of one type is 3 more than that type.
const (
	point = 1 + iota
	line
	polygon
	collection = 7
)

var curved = map[uint32]string{8: "CIRCULARSTRING", 9: "COMPOUNDCURVE", 10: "CURVEPOLYGON", 11: "MULTICURVE", 12: "MULTISURFACE", 15: "POLYHEDRALSURFACE", 16: "TIN", 17: "TRIANGLE"}

// PostGIS's flags in the type.
const (
	hasZ    = 1 << 31
	hasM    = 1 << 30
	hasSRID = 1 << 29
)

type binaryParser struct {
	rest      []byte
	order     binary.ByteOrder
	ordinates int
	shape     model.Shape
}

// StartsBinary reports whether data begins with a byte order and a type.
func StartsBinary(data []byte) bool {
	p := binaryParser{rest: data}
	_, _, err := p.header()
	return err == nil
}

// StartsHex is [StartsBinary] for hex.
func StartsHex(data []byte) bool {
	digits := trimHex(bytes.TrimLeftFunc(data, text.IsSpace))
	start, err := hex.AppendDecode(nil, digits[:min(len(digits), 18)])
	return err == nil && len(start) == 9 && StartsBinary(start)
}

// trimHex drops the quotes and prefixes with which databases print bytes.
func trimHex(digits []byte) []byte {
	digits = bytes.Trim(digits, `"'\;,`)
	for _, prefix := range []string{"x", "0x", "0X"} {
		digits = bytes.TrimPrefix(digits, []byte(prefix))
	}
	return digits
}

// ReadBinary reads one or more geometries, each a feature.
func ReadBinary(data []byte) (*model.File, error) {
	var file model.File
	for p := (binaryParser{rest: data}); len(bytes.TrimLeft(p.rest, "\r\n")) > 0; {
		var f model.Feature
		if err := p.addTo(&f); err != nil {
			return nil, file.Fail(&f, fmt.Errorf("byte %d: %w", len(data)-len(p.rest), err))
		}
		file.Add(f)
	}
	return &file, nil
}

// ReadHex reads a feature from each line.
func ReadHex(data []byte) (*model.File, error) {
	var file model.File
	for number, line := range text.Lines(data) {
		var f model.Feature
		if err := addHex(&f, []byte(line)); err != nil {
			f.Fault = fmt.Errorf("line %d: %w", number, err)
		}
		file.Add(f)
	}
	return &file, nil
}

// addHex adds to a feature the geometry in a line, or in a cell of a table.
func addHex(f *model.Feature, digits []byte) error {
	data, err := hex.AppendDecode(nil, trimHex(digits))
	if errors.Is(err, hex.ErrLength) {
		return model.ErrCutOff
	} else if err != nil {
		return fmt.Errorf("not WKB in hex: %w", err)
	}
	p := binaryParser{rest: data}
	if err := p.addTo(f); err != nil {
		return err
	}
	if len(p.rest) > 0 {
		return fmt.Errorf("%d bytes follow the geometry", len(p.rest))
	}
	return nil
}

func (p *binaryParser) addTo(f *model.Feature) error {
	p.shape = model.Shape{}
	err := p.geometry(1)
	p.shape.System = cmp.Or(p.shape.System, model.System{Kind: model.Undeclared})
	f.Shapes = append(f.Shapes, p.shape)
	return err
}

// header reads a geometry's byte order, type and SRID.
func (p *binaryParser) header() (kind uint32, system model.System, err error) {
	if len(p.rest) < 5 {
		return 0, system, model.ErrCutOff
	}
	if p.rest[0] > 1 {
		return 0, system, fmt.Errorf("the byte order is %d, not 0 or 1", p.rest[0])
	}
	p.order = []binary.ByteOrder{binary.BigEndian, binary.LittleEndian}[p.rest[0]]
	word := p.order.Uint32(p.rest[1:])
	p.rest = p.rest[5:]
	// ISO adds 1000 for z, and 2000 for m.
	code := word &^ (hasZ | hasM | hasSRID)
	if kind = code % 1000; code >= 4000 || (kind < point || kind > collection) && curved[kind] == "" {
		return 0, system, fmt.Errorf("the type %d is not one of WKB's", code)
	}
	p.ordinates = 2
	if word&hasZ != 0 || code/1000&1 != 0 {
		p.ordinates++
	}
	if word&hasM != 0 || code/1000&2 != 0 {
		p.ordinates++
	}
	if word&hasSRID != 0 {
		if len(p.rest) < 4 {
			return 0, system, model.ErrCutOff
		}
		system, p.rest = model.SystemOfCode(int(int32(p.order.Uint32(p.rest)))), p.rest[4:]
	}
	return kind, system, nil
}

func (p *binaryParser) geometry(depth int) error {
	if depth > model.MaxNesting {
		return model.ErrNested
	}
	kind, system, err := p.header()
	if err != nil {
		return err
	}
	if p.shape.System = cmp.Or(p.shape.System, system); system.Name != "" && system != p.shape.System {
		return errors.New("its parts are in different coordinate systems")
	}
	switch {
	case kind > collection:
		return model.Curved(curved[kind])
	case kind == point:
		points, err := p.positions(1)
		if err == nil && !math.IsNaN(points[0][0]) { // NaN is an empty point
			p.shape.Points = append(p.shape.Points, points[0])
		}
		return err
	case kind == line:
		points, err := p.ring()
		p.shape.Lines = append(p.shape.Lines, points)
		return err
	}
	parts, err := p.count()
	var rings [][][2]float64
	for ; err == nil && parts > 0; parts-- {
		if kind != polygon {
			err = p.geometry(depth + 1)
			continue
		}
		var ring [][2]float64
		ring, err = p.ring()
		rings = append(rings, ring)
	}
	return cmp.Or(err, p.shape.AddPolygon(rings))
}

// count reads a number of parts, each of which takes at least 4 bytes.
func (p *binaryParser) count() (int, error) {
	if len(p.rest) < 4 || uint64(p.order.Uint32(p.rest)) > uint64(len(p.rest)/4) {
		return 0, model.ErrCutOff
	}
	n := int(p.order.Uint32(p.rest))
	p.rest = p.rest[4:]
	return n, nil
}

func (p *binaryParser) ring() ([][2]float64, error) {
	n, err := p.count()
	if err != nil {
		return nil, err
	}
	return p.positions(n)
}

func (p *binaryParser) positions(n int) ([][2]float64, error) {
	size := 8 * p.ordinates
	if n > len(p.rest)/size {
		return nil, model.ErrCutOff
	}
	points := make([][2]float64, n)
	for i := range points {
		points[i] = [2]float64{math.Float64frombits(p.order.Uint64(p.rest)), math.Float64frombits(p.order.Uint64(p.rest[8:]))}
		p.rest = p.rest[size:]
	}
	return points, nil
}
