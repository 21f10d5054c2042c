package polycarp_test

import (
	"bytes"
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/shareddata"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/polytest"
)

// agreeOnSegment checks both segment queries of a fence with no margin, and tallies the answer.
func (seen tally) agreeOnSegment(t *testing.T, f *polycarp.Fence, s [4]float64, want polycarp.Location) {
	t.Helper()
	quick := want
	if want == boundary {
		quick = uncertain
	}
	if exact, got := f.LocateSegmentExact(s[0], s[1], s[2], s[3]), f.LocateSegment(s[0], s[1], s[2], s[3]); exact != want || got != quick {
		t.Fatalf("segment %v: got %v and %v, want %v", s, exact, got, want)
	}
	seen[want]++
}

func TestPublishedPaths(t *testing.T) {
	data, err := os.ReadFile(shareddata.Path(t, "paths.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	seen := tally{}
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
		var c struct {
			Source             string
			Polygons           polygons
			Path               [][2]float64
			Intersects, Covers bool
		}
		if err := decoder.Decode(&c); err != nil {
			t.Fatal(err)
		}
		f, legs := mustFence(t, c.Polygons), tally{}
		for i, a := range c.Path {
			b := c.Path[min(i+1, len(c.Path)-1)]
			want := polytest.LocateSegment(c.Polygons, a[0], a[1], b[0], b[1])
			seen.agreeOnSegment(t, f, [4]float64{a[0], a[1], b[0], b[1]}, want)
			legs[want]++
		}
		if c.Intersects == (legs[outside] == len(c.Path)) || c.Covers && legs[outside] > 0 || !c.Covers && legs[inside] == len(c.Path) {
			t.Errorf("%s: the legs are %v", c.Source, legs)
		}
	}
	seen.need(t, 20, inside, outside, boundary)
}

// hardSegment returns one that ends on or by an edge, runs along one, or grazes a vertex.
func hardSegment(r *rand.Rand, edges [][2][2]float64, step float64) [4]float64 {
	e := edges[r.IntN(len(edges))]
	dx, dy := step*float64(r.IntN(7)-3), step*float64(r.IntN(7)-3)
	switch r.IntN(5) {
	case 0:
		x, y := nearEdge(r, edges, 2)
		return [4]float64{x, y, x + dx, y + dy}
	case 1:
		x0, y0 := nearEdge(r, [][2][2]float64{e}, 1)
		x1, y1 := nearEdge(r, [][2][2]float64{e}, 1)
		return [4]float64{x0, y0, x1, y1}
	case 2:
		x, y := nearEdge(r, [][2][2]float64{{e[0], e[0]}}, r.IntN(2))
		return [4]float64{x - dx/2, y - dy/2, x + dx, y + dy}
	case 3: // in line with an edge, from its end or past it
		from := 1 + float64(r.IntN(2))/4
		dx, dy = e[1][0]-e[0][0], e[1][1]-e[0][1]
		return [4]float64{e[0][0] + from*dx, e[0][1] + from*dy, e[1][0] + dx/2, e[1][1] + dy/2}
	}
	x, y := e[0][0]+step*float64(r.IntN(5)-2)/2, e[0][1]+step*float64(r.IntN(5)-2)/2
	return [4]float64{x, y, x + dx, y + dy}
}

// patchwork returns a few small polygons on a lattice, which overlap, abut and have holes.
func patchwork(r *rand.Rand, step float64) (p polygons) {
	at := func() float64 { return step * float64(r.IntN(11)-5) }
	for range 1 + r.IntN(5) {
		ring := rectangle(at(), at(), at(), at())
		if r.IntN(2) == 0 {
			ring = [][2]float64{{at(), at()}, {at(), at()}, {at(), at()}}
		}
		if p = append(p, polytest.Polygon{ring}); r.IntN(5) == 0 {
			p[len(p)-1] = append(p[len(p)-1], [][2]float64{{at(), at()}, {at(), at()}, {at(), at()}})
		}
	}
	return p
}

// touchesRing reports whether a segment meets a ring of some polygon.
func touchesRing(p polygons, s [4]float64) bool {
	return slices.ContainsFunc(p, func(one polytest.Polygon) bool {
		return polytest.LocateSegment(polygons{one}, s[0], s[1], s[2], s[3]) == boundary
	})
}

func TestHardSegments(t *testing.T) {
	r, seen, buried := rand.New(rand.NewPCG(20, 20)), tally{}, 0
	rounds := effort(effort(2000))
	for round := range rounds {
		step := []float64{1, 0.1, 1, 1.0 / 3}[round%4]
		if round%100 == 1 {
			step = []float64{1e-322, 1e-160, 1e160, 1e306}[r.IntN(4)]
		}
		p := patchwork(r, step)
		if round%40 == 0 {
			p = tangle(r, step) // enough edges for a grid
		}
		f, edges := mustFence(t, p), edgesOf(p)
		for range 50 {
			s := hardSegment(r, edges, step)
			want := polytest.LocateSegment(p, s[0], s[1], s[2], s[3])
			if seen.agreeOnSegment(t, f, s, want); want == inside && touchesRing(p, s) {
				buried++
			}
		}
	}
	seen.need(t, rounds, inside, outside, boundary)
	if buried < rounds/2 {
		t.Errorf("only %d segments were Inside across a buried edge", buried)
	}
}

func TestSegmentsOfEveryLengthOnAFineBorder(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(21, 21)), tally{}
	p := polygons{{star(0, 0, 9.9, 10, 600), star(1, 1, 1, 1.2, 60)}, {star(14, 0, 0.01, 0.02, 80)}, {star(-9, 0, 2, 2, 50)}}
	f, edges := mustFence(t, p), edgesOf(p)
	for range effort(1500) {
		x, y := nearEdge(r, edges, 0)
		size := math.Pow(10, 4*r.Float64()-3)
		x, y = x+size*r.NormFloat64(), y+size*r.NormFloat64()
		s := [4]float64{x, y, x + size*r.NormFloat64(), y + size*r.NormFloat64()}
		seen.agreeOnSegment(t, f, s, polytest.LocateSegment(p, s[0], s[1], s[2], s[3]))
	}
	seen.need(t, effort(100), inside, outside, boundary)
}

