package geofile_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// timedField returns the field twice with the times: as keep-out, and as keep-in.
func timedField(t *testing.T, times string) *geofile.Airspace {
	out := mustReadAirspace(t, fieldJSON).Volumes[0]
	out.Times, out.Role = json.RawMessage(times), geofile.KeepOut
	in := out
	in.Role = geofile.KeepIn
	return &geofile.Airspace{Volumes: []geofile.Volume{out, in}}
}

func fieldIsActive(v geofile.Volume) bool {
	return v.Fence.LocateFix(polycarp.Fix{X: 8.55, Y: 47.35}) != polycarp.Outside
}

func noted(a *geofile.Airspace, pattern string) bool {
	return slices.ContainsFunc(a.Assumed, regexp.MustCompile(pattern).MatchString)
}

// august gives a time such as "07 22:00:00" in August 2026, whose 7th is a Friday.
func august(t *testing.T, dayAndTime string) time.Time {
	at, err := time.Parse(time.DateTime, "2026-08-"+dayAndTime)
	if err != nil {
		t.Fatal(err)
	}
	return at
}

func TestDuringEdges(t *testing.T) {
	const (
		noon   = `["2026-08-07T12:00Z/2026-08-07T13:00Z"]`
		local  = `{"begin":"2026-08-07T12:00:00","end":"2026-08-09T12:00:00"}`
		night  = `[{"schedule":[{"day":["FRI"],"startTime":"22:00Z","endTime":"02:00Z"}]}]`
		sunset = `[{"endDateTime":"2026-08-08T00:00:00Z","schedule":[{"day":["ANY"],"startEvent":"SS","endEvent":"SR"}]}]`
	)
	for _, c := range []struct {
		times, from, to string
		out, in         bool // whether it stays active in each role
		assumed         string
	}{
		{noon, "07 11:00:00", "07 11:59:59", false, false, ""},
		{noon, "07 11:00:00", "07 12:00:00", true, false, "only part"},
		{noon, "07 12:00:00", "07 13:00:00", true, true, ""},
		{noon, "07 13:00:59", "07 14:00:00", true, false, "only part"},
		{noon, "07 13:01:00", "07 14:00:00", false, false, ""},
		{noon, "09 00:00:00", "08 00:00:00", true, true, "reversed"},
		{noon, "09 00:00:00", "09 00:00:00", false, false, ""},
		{noon, "07 12:30:00", "07 12:30:00", true, true, ""},
		{`["NONE"]`, "07 11:00:00", "07 12:00:00", false, false, "2 zones.*AA NONE"},
		{`["NONE/2026-08-07T24:00Z ; all day","2026-08-08T00:00Z/NONE"]`, "01 00:00:00", "30 00:00:00", true, true, ""},
		{local, "06 00:00:00", "06 21:59:59", false, false, "no offset"},
		{local, "06 00:00:00", "06 22:00:00", true, false, "no offset"},
		{local, "08 00:00:00", "08 22:00:00", true, true, "no offset"},
		{local, "07 23:59:59", "08 22:00:00", true, false, "no offset"},
		{local, "08 00:00:00", "08 22:00:01", true, false, "no offset"},
		{local, "10 00:00:00", "11 00:00:00", true, false, "no offset"},
		{local, "10 00:00:01", "11 00:00:00", false, false, "no offset"},
		{`{"end":"2026-07"}`, "01 11:59:59", "02 00:00:00", true, false, "no offset"},
		{`{"end":"2026-07"}`, "01 12:00:00", "02 00:00:00", false, false, "no offset"},
		{`{"when":"2026"}`, "01 12:00:00", "02 00:00:00", true, false, "TimeStamp"},
		{`{"when":"2026-08-03"}`, "04 11:59:59", "05 00:00:00", true, false, "TimeStamp"},
		{`{"when":"2026-08-03"}`, "04 12:00:00", "05 00:00:00", false, false, "TimeStamp"},
		{`{"begin":"2026-08-07T12:00:00.5-0330"}`, "07 15:00:00", "07 15:30:00", false, false, ""},
		{night, "07 01:00:00", "07 01:30:00", true, false, "only part"},
		{night, "07 03:00:00", "07 21:00:00", false, false, ""},
		{night, "07 22:00:00", "07 23:59:59", true, true, ""},
		{night, "08 01:00:00", "08 01:30:00", true, false, "only part"},
		{sunset, "07 11:00:00", "07 12:00:00", true, true, "2 zones.*sunrise"},
		{sunset, "07 11:00:00", "09 12:00:00", true, false, "only part"},
		{sunset, "09 11:00:00", "09 12:00:00", false, false, ""},
		{`[{"schedule":[{"day":["ANY"]}]}]`, "01 00:00:00", "30 00:00:00", true, true, "no offset"},
		{`[{"schedule":[{"day":["MON"]}]}]`, "04 12:01:00", "09 09:59:59", false, false, "no offset"},
		{`[{"permanent":"YES","endDateTime":"2020-01-01T00:00Z"}]`, "01 00:00:00", "02 00:00:00", true, false, "permanent"},
	} {
		a := timedField(t, c.times).During(august(t, c.from), august(t, c.to))
		out, in := fieldIsActive(a.Volumes[0]), fieldIsActive(a.Volumes[1])
		if out != c.out || in != c.in || noted(a, c.assumed) != (c.assumed != "") {
			t.Errorf("%+v: got %v, %v, %q", c, out, in, a.Assumed)
		}
	}
}

