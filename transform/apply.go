package transform

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/margin"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
)

// ErrHasWarning is wrapped by the error for a program that already contains a
// warning, on which the paper's τ is not defined.
var ErrHasWarning = errors.New("the program already contains a warning")

// An Option changes what Apply does.
type Option func(*settings)

type settings struct{ assumeInRange bool }

// AssumeInRange leaves out the check that the inputs are finite and in the
// abstraction's ranges, as the paper does. On other inputs the result may then
// be wrong without a warning.
func AssumeInRange() Option { return func(s *settings) { s.assumeInRange = true } }

// Apply is the paper's τ. On every input, the function that it returns gives
// either [expr.ErrWarning] or what f gives, bit for bit; in the second case each
// conditional of f took the branch that real arithmetic takes, and each
// discrete operation, such as [expr.Floor], made the real choice. NaN, infinities
// and inputs outside the abstraction's ranges give the warning.
//
// [expr.ErrLoopLimit] comes only from a loop that passes its limit in real
// arithmetic too. The size of the result is linear in f's.
func Apply(f *expr.Func, abstraction beta.Abstraction, opts ...Option) (*expr.Func, error) {
	var s settings
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	g, err := graph.Of(f)
	if err != nil {
		return nil, fmt.Errorf("transform: %w", err)
	}
	body, err := transformBody(f, g, abstraction, s)
	if err == nil {
		f, err = f.WithBody(body)
	}
	if err != nil {
		return nil, fmt.Errorf("transform: %s: %w", g.Name, err)
	}
	return f, nil
}

func transformBody(f *expr.Func, g *graph.Graph, abstraction beta.Abstraction, s settings) (expr.Stmt, error) {
	if abstraction == nil {
		return nil, errors.New("the abstraction is nil")
	}
	// The tree is searched, since the graph lacks a let that nothing reads.
	hasLets := false
	for n := range expr.Preorder(f.Body()) {
		_, isLet := n.(*expr.Binding)
		hasLets = hasLets || isLet
		if n == expr.Warning() {
			return nil, ErrHasWarning
		}
	}
	rule, domain, err := abstraction.Prepare(f)
	if err != nil {
		return nil, err
	}
	if rule == nil {
		return nil, errors.New("the abstraction gave a nil rule")
	}
	if _, ours := abstraction.(interface{ KnowsEveryOperation() }); !ours {
		if rule, err = backedByDynamic(f, g, rule); err != nil {
			return nil, err
		}
	}
	t := newTau(g, rule)
	body := t.stmt(g.Root)
	// The passes below are slow on a body that is too large, so it is refused first.
	t.size.Add(body)
	if err := cmp.Or(t.err, t.size.Err()); err != nil {
		return nil, err
	}
	if !s.assumeInRange {
		body = checkInputs(f, g, domain, body)
	}
	if bad, ok := body.(*expr.Invalid); ok {
		return nil, bad.Err()
	}
	if hasLets { // finding their names lowers f again
		body = restoreLets(g, body)
	}
	return body, nil
}

// checkInputs makes body warn outside domain and on each non-finite input.
func checkInputs(f *expr.Func, g *graph.Graph, domain expr.Cond, body expr.Stmt) expr.Stmt {
	var checks []expr.Cond
	if domain != nil && domain != expr.True() {
		checks = append(checks, domain)
	}
	guarded := func() expr.Stmt {
		if len(checks) == 0 {
			return body
		}
		return expr.If(expr.And(checks...), body).Else(expr.Warning())
	}
	caught := catchesNonFinite(f.Params(), guarded())
	for _, v := range f.Params() {
		if !caught(v) {
			checks = append(checks, margin.Within(g.Format, v, ir.Anywhere))
		}
	}
	return guarded()
}
