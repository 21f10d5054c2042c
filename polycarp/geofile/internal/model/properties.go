package model

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Properties holds a feature's attributes, each as its JSON text.
type Properties map[string]json.RawMessage

// Get returns a property's JSON text, or nil if it is absent, null or "". The
// key may be in any letter case and padded; the spelling given is preferred.
func (p Properties) Get(name string) json.RawMessage {
	if !BlankJSON(p[name]) {
		return p[name]
	}
	best := ""
	for key, value := range p {
		if strings.EqualFold(strings.TrimSpace(key), name) && !BlankJSON(value) && (best == "" || key < best) {
			best = key
		}
	}
	if best == "" {
		return nil
	}
	return p[best]
}

// Text returns the value of a property that is a string or a number, and else "".
func (p Properties) Text(name string) string { return JSONScalar(p.Get(name)) }

// Name returns the property "name", or else "title". ED-318 gives a name in
// several languages, of which the first is taken.
func (p Properties) Name() string {
	var translations []struct{ Text string }
	if raw := p.Get("name"); len(raw) > 0 && raw[0] == '[' && json.Unmarshal(raw, &translations) == nil && len(translations) > 0 {
		return translations[0].Text
	}
	return cmp.Or(p.Text("name"), p.Text("title"))
}

// Set adds a property. A key that is taken gets a number, so nothing is lost;
// but two values for a key that sets the zone's rule raise a doubt.
func (f *Feature) Set(key string, value json.RawMessage) {
	if f.Properties == nil {
		f.Properties = Properties{}
	}
	if old, taken := f.Properties[key]; taken && !BlankJSON(old) && string(old) != string(value) {
		switch strings.ToLower(key) {
		case "keep", "floor", "ceiling", "radius":
			f.Suspect(fmt.Errorf("it has two values for %q", key))
		}
		key += " " + strconv.Itoa(len(f.Properties)+1)
	}
	f.Properties[key] = value
}

// SetText adds a property that is a string.
func (f *Feature) SetText(key, value string) { f.Set(key, QuoteJSON(value)) }

// Written is [Properties.Text], but gives any other value as its JSON text, so
// that it is refused rather than taken to be absent.
func (p Properties) Written(name string) string {
	raw := p.Get(name)
	return strings.TrimSpace(cmp.Or(JSONScalar(raw), string(raw)))
}

// thousands matches a JSON string that starts with a number such as 2.500, of up to 100.000.
var thousands = regexp.MustCompile(`^"\s*[-+]?([1-9]\d?\.\d{3}|100\.000)([^\deE]|[eE][^-+\d])`)

// CheckThousands reports a length in metres or feet whose point may set off
// thousands, as it does in much of Europe. Only text can have that fault: in a
// number of JSON or of a shapefile, the point is a decimal one.
func (p Properties) CheckThousands(name string) error {
	if thousands.Match(p.Get(name)) {
		return fmt.Errorf("the point in %.40q may mark thousands or decimals; write it with no point, or with fewer or more decimals", p.Written(name))
	}
	return nil
}

var (
	// WKTPolygon finds the start of a polygon in well-known text.
	WKTPolygon  = regexp.MustCompile(`(?i)POLYGON[ ZM]*\(\s*\(`)
	jsonPolygon = regexp.MustCompile(`(?i)"(coordinates|rings)\\?"\s*:\s*\[\s*\[\s*\[`)
)

// StrayPolygon reports a property that holds a polygon, as after a conversion
// that did not know it for the geometry.
func (p Properties) StrayPolygon() error {
	for _, key := range slices.Sorted(maps.Keys(p)) {
		if WKTPolygon.Match(p[key]) || jsonPolygon.Match(p[key]) {
			return fmt.Errorf("it has no area, but its %.40q holds a polygon; make that its geometry, or remove it", key)
		}
	}
	return nil
}

// StrayShapes returns what can be made out of the polygons that properties hold.
func (p Properties) StrayShapes() (shapes []Shape) {
	for _, value := range p {
		if WKTPolygon.Match(value) {
			shapes = append(shapes, Salvage(value, WKTPosition))
		} else if jsonPolygon.Match(value) {
			shapes = append(shapes, Salvage(value, JSONPosition))
		}
	}
	return shapes
}
