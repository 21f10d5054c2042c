package realeval

import (
	"math/big"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Choice returns the integer that the discrete node id chooses in real
// arithmetic; see [ir.Format.Choice]. It needs only the operands that decide it.
// The caller must not change the result.
func (e *Evaluator) Choice(id ir.ID) (*big.Int, error) {
	if k, ok := e.choices[id]; ok {
		return k, nil
	}
	n := &e.program.Nodes[id]
	for _, arg := range n.Deciders() {
		if err := e.need(arg).err; err != nil {
			return nil, err
		}
	}
	k, reason := e.chooseAnew(n)
	if reason != nil {
		return nil, e.fail(id, reason)
	}
	if e.choices == nil {
		e.choices = map[ir.ID]*big.Int{}
	}
	e.choices[id] = k
	return k, nil
}

// chosen is Choice for a discrete node that has a value, and no point for its box.
func (e *Evaluator) chosen(id ir.ID) *rational { return ofInt(e.choices[id]) }

func (e *Evaluator) chooseAnew(n *ir.Node) (*big.Int, error) {
	x := e.operand(n, 0)
	switch n.Op {
	case ir.Copysign:
		switch reason := e.require(e.operand(n, 1), ir.Ge, 0); reason {
		case nil:
			return big.NewInt(1), nil
		case ErrUndefined: // which is how require says no
			return big.NewInt(-1), nil
		default:
			return nil, reason
		}
	case ir.Mod:
		y := e.operand(n, 1)
		if reason := e.require(y, ir.Ne, 0); reason != nil {
			return nil, reason
		}
		if e.congruent(x, y) {
			return big.NewInt(1), nil
		}
		return e.toInteger(ir.Trunc, x, y)
	}
	return e.toInteger(n.Op, x, ir.None)
}

// toInteger applies Floor, Ceil, Trunc or Round to x/y, or to x if y is None.
//
// As compare does, it tries rationals and intervals by turns. An interval settles
// it if both ends give one integer. Otherwise it holds a point at which op jumps,
// and the separation bound may prove that the number is that very point.
func (e *Evaluator) toInteger(op ir.Op, x, y ir.ID) (*big.Int, error) {
	box := e.cells[x].box
	if y != ir.None {
		box = box.Div(e.cells[y].box)
	}
	if k, _ := ir.Enclose(op, box); k.IsPoint() {
		return ir.Binary64.Choice(op, k.Lo, 0), nil
	}
	reason := ErrUndecidable
	for s := range e.stages() {
		value, why := e.exactQuotient(x, y, s.bits)
		if value != nil {
			return ir.ToInteger(op, value.rat()), nil
		}
		around, status := e.encloseQuotient(x, y, s.prec)
		if reason = e.whyUnknown(status, why, nil); status != interval.Defined {
			continue
		}
		lo, _ := around.Lo.Rat(nil)
		hi, _ := around.Hi.Rat(nil)
		below, above := ir.ToInteger(op, lo), ir.ToInteger(op, hi)
		if below.Cmp(above) == 0 {
			return below, nil
		}
		jump, bound := jumpAfter(op, below), e.rootBound(x)
		if y != ir.None {
			bound = bound.mul(e.rootBound(y).power(-1))
		}
		gap, status := ir.EncloseBig(64, ir.Sub, around, interval.BigOfRat(jump, s.prec))
		bound = bound.add(boundOfRational(ofRat(jump)))
		isOneJump := new(big.Int).Sub(above, below).Cmp(bigOne) == 0
		if status == interval.Defined && (bound.provesZero(gap) || isOneJump && e.assumesTie(s, reason, gap, around)) {
			return ir.ToInteger(op, jump), nil
		}
	}
	return nil, reason
}

// jumpAfter returns the point at which op goes from k to k + 1.
func jumpAfter(op ir.Op, k *big.Int) *big.Rat {
	jump := new(big.Rat).SetInt(k)
	switch {
	case op == ir.Round:
		jump.Add(jump, big.NewRat(1, 2))
	case op == ir.Floor || op == ir.Trunc && k.Sign() >= 0:
		jump.Add(jump, big.NewRat(1, 1))
	}
	return jump
}

func (e *Evaluator) exactQuotient(x, y ir.ID, bits int) (*rational, error) {
	dividend, why := e.exact(x, bits)
	if y == ir.None || dividend == nil || dividend.isZero() {
		return dividend, why
	}
	divisor, why := e.exact(y, bits)
	if divisor == nil {
		return nil, why
	}
	return e.basic(ir.Div, dividend, divisor, bits)
}

func (e *Evaluator) encloseQuotient(x, y ir.ID, prec uint) (interval.Big, interval.Status) {
	dividend, status := e.enclose(x, prec)
	if y == ir.None || status != interval.Defined {
		return dividend, status
	}
	divisor, status := e.enclose(y, prec)
	if status != interval.Defined {
		return divisor, status
	}
	return ir.EncloseBig(prec, ir.Div, dividend, divisor)
}

// settle makes the choice of a discrete node, and narrows its box to suit.
func (e *Evaluator) settle(id ir.ID, c *cell) error {
	k, err := e.Choice(id)
	if err != nil {
		return err
	}
	n, choice := &e.program.Nodes[id], interval.OfRat(new(big.Rat).SetInt(k))
	switch x := e.cells[e.operand(n, 0)].box; n.Op {
	case ir.Copysign:
		c.box = x.Abs().Mul(choice)
	case ir.Mod:
		c.box = c.box.Meet(x.Sub(choice.Mul(e.cells[e.operand(n, 1)].box)))
	default:
		c.box = choice
	}
	return nil
}

// exactChosen is exact for a discrete node.
func (e *Evaluator) exactChosen(id ir.ID, bits int) (*rational, error) {
	n, k := &e.program.Nodes[id], e.chosen(id)
	if n.Op.GivesInteger() {
		return k, nil
	}
	x, why := e.exact(e.operand(n, 0), bits)
	switch {
	case n.Op == ir.Mod && k.isOne() && e.congruent(e.operand(n, 0), e.operand(n, 1)):
		return zero, nil
	case x == nil || k.isZero():
		return x, why
	case n.Op == ir.Copysign && x.num.Sign() == -k.num.Sign():
		return x.neg(), nil
	case n.Op == ir.Copysign:
		return x, nil
	}
	y, why := e.exact(e.operand(n, 1), bits)
	if y == nil {
		return nil, why
	}
	return e.multiplyAdd(k.neg(), y, x, bits)
}

// encloseChosen encloses a discrete node, whose choice has been made.
func (e *Evaluator) encloseChosen(id ir.ID, prec uint) (interval.Big, interval.Status) {
	n, k := &e.program.Nodes[id], e.chosen(id)
	if n.Op.GivesInteger() {
		return k.enclose(prec), interval.Defined
	}
	x, status := e.enclose(e.operand(n, 0), prec)
	if status != interval.Defined {
		return x, status
	}
	y, status := e.enclose(e.operand(n, 1), prec)
	if status != interval.Defined {
		return y, status
	}
	return ir.EncloseBig(prec, ir.FMA, k.neg().enclose(prec), y, x)
}
