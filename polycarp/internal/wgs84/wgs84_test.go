package wgs84

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/polycarp/internal/geodsolve"
)

func chord(lon0, lat0, lon1, lat1 float64) float64 {
	at := func(lon, lat float64) (x, y, z float64) {
		sin, cos := math.Sincos(lat * Degree)
		n := SemiMajor / math.Sqrt(1-Eccentricity2*sin*sin)
		return n * cos * math.Cos(lon*Degree), n * cos * math.Sin(lon*Degree), n * (1 - Eccentricity2) * sin
	}
	x0, y0, z0 := at(lon0, lat0)
	x1, y1, z1 := at(lon1, lat1)
	return math.Hypot(math.Hypot(x1-x0, y1-y0), z1-z0)
}

func TestAgainstGeographicLib(t *testing.T) {
	r, rows := rand.New(rand.NewPCG(1, 1)), make([][4]float64, 20000)
	if !seeded.Long() {
		rows = rows[:2000]
	}
	for i := range rows {
		lat := []float64{180*r.Float64() - 90, 180*r.Float64() - 90, 0, 90, -90, 90 - math.Pow(10, -9*r.Float64()), r.NormFloat64() / 1e7}[r.IntN(7)]
		azimuth := []float64{360 * r.Float64(), 360 * r.Float64(), 90 * float64(r.IntN(4))}[r.IntN(3)]
		rows[i] = [4]float64{720*r.Float64() - 360, lat, azimuth, 19.9e6 * []float64{r.Float64(), math.Pow(10, -10*r.Float64())}[i%2]}
	}
	worst, refused := 0.0, 0
	for i, end := range geodsolve.Direct(t, rows) {
		lon0, lat0, want := rows[i][0], rows[i][1], rows[i][3]
		lon, lat := Direct(lon0, lat0, rows[i][2], want)
		worst = max(worst, chord(lon, lat, end[0], end[1]))
		c := chord(lon0, lat0, end[0], end[1])
		if lo, hi := FromChord(c, c); lo > want+1e-6 || hi < want-1e-6 {
			t.Fatalf("%v: the chord gives [%v, %v]", rows[i], lo, hi)
		}
		meters, azimuth, ok := Inverse(lon0, lat0, end[0], end[1])
		if !ok {
			if refused++; meters > want || want < 19.3e6 {
				t.Fatalf("%v: refused, with a bound of %v", rows[i], meters)
			}
			continue
		}
		lon, lat = Direct(lon0, lat0, azimuth, meters)
		worst = max(worst, math.Abs(meters-want), chord(lon, lat, end[0], end[1]))
	}
	t.Logf("worst error %.3g m, %d refused", worst, refused)
	if !(worst < Accuracy/4) || refused == 0 {
		t.Fail()
	}
}

func TestRadii(t *testing.T) {
	for lat := -89.99; lat < 90; lat += 0.01 {
		sin, cos := math.Sincos(lat * Degree)
		w := math.Sqrt(1 - Eccentricity2*sin*sin)
		if p, m := Parallel(lat)/(SemiMajor*cos/w), Meridian(lat)/(LeastRadius/(w*w*w)); math.Abs(p-1) > 3e-5 || math.Abs(m-1) > 1e-6 {
			t.Fatalf("at %v° the radii are %v and %v of the truth", lat, p, m)
		}
	}
}
