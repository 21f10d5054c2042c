package fpcore

import (
	"fmt"
	"math"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A value is a converted expression: a number or a truth value.
type value struct {
	stmt expr.Stmt // of a number
	cond expr.Cond // of a truth value
	// known says that real and float arithmetic both give exactly x, which is
	// 1 or 0 for a truth value. It lets a counted loop unroll without tests.
	known bool
	x     float64
}

func (v value) num() expr.Num { return expr.Value(v.stmt) }

func exactly(x float64) value { return value{stmt: expr.Const(x), known: true, x: x} }

func decided(holds bool) value {
	if holds {
		return value{cond: expr.True(), known: true, x: 1}
	}
	return value{cond: expr.False(), known: true}
}

// A converter turns one FPCore into a Func.
type converter struct {
	*reader
	form     *datum
	rounding rounding
	format   ir.Format // zero until something is rounded
	scope    scope[value]
	inUse    map[expr.Variable]bool       // the parameters, and the lets kept open
	leaves   memo[string, value]          // literals and constants, by their text
	repeats  memo[application, expr.Node] // nil in a short program, whose tree stays as written
	opened   []string                     // the names that open lets bind, the innermost last
	loops    int                          // that are open
	inPre    bool                         // it converts :pre, where nothing is unrolled, called or named
	steps    int
	built    int // operations
}

func newConverter(r *reader, form *datum, props properties) *converter {
	c := &converter{
		reader: r, form: form, rounding: rounding{}.with(props),
		scope: scope[value]{}, inUse: map[expr.Variable]bool{}, leaves: memo[string, value]{},
	}
	if len(form.text()) > maxKeptText {
		c.repeats = memo[application, expr.Node]{}
	}
	return c
}

// A memo is a map that forgets all it holds when it is full.
type memo[K comparable, V any] map[K]V

func (m memo[K, V]) put(key K, v V) V {
	const maxEntries = 1 << 14
	if len(m) >= maxEntries {
		clear(m)
	}
	m[key] = v
	return v
}

// A scope holds the meanings of each name, the innermost last.
type scope[T any] map[string][]T

func (s scope[T]) push(name string, meaning T) { s[name] = append(s[name], meaning) }
func (s scope[T]) pop(name string)             { s[name] = s[name][:len(s[name])-1] }

func (s scope[T]) find(name string) (meaning T, ok bool) {
	if all := s[name]; len(all) > 0 {
		return all[len(all)-1], true
	}
	return meaning, false
}

// Loops, calls and exponents let a short text stand for much work. Beyond a
// step for each of its bytes, a program may take maxSteps; a text, maxTextSteps.
const (
	maxSteps     = 2 * expr.MaxNodes
	maxTextSteps = 8 * expr.MaxNodes
)

var errManyOperations = fmt.Errorf("%w: it has more than %d operations", expr.ErrTooLarge, maxSteps)

// checkWidth refuses a list whose items could not fit in a program, before memory is spent on each.
func checkWidth(d *datum, most int) error {
	if len(d.items()) > most {
		return d.wrap(fmt.Errorf("%w: %s has more than %d items", expr.ErrTooLarge, d.brief(), most))
	}
	return nil
}

func (c *converter) spend(steps int, at *datum) error {
	if c.built > maxSteps {
		return at.wrap(errManyOperations)
	}
	c.steps += steps
	extra := c.steps - len(c.form.text())
	if extra <= 0 {
		return nil
	}
	c.spent += min(steps, extra)
	if extra > maxSteps || c.spent > maxTextSteps {
		return at.wrap(fmt.Errorf("%w once loops, calls and literals are written out; lower WithLoopLimit, or split the text", expr.ErrTooLarge))
	}
	return c.ctx.Err()
}

// arguments returns the names in an FPCore's list of arguments.
func (c *converter) arguments(args *datum) ([]string, error) {
	if err := checkWidth(args, expr.MaxNodes); err != nil {
		return nil, err
	}
	outer, seen := c.rounding, map[string]bool{}
	var names []string
	for _, arg := range args.items() {
		parts := arg.items()
		if arg.head() == "!" {
			props, rest, err := splitProperties(parts[1:])
			if err != nil {
				return nil, err
			}
			c.rounding, parts = outer.with(props), rest
		} else if arg.kind() != list {
			parts = []*datum{arg}
		}
		switch {
		case len(parts) == 0 || parts[0].kind() != symbol:
			return nil, arg.invalid("the argument " + arg.brief() + " is not a name")
		case len(parts) > 1:
			return nil, arg.unsupported("the tensor argument " + arg.brief())
		case seen[parts[0].text()]:
			return nil, arg.invalid("the argument " + parts[0].brief() + " is repeated")
		}
		if err := c.round(arg); err != nil {
			return nil, err
		}
		c.rounding, seen[parts[0].text()] = outer, true
		names = append(names, parts[0].text())
	}
	return names, nil
}

func (c *converter) function(n names, symbols []string, body *datum, opts []expr.Option) (*expr.Func, error) {
	params := make([]expr.Variable, len(symbols))
	for i, name := range symbols {
		params[i] = expr.Var(n.params[i])
		c.scope.push(name, value{stmt: params[i]})
		c.inUse[params[i]] = true
	}
	result, err := c.convert(body)
	if err != nil {
		return nil, err
	}
	if result.stmt == nil {
		return nil, body.unsupported("a Boolean result; write (if … 1 0)")
	}
	if c.format == (ir.Format{}) {
		if err := c.round(body); err != nil {
			return nil, err
		}
	}
	f, err := expr.NewFunc(n.function, params, result.stmt, append(opts, expr.WithFormat(expr.Format(c.format)))...)
	if err != nil {
		return nil, c.form.wrap(err)
	}
	return f, nil
}

func (c *converter) convert(d *datum) (value, error) {
	if err := c.spend(1, d); err != nil {
		return value{}, err
	}
	if d.kind() == symbol {
		if v, ok := c.scope.find(d.text()); ok {
			return v, nil
		}
	}
	if err := checkWidth(d, expr.MaxDepth); err != nil {
		return value{}, err
	}
	switch d.head() {
	case "", "digits":
		return c.leaf(d)
	case "!":
		return c.annotated(d)
	case "if":
		return c.conditional(d)
	case "let", "let*":
		return c.let(d)
	case "while", "while*", "for", "for*":
		return c.loop(d)
	case "array", "tensor", "tensor*", "dim", "size", "ref":
		return value{}, d.unsupported(d.head() + "; only scalar programs convert")
	}
	return c.operation(d)
}

func (c *converter) number(d *datum) (value, error) {
	v, err := c.convert(d)
	if err == nil && v.stmt == nil {
		err = d.invalid(d.brief() + " is a truth value, and a number is needed")
	}
	return v, err
}

func (c *converter) truth(d *datum) (value, error) {
	v, err := c.convert(d)
	if err == nil && v.cond == nil {
		err = d.invalid(d.brief() + " is a number, and a truth value is needed")
	}
	return v, err
}

func (c *converter) annotated(d *datum) (value, error) {
	props, body, err := splitProperties(d.items()[1:])
	if err != nil {
		return value{}, err
	}
	if len(body) != 1 {
		return value{}, d.invalid("! needs one expression after its properties")
	}
	if err := c.spend(len(d.items())/2, d); err != nil {
		return value{}, err
	}
	if mark := props[markProperty]; mark != nil {
		switch {
		case mark.is(warningMark) && body[0].is("NAN"):
			return value{stmt: expr.Warning()}, nil
		case mark.is(loopLimitMark) && body[0].is("NAN"):
			return value{stmt: expr.LoopLimit()}, nil
		case mark.is(negativeZeroMark) && len(body[0].items()) == 2 && body[0].head() == "-" && body[0].items()[1].text() == "0":
			return exactly(math.Copysign(0, -1)), nil
		}
		return value{}, d.unsupported("the annotation " + d.brief())
	}
	outer := c.rounding
	defer func() { c.rounding = outer }()
	c.rounding = outer.with(props)
	return c.convert(body[0])
}

// conditional reads a run of (if a b (if c d …)) as one statement.
func (c *converter) conditional(d *datum) (value, error) {
	var guards, arms []value
	rest := d
	for ; rest.head() == "if"; rest = rest.items()[3] {
		if len(rest.items()) != 4 {
			return value{}, rest.invalid("if needs a condition and two branches")
		}
		guard, err := c.truth(rest.items()[1])
		if err != nil {
			return value{}, err
		}
		arm, err := c.convert(rest.items()[2])
		if err != nil {
			return value{}, err
		}
		guards, arms = append(guards, guard), append(arms, arm)
	}
	last, err := c.convert(rest)
	if err != nil {
		return value{}, err
	}
	var chain expr.Chain
	c.built += len(arms)
	for i, arm := range arms {
		if (arm.stmt == nil) != (last.stmt == nil) {
			return value{}, d.invalid("one branch of if is a number, and another a truth value")
		}
		chain = chain.ElseIf(guards[i].cond, arm.stmt)
	}
	if last.stmt != nil {
		return value{stmt: chain.Else(last.stmt)}, nil
	}
	for i := len(arms) - 1; i >= 0; i-- {
		last = choose(guards[i].cond, arms[i], last)
	}
	return last, nil
}

// choose returns "if guard then a else b", for two numbers or two truth values.
func choose(guard expr.Cond, a, b value) value {
	if b.stmt != nil {
		return value{stmt: expr.If(guard, a.stmt).Else(b.stmt)}
	}
	return value{cond: expr.Or(expr.And(guard, a.cond), expr.And(expr.Not(guard), b.cond))}
}
