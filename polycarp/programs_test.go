package polycarp_test

import (
	"fmt"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func quarterTurns(t *testing.T, ring [][2]float64, x, y float64) (sum float64) {
	for i, v := range ring {
		w := ring[(i+1)%len(ring)]
		turns, err := polycarp.WindingNumberEdge().Eval(v[0], v[1], w[0], w[1], x, y)
		if err != nil {
			t.Fatal(err)
		}
		sum += turns
	}
	return sum
}

func TestWindingNumberEdgeAddsUp(t *testing.T) {
	square, triangle := [][2]float64{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, [][2]float64{{0, 0}, {0, 4}, {4, 1}}
	for _, c := range []struct {
		ring       [][2]float64
		x, y, want float64
	}{
		{square, 1, 1, 4},
		{square, 1, -1, 0}, // −1 as the paper prints it
		{square, 5, 1, 0},
		{square, -1, 5, 0},
		{triangle, 1, 2, -4},
		{triangle, 3, 2, 0},
		{triangle, 2, 0.25, 0},
	} {
		if got := quarterTurns(t, c.ring, c.x, c.y); got != c.want {
			t.Errorf("%v around (%v, %v): got %v, want %v", c.ring, c.x, c.y, got, c.want)
		}
	}
}

func ExampleEpsLine() {
	fmt.Println(polycarp.EpsLine().Eval(1, 2, 3, 4))
	// Output: 1 <nil>
}
