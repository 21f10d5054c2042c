package ir

import "math"

// An Op is the kind of a node.
type Op uint8

// Package expr exports these numbers, so new operations go at the end.
const (
	Invalid Op = iota

	Add
	Sub
	Mul
	Div
	Neg
	Abs
	Sqrt
	Min
	Max
	FMA

	Exp
	Log
	Pow
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Atan2

	Lt
	Le
	Gt
	Ge
	Eq
	Ne

	And
	Or
	Not

	True
	False
	Param  // an argument of the function
	Const  // a float, or a real literal and its rounding
	Select // if Args[0] then Args[1] else Args[2]
	Warn   // the paper's warning
	Limit  // a loop has passed its limit

	Floor
	Ceil
	Trunc
	Round // half away from zero
	Mod
	Copysign
	Hypot

	Expm1
	Log1p
	Log2
	Log10
	Cbrt
	Sinh
	Cosh
	Tanh
	Atanh
	Erf
	Erfc

	// NumOps is the number of kinds.
	NumOps
)

// A Class groups the operations that passes treat alike.
type Class uint8

const (
	Structure  Class = iota // leaves and Select
	Basic                   // correctly rounded, or exact
	Elementary              // from package math, under an Accuracy
	Comparison
	Connective
	Discrete // exact, once it has made a choice that rounding can change; see discrete.go
)

// Info is a row of the table of operations.
type Info struct {
	Name   string // as printed, and as stored in generated code: never change one
	FPCore string
	Go     string // the Go function; empty where Name is also Go's operator
	Arity  int
	Class  Class
	Binds  int     // precedence as an infix operator; 0 for none
	Smooth *Smooth // of an elementary function of one argument; else nil

	unary  func(x float64) float64
	binary func(x, y float64) float64
}

// table has a row for each operation. Those of the smooth functions come from smooth.go.
var table = withSmooth([NumOps]Info{
	Invalid: {Name: "invalid"},

	Add:  {Name: "+", FPCore: "+", Arity: 2, Class: Basic, Binds: 4, binary: func(x, y float64) float64 { return x + y }},
	Sub:  {Name: "-", FPCore: "-", Arity: 2, Class: Basic, Binds: 4, binary: func(x, y float64) float64 { return x - y }},
	Mul:  {Name: "*", FPCore: "*", Arity: 2, Class: Basic, Binds: 5, binary: func(x, y float64) float64 { return x * y }},
	Div:  {Name: "/", FPCore: "/", Arity: 2, Class: Basic, Binds: 5, binary: func(x, y float64) float64 { return x / y }},
	Neg:  {Name: "neg", FPCore: "-", Go: "-", Arity: 1, Class: Basic, unary: func(x float64) float64 { return -x }},
	Abs:  {Name: "abs", FPCore: "fabs", Go: "math.Abs", Arity: 1, Class: Basic, unary: math.Abs},
	Sqrt: {Name: "sqrt", FPCore: "sqrt", Go: "math.Sqrt", Arity: 1, Class: Basic, unary: math.Sqrt},
	Min:  {Name: "min", FPCore: "fmin", Go: "min", Arity: 2, Class: Basic, binary: func(x, y float64) float64 { return min(x, y) }},
	Max:  {Name: "max", FPCore: "fmax", Go: "max", Arity: 2, Class: Basic, binary: func(x, y float64) float64 { return max(x, y) }},
	FMA:  {Name: "fma", FPCore: "fma", Go: "math.FMA", Arity: 3, Class: Basic},

	Pow:   {Name: "pow", FPCore: "pow", Go: "math.Pow", Arity: 2, Class: Elementary, binary: math.Pow},
	Atan2: {Name: "atan2", FPCore: "atan2", Go: "math.Atan2", Arity: 2, Class: Elementary, binary: math.Atan2},
	Hypot: {Name: "hypot", FPCore: "hypot", Go: "math.Hypot", Arity: 2, Class: Elementary, binary: math.Hypot},

	Floor:    {Name: "floor", FPCore: "floor", Go: "math.Floor", Arity: 1, Class: Discrete, unary: math.Floor},
	Ceil:     {Name: "ceil", FPCore: "ceil", Go: "math.Ceil", Arity: 1, Class: Discrete, unary: math.Ceil},
	Trunc:    {Name: "trunc", FPCore: "trunc", Go: "math.Trunc", Arity: 1, Class: Discrete, unary: math.Trunc},
	Round:    {Name: "round", FPCore: "round", Go: "math.Round", Arity: 1, Class: Discrete, unary: math.Round},
	Mod:      {Name: "mod", FPCore: "fmod", Go: "math.Mod", Arity: 2, Class: Discrete, binary: math.Mod},
	Copysign: {Name: "copysign", FPCore: "copysign", Go: "math.Copysign", Arity: 2, Class: Discrete, binary: copysign},

	Lt: {Name: "<", FPCore: "<", Arity: 2, Class: Comparison, Binds: 3},
	Le: {Name: "<=", FPCore: "<=", Arity: 2, Class: Comparison, Binds: 3},
	Gt: {Name: ">", FPCore: ">", Arity: 2, Class: Comparison, Binds: 3},
	Ge: {Name: ">=", FPCore: ">=", Arity: 2, Class: Comparison, Binds: 3},
	Eq: {Name: "==", FPCore: "==", Arity: 2, Class: Comparison, Binds: 3},
	Ne: {Name: "!=", FPCore: "!=", Arity: 2, Class: Comparison, Binds: 3},

	And: {Name: "&&", FPCore: "and", Arity: 2, Class: Connective, Binds: 2},
	Or:  {Name: "||", FPCore: "or", Arity: 2, Class: Connective, Binds: 1},
	Not: {Name: "!", FPCore: "not", Go: "!", Arity: 1, Class: Connective},

	True:   {Name: "true", FPCore: "TRUE"},
	False:  {Name: "false", FPCore: "FALSE"},
	Param:  {Name: "param"},
	Const:  {Name: "const"},
	Select: {Name: "if", FPCore: "if", Arity: 3},
	Warn:   {Name: "warning"},
	Limit:  {Name: "loop-limit"},
})

