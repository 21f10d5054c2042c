package exprtest

import (
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// A builder is a stack machine. Each step takes its operands from what earlier
// steps left, or makes leaves, and finish joins all that remains.
type builder struct {
	*vocabulary
	params []expr.Variable
	values []expr.Stmt // not yet used
	guards []expr.Cond // not yet used
	shared []expr.Num  // every number so far
	tests  []*expr.Comparison
	// rebindings counts calls, loops and lets, each of which can multiply the
	// size of the program once it is written out.
	rebindings int
}

const maxRebindings = 4

// local is a name that is no parameter; finish binds it if it is still free.
var local = expr.Var("t")

func newBuilder(words *vocabulary, arity int) *builder {
	b := &builder{vocabulary: words}
	for i := range arity {
		b.params = append(b.params, parameter(i))
	}
	return b
}

func (b *builder) apply(s step) { pick(b.kinds, s.kind)(b, s) }

func pop[V any](stack *[]V) V {
	last := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return last
}

func (b *builder) push(s expr.Stmt) {
	b.values = append(b.values, s)
	if b.isOperand(s) {
		b.shared = append(b.shared, expr.Value(s))
	}
}

func (b *builder) isOperand(s expr.Stmt) bool {
	_, isNum := s.(expr.Num)
	return isNum || !b.flat
}

// num returns the step's i-th operand.
func (b *builder) num(s step, i int) expr.Num {
	source, which := s.operands[i]%8, s.operands[i]/8
	switch {
	case source%4 == 0 || source == 3:
		if n := len(b.values); n > 0 && b.isOperand(b.values[n-1]) {
			return expr.Value(pop(&b.values))
		}
	case source == 2:
		return pick(b.constants, which)
	case source == 6 && len(b.shared) > 0:
		return pick(b.shared, which)
	case source == 7 && which%4 == 3:
		return local
	}
	return pick(b.params, which+i)
}

// stmt is like num, for a place where a statement may stand.
func (b *builder) stmt(s step, i int) expr.Stmt {
	if len(b.values) > 0 && s.operands[i]%4 != 2 {
		return pop(&b.values)
	}
	return b.num(s, i)
}

func (b *builder) guard(s step) expr.Cond {
	if len(b.guards) == 0 {
		b.compare(s)
	}
	return pop(&b.guards)
}

// turned returns a step with the same numbers in other roles, for a second use.
func (s step) turned() step {
	o := s.operands
	return step{s.kind, s.variant / 4, s.relation / 6, [4]int{o[3] / 2, o[0] / 2, o[1] / 2, o[2] / 2}}
}

func (b *builder) operate(s step) {
	op := pick(b.arithmetic, s.variant)
	args := make([]expr.Num, op.Arity())
	for i := range args {
		args[i] = b.num(s, i)
	}
	b.push(expr.Operate(op, args...))
}

func (b *builder) compare(s step) {
	var left, right expr.Num
	if len(b.tests) > 0 && s.kind/16%4 == 3 {
		earlier := pick(b.tests, s.variant)
		left, right = earlier.Left(), earlier.Right()
	} else {
		shape := pick(b.shapes, s.variant)
		var args [4]expr.Num
		for i := range shape.operands {
			args[i] = b.num(s, i)
		}
		left, right = shape.sides(args[0], args[1], args[2], args[3])
	}
	if s.relation/64%4 == 3 {
		left, right = right, left
	}
	test := expr.Compare(pick(b.comparisons, s.relation), left, right)
	b.tests = append(b.tests, test.(*expr.Comparison))
	b.guards = append(b.guards, test)
}

func (b *builder) connect(s step) {
	op, first := pick(b.connectives, s.kind/16), b.guard(s)
	if op == expr.OpNot {
		b.guards = append(b.guards, expr.Not(first))
		return
	}
	var second expr.Cond
	if s.variant%16 == 15 {
		second = pick([]expr.Cond{expr.True(), expr.False()}, s.variant/16)
	} else {
		second = b.guard(s.turned())
	}
	if op == expr.OpAnd {
		b.guards = append(b.guards, expr.And(second, first))
	} else {
		b.guards = append(b.guards, expr.Or(second, first))
	}
}

// branch makes a conditional with a branch for each waiting guard, up to three.
func (b *builder) branch(s step) {
	guard, arms := b.guard(s), s.turned()
	chain := expr.If(guard, b.stmt(arms, 0))
	for i := 1; i < 3 && len(b.guards) > 0; i++ {
		chain = chain.ElseIf(pop(&b.guards), b.stmt(arms, i))
	}
	b.push(chain.Else(b.stmt(arms, 3)))
}

func (b *builder) warn(s step) {
	guard, other := b.guard(s), b.stmt(s.turned(), 0)
	if s.kind/16%2 == 0 {
		b.push(expr.If(guard, expr.Warning()).Else(other))
	} else {
		b.push(expr.If(guard, other).Else(expr.Warning()))
	}
}

// mayRebind reports whether there is room for one more let, call or loop, and
// if not spends the step on an operation.
func (b *builder) mayRebind(s step) bool {
	if b.rebindings++; b.rebindings > maxRebindings {
		b.operate(s)
		return false
	}
	return true
}

// let binds variables that its body reads, so it mostly shadows parameters.
func (b *builder) let(s step) {
	if !b.mayRebind(s) {
		return
	}
	body := b.stmt(s, 0)
	vars := expr.FreeVars(body)
	if len(vars) < 2 || s.relation%4 != 3 {
		vars = []expr.Variable{pick(append(vars, local), s.variant)}
	}
	vars = vars[:min(len(vars), 2)]
	values := make([]expr.Num, len(vars))
	for i := range values {
		values[i] = b.num(s, i+1)
	}
	b.push(expr.LetAll(vars, values, body))
}

func (b *builder) call(s step) {
	if !b.mayRebind(s) {
		return
	}
	if len(b.values) == 0 || s.kind/16%2 == 1 {
		b.branch(s)
	}
	body := pop(&b.values)
	params := expr.FreeVars(body)
	callee, err := expr.NewFunc("g", params, body, expr.WithFormat(b.format))
	if err != nil {
		b.push(body) // for finish to report
		return
	}
	args := make([]expr.Num, len(params))
	for i := range args {
		args[i] = b.num(s, i%len(s.operands))
	}
	b.push(expr.Call(callee, args...))
}

// loop steps a parameter's namesake, a fixed number of times or while a guard holds.
func (b *builder) loop(s step) {
	if !b.mayRebind(s) {
		return
	}
	b.rebindings++
	limit, state, counter := 1+s.relation/8%3, pick(b.params, s.relation), expr.Var("i")
	op := pick(b.arithmetic, s.variant)
	args := []expr.Num{state}
	for i := 1; i < op.Arity(); i++ {
		args = append(args, b.num(s, i))
	}
	states := []expr.State{{Var: state, Init: b.num(s, 0), Next: expr.Operate(op, args...)}}
	if !b.allows(expr.OpAdd, expr.OpLt) {
		b.push(expr.Loop(limit, states, b.guard(s.turned()), state))
		return
	}
	states = append(states, expr.State{Var: counter, Init: zero, Next: expr.Add(counter, one)})
	while := expr.Lt(counter, expr.Const(float64(limit)))
	switch variant := s.kind / 16 % 4; {
	case variant == 3:
		while = b.guard(s.turned())
	case variant > 0 && slices.Contains(b.connectives, expr.OpAnd):
		while = expr.And(while, b.guard(s.turned()))
	}
	b.push(expr.Loop(limit, states, while, state))
}

// finish joins what is left into one body. Unless last is the lowest step, the
// body ends in a conditional.
func (b *builder) finish(last step) (*expr.Func, error) {
	if last.kind > 0 && len(b.guards) == 0 {
		b.compare(last)
	}
	for len(b.guards) > 0 {
		b.branch(last)
	}
	binary := slices.DeleteFunc(slices.Clone(b.arithmetic), func(op expr.Op) bool {
		return op.Arity() != 2 || ir.Op(op).Info().Class != ir.Basic
	})
	for len(b.values) > 1 {
		x, y := pop(&b.values), pop(&b.values)
		if len(binary) > 0 && b.isOperand(x) && b.isOperand(y) && (last.variant+len(b.values))%2 == 1 {
			b.push(expr.Operate(pick(binary, last.relation+len(b.values)), expr.Value(x), expr.Value(y)))
		} else {
			last = last.turned()
			leaves := builder{vocabulary: b.vocabulary, params: b.params, shared: b.shared}
			b.push(expr.If(leaves.guard(last), x).Else(y))
		}
	}
	body := b.stmt(step{}, 0)
	if slices.Contains(expr.FreeVars(body), local) {
		value := expr.Num(b.params[0])
		if len(binary) > 0 {
			value = expr.Operate(pick(binary, last.variant), value, b.params[len(b.params)-1])
		}
		body = expr.Let(local, value, body)
	}
	return expr.NewFunc("f", b.params, body, expr.WithFormat(b.format))
}
