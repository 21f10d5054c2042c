package codegen

import (
	"fmt"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

const (
	// maxNesting keeps within what Go's parser and gofmt take. Chains of elsif
	// and loops are written flat, so only conditionals inside arithmetic nest.
	maxNesting = 200
	// maxInlined is the length past which an expression gets a variable.
	maxInlined = 90
)

// A body writes the statements of a function, following its schedule.
type body struct {
	*function
	*ir.Schedule
	program  *ir.Program
	fallback string // the function that takes over where the program fails; may be empty
	restore  string // the statements that must come before a call to it
	values   []value
	mayBeNaN []bool
	statuses map[ir.ID]string // the error variable of each deferred node
	assigned map[string]bool  // the variables that some arm has set
	nesting  int

	isEmbedded               bool   // it returns by the function's Exit
	exactValue, exactFailure string // the variables that then take the exact stage's results

	part             *part // being written
	parts            []*part
	variables        map[string]*declaration
	frame, frameType string // empty while there is one part
}

// An exit says how a block hands on its result or failure.
type exit struct {
	variable string // takes the result; empty to return it
	breaks   bool   // from the switch around the block, after setting variable
	last     bool   // the block ends that switch
	zero     string // what a closure returns beside an error; empty in the function itself
}

// bodyOf returns the statements that compute p. If it has more parts, they are left pending.
func (f *function) bodyOf(p *ir.Program, fallback string) (string, error) {
	b := body{
		function: f, program: p, fallback: fallback,
		Schedule: ir.NewSchedule(p), mayBeNaN: mayBeNaN(p),
		values: make([]value, len(p.Nodes)), statuses: map[ir.ID]string{}, assigned: map[string]bool{},
		part: new(part), variables: map[string]*declaration{},
	}
	b.parts = []*part{b.part}
	isFilter := p == f.program || f.isAccurate // and not the exact stage, which is never inlined
	b.isEmbedded = isFilter && f.exit != nil
	if isFilter {
		b.saveArguments()
	}
	b.readArguments(isFilter)
	b.block(b.Top, exit{})
	if b.nesting > maxNesting {
		return "", fmt.Errorf("%w: conditionals inside arithmetic nest deeper than %d", expr.ErrTooLarge, maxNesting)
	}
	return b.joinParts(), nil
}

// nested writes statements between opening and closing.
func (b *body) nested(opening string, write func(), closing string) {
	if b.nesting++; b.nesting > maxNesting {
		b.nesting = ir.MaxNodes // stays past the limit while the calls unwind
		return
	}
	b.line(opening)
	write()
	b.line(closing)
	b.nesting--
}

func (b *body) block(block *ir.Block, out exit) { b.blockFrom(block, 0, out) }

// blockFrom writes a block from the step numbered first.
func (b *body) blockFrom(block *ir.Block, first int, out exit) {
	for ; ; first = 0 {
		steps, tail := b.Tail(block)
		for i := first; i <= len(steps); i++ {
			if b.isFull(block.Size - i) {
				rest := b.continueInNewPart(block.Result, out, func(out exit) { b.blockFrom(block, i, out) })
				b.handOn(rest, block.Result, out)
				return
			}
			if i == len(steps) {
				break
			}
			id := steps[i]
			if own := b.Deferred[id]; own != nil && own != block {
				b.deferred(id, own)
			} else {
				b.step(id, out)
			}
		}
		if tail == ir.None {
			b.result(block, out)
			return
		}
		// The smaller arm is nested and the larger goes on, so nesting is logarithmic.
		guard, arms := b.guard(tail, out), b.Arms[tail]
		if arms[0].Size > arms[1].Size {
			guard, arms[0], arms[1] = not(guard), arms[1], arms[0]
		}
		inner := out
		inner.breaks, inner.last = out.variable != "", false
		b.nested("if "+guard.text+" {", func() { b.block(arms[0], inner) }, "}")
		block = arms[1]
	}
}

// guard returns the condition of a step that branches.
func (b *body) guard(id ir.ID, out exit) value {
	n := &b.program.Nodes[id]
	guard := b.read(n.Args[0], out)
	if n.Op != ir.Select && guard.binds != atom { // an arm reads it again
		b.values[n.Args[0]] = b.store(guard, "c")
		return b.values[n.Args[0]]
	}
	return guard
}

func (b *body) result(block *ir.Block, out exit) {
	id := block.Result
	// If every arm of a switch returned, go vet would find the code after it unreachable.
	mustGoOn := out.last && !b.assigned[out.variable]
	if op := b.program.Nodes[id].Op; (op == ir.Warn || op == ir.Limit) && !mustGoOn {
		if b.isEmbedded && out.zero == "" {
			b.line(b.embeddedFailure()) // which needs no error
		} else {
			b.line(b.failure(b.errorFor(op), out))
		}
		return
	}
	b.handOn(b.read(id, out), id, out)
}

// handOn ends a block whose result is the node id.
func (b *body) handOn(result value, id ir.ID, out exit) {
	switch {
	case out.variable != "":
		b.assigned[out.variable] = true
		if b.line(out.variable, " = ", result.text); out.breaks {
			b.line("break")
		}
		return
	case out.zero == "" && b.mayBeNaN[id]:
		if result.binds != atom {
			result = b.store(result, "t")
		}
		// As in Eval, since a computed NaN's bits depend on the architecture.
		b.line("if ", b.math("IsNaN("), b.widened(result), ") {\n", b.answer(b.narrowed(b.math("NaN()")), out), "\n}")
	}
	b.line(b.answer(result.text, out))
}

// answer returns the statement that returns a value.
func (b *body) answer(value string, out exit) string {
	if b.isEmbedded && out.zero == "" {
		return b.embeddedAnswer(value)
	}
	return "return " + value + ", nil"
}

func (b *body) fallbackCall() string { return b.fallback + "(" + strings.Join(b.params, ", ") + ")" }

// failure returns the statement that passes on the error err.
func (b *body) failure(err string, out exit) string {
	switch {
	case out.zero != "":
		return "return " + out.zero + ", " + err
	case b.isEmbedded:
		return b.embeddedFailure()
	case b.fallback != "":
		return b.restore + "return " + b.fallbackCall()
	}
	return "return 0, " + err
}

// kind returns the Go type of a node, its zero, and the stem of its variables' names.
func (b *body) kind(id ir.ID) (goType, zero, stem string) {
	if b.program.Nodes[id].Op.IsCond() {
		return "bool", "false", "c"
	}
	return b.float, "0", "t"
}

// deferred computes id in a closure, and keeps its error for where it is read.
func (b *body) deferred(id ir.ID, own *ir.Block) {
	goType, zero, stem := b.kind(id)
	name, status := b.temporary(stem), b.temporary("err")
	b.nested(name+", "+status+" := func() ("+goType+", error) {", func() { b.block(own, exit{zero: zero}) }, "}()")
	b.declare(name, goType)
	b.declare(status, "error")
	b.values[id], b.statuses[id] = variable(name), status
}

func (b *body) step(id ir.ID, out exit) {
	n := &b.program.Nodes[id]
	if _, branches := b.Arms[id]; branches {
		b.branch(id, out)
		return
	}
	var args []value
	for _, arg := range n.Operands() {
		args = append(args, b.read(arg, out))
	}
	result := b.operation(n.Op, args)
	if _, _, stem := b.kind(id); b.Uses[id] > 1 || len(result.text) > maxInlined {
		result = b.store(result, stem)
	}
	b.values[id] = result
}

// branch writes a conditional whose result later code reads.
func (b *body) branch(id ir.ID, out exit) {
	goType, _, stem := b.kind(id)
	guard, arms := b.guard(id, out), b.Arms[id]
	into := exit{variable: b.temporary(stem), zero: out.zero}
	b.line("var ", into.variable, " ", goType)
	b.nested("switch {\ncase "+guard.text+":", func() {
		b.block(arms[0], into)
		b.line("default:")
		into.last = true
		b.block(arms[1], into)
	}, "}")
	b.declare(into.variable, goType)
	b.values[id] = variable(into.variable)
}

// read returns the value of id, after statements that pass on its failure.
func (b *body) read(id ir.ID, out exit) value {
	switch n := &b.program.Nodes[id]; n.Op {
	case ir.Param:
		return variable(b.params[n.Index])
	case ir.Const:
		return b.constant(n.Value)
	case ir.True, ir.False:
		return variable(n.Op.String())
	case ir.Warn, ir.Limit: // a bare return would leave unreachable code, which go vet reports
		err := "err"
		if b.isEmbedded { // the function around it may have a variable of that name
			err = b.temporary(err)
		}
		b.line("if ", err, " := ", b.errorFor(n.Op), "; ", err, " != nil {\n", b.failure(err, out), "\n}")
		return b.constant(0)
	}
	if status, ok := b.statuses[id]; ok {
		b.line("if ", status, " != nil {\n", b.failure(status, out), "\n}")
	}
	return b.values[id]
}

func (b *body) store(v value, stem string) value {
	name := b.temporary(stem)
	b.line(name, " := ", v.text)
	b.declare(name, map[string]string{"c": "bool", "t": b.float}[stem])
	return variable(name)
}
