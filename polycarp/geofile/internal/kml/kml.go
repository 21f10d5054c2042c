// Package kml reads the placemarks of KML.
//
// Edges follow section 6.3 of OGC KML 2.2: straight on the map in a polygon that is
// clamped to the ground, and otherwise straight through space.
package kml

import (
	"bytes"
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

type parser struct {
	decoder *xml.Decoder
	file    model.File
	packed  func(href string) bool
	folders []*folder // the one that each feature is in
}

// A scope is what an element inherits from those around it.
type scope struct {
	times    json.RawMessage
	ownTimes bool // not inherited
	folder   *folder
	inFolder bool // directly, so that a name is the folder's
}

// Read reads a document. A network link is an error, unless packed is not nil
// and reports that its target is in the same archive, which the caller reads whole.
func Read(data []byte, packed func(href string) bool) (*model.File, error) {
	p := parser{decoder: xml.NewDecoder(bytes.NewReader(data)), packed: packed}
	p.decoder.Entity = xml.HTMLEntity
	p.decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if utf8.Valid(data) { // whatever it says, it was UTF-16 or has been saved again
			return input, nil
		}
		charset, err := text.Charset(name)
		if err != nil {
			return nil, err
		}
		return charset.NewDecoder().Reader(input), nil
	}
	if err := p.container(0, scope{folder: new(folder)}); err != nil {
		return nil, err
	}
	for i, folder := range p.folders {
		if path := folder.path(); !model.BlankJSON(path) {
			p.file.Features[i].Set("folder", path)
		}
	}
	return &p.file, nil
}

// container reads up to the end of the open element, or at depth 0 of the
// file. A folder's times hold for the placemarks in it.
func (p *parser) container(depth int, in scope) error {
	if depth > model.MaxNesting {
		return model.ErrNested
	}
	for {
		token, err := p.decoder.Token()
		if err == io.EOF && depth == 0 {
			return nil
		} else if err != nil {
			return explain(err)
		}
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			if err := p.child(token, depth, &in); err != nil {
				return err
			}
		}
	}
}

func (p *parser) child(start xml.StartElement, depth int, in *scope) error {
	switch name := strings.ToLower(start.Name.Local); name {
	case "placemark", "polygon", "linearring", "linestring", "multigeometry":
		e, err := p.element(start, depth+1)
		if name != "placemark" {
			e = &element{children: []*element{e}}
		}
		f := model.Feature{Name: e.textOf("name"), Times: in.times}
		if err != nil {
			return p.file.Fail(&f, err)
		}
		if f.Fault = readPlacemark(&f, e); f.Fault != nil {
			salvage(&f, e)
		}
		p.file.Add(f)
		p.folders = append(p.folders, in.folder)
	case "folder", "document":
		return p.container(depth+1, scope{times: in.times, folder: &folder{parent: in.folder}, inFolder: true})
	case "networklink", "networklinkcontrol", "groundoverlay", "screenoverlay", "photooverlay", "tour", "timespan", "timestamp":
		e, err := p.element(start, depth+1)
		if err != nil {
			return err
		}
		return p.other(e, in)
	default:
		if depth == 0 && name != "kml" {
			layer := map[string]string{"osm": " multipolygons", "gpx": " tracks"}[name]
			return fmt.Errorf("the input is XML, but its root is <%.40s> and not KML's; %s%s", start.Name.Local, model.Convert(""), layer)
		}
		if name == "lookat" || name == "camera" { // their times are the viewer's
			_, err := p.element(start, depth+1)
			return err
		}
		if name == "name" && in.inFolder {
			e, err := p.element(start, depth+1)
			in.folder.name = e.value()
			return err
		}
		return p.container(depth+1, scope{times: in.times, folder: in.folder})
	}
	return nil
}

// other deals with an element that is no placemark.
func (p *parser) other(e *element, in *scope) error {
	switch e.name {
	case "timespan", "timestamp":
		in.times, in.ownTimes = timesOf(e, in.ownTimes), true
	case "networklink":
		href := cmp.Or(e.child("link").textOf("href"), e.child("url").textOf("href"))
		if p.packed == nil || !p.packed(href) {
			return fmt.Errorf("the network link %.80q to %.200q is never followed; save what it links to, and read that", e.textOf("name"), href)
		}
	case "networklinkcontrol":
		if e.child("update") != nil {
			return errors.New("the file updates the target of a network link; save the whole result, and read that")
		}
	default:
		p.file.Skipped = append(p.file.Skipped, fmt.Sprintf("the %s %.80q", e.name, e.textOf("name")))
	}
	return nil
}

// An element is a tree of XML, with names in lower case and without namespaces.
type element struct {
	name, key string // key is its attribute "name"
	text      []byte
	children  []*element
}

// element reads up to the end of an element. With an error it returns the part before it.
func (p *parser) element(start xml.StartElement, depth int) (*element, error) {
	e := &element{name: strings.ToLower(start.Name.Local)}
	if depth > model.MaxNesting {
		return e, model.ErrNested
	}
	for _, attribute := range start.Attr {
		if attribute.Name.Local == "name" {
			e.key = attribute.Value
		}
	}
	for {
		token, err := p.decoder.Token()
		if err != nil {
			return e, explain(err)
		}
		switch token := token.(type) {
		case xml.EndElement:
			return e, nil
		case xml.CharData:
			e.text = append(e.text, token...)
		case xml.StartElement:
			child, err := p.element(token, depth+1)
			if e.children = append(e.children, child); err != nil {
				return e, err
			}
		}
	}
}

// child returns the first child with the name, or nil. So does a nil element.
func (e *element) child(name string) *element {
	if e != nil {
		for _, child := range e.children {
			if child.name == name {
				return child
			}
		}
	}
	return nil
}

func (e *element) textOf(name string) string {
	if child := e.child(name); child != nil {
		return child.value()
	}
	return ""
}

func (e *element) value() string { return string(bytes.TrimSpace(e.text)) }

func explain(err error) error {
	var syntax *xml.SyntaxError
	switch {
	case !errors.As(err, &syntax):
		return err
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return model.ErrCutOff
	case syntax.Msg == "invalid UTF-8":
		return fmt.Errorf("line %d is not UTF-8; save the file as UTF-8, or declare its encoding", syntax.Line)
	}
	return fmt.Errorf("line %d: not valid XML: %.200q", syntax.Line, syntax.Msg)
}
