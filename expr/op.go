package expr

import "github.com/stablefp/stablefp/internal/ir"

// An Op is an arithmetic operation, a comparison or a connective. Later
// releases may add more.
type Op uint8

// The operations that IEEE 754 rounds correctly.
const (
	OpAdd  Op = iota + 1 // x + y
	OpSub                // x − y
	OpMul                // x × y
	OpDiv                // x ÷ y
	OpNeg                // −x
	OpAbs                // |x|
	OpSqrt               // √x
	OpMin                // min(x, y)
	OpMax                // max(x, y)
	OpFMA                // x × y + z, rounded once
)

// The elementary functions; see [Accuracy].
const (
	OpExp Op = iota + 11
	OpLog
	OpPow
	OpSin
	OpCos
	OpTan
	OpAsin
	OpAcos
	OpAtan
	OpAtan2

	OpHypot Op = 43
	OpExpm1 Op = 44
	OpLog1p Op = 45
	OpLog2  Op = 46
	OpLog10 Op = 47
	OpCbrt  Op = 48
	OpSinh  Op = 49
	OpCosh  Op = 50
	OpTanh  Op = 51
	OpAtanh Op = 52
	OpErf   Op = 53
	OpErfc  Op = 54
)

// The comparisons.
const (
	OpLt Op = iota + 21 // <
	OpLe                // ≤
	OpGt                // >
	OpGe                // ≥
	OpEq                // =
	OpNe                // ≠
)

// The connectives.
const (
	OpAnd Op = iota + 27 // &&
	OpOr                 // ||
	OpNot                // !
)

// The discrete operations. Each chooses an integer or a sign, and so is a test
// as much as a comparison is: rounding in its operands can change the choice.
const (
	OpFloor    Op = iota + 37 // the integer at or below x
	OpCeil                    // the integer at or above x
	OpTrunc                   // the integer part of x
	OpRound                   // the nearest integer, a half going away from zero
	OpMod                     // x less y times the integer part of x ÷ y
	OpCopysign                // |x| with the sign of y
)

// String returns the operation's symbol or name, such as "+" or "sqrt".
func (op Op) String() string { return ir.Op(op).String() }

// Arity returns the number of operands.
func (op Op) Arity() int { return ir.Op(op).Info().Arity }
