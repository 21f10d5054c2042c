// Package beta tells package transform when the condition of an if can be trusted,
// despite rounding. Start with [Dynamic], which needs nothing but the program:
//
//	safe, err := transform.Apply(f, beta.Dynamic())
//
// [Static] takes input ranges and gives the cheapest run-time tests. [Fixed] takes
// error bounds from elsewhere. Each is one of the paper's Boolean abstractions, β⁺ and
// β⁻. To write your own, start from [Lift], and check it with package betatest.
package beta

import (
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/expr"
)

// A Pair is β⁺(φ) and β⁻(φ) for one guard φ. Both are evaluated in floating
// point, and have the paper's two properties:
//
//  1. if Pos holds, φ holds in both float and real arithmetic;
//  2. if Neg holds, φ fails in both.
//
// Where neither holds, the transformed program warns.
type Pair struct{ Pos, Neg expr.Cond }

// A Rule abstracts one guard.
//
// Package transform passes it guards with lets written out, so their variables
// are the function's parameters. The Pair must be right for finite inputs in the
// abstraction's domain that reach the guard. It may assume that all earlier
// conditionals, and those inside the guard, went the same way in float and real
// arithmetic.
//
// It may likewise assume that each discrete operation, such as [expr.Floor], made
// the real run's choice. To check that, package transform asks for β⁺ of one more
// comparison, such as abs(x − floor(x) − 0.5) < 0.5, and adds Dynamic's own test.
type Rule func(guard expr.Cond) (Pair, error)

// An Abstraction makes the rule for a function.
type Abstraction interface {
	// Prepare returns the rule for f's guards, and the condition on f's
	// parameters under which it is right; nil means all finite inputs.
	Prepare(f *expr.Func) (rule Rule, domain expr.Cond, err error)
}

// Prepare makes a Rule an Abstraction that is the same for every function.
func (r Rule) Prepare(*expr.Func) (Rule, expr.Cond, error) {
	if r == nil {
		return nil, nil, errors.New("beta: the rule is nil")
	}
	return r, nil, nil
}

// Lift extends a rule for comparisons to ∧, ∨, ¬, true and false, as in the
// paper's Example 1.
func Lift(compare func(*expr.Comparison) (Pair, error)) Rule {
	if compare == nil {
		return nil
	}
	return func(guard expr.Cond) (Pair, error) {
		if bad, ok := expr.Not(guard).(*expr.Invalid); ok {
			return Pair{}, fmt.Errorf("beta: the guard is nil or invalid: %w", bad.Err())
		}
		return lifting{compare, map[expr.Cond]Pair{}}.lift(guard)
	}
}

type lifting struct {
	compare func(*expr.Comparison) (Pair, error)
	done    map[expr.Cond]Pair
}

func (l lifting) lift(guard expr.Cond) (pair Pair, err error) {
	if pair, ok := l.done[guard]; ok {
		return pair, nil
	}
	switch guard := guard.(type) {
	case *expr.Truth:
		if pair = (Pair{expr.True(), expr.False()}); !guard.Bool() {
			pair = Pair{pair.Neg, pair.Pos}
		}
	case *expr.Comparison:
		if pair, err = l.compare(guard); err != nil {
			return Pair{}, err
		}
	case *expr.Connective:
		var parts [2]Pair
		for i, arg := range guard.Args() {
			if parts[i], err = l.lift(arg); err != nil {
				return Pair{}, err
			}
		}
		switch a, b := parts[0], parts[1]; guard.Op() {
		case expr.OpAnd:
			pair = Pair{expr.And(a.Pos, b.Pos), expr.Or(a.Neg, b.Neg)}
		case expr.OpOr:
			pair = Pair{expr.Or(a.Pos, b.Pos), expr.And(a.Neg, b.Neg)}
		default:
			pair = Pair{a.Neg, a.Pos}
		}
	}
	l.done[guard] = pair
	return pair, nil
}

func pairOf(pos, neg expr.Cond) Pair { return Pair{pos, neg} }
