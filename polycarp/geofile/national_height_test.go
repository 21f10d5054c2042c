package geofile_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// The points are uniform in Germany's bounding box, 50 m above a ground that rises from the
// sea in the north to 600 m in the south, and is known to 50 m.
func TestFewPointsAreUndecidedWithTheGroundKnown(t *testing.T) {
	airspace, err := geofile.ReadAirspaceFile(shareddata.Path(t, "zones", "national", "germany.txt"))
	if err != nil {
		t.Fatal(err)
	}
	rules, err := airspace.Rules()
	if err != nil {
		t.Fatal(err)
	}
	const points = 10_000
	r, before, after := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range points {
		fix := polycarp.Fix{X: 5.9 + 9.1*r.Float64(), Y: 47.3 + 7.7*r.Float64(), Altitude: polycarp.Altitude{Value: 50, Unit: polycarp.Meters, Reference: polycarp.Ground}}
		ground := 600 * (55 - fix.Y) / 7.7
		first, second := rules.CheckFix(fix), rules.CheckFix(fix.OverGround(ground-50, ground+50).BoundPressure())
		if first != polycarp.Undecided && first != second {
			t.Fatalf("%v is %v, but with its ground %v", fix, first, second)
		}
		if first == polycarp.Undecided {
			before++
		}
		if second == polycarp.Undecided {
			after++
		}
	}
	if t.Logf("of %d points, %d are Undecided without the ground, and %d with it", points, before, after); before < points/4 || after > points/20 {
		t.Fail()
	}
}
