package main

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// A style is what the flags say about the picture.
type style struct{ route, planar, shortWay bool }

// The picture's measures, in pixels.
const (
	pictureWidth, tallestMap = 760, 560
	border, header, footer   = 36, 30, 34
)

// Each verdict has a colour, and a dash pattern for those who cannot tell colours apart.
var pens = [...]struct{ colour, dashes string }{
	polycarp.Allowed:   {"#1a7f37", "none"},
	polycarp.Undecided: {"#b26a00", "2 6"},
	polycarp.Forbidden: {"#cf222e", "11 7"},
}

const keepInColour, keepOutColour = "#0969da", "#8250df"

// draw returns an SVG of the zones, and of the points or legs with their verdicts.
func (a *airspace) draw(waypoints []waypoint, s style) []byte {
	c := newCanvas(a.Volumes, waypoints, s)
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" font-family="sans-serif" font-size="13">`, pictureWidth, c.height)
	c.printf(`<rect width="100%%" height="100%%" fill="white"/>`)
	for _, zone := range a.Volumes {
		c.zone(zone)
	}
	route := fixes(waypoints)
	if s.route {
		c.text(border, header, "start", "black", a.summary(route))
		for i := range len(route) - 1 {
			verdict, _ := a.rules.CheckRoute(route[i : i+2])
			c.leg(c.route[i], c.route[i+1], verdict, "leg "+strconv.Itoa(i+1))
		}
	}
	for i, fix := range route {
		if x, y := c.pixel(c.route[i]); finite(x + y) {
			c.printf(`<circle cx="%.1f" cy="%.1f" r="5" fill="%s" stroke="white"><title>%s</title></circle>`, x, y, pens[a.rules.CheckFix(fix)].colour, escape(waypoints[i].text))
			if fix.Altitude != (polycarp.Altitude{}) {
				c.text(x+math.Copysign(30, x-pictureWidth/2), y-6, "middle", "dimgray", "at "+fix.Altitude.String())
			}
		}
	}
	c.legend()
	c.printf("</svg>")
	return c.Bytes()
}

// A canvas is an SVG in the making, with the map's projection.
type canvas struct {
	bytes.Buffer
	style
	lonLat               bool
	route                [][2]float64 // the waypoints, placed
	anchor               float64      // the longitude near which all others are placed
	west, north          float64
	scaleX, scaleY, left float64
	height               float64
}

func newCanvas(volumes []geofile.Volume, waypoints []waypoint, s style) *canvas {
	c := &canvas{style: s, lonLat: !s.planar, anchor: volumes[0].Polygons[0][0][0][0]}
	eachRing(volumes, func(ring [][2]float64) {
		for _, p := range ring {
			c.lonLat = c.lonLat && math.Abs(p[0]) <= 360 && math.Abs(p[1]) <= 90
		}
	})
	lo, hi := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	fit := func(points [][2]float64) {
		for _, p := range points {
			if finite(p[0] + p[1]) {
				lo, hi = [2]float64{min(lo[0], p[0]), min(lo[1], p[1])}, [2]float64{max(hi[0], p[0]), max(hi[1], p[1])}
			}
		}
	}
	eachRing(volumes, func(ring [][2]float64) { fit(c.place(ring, s.shortWay)) })
	for _, w := range waypoints {
		c.route = append(c.route, [2]float64{w.X, w.Y})
	}
	c.route = c.place(c.route, true)
	fit(c.route)

	squeeze := 1.0
	if c.lonLat {
		squeeze = max(math.Cos((lo[1]+hi[1])/2*math.Pi/180), 0.05)
	}
	c.scaleY = 1 / max((hi[0]-lo[0])*squeeze/(pictureWidth-2*border), (hi[1]-lo[1])/tallestMap, 1e-300)
	c.scaleX, c.west, c.north = c.scaleY*squeeze, lo[0], hi[1]
	c.left = (pictureWidth - (hi[0]-lo[0])*c.scaleX) / 2
	c.height = header + 2*border + footer + (hi[1]-lo[1])*c.scaleY
	return c
}

