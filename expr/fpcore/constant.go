package fpcore

import (
	"fmt"
	"math/big"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// leaf converts what has no operands and is no variable.
func (c *converter) leaf(d *datum) (value, error) {
	switch {
	case d.is("TRUE") || d.is("FALSE"):
		return decided(d.is("TRUE")), nil
	case d.is("INFINITY") || d.is("NAN"):
		return value{}, d.unsupported("the constant " + d.text() + ", which has no real value")
	case d.kind() == symbol && irrationals[d.text()].exact == nil:
		return value{}, d.invalid("the variable " + d.brief() + " is not bound")
	case d.kind() != symbol && !isLiteral(d):
		return value{}, d.invalid(d.brief() + " is not an expression")
	}
	if err := c.round(d); err != nil {
		return value{}, err
	}
	if v, ok := c.leaves[d.text()]; ok {
		return v, nil
	}
	if d.kind() == symbol {
		n := irrationals[d.text()].in(c.format)
		if n == nil {
			return value{}, d.unsupported("the constant " + d.text() + " in " + precisionText(c.format))
		}
		return c.leaves.put(d.text(), value{stmt: n}), nil
	}
	literal, err := c.literal(d)
	if err != nil {
		return value{}, err
	}
	x, exact := literal.Float64()
	if c.format != ir.Binary64 {
		x, exact = c.format.RoundRat(literal.Rat())
	}
	if x-x != 0 {
		return value{}, d.unsupported("the literal " + d.brief() + ", which overflows " + precisionText(c.format))
	}
	return c.leaves.put(d.text(), value{stmt: literal, known: exact, x: x}), nil
}

func isLiteral(d *datum) bool { return d.kind() == numeral || d.head() == "digits" }

const maxLiteralBits = 1 << 16 // as in expr.Rational

// literal reads a numeral or (digits m e b).
func (c *converter) literal(d *datum) (*expr.Constant, error) {
	if err := c.spend(0, d); err != nil {
		return nil, err
	}
	var n expr.Num
	if d.kind() == numeral {
		n = expr.Literal(d.text())
	} else if r, err := digits(d); err != nil {
		return nil, err
	} else {
		n = expr.Rational(r)
	}
	if bad, ok := n.(*expr.Invalid); ok {
		return nil, d.wrap(bad.Err())
	}
	constant := n.(*expr.Constant)
	return constant, c.spend(size(constant.Rat())/64, d)
}

// size is the number of bits in the larger half of r.
func size(r *big.Rat) int { return max(r.Num().BitLen(), r.Denom().BitLen()) }

// digits returns m·b^e.
func digits(d *datum) (*big.Rat, error) {
	malformed := func() error {
		return d.invalid("digits needs three integers: a significand, an exponent, and a base of at least 2")
	}
	tooLarge := func() error {
		return d.wrap(fmt.Errorf("%w: the literal %s needs more than %d bits", expr.ErrTooLarge, d.brief(), maxLiteralBits))
	}
	if len(d.items()) != 4 {
		return nil, malformed()
	}
	var parts [3]*big.Int
	for i, item := range d.items()[1:] {
		if len(item.text()) > maxLiteralBits/3 {
			return nil, tooLarge()
		}
		var ok bool
		if parts[i], ok = new(big.Int).SetString(item.text(), 10); !ok {
			return nil, malformed()
		}
	}
	if parts[2].Cmp(big.NewInt(2)) < 0 {
		return nil, malformed()
	}
	scale := power(new(big.Rat).SetInt(parts[2]), parts[1])
	if scale == nil {
		return nil, tooLarge()
	}
	return scale.Mul(scale, new(big.Rat).SetInt(parts[0])), nil
}

// power returns base^n for a base other than 0, or nil if that is too long.
func power(base *big.Rat, n *big.Int) *big.Rat {
	count := new(big.Int).Abs(n)
	if count.BitLen() > 20 || count.Int64()*int64(size(base)-1) > maxLiteralBits {
		return nil
	}
	r := new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), count, nil), new(big.Int).Exp(base.Denom(), count, nil))
	if n.Sign() < 0 {
		r.Inv(r)
	}
	return r
}

// An irrational is a named constant.
type irrational struct {
	exact   expr.Num // has the constant's real value
	decimal string   // is within irrationalSlack of it
}

var irrationalSlack, _ = new(big.Rat).SetString("1e-35")

var irrationals = func() map[string]irrational {
	one, two := expr.Const(1), expr.Const(2)
	quarterPi, ln2, ln10 := expr.Atan(one), expr.Log(two), expr.Log(expr.Const(10))
	return map[string]irrational{
		"E":          {expr.Exp(one), "2.7182818284590452353602874713526624978"},
		"LOG2E":      {expr.Div(one, ln2), "1.4426950408889634073599246810018921374"},
		"LOG10E":     {expr.Div(one, ln10), "0.43429448190325182765112891891660508229"},
		"LN2":        {ln2, "0.69314718055994530941723212145817656808"},
		"LN10":       {ln10, "2.3025850929940456840179914546843642076"},
		"PI":         {expr.Mul(expr.Const(4), quarterPi), "3.1415926535897932384626433832795028842"},
		"PI_2":       {expr.Mul(two, quarterPi), "1.5707963267948966192313216916397514421"},
		"PI_4":       {quarterPi, "0.78539816339744830961566084581987572105"},
		"M_1_PI":     {expr.Div(expr.Const(0.25), quarterPi), "0.31830988618379067153776752674502872407"},
		"M_2_PI":     {expr.Div(expr.Const(0.5), quarterPi), "0.63661977236758134307553505349005744814"},
		"M_2_SQRTPI": {expr.Div(one, expr.Sqrt(quarterPi)), "1.1283791670955125738961589031215451717"},
		"SQRT2":      {expr.Sqrt(two), "1.4142135623730950488016887242096980786"},
		"SQRT1_2":    {expr.Sqrt(expr.Const(0.5)), "0.70710678118654752440084436210484903928"},
	}
}()

func (k irrational) near() *big.Rat {
	r, _ := new(big.Rat).SetString(k.decimal)
	return r
}

// in returns an expression whose real value is k and whose value in format is
// k correctly rounded, or nil. Where the plain formula is off by an ulp, it is
// multiplied by 1/n and by n, which moves only the float value.
func (k irrational) in(format ir.Format) expr.Num {
	want, _ := format.RoundRat(k.near())
	candidate := k.exact
	for n := int64(3); n < 200; n += 2 {
		if f, err := expr.NewFunc("", nil, candidate, expr.WithFormat(expr.Format(format))); err == nil {
			if got, _ := f.Eval(); got == want {
				return candidate
			}
		}
		candidate = expr.Mul(expr.Mul(k.exact, expr.Rational(big.NewRat(1, n))), expr.Const(float64(n)))
	}
	return nil
}
