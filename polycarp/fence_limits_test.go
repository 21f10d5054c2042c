package polycarp_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func agl(meters float64) polycarp.Altitude {
	return polycarp.Altitude{Value: meters, Unit: polycarp.Meters, Reference: polycarp.Ground}
}

func amsl(meters float64) polycarp.Altitude {
	return polycarp.Altitude{Value: meters, Unit: polycarp.Meters, Reference: polycarp.SeaLevel}
}

func feetAGL(feet float64) polycarp.Altitude {
	return polycarp.Altitude{Value: feet, Unit: polycarp.Feet, Reference: polycarp.Ground}
}

func flightLevel(level float64) polycarp.Altitude {
	return polycarp.Altitude{Value: level, Unit: polycarp.FlightLevel}
}

func plainAltitude(z float64) polycarp.Altitude {
	return polycarp.Altitude{Value: z, Unit: polycarp.Plain}
}

var noAltitude polycarp.Altitude

func limited(t testing.TB, f *polycarp.Fence, floor, ceiling polycarp.Altitude) *polycarp.Fence {
	t.Helper()
	f, err := f.WithLimits(floor, ceiling)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestLimitsKeepTheirReference(t *testing.T) {
	type altitudes = []polycarp.Altitude
	standard := polycarp.Altitude{Value: 9500, Unit: polycarp.Feet, Reference: polycarp.StandardPressure}
	for _, c := range []struct {
		floor, ceiling polycarp.Altitude
		at             altitudes
		accuracy       float64
		want           polycarp.Location
	}{
		{agl(30), agl(120), altitudes{agl(100)}, 0, inside},
		{agl(30), agl(120), altitudes{agl(100)}, 20, uncertain},
		{agl(30), agl(120), altitudes{agl(141)}, 20, outside},
		{agl(30), agl(120), altitudes{amsl(100)}, 0, uncertain},
		{agl(30), agl(120), altitudes{amsl(9000)}, 0, uncertain},
		{agl(30), agl(120), altitudes{plainAltitude(100)}, 0, uncertain},
		{agl(30), agl(120), altitudes{noAltitude}, 0, uncertain},
		{agl(30), agl(120), altitudes{feetAGL(390)}, 0, inside},
		{agl(30), agl(120), altitudes{feetAGL(90)}, 0, outside},
		{plainAltitude(30), plainAltitude(120), altitudes{agl(100)}, 0, uncertain},
		{noAltitude, noAltitude, altitudes{noAltitude}, 0, inside},
		{noAltitude, feetAGL(100), altitudes{agl(30.48)}, 0, uncertain},
		{noAltitude, feetAGL(400), altitudes{agl(121.92)}, 0, uncertain},
		{noAltitude, feetAGL(400), altitudes{feetAGL(math.Nextafter(400, 0))}, 0, inside},
		{noAltitude, flightLevel(95), altitudes{standard}, 0, uncertain},
		{noAltitude, flightLevel(96), altitudes{standard}, 0, inside},
		{agl(300), amsl(2000), altitudes{amsl(1000)}, 0, uncertain},
		{agl(300), amsl(2000), altitudes{amsl(2001)}, 0, outside},
		{agl(300), amsl(2000), altitudes{agl(299)}, 0, outside},
		{agl(300), amsl(2000), altitudes{amsl(1000), agl(500)}, 0, inside},
		{agl(300), amsl(2000), altitudes{amsl(1000), agl(math.NaN())}, 0, uncertain},
		{noAltitude, flightLevel(-1e308), altitudes{flightLevel(1e308)}, 0, outside},
	} {
		f := limited(t, box(0, 0, 2, 2), c.floor, c.ceiling)
		fix := polycarp.Fix{X: 1, Y: 1, Altitude: c.at[0], OtherAltitudes: c.at[1:], VerticalAccuracy: c.accuracy}
		if got := f.LocateFix(fix); got != c.want {
			t.Errorf("%v ± %v between %v and %v: got %v, want %v", c.at, c.accuracy, c.floor, c.ceiling, got, c.want)
		}
	}
}

func TestBareAltitudesNeverMeetAReference(t *testing.T) {
	f := limited(t, box(0, 0, 2, 2), agl(30), agl(120))
	rules, _ := polycarp.NewRules(nil, []*polycarp.Fence{f})
	for _, z := range []float64{0, 30, 100, 500} {
		hits := mustZones(t, []*polycarp.Fence{f}).Locate3D(nil, 1, 1, z)
		if f.Locate3D(1, 1, z) != uncertain || f.LocateExact3D(1, 1, z) != uncertain ||
			rules.Check3D(1, 1, z) != polycarp.Undecided || len(hits) != 1 || hits[0].Location != uncertain {
			t.Errorf("the bare altitude %v was judged against %v", z, agl(30))
		}
		if got := f.Locate3D(3, 1, z); got != outside {
			t.Errorf("beside the footprint: %v", got)
		}
	}
}

func TestUnitsAgainstRationals(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(21, 21)), tally{}
	sizes := map[polycarp.Unit]*big.Rat{polycarp.Meters: big.NewRat(1, 1), polycarp.Feet: big.NewRat(3048, 10000), polycarp.FlightLevel: big.NewRat(3048, 100)}
	draw := func() polycarp.Altitude {
		return polycarp.Altitude{Unit: polycarp.Meters + polycarp.Unit(r.IntN(3)), Reference: polycarp.StandardPressure}
	}
	inMeters := func(a polycarp.Altitude) *big.Rat {
		v := new(big.Rat).SetFloat64(a.Value)
		return v.Mul(v, sizes[a.Unit])
	}
	footprint := box(0, 0, 2, 2)
	for range effort(20000) {
		ceiling, at, scale := draw(), draw(), []float64{1, 1, 1e-322, 1e300}[r.IntN(4)]
		ceiling.Value = scale * float64(r.IntN(2000)-500)
		accuracy := scale * float64(r.IntN(3)) * r.Float64()
		tie := new(big.Rat).Add(inMeters(ceiling), new(big.Rat).SetFloat64(accuracy*float64(2*r.IntN(2)-1)))
		at.Value, _ = tie.Quo(tie, sizes[at.Unit]).Float64()
		at.Value += (math.Nextafter(at.Value, math.Inf(1)) - at.Value) * math.Round(8*r.NormFloat64())

		got := limited(t, footprint, noAltitude, ceiling).LocateFix(polycarp.Fix{X: 1, Y: 1, Altitude: at, VerticalAccuracy: accuracy})
		gap := new(big.Rat).Sub(inMeters(ceiling), inMeters(at))
		if got == outside {
			gap.Neg(gap)
		}
		if got != uncertain && gap.Cmp(new(big.Rat).SetFloat64(accuracy)) <= 0 {
			t.Fatalf("%v ± %v under %v: %v", at, accuracy, ceiling, got)
		}
		seen[got]++
	}
	seen.need(t, 20, inside, outside, uncertain)
}

