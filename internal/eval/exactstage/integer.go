package exactstage

import (
	"math"
	"math/bits"

	"github.com/stablefp/stablefp/internal/ir"
)

// compareIntegers returns the real order of the sides of the comparison id, or 0.
func (r *Runner) compareIntegers(args []float64, id ir.ID) ir.Order {
	p := r.polynomials[id].Load()
	if p == nil {
		p = compile(r.program, &r.program.Nodes[id])
		r.polynomials[id].Store(p)
	}
	// Clearing registers is a good part of the cost, so few are asked for.
	switch count := len(p.leaves) + len(p.steps); {
	case len(p.steps) == 0:
		return 0
	case count <= 16:
		return p.order(args, new([16]wide)[:])
	case count <= 40:
		return p.order(args, new([40]wide)[:])
	}
	return p.orderOfLarge(args)
}

func (p *polynomial) orderOfLarge(args []float64) ir.Order {
	return p.order(args, new([maxRegisters]wide)[:])
}

// order returns the order of the polynomial and 0, or 0 if its value may not fit a wide.
//
// Every float is an integer times a power of two. So one power of two turns all
// the leaves into integers, on which the steps are exact.
func (p *polynomial) order(args []float64, registers []wide) ir.Order {
	low, high := p.span(args)
	width := high - low
	switch {
	case width < 0: // every leaf is 0
		return ir.Same
	case p.degree*width+p.weightBits >= wideBits && !p.cancelsEnough(args, low):
		return 0
	}
	short := width <= p.wordBits
	if short && -1022 <= low && low <= 1022 {
		scale := math.Float64frombits(uint64(1023-low) << 52) // 2^−low
		for i, l := range p.leaves {
			registers[i] = wideOf(int64(l.value(args) * scale))
		}
	} else {
		for i, l := range p.leaves {
			integer, exponent := split(l.value(args))
			registers[i] = shifted(integer, uint(exponent-low))
		}
	}
	results := registers[len(p.leaves):][:len(p.steps)]
	for i, s := range p.steps {
		switch z, x, y := &results[i], &registers[s.x], &registers[s.y]; {
		case s.op == ir.Sub:
			z.setDifference(x, y)
		case s.op == ir.Add:
			z.setSum(x, y)
		case s.linear && short:
			z.setWordProduct(x, y)
		default:
			z.setProduct(x, y)
		}
	}
	return ir.OrderOfSign(results[len(results)-1].sign())
}

func (l leaf) value(args []float64) float64 {
	if l.param < 0 {
		return l.constant
	}
	return args[l.param]
}

// unpack returns |x| as significand·2^exponent.
func unpack(x float64) (significand uint64, exponent int) {
	b := math.Float64bits(x)
	biased := int(b >> 52 & 0x7ff)
	return b&(1<<52-1) | uint64(min(biased, 1))<<52, max(biased, 1) - 1075
}

// split returns x as integer·2^exponent, with the integer odd or 0.
func split(x float64) (integer int64, exponent int) {
	significand, exponent := unpack(x)
	zeros := bits.TrailingZeros64(significand)
	if integer = int64(significand >> zeros); x < 0 {
		integer = -integer
	}
	return integer, exponent + zeros
}

// span returns exponents such that each leaf is a multiple of 2^low and below 2^high.
func (p *polynomial) span(args []float64) (low, high int) {
	low, high = math.MaxInt16, math.MinInt16
	for _, l := range p.leaves {
		if significand, exponent := unpack(l.value(args)); significand != 0 {
			low, high = min(low, exponent+bits.TrailingZeros64(significand)), max(high, exponent+53)
		}
	}
	return low, high
}

// cancelsEnough reports whether the result fits a wide, though its terms may not.
// A close call has lost about fifty bits to cancellation, as floats can show.
//
// Scaled by 2^−low the leaves are integers, so nothing underflows. A term that
// meets r roundings is off by under 1.01·r·u of itself, and size, the sum of the
// terms' magnitudes, is as accurate. An overflow fails the test.
func (p *polynomial) cancelsEnough(args []float64, low int) bool {
	type estimate struct{ value, size float64 }
	var registers [maxRegisters]estimate
	for i, l := range p.leaves {
		x := math.Ldexp(l.value(args), -low)
		registers[i] = estimate{x, math.Abs(x)}
	}
	var z estimate
	for i, s := range p.steps {
		switch x, y := registers[s.x], registers[s.y]; s.op {
		case ir.Add:
			z = estimate{x.value + y.value, x.size + y.size}
		case ir.Sub:
			z = estimate{x.value - y.value, x.size + y.size}
		default:
			z = estimate{float64(x.value * y.value), float64(x.size * y.size)}
		}
		if int(max(s.x, s.y)) < len(p.leaves) { // the operands are exact, so this is one term
			z.size = math.Abs(z.value)
		}
		registers[len(p.leaves)+i] = z
	}
	return math.Abs(z.value)+float64(float64(p.roundings)*0x1p-52*z.size) < 0x1p254
}
