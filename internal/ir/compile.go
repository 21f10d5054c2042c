package ir

// The instructions beside the operations. Truth values are 0 and 1.
const (
	apply      = NumOps + iota // r[to] = format.Apply(sub, r[a], r[b], r[c])
	move                       // r[to] = r[a]
	jump                       // go to instruction to
	unless                     // ... if r[a] is false
	unlessLess                 // ... unless r[a] < r[b]
	unlessAtMost
	finish  // return r[a]
	failed  // if r[a] is not 0, return the failure whose Op it is
	deflect // if r[a] is not 0, r[b] = r[a] and go to instruction to
)

type instruction struct {
	op, sub     Op
	to, a, b, c int32
}

// A compiler turns a schedule into a Machine's code.
type compiler struct {
	*Machine
	*Schedule
	register []int32      // of each node; that of Warn or Limit holds its Op
	status   map[ID]int32 // register of a deferred node's failure
	zero     int32        // a register that holds 0
}

// An exit says where a block's result and failures go.
type exit struct {
	result int32  // a register, or returns
	done   *[]int // jumps to patch with the block's end
	status int32  // a register, or returns
	failed *[]int
}

const returns = -1

// NewMachine compiles p.
func NewMachine(p *Program) *Machine {
	m := &Machine{program: p, arity: len(p.Params)}
	if p.Format != Binary64 {
		m.arity = -1
	}
	c := compiler{Machine: m, Schedule: NewSchedule(p), register: make([]int32, len(p.Nodes)), status: map[ID]int32{}}
	constant := func(x float64) int32 {
		m.constants = append(m.constants, x)
		return int32(len(p.Params) + len(m.constants) - 1)
	}
	c.zero = constant(0)
	for id, n := range p.Nodes {
		switch n.Op {
		case Param:
			c.register[id] = int32(n.Index)
		case Const:
			c.register[id] = constant(n.Value)
		case False:
			c.register[id] = c.zero
		case True:
			c.register[id] = constant(1)
		case Warn, Limit:
			c.register[id] = constant(float64(n.Op))
		}
	}
	m.registers = len(p.Params) + len(m.constants)
	for id, home := range c.Home {
		if home != nil {
			c.register[id] = c.newRegister()
		}
	}
	c.block(c.Top, exit{result: returns, status: returns})
	if m.registers <= len(m.small) {
		copy(m.small[len(p.Params):], m.constants)
	}
	return m
}

func (c *compiler) newRegister() int32 {
	c.registers++
	return int32(c.registers - 1)
}

func (c *compiler) emit(in instruction) int {
	c.code = append(c.code, in)
	return len(c.code) - 1
}

// land makes the given jumps arrive at the next instruction.
func (c *compiler) land(jumps ...int) {
	for _, at := range jumps {
		c.code[at].to = int32(len(c.code))
	}
}

func (c *compiler) block(b *Block, out exit) {
	steps, tail := c.Tail(b)
	for _, id := range steps {
		if own := c.Deferred[id]; own != nil && own != b {
			c.deferred(id, own)
		} else {
			c.step(id, out)
		}
	}
	if tail != None {
		c.branch(tail, out)
		return
	}
	result := c.read(b.Result, out)
	if out.result == returns {
		c.emit(instruction{op: finish, a: result})
		return
	}
	c.emit(instruction{op: move, to: out.result, a: result})
	*out.done = append(*out.done, c.emit(instruction{op: jump}))
}

func (c *compiler) deferred(id ID, own *Block) {
	var ends []int
	status := c.newRegister()
	c.emit(instruction{op: move, to: status, a: c.zero})
	c.block(own, exit{c.register[id], &ends, status, &ends})
	c.land(ends...)
	c.status[id] = status // only now, since its own block reads it unchecked
}

func (c *compiler) step(id ID, out exit) {
	if _, branches := c.Arms[id]; branches {
		var ends []int
		c.branch(id, exit{c.register[id], &ends, out.status, out.failed})
		c.land(ends...)
		return
	}
	n := &c.program.Nodes[id]
	var args [3]int32
	for i, arg := range n.Operands() {
		args[i] = c.read(arg, out)
	}
	in := instruction{op: n.Op, to: c.register[id], a: args[0], b: args[1], c: args[2]}
	switch {
	case n.Op == Gt:
		in.op, in.a, in.b = Lt, in.b, in.a
	case n.Op == Ge:
		in.op, in.a, in.b = Le, in.b, in.a
	case n.Op.IsArithmetic() && (c.program.Format != Binary64 || n.Op > Max):
		in.op, in.sub = apply, n.Op
	}
	c.emit(in)
}

func (c *compiler) branch(id ID, out exit) {
	cond := c.program.Nodes[id].Args[0]
	test := instruction{op: unless, a: c.read(cond, out)}
	// A comparison just made for this branch alone is folded into it.
	if last := len(c.code) - 1; last >= 0 && c.Uses[cond] == 1 && c.program.Nodes[id].Op == Select {
		if in := c.code[last]; in.to == test.a && (in.op == Lt || in.op == Le) {
			c.code = c.code[:last]
			test = instruction{op: unlessLess + in.op - Lt, a: in.a, b: in.b}
		}
	}
	otherwise := c.emit(test)
	c.block(c.Arms[id][0], out)
	c.land(otherwise)
	c.block(c.Arms[id][1], out)
}

// read returns id's register, after code that passes on its failure.
func (c *compiler) read(id ID, out exit) int32 {
	status, deferred := c.status[id]
	if kind := c.program.Nodes[id].Op; kind == Warn || kind == Limit {
		status = c.register[id]
	} else if !deferred {
		return c.register[id]
	}
	if out.status == returns {
		c.emit(instruction{op: failed, a: status})
	} else {
		*out.failed = append(*out.failed, c.emit(instruction{op: deflect, a: status, b: out.status}))
	}
	return c.register[id]
}