// Info returns op's row of the table. The caller must not change it.
func (op Op) Info() *Info {
	if op >= NumOps {
		op = Invalid
	}
	return &table[op]
}

func (op Op) String() string { return op.Info().Name }

// IsArithmetic reports whether op takes numbers and gives a number.
func (op Op) IsArithmetic() bool {
	class := op.Info().Class
	return class == Basic || class == Elementary || class == Discrete
}

// IsRecent reports whether op came after the first release, so that users' rules
// and stored texts may have been written without it in mind.
func (op Op) IsRecent() bool { return op >= Floor }

// IsCond reports whether op gives a truth value.
func (op Op) IsCond() bool {
	class := op.Info().Class
	return class == Comparison || class == Connective || op == True || op == False
}

// An Order is a set of the ways in which two numbers can be related.
type Order uint8

const (
	Less Order = 1 << iota
	Same
	Greater
	Unordered // one is NaN
)

// Mirror returns the orders of (b, a), given those of (a, b).
func (o Order) Mirror() Order { return o&(Same|Unordered) | o&Less<<2 | o&Greater>>2 }

var accepts = [NumOps]Order{
	Lt: Less, Le: Less | Same, Gt: Greater, Ge: Greater | Same,
	Eq: Same, Ne: Less | Greater | Unordered,
}

// Accepts returns the orders under which the comparison op holds.
func (op Op) Accepts() Order { return accepts[op] }

// Complement returns the comparison that holds where op does not, NaN aside.
func (op Op) Complement() Op {
	return [NumOps]Op{Lt: Ge, Le: Gt, Gt: Le, Ge: Lt, Eq: Ne, Ne: Eq}[op]
}

// OrderOf returns the order of x and y.
func OrderOf(x, y float64) Order {
	switch {
	case x < y:
		return Less
	case x > y:
		return Greater
	case x == y:
		return Same
	}
	return Unordered
}

// OrderOfSign returns the order that a result of Cmp or Sign stands for.
func OrderOfSign(sign int) Order { return OrderOf(float64(sign), 0) }
