package schedule

import (
	"bytes"
	"encoding/json"
	"strings"
)

// read tells the format from the shape of the JSON. Like the methods that it
// calls, it adds to r.active, and reports whether it understood everything.
func (r *reading) read(times json.RawMessage) bool {
	var records []string
	var periods []json.RawMessage
	switch {
	case !json.Valid(times):
		return false
	case json.Unmarshal(times, &records) == nil:
		return r.openAir(records)
	case json.Unmarshal(times, &periods) != nil:
		return r.kml(times) || r.eurocae(times) // a lone period may lack its list
	}
	for _, period := range periods {
		if !r.eurocae(period) {
			return false
		}
	}
	return true
}

// openAir reads the values of AA records: NONE alone, or intervals with NONE for an open end.
func (r *reading) openAir(records []string) bool {
	for _, record := range records {
		record, _, _ = strings.Cut(strings.ToUpper(record), ";") // a comment
		if strings.TrimSpace(record) == "NONE" && len(records) == 1 {
			r.note(noTimes)
			return true
		}
		ends := strings.Split(record, "/")
		for i, end := range ends {
			if end = strings.TrimSpace(end); end == "NONE" {
				ends[i] = ""
			} else if len(end) < len("2006-01-02") { // "2030" may be a time of day
				return false
			}
		}
		if len(ends) != 2 || !r.interval(ends[0], ends[1]) {
			return false
		}
	}
	return len(records) > 0
}

// kml reads a TimeSpan or a TimeStamp.
func (r *reading) kml(raw json.RawMessage) bool {
	var begin, end, when string
	if !decode(raw, fields{"begin": into(&begin), "end": into(&end), "when": into(&when)}) {
		return false
	}
	if when == "" {
		return r.interval(begin, end)
	}
	r.note(timeStamp)
	return begin == "" && end == "" && r.interval(when, when)
}

func (r *reading) interval(begin, end string) bool {
	period, ok := r.between(begin, end)
	if !ok || begin == "" && end == "" {
		return false
	}
	r.active = appendUnlessEmpty(r.active, period)
	return true
}

// eurocae reads one period of ED-269 or ED-318.
func (r *reading) eurocae(raw json.RawMessage) bool {
	var isPermanent, begin, end string
	var schedule []json.RawMessage
	known := fields{"permanent": into(&isPermanent), "startdatetime": into(&begin), "enddatetime": into(&end), "schedule": into(&schedule)}
	if !decode(raw, known) {
		return false
	}
	limited := begin != "" || end != "" || len(schedule) > 0
	switch strings.ToUpper(isPermanent) {
	case "YES":
		if limited {
			r.note(permanent)
		}
		if r.wide || !limited {
			r.active = append(r.active, r.span)
			return true
		}
	case "NO", "":
	default:
		return false
	}
	if len(schedule) == 0 {
		return r.interval(begin, end)
	}
	dates, ok := r.between(begin, end)
	return ok && r.weekly(schedule, dates)
}

// fields holds a decoder for each key that an object may have, in lower case.
type fields map[string]func(*json.Decoder) error

func into[T any](target *T) func(*json.Decoder) error {
	return func(d *json.Decoder) error { return d.Decode(target) }
}

// decode reads an object, and uses up known. Unlike json.Unmarshal, it fails on
// a key that is unknown or repeated, either of which might hide a time of activity.
func decode(raw json.RawMessage, known fields) bool {
	d := json.NewDecoder(bytes.NewReader(raw))
	if open, _ := d.Token(); open != json.Delim('{') {
		return false
	}
	for d.More() {
		token, _ := d.Token() // an error gives no key
		key, _ := token.(string)
		key = strings.ToLower(key)
		if field := known[key]; field == nil || field(d) != nil {
			return false
		}
		delete(known, key)
	}
	return true
}
