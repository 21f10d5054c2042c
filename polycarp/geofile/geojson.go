package geofile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/utf"
)

// A jsonParser streams through GeoJSON objects, so that even a cut-off file
// fails in a feature that can be named. encoding/json checks the syntax.
type jsonParser struct {
	text     []byte
	decoder  *json.Decoder
	features []feature
	seen     int // features so far, with or without a polygon
}

// An object is a GeoJSON object of any type. Its members may come in any order.
type object struct {
	feature
	kind        string
	coordinates json.RawMessage
	members     map[string]bool
}

// A featureError already names its feature.
type featureError struct{ error }

func (e featureError) Unwrap() error { return e.error }

// parseGeoJSON reads one GeoJSON text, a sequence of them or an array of them.
func parseGeoJSON(text []byte) ([]feature, error) {
	p := jsonParser{text: text, decoder: json.NewDecoder(bytes.NewReader(text))}
	p.decoder.UseNumber()
	for {
		token, err := p.decoder.Token()
		switch {
		case err == io.EOF:
			for i := range p.features {
				p.features[i].system = cmp.Or(p.features[i].system, geographic)
			}
			return p.features, nil
		case err != nil:
			err = p.explain(err)
		case token == json.Delim('['):
			err = p.elements(func() error { return p.child(1, "the array", p.feature) })
		case token == json.Delim('{'):
			err = p.feature(1)
		default:
			err = p.here(fmt.Sprintf("unexpected %.40q after the GeoJSON", fmt.Sprint(token)))
		}
		if err != nil {
			return nil, err
		}
	}
}

// feature reads an object that stands where a feature may, after its brace.
func (p *jsonParser) feature(depth int) error {
	o := object{feature: feature{number: p.seen + 1}}
	first := len(p.features)
	err := p.object(&o, depth, true)
	if o.members["features"] || o.kind == "featurecollection" {
		for i := first; i < len(p.features); i++ {
			p.features[i].system = cmp.Or(p.features[i].system, o.system)
		}
		if err != nil && !errors.As(err, new(featureError)) && p.seen >= o.number {
			return featureError{fmt.Errorf("after feature %d: %w", p.seen, err)}
		}
		return err
	}
	p.seen++
	if err != nil {
		return featureError{fmt.Errorf("%s: %w", o.label(), err)}
	}
	if len(o.Polygons) > 0 {
		p.features = append(p.features, o.feature)
	}
	return nil
}

// object reads the members of an object and collects its polygons.
func (p *jsonParser) object(o *object, depth int, mayHoldFeatures bool) error {
	if depth > maxNesting {
		return errNested
	}
	o.members = map[string]bool{}
	// A fault in a geometry waits for the object's end, since its name may come later.
	var fault error
	var declared system // by the parts that have polygons
	geometry := func(depth int) error {
		var part object
		err := p.object(&part, depth, false)
		o.Polygons = append(o.Polygons, part.Polygons...)
		if len(part.Polygons) > 0 && part.system != inherited {
			if declared != inherited && declared != part.system {
				fault = cmp.Or(fault, errors.New("its polygons are in different coordinate systems"))
			}
			declared, o.system = part.system, part.system
		}
		if errors.As(err, new(geometryError)) {
			fault, err = cmp.Or(fault, err), nil
		}
		return err
	}
	start := p.decoder.InputOffset() - 1
	var all map[string]json.RawMessage
	err := p.elements(func() error {
		token, err := p.decoder.Token()
		if err != nil {
			return p.explain(err)
		}
		written, _ := token.(string)
		key := strings.ToLower(written)
		if key != written && all == nil {
			all = map[string]json.RawMessage{}
			_ = json.NewDecoder(bytes.NewReader(p.text[start:])).Decode(&all) // p.decoder will meet any fault
		}
		if key != written && foreign(written, all) {
			key = ""
		}
		switch key {
		case "type", "features", "geometry", "geometries", "coordinates", "crs", "properties":
			if o.members[key] {
				return p.here(fmt.Sprintf("the member %q is given twice", key))
			}
			o.members[key] = true
		}
		switch {
		case key == "features" && mayHoldFeatures:
			return p.children(depth+1, key, p.feature)
		case key == "geometries":
			return p.children(depth+1, key, geometry)
		case key == "geometry":
			return p.child(depth, key, geometry)
		}
		return p.member(o, key, depth)
	})
	if err != nil {
		return err
	}
	if err := cmp.Or(fault, o.finish(mayHoldFeatures)); err != nil {
		return geometryError{err}
	}
	return nil
}

// foreign reports whether a member that is not in lower case is someone's own,
// rather than a careless spelling of a standard one.
func foreign(written string, all map[string]json.RawMessage) bool {
	key := strings.ToLower(written)
	content, standard := contentOf[strings.ToLower(scalarText(all["type"]))]
	switch {
	case all[key] != nil:
		return true
	case key == "properties":
		return !bytes.HasPrefix(all[written], []byte("{"))
	}
	return standard && key != content && slices.Contains([]string{"features", "geometry", "geometries", "coordinates"}, key)
}

// A geometryError is a fault in an object that was read to its end.
type geometryError struct{ error }

