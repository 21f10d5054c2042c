// Package oracle is the oracle for tests of real evaluation and of paths. It
// runs trees in the plainest way, through the public API of expr alone, and
// does its own rounding. Of the elementary functions it knows only hypot.
package oracle

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/stablefp/stablefp/expr"
)

var (
	// ErrUndefined is the real result of x/0, √−1 and a non-finite argument.
	ErrUndefined = errors.New("oracle: undefined")
	// ErrUnsure means that an approximate root was too near a tie to judge.
	ErrUnsure = errors.New("oracle: unsure")
)

// A Program is a function without let, in which equal terms are one.
type Program struct {
	format expr.Format
	root   *term
	terms  map[string]*term
}

type term struct {
	source expr.Node
	param  int
	args   []*term
}

// New prepares f.
func New(f *expr.Func) *Program {
	p := &Program{format: f.Format(), terms: map[string]*term{}}
	env := map[expr.Variable]*term{}
	for i, v := range f.Params() {
		env[v] = &term{source: v, param: i}
	}
	p.root = p.expand(f.Body(), env)
	return p
}

func (p *Program) intern(label string, source expr.Node, args ...*term) *term {
	for _, arg := range args {
		label += fmt.Sprintf(" %p", arg)
	}
	if p.terms[label] == nil {
		p.terms[label] = &term{source: source, args: args}
	}
	return p.terms[label]
}

func (p *Program) expand(n expr.Node, env map[expr.Variable]*term) *term {
	switch n := n.(type) {
	case expr.Variable:
		return env[n]
	case *expr.Nested:
		return p.expand(n.Stmt(), env)
	case *expr.Binding:
		inner := map[expr.Variable]*term{}
		for v, t := range env {
			inner[v] = t
		}
		for i, v := range n.Vars() {
			inner[v] = p.expand(n.Values()[i], env)
		}
		return p.expand(n.Body(), inner)
	case *expr.Conditional:
		rest, branches := p.expand(n.Else(), env), n.Branches()
		for i := len(branches) - 1; i >= 0; i-- {
			rest = p.intern("if", n, p.expand(branches[i].Guard, env), p.expand(branches[i].Then, env), rest)
		}
		return rest
	case interface{ Op() expr.Op }:
		var args []*term
		for _, child := range expr.Children(n.(expr.Node)) {
			args = append(args, p.expand(child, env))
		}
		return p.intern(n.Op().String(), n.(expr.Node), args...)
	}
	return p.intern(n.String(), n)
}

// A Result is how one run went. Conditions are 0 and 1.
type Result struct {
	Float  float64
	Real   *big.Rat
	Approx bool // Real went through an irrational root, taken to rootBits bits
	Err    error
	Path   []bool

	guards map[*term]string // the outcome of each guard and discrete operation
}

// Failed reports whether the run ended in a warning or at a loop's limit.
func (r Result) Failed() bool { return r.Err == expr.ErrWarning || r.Err == expr.ErrLoopLimit }

// Parted reports whether two runs disagree on a guard, on the choice of a discrete
// operation, or on whether they fail.
func Parted(a, b Result) bool {
	for guard, outcome := range a.guards {
		if other, ok := b.guards[guard]; ok && other != outcome {
			return true
		}
	}
	return a.Failed() != b.Failed()
}

// Float runs p in floating point.
func (p *Program) Float(args []float64) Result { return p.run(args, false) }

// Real runs p in real arithmetic.
func (p *Program) Real(args []float64) Result { return p.run(args, true) }

type run struct {
	*Program
	args   []float64
	real   bool
	known  map[*term]Result
	path   []bool
	guards map[*term]string
	unsure bool
}

func (p *Program) start(args []float64, real bool) *run {
	return &run{Program: p, args: args, real: real, known: map[*term]Result{}, guards: map[*term]string{}}
}

func (p *Program) run(args []float64, real bool) Result {
	r := p.start(args, real)
	result := r.eval(p.root)
	if result.Path, result.guards = r.path, r.guards; r.unsure {
		result.Err = ErrUnsure
	}
	return result
}

func (r *run) eval(t *term) Result {
	if _, ok := r.known[t]; !ok {
		r.known[t] = r.evalAnew(t)
	}
	return r.known[t]
}

func truth(b bool) Result {
	if b {
		return Result{Float: 1}
	}
	return Result{}
}

