package realnum

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

// Package realtwin tests whole twins. These tests are for the edges that those seldom reach.

// askInDoubt asks a question that two floats cannot answer.
func askInDoubt(t *testing.T, z *Run) {
	if !z.Equal(z.Of(1).Div(z.Of(49)).Mul(z.Of(49)), z.Of(1)) {
		t.Error("1/49·49 is not 1")
	}
}

func panicOfRun(body func(z *Run)) (cause any) {
	defer func() { cause = recover() }()
	var z Run
	z.Do("F", func() { body(&z) })
	return nil
}

func TestRunTakesStoresBackInReverse(t *testing.T) {
	var z Run
	var seen [][]int
	ns := []int{1, 2, 3}
	z.Do("F", func() {
		seen = append(seen, slices.Clone(ns))
		*At(&z, &ns[1]) += 10
		Append(&z, ns[:1], 7, 8)
		Copy(&z, ns, ns[1:])
		*At(&z, &ns[1]) += 10
		askInDoubt(t, &z)
	})
	if len(seen) != 2 || !slices.Equal(seen[1], []int{1, 2, 3}) || !slices.Equal(ns, []int{7, 18, 8}) {
		t.Errorf("the runs started with %v, and left %v", seen, ns)
	}
}

func TestRunEndsTrialAtLimitOfStores(t *testing.T) {
	for stores, wantRuns := range map[int]int{maxStores: 1, maxStores + 1: 2} {
		var z Run
		runs, counts := 0, make([]int, stores)
		z.Do("F", func() {
			runs++
			for i := range 2 * stores { // a second store to a place is free
				*At(&z, &counts[i%stores])++
			}
		})
		if runs != wantRuns || slices.Min(counts) != 2 || slices.Max(counts) != 2 {
			t.Errorf("%d places took %d runs, and counted to %d", stores, runs, slices.Max(counts))
		}
	}
}

func TestRunPassesOnOtherPanics(t *testing.T) {
	for _, isPastTrial := range []bool{false, true} {
		n := 0
		cause := panicOfRun(func(z *Run) {
			if *At(z, &n)++; isPastTrial {
				z.Effect()
			}
			panic("its own")
		})
		if cause != "its own" || n != 1 {
			t.Errorf("past the trial %v: got the panic %v after %d stores", isPastTrial, cause, n)
		}
	}
}

func TestRunLimitsALoop(t *testing.T) {
	for name, c := range map[string]struct {
		turn     func(z *Run)
		turns    int64 // that have been made
		wantMore int64
	}{
		"by its turns": {func(*Run) {}, maxTurns - 5, 5},
		"by its work":  {func(z *Run) { z.Effect(); z.work.Add(maxWork / 4) }, 0, 4},
	} {
		var made int64
		err, _ := panicOfRun(func(z *Run) {
			loop := Loop{turns: c.turns}
			for made = 0; made < 100; made++ {
				z.Turn(&loop, "f.go:3:2")
				c.turn(z)
			}
		}).(error)
		if !errors.Is(err, ErrWorkLimit) || !strings.Contains(err.Error(), "f.go:3:2") || made != c.wantMore {
			t.Errorf("%s: got %v after %d turns, want the limit after %d", name, err, made, c.wantMore)
		}
	}
}

func TestRunLimitsDepthAndNotCalls(t *testing.T) {
	if cause := panicOfRun(func(z *Run) {
		for range 3 * maxCalls {
			z.Enter("f.go:1:1")
		}
	}); cause != nil {
		t.Error(cause)
	}
}
