package polycarp_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func TestTrackerDoesNotFlap(t *testing.T) {
	zones := mustZones(t, fences{box(10, -9, 20, 9, polycarp.Margin(1)), box(0, -9, 10, 9, polycarp.Margin(1)), box(-50, -50, 50, 50)})
	tracker := made(polycarp.NewTracker(zones))
	enter := func(i int) polycarp.Event { return polycarp.Event{Index: i, Entered: true} }
	for i, step := range []struct {
		x, accuracy float64
		want        []polycarp.Event
	}{
		{0.5, 0, []polycarp.Event{enter(2)}},
		{5, 0, []polycarp.Event{enter(1)}},
		{10.5, 0, nil}, {9.5, 0, nil}, {10.5, 0, nil}, {math.NaN(), 0, nil}, {90, -1, nil}, {15, 8, nil}, {5, 0, nil},
		{15, 0, []polycarp.Event{{Index: 1}, enter(0)}},
		{90, 0, []polycarp.Event{{Index: 0}, {Index: 2}}},
	} {
		if got := tracker.Update(nil, polycarp.Fix{X: step.x, Accuracy: step.accuracy}); !slices.Equal(got, step.want) {
			t.Fatalf("fix %d: got %v, want %v", i, got, step.want)
		}
		if i%2 == 1 { // a restart changes nothing
			tracker = made(polycarp.NewTracker(zones, tracker.Inside(nil)...))
		}
	}
	if _, err := polycarp.NewTracker(zones, 3); err == nil {
		t.Error("NewTracker took a fence that is not there")
	}
}
