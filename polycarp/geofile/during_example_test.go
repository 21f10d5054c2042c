package geofile_test

import (
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// A vehicle hovers in two zones while one of them opens and closes. Each hour's
// tracker carries on from the last, so only that zone causes events.
func ExampleAirspace_During() {
	space, err := geofile.ReadAirspace(strings.NewReader(`
AC R
AN range
AA 2026-08-01T12:15Z/2026-08-01T12:45Z
V X=47:21:00 N 008:33:00 E
DC 1
AC D
AN airport
V X=47:21:00 N 008:33:00 E
DC 5
`))
	if err != nil {
		log.Fatal(err)
	}
	var old *polycarp.Tracker
	for hour := 11; hour <= 13; hour++ {
		from := time.Date(2026, 8, 1, hour, 0, 0, 0, time.UTC)
		zones, err := space.During(from, from.Add(time.Hour)).Zones()
		if err != nil {
			log.Fatal(err)
		}
		tracker, err := polycarp.NewTracker(zones, old.Inside(nil)...)
		if err != nil {
			log.Fatal(err)
		}
		for _, event := range tracker.Update(nil, polycarp.Fix{X: 8.55, Y: 47.35}) {
			fmt.Println(from.Format("15:04"), space.Volumes[event.Index].Name, "entered:", event.Entered)
		}
		old = tracker
	}
	// Output:
	// 11:00 airport entered: true
	// 12:00 range entered: true
	// 13:00 range entered: false
}
