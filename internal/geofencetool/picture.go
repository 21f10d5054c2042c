package geofencetool

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// A Scene is what a picture shows: the zones, and the points and legs with their verdicts.
type Scene struct {
	Caption  string
	Marks    []Mark
	Legs     []Leg
	Blamed   map[int][2]float64 // the volumes that a verdict turns on, and where it does
	Geodesic bool               // the legs are geodesics

	volumes          []geofile.Volume
	planar, shortWay bool
}

// A Mark is a point with its verdict.
type Mark struct {
	Waypoint
	Verdict polycarp.Verdict
}

// A Leg runs from Marks[From] to the next mark.
type Leg struct {
	From    int
	Verdict polycarp.Verdict
}

// NewScene returns a scene of the zones alone.
func (f *Flags) NewScene(a *Airspace) *Scene {
	return &Scene{Blamed: map[int][2]float64{}, volumes: a.Volumes, planar: !f.IsLonLat(a), shortWay: f.shortWay}
}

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

// Draw returns the scene as SVG.
func (s *Scene) Draw() []byte {
	c := newCanvas(s)
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" font-family="sans-serif" font-size="13">`, pictureWidth, c.height)
	c.printf(`<rect width="100%%" height="100%%" fill="white"/>`)
	for i := range s.volumes {
		c.zone(i)
	}
	if !c.crowded {
		c.caption()
	}
	for _, i := range c.order(len(s.Legs), func(i int) polycarp.Verdict { return s.Legs[i].Verdict }) {
		c.leg(s.Legs[i], "leg "+strconv.Itoa(i+1))
	}
	for _, i := range c.order(len(s.Marks), func(i int) polycarp.Verdict { return s.Marks[i].Verdict }) {
		c.mark(s.Marks[i], c.route[i])
	}
	if c.crowded {
		c.placeLabels()
		c.frame()
		c.caption()
	}
	c.legend()
	c.printf("</svg>")
	return c.Bytes()
}

// order returns the order in which to draw n legs or marks. Where they may well overlap, as those
// of a mission or a track do, the worse verdict comes later, so that it is not hidden.
func (c *canvas) order(n int, verdict func(int) polycarp.Verdict) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	if c.crowded || c.Geodesic {
		slices.SortStableFunc(order, func(a, b int) int { return Gravity(verdict(a)) - Gravity(verdict(b)) })
	}
	return order
}

func (c *canvas) caption() {
	const width = 96 // in letters
	if letters := []rune(c.Caption); len(letters) > width {
		first := string(letters[:width])
		first = first[:strings.LastIndex(first, " ")+1]
		c.text(border, header-12, "start", "black", first)
		c.text(border, header+5, "start", "black", shorten(string(letters[utf8.RuneCountInString(first):]), width))
	} else if len(letters) > 0 {
		c.text(border, header, "start", "black", c.Caption)
	}
}

func (c *canvas) mark(mark Mark, at [2]float64) {
	x, y := c.pixel(at)
	if !finite(x + y) {
		return
	}
	radius := 5
	if len(c.Legs) > 100 { // or the marks of a track would hide it
		radius = 0
	}
	c.printf(`<circle cx="%.1f" cy="%.1f" r="%d" fill="%s" stroke="white"><title>%s</title></circle>`, x, y, radius, pens[mark.Verdict].colour, escape(mark.Text))
	c.taken = append(c.taken, box{x - 5, y - 5, x + 5, y + 5})
	if mark.Altitude != (polycarp.Altitude{}) && radius > 0 {
		c.label(label{x + math.Copysign(30, x-pictureWidth/2), y - 6, "dimgray", "at " + Rounded(mark.Altitude).String(), rankAltitude})
	}
}

// A canvas is an SVG in the making, with the map's projection.
type canvas struct {
	bytes.Buffer
	*Scene
	crowded              bool    // see picture_crowd.go
	labels               []label // that wait for a place
	taken                []box   // by marks and labels
	lonLat               bool
	route                [][2]float64 // the waypoints, placed
	anchor               float64      // the longitude near which all others are placed
	west, north          float64
	scaleX, scaleY, left float64
	height               float64
}

