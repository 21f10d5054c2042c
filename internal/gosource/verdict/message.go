package verdict

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// Summary is the first line about a finding. Only that of an unstable
// comparison has the word "unstable", and it names no other function.
func (f Finding) Summary() string {
	name := f.Decl.Name()
	switch {
	case f.Accepted:
		return name + ": accepted"
	case f.Verdict == Stable:
		return name + ": stable"
	case f.Verdict == Unknown:
		return name + ": unknown: " + f.Reason
	}
	text := name + ": unstable comparison"
	if len(f.Witness.Changes) > 0 {
		text += " changes the result"
	}
	if !f.Witness.IsOrdinary() {
		text += ", on inputs of extreme size"
	}
	return text
}

// Details are the lines after the Summary.
func (f Finding) Details(fset *token.FileSet) []string {
	lines := []string{f.Text()}
	if f.At != f.Comparison {
		where := fset.Position(f.Comparison.Pos())
		lines[0] += fmt.Sprintf(", in %s line %d, through %s", filepath.Base(where.Filename), where.Line, textOf(f.At))
	}
	if w := f.Witness; w != nil {
		lines = append(lines, "at "+cmp.Or(f.Call(), w.listed()))
		for _, c := range w.Changes {
			lines = append(lines, fmt.Sprintf("%s is %s, and in real arithmetic %s", c.Name(), c.Format(c.Float), c.Format(c.Real)))
		}
	}
	if len(f.Exact) > 0 {
		lines = append(lines, "taking as exact: "+strings.Join(f.Exact, ", "))
	}
	return lines
}

// Call returns Go that calls the function on the witness, or "" if there is none.
func (f Finding) Call() string {
	call, ok := f.call(func(p *types.Package) string {
		if p == f.Decl.Package.Types {
			return ""
		}
		return p.Name()
	})
	if !ok {
		return ""
	}
	return call
}

func (w *Witness) listed() string {
	var texts []string
	for _, in := range w.Inputs {
		texts = append(texts, in.Name+" = "+formatNumber(in.Sort, in.Value))
	}
	text := strings.Join(texts, ", ")
	if s := w.Sample; s != nil && slices.ContainsFunc(w.Inputs, func(in Input) bool { return strings.Contains(in.Name, "[") }) {
		text += fmt.Sprintf(" (any slice has length %d)", s.Len)
	}
	return text
}

// Name returns "the result", "the result's X" or "result 2".
func (c Change) Name() string {
	index, path, several := c.Result()
	name := "the result"
	if several {
		name = "result " + strconv.Itoa(index+1)
	}
	if path != "" {
		name += "'s " + strings.TrimPrefix(path, ".")
	}
	return name
}

// Format returns one of c's values as Go.
func (c Change) Format(x float64) string { return formatNumber(c.Sort, x) }

func formatNumber(sort lift.Sort, x float64) string {
	switch sort {
	case lift.Bool:
		return strconv.FormatBool(x != 0)
	case lift.Int:
		return strconv.FormatFloat(x, 'f', -1, 64)
	case lift.Float32:
		return strconv.FormatFloat(x, 'g', -1, 32)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Text returns the comparison as Go.
func (f Finding) Text() string { return textOf(f.Comparison) }

func textOf(n ast.Node) string {
	if e, ok := n.(ast.Expr); ok {
		return strings.Join(strings.Fields(types.ExprString(e)), " ")
	}
	return "a statement"
}
