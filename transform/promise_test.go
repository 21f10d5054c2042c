package transform_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/testkit/oracle"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/exact"
)

// A trial is a program and its safe forms, checked against the oracle.
type trial struct {
	f         *expr.Func
	reference *oracle.Program
	guarded   map[string]*expr.Func
	corrected *transform.Corrected
}

// A tally shows that the hard cases were met.
type tally map[string]int

func (c tally) require(t *testing.T, least int, kinds ...string) {
	t.Helper()
	t.Log(c)
	for _, kind := range kinds {
		if c[kind] < least {
			t.Errorf("met %q %d times, want at least %d", kind, c[kind], least)
		}
	}
}

func box(f *expr.Func, lo, hi float64) expr.Ranges {
	ranges := expr.Ranges{}
	for _, v := range f.Params() {
		ranges[v.Name()] = expr.Interval{Lo: lo, Hi: hi}
	}
	return ranges
}

// abstractions returns Dynamic, and Static and Fixed on the first of the boxes
// in which no guard can overflow or be undefined.
func abstractions(f *expr.Func, boxes ...expr.Ranges) map[string]beta.Abstraction {
	all := map[string]beta.Abstraction{"Dynamic": beta.Dynamic()}
	effort := errbound.WithSteps(2000)
	for _, ranges := range boxes {
		tests, err := errbound.Tests(f, ranges, effort)
		if err != nil {
			continue
		}
		epsilons := map[expr.Num]float64{}
		for _, test := range tests {
			c := test.Cond.(*expr.Comparison)
			epsilons[c.Left()] = max(epsilons[c.Left()], test.Epsilon)
			epsilons[c.Right()] += 0
		}
		all["Static"], all["Fixed"] = beta.Static(ranges, effort), beta.Fixed(ranges, epsilons)
		break
	}
	return all
}

func newTrial(f *expr.Func, all map[string]beta.Abstraction) (t *trial, err error) {
	t = &trial{f: f, reference: oracle.New(f), guarded: map[string]*expr.Func{}}
	for name, a := range all {
		if t.guarded[name], err = transform.Apply(f, a); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	t.corrected, err = transform.Correct(f)
	return t, err
}

func sameBits(x, y float64) bool {
	return math.Float64bits(x) == math.Float64bits(y) || math.IsNaN(x) && math.IsNaN(y)
}

// check returns an error if some form breaks its promise on args.
func (t *trial) check(args []float64, count tally) error {
	fault := func(form string, got float64, err error, want string) error {
		return fmt.Errorf("%s gives (%v, %v) at %v, want %s\n%v\n%v", form, got, err, args, want, t.f, t.guarded[form])
	}
	float, real := t.reference.Float(args), t.reference.Real(args)
	if got, err := t.f.Eval(args...); err != float.Err || err == nil && !sameBits(got, float.Float) {
		return fault("Eval", got, err, fmt.Sprint(float.Float, float.Err))
	}
	corrected := t.reference.Corrected(args)
	if real.Err == oracle.ErrUnsure || corrected.Err == oracle.ErrUnsure {
		return nil
	}
	finite := !slices.ContainsFunc(args, func(x float64) bool { return x-x != 0 })
	unstable, undefined := oracle.Parted(float, real), corrected.Err == oracle.ErrUndefined
	switch {
	case !finite:
		count["not finite"]++
	case unstable:
		count["unstable"]++
	case undefined:
		count["undefined"]++
	}
	for name, g := range t.guarded {
		got, err := g.Eval(args...)
		switch {
		case err == expr.ErrWarning:
			count[name+" warns"]++
		case finite && err == expr.ErrLoopLimit && float.Err == err && real.Err == err:
			// Both runs need that loop, so the tests in other operands do not matter.
		case !finite || unstable || undefined:
			return fault(name, got, err, "a warning")
		case err != float.Err || err == nil && !sameBits(got, float.Float):
			return fault(name, got, err, fmt.Sprint(float.Float, float.Err))
		default:
			count[name+" answers"]++
		}
	}

	got, err := t.corrected.Eval(args...)
	switch {
	case !finite:
		corrected.Err = expr.ErrWarning
	case errors.Is(err, exact.ErrUndefined) && corrected.Err != nil: // a run can meet two faults, in either order
		return nil
	}
	if err != corrected.Err || err == nil && !sameBits(got, corrected.Float) {
		return fault("Correct", got, err, fmt.Sprint(corrected.Float, corrected.Err))
	}
	return nil
}
