package geojson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/stablefp/stablefp/internal/utf"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// elements calls read for each element of the open array or object, and closes it.
func (p *parser) elements(read func() error) error {
	for p.decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := p.decoder.Token()
	return p.explain(err)
}

// open reads the bracket that starts a value, and reports false if it is null instead.
func (p *parser) open(bracket json.Delim, where string) (bool, error) {
	token, err := p.decoder.Token()
	if err == nil && token != nil && token != bracket {
		return false, p.here(fmt.Sprintf("expected %q in %s, found %.40q", bracket, where, fmt.Sprint(token)))
	}
	return token == bracket, p.explain(err)
}

// child reads an object, or null.
func (p *parser) child(depth int, where string, read func(depth int) error) error {
	if opened, err := p.open('{', where); !opened {
		return err
	}
	return read(depth + 1)
}

// children reads an array of objects, or null.
func (p *parser) children(depth int, where string, read func(depth int) error) error {
	if opened, err := p.open('[', where); !opened {
		return err
	}
	return p.elements(func() error { return p.child(depth, where, read) })
}

// here returns an error at the decoder's line.
func (p *parser) here(cause string) error {
	return fmt.Errorf("line %d: %s", utf.Line(p.text, int(p.decoder.InputOffset())), cause)
}

// explain rewords an error of the decoder.
func (p *parser) explain(err error) error {
	if err == nil {
		return nil
	}
	// The decoder's offsets skip what Token has read, so scan the faulty text afresh.
	return cmp.Or(SyntaxError(p.text), err)
}

// SyntaxError returns the first fault in a sequence of JSON texts, or nil.
func SyntaxError(text []byte) error {
	var syntax *json.SyntaxError
	for again := json.NewDecoder(bytes.NewReader(text)); ; {
		switch fresh := again.Decode(new(json.RawMessage)); {
		case fresh == nil:
		case fresh == io.ErrUnexpectedEOF:
			return model.ErrCutOff
		case !errors.As(fresh, &syntax):
			return nil
		case strings.Contains(syntax.Error(), "max depth"):
			return model.ErrNested
		default:
			return fmt.Errorf("line %d: not valid JSON: %w", utf.Line(text, int(syntax.Offset)), syntax)
		}
	}
}