func TestDuringLeavesUnreadableTimesActive(t *testing.T) {
	const past = `"2020-01-01T00:00Z/2020-01-02T00:00Z"`
	hours := func(entry string) string { return `[{"schedule":[{` + entry + `}]}]` }
	for _, times := range []string{
		`[`, `null`, `[]`, `{}`, `7`, `[null]`, `"by NOTAM"`, `["by NOTAM"]`, `["NONE/NONE"]`, `["NONE",` + past + `]`,
		`[` + past + `,"AW YES"]`, `{"AA":[` + past + `]}`, `["2020-01-01T00:00Z/2021"]`, `["2020-01-01T00:00Z/P9Y"]`,
		`["2030-01-01T00:00Z/2020-01-01T00:00Z"]`, `{"end":"2020-02-30"}`, `{"end":"2020-01-01T24:01Z"}`,
		`{"end":"2020-01-01T00:00+15:00"}`, `{"end":"2030","End":"2020"}`, `{"when":"2020","end":"2021"}`,
		`[{"permanent":"NO"}]`, `[{"permanent":"?","endDateTime":"2020"}]`, `[{"endDateTime":"2020","also":1}]`,
		hours(`"day":[]`), hours(`"day":["HOL"]`), hours(`"day":["MON"],"startTime":"01:00Z"`),
		hours(`"day":["MON"],"startTime":"01:00Z","endTime":"01:00Z"`), hours(`"day":["MON"],"startTime":"01:00Z","endTime":"02:00+02:00"`),
	} {
		a := timedField(t, times).During(august(t, "07 11:00:00"), august(t, "07 12:00:00"))
		if !fieldIsActive(a.Volumes[0]) || !fieldIsActive(a.Volumes[1]) || len(a.Assumed) != 1 || !noted(a, "^2 zones.*cannot be read") {
			t.Errorf("%s: inactive, or assumed %q", times, a.Assumed)
		}
	}
}

func TestDuringHugeAndUnsetSpans(t *testing.T) {
	for end, always := range map[string]bool{"24:00Z": true, "23:00Z": false} {
		space := timedField(t, `[{"schedule":[{"day":["ANY"],"startTime":"00:00Z","endTime":"`+end+`"}]}]`)
		if a := space.During(time.Unix(-1<<60, 0), time.Unix(1<<60, 0)); !fieldIsActive(a.Volumes[0]) || fieldIsActive(a.Volumes[1]) != always {
			t.Errorf("until %s: %q", end, a.Assumed)
		}
	}
	if a := timedField(t, `["NONE"]`).During(time.Time{}, time.Unix(0, 0)); !fieldIsActive(a.Volumes[0]) || !noted(a, "unset") {
		t.Errorf("from the zero Time: %q", a.Assumed)
	}
}

