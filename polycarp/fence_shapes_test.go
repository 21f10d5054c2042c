package polycarp_test

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

type polygons = []polytest.Polygon

func mustFence(t rapid.TB, p polygons, opts ...polycarp.Option) *polycarp.Fence {
	t.Helper()
	f, err := polycarp.NewFence(p, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// effort returns n under -long, and otherwise a tenth of it.
func effort(n int) int {
	if !seeded.Long() {
		return max(n/10, 1)
	}
	return n
}

// A tally counts the kinds of case that a test has met.
type tally map[polycarp.Location]int

func (seen tally) need(t *testing.T, least int, kinds ...polycarp.Location) {
	t.Helper()
	for _, kind := range kinds {
		if seen[kind] < least {
			t.Errorf("met %d %v cases, want at least %d", seen[kind], kind, least)
		}
	}
}

// agree checks both queries against the true answer, and tallies it and any Uncertain.
func (seen tally) agree(t rapid.TB, f *polycarp.Fence, x, y float64, want polycarp.Location) {
	t.Helper()
	if got := f.LocateExact(x, y); got != want {
		t.Fatalf("LocateExact(%v, %v) = %v, want %v", x, y, got, want)
	}
	seen[want]++
	switch got := f.Locate(x, y); {
	case got == polycarp.Uncertain && want != polycarp.Boundary:
		seen[got]++
	case got != polycarp.Uncertain && (got != want || want == polycarp.Boundary):
		t.Fatalf("Locate(%v, %v) = %v, but the point is %v", x, y, got, want)
	}
}

func rectangle(x0, y0, x1, y1 float64) [][2]float64 {
	return [][2]float64{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}
}

// star returns a ring whose vertices are by turns at the two distances from its centre.
func star(x, y, inner, outer float64, vertices int) [][2]float64 {
	ring := make([][2]float64, vertices)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(vertices))
		r := [2]float64{inner, outer}[i%2]
		ring[i] = [2]float64{x + r*cos, y + r*sin}
	}
	return ring
}

// parallel returns a ring that follows a latitude round the globe.
func parallel(lat float64) (ring [][2]float64) {
	for lon := -175.0; lon < 180; lon += 10 {
		ring = append(ring, [2]float64{lon, lat})
	}
	return ring
}

// tangle returns overlapping polygons whose rings are random walks on a lattice.
func tangle(r *rand.Rand, step float64) polygons {
	p := make(polygons, 1+r.IntN(5))
	for i := range p {
		for range 1 + r.IntN(4) {
			ring := make([][2]float64, 1+r.IntN(40))
			x, y, stride := r.IntN(25)-12, r.IntN(25)-12, 1+r.IntN(8)
			for k := range ring {
				x, y = min(max(x+r.IntN(2*stride+1)-stride, -16), 16), min(max(y+r.IntN(2*stride+1)-stride, -16), 16)
				ring[k] = [2]float64{float64(x) * step, float64(y) * step}
			}
			p[i] = append(p[i], ring)
		}
	}
	return p
}

func edgesOf(p polygons) (edges [][2][2]float64) {
	for _, polygon := range p {
		for _, ring := range polygon {
			for i, a := range ring {
				edges = append(edges, [2][2]float64{a, ring[(i+1)%len(ring)]})
			}
		}
	}
	return edges
}

// nearEdge returns a point of a random edge, or now and then a vertex, moved by up to so many ulps.
func nearEdge(r *rand.Rand, edges [][2][2]float64, ulps int) (x, y float64) {
	e, along := edges[r.IntN(len(edges))], max(r.Float64()*1.1-0.1, 0)
	var p [2]float64
	for d := range p {
		p[d] = e[0][d] + along*(e[1][d]-e[0][d])
		steps := r.IntN(2*ulps+1) - ulps
		for range max(steps, -steps) {
			p[d] = math.Nextafter(p[d], math.Inf(steps))
		}
	}
	return p[0], p[1]
}

func readRegion(t *testing.T, name string, opts ...geofile.Option) []geofile.Zone {
	t.Helper()
	file, err := os.Open(shareddata.Path(t, "regions", name+".geojson"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	zones, err := geofile.Read(file, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return zones
}
