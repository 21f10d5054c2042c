package exprtest

import (
	"fmt"
	"strings"

	"github.com/google/go-cmp/cmp"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// Trees returns an option with which cmp.Equal and cmp.Diff compare any
// [expr.Node], [expr.RealNum], [expr.RealCond] or [*expr.Func], at any depth.
//
// Nodes are equal as by [expr.Equal]. Functions must also agree in name,
// parameters, format and accuracies. A diff shows the printed lines that differ.
func Trees() cmp.Option {
	return cmp.Options{
		byText(sameNode, func(n expr.Node) string { return fmt.Sprint(n) }),
		byText(sameFunc, funcText),
		byText(func(a, b expr.RealNum) bool { return sameNode(a.Float(), b.Float()) }, expr.RealNum.String),
		byText(func(a, b expr.RealCond) bool { return sameNode(a.Float(), b.Float()) }, expr.RealCond.String),
	}
}

// byText lets equal give the verdict, and the text explain it. Text alone cannot
// decide, since a few unequal trees print alike.
func byText[V any](equal func(a, b V) bool, text func(V) string) cmp.Option {
	explains := func(a, b V) bool { return !equal(a, b) && text(a) != text(b) }
	return cmp.Options{
		cmp.FilterValues(explains, cmp.Transformer("Lines", func(v V) []string { return strings.Split(text(v), "\n") })),
		cmp.FilterValues(func(a, b V) bool { return !explains(a, b) }, cmp.Comparer(equal)),
	}
}

// sameNode also takes nil as equal to itself.
func sameNode(a, b expr.Node) bool { return a == b || expr.Equal(a, b) }

func sameFunc(f, g *expr.Func) bool { return f.Equal(g) && sameNode(f.Body(), g.Body()) }

// funcText adds to f's text the accuracies that are not the default.
func funcText(f *expr.Func) string {
	text := f.String()
	usual, err := expr.NewFunc("usual", nil, zero, expr.WithFormat(f.Format()))
	if err != nil {
		return text
	}
	for op := range expr.Op(ir.NumOps) {
		if model := fmt.Sprintf("%+v", f.Accuracy(op)); model != fmt.Sprintf("%+v", usual.Accuracy(op)) {
			text += fmt.Sprintf("\naccuracy of %v: %s", op, model)
		}
	}
	return text
}
