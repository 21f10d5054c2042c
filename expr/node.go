package expr

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"

	"github.com/stablefp/stablefp/internal/ir"
)

// Limits on a program, with its lets, calls and loops written out and equal
// subterms counted once.
const (
	MaxDepth = ir.MaxDepth // 100,000
	MaxNodes = ir.MaxNodes // 1,000,000
)

// A Node is a part of a program. Its type is one of:
//
//	Num:  Variable, *Constant, *Operation, *Nested
//	Cond: *Comparison, *Connective, *Truth
//	Stmt: any Num, *Conditional, *Binding, *Failure
//
// or *Invalid, which is of every sort.
type Node interface {
	String() string
	// core is nil for a Variable.
	core() *node
}

// A Stmt is a program expression: a number, a conditional, a let or a failure.
type Stmt interface {
	Node
	isStmt()
}

// A Num is a floating-point arithmetic expression.
type Num interface {
	Stmt
	isNum()
}

// A Cond is a Boolean expression over floating-point numbers.
type Cond interface {
	Node
	isCond()
}

// The kinds of node that the graph lacks.
const (
	opLet = ir.NumOps + iota
	opNested
)

// A node is the body of every Node but a Variable.
type node struct {
	self  Node
	op    ir.Op
	binds bool // it is a let, or holds one
	depth int32
	hash  uint64 // equal for equal trees
	kids  []Node

	value  float64    // of a Constant
	real   *big.Rat   // of a Constant that is no float64
	vars   []Variable // of a Binding
	callee *Func      // of a Binding made by Call
}

func (n *node) core() *node { return n }

// String returns the node in the paper's notation. A large shared subterm is
// written once, after "where", and named $1, $2 and so on.
func (n *node) String() string { return printNode("", n.self) }

type (
	stmtNode struct{ node }
	numNode  struct{ stmtNode }
	condNode struct{ node }
)

func (*stmtNode) isStmt() {}
func (*numNode) isNum()   {}
func (*condNode) isCond() {}

// Invalid stands for a node that could not be built.
type Invalid struct {
	numNode
	err error
}

func (*Invalid) isCond() {}

// Err says what was wrong.
func (n *Invalid) Err() error { return n.err }

func invalid(err error) *Invalid {
	n := &Invalid{err: err}
	n.self, n.depth = n, 1
	return n
}

// isBuilt reports whether n came from a constructor: it is not nil, a zero
// value, or another package's type that embeds a Node.
func isBuilt(n Node) bool {
	switch n.(type) {
	case Variable:
		return true
	case *Constant, *Operation, *Nested, *Comparison, *Connective, *Truth, *Conditional, *Binding, *Failure, *Invalid:
		return !reflect.ValueOf(n).IsNil() && n.core().self == n
	}
	return false
}

// check returns the error of an Invalid n, and an error about role if n is not built.
func check(n Node, role string) error {
	if !isBuilt(n) {
		return fmt.Errorf("%s is nil, or was not made by package expr", role)
	}
	if bad, ok := n.(*Invalid); ok {
		return bad.err
	}
	return nil
}

// finish fills in self, whose own fields are set, or returns an Invalid.
func finish(self Node, op ir.Op, kids ...Node) Node {
	n := self.core()
	n.self, n.op, n.kids, n.binds = self, op, kids, op == opLet
	n.hash = mix(uint64(op), math.Float64bits(n.value))
	for _, v := range n.vars {
		n.hash = mix(n.hash, hashOf(v))
	}
	if n.real != nil {
		for _, word := range slices.Concat(n.real.Num().Bits(), n.real.Denom().Bits()) {
			n.hash = mix(n.hash, uint64(word))
		}
	}
	for i, kid := range kids {
		if !isBuilt(kid) {
			return invalid(check(kid, n.role(i)))
		}
		if bad, ok := kid.(*Invalid); ok {
			return bad
		}
		n.hash = mix(n.hash, hashOf(kid))
		n.depth, n.binds = max(n.depth, depthOf(kid)), n.binds || holdsLet(kid)
	}
	if op != opNested {
		n.depth++
	}
	if n.depth > MaxDepth {
		return invalid(errTooDeep)
	}
	return self
}

var (
	errTooDeep  = fmt.Errorf("%w: it nests deeper than MaxDepth (%d)", ErrTooLarge, MaxDepth)
	errTooLarge = fmt.Errorf("%w: it has more than MaxNodes (%d) nodes", ErrTooLarge, MaxNodes)
)

// role names n's child i in an error.
func (n *node) role(i int) string {
	last := i == len(n.kids)-1
	switch {
	case n.op == opNested:
		return "the statement given to Value"
	case n.op == opLet && last:
		return "the body of a let"
	case n.op == opLet:
		return "the value of " + n.vars[i].String()
	case n.op == ir.Select && last:
		return "the else branch"
	case n.op == ir.Select:
		return fmt.Sprintf("%s %d of a conditional", [2]string{"guard", "branch"}[i%2], i/2+1)
	}
	return fmt.Sprintf("operand %d of %v", i+1, n.op)
}

func depthOf(n Node) int32 {
	if c := n.core(); c != nil {
		return c.depth
	}
	return 1
}

func holdsLet(n Node) bool { return n.core() != nil && n.core().binds }

func hashOf(n Node) uint64 {
	if c := n.core(); c != nil {
		return c.hash
	}
	var hash uint64
	for _, b := range []byte(n.(Variable).name) {
		hash = mix(hash, uint64(b))
	}
	return hash
}

// hashOfAny is hashOf for a node that may not be built.
func hashOfAny(n Node) uint64 {
	if !isBuilt(n) {
		return 0
	}
	return hashOf(n)
}

func mix(hash, x uint64) uint64 {
	hash = (hash ^ x ^ hash<<7) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

// as converts nodes to a sort that they are known to have; nil stays nil.
func as[To, From Node](nodes []From) []To {
	converted := make([]To, len(nodes))
	for i, n := range nodes {
		converted[i], _ = Node(n).(To)
	}
	return converted
}
