package polycarp

import (
	"errors"
	"fmt"
	"slices"
)

// An Event is a vehicle's entering or leaving one of the fences of a [Zones].
type Event struct {
	Index   int  // in the slice given to NewZones
	Entered bool // false if it left
}

// A Tracker turns one vehicle's fixes into events. An [Uncertain] fix changes no
// state, so a vehicle on the line does not flap: the margin and each fix's
// accuracy set how far it must go.
//
// Its memory grows only with the number of fences that the vehicle is in or near
// at once. Trackers may share a [Zones], but one Tracker is for one goroutine.
type Tracker struct {
	zones         *Zones
	inside, spare []int // sorted
	hits          []Hit
}

// NewTracker starts a vehicle inside the fences listed, by index, and outside
// all others. To carry on after a restart, pass what [Tracker.Inside] gave.
func NewTracker(zones *Zones, inside ...int) (*Tracker, error) {
	if zones == nil {
		return nil, errors.New("polycarp: a tracker needs Zones from NewZones")
	}
	for _, i := range inside {
		if i < 0 || i >= len(zones.fences) {
			return nil, fmt.Errorf("polycarp: there is no fence %d among %d", i, len(zones.fences))
		}
	}
	return &Tracker{zones: zones, inside: slices.Compact(slices.Sorted(slices.Values(inside)))}, nil
}

// Inside appends the fences that the vehicle has entered and not left to dst, in
// order, and returns the result.
func (t *Tracker) Inside(dst []int) []int {
	if t == nil {
		return dst
	}
	return append(dst, t.inside...)
}

// Update appends the events that the fix causes to dst and returns the result:
// first the exits, then the entries, each in the order of the fences. A bad fix
// causes none. It allocates only while dst and its own lists are still growing.
//
// Only fixes count. For a fence crossed between two of them, see [Zones.LocateRoute].
func (t *Tracker) Update(dst []Event, fix Fix) []Event {
	if t == nil || !fix.admit() {
		return dst
	}
	t.hits = t.zones.LocateFix(t.hits[:0], fix)
	hits := t.hits
	for _, i := range t.inside {
		for len(hits) > 0 && hits[0].Index < i {
			hits = hits[1:]
		}
		if len(hits) == 0 || hits[0].Index != i {
			dst = append(dst, Event{i, false})
		}
	}
	now := t.spare[:0]
	for _, hit := range t.hits {
		_, was := slices.BinarySearch(t.inside, hit.Index)
		if was || hit.Location == Inside {
			now = append(now, hit.Index)
		}
		if !was && hit.Location == Inside {
			dst = append(dst, Event{hit.Index, true})
		}
	}
	t.inside, t.spare = now, t.inside
	return dst
}
