package twin

import (
	"slices"
	"strings"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/codegen"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/transform"
)

// A filter is a transformed program, ready to become the body of a generated
// function. It answers in floats where it is sure. Otherwise that of an exact twin
// asks its exact stage, and that of a guard gives up.
type filter struct {
	Program
	*codegen.Embedded
}

// newFilter transforms f. The variables of its code take no name that is in avoid.
func (out *output) newFilter(f *expr.Func, form form, avoid names) (*filter, error) {
	c := &filter{Program: Program{Function: out.function, Original: f}}
	var code codegen.Program
	var err error
	if form.isGuard {
		c.Transformed, err = transform.Apply(f, beta.Dynamic())
		code = c.Transformed
	} else {
		var corrected *transform.Corrected
		corrected, err = transform.Correct(f)
		c.Transformed, code = corrected.Filter(), corrected
	}
	if err != nil {
		return nil, err
	}
	c.Embedded, err = codegen.Embed(code, out, avoid)
	return c, err
}

// paramList declares the filter's parameters, as in "x, y float64".
func (c *filter) paramList() string {
	if len(c.Params) == 0 {
		return ""
	}
	return strings.Join(c.Params, ", ") + " " + c.Float
}

// addFunction adds a function that ends with c's statements, and the declarations
// that they need. Start is its text up to there, from its comment on.
func (out *output) addFunction(start string, c *filter, exit codegen.Exit) error {
	exit.Extended = exit.Extended || !isSignOfPolynomial(c.Original)
	statements, declarations, err := c.Write(exit)
	if err != nil {
		return err
	}
	out.decls = append(out.decls, start+statements+"\n}", declarations)
	out.programs = append(out.programs, c.Program)
	return nil
}

// isSignOfPolynomial reports whether f does nothing but compare one polynomial with
// constants. An argument that is not finite then spoils every comparison, so the
// rounded outcome will do, and is quicker than the extended reals.
func isSignOfPolynomial(f *expr.Func) bool {
	g, err := graph.Of(f)
	if err != nil {
		return false
	}
	compared := ir.None
	for _, n := range g.Nodes {
		switch {
		case n.Op.IsArithmetic() && !slices.Contains([]ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Neg}, n.Op):
			return false
		case n.Op.IsArithmetic() && slices.ContainsFunc(n.Operands(), func(arg ir.ID) bool { return g.Nodes[arg].Op == ir.Select }):
			return false
		case n.Op.Info().Class != ir.Comparison:
		case g.Nodes[n.Args[1]].Op != ir.Const || g.Nodes[n.Args[0]].Op == ir.Select || compared != ir.None && compared != n.Args[0]:
			return false
		default:
			compared = n.Args[0]
		}
	}
	return true
}
