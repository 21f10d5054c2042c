package wellknown

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/utf"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

type textParser struct {
	text  []byte
	token []byte // empty at the end
	end   int    // of the token
	shape model.Shape
	doubt error
}

func newTextParser(data []byte) *textParser {
	p := &textParser{text: data}
	p.next()
	return p
}

// StartsText reports whether data begins as well-known text does.
func StartsText(data []byte) bool {
	p := newTextParser(data)
	if !p.skipSeparators() {
		return false
	}
	kind, _ := kindOf(p.token)
	return kind != "" || p.is("SRID") || p.cutShort()
}

// ReadText reads one or more geometries, each a feature.
func ReadText(data []byte) (*model.File, error) {
	var file model.File
	line := 1 // of the start of data
	for p := newTextParser(data); p.skipSeparators(); {
		var f model.Feature
		start := p.end - len(p.token)
		if err := p.addTo(&f); err != nil {
			f.Fault = fmt.Errorf("line %d: %w", line-1+utf.Line(data, p.end), err)
			if errors.Is(err, model.ErrCutOff) || errors.Is(err, model.ErrTooLarge) {
				return nil, file.Fail(&f, f.Fault)
			}
			end := len(data)
			if next := lineWithGeometry.FindIndex(data[start:]); next != nil {
				end = start + next[0] + 1
			}
			f.Shapes = append(f.Shapes, model.Salvage(data[start:end], model.WKTPosition))
			line, data = line-1+utf.Line(data, end), data[end:]
			p = newTextParser(data)
		}
		file.Add(f)
	}
	return &file, nil
}

// lineWithGeometry finds where to go on after a broken geometry.
var lineWithGeometry = regexp.MustCompile(`(?i)[\r\n]["']?(SRID|` + strings.Join(kinds, "|") + `)`)

// addText adds to a feature the geometries in a cell of a table.
func addText(f *model.Feature, cell []byte) error {
	for p := newTextParser(cell); p.skipSeparators(); {
		if err := p.addTo(f); err != nil {
			return err
		}
	}
	return nil
}

func (p *textParser) addTo(f *model.Feature) (err error) {
	p.shape, p.doubt = model.Shape{}, nil
	if p.shape.System, err = p.srid(); err == nil {
		err = p.geometry(1)
	}
	f.Shapes = append(f.Shapes, p.shape)
	f.Suspect(p.doubt)
	return err
}

// skipSeparators passes what people put between and around geometries, and
// reports whether one follows.
func (p *textParser) skipSeparators() bool {
	for p.accept(";") || p.accept(",") || p.accept(`"`) || p.accept("'") {
	}
	return len(p.token) > 0
}

func (p *textParser) srid() (model.System, error) {
	if !p.accept("SRID") {
		return model.System{Kind: model.Undeclared}, nil
	}
	if err := p.expect("="); err != nil {
		return model.System{}, err
	}
	code, err := strconv.Atoi(string(p.token))
	if err != nil {
		return model.System{}, p.unexpected("the SRID's number")
	}
	p.next()
	return model.SystemOfCode(code), p.expect(";")
}

var (
	kinds = []string{"POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "GEOMCOLLECTION",
		"POINT", "MULTIPOINT", "LINESTRING", "MULTILINESTRING", "LINEARRING", "CIRCULARSTRING", "COMPOUNDCURVE", "MULTICURVE",
		"CURVEPOLYGON", "MULTISURFACE", "POLYHEDRALSURFACE", "TRIANGLE", "TIN", "CIRCLE"}

	// ordinatesOf gives the ordinates in a position for each tag.
	ordinatesOf = map[string]int{"Z": 3, "M": 3, "ZM": 4}
)

// kindOf splits a word such as "PolygonZ" into its type and its number of ordinates.
func kindOf(word []byte) (kind string, ordinates int) {
	upper := strings.ToUpper(string(word))
	kind = strings.TrimRight(upper, "ZM")
	if tag := upper[len(kind):]; slices.Contains(kinds, kind) && (tag == "" || ordinatesOf[tag] > 0) {
		return kind, ordinatesOf[tag]
	}
	return "", 0
}

