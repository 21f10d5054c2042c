package exactstage

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/eval/realnum"
	"github.com/stablefp/stablefp/internal/ir"
)

// A fraction is an exact real value. Its denominator is positive; an empty one stands for 1.
type fraction struct {
	num, den expansion
	known    bool
}

// A literal is a real constant, made ready for each stage.
type literal struct {
	quick    realnum.Real
	num, den []float64 // nil if too large for float64
}

func newLiteral(r *big.Rat) literal {
	return literal{realnum.OfRat(r), termsOf(r.Num()), termsOf(r.Denom())}
}

func termsOf(n *big.Int) (terms []float64) {
	if n.BitLen() > 1000 {
		return nil
	}
	for rest := new(big.Int).Set(n); rest.Sign() != 0; {
		term, _ := rest.Float64()
		taken, _ := big.NewFloat(term).Int(nil)
		terms = append(terms, term)
		rest.Sub(rest, taken)
	}
	return terms
}

// compareExactly returns the real order of a and b, or 0 if expansions cannot hold them.
func (r *run) compareExactly(f *frame, a, b ir.ID) ir.Order {
	if r.exact == nil {
		r.exact = r.borrow()
		r.exact.fractions = zeroed(r.exact.fractions, len(r.program.Nodes))
		r.exact.terms, r.exact.lost = r.exact.terms[:0], false
	}
	sign := r.exact.compare(r.fraction(f, a), r.fraction(f, b))
	if r.exact.lost {
		return 0
	}
	return ir.OrderOf(sign, 0)
}

// fraction returns the real value of id, unless the scratch is lost.
func (r *run) fraction(f *frame, id ir.ID) fraction {
	s, n := r.exact, &r.program.Nodes[id]
	if s.lost || s.fractions[id].known {
		return s.fractions[id]
	}
	var result fraction
	if n.Op == ir.Select {
		if guard := r.decide(f, n.Args[0]); guard == ir.Maybe {
			s.lost = true
		} else {
			result = r.fraction(f, arm(n, guard))
		}
	} else if n.Op.IsArithmetic() {
		var args [3]fraction
		for i, arg := range n.Operands() {
			args[i] = r.fraction(f, arg)
		}
		result = s.apply(n.Op, args[0], args[1], args[2])
	} else if n.Op == ir.Param {
		result.num = s.floats(f.args[n.Index])
	} else if l := r.literals[id]; l.num != nil && l.den != nil {
		result.num, result.den = s.floats(l.num...), s.floats(l.den...)
	} else if n.Op == ir.Const && n.Real == nil {
		result.num = s.floats(n.Value)
	} else {
		s.lost = true
	}
	result.known = true
	s.fractions[id] = result
	return result
}

func (s *scratch) apply(op ir.Op, x, y, z fraction) fraction {
	switch op {
	case ir.Add:
		return s.add(x, 1, y)
	case ir.Sub:
		return s.add(x, -1, y)
	case ir.Mul:
		return s.multiply(x, y)
	case ir.FMA:
		return s.add(s.multiply(x, y), 1, z)
	case ir.Div:
		sign := s.sign(y.num)
		s.lost = s.lost || sign == 0
		return s.signed(sign, fraction{num: s.scale(x.num, y.den), den: s.scale(s.signed(sign, y).num, x.den)})
	case ir.Neg:
		return s.signed(-1, x)
	case ir.Abs:
		return s.signed(s.sign(x.num), x)
	case ir.Min, ir.Max:
		if (s.compare(x, y) < 0) == (op == ir.Min) {
			return x
		}
		return y
	}
	s.lost = true
	return x
}

// scale returns e times a denominator.
func (s *scratch) scale(e, den expansion) expansion {
	if den.from == den.to {
		return e
	}
	return s.product(e, den)
}

func (s *scratch) commonDenominator(x, y fraction) expansion {
	if x.den.from == x.den.to {
		return y.den
	}
	return s.scale(x.den, y.den)
}

func (s *scratch) signed(sign float64, x fraction) fraction {
	if sign < 0 {
		x.num = s.sum(expansion{}, -1, x.num)
	}
	return x
}

func (s *scratch) multiply(x, y fraction) fraction {
	return fraction{num: s.product(x.num, y.num), den: s.commonDenominator(x, y)}
}

// add returns x + sign·y.
func (s *scratch) add(x fraction, sign float64, y fraction) fraction {
	if x.den == y.den {
		return fraction{num: s.sum(x.num, sign, y.num), den: x.den}
	}
	return fraction{num: s.crossSum(x, sign, y), den: s.commonDenominator(x, y)}
}

func (s *scratch) crossSum(x fraction, sign float64, y fraction) expansion {
	return s.sum(s.scale(x.num, y.den), sign, s.scale(y.num, x.den))
}

// compare returns the sign of x − y.
func (s *scratch) compare(x, y fraction) float64 { return s.sign(s.crossSum(x, -1, y)) }
