package fpcore

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// operations maps FPCore's names to ours; "-" is the binary one.
var operations = func() map[string]ir.Op {
	ops := map[string]ir.Op{}
	for op := range ir.NumOps {
		if op.Info().Class != ir.Structure && op != ir.Neg {
			ops[op.Info().FPCore] = op
		}
	}
	return ops
}()

// missing lists FPCore's operations that ours cannot spell without changing the
// float or the real result: a formula for asinh rounds several times, and asinh once.
var missing = strings.Fields(`asinh acosh tgamma lgamma remainder nearbyint
	isfinite isinf isnormal signbit`)

// derived gives the arity of the operations that ours can spell.
var derived = map[string]int{"cast": 1, "exp2": 1, "fdim": 2, "isnan": 1}

func (c *converter) operation(d *datum) (value, error) {
	name := d.head()
	op := operations[name]
	if op == ir.Sub && len(d.items()) == 2 {
		op = ir.Neg
	}
	switch callee, isCall := c.definitionBefore(name, c.form.form.offset); {
	case isCall && op.IsRecent(): // a text may define these itself, for readers that lack them
		return c.call(callee, d)
	case op.IsArithmetic():
		return c.arithmetic(op, d)
	case op.Info().Class == ir.Comparison:
		return c.comparison(op, d)
	case op.Info().Class == ir.Connective:
		return c.connective(op, d)
	case isCall:
		return c.call(callee, d)
	case derived[name] > 0:
		return c.derived(d)
	case slices.Contains(missing, name):
		return value{}, d.unsupported("the operation " + name)
	}
	return value{}, d.unsupported(d.items()[0].brief() + ", which is neither an operation nor an earlier FPCore")
}

// operands converts the numbers that follow d's head.
func (c *converter) operands(d *datum, arity int) ([]value, error) {
	if got := len(d.items()) - 1; got != arity {
		return nil, d.invalid(fmt.Sprintf("%s takes %d operands, and has %d", d.items()[0].brief(), arity, got))
	}
	args := make([]value, arity)
	for i, item := range d.items()[1:] {
		var err error
		if args[i], err = c.number(item); err != nil {
			return nil, err
		}
	}
	return args, nil
}

func nums(values []value) []expr.Num {
	all := make([]expr.Num, len(values))
	for i, v := range values {
		all[i] = v.num()
	}
	return all
}

func (c *converter) arithmetic(op ir.Op, d *datum) (value, error) {
	if err := c.round(d); err != nil {
		return value{}, err
	}
	args, err := c.operands(d, op.Info().Arity)
	if err != nil {
		return value{}, err
	}
	v := value{stmt: c.apply(op, nums(args)...).(expr.Num)}
	if a, b := args[0], args[len(args)-1]; a.known && b.known {
		v.x, v.known = exactResult(c.format, op, a.x, b.x)
	}
	return v, nil
}

// An application is an arithmetic operation or a comparison, with its operands.
type application struct {
	op   ir.Op
	args [3]expr.Num
}

// apply builds a node, or in a long program reuses an equal one that it built lately.
func (c *converter) apply(op ir.Op, args ...expr.Num) expr.Node {
	key := application{op: op}
	copy(key.args[:], args)
	n, ok := c.repeats[key]
	if ok {
		return n
	}
	if c.built++; op.IsArithmetic() {
		n = expr.Operate(expr.Op(op), args...)
	} else {
		n = expr.Compare(expr.Op(op), args[0], args[1])
	}
	if c.repeats != nil {
		c.repeats.put(key, n)
	}
	return n
}

var rationalOps = map[ir.Op]func(z, x, y *big.Rat) *big.Rat{
	ir.Add: (*big.Rat).Add, ir.Sub: (*big.Rat).Sub, ir.Mul: (*big.Rat).Mul, ir.Div: (*big.Rat).Quo,
	ir.Neg: func(z, x, _ *big.Rat) *big.Rat { return z.Neg(x) },
}

