package polycarp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
)

// The zone's edge is 1° from a pole, and gets to the far side's 88° at time 3.
func TestAPolygonPastAPoleIsAConflict(t *testing.T) {
	for _, pole := range []float64{1, -1} {
		shape := polygons{{rectangle(0, 87*pole, 10, 89*pole)}}
		for _, ahead := range []float64{1, -1} { // forward or back in time
			speed := pole * ahead
			window, from, to := interval{From: min(0, 5*ahead), To: max(0, 5*ahead)}, min(3*ahead, 5*ahead), max(3*ahead, 5*ahead)
			for name, zone := range map[string]timed{
				"drifting":   made(made(mustFence(t, shape, polycarp.LonLat()).Drifting(velocity{Y: speed})).WithLimits(noAltitude, noAltitude)),
				"stretching": made(polycarp.NewMovingZone(shape, polygons{{rectangle(0, 0, 0, speed)}}, polycarp.LonLat())),
			} {
				wantTimes(t, name, made(zone.TimesInside(nil, polycarp.Fix{X: -175, Y: 88 * pole}, velocity{}, window)), 1e-5, from, to)
				wantTimes(t, name+", far away", made(zone.TimesInside(nil, polycarp.Fix{X: -175, Y: 60 * pole}, velocity{}, window)), 0)
			}
		}
	}
	// In the plane there is no pole.
	flat := made(box(0, 87, 10, 89).Drifting(velocity{Y: 1}))
	wantTimes(t, "flat", made(flat.TimesInside(nil, polycarp.Fix{X: -175, Y: 88}, velocity{}, interval{To: 5})), 0)
}

func TestACircleInTrailIsNoConflict(t *testing.T) {
	const lat = 46.91669517328786 // 9,261 m south of 47°, by GeodSolve
	zone := made(made(polycarp.NewCircleMeters(8, 47, 9260)).Drifting(polycarp.VelocityMeters(47, 0, 230, 0)))
	window := interval{To: 1200}
	wantTimes(t, "in trail", made(zone.TimesInside(nil, polycarp.Fix{X: 8, Y: lat}, polycarp.VelocityMeters(lat, 0, 230, 0), window)), 0)
	wantTimes(t, "at the antipode", made(zone.TimesInside(nil, polycarp.Fix{X: -172, Y: -47}, velocity{}, window)), 0)
}

// Two that keep one velocity in degrees close or part only as the Earth curves.
// The radius is their distance at time 0.65, and each other time is judged by GeodSolve.
func TestCirclesInFormationAgainstGeodSolve(t *testing.T) {
	const samples = 41
	r := rand.New(rand.NewPCG(52, 52))
	var pairs [][4]float64
	var drifts []velocity
	for round := range effort(60) {
		x, y, apart := 180*r.Float64(), 140*r.Float64()-70, math.Pow(10, 2*r.Float64()-1)
		dx, dy := float64(round%3/2)*apart, float64(1-round%3/2*r.IntN(2))*apart
		v := velocity{X: r.NormFloat64(), Y: 2 + 2*r.Float64()}
		for i := range samples {
			at := float64(i) / 20
			pairs = append(pairs, [4]float64{x + at*v.X, y + at*v.Y, x + dx + at*v.X, y + dy + at*v.Y})
		}
		drifts = append(drifts, v)
	}
	meters, _ := geodsolve.Inverse(t, pairs)
	seen := tally{}
	for round, v := range drifts {
		start, distances := pairs[round*samples], meters[round*samples:][:samples]
		zone := made(made(polycarp.NewCircleMeters(start[0], start[1], distances[13])).Drifting(v))
		fix, window := polycarp.Fix{X: start[2], Y: start[3]}, interval{To: 2}
		in, out := made(zone.TimesInside(nil, fix, v, window)), made(zone.TimesOutside(nil, fix, v, window))
		for i, d := range distances {
			at, gap := float64(i)/20, d-distances[13]
			if gap <= 0 && !covers(in, at) || gap >= 0 && !covers(out, at) || gap > 0.1 && covers(in, at) || gap < -0.1 && covers(out, at) {
				t.Fatalf("round %d: %v m outside at %v, but inside %v and outside %v", round, gap, at, in, out)
			}
			if 0.1 < gap && gap < 10 {
				seen[outside]++
			}
		}
	}
	seen.need(t, effort(60), outside)
}
