// Package betatest tests that an abstraction of your own never trusts a guard wrongly.
// Start with [Check]:
//
//	if err := betatest.Check(myAbstraction); err != nil {
//		t.Fatal(err)
//	}
package betatest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/exprtest"
)

// An Option adjusts Check.
type Option func(*settings)

type settings struct {
	programs   int
	seed       int
	generating []exprtest.Option
	given      []*expr.Func
}

// WithPrograms sets the number of programs to try; the default is 300.
func WithPrograms(n int) Option { return func(s *settings) { s.programs = n } }

// WithSeed picks another series of programs and inputs.
func WithSeed(seed int) Option { return func(s *settings) { s.seed = seed } }

// WithGenerator passes options to exprtest, which makes the programs and inputs:
// a format, ranges, or the operations that the abstraction knows.
func WithGenerator(opts ...exprtest.Option) Option {
	return func(s *settings) { s.generating = append(s.generating, opts...) }
}

// WithFuncs tries the given functions in turn, in place of generated programs.
func WithFuncs(funcs ...*expr.Func) Option {
	return func(s *settings) { s.given = append(s.given, funcs...) }
}

// A Counterexample is an input on which an abstraction is wrong about a guard.
type Counterexample struct {
	Func  *expr.Func
	Args  []float64
	Guard expr.Cond
	Pair  beta.Pair
	// Property is 1 if Pair.Pos holds wrongly, and 2 if Pair.Neg does.
	Property int

	float, real string // the guard's outcomes
}

func (c *Counterexample) Error() string {
	name, claim := "β⁺", c.Pair.Pos
	if c.Property == 2 {
		name, claim = "β⁻", c.Pair.Neg
	}
	var at []string
	for i, v := range c.Func.Params() {
		at = append(at, fmt.Sprintf("%v = %v", v, c.Args[i]))
	}
	return fmt.Sprintf("betatest: property %d fails at %s\n  the guard %v is %s in floating point and %s in real arithmetic,\n  yet %s holds: %v\n%v",
		c.Property, strings.Join(at, ", "), c.Guard, c.float, c.real, name, claim, c.Func)
}

const (
	inputsEach  = 40
	largestSize = 24
)

// Check looks for an input on which a's β⁺ or β⁻ holds though the guard is not
// true, or not false, in both float and real arithmetic. It tries programs from
// the smallest up, on inputs at their guards' boundaries, and gives the same
// answer every time.
//
// It returns a [*Counterexample], or nil if it finds none. A program that a
// refuses with an error is skipped; it is an error if no guard is left to check.
func Check(a beta.Abstraction, opts ...Option) error {
	s := settings{programs: 300}
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	if a == nil {
		return errors.New("betatest: the abstraction is nil")
	}
	checked, refusal := 0, errors.New("no input reached a guard within the abstraction's domain")
	for i := range s.programs {
		f, inputs, err := s.draw(i)
		if err != nil {
			return err
		}
		subject, err := prepare(f, a)
		if err != nil {
			refusal = err
			continue
		}
		for _, args := range inputs {
			if found := subject.check(args); found != nil {
				return shrink(a, found)
			}
		}
		checked += subject.checked
	}
	if checked == 0 {
		return fmt.Errorf("betatest: nothing was checked: %w", refusal)
	}
	return nil
}

// draw returns program i and its inputs.
func (s *settings) draw(i int) (f *expr.Func, inputs [][]float64, err error) {
	defer func() {
		// Outside a test, a generator can report a bad option only by a panic.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("betatest: %v", cause)
		}
	}()
	seed := (s.seed*s.programs + i) * inputsEach
	if len(s.given) > 0 {
		f = s.given[i%len(s.given)]
	} else {
		size := []exprtest.Option{exprtest.WithSize(largestSize * i / s.programs)}
		f = exprtest.Funcs(slices.Concat(size, s.generating)...).Example(seed)
	}
	generator := exprtest.Inputs(f, s.generating...)
	for k := range inputsEach {
		inputs = append(inputs, generator.Example(seed+k))
	}
	return f, inputs, nil
}

// shrink returns the smallest part of the guard that is a counterexample alone, or else c.
func shrink(a beta.Abstraction, c *Counterexample) *Counterexample {
	best := c
	for n := range expr.Preorder(c.Guard) {
		part, ok := n.(expr.Cond)
		if !ok {
			continue
		}
		f, err := c.Func.WithBody(expr.If(part, expr.Const(1)).Else(expr.Const(0)))
		if err != nil || f.Size() >= best.Func.Size() {
			continue
		}
		if subject, err := prepare(f, a); err == nil {
			if found := subject.check(c.Args); found != nil {
				best = found
			}
		}
	}
	return best
}
