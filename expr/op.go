package expr

import "github.com/stablefp/stablefp/internal/ir"

// An Op is an arithmetic operation, a comparison or a connective. Later
// releases may add more.
type Op uint8

// The operations that IEEE 754 rounds correctly.
const (
	OpAdd  = Op(ir.Add)
	OpSub  = Op(ir.Sub)
	OpMul  = Op(ir.Mul)
	OpDiv  = Op(ir.Div)
	OpNeg  = Op(ir.Neg)
	OpAbs  = Op(ir.Abs)
	OpSqrt = Op(ir.Sqrt)
	OpMin  = Op(ir.Min)
	OpMax  = Op(ir.Max)
	OpFMA  = Op(ir.FMA)
)

// The elementary functions; see [Accuracy].
const (
	OpExp   = Op(ir.Exp)
	OpLog   = Op(ir.Log)
	OpPow   = Op(ir.Pow)
	OpSin   = Op(ir.Sin)
	OpCos   = Op(ir.Cos)
	OpTan   = Op(ir.Tan)
	OpAsin  = Op(ir.Asin)
	OpAcos  = Op(ir.Acos)
	OpAtan  = Op(ir.Atan)
	OpAtan2 = Op(ir.Atan2)
)

// The comparisons.
const (
	OpLt = Op(ir.Lt)
	OpLe = Op(ir.Le)
	OpGt = Op(ir.Gt)
	OpGe = Op(ir.Ge)
	OpEq = Op(ir.Eq)
	OpNe = Op(ir.Ne)
)

// The connectives.
const (
	OpAnd = Op(ir.And)
	OpOr  = Op(ir.Or)
	OpNot = Op(ir.Not)
)

// String returns the operation's symbol or name, such as "+" or "sqrt".
func (op Op) String() string { return ir.Op(op).String() }

// Arity returns the number of operands.
func (op Op) Arity() int { return ir.Op(op).Info().Arity }
