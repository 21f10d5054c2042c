package routefile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// An element is a node of an XML document.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Text       string     `xml:",chardata"`
	Children   []*element `xml:",any"`
}

func (f *File) readXML(data []byte) error {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(charset string, r io.Reader) (io.Reader, error) {
		if utf8.Valid(data) { // as is UTF-16 by now
			return r, nil
		}
		encoding, err := htmlindex.Get(charset)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	var root, more element
	if err := decoder.Decode(&root); err != nil {
		return err
	}
	if err := decoder.Decode(&more); err != io.EOF {
		return errors.New("there is more after the end of its XML document")
	}
	switch root.XMLName.Local {
	case "gpx":
		return f.readGPX(&root)
	case "kml", "Document", "Folder", "Placemark":
		return f.readKML(&root, "")
	}
	return fmt.Errorf("it is XML that starts with %.40q, and not GPX or KML", root.XMLName.Local)
}

// all returns the children with a name, in any namespace.
func (e *element) all(name string) (found []*element) {
	for _, child := range e.Children {
		if child.XMLName.Local == name {
			found = append(found, child)
		}
	}
	return found
}

// value returns the text of the first child with a name, or "".
func (e *element) value(name string) string {
	if found := e.all(name); found != nil {
		return strings.TrimSpace(found[0].Text)
	}
	return ""
}

func (e *element) attribute(name string) string {
	for _, a := range e.Attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// count returns how many elements at any depth below have one of the names.
func (e *element) count(names ...string) (n int) {
	for _, child := range e.Children {
		if n += child.count(names...); slices.Contains(names, child.XMLName.Local) {
			n++
		}
	}
	return n
}
