package ir

import (
	"math"
	"math/big"
)

// A Discrete operation first makes a choice, which is an integer, and is then
// exact. Floor, Ceil, Trunc and Round choose their result; Mod chooses the
// integer part of the quotient; Copysign chooses 1 or −1. The float and the real
// run part where they choose differently, just as they do at a guard.

// DiscreteOps lists the operations of class Discrete.
var DiscreteOps = []Op{Floor, Ceil, Trunc, Round, Mod, Copysign}

// IsDiscrete reports whether op makes a choice.
func (op Op) IsDiscrete() bool { return op.Info().Class == Discrete }

// GivesInteger reports whether op is Floor, Ceil, Trunc or Round.
func (op Op) GivesInteger() bool { return Floor <= op && op <= Round }

// Deciders returns the operands on which the choice of the discrete n depends.
func (n *Node) Deciders() []ID {
	if n.Op == Copysign {
		return n.Args[1:2]
	}
	return n.Operands()
}

// HoldsIntegers reports whether rounding a finite value of f to an integer gives
// a finite value. It does not in a format so narrow that its largest is 3.5.
func (f Format) HoldsIntegers() bool { return f.Emax() >= f.P-1 }

// Choice returns what the discrete op chooses on the floats x and y. It is nil
// where there is no finite integer, and for the sign of NaN.
func (f Format) Choice(op Op, x, y float64) *big.Int {
	switch op {
	case Copysign:
		if y != y {
			return nil
		}
		return big.NewInt(int64(math.Copysign(1, y)))
	case Mod:
		if x-x != 0 || y-y != 0 || y == 0 {
			return nil
		}
		quotient := new(big.Rat).SetFloat64(x)
		return ToInteger(Trunc, quotient.Quo(quotient, new(big.Rat).SetFloat64(y)))
	}
	k := f.Apply(op, x, 0, 0)
	if k-k != 0 {
		return nil
	}
	integer, _ := big.NewFloat(k).Int(nil)
	return integer
}

// ToInteger applies Floor, Ceil, Trunc or Round to r.
func ToInteger(op Op, r *big.Rat) *big.Int {
	k, rest := new(big.Int).QuoRem(r.Num(), r.Denom(), new(big.Int))
	away := int64(rest.Sign())
	if op == Floor && away < 0 || op == Ceil && away > 0 || op == Round && rest.Lsh(rest, 1).CmpAbs(r.Denom()) >= 0 {
		k.Add(k, big.NewInt(away))
	}
	return k
}

// copysign is math.Copysign, but reads every NaN as math.NaN(), which is
// positive: the sign of a computed NaN depends on the architecture.
func copysign(x, y float64) float64 {
	if y != y {
		return math.Abs(x)
	}
	return math.Copysign(x, y)
}
