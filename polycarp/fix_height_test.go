package polycarp_test

import (
	"math"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func TestHeightsAreCarriedBetweenReferences(t *testing.T) {
	const in, out, doubt = polycarp.Inside, polycarp.Outside, polycarp.Uncertain
	at := func(a polycarp.Altitude) polycarp.Fix { return polycarp.Fix{X: 0.5, Y: 0.5, Altitude: a} }
	rough := at(agl(50))
	rough.VerticalAccuracy = 20
	for i, c := range []struct {
		fix   polycarp.Fix
		floor polycarp.Altitude
		want  polycarp.Location
	}{
		{at(agl(50)), amsl(1000), doubt},
		{at(agl(50)).OverGround(400, 500), amsl(550.01), out},
		{at(agl(50)).OverGround(400, 500), amsl(550), doubt},
		{at(agl(50)).OverGround(400, 500), amsl(450), doubt},
		{at(agl(50)).OverGround(400, 500), amsl(449.99), in},
		{rough.OverGround(400, 500), amsl(569), doubt},
		{rough.OverGround(400, 500), amsl(571), out},
		{at(amsl(600)).OverGround(400, 500), agl(99), in},
		{at(amsl(600)).OverGround(400, 500), feetAGL(600), doubt},
		{at(amsl(600)).OverGround(400, 500), agl(201), out},
		{at(agl(50)).OverGround(400, 500), flightLevel(100), doubt},
		{at(agl(50)).OverGround(400, 500).BoundPressure(), flightLevel(45), out}, // 550 + 700 + 110 m is FL 44.6
		{at(agl(50)).OverGround(400, 500).BoundPressure(), flightLevel(44), doubt},
		{at(flightLevel(100)).BoundPressure().OverGround(0, 100), agl(1300), in},
		{at(agl(50)).BoundPressure(), flightLevel(100), doubt},
		{at(agl(50)).OverGround(0, 10).OverGround(2000, 2010), amsl(1000), doubt},
		{at(agl(50)).OverGround(500, 400), agl(10), doubt},
		{at(agl(50)).OverGround(0, math.Inf(1)), agl(10), doubt},
		{at(agl(50)).OverGround(0, 0), polycarp.Altitude{Unit: polycarp.Unknown}, doubt},
		{at(plainAltitude(5)), polycarp.Altitude{Unit: polycarp.Unknown}, doubt},
	} {
		fence := limited(t, box(0, 0, 1, 1), c.floor, noAltitude)
		if got, along := fence.LocateFix(c.fix), fence.LocateRoute([]polycarp.Fix{c.fix, c.fix}); got != c.want || along != c.want {
			t.Errorf("case %d: %v against %v is %v, and as a route %v; want %v", i, c.fix, c.floor, got, along, c.want)
		}
	}
}

// The oracle is the barometric formula, for air whose temperature falls by 6.5 K a kilometre.
func TestPressureBoundCoversTheStatedWeather(t *testing.T) {
	const lapse, exponent = 0.0065, 5.25588
	closest := math.Inf(1)
	for _, atSea := range []float64{940, 1013.25, 1085} {
		for _, warmer := range []float64{-35, 0, 35} {
			for height := -400.0; height <= 11_000; height += 200 {
				pressure := atSea * math.Pow(1-lapse*height/(288.15+warmer), exponent)
				level := flightLevel(288.15 / lapse * (1 - math.Pow(pressure/1013.25, 1/exponent)) / 30.48)
				for _, pair := range [][2]polycarp.Altitude{{amsl(height), level}, {level, amsl(height)}} {
					fix := polycarp.Fix{X: 0.5, Y: 0.5, Altitude: pair[0]}.BoundPressure()
					if got := limited(t, box(0, 0, 1, 1), pair[1], noAltitude).LocateFix(fix); got != polycarp.Uncertain {
						t.Errorf("at %v hPa and %+v K, %v is %v, but is taken as %v", atSea, warmer, pair[0], pair[1], got)
					}
				}
				closest = min(closest, 700+0.2*math.Abs(height)-math.Abs(level.Value*30.48-height))
			}
		}
	}
	if closest > 100 {
		t.Errorf("the weather came no nearer to the bound than %v m", closest)
	}
}

func TestAnInactiveFenceHoldsNothing(t *testing.T) {
	off, fix := limited(t, box(0, 0, 1, 1).Inactive(), noAltitude, agl(9)), polycarp.Fix{X: 0.5, Y: 0.5}
	keepOut, keepIn := made(polycarp.NewRules(nil, fences{off})), made(polycarp.NewRules(fences{off}, nil))
	conflicts := made(keepOut.Conflicts(nil, fix, polycarp.Velocity{X: 1, Z: 1}, interval{To: 9}))
	if keepOut.CheckFix(fix) != polycarp.Allowed || keepIn.CheckFix(fix) != polycarp.Forbidden || len(conflicts) > 0 || off.Locate3D(0.5, 0.5, 1) != polycarp.Outside {
		t.Errorf("got %v, %v and the conflicts %v", keepOut.CheckFix(fix), keepIn.CheckFix(fix), conflicts)
	}
}

// At 3,000 m, the bound on pressure reaches FL 141.
func TestBoundsWidenWithAClimb(t *testing.T) {
	fix := polycarp.Fix{X: 0.5, Y: 0.5, Altitude: amsl(0)}.BoundPressure()
	times, err := limited(t, box(0, 0, 1, 1), flightLevel(141), noAltitude).TimesInside(nil, fix, polycarp.Velocity{Z: 5}, interval{To: 600})
	if err != nil || !covers(times, 600) || covers(times, 500) {
		t.Errorf("got %v, %v", times, err)
	}
}
