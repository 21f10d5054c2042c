package polycarp_test

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

func TestReportedCases(t *testing.T) {
	data, err := os.ReadFile(shareddata.Path(t, "containment.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	seen := tally{}
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
		var c struct {
			ID, Want string
			Polygons polygons
			Point    [2]float64
		}
		if err := decoder.Decode(&c); err != nil {
			t.Fatal(err)
		}
		want := polytest.Locate(c.Polygons, c.Point[0], c.Point[1])
		if !strings.EqualFold(want.String(), c.Want) {
			t.Fatalf("%s: the oracle says %v, the data %s", c.ID, want, c.Want)
		}
		seen.agree(t, mustFence(t, c.Polygons), c.Point[0], c.Point[1], want)
	}
	seen.need(t, 10, inside, outside, boundary, uncertain)
}

// A boxed polygon lets the oracle pass over those that are far from a point.
type boxed struct {
	polygon        polytest.Polygon
	x0, y0, x1, y1 float64
}

func withBoxes(p polygons) []boxed {
	all := make([]boxed, len(p))
	for i, polygon := range p {
		b := boxed{polygon, math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
		for _, e := range edgesOf(p[i : i+1]) {
			b.x0, b.y0, b.x1, b.y1 = min(b.x0, e[0][0]), min(b.y0, e[0][1]), max(b.x1, e[0][0]), max(b.y1, e[0][1])
		}
		all[i] = b
	}
	return all
}

func polygonsAt(all []boxed, x, y float64) (p polygons) {
	for _, b := range all {
		if b.x0 <= x && x <= b.x1 && b.y0 <= y && y <= b.y1 {
			p = append(p, b.polygon)
		}
	}
	return p
}

func TestPointsWithinUlpsOfRealBorders(t *testing.T) {
	points := map[string]int{"switzerland": 20000, "south-africa": 35000, "brazil": 15000, "norway": 20000, "canada": 10000}
	for name, n := range points {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			zone, r, seen := readRegion(t, name)[0], rand.New(rand.NewPCG(5, 5)), tally{}
			edges, boxes := edgesOf(zone.Polygons), withBoxes(zone.Polygons)
			for i := range effort(n + n/10) {
				x, y := nearEdge(r, edges, 4)
				if i%11 == 0 { // and some that the cells alone may decide
					x, y = x+r.NormFloat64()/5, y+r.NormFloat64()/5
				}
				seen.agree(t, zone.Fence, x, y, polytest.Locate(polygonsAt(boxes, x, y), x, y))
			}
			seen.need(t, effort(n/4), inside, outside)
			seen.need(t, 1, boundary)
		})
	}
}

func TestCountriesAcrossTheAntimeridian(t *testing.T) {
	want := map[string][]probe{
		"Fiji":       {{178, -17.8, inside}, {179.9, -16.3, inside}, {180, -16.3, inside}, {-179.95, -16.3, inside}, {0, -16.3, outside}, {0, -80, outside}},
		"Russia":     {{37.6, 55.7, inside}, {180, 67, inside}, {-180, 67, inside}, {-175, 66.5, inside}, {-150, 66, outside}, {0, 67, outside}},
		"Antarctica": {{0, -90, inside}, {100, -89, inside}, {180, -87, inside}, {0, -60, outside}, {0, 89, outside}},
	}
	for _, zone := range readRegion(t, "countries-110m", geofile.ShortWay()) {
		for _, p := range want[zone.Name] {
			tally{}.agree(t, zone.Fence, p.x, p.y, p.want)
		}
		delete(want, zone.Name)
	}
	if len(want) > 0 {
		t.Errorf("not found: %v", want)
	}
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestAwkwardShapesStaySmallAndRight(t *testing.T) {
	n := effort(20000)
	var town, strays, comb, spiral, pile, crumbs polygons
	strays = polygons{{rectangle(-2, -2, -1, -1)}}
	comb, spiral = polygons{{nil}}, polygons{{nil}}
	r := rand.New(rand.NewPCG(6, 6))
	for i := range n / 4 {
		x, y := 8+float64(i%71)*1e-5, 47+float64(i/71)*1e-5
		town = append(town, polytest.Polygon{rectangle(x, y, x+7e-6, y+7e-6)})
		pile = append(pile, polytest.Polygon{{{r.Float64(), r.Float64()}, {r.Float64(), r.Float64()}, {r.Float64(), r.Float64()}}})
		crumbs = append(crumbs, polytest.Polygon{star(r.Float64(), r.Float64(), 0.005, 0.005, 3)})
		strays[0] = append(strays[0], star(r.Float64(), r.Float64(), 0.02, 0.02, 3))
		comb[0][0] = append(comb[0][0], [2]float64{float64(i), 0}, [2]float64{float64(i), 1e3}, [2]float64{float64(i) + 0.5, 1e3}, [2]float64{float64(i) + 0.5, 0})
		spiral[0][0] = append(spiral[0][0], star(0, 0, math.Pow(0.99, float64(i)), math.Pow(0.99, float64(i)), 4)...)
	}
	for name, p := range map[string]polygons{
		"star":            {{star(0, 0, 1, 100, n)}},
		"circle":          {{star(0, 0, 1, 1, n)}},
		"town and island": append(town, polytest.Polygon{rectangle(-170, -50, -169, -49)}),
		"comb":            comb, "spiral": spiral, "pile": pile, "stray holes": strays, "crumbs": crumbs,
	} {
		edges, before := edgesOf(p), liveBytes()
		f := mustFence(t, p, polycarp.Margin(1e-9)) // which only adds to the size
		size := liveBytes() - before
		t.Logf("%s: %d bytes a vertex", name, size/len(edges))
		if size > 128*len(edges)+16<<10 {
			t.Errorf("%s: %d bytes for %d vertices", name, size, len(edges))
		}
		for range 12 {
			x, y := nearEdge(r, edges, 2)
			tally{}.agree(t, f, x, y, polytest.Locate(p, x, y))
		}
	}
}
