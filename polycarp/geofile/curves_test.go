package geofile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// A ray is a longitude, a latitude, a bearing and a distance in metres.
type ray = [4]float64

func openAirPoint(p [2]float64) string {
	return fmt.Sprintf("%.12f%c %.12f%c", math.Abs(p[1]), "NS"[math.Float64bits(p[1])>>63], math.Abs(p[0]), "EW"[math.Float64bits(p[0])>>63])
}

// Points 5 mm either side of an arc or a geodesic are never put on the wrong side, and those 1.1 m away are decided.
func TestArcsFollowTheTrueCurve(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	offsets := []float64{-1.1, -0.2, -0.005, 0.005, 0.2, 1.1}
	cases, uncertain := 48, 0
	if !seeded.Long() {
		cases = 8
	}
	for i := range cases {
		lon, lat := []float64{8.5, 179.99, -70}[i%3], 150*random.Float64()-75
		miles, start, angle := math.Round(100*math.Pow(10, 3*random.Float64()-1))/100, math.Round(360*random.Float64()), math.Round(20+320*random.Float64())
		radius, direction := 1852*miles, "+"
		if i%2 == 1 {
			angle, direction = -angle, "-"
		}
		end := math.Mod(start+angle+360, 360)
		rays := []ray{{lon, lat, start, radius}, {lon, lat, end, radius}, {lon, lat, start + angle/2, radius / 2}, {lon, lat, start + angle/2 + 180, radius / 2}}
		for range 40 {
			bearing := start + angle*(0.05+0.9*random.Float64())
			for _, offset := range offsets {
				rays = append(rays, ray{lon, lat, bearing, radius + offset})
			}
		}
		points := geodsolve.Direct(t, rays)
		center, arc := openAirPoint([2]float64{lon, lat}), fmt.Sprintf("DA %v,%v,%v", miles, start, end)
		if i%4 >= 2 {
			arc = "DB " + openAirPoint(points[0]) + "," + openAirPoint(points[1])
		}
		sector := fmt.Sprintf("AC R\nDP %s\nV X=%[1]s\nV D=%s\n%s\n", center, direction, arc)
		fence := mustReadAirspace(t, sector).Volumes[0].Fence
		if fence.Locate(points[2][0], points[2][1]) != polycarp.Inside || fence.Locate(points[3][0], points[3][1]) != polycarp.Outside {
			t.Fatalf("%s goes the wrong way round", sector)
		}
		for j, p := range points[4:] {
			offset, want := offsets[j%len(offsets)], polycarp.Inside
			if offset > 0 {
				want = polycarp.Outside
			}
			if got := fence.Locate(p[0], p[1]); got == polycarp.Uncertain && math.Abs(offset) < 1 {
				uncertain++
			} else if got != want {
				t.Fatalf("%s%v, %v m from the arc, is %v", sector, p, offset, got)
			}
		}
	}
	if uncertain == 0 {
		t.Error("no point came within the tolerance")
	}
}

// The ends are 1,843 m and 2,027 m from the centre, so any radius between may be meant.
func TestArcWithTwoRadii(t *testing.T) {
	fence := mustReadAirspace(t, "AC R\nV X=0N 0E\nDB 0:01:00N 0E, 0:01:06S 0E\n").Volumes[0].Fence
	for minutes, want := range map[float64]polycarp.Location{0.8: polycarp.Inside, 1: polycarp.Uncertain, 1.09: polycarp.Uncertain, 1.3: polycarp.Outside} {
		if got := fence.Locate(minutes/60, 0); got != want {
			t.Errorf("%v′ east is %v, want %v", minutes, got, want)
		}
	}
}

func TestOutlinesEncloseCircles(t *testing.T) {
	var rays []ray
	for _, center := range [][2]float64{{8.5, 0}, {179.999, -47}, {-180, 80}, {20, -89.9}} {
		for _, radius := range []float64{0.02, 500, 9000, 1e6} {
			for bearing := 0.0; bearing < 360; bearing += 5.625 { // every corner and the middle of every side
				rays = append(rays, ray{center[0], center[1], bearing, radius}, ray{center[0], center[1], bearing, 1.011*radius + 0.02})
			}
		}
	}
	var outline [][][][2]float64
	for i, p := range geodsolve.Direct(t, rays) {
		r := rays[i]
		if i%128 == 0 {
			outline = mustRead(t, fmt.Sprintf("CIRCLE (%v %v, %v)", r[1], r[0], r[3]))[0].Polygons
		}
		if !seeded.Long() && i%16 != 2 {
			continue
		}
		got := polytest.Locate(outline, p[0], p[1])
		if onRim := i%2 == 0; onRim && got == polycarp.Outside || !onRim && math.Abs(r[1]) < 50 && got != polycarp.Outside {
			t.Errorf("the end of %v is %v the outline", r, got)
		}
	}
}

// Every point between an arc's two radii is uncertain, and those 60 m from the band are decided.
func TestDoubtStaysBetweenTheRadii(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, radii := range [][2]float64{{9000, 9031}, {9000, 10400}, {30000, 24100}} {
		inner, outer := min(radii[0], radii[1]), max(radii[0], radii[1])
		rays := []ray{{21, 44, 10, radii[0]}, {21, 44, 250, radii[1]}}
		for range 200 {
			bearing := 12 + 236*random.Float64()
			rays = append(rays, ray{21, 44, bearing, inner - 60}, ray{21, 44, bearing, inner + (outer-inner)*random.Float64()}, ray{21, 44, bearing, outer + 60})
		}
		points := geodsolve.Direct(t, rays)
		fence := mustReadAirspace(t, "AC R\nDP 44N 21E\nV X=44N 21E\nDB "+openAirPoint(points[0])+","+openAirPoint(points[1])).Volumes[0].Fence
		for i, p := range points[2:] {
			if got, want := fence.Locate(p[0], p[1]), []polycarp.Location{polycarp.Inside, polycarp.Uncertain, polycarp.Outside}[i%3]; got != want {
				t.Fatalf("with the radii %v, the end of %v is %v, want %v", radii, rays[i+2], got, want)
			}
		}
	}
}
