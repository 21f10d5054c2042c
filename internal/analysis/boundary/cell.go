package boundary

import (
	"math"

	"github.com/stablefp/stablefp/internal/ir"
)

// cell returns the choice of the line's discrete node at args, or NaN if it makes none.
func (l line) cell() float64 {
	var args [2]float64
	l.run.Reset(l.args)
	for i, arg := range l.comparison.Deciders() {
		var err error
		if args[i], err = l.run.Value(arg); err != nil || math.IsNaN(args[i]) {
			return math.NaN()
		}
	}
	switch x, y := args[0], args[1]; l.comparison.Op {
	case ir.Copysign:
		return math.Copysign(1, x)
	case ir.Mod:
		return math.Round((x - math.Mod(x, y)) / y)
	}
	return ir.Binary64.Apply(l.comparison.Op, args[0], 0, 0)
}

// atCell is at for a discrete node, which it reads as the comparison of being at
// home with being elsewhere. There is no gap to follow downhill.
func (l line) atCell(x float64) probe {
	switch cell := l.cell(); {
	case math.IsNaN(cell):
		return probe{x, ir.Unordered, math.Inf(1)}
	case cell == l.home:
		return probe{x, ir.Less, 1}
	}
	return probe{x, ir.Greater, 1}
}
