package geofile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stablefp/stablefp/internal/utf"
)

// A wktParser reads well-known text, with PostGIS's SRID prefix.
type wktParser struct {
	text     []byte
	token    []byte // empty at the end
	end      int    // of the token
	polygons [][][][2]float64
}

// parseWKT reads one or more geometries, each a feature.
func parseWKT(text []byte) ([]feature, error) {
	p := wktParser{text: text}
	p.next()
	var features []feature
	for number := 1; p.skipSeparators(); number++ {
		if kind, _ := wktKind(p.token); number == 1 && kind == "" && !p.is("SRID") && !p.cutShort() {
			return nil, fmt.Errorf("the input is neither GeoJSON nor WKT: it starts with %.40q", p.token)
		}
		f := feature{number: number}
		var err error
		if f.system, err = p.srid(); err == nil {
			err = p.geometry(1)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", f.label(), utf.Line(text, p.end), err)
		}
		if f.Polygons, p.polygons = p.polygons, nil; len(f.Polygons) > 0 {
			features = append(features, f)
		}
	}
	return features, nil
}

// skipSeparators passes what people put between and around geometries, and
// reports whether one follows.
func (p *wktParser) skipSeparators() bool {
	for p.accept(";") || p.accept(",") || p.accept(`"`) || p.accept("'") {
	}
	return len(p.token) > 0
}

func (p *wktParser) srid() (system, error) {
	if !p.accept("SRID") {
		return unstated, nil
	}
	if err := p.expect("="); err != nil {
		return 0, err
	}
	code, err := strconv.Atoi(string(p.token))
	if err != nil {
		return 0, p.unexpected("the SRID's number")
	}
	p.next()
	return systemOfCode(code), p.expect(";")
}

var (
	wktKinds = []string{"POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION", "GEOMCOLLECTION",
		"POINT", "MULTIPOINT", "LINESTRING", "MULTILINESTRING", "LINEARRING", "CIRCULARSTRING", "COMPOUNDCURVE", "MULTICURVE",
		"CURVEPOLYGON", "MULTISURFACE", "POLYHEDRALSURFACE", "TRIANGLE", "TIN"}

	// ordinatesOf gives the ordinates in a position for each tag.
	ordinatesOf = map[string]int{"Z": 3, "M": 3, "ZM": 4}
)

// wktKind splits a word such as "PolygonZ" into its type and its number of ordinates.
func wktKind(word []byte) (kind string, ordinates int) {
	upper := strings.ToUpper(string(word))
	kind = strings.TrimRight(upper, "ZM")
	if tag := upper[len(kind):]; slices.Contains(wktKinds, kind) && (tag == "" || ordinatesOf[tag] > 0) {
		return kind, ordinatesOf[tag]
	}
	return "", 0
}

func (p *wktParser) geometry(depth int) error {
	if depth > maxNesting {
		return errNested
	}
	kind, ordinates := wktKind(p.token)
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
		return fmt.Errorf("%s is not supported; convert it to a POLYGON or MULTIPOLYGON", kind)
	}
	return p.skipBody(depth)
}

// skipBody passes the coordinates of a point or a line.
func (p *wktParser) skipBody(depth int) error {
	if depth > maxNesting {
		return errNested
	}
	return p.list(func() error {
		for len(p.token) > 0 && !p.is(",") && !p.is(")") {
			if kind, _ := wktKind(p.token); strings.HasSuffix(kind, "POLYGON") {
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

func (p *wktParser) polygon(ordinates *int) error {
	var rings [][][2]float64
	err := p.list(func() error {
		var ring [][2]float64
		err := p.list(func() error {
			point, err := p.position(ordinates)
			ring = append(ring, point)
			return err
		})
		rings = append(rings, ring)
		return err
	})
	if err == nil {
		p.polygons, err = addPolygon(p.polygons, rings)
	}
	return err
}

// position reads x and y, and passes over a z and an m. All positions of a
// geometry must be of one length, or a lost comma would drop a vertex unnoticed.
func (p *wktParser) position(ordinates *int) (point [2]float64, err error) {
	n := 0
	for ; !p.is(",") && !p.is(")"); n++ {
		switch {
		case len(p.token) == 0 || p.end == len(p.text):
			return point, errCutOff
		case p.is("("):
			return point, errors.New("the coordinates are nested too deeply for the geometry's type")
		case n < 2 && p.is("NULL"):
			return point, errors.New("an ordinate is null")
		case n < 2:
			point[n], err = parseOrdinate(p.token)
		case !p.is("NULL") && !p.is("NAN"):
			_, err = parseOrdinate(p.token)
		}
		if err != nil {
			return point, err
		}
		p.next()
	}
	*ordinates = cmp.Or(*ordinates, min(max(n, 2), 4))
	switch {
	case n < *ordinates:
		return point, fmt.Errorf("%w: a position has %d of %d", errMissing, n, *ordinates)
	case n > *ordinates:
		return point, fmt.Errorf("a position has %d ordinates, not %d; is a comma missing?", n, *ordinates)
	}
	return point, nil
}

// list reads EMPTY, or items in parentheses with commas between them.
func (p *wktParser) list(item func() error) error {
	if p.accept("EMPTY") {
		return nil
	}
	if err := p.expect("("); err != nil {
		return err
	}
	for more := true; more; more = p.accept(",") {
		if err := item(); err != nil {
			return err
		}
	}
	return p.expect(")")
}

func (p *wktParser) is(word string) bool {
	return len(p.token) == len(word) && strings.EqualFold(string(p.token), word)
}

func (p *wktParser) accept(word string) bool {
	if !p.is(word) {
		return false
	}
	p.next()
	return true
}

func (p *wktParser) expect(mark string) error {
	if !p.accept(mark) {
		return p.unexpected(strconv.Quote(mark))
	}
	return nil
}

func (p *wktParser) unexpected(wanted string) error {
	if len(p.token) == 0 || p.cutShort() {
		return errCutOff
	}
	return fmt.Errorf("expected %s, found %.40q", wanted, p.token)
}

// cutShort reports whether the text ends in the middle of a keyword or of a negative SRID.
func (p *wktParser) cutShort() bool {
	begins := func(word string) bool { return len(p.token) < len(word) && p.is(word[:len(p.token)]) }
	return p.end == len(p.text) && (slices.ContainsFunc(wktKinds, begins) || begins("EMPTY") || begins("SRID") || p.is("-"))
}

// next moves to the next token: a mark, or a run of anything else but spaces.
func (p *wktParser) next() {
	rest := bytes.TrimLeftFunc(p.text[p.end:], isSpace)
	size := bytes.IndexFunc(rest, func(c rune) bool {
		return isSpace(c) || c < utf8.RuneSelf && strings.IndexByte(`(),;="'`, byte(c)) >= 0
	})
	if size < 0 {
		size = len(rest)
	} else if size == 0 {
		size = 1
	}
	p.token, p.end = rest[:size], len(p.text)-len(rest)+size
}

// isSpace includes the byte-order marks that joining files leaves behind.
func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\ufeff' }
