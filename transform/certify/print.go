package certify

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

// This file and subject.go are the trusted step: they say in the syntax of
// proofs/Language.v what the two programs are.

// constructors has each kind of node that the proofs cover, by its name there.
var constructors = map[ir.Op]string{
	ir.Param: "Input", ir.Const: "Constant",
	ir.Neg: "Neg", ir.Abs: "Abs", ir.Sqrt: "Sqrt", ir.Add: "Add", ir.Sub: "Sub", ir.Mul: "Mul", ir.Div: "Div",
	ir.Min: "Min", ir.Max: "Max", ir.FMA: "Fma",
	ir.Lt: "Compare Less", ir.Le: "Compare LessEq", ir.Gt: "Compare Greater", ir.Ge: "Compare GreaterEq",
	ir.Eq: "Compare Equal", ir.Ne: "Compare NotEqual",
	ir.True: "Truth true", ir.False: "Truth false", ir.Not: "Not", ir.And: "And", ir.Or: "Or",
	ir.Select: "If", ir.Warn: "Warning",
}

const preamble = `
(** * The certificate of %s *)
Import BinNums QArith_base List ListNotations Error Checker Language.
Local Open Scope positive_scope.

Local Instance the_format : format :=
  {| prec := %d; emax := %d; prec_positive := eq_refl; prec_below_emax := eq_refl |}.

`

const theorem = `Theorem certificate : correct defs original transformed.
Proof. apply check_sound with hints. run_checker. Qed.
`

const theoremGivenBounds = `Theorem certificate : bounds_hold defs domain bounds -> correct defs original transformed.
Proof. apply check_sound_given_bounds with hints. run_checker. Qed.
`

// print writes the programs and their theorem. Node i has the name i+1.
func (s *subject) print(out *bytes.Buffer) {
	format := s.source.Format
	fmt.Fprintf(out, preamble, quote(s.source.Name), format.P, format.Emax()+1)
	var lets []string
	for id, n := range s.Nodes {
		if isNumber(n.Op) {
			lets = append(lets, fmt.Sprintf("(%d, %s)%s", id+1, s.term(ir.ID(id)), s.remark(&n)))
		}
	}
	printList(out, "defs : lets", lets)
	for id, n := range s.Nodes {
		if !isNumber(n.Op) {
			fmt.Fprintf(out, "Definition %s := %s.\n", s.reference(ir.ID(id)), s.term(ir.ID(id)))
		}
	}
	fmt.Fprintf(out, "\nDefinition original : stmt := %s.\n", s.statement(s.original))
	fmt.Fprintf(out, "Definition transformed : stmt := %s.\n\n", s.statement(s.transformed))
	s.printHints(out)
	if s.hypothesis == nil {
		out.WriteString(theorem)
	} else {
		s.printHypothesis(out)
		out.WriteString(theoremGivenBounds)
	}
	out.WriteString("\nCheck certificate.\nPrint Assumptions certificate.\n")
}

func isNumber(op ir.Op) bool { return !op.IsCond() && op != ir.Select && op != ir.Warn }

// term returns a node as its constructor, applied to its operands.
func (s *subject) term(id ir.ID) string {
	n := &s.Nodes[id]
	switch {
	case n.Op == ir.Param:
		return fmt.Sprintf("Input %d", n.Index)
	case n.Op == ir.Const && n.Real != nil:
		return fmt.Sprintf("Literal %s (Qmake (%#x) %#x)", dyadic(n.Value, " "), n.Real.Num(), n.Real.Denom())
	case n.Op == ir.Const:
		return "Constant " + dyadic(n.Value, " ")
	}
	words := []string{constructors[n.Op]}
	for i, arg := range n.Operands() {
		if n.Op == ir.Select && i > 0 {
			words = append(words, s.statement(arg))
		} else {
			words = append(words, s.reference(arg))
		}
	}
	return strings.Join(words, " ")
}

func (s *subject) reference(id ir.ID) string {
	switch op := s.Nodes[id].Op; {
	case isNumber(op):
		return fmt.Sprint(id + 1)
	case op.IsCond():
		return fmt.Sprint("cond", id+1)
	}
	return fmt.Sprint("stmt", id+1)
}

func (s *subject) statement(id ir.ID) string {
	if isNumber(s.Nodes[id].Op) {
		return "(Return " + s.reference(id) + ")"
	}
	return s.reference(id)
}

// remark returns a comment with a parameter's name or a constant's value.
func (s *subject) remark(n *ir.Node) string {
	switch n.Op {
	case ir.Param:
		return " (* " + quote(s.source.Params[n.Index]) + " *)"
	case ir.Const:
		return fmt.Sprintf(" (* %v *)", n.Value)
	}
	return ""
}

func (s *subject) printHints(out *bytes.Buffer) {
	var hints []string
	for _, h := range s.hints {
		var text string
		switch op := s.Nodes[h.at].Op; {
		case h.float == ir.None:
			text = "NoHint"
		case op == ir.Div:
			text = "Divisor " + s.reference(h.float)
		case op == ir.Sqrt:
			text = "Root " + s.reference(h.float)
		case op == ir.Min || op == ir.Max:
			text = "Larger " + dyadic(h.Scale, " ") + " " + s.reference(h.float)
		default:
			text = fmt.Sprintf("Mirror %s %t", s.reference(h.float), h.Alone)
		}
		hints = append(hints, fmt.Sprintf("(%s, %s)", s.reference(h.at), text))
	}
	printList(out, "hints : list (name * hint)", hints)
}

func (s *subject) printHypothesis(out *bytes.Buffer) {
	fmt.Fprintf(out, "(** The hypothesis: where the inputs satisfy [domain], each name in [bounds] is within\n"+
		"    m·2^e of its real value. *)\nDefinition domain : cond := %s.\n", s.reference(s.hypothesis.domain))
	var bounds []string
	for _, id := range slices.Sorted(maps.Keys(s.hypothesis.epsilons)) {
		epsilon := s.hypothesis.epsilons[id]
		bounds = append(bounds, fmt.Sprintf("(%s, (%s)%%Z) (* %s within %v *)",
			s.reference(s.fromSource[id]), dyadic(epsilon, ", "), quote(s.source.Brief(id)), epsilon))
	}
	printList(out, "bounds : list (name * (Z * Z))", bounds)
}

func printList(out *bytes.Buffer, declaration string, items []string) {
	fmt.Fprintf(out, "Definition %s := [\n  %s ].\n\n", declaration, strings.Join(items, ";\n  "))
}

// dyadic returns the m and e of x = m·2^e, for a finite x that is not negative.
func dyadic(x float64, separator string) string {
	if x == 0 {
		return "0" + separator + "0"
	}
	e := ir.LastBit(x)
	return fmt.Sprintf("%d%s(%d)", int64(math.Ldexp(x, -e)), separator, e)
}

// quote returns text as a string that cannot end the comment around it. Coq reads
// strings inside comments, and has no backslash escapes, so no quote may be left.
func quote(text string) string {
	escaped := strconv.QuoteToASCII(text)
	return `"` + strings.NewReplacer(`\\`, `\\`, `\"`, `\x22`, "(*)", `\x28*\x29`, "*)", `*\x29`, "(*", `\x28*`).Replace(escaped[1:len(escaped)-1]) + `"`
}
