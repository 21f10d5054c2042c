package interval

import "github.com/stablefp/stablefp/internal/ir"

// Orders returns the ways in which a number of x can relate to one of y.
func Orders(x, y Interval) (possible ir.Order) {
	if x.IsEmpty() || y.IsEmpty() {
		return 0
	}
	if x.Lo < y.Hi {
		possible |= ir.Less
	}
	if x.Hi > y.Lo {
		possible |= ir.Greater
	}
	if x.Lo <= y.Hi && y.Lo <= x.Hi {
		possible |= ir.Same
	}
	return possible
}
