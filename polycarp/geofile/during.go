package geofile

import (
	"fmt"
	"slices"
	"time"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/schedule"
)

// During returns a copy of the airspace for a span of time, both ends included. They may be one moment.
// What its rules allow is allowed at every moment of it, but for what Assumed lists.
//
// A volume that is surely inactive all through gets [polycarp.Fence.Inactive].
// So does a [KeepIn] or [Unstated] one that may be inactive for any part of it.
// Set the roles first, then, and call During on the original for each new span.
// All else is unchanged, indices too, and the two share their zones' maps and slices.
//
// Times that cannot be read, such as sunrise, leave a volume active, whatever
// its role. So does a span with a zero Time, or whose end is before its start.
// The copy's Assumed has a line for each kind of doubt; see docs/reference/zone-files.md.
func (a *Airspace) During(from, to time.Time) *Airspace {
	if a == nil {
		return nil
	}
	b := *a
	b.Volumes, b.Skipped, b.Assumed = slices.Clone(a.Volumes), slices.Clone(a.Skipped), slices.Clone(a.Assumed)
	span := schedule.Span{From: from.UTC(), To: to.UTC()} // UTC also drops the monotonic clock
	if from.IsZero() || to.IsZero() || span.To.Before(span.From) {
		b.Assumed = append(b.Assumed, fmt.Sprintf("the span from %s to %s is unset or reversed, so every zone is taken as active",
			from.Format(time.RFC3339), to.Format(time.RFC3339)))
		return &b
	}
	var notes []schedule.Note            // in the order met
	volumes := map[schedule.Note][]int{} // to which each applies
	answers := map[timesQuestion]timesAnswer{}
	for i, v := range a.Volumes {
		if len(v.Times) == 0 {
			continue
		}
		q := timesQuestion{&v.Times[0], len(v.Times), v.Role == KeepIn || v.Role == Unstated}
		answer, known := answers[q]
		if !known {
			answer = inForce(v.Times, q.keepIn, span)
			answers[q] = answer
		}
		if !answer.active {
			b.Volumes[i].Fence = v.Fence.Inactive()
		}
		for _, note := range answer.notes {
			if volumes[note] == nil {
				notes = append(notes, note)
			}
			volumes[note] = append(volumes[note], i)
		}
	}
	for _, note := range notes {
		count, first := "1 zone,", volumes[note][0]
		if n := len(volumes[note]); n > 1 {
			count = fmt.Sprintf("%d zones, the first being", n)
		}
		b.Assumed = append(b.Assumed, fmt.Sprintf("%s volume %d %.80q: %s", count, first, a.Volumes[first].Name, note))
	}
	return &b
}

// A timesQuestion identifies Times by their place in memory. The layers of a
// zone share them, as do a folder's placemarks, and they are read only once.
type timesQuestion struct {
	start  *byte
	length int
	keepIn bool
}

type timesAnswer struct {
	active bool
	notes  []schedule.Note
}

// inForce tells whether a zone counts for the span: a ban if it holds at any
// moment, and leave to fly only if it holds at all of them.
func inForce(times []byte, keepIn bool, span schedule.Span) timesAnswer {
	ever, notes := schedule.Ever(times, span)
	if !ever || !keepIn {
		return timesAnswer{ever, notes}
	}
	throughout, notes := schedule.Throughout(times, span)
	if !throughout {
		notes = append(notes, "a keep-in zone that may be active for only part of the span is taken as inactive for all of it")
	}
	return timesAnswer{throughout, notes}
}