func TestSegmentsAcrossTheAntimeridian(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(22, 22)), tally{}
	for round := range effort(200) {
		p, by := patchwork(r, 4), float64(180+2*(r.IntN(7)-3))
		f, edges := mustFence(t, rotated(p, by), polycarp.ShortWay()), edgesOf(p)
		if round%2 == 0 {
			f = mustFence(t, movedEast(p, by-360*float64(r.IntN(2))), polycarp.LonLat())
		}
		for range 50 {
			s := hardSegment(r, edges, 4)
			s[0], s[2] = math.Round(8*s[0])/8, math.Round(8*s[2])/8 // so that moving them is exact
			want := polytest.LocateSegment(p, s[0], s[1], s[2], s[3])
			s[0], s[2] = respelt(r, s[0]+by), respelt(r, s[2]+by)
			if math.Remainder(s[0], 360)*math.Remainder(s[2], 360) < 0 {
				seen.agreeOnSegment(t, f, s, want)
			} else {
				tally{}.agreeOnSegment(t, f, s, want)
			}
		}
	}
	seen.need(t, effort(50), inside, outside, boundary)
}

// The far end is no float once 360° is added to it.
func TestLongCrossingSegmentsAreExact(t *testing.T) {
	r, misled := rand.New(rand.NewPCG(23, 23)), 0
	rat := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	for range effort(3000) {
		near, far := 170+r.Float64(), -20-70*r.Float64()
		x := near + 1 + 8*r.Float64()
		y := 64 * (x - near) / (far + 360 - near)
		// The leg clears a spike from below if its tip has y·(far+360-near) < 64·(x-near).
		locate := func(end *big.Rat) polycarp.Location {
			end.Mul(end.Sub(end, rat(near)), rat(y))
			return [...]polycarp.Location{outside, boundary, boundary}[1+end.Cmp(rat(64*(x-near)))]
		}
		want := locate(new(big.Rat).Add(rat(far), rat(360)))
		if want != locate(rat(far+360)) {
			misled++
		}
		f := mustFence(t, polygons{{{{x, y}, {x - 0.1, -9}, {x + 0.1, -9}}}}, polycarp.LonLat())
		tally{}.agreeOnSegment(t, f, [4]float64{near, 0, far, 64}, want)
		tally{}.agreeOnSegment(t, f, [4]float64{far, 64, near, 0}, want)
	}
	if misled < effort(100) {
		t.Errorf("a rounded end would have misled on only %d legs", misled)
	}
}

