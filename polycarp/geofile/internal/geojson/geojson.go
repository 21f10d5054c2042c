// Package geojson reads GeoJSON, with the circles and layers that ED-318 adds,
// and ED-269, which has the same coordinates.
//
// ED-318 follows the schemas and examples of UASGeoZones/ED-318, ED-269's circles
// InterUSS's monitoring code, and Tile38's circles the source of tidwall/geojson.
// EUROCAE's own texts were not consulted.
package geojson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// A parser streams through GeoJSON objects, so that even a cut-off file
// fails in a feature that can be named. encoding/json checks the syntax.
type parser struct {
	text    []byte
	decoder *json.Decoder
	file    model.File
}

// An object is a GeoJSON object of any type. Its members may come in any order.
type object struct {
	model.Feature
	kind        string
	coordinates json.RawMessage
	system      model.System
	members     []string         // the standard ones seen
	foreign     model.Properties // the other members
	radii       []ownRadius      // of the geometries in it
}

// A featureError already names its feature.
type featureError struct{ error }

func (e featureError) Unwrap() error { return e.error }

// A geometryError is a fault in an object that was read to its end.
type geometryError struct{ error }

// Read reads one GeoJSON text, a sequence of them or an array of them.
func Read(text []byte) (*model.File, error) {
	p := parser{text: text, decoder: json.NewDecoder(bytes.NewReader(text))}
	p.decoder.UseNumber()
	for {
		token, err := p.decoder.Token()
		switch {
		case err == io.EOF:
			inherit(p.file.Features, model.System{Kind: model.Geographic})
			p.file.IsGeoJSON = true
			return &p.file, nil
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

// inherit gives a system to the shapes that have none.
func inherit(features []model.Feature, system model.System) {
	for _, f := range features {
		for i := range f.Shapes {
			f.Shapes[i].System = cmp.Or(f.Shapes[i].System, system)
		}
	}
}

// feature reads an object that stands where a feature may, after its brace.
func (p *parser) feature(depth int) error {
	var o object
	first := len(p.file.Features)
	err := p.object(&o, depth, true)
	if o.has("features") || o.kind == "featurecollection" {
		inherit(p.file.Features[first:], o.system)
		p.file.Doubt = cmp.Or(p.file.Doubt, o.incomplete(len(p.file.Features)-first))
		if err != nil && !errors.As(err, new(featureError)) && len(p.file.Features) > first {
			return featureError{fmt.Errorf("after feature %d: %w", len(p.file.Features), err)}
		}
		return err
	}
	if o.Fault = err; err != nil && !errors.As(err, new(geometryError)) {
		return featureError{p.file.Fail(&o.Feature, err)}
	}
	o.readEurocae()
	o.Suspect(o.settleRadii())
	if !slices.ContainsFunc(o.Shapes, func(s model.Shape) bool { return s.HasArea() }) {
		o.Suspect(o.foreign.StrayPolygon()) // such as JSON-FG's "place"
	}
	p.file.Add(o.Feature)
	return nil
}

var (
	contents = []string{"features", "geometry", "geometries", "coordinates"}
	standard = append([]string{"type", "crs", "properties"}, contents...)
)

func (o *object) has(member string) bool { return slices.Contains(o.members, member) }

// object reads the members of an object and collects its shapes.
func (p *parser) object(o *object, depth int, mayHoldFeatures bool) error {
	if depth > model.MaxNesting {
		return model.ErrNested
	}
	// A fault in a geometry waits for the object's end, since its name may come later.
	var fault error
	geometry := func(depth int) error {
		var part object
		err := p.object(&part, depth, false)
		o.Shapes, o.radii = append(o.Shapes, part.Shapes...), append(o.radii, part.radii...)
		o.Suspect(part.Doubt)
		if errors.As(err, new(geometryError)) {
			fault, err = cmp.Or(fault, err), nil
		}
		return err
	}
	ahead := lookahead{text: p.text[p.decoder.InputOffset()-1:]}
	err := p.elements(func() error {
		token, err := p.decoder.Token()
		if err != nil {
			return p.explain(err)
		}
		written, _ := token.(string)
		key := strings.ToLower(written)
		if slices.Contains(standard, key) {
			switch {
			case key != written && ahead.isForeign(written):
				key = written
			case o.has(key):
				return p.here(fmt.Sprintf("the member %q is given twice", key))
			default:
				o.members = append(o.members, key)
			}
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
	own := o.finish(mayHoldFeatures)
	if (own != nil || o.Doubt != nil) && o.coordinates != nil {
		remains := model.Salvage(slices.Concat(o.coordinates, []byte(`"radius":`), o.foreign["radius"], o.foreign["extent"]), model.JSONPosition)
		if remains.System = o.system; own != nil || len(o.Shapes) == 0 {
			o.Shapes = append(o.Shapes, remains)
		}
	}
	if err := cmp.Or(fault, own); err != nil {
		return geometryError{err}
	}
	return nil
}

// A lookahead reads all the members of the object at the start of text, if it must.
type lookahead struct {
	text    []byte
	members map[string]json.RawMessage
}

// isForeign reports whether a member that is not in lower case is someone's
// own, rather than a careless spelling of a standard one.
func (l *lookahead) isForeign(written string) bool {
	if l.members == nil {
		l.members = map[string]json.RawMessage{}
		_ = json.NewDecoder(bytes.NewReader(l.text)).Decode(&l.members) // the parser will meet any fault
	}
	key := strings.ToLower(written)
	content, known := contentOf[strings.ToLower(model.JSONScalar(l.members["type"]))]
	switch {
	case l.members[key] != nil:
		return true
	case key == "properties":
		return len(l.members) > 0 && !bytes.HasPrefix(l.members[written], []byte("{"))
	}
	return known && key != content && slices.Contains(contents, key)
}

// member reads a value that holds no GeoJSON object.
func (p *parser) member(o *object, key string, depth int) error {
	var raw json.RawMessage
	if err := p.decoder.Decode(&raw); err != nil {
		return p.explain(err)
	}
	if depth+model.JSONNesting(raw) > model.MaxNesting {
		return model.ErrNested
	}
	switch key {
	case "type":
		o.kind = strings.ToLower(strings.TrimSpace(model.JSONScalar(raw)))
	case "coordinates":
		o.coordinates = raw
	case "crs":
		o.system = systemOfCRS(raw)
	case "id":
		o.Name = cmp.Or(o.Name, model.JSONScalar(raw))
	case "properties":
		// PHP writes an empty object as [].
		if json.Unmarshal(raw, &o.Properties) != nil && string(bytes.Join(bytes.Fields(raw), nil)) != "[]" {
			return p.here("properties must be an object or null")
		}
		o.Name = cmp.Or(o.Properties.Name(), o.Name)
	default:
		if o.foreign == nil {
			o.foreign = model.Properties{}
		}
		o.foreign[key] = raw
	}
	return nil
}

// contentOf names the member in which each type of object keeps its content.
var contentOf = map[string]string{
	"featurecollection": "features", "feature": "geometry", "geometrycollection": "geometries",
	"polygon": "coordinates", "multipolygon": "coordinates", "circle": "coordinates",
	"point": "coordinates", "multipoint": "coordinates", "linestring": "coordinates", "multilinestring": "coordinates",
}

// finish checks the object's members against its type, and reads its coordinates.
func (o *object) finish(mayHoldFeatures bool) error {
	content, known := contentOf[o.kind]
	switch {
	case o.kind == "":
		return errors.New(`an object has no "type", so this is not GeoJSON`)
	case !known:
		return fmt.Errorf("the type %.40q is not one of GeoJSON's", o.kind)
	case !mayHoldFeatures && strings.HasPrefix(o.kind, "feature"):
		return fmt.Errorf("a %s stands where a geometry should", o.kind)
	case !o.has(content):
		return fmt.Errorf("a %s has no %q", o.kind, content)
	}
	for _, other := range contents {
		if other != content && o.has(other) {
			return fmt.Errorf("a %s cannot have %q", o.kind, other)
		}
	}
	if content == "coordinates" {
		switch shape, err := Coordinates(o.coordinates, o.kind); {
		case err == nil:
			o.Shapes = []model.Shape{shape}
		case strings.HasSuffix(o.kind, "polygon") || o.kind == "circle":
			return err
		default:
			o.Suspect(err)
		}
	}
	return cmp.Or(o.readExtensions(), o.settleSystem())
}

// settleSystem gives the object's system to its shapes. A system that one of
// its polygons declares holds for all of them.
func (o *object) settleSystem() error {
	var declared model.System
	for _, shape := range o.Shapes {
		if len(shape.Polygons) > 0 && shape.System.Kind != model.Inherited {
			if declared.Kind != model.Inherited && declared.Kind != shape.System.Kind {
				return errors.New("its polygons are in different coordinate systems")
			}
			declared = shape.System
		}
	}
	inherit([]model.Feature{o.Feature}, cmp.Or(declared, o.system))
	return nil
}

// systemOfCRS reads the crs member of GeoJSON as it was before RFC 7946.
func systemOfCRS(raw json.RawMessage) model.System {
	var crs struct {
		Properties struct{ Name, Code, Href json.RawMessage }
	}
	name := model.JSONScalar(raw)
	if json.Unmarshal(raw, &crs) == nil {
		name = model.JSONScalar(crs.Properties.Name) + model.JSONScalar(crs.Properties.Code) + model.JSONScalar(crs.Properties.Href)
	}
	return model.SystemOfName(name)
}
