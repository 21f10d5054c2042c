package certify

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/analysis/roundoff"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/transform/certify/internal/gappa"
)

// Bounds are the figures that Gappa has proved. Each says that a value is finite
// in floats, defined in the reals, and no further than this from its real value.
// They may be above or below package errbound's.
type Bounds struct {
	// Epsilons has the bound of each side of each test, for beta.Fixed. It holds
	// throughout the ranges, wherever the tests inside that side go the same way
	// in both runs. Exact constants and exact parameters are left out.
	Epsilons map[expr.Num]float64
	// Result is the bound of the result where every test goes the same way in
	// both runs, like errbound's Stable.
	Result float64
	// ResultErr is not nil if only the tests could be certified, and says why.
	// Result is then +Inf.
	ResultErr error
}

// Gappa has the gappa command prove bounds on f's round-off for inputs within
// ranges. It writes the script that gappa accepted, which anyone can check again,
// and returns the figures that the script states. The options are those of
// [errbound.Of], but for [errbound.Assuming].
//
// The function may use + − × ÷, Sqrt, FMA, Neg, Abs, Min, Max, Floor, Ceil, Trunc
// and Round, with conditionals and loops. For anything else, and for a value that
// may overflow or be undefined, the error wraps [ErrUnsupported] and names it. The
// error wraps [errbound.ErrRange] for a bad or missing range, and os/exec's
// ErrNotFound if gappa is not installed. After those, nothing has been written.
//
// See docs/reference/certificates.md.
func Gappa(w io.Writer, f *expr.Func, ranges expr.Ranges, opts ...errbound.Option) (Bounds, error) {
	none := Bounds{Result: math.Inf(1)}
	if w == nil {
		return none, errors.New("certify: the writer is nil")
	}
	g, err := graph.Of(f)
	if err != nil {
		return none, fmt.Errorf("certify: %w", err)
	}
	settings, err := roundoff.NewSettings(g.Params, opts)
	if err != nil {
		return none, gappaError(g, err)
	}
	certificate, err := gappa.Certify(g, ranges, settings)
	if err == nil {
		_, err = io.WriteString(w, certificate.Script)
	}
	if err != nil {
		return none, gappaError(g, err)
	}
	bounds := Bounds{Epsilons: map[expr.Num]float64{}, Result: certificate.Result}
	for side, epsilon := range certificate.Sides {
		bounds.Epsilons[g.Num(side)] = epsilon
	}
	if certificate.ResultErr != nil {
		bounds.ResultErr = gappaError(g, certificate.ResultErr)
	}
	return bounds, nil
}

func gappaError(g *graph.Graph, err error) error {
	if errors.As(err, new(gappa.Refusal)) {
		return fmt.Errorf("certify: %s: %w: %v", g.Name, ErrUnsupported, err)
	}
	return fmt.Errorf("certify: %s: %w", g.Name, err)
}