func eachRing(volumes []geofile.Volume, visit func([][2]float64)) {
	for _, zone := range volumes {
		for _, polygon := range zone.Polygons {
			for _, ring := range polygon {
				visit(ring)
			}
		}
	}
}

// place spells a line's longitudes so that the antimeridian does not tear the picture.
func (c *canvas) place(line [][2]float64, shortWay bool) (placed [][2]float64) {
	near, shift := c.anchor, 0.0
	for i, p := range line {
		// With no flag, an edge across the antimeridian is read only from a format that goes the short way.
		crosses := i > 0 && max(math.Abs(p[0]), math.Abs(line[i-1][0])) < 180 && math.Abs(p[0]-line[i-1][0]) > 180
		if c.lonLat && (i == 0 || shortWay || crosses) && finite(p[0]) {
			shift = near + math.Remainder(p[0]-near, 360) - p[0]
		}
		if finite(p[0]) {
			near = p[0] + shift
		}
		placed = append(placed, [2]float64{p[0] + shift, p[1]})
	}
	return placed
}

func (c *canvas) pixel(p [2]float64) (x, y float64) {
	return c.left + (p[0]-c.west)*c.scaleX, header + border + (c.north-p[1])*c.scaleY
}

func (c *canvas) zone(zone geofile.Volume) {
	colour := keepInColour
	switch zone.Role {
	case geofile.KeepOut:
		colour = keepOutColour
	case geofile.Unrestricted:
		colour = "gray"
	}
	left, right, top := math.Inf(1), math.Inf(-1), math.Inf(1)
	for _, polygon := range zone.Polygons {
		var path strings.Builder
		for _, ring := range polygon {
			path.WriteString("M")
			for _, p := range c.place(ring, c.shortWay) {
				x, y := c.pixel(p)
				left, right, top = min(left, x), max(right, x), min(top, y)
				fmt.Fprintf(&path, " %.1f,%.1f", x, y)
			}
			path.WriteString("Z")
		}
		c.printf(`<path d="%s" fill-rule="evenodd" fill="%s" fill-opacity="0.12" stroke="%[2]s"/>`, path.String(), colour)
	}
	c.text((left+right)/2, top-6, "middle", colour, zone.Name)
}

func (c *canvas) leg(from, to [2]float64, verdict polycarp.Verdict, label string) {
	x0, y0 := c.pixel(from)
	x1, y1 := c.pixel(to)
	if !finite(x0 + y0 + x1 + y1) {
		return
	}
	c.line(x0, y0, x1, y1, verdict)
	// The label stands to the right of the direction of travel.
	length := max(math.Hypot(x1-x0, y1-y0), 1)
	c.text(0.7*x0+0.3*x1-26*(y1-y0)/length, 0.7*y0+0.3*y1+18*(x1-x0)/length+4, "middle", pens[verdict].colour, label)
}

func (c *canvas) legend() {
	x, y := float64(border), c.height-footer/2
	for _, verdict := range []polycarp.Verdict{polycarp.Allowed, polycarp.Undecided, polycarp.Forbidden} {
		c.line(x, y-4, x+30, y-4, verdict)
		c.text(x+38, y, "start", "black", verdict.String())
		x += 140
	}
	for _, key := range [][2]string{{keepInColour, "keep in"}, {keepOutColour, "keep out"}} {
		c.printf(`<rect x="%.0f" y="%.0f" width="30" height="14" fill="%s" fill-opacity="0.12" stroke="%[3]s"/>`, x, y-11, key[0])
		c.text(x+38, y, "start", "black", key[1])
		x += 130
	}
}

func (c *canvas) line(x0, y0, x1, y1 float64, verdict polycarp.Verdict) {
	c.printf(`<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="%s" stroke-dasharray="%s" stroke-width="3" stroke-linecap="round"/>`,
		x0, y0, x1, y1, pens[verdict].colour, pens[verdict].dashes)
}

func (c *canvas) text(x, y float64, anchor, colour, text string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`, x, y, anchor, colour, escape(text))
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

// escape keeps text from being read as markup, and replaces what XML forbids.
func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