func TestDuringChangesOnlyTheCopysFences(t *testing.T) {
	file := `<kml><Folder><TimeSpan><end>2020</end></TimeSpan><Placemark>` + fieldKML + `</Placemark></Folder></kml>`
	space := mustReadAirspace(t, file)
	a := space.During(august(t, "07 11:00:00"), august(t, "07 12:00:00"))
	for space, want := range map[*geofile.Airspace]polycarp.Verdict{space: polycarp.Allowed, a: polycarp.Forbidden} {
		rules, err := space.Rules()
		if err != nil || rules.Check(8.55, 47.35) != want || rules.Check(0, 0) != polycarp.Forbidden {
			t.Errorf("want %v in the keep-in zone, and Forbidden outside; error %v", want, err)
		}
	}
	if a.Volumes[0].Fence = space.Volumes[0].Fence; !reflect.DeepEqual(a.Volumes, space.Volumes) || noted(space, "no offset") {
		t.Error("more changed than the copy's fence")
	}
}

// The oracle looks at the clock every quarter of an hour. The times of the
// schedules are whole half hours, so it misses neither a period nor a gap.
func TestDuringAgainstSteppingTheClock(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	halfHours := func(n int) time.Duration { return time.Duration(random.IntN(n)) * 30 * time.Minute }
	base := august(t, "01 00:00:00")
	space := timedField(t, "")
	met := map[[2]bool]int{}
	for range 3000 {
		zone := time.FixedZone("", int((halfHours(53) - 12*time.Hour).Seconds()))
		begin := base.Add(halfHours(300)).In(zone)
		end := begin.Add(halfHours(1500))
		opens := base.Add(halfHours(48))
		start, stop := opens.Format("15:04"), opens.Add(30*time.Minute+halfHours(47)).Format("15:04")
		var days []string
		for range 1 + random.IntN(7) {
			days = append(days, strings.ToUpper(time.Weekday(random.IntN(7)).String()[:3]))
		}
		listed := func(at time.Time) bool {
			return strings.Contains(strings.Join(days, " "), strings.ToUpper(at.In(zone).Format("Mon")))
		}
		times := fmt.Sprintf(`[{"startDateTime":%q,"endDateTime":%q,"schedule":[{"day":["%s"],"startTime":"%s%[6]s","endTime":"%[5]s%[6]s"}]}]`,
			begin.Format(time.RFC3339), end.Format(time.RFC3339), strings.Join(days, `","`), start, stop, begin.Format("Z07:00"))
		from := base.Add(halfHours(1000))
		to := from.Add(30*time.Minute + halfHours(1<<random.IntN(11)))

		ever, always := false, true
		for at := from; !at.After(to); at = at.Add(15 * time.Minute) {
			clock, today, yesterday := at.In(zone).Format("15:04"), listed(at), listed(at.AddDate(0, 0, -1))
			may := today && start <= clock && (clock <= stop || stop < start)
			sure := may
			if stop < start && clock <= stop {
				may, sure = today || yesterday, yesterday && (today || clock == "00:00")
			}
			dated := !at.Before(begin) && !at.After(end)
			ever, always = ever || dated && may, always && dated && sure
		}
		met[[2]bool{ever, always}]++
		space.Volumes[0].Times, space.Volumes[1].Times = []byte(times), []byte(times)
		if a := space.During(from, to); fieldIsActive(a.Volumes[0]) != ever || fieldIsActive(a.Volumes[1]) != always {
			t.Fatalf("%s from %v to %v: want ever %v, always %v", times, from, to, ever, always)
		}
	}
	if min(met[[2]bool{}], met[[2]bool{true}], met[[2]bool{true, true}]) < 50 {
		t.Errorf("too few of some outcome: %v", met)
	}
}

func TestDuringLeavesRepeatedTimesActive(t *testing.T) {
	file := `<kml><Placemark><TimeSpan><begin>2026</begin></TimeSpan><TimeSpan><end>2020</end></TimeSpan>` + fieldKML + `</Placemark></kml>`
	if a := mustReadAirspace(t, file).During(august(t, "07 11:00:00"), august(t, "07 12:00:00")); !fieldIsActive(a.Volumes[0]) || !noted(a, "cannot be read") {
		t.Errorf("it is inactive, or assumed %q", a.Assumed)
	}
}
