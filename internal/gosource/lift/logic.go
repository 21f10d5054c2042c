package lift

import "github.com/stablefp/stablefp/expr"

// This file makes truth values and choices, and simplifies them as it goes.

func (b *terms) truth(holds bool) *Term {
	if holds {
		return b.constant(Bool, 1)
	}
	return b.constant(Bool, 0)
}

func (t *Term) isTrue() bool { return t.Kind == Constant && t.Number != 0 }

// isFalse is also true of nil, which is stored as 0.
func (t *Term) isFalse() bool { return t.Kind == Constant && t.Number == 0 }

func (t *Term) negates(u *Term) bool {
	return t.Op == expr.OpNot && t.Args[0] == u || u.Op == expr.OpNot && u.Args[0] == t
}

func (b *terms) not(c *Term) *Term {
	switch {
	case c.Kind == Constant:
		return b.truth(c.isFalse())
	case c.Op == expr.OpNot:
		return c.Args[0]
	}
	return b.intern(Connective, Bool, expr.OpNot, 0, c)
}

func (b *terms) and(c, d *Term) *Term { return b.connect(expr.OpAnd, b.truth(false), c, d) }

func (b *terms) or(c, d *Term) *Term { return b.connect(expr.OpOr, b.truth(true), c, d) }

// connect returns c && d or c || d. Decisive is the value of one operand that settles the whole.
func (b *terms) connect(op expr.Op, decisive, c, d *Term) *Term {
	switch {
	case c == decisive || d == decisive || c.negates(d):
		return decisive
	case c.Kind == Constant:
		return d
	case d.Kind == Constant || c == d:
		return c
	case d.Kind == Connective && d.Op != op && d.Op != expr.OpNot && d.Args[0].negates(c):
		return b.connect(op, decisive, c, d.Args[1]) // c || !c && e is c || e
	}
	return b.intern(Connective, Bool, op, 0, c, d)
}

// choose returns x if c holds, and otherwise y.
func (b *terms) choose(c, x, y *Term) *Term {
	switch {
	case c.isTrue() || x == y:
		return x
	case c.isFalse():
		return y
	case c.Op == expr.OpNot:
		return b.choose(c.Args[0], y, x)
	case x.Kind == Choice && x.Args[0] == c:
		return b.choose(c, x.Args[1], y)
	case y.Kind == Choice && y.Args[0] == c:
		return b.choose(c, x, y.Args[2])
	case x.Kind == tuple && y.Kind == tuple && len(x.Args) == len(y.Args):
		parts := make([]*Term, len(x.Args))
		for i := range parts {
			parts[i] = b.choose(c, x.Args[i], y.Args[i])
		}
		return newTuple(x.typ, parts)
	case x.Sort != y.Sort: // two values of an interface type
		return b.intern(Choice, Other, 0, 0, c, x, y)
	case x.Sort == Bool && y.isTrue():
		return b.or(b.not(c), x)
	case x.Sort == Bool && x.isTrue():
		return b.or(c, y)
	case x.Sort == Bool:
		return b.or(b.and(c, x), b.and(b.not(c), y))
	}
	return b.intern(Choice, x.Sort, 0, 0, c, x, y)
}

// inArms applies a function of two terms to each arm of whichever is a choice
// that passes split. It returns nil if neither is.
func (b *terms) inArms(what string, x, y *Term, split func(*Term) bool, apply func(x, y *Term) *Term) *Term {
	switch {
	case x.Kind == Choice && split(x):
		return b.remember(derivation{what, x, y}, func() *Term {
			return b.choose(x.Args[0], apply(x.Args[1], y), apply(x.Args[2], y))
		})
	case y.Kind == Choice && split(y):
		return b.remember(derivation{what, x, y}, func() *Term {
			return b.choose(y.Args[0], apply(x, y.Args[1]), apply(x, y.Args[2]))
		})
	}
	return nil
}

func (t *Term) isZero() bool { return t.isFalse() }