func TestBadLimits(t *testing.T) {
	for want, c := range map[string][2]polycarp.Altitude{
		"floor has no Unit":                      {{Value: 30}, noAltitude},
		"ceiling has a Unit and a Reference":     {noAltitude, {Value: 30, Unit: polycarp.Feet}},
		"floor has a Unit and a Reference":       {{Unit: 99}, noAltitude},
		"ceiling is NaN":                         {noAltitude, agl(math.NaN())},
		"floor 40 m AGL and ceiling 100 ft AGL":  {agl(40), feetAGL(100)},
		"floor +Inf m AMSL and ceiling FL 1e+06": {amsl(math.Inf(1)), flightLevel(1e6)},
	} {
		if _, err := box(0, 0, 1, 1).WithLimits(c[0], c[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

var badFixes = []polycarp.Fix{
	{X: math.NaN()}, {Y: math.Inf(1)}, {Accuracy: -1}, {AccuracyMeters: math.NaN()}, {Accuracy: math.Inf(1)},
	{VerticalAccuracy: -1}, {Altitude: polycarp.Altitude{Value: 5}}, {Altitude: agl(math.Inf(1))},
	{OtherAltitudes: []polycarp.Altitude{{Unit: polycarp.Feet}}},
}

func TestBadFixesAreUncertain(t *testing.T) {
	far := []*polycarp.Fence{box(50, 50, 60, 60)}
	rules, _ := polycarp.NewRules(nil, far)
	for _, fix := range badFixes {
		if far[0].LocateFix(fix) != uncertain || len(mustZones(t, far).LocateFix(nil, fix)) != 1 || rules.CheckFix(fix) != polycarp.Undecided {
			t.Errorf("%+v was decided", fix)
		}
	}
}

// Programs may compare Rules, or use them as keys.
var _ map[polycarp.Rules]bool

func TestGroups(t *testing.T) {
	groups := [][]*polycarp.Fence{{box(0, 0, 10, 9), box(5, 0, 15, 9)}, {box(20, 0, 30, 9)}}
	rules, err := polycarp.NewGroupRules(groups, []*polycarp.Fence{box(8, 0, 9, 9)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	const allowed, forbidden, undecided = polycarp.Allowed, polycarp.Forbidden, polycarp.Undecided
	for x, want := range map[float64]polycarp.Verdict{0: forbidden, 2: forbidden, 5: undecided, 7: allowed, 8.5: forbidden, 10: undecided, 12: forbidden, 25: allowed} {
		if got := rules.Check(x, 4); got != want {
			t.Errorf("at %v: got %v, want %v", x, got, want)
		}
	}
	if _, err := polycarp.NewGroupRules(append(groups, nil), nil); err == nil {
		t.Error("an empty group was taken")
	}
}

func TestValidateNamesTheField(t *testing.T) {
	want := []string{
		"X and Y are (NaN, 0)", "X and Y are (0, +Inf)", "Accuracy is -1", "AccuracyMeters is NaN", "Accuracy is +Inf",
		"VerticalAccuracy is -1", "Altitude has no Unit", "Altitude is infinite", "OtherAltitudes[0] has a Unit and a Reference",
	}
	for i, fix := range badFixes {
		if err := fix.Validate(); err == nil || !strings.Contains(err.Error(), "the fix's "+want[i]) {
			t.Errorf("%+v: got %v, want %q", fix, err, want[i])
		}
	}
	// It refuses just what the queries do.
	anywhere := made(polycarp.NewRules(nil, nil))
	for i := range 6 * 6 * 4 {
		a := polycarp.Altitude{Unit: polycarp.Unit(i % 6), Reference: polycarp.Reference(i / 6 % 6), Value: []float64{0, 30, math.NaN(), math.Inf(-1)}[i/36]}
		if fix := (polycarp.Fix{Altitude: a}); (fix.Validate() == nil) != (anywhere.CheckFix(fix) == polycarp.Allowed) {
			t.Errorf("%v: Validate gives %v, and CheckFix %v", a, fix.Validate(), anywhere.CheckFix(fix))
		}
	}
}