func (p *textParser) geometry(depth int) error {
	if depth > model.MaxNesting {
		return model.ErrNested
	}
	kind, ordinates := kindOf(p.token)
	if kind == "" {
		return p.unexpected("a geometry type")
	}
	p.next()
	if n := ordinatesOf[strings.ToUpper(string(p.token))]; n > 0 {
		ordinates = n
		p.next()
	}
	switch kind {
	case "POLYGON":
		return p.polygon(&ordinates)
	case "MULTIPOLYGON":
		return p.list(func() error { return p.polygon(&ordinates) })
	case "GEOMETRYCOLLECTION", "GEOMCOLLECTION":
		return p.list(func() error { return p.geometry(depth + 1) })
	case "CURVEPOLYGON", "MULTISURFACE", "POLYHEDRALSURFACE", "TRIANGLE", "TIN":
		return model.Curved(kind)
	case "CIRCLE":
		return p.circle()
	}
	// Only a reader that must account for every point and line minds a fault in one.
	before := *p
	if err := p.pointsOrLines(kind, &ordinates); err != nil {
		*p = before
		p.doubt = cmp.Or(p.doubt, err)
		return p.skipBody(depth)
	}
	return nil
}

// circle reads Traccar's "(latitude longitude, metres)".
func (p *textParser) circle() error {
	var numbers [3]float64
	for i, mark := range []string{"(", "", ","} {
		if mark != "" {
			if err := p.expect(mark); err != nil {
				return err
			}
		}
		var err error
		if numbers[i], err = text.Ordinate(p.token); err != nil {
			return p.unexpected("a number of CIRCLE (latitude longitude, metres)")
		}
		p.next()
	}
	p.shape.Circles = append(p.shape.Circles, model.Circle{Center: [2]float64{numbers[1], numbers[0]}, Meters: numbers[2]})
	return p.expect(")")
}

func (p *textParser) pointsOrLines(kind string, ordinates *int) error {
	line := func() error {
		points, err := p.ring(ordinates)
		p.shape.Lines = append(p.shape.Lines, points)
		return err
	}
	switch kind {
	case "LINESTRING", "LINEARRING":
		return line()
	case "MULTILINESTRING":
		return p.list(line)
	case "POINT", "MULTIPOINT":
		point := func() error {
			point, err := p.position(ordinates)
			p.shape.Points = append(p.shape.Points, point)
			return err
		}
		return p.list(func() error {
			if p.is("(") || p.is("EMPTY") {
				return p.list(point)
			}
			return point()
		})
	}
	return model.Curved(kind)
}

// skipBody passes the coordinates of a point or a line.
func (p *textParser) skipBody(depth int) error {
	if depth > model.MaxNesting {
		return model.ErrNested
	}
	return p.list(func() error {
		for len(p.token) > 0 && !p.is(",") && !p.is(")") {
			if kind, _ := kindOf(p.token); strings.HasSuffix(kind, "POLYGON") {
				return p.unexpected(`")"`)
			} else if !p.is("(") {
				p.next()
			} else if err := p.skipBody(depth + 1); err != nil {
				return err
			}
		}
		return nil
	})
}

func (p *textParser) polygon(ordinates *int) error {
	var rings [][][2]float64
	err := p.list(func() error {
		ring, err := p.ring(ordinates)
		rings = append(rings, ring)
		return err
	})
	if err == nil {
		err = p.shape.AddPolygon(rings)
	}
	return err
}

func (p *textParser) ring(ordinates *int) (ring [][2]float64, err error) {
	err = p.list(func() error {
		point, err := p.position(ordinates)
		ring = append(ring, point)
		return err
	})
	return ring, err
}

// position reads x and y, and passes over a z and an m. All positions of a
// geometry must be of one length, or a lost comma would drop a vertex unnoticed.
func (p *textParser) position(ordinates *int) (point [2]float64, err error) {
	n := 0
	for ; !p.is(",") && !p.is(")"); n++ {
		switch {
		case len(p.token) == 0 || p.end == len(p.text):
			return point, model.ErrCutOff
		case p.is("("):
			return point, errors.New("the coordinates are nested too deeply for the geometry's type")
		case n < 2 && p.is("NULL"):
			return point, errors.New("an ordinate is null")
		case n < 2:
			point[n], err = text.Ordinate(p.token)
		case !p.is("NULL") && !p.is("NAN"):
			_, err = text.Ordinate(p.token)
		}
		if err != nil {
			return point, err
		}
		p.next()
	}
	*ordinates = cmp.Or(*ordinates, min(max(n, 2), 4))
	switch {
	case n < *ordinates:
		return point, fmt.Errorf("%w: a position has %d of %d", model.ErrMissing, n, *ordinates)
	case n > *ordinates:
		return point, fmt.Errorf("a position has %d ordinates, not %d; is a comma missing?", n, *ordinates)
	}
	return point, nil
}
