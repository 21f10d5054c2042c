package fpcore

import (
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// maxPreText is how many bytes of preconditions one text may turn into trees,
// which take up to 150 times as much. Past it, Core.Pre is True.
const maxPreText = 256 << 10

// readPre returns the conjuncts of pre that convert to plain conditions.
func (r *reader) readPre(form, pre *datum, symbols, params []string) expr.Cond {
	if pre == nil || r.preText+len(pre.text()) > maxPreText {
		return expr.True()
	}
	r.preText += len(pre.text())
	c := newConverter(r, form, nil) // the program's precision does not apply to :pre
	c.inPre, c.format = true, ir.Binary64
	for i, name := range symbols {
		c.scope.push(name, value{stmt: expr.Var(params[i])})
	}
	all := expr.And(c.conjuncts(nil, pre)...)
	if _, tooDeep := all.(*expr.Invalid); tooDeep {
		return expr.True()
	}
	return all
}

// conjuncts appends the parts of d that convert, looking through and and let.
func (c *converter) conjuncts(found []expr.Cond, d *datum) []expr.Cond {
	// A failure leaves its lets open, and they must not capture later names.
	defer c.closeLets(len(c.opened))
	switch head := d.head(); {
	case head == "and":
		for _, item := range d.items()[1:] {
			found = c.conjuncts(found, item)
		}
		return found
	case (head == "let" || head == "let*") && checkLet(d) == nil:
		if c.bindAll(d, d.items()[1].items(), 1, c.openLet) == nil {
			found = c.conjuncts(found, d.items()[2])
		}
		return found
	}
	if v, err := c.truth(d); err == nil && isPlain(v.cond) {
		found = append(found, v.cond)
	}
	return found
}

// isPlain reports whether cond is valid, and holds no statement.
func isPlain(cond expr.Cond) bool {
	for n := range expr.Preorder(cond) {
		switch n.(type) {
		case *expr.Nested, *expr.Invalid:
			return false
		}
	}
	return true
}
