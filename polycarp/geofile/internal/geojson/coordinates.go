package geojson

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// A cursor reads the coordinates of a geometry, which are known to be valid
// JSON. encoding/json would read a null or missing ordinate as 0.
type cursor struct {
	rest      []byte
	ordinates int // of the last position
}

// Coordinates reads the coordinates of a geometry, whose type is given in lower case.
func Coordinates(raw []byte, kind string) (shape model.Shape, err error) {
	c := cursor{rest: raw}
	if len(raw) == 0 || c.peek() == 'n' || len(bytes.Trim(raw, "[] \t\r\n")) == 0 && !strings.HasSuffix(kind, "polygon") {
		return shape, nil
	}
	single, multi := strings.CutPrefix(kind, "multi")
	read := func() error {
		switch single {
		case "polygon":
			return c.polygon(&shape)
		case "linestring":
			line, err := c.ring()
			shape.Lines = append(shape.Lines, line)
			return err
		}
		p, err := c.position()
		shape.Points = append(shape.Points, p)
		return err
	}
	if multi {
		err = c.array(single, read)
	} else {
		err = read()
	}
	return shape, err
}

func (c *cursor) polygon(shape *model.Shape) error {
	var rings [][][2]float64
	err := c.array("ring", func() error {
		ring, err := c.ring()
		rings = append(rings, ring)
		return err
	})
	if err != nil {
		return err
	}
	return shape.AddPolygon(rings)
}

func (c *cursor) ring() (ring [][2]float64, err error) {
	err = c.array("vertex", func() error {
		p, err := c.position()
		ring = append(ring, p)
		return err
	})
	if err == nil && len(ring) == 1 && c.ordinates > 4 {
		err = errors.New("its one position has more than 4 ordinates; each vertex needs brackets of its own")
	}
	return ring, err
}

// position reads x and y, and passes over further ordinates, which may be null.
func (c *cursor) position() (p [2]float64, err error) {
	if err := c.open(); err != nil {
		return p, err
	}
	n := 0
	for ; !c.closed(); n++ {
		first := c.peek()
		token := c.scalar()
		switch {
		case first == '[':
			return p, errors.New("the coordinates are nested too deeply for the geometry's type")
		case first == 'n' && n < 2:
			return p, errors.New("an ordinate is null")
		case first != 'n' && !model.StartsJSONNumber(first):
			return p, fmt.Errorf("the ordinate %.40s is not a number", token)
		case n < 2:
			if p[n], err = text.Ordinate(token); err != nil {
				return p, err
			}
		}
	}
	if c.ordinates = n; n < 2 {
		return p, model.ErrMissing
	}
	return p, nil
}

// array calls read for each element, and numbers the one that fails.
func (c *cursor) array(element string, read func() error) error {
	if err := c.open(); err != nil {
		return err
	}
	for i := 0; !c.closed(); i++ {
		if err := read(); err != nil {
			return fmt.Errorf("%s %d: %w", element, i, err)
		}
	}
	return nil
}

func (c *cursor) open() error {
	switch first := c.peek(); {
	case model.StartsJSONNumber(first):
		return errors.New("the coordinates are not nested deeply enough for the geometry's type")
	case first != '[':
		return fmt.Errorf("expected an array of coordinates, found %.40s", c.scalar())
	}
	c.rest = c.rest[1:]
	return nil
}

// closed passes the end of an array, if that is next.
func (c *cursor) closed() bool {
	if c.peek() != ']' {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

// peek returns the next byte that is not a space or a comma.
func (c *cursor) peek() byte {
	for c.rest[0] <= ' ' || c.rest[0] == ',' {
		c.rest = c.rest[1:]
	}
	return c.rest[0]
}

func (c *cursor) scalar() []byte {
	end := bytes.IndexAny(c.rest, ",] \t\r\n")
	if end < 0 {
		end = len(c.rest)
	}
	token := c.rest[:end]
	c.rest = c.rest[end:]
	return token
}