// exactResult returns op of x and y, and whether that is sure to need no rounding.
func exactResult(format ir.Format, op ir.Op, x, y float64) (float64, bool) {
	exact := rationalOps[op]
	if exact == nil {
		return 0, false
	}
	z := format.Apply(op, x, y, 0)
	if math.IsInf(z, 0) || math.IsNaN(z) {
		return 0, false
	}
	if op == ir.Add && format == ir.Binary64 { // as a loop's counter is stepped
		_, rest := interval.TwoSum(x, y)
		return z, rest == 0
	}
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	return z, exact(new(big.Rat), rat(x), rat(y)).Cmp(rat(z)) == 0
}

func (c *converter) compare(op ir.Op, a, b value) value {
	v := decided(op.Accepts()&ir.OrderOf(a.x, b.x) != 0)
	v.cond, v.known = c.apply(op, a.num(), b.num()).(expr.Cond), a.known && b.known
	return v
}

// comparison relates each operand to the next, or for != to every later one.
func (c *converter) comparison(op ir.Op, d *datum) (value, error) {
	args, err := c.operands(d, max(len(d.items())-1, 2))
	if err != nil {
		return value{}, err
	}
	if n := min(len(args), 1<<14); op == ir.Ne {
		if err := c.spend(n*(n-1), d); err != nil {
			return value{}, err
		}
	}
	var pairs []value
	for i, a := range args[:len(args)-1] {
		for _, b := range args[i+1:] {
			if pairs = append(pairs, c.compare(op, a, b)); op != ir.Ne {
				break
			}
		}
	}
	c.built += len(pairs) - 1
	return connect(ir.And, pairs), nil
}

func (c *converter) connective(op ir.Op, d *datum) (value, error) {
	args := make([]value, len(d.items())-1)
	for i, item := range d.items()[1:] {
		var err error
		if args[i], err = c.truth(item); err != nil {
			return value{}, err
		}
	}
	if c.built += max(len(args)-1, 1); op != ir.Not {
		return connect(op, args), nil
	}
	if len(args) != 1 {
		return value{}, d.invalid("not takes one operand")
	}
	return value{cond: expr.Not(args[0].cond), known: args[0].known, x: 1 - args[0].x}, nil
}

// connect joins truth values with And or Or.
func connect(op ir.Op, args []value) value {
	v, join, fold := decided(true), expr.And, math.Min
	if op == ir.Or {
		v, join, fold = decided(false), expr.Or, math.Max
	}
	conds := make([]expr.Cond, len(args))
	for i, arg := range args {
		conds[i], v.known, v.x = arg.cond, v.known && arg.known, fold(v.x, arg.x)
	}
	v.cond = join(conds...)
	return v
}

func (c *converter) derived(d *datum) (value, error) {
	args, err := c.operands(d, derived[d.head()])
	if err != nil {
		return value{}, err
	}
	v, x := args[0], args[0].num()
	switch d.head() {
	case "isnan":
		return value{cond: expr.Ne(x, x)}, nil
	case "exp2":
		v = value{stmt: expr.Pow(expr.Const(2), x)}
	case "fdim":
		y := args[1].num()
		v = value{stmt: expr.If(expr.Le(x, y), expr.Const(0)).Else(expr.Sub(x, y))}
	}
	return v, c.round(d)
}

func (c *converter) call(callee *expr.Func, d *datum) (value, error) {
	if c.inPre {
		return value{}, d.unsupported("a call in :pre")
	}
	if callee == nil {
		return value{}, d.unsupported("a call of " + d.items()[0].brief() + ", which was not converted")
	}
	if !c.called[callee] && len(c.called) >= maxCalled {
		return value{}, d.wrap(errManyCalled)
	}
	c.called[callee] = true
	if err := c.settle(ir.Format(callee.Format()), d); err != nil {
		return value{}, err
	}
	args, err := c.operands(d, len(callee.Params()))
	if err != nil {
		return value{}, err
	}
	// The caller is built from the callee's tree, which may be larger than its graph.
	cost := callee.Size()
	for range expr.Preorder(callee.Body()) {
		cost++
	}
	return value{stmt: expr.Call(callee, nums(args)...)}, c.spend(cost, d)
}
