package realnum

import (
	"math"
	"math/big"

	"github.com/stablefp/stablefp/internal/eval/extended"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir"
)

// foldBits is the precision of a history that is folded, if it has no short exact value.
const foldBits = 512

// A history computes recorded numbers again, with as many digits as a question needs.
type history struct {
	*extended.Run
	numbers map[*record]*extended.Number
}

func newHistory() *history {
	return &history{Run: extended.New(ir.Binary64, realeval.DefaultPrecision), numbers: map[*record]*extended.Number{}}
}

// number returns what x was made as.
func (h *history) number(x operand) *extended.Number {
	if x.how == asItStands {
		if x.lo == 0 {
			return h.Float(x.hi)
		}
		return h.Apply(ir.Add, h.Float(x.hi), h.Float(x.lo))
	}
	how := x.how
	n := h.numbers[how]
	switch better := how.better.Load(); {
	case n != nil:
		return n
	case better != nil && better.how != how:
		n = h.number(better.operand())
	case how.op == ir.Param && better.err != nil:
		h.Note(better.err)
		n = h.Float(0)
	case how.op == ir.Param:
		if n = h.Summarized(better.summary); !better.summary.IsExact() {
			h.Real.TieBits = foldBits / 2
		}
	case how.op == ir.Const:
		n = h.Literal(nearestToDecimal(how.x.hi, int(how.y.hi)))
	case how.op.Info().Arity == 1:
		n = h.Apply(how.op, h.number(how.x))
	default:
		n = h.Apply(how.op, h.number(how.x), h.number(how.y))
	}
	h.numbers[how] = n
	return n
}

// withoutHistory returns the number that how records, with a record that points to no
// other. It reports whether nothing is lost by that. If the number cannot be found, the
// record keeps the reason for whoever asks about it.
func (h *history) withoutHistory(how *record, bits uint) (x Real, isWhole bool) {
	n := h.numbers[how]
	if h.Err == nil && !n.IsReal() {
		return Real{n.Special, 0, math.NaN(), asItStands}, true
	}
	var summary *realeval.Summary
	err := h.Err
	if err == nil {
		summary, err = h.Real.Summarize(n.ID, bits)
	}
	if x = summarized(summary, err); x.isExactZero() {
		x.hi = h.Nearest(n, ir.Binary64) // for its sign
	}
	return x, x.how == asItStands || err == nil && summary.IsExact()
}

func summarized(summary *realeval.Summary, err error) Real {
	leaf := &improvement{Unknown(), summary, err}
	if err == nil {
		if enclosure, ok := summary.Enclosure(); ok {
			leaf.Real = ofBig(enclosure)
		}
	}
	if leaf.how = asItStands; leaf.Real.err != 0 {
		leaf.how = &record{op: ir.Param}
		leaf.how.better.Store(leaf)
	}
	return leaf.Real
}

// fold returns x, whose record is new, without its long history. But a history that only
// looks large, because it uses its parts many times, is kept if folding would lose digits.
func fold(x Real) Real {
	if value := new(big.Float); !x.how.isShared && polynomial(value, x.operand()) && value.Sign() != 0 {
		folded := summarized(realeval.SummaryOf(value), nil)
		x.how.better.Store(&improvement{Real: folded})
		return folded
	}
	h := newHistory()
	h.number(x.operand())
	folded, isWhole := h.withoutHistory(x.how, foldBits)
	if !isWhole && x.how.depth < maxDepth && len(h.numbers) < maxSize/4 {
		x.how.isShared = true
		return x
	}
	x.how.better.Store(&improvement{Real: folded})
	return folded
}

// polynomial sets value to x, and reports true, if that comes from finite floats by + − × alone,
// and is short. It is several times as quick as a history, for the long sums that are most often folded.
func polynomial(value *big.Float, x operand) bool {
	const mostBits = 1 << 13 // a big.Float spends only the words that it needs
	value.SetPrec(mostBits)
	how, other := x.how, new(big.Float)
	switch better := how.better.Load(); {
	case how == asItStands:
		if x.hi-x.hi != 0 || x.lo-x.lo != 0 {
			return false
		}
		if value.SetFloat64(x.hi); x.lo != 0 {
			value.Add(value, other.SetFloat64(x.lo))
		}
	case better != nil && better.how != how:
		return polynomial(value, better.operand())
	case how.op == ir.Param && better.err == nil:
		enclosure, ok := better.summary.Enclosure()
		if !ok || !enclosure.IsPoint() {
			return false
		}
		value.Set(enclosure.Lo)
	case how.op != ir.Add && how.op != ir.Sub && how.op != ir.Mul && how.op != ir.Neg, !polynomial(value, how.x):
		return false
	case how.op == ir.Neg:
		value.Neg(value)
	case how.x == how.y && how.op == ir.Mul:
		value.Mul(value, value)
	case how.x.how == how.y.how && how.x.how != asItStands, !polynomial(other, how.y): // size counts such a record once
		return false
	case how.op == ir.Add:
		value.Add(value, other)
	case how.op == ir.Sub:
		value.Sub(value, other)
	default:
		value.Mul(value, other)
	}
	exponent := value.MantExp(nil)
	return value.Acc() == big.Exact && -mostBits < exponent && exponent < mostBits
}

// improve keeps what a question has found of x, so that the next one need not start over.
// If x has a poor bound and a long history, as in a recurrence, the numbers just before it
// are likely to be in other variables, and as poor. So they are improved too.
func (h *history) improve(x Real) {
	const short, recent = 8, 32
	switch isPoor := !(x.err <= 0x1p-70*math.Abs(x.hi)); {
	case x.how.depth < short && x.isKnown():
	case isPoor && x.how.depth > recent:
		for how := range h.numbers {
			if how.depth > x.how.depth-recent {
				h.improveOne(how)
			}
		}
	default:
		h.improveOne(x.how)
	}
}

func (h *history) improveOne(how *record) {
	if how == asItStands || how.op == ir.Param || h.numbers[how] == nil {
		return
	}
	better, isWhole := h.withoutHistory(how, 160)
	if !isWhole {
		better.how = how
	}
	how.better.Store(&improvement{Real: better})
}
