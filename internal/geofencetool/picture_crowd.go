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

// surroundings widens the bounds of the points, in degrees, to the map's shape and to at least 30 km.
func (c *canvas) surroundings(lo, hi [2]float64) (_, _ [2]float64) {
	const shape = float64(pictureWidth-2*border) / tallestMap
	lon, lat := (lo[0]+hi[0])/2, (lo[1]+hi[1])/2
	squeeze := max(math.Cos(lat*math.Pi/180), 0.05)
	halfHeight := max(0.55*(hi[1]-lo[1]), 0.55*(hi[0]-lo[0])*squeeze/shape, 0.15)
	halfWidth := halfHeight * shape / squeeze
	return [2]float64{lon - halfWidth, lat - halfHeight}, [2]float64{lon + halfWidth, lat + halfHeight}
}

// nameInCrowd labels a zone that is blamed, or that is large enough to see and wholly in view.
func (c *canvas) nameInCrowd(index int, extent box, colour string) {
	view, rank := c.view(), rankZone
	if c.Blamed[index] {
		rank = rankBlamed
	} else if !view.holds(extent) || extent.right-extent.left < 45 {
		return
	}
	x := (max(extent.left, view.left) + min(extent.right, view.right)) / 2
	y := (max(extent.top, view.top) + min(extent.bottom, view.bottom)) / 2
	c.label(label{x, y, colour, shorten(c.volumes[index].Name, 36), rank})
}

func (c *canvas) label(l label) {
	if c.crowded {
		c.labels = append(c.labels, l)
	} else {
		c.text(l.x, l.y, "middle", l.colour, l.text)
	}
}

// placeLabels writes each label that finds a free place. That of a blamed zone may move by a few lines.
func (c *canvas) placeLabels() {
	const most, mostZones, letterWidth = 60, 20, 7.6
	slices.SortStableFunc(c.labels, func(a, b label) int { return cmp.Compare(a.rank, b.rank) })
	placed := 0
	for _, l := range c.labels {
		if placed == most || l.rank == rankZone && placed >= mostZones {
			return
		}
		half, shifts, style := letterWidth*float64(utf8.RuneCountInString(l.text))/2, []float64{0}, `font-size="11"`
		switch l.rank {
		case rankBlamed:
			half, shifts, style = half*1.15, []float64{0, -20, 20, -40, 40, -60, 60}, `font-weight="bold"`
		case rankAltitude:
			half, shifts = half*0.85, []float64{-6, 28}
		}
		x := min(max(l.x, half+4), pictureWidth-half-4)
		for _, shift := range shifts {
			y := l.y + shift
			if b := (box{x - half, y - 12, x + half, y + 4}); c.view().holds(b) && !slices.ContainsFunc(c.taken, b.meets) {
				c.taken, placed = append(c.taken, b), placed+1
				// The text is written twice, first as a white halo.
				for _, halo := range []string{`stroke="white" stroke-width="3" stroke-linejoin="round"`, ""} {
					c.printf(`<text x="%.1f" y="%.1f" text-anchor="middle" fill="%s" %s %s>%s</text>`, x, y, l.colour, style, halo, escape(l.text))
				}
				break
			}
		}
	}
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
