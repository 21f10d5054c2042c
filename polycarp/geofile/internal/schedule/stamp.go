package schedule

import (
	"regexp"
	"strings"
	"time"
)

// The world's clocks run from 12 hours behind UTC to 14 ahead.
const mostBehind, mostAhead = -12 * time.Hour, 14 * time.Hour

const day = 24 * time.Hour

// A stamp is a date or a time as written. It names a whole year, month, day,
// minute or second, whose first and last moments are held as if in UTC.
type stamp struct {
	first, last time.Time
	offset      time.Duration
	hasOffset   bool
}

var stampForm = regexp.MustCompile(`^(\d{4}(?:-\d\d(?:-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?)?)?)(Z|[+-]\d\d(?::?\d\d)?)?$`)

// parseStamp reads ISO 8601's extended form, from a bare year to a part of a second.
func parseStamp(text string) (s stamp, ok bool) {
	const layout = "2006-01-02T15:04:05"
	match := stampForm.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if match == nil {
		return s, false
	}
	written, zone := match[1], match[2]
	date, clock, _ := strings.Cut(written, "T")
	endOfDay := strings.HasPrefix(clock, "24:") && strings.Trim(clock[2:], "0:.") == ""
	if endOfDay {
		written = date + "T00" + clock[2:]
	}
	first, err := time.Parse(layout[:min(len(written), len(layout))], written)
	if err != nil {
		return s, false
	}
	if endOfDay {
		first = first.Add(day)
	}
	next := first.Add(time.Second)
	switch len(written) {
	case len("2006"):
		next = first.AddDate(1, 0, 0)
	case len("2006-01"):
		next = first.AddDate(0, 1, 0)
	case len("2006-01-02"):
		next = first.Add(day)
	case len("2006-01-02T15:04"):
		next = first.Add(time.Minute)
	}
	s = stamp{first: first, last: next.Add(-time.Nanosecond), hasOffset: zone != ""}
	if zone == "" || zone == "Z" {
		return s, true
	}
	digits := strings.ReplaceAll(zone, ":", "") + "00" // a sign, hours and minutes
	s.offset, err = time.ParseDuration(digits[:3] + "h" + digits[3:5] + "m")
	isOffset := err == nil && clock != "" && digits[3] < '6' // after a date, "-05" may be a slip
	return s, isOffset && mostBehind <= s.offset && s.offset <= mostAhead
}

// startInUTC returns when a period starts, given the time on the clock of s.
func (r *reading) startInUTC(local time.Time, s stamp) time.Time {
	return r.inUTC(local, s, r.wide)
}

// endInUTC returns when a period ends, given the time on the clock of s.
func (r *reading) endInUTC(local time.Time, s stamp) time.Time {
	return r.inUTC(local, s, !r.wide)
}

// inUTC applies the offset of s or, failing that, the one that gives the earliest or the latest moment.
func (r *reading) inUTC(local time.Time, s stamp, earliest bool) time.Time {
	if s.hasOffset {
		return local.Add(-s.offset)
	}
	r.note(noOffset)
	if earliest {
		return local.Add(-mostAhead)
	}
	return local.Add(-mostBehind)
}

// end returns the local end of a period "until s", which may or may not take in all that s names.
func (r *reading) end(s stamp) time.Time {
	if r.wide {
		return s.last
	}
	return s.first
}

// between returns the part of the span from one date or time to another, where
// "" is no limit. It fails if either cannot be read, or if they are reversed.
func (r *reading) between(begin, end string) (Span, bool) {
	from, hasFrom := parseStamp(begin)
	to, hasTo := parseStamp(end)
	malformed := begin != "" && !hasFrom || end != "" && !hasTo
	reversed := hasFrom && hasTo && to.last.Add(-to.offset).Before(from.first.Add(-from.offset))
	if malformed || reversed {
		return Span{}, false
	}
	period := r.span
	if hasFrom {
		period.From = r.startInUTC(from.first, from)
	}
	if hasTo {
		period.To = r.endInUTC(r.end(to), to)
	}
	return period.within(r.span), true
}
