package outline

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/predicate"
)

// A Site is a point that can be located exactly: one with float coordinates, or
// the crossing of two segments, whose coordinates are never computed.
type Site struct {
	box         plane.Box // covers it
	along, over Segment   // the two that cross, with along.A the farther left of over
}

// SiteAt returns the Site of a finite point.
func SiteAt(x, y float64) Site { return Site{box: plane.At(x, y)} }

// Contacts returns where two segments that touch do so: the one point where they
// cross or, if they are in line, those ends of t that are on s and have no Shift.
func (s *Segment) Contacts(t *Segment) (sites [2]Site, n int) {
	for _, end := range [...]Point{t.A, t.B} {
		if end.Shift == 0 && s.side(end) == 0 && s.spans(end) {
			sites[n], n = SiteAt(end.X, end.Y), n+1
		}
	}
	first, second := t.side(s.A), t.side(s.B)
	if n > 0 || first == second {
		return sites, n
	}
	site := Site{box: s.Box(), along: *s, over: *t}
	if first < second {
		site.along = Segment{s.B, s.A}
	}
	theirs := t.Box()
	site.box.Clip(&theirs)
	return [2]Site{site}, 1
}

// SiteAlong returns a Site on s, about a fraction t of the way along it. Along
// the dimension in which s is longer, it is off by no more than plane.Between is.
func (s *Segment) SiteAlong(t float64) Site {
	d, from, to := s.longer()
	at := plane.Between(from, to, t)
	if from == to {
		return SiteAt(s.A.X+s.A.Shift, s.A.Y)
	}
	site := Site{box: s.Box(), along: *s, over: level(d, at)}
	if from > to {
		site.along = Segment{s.B, s.A}
	}
	site.box.Lo[d], site.box.Hi[d] = at, at
	return site
}

// Fraction is the reverse of SiteAlong, for a Site on s. It bisects, so two
// segments may cross at however fine an angle.
func (s *Segment) Fraction(site *Site) float64 {
	d, from, to := s.longer()
	t := 0.5
	for step := 0.25; step >= 0x1p-54; step /= 2 {
		order := site.Compare(d, plane.Between(from, to, t))
		if order == 0 {
			break
		}
		t += math.Copysign(step, order*(to-from))
	}
	return t
}

// longer returns the dimension in which s is longer, and its ends there.
func (s *Segment) longer() (d int, from, to float64) {
	from, to = s.A.X+s.A.Shift, s.B.X+s.B.Shift
	if math.Abs(to-from) < math.Abs(s.B.Y-s.A.Y) {
		return 1, s.A.Y, s.B.Y
	}
	return 0, from, to
}

// level returns a line on which coordinate d is v, with smaller values on its left.
func level(d int, v float64) Segment {
	if d == 0 {
		return Segment{Point{X: v}, Point{X: v, Y: 1}}
	}
	return Segment{Point{X: 1, Y: v}, Point{Y: v}}
}

// side returns the side of a line that a crossing is on.
func (s *Site) side(line Segment) float64 {
	reversed := Segment{line.B, line.A}
	if line == s.over || line == s.along || reversed == s.over || reversed == s.along {
		return 0
	}
	a, b, c, d, p, q := &line.A, &line.B, &s.over.A, &s.over.B, &s.along.A, &s.along.B
	side, _ := predicate.CrossingSide(a.X, a.Y, a.Shift, b.X, b.Y, b.Shift,
		c.X, c.Y, c.Shift, d.X, d.Y, d.Shift, p.X, p.Y, p.Shift, q.X, q.Y, q.Shift)
	return side
}

// Compare returns the sign of the site's coordinate d less v, which may be infinite.
func (s *Site) Compare(d int, v float64) float64 {
	switch {
	case v < s.box.Lo[d]:
		return 1
	case v > s.box.Hi[d]:
		return -1
	case s.box.Lo[d] == s.box.Hi[d]:
		return 0
	}
	return -s.side(level(d, v))
}

// Below reports whether the ray straight up from the site meets a box.
func (s *Site) Below(b *plane.Box) bool {
	mayMeet := s.box.Lo[1] <= b.Hi[1] && s.box.Lo[0] <= b.Hi[0] // a quick test first
	return mayMeet && s.Compare(0, b.Lo[0]) >= 0 && s.Compare(0, b.Hi[0]) <= 0 && s.Compare(1, b.Hi[1]) <= 0
}

// In reports whether the site is in a box.
func (s *Site) In(b *plane.Box) bool {
	return s.box.Meets(b) && s.Below(b) && s.Compare(1, b.Lo[1]) >= 0
}

// CrossSite is Cross for a Site, exactly. On the globe, the site must be on the map.
func (e *Edges) CrossSite(i int, s *Site) (above, on bool) {
	if s.box.Lo == s.box.Hi {
		return e.Cross(i, s.box.Lo[0], s.box.Lo[1], true)
	}
	a, b := &e.Points[i], &e.Points[i+1]
	pastA, pastB := s.Compare(0, a[0]), s.Compare(0, b[0])
	if pastA*pastB > 0 || s.Compare(1, max(a[1], b[1])) > 0 {
		return false, false
	}
	spans := (pastA < 0) != (pastB < 0)
	if s.Compare(1, min(a[1], b[1])) < 0 {
		return spans, false
	}
	side := s.side(e.Segment(i))
	return spans && side != 0 && (side < 0) == (pastA >= 0), side == 0
}
