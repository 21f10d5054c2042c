package fpcore

import (
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// maxKeptText is the longest FPCore whose lets keep their names. In a longer
// one they could nest past expr.MaxDepth, so their values are shared instead.
const maxKeptText = 16 << 10

// isSequential reports whether each binding of the form d sees those before it.
func isSequential(d *datum) bool { return strings.HasSuffix(d.head(), "*") }

// checkClauses checks that clauses is a list of [name expression…], each of the given size.
func checkClauses(form, clauses *datum, size int) error {
	shape := form.head() + " needs a list of [name" + strings.Repeat(" expression", size-1) + "]"
	if clauses.kind() != list {
		return clauses.invalid(shape)
	}
	if err := checkWidth(clauses, maxSteps); err != nil {
		return err
	}
	seen := map[string]bool{}
	for _, clause := range clauses.items() {
		if len(clause.items()) != size || clause.head() == "" {
			return clause.invalid(shape + ", and has " + clause.brief())
		}
		if form.head() == "let*" {
			continue
		}
		if seen[clause.head()] {
			return clause.invalid(form.head() + " binds " + clause.items()[0].brief() + " twice")
		}
		seen[clause.head()] = true
	}
	return nil
}

func checkLet(d *datum) error {
	if len(d.items()) != 3 {
		return d.invalid(d.head() + " needs its bindings and one body")
	}
	return checkClauses(d, d.items()[1], 2)
}

// bindAll converts one column of clauses, and hands each value to bind: at once
// if form is sequential, and otherwise after all are converted.
func (c *converter) bindAll(form *datum, clauses []*datum, column int, bind func(name string, v value)) error {
	var waiting []value
	for _, clause := range clauses {
		v, err := c.convert(clause.items()[column])
		if err != nil {
			return err
		}
		if isSequential(form) {
			bind(clause.head(), v)
		} else {
			waiting = append(waiting, v)
		}
	}
	for i, v := range waiting {
		bind(clauses[i].head(), v)
	}
	return nil
}

func (c *converter) unbind(clauses []*datum) {
	for _, clause := range clauses {
		c.scope.pop(clause.head())
	}
}

func (c *converter) openLet(name string, v value) {
	c.scope.push(name, v)
	c.opened = append(c.opened, name)
}

// closeLets undoes all but the first n calls of openLet.
func (c *converter) closeLets(n int) {
	for _, name := range c.opened[n:] {
		c.scope.pop(name)
	}
	c.opened = c.opened[:n]
}

// let keeps a binding as an expr.Let where it shadows nothing, and otherwise
// shares its value among the uses. So no variable is ever captured.
func (c *converter) let(d *datum) (value, error) {
	if err := checkLet(d); err != nil {
		return value{}, err
	}
	clauses, outer := d.items()[1].items(), len(c.opened)
	keepsNames := c.loops == 0 && !c.inPre && len(c.form.text()) <= maxKeptText && c.isPlainlyNumber(d)
	var vars []expr.Variable
	var values []expr.Num
	err := c.bindAll(d, clauses, 1, func(name string, v value) {
		if kept := expr.Var(name); keepsNames && v.stmt != nil && !c.inUse[kept] {
			vars, values = append(vars, kept), append(values, v.num())
			v.stmt, c.inUse[kept] = kept, true
		}
		c.openLet(name, v)
	})
	if err != nil {
		return value{}, err
	}
	body, err := c.convert(d.items()[2])
	if err != nil {
		return value{}, err
	}
	c.closeLets(outer)
	for i, v := range slices.Backward(vars) {
		delete(c.inUse, v)
		body.stmt = expr.Let(v, values[i], body.stmt)
	}
	return body, nil
}

// isPlainlyNumber reports whether d's form shows that it is no truth value,
// which an expr.Let could not hold.
func (c *converter) isPlainlyNumber(d *datum) bool {
	switch d.head() {
	case "if":
		return len(d.items()) == 4 && (c.isPlainlyNumber(d.items()[2]) || c.isPlainlyNumber(d.items()[3]))
	case "let", "let*", "while", "while*", "for", "for*", "!":
		return c.isPlainlyNumber(d.items()[len(d.items())-1])
	}
	op := operations[d.head()]
	if _, isCall := c.definitionBefore(d.head(), c.form.form.offset); isCall && op >= ir.Expm1 {
		return false // as for any call: releases without this operation built that tree
	}
	return d.kind() == numeral || op.IsArithmetic()
}