func (r *run) evalAnew(t *term) Result {
	switch n := t.source.(type) {
	case expr.Variable:
		v := Result{Float: r.args[t.param], Real: new(big.Rat).SetFloat64(r.args[t.param])}
		if r.real && v.Real == nil {
			v.Err = ErrUndefined
		}
		return v
	case *expr.Constant:
		x, _ := n.Float64()
		if n.Rat().Sign() != 0 {
			x = round(r.format, n.Rat())
		}
		return Result{Float: x, Real: n.Rat()}
	case *expr.Truth:
		return truth(n.Bool())
	case *expr.Failure:
		return Result{Err: n.Err()}
	case *expr.Conditional:
		guard := r.eval(t.args[0])
		if guard.Err != nil {
			return guard
		}
		r.path, r.guards[t.args[0]] = append(r.path, guard.Float == 1), fmt.Sprint(guard.Float)
		return r.eval(t.args[2-int(guard.Float)])
	case *expr.Connective:
		return r.connect(n.Op(), t.args)
	}
	var args [3]Result
	var err error
	for i, arg := range t.args {
		if args[i] = r.eval(arg); args[i].Failed() {
			return args[i]
		} else if args[i].Err != nil {
			err = args[i].Err
		}
	}
	op := t.source.(interface{ Op() expr.Op }).Op()
	if isDiscrete(op) {
		k, err := r.choice(op, args[0], args[1])
		if err == nil {
			r.guards[t] = fmt.Sprint(k)
		}
	}
	switch {
	case err != nil:
		return Result{Err: err}
	case r.real && isDiscrete(op):
		return r.applyChosen(op, args[0], args[1])
	case r.real:
		return r.applyReal(op, args[0], args[1], args[2])
	}
	return r.applyFloat(op, args[0].Float, args[1].Float, args[2].Float)
}

func (r *run) connect(op expr.Op, args []*term) Result {
	decides := func(v Result) bool { return v.Err == nil && (v.Float == 1) == (op == expr.OpOr) }
	left := r.eval(args[0])
	if op == expr.OpNot {
		return Result{Float: 1 - left.Float, Err: left.Err}
	}
	if left.Failed() || decides(left) {
		return left
	}
	if right := r.eval(args[1]); left.Err == nil || decides(right) {
		return right
	}
	return left
}

func (r *run) applyFloat(op expr.Op, x, y, z float64) Result {
	if holds, ok := map[expr.Op]bool{
		expr.OpLt: x < y, expr.OpLe: x <= y, expr.OpGt: x > y, expr.OpGe: x >= y, expr.OpEq: x == y, expr.OpNe: x != y,
	}[op]; ok {
		return truth(holds)
	}
	if op == expr.OpFMA { // which rounding twice would get wrong
		return Result{Float: fma(r.format, x, y, z)}
	}
	if isDiscrete(op) {
		return Result{Float: roundFloat(r.format, applyDiscrete(op, x, y))}
	}
	// The formats are float64 or under half as long, so rounding twice does no harm here.
	return Result{Float: roundFloat(r.format, map[expr.Op]float64{
		expr.OpAdd: x + y, expr.OpSub: x - y, expr.OpMul: x * y, expr.OpDiv: x / y, expr.OpNeg: -x,
		expr.OpAbs: math.Abs(x), expr.OpSqrt: math.Sqrt(x), expr.OpMin: min(x, y), expr.OpMax: max(x, y),
		expr.OpHypot: math.Hypot(x, y),
	}[op])}
}

const rootBits = 3000

// sign notes in r if an approximate x is too small to trust.
func (r *run) sign(x *big.Rat, approx bool) int {
	if approx && (x.Sign() == 0 || x.Denom().BitLen()-x.Num().BitLen() > rootBits/3) {
		r.unsure = true
	}
	return x.Sign()
}

func (r *run) applyReal(op expr.Op, a, b, c Result) Result {
	x, y, v := a.Real, b.Real, Result{Real: new(big.Rat), Approx: a.Approx || b.Approx || c.Approx}
	switch op {
	case expr.OpAdd:
		v.Real.Add(x, y)
	case expr.OpSub:
		v.Real.Sub(x, y)
	case expr.OpMul:
		v.Real.Mul(x, y)
	case expr.OpFMA:
		v.Real.Mul(x, y).Add(v.Real, c.Real)
	case expr.OpNeg:
		v.Real.Neg(x)
	case expr.OpAbs:
		v.Real.Abs(x)
	case expr.OpMin, expr.OpMax:
		if v.Real = x; (x.Cmp(y) > 0) == (op == expr.OpMin) {
			v.Real = y
		}
	case expr.OpDiv:
		if r.sign(y, b.Approx) == 0 {
			return Result{Err: ErrUndefined}
		}
		v.Real.Quo(x, y)
	case expr.OpHypot:
		v.Real.Mul(x, x).Add(v.Real, new(big.Rat).Mul(y, y))
		return r.applyReal(expr.OpSqrt, v, Result{}, Result{})
	case expr.OpSqrt:
		if r.sign(x, a.Approx) < 0 {
			return Result{Err: ErrUndefined}
		}
		square := new(big.Int).Mul(x.Num(), x.Denom())
		bits := uint(rootBits + max(x.Num().BitLen()-x.Denom().BitLen(), 0)) // so that its square is as near
		root := new(big.Int).Sqrt(square.Lsh(square, 2*bits))
		v.Real.SetFrac(root, new(big.Int).Lsh(x.Denom(), bits))
		v.Approx = v.Approx || root.Mul(root, root).Cmp(square) != 0
	default:
		return r.applyFloat(op, float64(r.sign(v.Real.Sub(x, y), v.Approx)), 0, 0)
	}
	return v
}
