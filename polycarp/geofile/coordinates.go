package geofile

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
)

// A cursor reads the coordinates of a geometry, which are known to be valid
// JSON. encoding/json would read a null or missing ordinate as 0.
type cursor struct {
	rest      []byte
	ordinates int // of the last position
}

func parseCoordinates(raw []byte, multi bool) (polygons [][][][2]float64, err error) {
	c := cursor{rest: raw}
	if c.peek() == 'n' {
		return nil, nil
	}
	polygon := func() error {
		var rings [][][2]float64
		err := c.array("ring", func() error {
			ring, err := c.ring()
			rings = append(rings, ring)
			return err
		})
		if err == nil {
			polygons, err = addPolygon(polygons, rings)
		}
		return err
	}
	if multi {
		err = c.array("polygon", polygon)
	} else {
		err = polygon()
	}
	return polygons, err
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
		case first != 'n' && !startsNumber(first):
			return p, fmt.Errorf("the ordinate %.40s is not a number", token)
		case n < 2:
			if p[n], err = parseOrdinate(token); err != nil {
				return p, err
			}
		}
	}
	if c.ordinates = n; n < 2 {
		return p, errMissing
	}
	return p, nil
}

var errMissing = errors.New("an ordinate is missing")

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
	case startsNumber(first):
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

func startsNumber(c byte) bool { return c == '-' || c >= '0' && c <= '9' }

// parseOrdinate reads a decimal number, and none of the other forms that strconv takes.
func parseOrdinate(token []byte) (float64, error) {
	v, err := strconv.ParseFloat(string(token), 64)
	switch {
	case len(bytes.Trim(token, "+-.0123456789eE")) > 0 || errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("the ordinate %.40q is not a number", token)
	case err != nil:
		return 0, fmt.Errorf("the ordinate %.40s is too large for a float64", token)
	}
	return v, nil
}
