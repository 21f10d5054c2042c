package exactstage

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A polynomial is the difference of a comparison's sides, compiled for integers.
//
// Every term has the same degree in the leaves, so multiplying all the leaves by
// one power of two keeps the sign. Registers hold the leaves, then the steps.
type polynomial struct {
	leaves     []leaf
	steps      []step
	shape          // of the result
	weightBits int // its weight is at most 2 to this power
	wordBits   int // leaves this short keep the operands of each product of degree 2 within an int64
}

// A leaf is the argument numbered param or, if that is negative, a constant.
type leaf struct {
	param    int
	constant float64
}

// A step applies ir.Add, ir.Sub or ir.Mul to two earlier registers.
type step struct {
	op     ir.Op
	x, y   uint8
	linear bool // it multiplies two numbers of degree 1
}

// A shape bounds a number: if the leaves are below B, it is below weight·B^degree.
type shape struct {
	degree    int
	weight    float64
	roundings int // that any one term meets, if the steps are done in floats
}

const (
	maxRegisters = 256
	maxDegree    = 16
)

// An operand is a leaf or a step while compiling, when the number of leaves is not yet known.
type operand struct {
	index  int
	isLeaf bool
	shape
}

type compiler struct {
	program  *ir.Program
	result   polynomial
	operands [][2]operand // of each step
	done     map[ir.ID]operand
	visits   int
	failed   bool
}

// compile returns the polynomial of the comparison n. It has no steps if n holds
// other operations or a rounded literal, or is too large.
func compile(p *ir.Program, n *ir.Node) *polynomial {
	c := compiler{program: p, done: map[ir.ID]operand{}, result: polynomial{wordBits: 62}}
	gap := c.node(n.Args[0])
	if right := &p.Nodes[n.Args[1]]; gap.isLeaf || right.Op != ir.Const || right.Value != 0 || right.Real != nil {
		gap = c.step(ir.Sub, gap, c.node(n.Args[1]))
	}
	if c.failed || len(c.result.leaves)+len(c.result.steps) > maxRegisters {
		return new(polynomial)
	}
	register := func(x operand) uint8 {
		if x.isLeaf {
			return uint8(x.index)
		}
		return uint8(len(c.result.leaves) + x.index)
	}
	for i, pair := range c.operands {
		c.result.steps[i].x, c.result.steps[i].y = register(pair[0]), register(pair[1])
	}
	c.result.shape, c.result.weightBits = gap.shape, bitsOf(gap.weight)
	return &c.result
}

func (c *compiler) node(id ir.ID) (x operand) {
	if x, ok := c.done[id]; ok {
		return x
	}
	if c.visits++; c.failed || c.visits > maxRegisters {
		c.failed = true
		return x
	}
	switch n := &c.program.Nodes[id]; {
	case n.Op == ir.Param:
		x = c.leaf(leaf{param: n.Index})
	case n.Op == ir.Const && n.Real == nil:
		x = c.constant(n.Value)
	case n.Op == ir.Add || n.Op == ir.Sub || n.Op == ir.Mul:
		x = c.step(n.Op, c.node(n.Args[0]), c.node(n.Args[1]))
	case n.Op == ir.FMA:
		x = c.step(ir.Add, c.step(ir.Mul, c.node(n.Args[0]), c.node(n.Args[1])), c.node(n.Args[2]))
	case n.Op == ir.Neg:
		x = c.step(ir.Sub, c.constant(0), c.node(n.Args[0]))
	default:
		c.failed = true
	}
	c.done[id] = x
	return x
}

func (c *compiler) constant(x float64) operand { return c.leaf(leaf{-1, x}) }

func (c *compiler) leaf(l leaf) operand {
	index := slices.Index(c.result.leaves, l)
	if index < 0 {
		index, c.result.leaves = len(c.result.leaves), append(c.result.leaves, l)
	}
	return operand{index, true, shape{degree: 1, weight: 1}}
}

// step adds an operation. The operand of a sum that has the lower degree is first multiplied by ones.
func (c *compiler) step(op ir.Op, x, y operand) operand {
	for op != ir.Mul && x.degree != y.degree && !c.failed {
		if x.degree < y.degree {
			x = c.step(ir.Mul, x, c.constant(1))
		} else {
			y = c.step(ir.Mul, y, c.constant(1))
		}
	}
	result := shape{x.degree, interval.AddUp(x.weight, y.weight), max(x.roundings, y.roundings) + 1}
	if op == ir.Mul {
		result = shape{x.degree + y.degree, interval.MulUp(x.weight, y.weight), x.roundings + y.roundings + 1}
	}
	if c.failed = c.failed || result.degree > maxDegree || result.weight > 0x1p200; c.failed {
		return operand{}
	}
	linear := op == ir.Mul && result.degree == 2
	if linear {
		c.result.wordBits = min(c.result.wordBits, 63-bitsOf(max(x.weight, y.weight)))
	}
	c.result.steps, c.operands = append(c.result.steps, step{op: op, linear: linear}), append(c.operands, [2]operand{x, y})
	return operand{len(c.operands) - 1, false, result}
}

// bitsOf returns the least n such that x ≤ 2ⁿ.
func bitsOf(x float64) int {
	fraction, exponent := math.Frexp(x)
	if fraction == 0.5 {
		return exponent - 1
	}
	return exponent
}
