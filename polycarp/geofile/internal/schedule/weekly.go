package schedule

import (
	"encoding/json"
	"slices"
	"strings"
	"time"
)

// A daily is the same hours on some days of the week, by the clock of its times.
type daily struct {
	on         [7]bool // by time.Weekday
	start, end stamp   // on the day of anyMidnight
}

// A time of day is read as a stamp on this date.
const anyDate = "2000-01-01T"

var anyMidnight = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// weekly reads a schedule that holds within the dates.
//
// It repeats each week, so the first week tells whether it is ever active, and
// whether always. If neither always nor never, later weeks are left out: that
// can only make Throughout say no, where several periods fill each other's gaps.
func (r *reading) weekly(schedule []json.RawMessage, dates Span) bool {
	week := dates
	if dates.To.Sub(dates.From) > 7*day {
		week.To = dates.From.Add(7 * day)
	}
	var parts []Span
	for _, raw := range schedule {
		d, doubt, ok := parseDaily(raw)
		switch {
		case !ok:
			return false
		case dates.empty():
		case doubt != "":
			r.note(doubt)
			parts = append(parts, week)
		default:
			for _, local := range r.localHours(d, week.From) {
				hours := Span{r.startInUTC(local.From, d.start), r.endInUTC(local.To, d.end)}
				parts = appendUnlessEmpty(parts, hours.within(week))
			}
		}
	}
	if week.coveredBy(parts) {
		parts = []Span{dates}
	}
	r.active = append(r.active, parts...)
	return true
}

// parseDaily reads an entry of a schedule. It gives a doubt if the form is
// known but the hours are not.
func parseDaily(raw json.RawMessage) (d daily, doubt Note, ok bool) {
	var days []string
	var start, end, startEvent, endEvent string
	known := fields{"day": into(&days), "starttime": into(&start), "endtime": into(&end), "startevent": into(&startEvent), "endevent": into(&endEvent)}
	if !decode(raw, known) || len(days) == 0 {
		return d, "", false
	}
	for _, name := range days {
		name = strings.ToUpper(name)
		if i := slices.Index([]string{"SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"}, name); i >= 0 {
			d.on[i] = true
		} else if name == "ANY" {
			d.on = [7]bool{true, true, true, true, true, true, true}
		} else {
			return d, "", false
		}
	}
	if startEvent != "" || endEvent != "" {
		return d, daylight, true
	}
	if start == "" && end == "" {
		start, end = "00:00", "24:00"
	}
	var hasStart, hasEnd bool
	d.start, hasStart = parseStamp(anyDate + start)
	d.end, hasEnd = parseStamp(anyDate + end)
	oneClock := d.start.hasOffset == d.end.hasOffset && d.start.offset == d.end.offset
	noneOrAllDay := d.start.first.Equal(d.end.first)
	if !hasStart || !hasEnd || !oneClock || noneOrAllDay {
		return d, unreadable, true
	}
	return d, "", true
}

// localHours returns the times of activity, on their own clock, for the week
// after from. Two more days on either side allow for any offset.
//
// "Friday, 22:00 to 02:00" surely holds Friday's last hours. Its small hours may
// be Saturday's or Friday's own, so a morning is sure only if both days are listed.
func (r *reading) localHours(d daily, from time.Time) []Span {
	start, end := d.start.first.Sub(anyMidnight), r.end(d.end).Sub(anyMidnight)
	overMidnight := d.end.first.Before(d.start.first)
	var hours []Span
	for i := -2; i <= 7+2; i++ {
		midnight := from.UTC().Truncate(day).Add(time.Duration(i) * day)
		today, yesterday := d.on[midnight.Weekday()], d.on[midnight.Add(-day).Weekday()]
		if today && !overMidnight {
			hours = append(hours, Span{midnight.Add(start), midnight.Add(end)})
		} else if today {
			hours = append(hours, Span{midnight.Add(start), midnight.Add(day)})
		}
		morning := today && yesterday
		if r.wide {
			morning = today || yesterday
		}
		if overMidnight && morning {
			hours = append(hours, Span{midnight, midnight.Add(end)})
		}
	}
	return union(hours)
}
