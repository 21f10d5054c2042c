package realeval

import (
	"math/big"
	"slices"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// A rootBound limits how small a nonzero number made of + − × ÷ √ can be, after
// Burnikel, Funke, Mehlhorn, Schirra and Schmitt.
//
// The number is 2^shift·U/L, where U and L ≠ 0 are algebraic integers whose
// conjugates are at most 2^top and 2^bottom in magnitude. With k square roots
// they lie in a field of degree D ≤ 2^k. If U ≠ 0, the product of its D
// conjugates is a nonzero integer, so |U| ≥ 2^(−top·(D−1)), and the number is at
// least 2^(shift − top·(D−1) − bottom) in magnitude.
//
// The nil rootBound knows nothing, and spreads.
type rootBound struct {
	shift, top, bottom int64
	roots              []ir.ID // sorted
}

// Past these, no allowed precision could reach the bound.
const (
	maxRoots     = 16
	maxBoundBits = 1 << 30
)

// unbounded is stored where nil was the answer.
var unbounded = new(rootBound)

func newRootBound(shift, top, bottom int64, roots ...[]ir.ID) *rootBound {
	all := slices.Concat(roots...)
	slices.Sort(all)
	all = slices.Compact(all)
	if len(all) > maxRoots || max(shift, -shift, top, bottom) > maxBoundBits {
		return nil
	}
	return &rootBound{shift, top, bottom, all}
}

func boundOfRational(r *rational) *rootBound {
	if r == nil {
		return nil
	}
	b := &rootBound{shift: int64(r.exp), top: int64(r.num.BitLen())}
	if r.den != nil {
		b.bottom = int64(r.den.BitLen())
	}
	return b
}

// add serves for a sum or a difference: U₁L₂ ± U₂L₁ over L₁L₂, at the lower shift.
// It is also no less than the bound of either operand, so it serves min and max.
func (a *rootBound) add(b *rootBound) *rootBound {
	if a == nil || b == nil {
		return nil
	}
	shift := min(a.shift, b.shift)
	top := 1 + max(a.top+b.bottom+a.shift-shift, b.top+a.bottom+b.shift-shift)
	return newRootBound(shift, top, a.bottom+b.bottom, a.roots, b.roots)
}

func (a *rootBound) mul(b *rootBound) *rootBound {
	if a == nil || b == nil {
		return nil
	}
	return newRootBound(a.shift+b.shift, a.top+b.top, a.bottom+b.bottom, a.roots, b.roots)
}

// power takes a whole exponent, which may be negative.
func (a *rootBound) power(n int64) *rootBound {
	switch {
	case a == nil:
		return nil
	case n < 0:
		return newRootBound(a.shift*n, a.bottom*-n, a.top*-n, a.roots)
	}
	return newRootBound(a.shift*n, a.top*n, a.bottom*n, a.roots)
}

// sqrt uses √(U/L) = √(UL)/|L|, after moving an odd factor of two into U.
func (a *rootBound) sqrt(id ir.ID) *rootBound {
	if a == nil {
		return nil
	}
	return newRootBound(a.shift>>1, (a.top+a.shift&1+a.bottom+1)/2, a.bottom, a.roots, []ir.ID{id})
}

// provesZero reports whether zero is the only number in x that a allows.
func (a *rootBound) provesZero(x interval.Big) bool {
	if a == nil {
		return false
	}
	least := a.shift - a.top*(1<<len(a.roots)-1) - a.bottom
	// |end| < 2^MantExp.
	below := func(end *big.Float) bool { return end.Sign() == 0 || int64(end.MantExp(nil)) <= least }
	return below(x.Lo) && below(x.Hi)
}

func (e *Evaluator) rootBound(id ir.ID) *rootBound {
	d := e.detailOf(id)
	if d.bound == nil {
		if d.bound = e.rootBoundAnew(id); d.bound == nil {
			d.bound = unbounded
		}
	}
	if d.bound == unbounded {
		return nil
	}
	return d.bound
}

func (e *Evaluator) rootBoundAnew(id ir.ID) *rootBound {
	n := &e.program.Nodes[id]
	if value, _ := e.exact(id, 1); value != nil { // a leaf, or already found
		return boundOfRational(value)
	}
	of := func(i int) *rootBound { return e.rootBound(e.operand(n, i)) }
	switch n.Op {
	case ir.Add, ir.Sub, ir.Min, ir.Max:
		return of(0).add(of(1))
	case ir.Mul:
		return of(0).mul(of(1))
	case ir.Div:
		return of(0).mul(of(1).power(-1))
	case ir.FMA:
		return of(0).mul(of(1)).add(of(2))
	case ir.Neg, ir.Abs, ir.Copysign:
		return of(0)
	case ir.Floor, ir.Ceil, ir.Trunc, ir.Round:
		return boundOfRational(e.chosen(id))
	case ir.Mod:
		return of(0).add(boundOfRational(e.chosen(id)).mul(of(1)))
	case ir.Hypot:
		return of(0).power(2).add(of(1).power(2)).sqrt(id)
	case ir.Sqrt:
		return of(0).sqrt(id)
	case ir.Pow:
		// A whole exponent, or half of one.
		if y := e.detailOf(e.operand(n, 1)).exact; y != nil && y.den == nil && y.exp >= -1 && y.num.BitLen()+y.exp < 16 {
			if y.exp < 0 {
				return of(0).sqrt(id).power(y.num.Int64())
			}
			return of(0).power(y.num.Int64() << y.exp)
		}
	}
	return nil
}
