package exprtest

import (
	"math"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// Funcs returns a generator of well-formed programs, which shrink towards
// f(x) = x.
//
// They use every correctly rounded operation, real literals, all comparisons
// and connectives, elsif, let with shadowing, shared subterms, conditionals
// inside arithmetic and guards, calls, and loops, some of which pass their
// limit. Many guards cancel, or compare terms that are equal as real numbers.
func Funcs(opts ...Option) *rapid.Generator[*expr.Func] {
	s, err := newSettings(opts)
	if err != nil {
		return failing[*expr.Func](err)
	}
	words := newVocabulary(s)
	arities := rapid.IntRange(s.minArity, s.maxArity)
	// Rapid keeps a slice short whatever its limit, so a long list is several.
	const batchSize = 8
	var batches []*rapid.Generator[[]step]
	for left := s.size; left > 0; left -= batchSize {
		batches = append(batches, rapid.SliceOfN(steps, 0, min(left, batchSize)))
	}
	return rapid.Custom(func(t *rapid.T) *expr.Func {
		b := newBuilder(words, arities.Draw(t, "arity"))
		for _, batch := range batches {
			for _, next := range batch.Draw(t, "steps") {
				b.apply(next)
			}
		}
		f, err := b.finish(steps.Draw(t, "last"))
		if err != nil {
			t.Fatalf("exprtest: %v", err)
		}
		return f
	})
}

// A step is one instruction to a builder. Any list of steps makes a program,
// and lower numbers make a simpler one, so rapid can drop or lower any of them.
type step struct {
	kind, variant, relation int
	operands                [4]int
}

var (
	choices = rapid.IntRange(0, 1<<10-1)
	steps   = rapid.Custom(func(t *rapid.T) step {
		s := step{kind: choices.Draw(t, "kind"), variant: choices.Draw(t, "variant"), relation: choices.Draw(t, "relation")}
		for i := range s.operands {
			s.operands[i] = choices.Draw(t, "operand")
		}
		return s
	})
)

func pick[V any](from []V, choice int) V { return from[choice%len(from)] }

// A vocabulary is what the settings let programs be made of.
type vocabulary struct {
	*settings
	arithmetic, comparisons, connectives []expr.Op
	constants                            []expr.Num
	kinds                                []func(*builder, step)
	shapes                               []shape
}

func newVocabulary(s *settings) *vocabulary {
	v := &vocabulary{settings: s, constants: constantsOf(ir.Format(s.format))}
	v.arithmetic = s.restrict(ir.Op.IsArithmetic,
		expr.OpAdd, expr.OpSub, expr.OpMul, expr.OpDiv, expr.OpNeg, expr.OpAbs, expr.OpSqrt, expr.OpMin,
		expr.OpMax, expr.OpFMA, expr.OpAdd, expr.OpSub, expr.OpMul)
	if s.elementary {
		v.arithmetic = append(v.arithmetic, expr.OpExp, expr.OpLog, expr.OpPow,
			expr.OpSin, expr.OpCos, expr.OpTan, expr.OpAsin, expr.OpAcos, expr.OpAtan, expr.OpAtan2)
	}
	if s.discrete {
		v.arithmetic = append(v.arithmetic, expr.OpFloor, expr.OpCeil, expr.OpTrunc, expr.OpRound, expr.OpMod, expr.OpCopysign)
	}
	if s.discrete && s.elementary {
		v.arithmetic = append(v.arithmetic, expr.OpHypot)
	}
	v.comparisons = s.restrict(func(op ir.Op) bool { return op.Info().Class == ir.Comparison },
		expr.OpLt, expr.OpLe, expr.OpGt, expr.OpGe, expr.OpEq, expr.OpNe)
	v.connectives = s.restrict(func(op ir.Op) bool { return op.Info().Class == ir.Connective },
		expr.OpAnd, expr.OpOr, expr.OpNot)
	for _, shape := range shapes {
		if v.allows(shape.needs...) {
			v.shapes = append(v.shapes, shape)
		}
	}
	operate, compare, branch := (*builder).operate, (*builder).compare, (*builder).branch
	v.kinds = append(v.kinds, operate, compare, operate, branch, (*builder).connect, (*builder).let,
		operate, compare, operate, branch, operate)
	if !s.flat {
		v.kinds = append(v.kinds, (*builder).call, (*builder).loop)
	}
	if s.warnings {
		v.kinds = append(v.kinds, (*builder).warn)
	}
	return v
}

// restrict returns the chosen operations of a group, or else the usual ones.
func (s *settings) restrict(inGroup func(ir.Op) bool, usual ...expr.Op) []expr.Op {
	chosen := slices.DeleteFunc(slices.Clone(s.ops), func(op expr.Op) bool { return !inGroup(ir.Op(op)) })
	if len(chosen) == 0 {
		return usual
	}
	return chosen
}

func (v *vocabulary) allows(ops ...expr.Op) bool {
	return !slices.ContainsFunc(ops, func(op expr.Op) bool {
		return !slices.Contains(v.arithmetic, op) && !slices.Contains(v.comparisons, op)
	})
}

// constantsOf returns constants that fit in format, the plainest first.
func constantsOf(format ir.Format) []expr.Num {
	var constants []expr.Num
	floats := func(values ...float64) {
		for _, x := range values {
			if x = format.Round(x); !math.IsInf(x, 0) {
				constants = append(constants, expr.Const(x))
			}
		}
	}
	floats(0, 1, 2, -1, 0.5, 3)
	for _, text := range []string{"0.1", "1/3", "0.8", "-0.3", "1.1"} {
		constants = append(constants, expr.Literal(text))
	}
	floats(0.1, 1.5, -2, 10, 0.75, 7, format.Next(1), math.Ldexp(1, -format.P), math.Ldexp(1, format.P),
		math.Copysign(0, -1), format.Tiny(), format.Max())
	return constants
}

func parameter(i int) expr.Variable {
	if i < 4 {
		return expr.Var("xyzw"[i : i+1])
	}
	return expr.Var("x" + strconv.Itoa(i))
}

// A shape is a way to make the two sides of a comparison from four operands.
type shape struct {
	needs    []expr.Op
	operands int
	sides    func(a, b, c, d expr.Num) (left, right expr.Num)
}

var zero, one = expr.Const(0), expr.Const(1)

var shapes = []shape{
	{nil, 1, func(a, _, _, _ expr.Num) (l, r expr.Num) { return a, zero }},
	{nil, 2, func(a, b, _, _ expr.Num) (l, r expr.Num) { return a, b }},
	{[]expr.Op{expr.OpAdd}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) { return expr.Add(a, b), c }},
	{[]expr.Op{expr.OpMul}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) { return expr.Mul(a, b), c }},
	{[]expr.Op{expr.OpSub}, 2, func(a, b, _, _ expr.Num) (l, r expr.Num) { return expr.Sub(a, b), zero }},
	{[]expr.Op{expr.OpSub, expr.OpMul}, 4, func(a, b, c, d expr.Num) (l, r expr.Num) {
		return expr.Sub(expr.Mul(a, b), expr.Mul(c, d)), zero
	}},
	{[]expr.Op{expr.OpDiv}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) { return expr.Div(a, b), c }},
	{[]expr.Op{expr.OpSqrt, expr.OpAbs}, 2, func(a, b, _, _ expr.Num) (l, r expr.Num) { return expr.Sqrt(expr.Abs(a)), b }},

	// The sides of these are equal as real numbers, so only rounding parts them.
	{[]expr.Op{expr.OpAdd, expr.OpSub}, 2, func(a, b, _, _ expr.Num) (l, r expr.Num) { return expr.Sub(expr.Add(a, b), b), a }},
	{[]expr.Op{expr.OpMul, expr.OpDiv}, 2, func(a, b, _, _ expr.Num) (l, r expr.Num) { return expr.Mul(expr.Div(a, b), b), a }},
	{[]expr.Op{expr.OpAdd, expr.OpMul}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) {
		return expr.Mul(a, expr.Add(b, c)), expr.Add(expr.Mul(a, b), expr.Mul(a, c))
	}},
	{[]expr.Op{expr.OpFMA, expr.OpAdd, expr.OpMul}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) {
		return expr.FMA(a, b, c), expr.Add(expr.Mul(a, b), c)
	}},
	{[]expr.Op{expr.OpSqrt, expr.OpMul, expr.OpAbs}, 1, func(a, _, _, _ expr.Num) (l, r expr.Num) {
		root := expr.Sqrt(expr.Abs(a))
		return expr.Mul(root, root), expr.Abs(a)
	}},

	// These pick a cell of a grid.
	{[]expr.Op{expr.OpFloor, expr.OpDiv}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) { return expr.Floor(expr.Div(a, b)), c }},
	{[]expr.Op{expr.OpRound, expr.OpMul}, 3, func(a, b, c, _ expr.Num) (l, r expr.Num) { return expr.Round(expr.Mul(a, b)), c }},
	{[]expr.Op{expr.OpMod, expr.OpAdd}, 4, func(a, b, c, d expr.Num) (l, r expr.Num) { return expr.Mod(expr.Add(a, b), c), d }},
}