// member reads a value that holds no GeoJSON object.
func (p *jsonParser) member(o *object, key string, depth int) error {
	var raw json.RawMessage
	if err := p.decoder.Decode(&raw); err != nil {
		return p.explain(err)
	}
	if depth+nesting(raw) > maxNesting {
		return errNested
	}
	switch key {
	case "type":
		o.kind = strings.ToLower(strings.TrimSpace(scalarText(raw)))
	case "coordinates":
		o.coordinates = raw
	case "crs":
		o.system = cmp.Or(o.system, systemOfCRS(raw))
	case "id":
		o.Name = cmp.Or(o.Name, scalarText(raw))
	case "properties":
		// PHP writes an empty object as [].
		if json.Unmarshal(raw, &o.Properties) != nil && string(bytes.Join(bytes.Fields(raw), nil)) != "[]" {
			return p.here("properties must be an object or null")
		}
		o.Name = cmp.Or(property(o.Properties, "name"), property(o.Properties, "title"), o.Name)
	}
	return nil
}

// contentOf names the member in which each type of object keeps its content.
var contentOf = map[string]string{
	"featurecollection": "features", "feature": "geometry", "geometrycollection": "geometries",
	"polygon": "coordinates", "multipolygon": "coordinates",
	"point": "coordinates", "multipoint": "coordinates", "linestring": "coordinates", "multilinestring": "coordinates",
}

// finish checks the object's members against its type, and reads its coordinates.
func (o *object) finish(mayHoldFeatures bool) (err error) {
	content, known := contentOf[o.kind]
	switch {
	case o.kind == "":
		return errors.New(`an object has no "type", so this is not GeoJSON`)
	case o.kind == "topology":
		return errors.New("this is TopoJSON; convert it to GeoJSON")
	case !known:
		return fmt.Errorf("the type %.40q is not one of GeoJSON's", o.kind)
	case !mayHoldFeatures && strings.HasPrefix(o.kind, "feature"):
		return fmt.Errorf("a %s stands where a geometry should", o.kind)
	case !o.members[content]:
		return fmt.Errorf("a %s has no %q", o.kind, content)
	}
	for _, other := range []string{"features", "geometry", "geometries", "coordinates"} {
		if other != content && o.members[other] {
			return fmt.Errorf("a %s cannot have %q", o.kind, other)
		}
	}
	if strings.HasSuffix(o.kind, "polygon") {
		o.Polygons, err = parseCoordinates(o.coordinates, o.kind == "multipolygon")
	}
	return err
}

// elements calls read for each element of the open array or object, and closes it.
func (p *jsonParser) elements(read func() error) error {
	for p.decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := p.decoder.Token()
	return p.explain(err)
}

// open reads the bracket that starts a value, and reports false if it is null instead.
func (p *jsonParser) open(bracket json.Delim, where string) (bool, error) {
	token, err := p.decoder.Token()
	if err == nil && token != nil && token != bracket {
		return false, p.here(fmt.Sprintf("expected %q in %s, found %.40q", bracket, where, fmt.Sprint(token)))
	}
	return token == bracket, p.explain(err)
}

// child reads an object, or null.
func (p *jsonParser) child(depth int, where string, read func(depth int) error) error {
	if opened, err := p.open('{', where); !opened {
		return err
	}
	return read(depth + 1)
}

// children reads an array of objects, or null.
func (p *jsonParser) children(depth int, where string, read func(depth int) error) error {
	if opened, err := p.open('[', where); !opened {
		return err
	}
	return p.elements(func() error { return p.child(depth, where, read) })
}

// here returns an error at the decoder's line.
func (p *jsonParser) here(cause string) error {
	return fmt.Errorf("line %d: %s", utf.Line(p.text, int(p.decoder.InputOffset())), cause)
}

// explain rewords an error of the decoder.
func (p *jsonParser) explain(err error) error {
	if err == nil {
		return nil
	}
	// The decoder's offsets skip what Token has read, so scan the faulty text afresh.
	var syntax *json.SyntaxError
	for again := json.NewDecoder(bytes.NewReader(p.text)); ; {
		switch fresh := again.Decode(new(json.RawMessage)); {
		case fresh == nil:
		case fresh == io.ErrUnexpectedEOF:
			return errCutOff
		case !errors.As(fresh, &syntax):
			return err
		case strings.Contains(syntax.Error(), "max depth"):
			return errNested
		default:
			return fmt.Errorf("line %d: not valid JSON: %w", utf.Line(p.text, int(syntax.Offset)), syntax)
		}
	}
}

// nesting returns how deep the brackets of a valid JSON value go.
func nesting(raw []byte) (deepest int) {
	depth, quoted := 0, false
	for i := 0; i < len(raw); i++ {
		switch c := raw[i]; {
		case c == '"':
			quoted = !quoted
		case c == '\\':
			i++
		case quoted:
		case c == '[' || c == '{':
			depth++
			deepest = max(deepest, depth)
		case c == ']' || c == '}':
			depth--
		}
	}
	return deepest
}

// scalarText returns a JSON string's value or a number's text, and else "".
func scalarText(raw json.RawMessage) string {
	var text string
	if len(raw) > 0 && json.Unmarshal(raw, &text) != nil && startsNumber(raw[0]) {
		return string(raw)
	}
	return text
}

// property returns the text of a property, in any letter case but preferring the one given.
func property(properties map[string]json.RawMessage, name string) string {
	if text := scalarText(properties[name]); text != "" {
		return text
	}
	for _, key := range slices.Sorted(maps.Keys(properties)) {
		if strings.EqualFold(key, name) && scalarText(properties[key]) != "" {
			return scalarText(properties[key])
		}
	}
	return ""
}