// segmentDistance returns the distance from the edges to a segment that crosses none.
func segmentDistance(edges [][2][2]float64, s [4]float64) float64 {
	least := min(planeDistance(edges, s[0], s[1]), planeDistance(edges, s[2], s[3]))
	for _, e := range edges {
		least = min(least, planeDistance([][2][2]float64{{{s[0], s[1]}, {s[2], s[3]}}}, e[0][0], e[0][1]))
	}
	return least
}

func TestSegmentsWithAMargin(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(24, 24)), tally{}
	for round := range effort(120) {
		p, margin := polygons{{star(0, 0, 8, 10, 4+2*r.IntN(60)), star(0, 0, 1, 2, 6)}}, math.Pow(10, 2.5*r.Float64()-2.5)
		f, by, extra := mustFence(t, p, polycarp.Margin(margin)), 0.0, 0.0
		switch round % 3 {
		case 1:
			f, by = mustFence(t, rotated(p, 180), polycarp.Margin(margin), polycarp.ShortWay()), 180
		case 2:
			f, extra = mustFence(t, p, polycarp.Margin(margin/4)), 0.75*margin
		}
		edges := edgesOf(p)
		for range 60 {
			x, y := nearEdge(r, edges, 0)
			size := math.Pow(10, 3*r.Float64()-2.5)
			x, y = x+3*margin*r.NormFloat64(), y+3*margin*r.NormFloat64()
			s := [4]float64{x, y, x + size*r.NormFloat64(), y + size*r.NormFloat64()}
			want := polytest.LocateSegment(p, s[0], s[1], s[2], s[3])
			if want == boundary || segmentDistance(edges, s) < margin {
				want = uncertain
			}
			if got := f.LocateLeg(s[0]+by, s[1], s[2]+by, s[3], extra, 0); got != want {
				t.Fatalf("round %d, margin %v: %v is %v, want %v", round, margin, s, got, want)
			}
			seen[want]++
		}
	}
	seen.need(t, effort(300), inside, outside, uncertain)
}

// A leg along a meridian passes a spike, at the end of it where degrees are longest or shortest.
func TestLongLegsKeepTheMarginTight(t *testing.T) {
	for _, lat := range []float64{1, 30, 60, 78, -78} {
		for margins, want := range map[float64]polycarp.Location{0.99: uncertain, 1.05: outside} {
			at := earthCentred(0, lat)
			lon := 8 + margins*500/at[0]*180/math.Pi
			f := mustFence(t, polygons{{{{lon, lat}, {lon + 1, lat - 0.1}, {lon + 1, lat + 0.1}}}}, polycarp.MarginMeters(500))
			if got := f.LocateSegment(8, -89, 8, 90); got != want {
				t.Errorf("at %v° and %v margins: got %v", lat, margins, got)
			}
		}
	}
}

func TestLegFromOnePolygonIntoAnother(t *testing.T) {
	p := polygons{{rectangle(0, 0, 10, 10)}, {rectangle(7, 0, 20, 10)}, {rectangle(17.5, 0, 30, 10)}}
	for margin, want := range map[float64]polycarp.Location{0: inside, 1: inside, 1.2499: inside, 4.5: uncertain} {
		if got := mustFence(t, p, polycarp.Margin(margin)).LocateSegment(5, 4, 25, 6); got != want {
			t.Errorf("margin %v: got %v, want %v", margin, got, want)
		}
	}
}
