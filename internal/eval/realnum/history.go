package realnum

import (
	"math"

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
	leaf := &improvement{Real: Unknown(), err: h.Err}
	if leaf.err == nil {
		leaf.summary, leaf.err = h.Real.Summarize(n.ID, bits)
	}
	if leaf.err == nil {
		if enclosure, ok := leaf.summary.Enclosure(); ok {
			leaf.Real = ofBig(enclosure)
		}
	}
	if leaf.isExactZero() {
		leaf.hi = h.Nearest(n, ir.Binary64) // for its sign
	}
	if leaf.how = asItStands; leaf.Real.err != 0 {
		leaf.how = &record{op: ir.Param}
		leaf.how.better.Store(leaf)
	}
	return leaf.Real, leaf.how == asItStands || leaf.err == nil && leaf.summary.IsExact()
}

// fold returns x, whose record is new, without its long history. But a history that only
// looks large, because it uses its parts many times, is kept if folding would lose digits.
func fold(x Real) Real {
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
