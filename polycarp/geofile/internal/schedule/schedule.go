// Package schedule tells whether a zone is active in a span of time, from the
// times of ED-269, ED-318, OpenAir and KML as the readers give them.
//
// Many times can be read in several ways: one with no offset, or a date as an
// end. [Ever] takes the widest reading and [Throughout] the narrowest, so that
// each errs on its own safe side. To both, what cannot be read at all is active.
package schedule

import (
	"encoding/json"
	"slices"
	"time"
)

// A Note says what was assumed about a zone's times.
type Note string

const (
	unreadable Note = "times that cannot be read are taken as active"
	daylight   Note = "hours that turn on daylight, such as sunrise, are taken as active all day and night"
	permanent  Note = "times that are both permanent and limited are read in the more cautious way"
	noOffset   Note = "a time with no offset from UTC is taken at the most cautious one from -12:00 to +14:00"
	noTimes    Note = "AA NONE is taken as inactive, though a NOTAM may activate the zone"
	timeStamp  Note = "a TimeStamp is taken as the only time of activity, though it may just date the drawing"
)

// A Span is the time from From to To, both included.
type Span struct{ From, To time.Time }

// Ever reports whether a zone may be active at some moment of the span.
func Ever(times json.RawMessage, span Span) (bool, []Note) {
	r := reading{span: span, wide: true}
	return len(r.activity(times)) > 0, r.notes
}

// Throughout reports whether a zone is active at every moment of the span.
func Throughout(times json.RawMessage, span Span) (bool, []Note) {
	r := reading{span: span}
	return span.coveredBy(r.activity(times)), r.notes
}

// A reading is the work on one zone's times.
type reading struct {
	span   Span   // that is asked about
	wide   bool   // whether a doubtful moment counts as active
	active []Span // the parts of span found so far
	notes  []Note // no two alike
}

// activity returns parts of the span in which the zone is active. If the times
// hold anything unknown, it may change the meaning of the rest, so that is all of it.
func (r *reading) activity(times json.RawMessage) []Span {
	if !r.read(times) {
		r.notes = []Note{unreadable}
		return []Span{r.span}
	}
	return r.active
}

func (r *reading) note(n Note) {
	if !slices.Contains(r.notes, n) {
		r.notes = append(r.notes, n)
	}
}

func (s Span) empty() bool { return s.To.Before(s.From) }

func (s Span) within(limits Span) Span {
	if s.From.Before(limits.From) {
		s.From = limits.From
	}
	if s.To.After(limits.To) {
		s.To = limits.To
	}
	return s
}

// coveredBy reports whether the parts, which lie within s, leave no gap in it.
func (s Span) coveredBy(parts []Span) bool {
	parts = union(parts)
	return len(parts) == 1 && parts[0].From.Equal(s.From) && parts[0].To.Equal(s.To)
}

// union sorts the spans, and returns them with those that touch joined.
func union(spans []Span) (joined []Span) {
	slices.SortFunc(spans, func(a, b Span) int { return a.From.Compare(b.From) })
	for _, s := range spans {
		if last := len(joined) - 1; last < 0 || s.From.After(joined[last].To) {
			joined = append(joined, s)
		} else if s.To.After(joined[last].To) {
			joined[last].To = s.To
		}
	}
	return joined
}

func appendUnlessEmpty(spans []Span, s Span) []Span {
	if s.empty() {
		return spans
	}
	return append(spans, s)
}
