package expr

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/stablefp/stablefp/internal/ir"
)

// A Variable is a parameter or a let-bound name. Two with one name are the same.
type Variable struct{ name string }

// Var returns the variable with the given name, which may be any text but "".
func Var(name string) Variable { return Variable{name} }

// Name returns the name given to Var.
func (v Variable) Name() string { return v.name }

// String returns the name, quoted if it could be read as anything else.
func (v Variable) String() string { return quoteIfOdd(v.name) }

func (Variable) core() *node { return nil }
func (Variable) isStmt()     {}
func (Variable) isNum()      {}

func quoteIfOdd(name string) string {
	switch name {
	case "", "if", "then", "elsif", "else", "let", "in", "where", "true", "false", "warning":
		return strconv.Quote(name)
	}
	for i, r := range name {
		if r != '_' && !unicode.IsLetter(r) && (i == 0 || r != '\'' && !unicode.IsDigit(r)) {
			return strconv.Quote(name)
		}
	}
	return name
}

// A Constant is a real number. A program computes with the nearest value of its
// format, and the difference counts as round-off error.
type Constant struct{ numNode }

// Const returns the constant whose real value is exactly x, which must be
// finite. Const(0.1) is the float64 next to one tenth; see [Literal].
func Const(x float64) Num {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return invalid(fmt.Errorf("the constant %v is not finite", x))
	}
	c := new(Constant)
	c.value = x
	return finish(c, ir.Const).(Num)
}

// Limits on a real literal.
const (
	maxLiteralBits     = 1 << 16
	maxLiteralText     = 40_000
	maxLiteralExponent = 20_000
)

// Rational returns the constant whose real value is r. Its numerator and
// denominator may have 65,536 bits each, and it must round to a finite float64.
func Rational(r *big.Rat) Num {
	if r == nil {
		return invalid(errors.New("the number given to Rational is nil"))
	}
	if max(r.Num().BitLen(), r.Denom().BitLen()) > maxLiteralBits {
		return invalid(fmt.Errorf("%w: a literal needs more than %d bits", ErrTooLarge, maxLiteralBits))
	}
	x, exact := ir.Binary64.RoundRat(r)
	if exact {
		return Const(x)
	}
	if math.IsInf(x, 0) {
		return invalid(fmt.Errorf("the literal %.6g overflows float64", new(big.Float).SetRat(r)))
	}
	c := new(Constant)
	c.value, c.real = x, new(big.Rat).Set(r)
	return finish(c, ir.Const).(Num)
}

// Literal returns the constant whose real value is written in text: a decimal
// such as "0.1" or "6.02e23", a hexadecimal such as "0x1.8p-3", or a fraction of
// decimal integers such as "1/3". The limits of [Rational] apply.
func Literal(text string) Num {
	if len(text) > maxLiteralText {
		return invalid(fmt.Errorf("%w: the literal %.20q... has more than %d characters", ErrTooLarge, text, maxLiteralText))
	}
	if n, err := strconv.ParseInt(text, 10, 54); err == nil {
		return Const(float64(n))
	}
	marks := "eE"
	if strings.ContainsAny(text, "xX") {
		marks = "pP"
	}
	if at := strings.LastIndexAny(text, marks); at >= 0 {
		// Out of range, Atoi gives the largest int.
		exponent, _ := strconv.Atoi(strings.ReplaceAll(text[at+1:], "_", ""))
		if exponent > maxLiteralExponent || exponent < -maxLiteralExponent {
			return invalid(fmt.Errorf("%w: the exponent of the literal %.40q is past ±%d", ErrTooLarge, text, maxLiteralExponent))
		}
	}
	r, ok := parseReal(text)
	if !ok {
		return invalid(fmt.Errorf("the literal %.40q is not a number", text))
	}
	return Rational(r)
}

func parseReal(text string) (*big.Rat, bool) {
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		return new(big.Rat).SetString(text)
	}
	// Rat.SetString would take a leading zero for octal.
	num, numOK := new(big.Int).SetString(top, 10)
	den, denOK := new(big.Int).SetString(bottom, 10)
	if !numOK || !denOK || den.Sign() <= 0 {
		return nil, false
	}
	return new(big.Rat).SetFrac(num, den), true
}

// Float64 returns the nearest float64, and whether that is the real value.
func (c *Constant) Float64() (x float64, exact bool) { return c.value, c.real == nil }

// Rat returns the real value.
func (c *Constant) Rat() *big.Rat {
	if c.real != nil {
		return new(big.Rat).Set(c.real)
	}
	return new(big.Rat).SetFloat64(c.value)
}

// A Truth is true or false.
type Truth struct{ condNode }

var (
	truthTrue  = finish(new(Truth), ir.True).(Cond)
	truthFalse = finish(new(Truth), ir.False).(Cond)
)

// True returns the condition that always holds.
func True() Cond { return truthTrue }

// False returns the condition that never holds.
func False() Cond { return truthFalse }

// Bool returns the truth value.
func (t *Truth) Bool() bool { return t.op == ir.True }

// A Failure ends the whole run with an error.
type Failure struct{ stmtNode }

var (
	warning   = finish(new(Failure), ir.Warn).(Stmt)
	loopLimit = finish(new(Failure), ir.Limit).(Stmt)
)

// Warning returns the paper's warning statement, which fails with [ErrWarning].
func Warning() Stmt { return warning }

// LoopLimit returns the statement that fails with [ErrLoopLimit], as a [Loop]
// does when it passes its limit.
func LoopLimit() Stmt { return loopLimit }

// Err returns ErrWarning or ErrLoopLimit.
func (f *Failure) Err() error { return f.op.Failure() }
