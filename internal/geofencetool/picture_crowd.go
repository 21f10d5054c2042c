package geofencetool

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"
)

// This file keeps a crowded picture legible, such as one of a whole country's airspace. It
// shows only the surroundings of the points. The zones that a verdict turns on are bold and the
// others faint, and labels take the free places in order of rank, or are left out.

// crowd is the most zones, or points, that are simply all drawn and labelled.
const crowd = 12

// A box is a rectangle in pixels.
type box struct{ left, top, right, bottom float64 }

var noBox = box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}

func (a box) join(b box) box {
	return box{min(a.left, b.left), min(a.top, b.top), max(a.right, b.right), max(a.bottom, b.bottom)}
}

func (a box) meets(b box) bool {
	return max(a.left, b.left) <= min(a.right, b.right) && max(a.top, b.top) <= min(a.bottom, b.bottom)
}

func (a box) holds(b box) bool { return a.join(b) == a }

// A label is text, centred on x, with its baseline at y.
type label struct {
	x, y         float64
	colour, text string
	rank         int
}

const (
	rankBlamed = iota
	rankLeg
	rankAltitude
	rankZone
)

// view is the part of the picture between the caption and the legend.
func (c *canvas) view() box { return box{0, header + 12, pictureWidth, c.height - footer - 4} }

// surroundings widens the bounds of the points, in degrees, to the map's shape. It shows at least
// 55 km around lone points, but lets a route of a few hundred metres fill the map.
func (c *canvas) surroundings(lo, hi [2]float64) (_, _ [2]float64) {
	const shape = float64(pictureWidth-2*border) / tallestMap
	lon, lat := (lo[0]+hi[0])/2, (lo[1]+hi[1])/2
	squeeze := max(math.Cos(lat*math.Pi/180), 0.05)
	least := 0.25
	if len(c.Legs) > 0 {
		least = 0.002
	}
	halfHeight := max(0.55*(hi[1]-lo[1]), 0.55*(hi[0]-lo[0])*squeeze/shape, least)
	halfWidth := halfHeight * shape / squeeze
	return [2]float64{lon - halfWidth, lat - halfHeight}, [2]float64{lon + halfWidth, lat + halfHeight}
}

// nameInCrowd labels a zone where it is blamed, or at its middle if it is large enough to see and wholly in view.
func (c *canvas) nameInCrowd(index int, extent box, colour string) {
	name := shorten(c.volumes[index].Name, 36)
	if at, isBlamed := c.Blamed[index]; isBlamed {
		near := c.route[0][0] // the marks may be spelt past ±180°
		if c.lonLat {
			at[0] = near + math.Remainder(at[0]-near, 360)
		}
		x, y := c.pixel(at)
		c.label(label{x, y, colour, name, rankBlamed})
	} else if c.view().holds(extent) && extent.right-extent.left >= 45 {
		c.label(label{(extent.left + extent.right) / 2, (extent.top + extent.bottom) / 2, colour, name, rankZone})
	}
}

func (c *canvas) label(l label) {
	if c.crowded {
		c.labels = append(c.labels, l)
	} else {
		c.text(l.x, l.y, "middle", l.colour, l.text)
	}
}

// placeLabels writes each label that finds a free place. Of the many zones that may share a name, it labels one.
func (c *canvas) placeLabels() {
	const most, mostWithZones = 60, 28
	slices.SortStableFunc(c.labels, func(a, b label) int { return cmp.Compare(a.rank, b.rank) })
	var placed []string
	for _, l := range c.labels {
		switch {
		case len(placed) == most || l.rank == rankZone && len(placed) >= mostWithZones:
			return
		case l.rank == rankZone && slices.Contains(placed, l.text):
		case c.tryLabel(l):
			placed = append(placed, l.text)
		}
	}
}

// tryLabel writes a label in the first of its places that is free. That of a blamed zone stands aside, with a line to the spot.
func (c *canvas) tryLabel(l label) (placed bool) {
	const letterWidth = 6.8
	half := letterWidth * float64(utf8.RuneCountInString(l.text)) / 2
	style, shifts := `font-size="11"`, [][2]float64{{0, 0}, {0, -14}, {0, 28}}
	switch l.rank {
	case rankZone: // moved, it would seem to name another zone
		shifts = shifts[:1]
	case rankBlamed:
		half, style, shifts = half*1.25, `font-weight="bold"`, nil
		for _, down := range []float64{-14, 24, -34, 44, -54, 64} {
			shifts = append(shifts, [2]float64{half + 40, down}, [2]float64{-half - 40, down})
		}
	}
	for _, shift := range shifts {
		x, y := l.x+shift[0], l.y+shift[1]
		b := box{x - half, y - 12, x + half, y + 4}
		if !c.view().holds(b) || slices.ContainsFunc(c.taken, b.meets) {
			continue
		}
		c.taken = append(c.taken, b)
		if l.rank == rankBlamed {
			c.printf(`<path d="M%.1f,%.1f L%.1f,%.1f" stroke="black"/>`, l.x, l.y, x-math.Copysign(half, shift[0]), y-4)
		}
		// The text is written twice, first as a white halo.
		for _, halo := range []string{`stroke="white" stroke-width="3" stroke-linejoin="round"`, ""} {
			c.printf(`<text x="%.1f" y="%.1f" text-anchor="middle" fill="%s" %s %s>%s</text>`, x, y, l.colour, style, halo, escape(l.text))
		}
		return true
	}
	return false
}

// frame blanks the zones that run under the caption and the legend.
func (c *canvas) frame() {
	view := c.view()
	c.printf(`<path d="M0,0H%.0[1]fV%.0[2]fH0Z M0,%.0[3]fH%.0[1]fV%.0[4]fH0Z" fill="white"/>`, view.right, view.top, view.bottom, c.height+1)
}

func shorten(text string, letters int) string {
	if runes := []rune(text); len(runes) > letters {
		return string(runes[:letters-1]) + "…"
	}
	return text
}