func newCanvas(s *Scene) *canvas {
	volumes := s.volumes
	c := &canvas{Scene: s, lonLat: !s.planar, anchor: math.NaN(), crowded: len(volumes) > crowd || len(s.Marks) > crowd}
	EachRing(volumes, func(ring [][2]float64) {
		for _, p := range ring {
			if math.IsNaN(c.anchor) {
				c.anchor = p[0]
			}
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
	for _, w := range s.Marks {
		c.route = append(c.route, [2]float64{w.X, w.Y})
	}
	c.route = c.place(c.route, true)
	fit(c.route)
	for _, leg := range s.Legs {
		fit(c.path(leg))
	}
	if closeUp := len(volumes) > crowd && c.lonLat && lo[0] <= hi[0]; closeUp {
		lo, hi = c.surroundings(lo, hi)
	} else {
		EachRing(volumes, func(ring [][2]float64) { fit(c.place(ring, s.shortWay)) })
	}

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

// EachRing visits every ring of every volume.
func EachRing(volumes []geofile.Volume, visit func([][2]float64)) {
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

func (c *canvas) zone(index int) {
	zone, colour := c.volumes[index], keepInColour
	switch zone.Role {
	case geofile.KeepOut:
		colour = keepOutColour
	case geofile.Unrestricted:
		colour = "gray"
	}
	paint := `fill-opacity="0.12"`
	if _, isBlamed := c.Blamed[index]; c.crowded && isBlamed {
		paint = `fill-opacity="0.12" stroke-width="2"`
	} else if c.crowded {
		paint = `fill-opacity="0.025" stroke-width="0.6" stroke-opacity="0.5"`
	}
	extent := noBox
	for _, polygon := range zone.Polygons {
		var path strings.Builder
		bounds := noBox
		for _, ring := range polygon {
			path.WriteString("M")
			for _, p := range c.place(ring, c.shortWay) {
				x, y := c.pixel(p)
				bounds = bounds.join(box{x, y, x, y})
				fmt.Fprintf(&path, " %.1f,%.1f", x, y)
			}
			path.WriteString("Z")
		}
		if !c.crowded || bounds.meets(c.view()) {
			extent = extent.join(bounds)
			c.printf(`<path d="%s" fill-rule="evenodd" fill="%s" %s stroke="%[2]s"/>`, path.String(), colour, paint)
		}
	}
	switch {
	case extent == noBox:
	case c.crowded:
		c.nameInCrowd(index, extent, colour)
	default:
		c.text((extent.left+extent.right)/2, extent.top-6, "middle", colour, zone.Name)
	}
}

func (c *canvas) leg(leg Leg, name string) {
	x0, y0 := c.pixel(c.route[leg.From])
	x1, y1 := c.pixel(c.route[leg.From+1])
	if !finite(x0 + y0 + x1 + y1) {
		return
	}
	x, y := 0.7*x0+0.3*x1, 0.7*y0+0.3*y1
	if path := c.path(leg); len(path) == 2 {
		c.line(x0, y0, x1, y1, leg.Verdict)
	} else {
		var points strings.Builder
		for _, p := range path {
			px, py := c.pixel(p)
			fmt.Fprintf(&points, " %.1f,%.1f", px, py)
		}
		pen := pens[leg.Verdict]
		c.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-dasharray="%s" stroke-width="3" stroke-linecap="round"/>`, points.String(), pen.colour, pen.dashes)
		x, y = c.pixel(path[len(path)*3/10])
	}
	// The label stands to the right of the direction of travel.
	length := max(math.Hypot(x1-x0, y1-y0), 1)
	if !c.crowded || length > 20 {
		c.label(label{x - 26*(y1-y0)/length, y + 18*(x1-x0)/length + 4, pens[leg.Verdict].colour, name, rankLeg})
	}
}

// path returns the line to draw for a leg. A geodesic is drawn as a great circle, which is as near as the eye can tell.
func (c *canvas) path(leg Leg) [][2]float64 {
	from, to := c.route[leg.From], c.route[leg.From+1]
	if isShort := math.Hypot(to[0]-from[0], to[1]-from[1]) < 0.1; !c.Geodesic || isShort {
		return [][2]float64{from, to}
	}
	const steps, radian = 64, math.Pi / 180
	// Points of the chord, seen from the globe's centre, are on the great circle. Longitudes count from the leg's start.
	z0, x0 := math.Sincos(from[1] * radian)
	z1, r1 := math.Sincos(to[1] * radian)
	sin, cos := math.Sincos((to[0] - from[0]) * radian)
	var path [][2]float64
	for i := range steps + 1 {
		t := float64(i) / steps
		x, y, z := (1-t)*x0+t*r1*cos, t*r1*sin, (1-t)*z0+t*z1
		path = append(path, [2]float64{from[0] + math.Atan2(y, x)/radian, math.Atan2(z, math.Hypot(x, y)) / radian})
	}
	return path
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
