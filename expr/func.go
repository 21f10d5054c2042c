package expr

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/stablefp/stablefp/internal/ir"
)

var (
	// ErrWarning is the result of a run that reaches a warning statement.
	ErrWarning = ir.ErrWarning
	// ErrLoopLimit is the result of a run in which a loop passes its limit.
	ErrLoopLimit = ir.ErrLoopLimit
	// ErrTooLarge is wrapped by each error about a limit on a program's size.
	ErrTooLarge = errors.New("the program is too large")

	errNoFunc = errors.New("expr: the function is nil, or was not made by NewFunc")
)

type link = ir.Link[Node]

// A Func is a function declaration. It is immutable, and goroutines may share it.
type Func struct{ link }

// NewFunc declares a function, in binary64 unless an option says otherwise.
//
// It refuses an [*Invalid] or nil body, free variables, repeated parameters,
// constants that overflow the format, and a size past MaxNodes or MaxDepth.
func NewFunc(name string, params []Variable, body Stmt, opts ...Option) (*Func, error) {
	s := settings{Name: name, Format: ir.Binary64, Accuracy: map[ir.Op]ir.Accuracy{}}
	return newFunc(s, slices.Clone(params), body, opts)
}

// Must returns f, and panics if err is not nil. It is for programs that are
// fixed in the source: expr.Must(expr.NewFunc(…)).
func Must(f *Func, err error) *Func {
	if err != nil {
		panic(err)
	}
	return f
}

// With returns a function like f, with opts applied.
func (f *Func) With(opts ...Option) (*Func, error) { return f.WithBody(f.Body(), opts...) }

// WithBody returns a function with f's name, parameters, format and accuracies,
// and another body, such as one from [Rewrite].
func (f *Func) WithBody(body Stmt, opts ...Option) (*Func, error) {
	if !f.isBuilt() {
		return nil, errNoFunc
	}
	p := f.program()
	return newFunc(settings{Name: p.Name, Format: p.Format, Accuracy: maps.Clone(p.Accuracy)}, f.Params(), body, opts)
}

func newFunc(s settings, params []Variable, body Stmt, opts []Option) (*Func, error) {
	p := (*ir.Program)(&s)
	if err := build(p, params, body, opts); err != nil {
		return nil, fmt.Errorf("expr: %s: %w", quoteIfOdd(p.Name), err)
	}
	return &Func{ir.NewLink(&ir.View[Node]{
		Program:     p,
		Body:        body,
		Machine:     ir.NewMachine(p),
		Trees:       sync.OnceValue(func() []Node { return raise(p) }),
		Trace:       func(visit func(Node, ir.ID)) { trace(p, params, body, visit) },
		MapChildren: mapKids,
		Hash:        hashOfAny,
	})}, nil
}

func build(p *ir.Program, params []Variable, body Stmt, opts []Option) error {
	for _, opt := range opts {
		if opt != nil {
			if err := opt((*settings)(p)); err != nil {
				return err
			}
		}
	}
	if err := checkNames(params, "parameter"); err != nil {
		return err
	}
	for _, v := range params {
		p.Params = append(p.Params, v.name)
	}
	if err := check(body, "the body"); err != nil {
		return err
	}
	return lower(p, params, body)
}

// view returns nil unless f was built.
func (f *Func) view() *ir.View[Node] {
	if f == nil {
		return nil
	}
	return ir.ViewOf(&f.link)
}

func (f *Func) isBuilt() bool { return f.view() != nil }

func (f *Func) program() *ir.Program {
	if !f.isBuilt() {
		return &ir.Program{Format: ir.Binary64}
	}
	return f.view().Program
}

// Eval runs f on one value of its format for each parameter. The error is
// [ErrWarning] or [ErrLoopLimit] where the run ends in one, or else says what is
// wrong with args.
//
// Eval does not allocate. Apart from the elementary functions, which are
// package math's, it gives the same bits on every architecture.
func (f *Func) Eval(args ...float64) (float64, error) {
	view := f.view()
	if view == nil {
		return 0, errNoFunc
	}
	return view.Machine.Run(args)
}

// Name returns the function's name.
func (f *Func) Name() string { return f.program().Name }

// Params returns the parameters, in order.
func (f *Func) Params() []Variable {
	var params []Variable
	for _, name := range f.program().Params {
		params = append(params, Var(name))
	}
	return params
}

// Body returns the statement given to NewFunc.
func (f *Func) Body() Stmt {
	if !f.isBuilt() {
		return nil
	}
	return f.view().Body.(Stmt)
}

// Expanded returns the body with its lets, calls and loops written out, so that
// it reads only parameters. Equal subterms are one node, and each conditional has
// one guard. The conditions that packages semantics and errbound report, and the
// guards that an abstraction is given, are nodes of this tree.
func (f *Func) Expanded() Stmt {
	if !f.isBuilt() {
		return nil
	}
	view := f.view()
	return unwrapped(view.Trees()[view.Root])
}

// Format returns the format in which f computes.
func (f *Func) Format() Format { return Format(f.program().Format) }

// Size returns the number of distinct nodes once lets, calls and loops are
// written out: the figure that MaxNodes limits.
func (f *Func) Size() int { return len(f.program().Nodes) }

// Accuracy returns the model in force for the elementary function op, and the
// zero Accuracy for any other op.
func (f *Func) Accuracy(op Op) Accuracy {
	if ir.Op(op).Info().Class != ir.Elementary {
		return Accuracy{}
	}
	model := f.program().Model(ir.Op(op))
	a := Accuracy{ULPs: model.ULPs, Absolute: model.Absolute}
	for _, span := range model.Domain[:op.Arity()] {
		a.Domain = append(a.Domain, Interval(span))
	}
	return a
}

// Equal reports whether f and g have the same name, parameters, format and
// accuracies, and equal [Func.Expanded] bodies. To compare the trees as they
// were built, use the function [Equal] on the bodies.
func (f *Func) Equal(g *Func) bool {
	if !f.isBuilt() || !g.isBuilt() {
		return f.isBuilt() == g.isBuilt()
	}
	p, q := f.program(), g.program()
	return p.Name == q.Name && slices.Equal(p.Params, q.Params) && p.Format == q.Format &&
		maps.Equal(p.Overrides(), q.Overrides()) && Equal(f.Expanded(), g.Expanded())
}

// String returns the declaration in the paper's notation.
func (f *Func) String() string {
	if !f.isBuilt() {
		return "<nil>"
	}
	var names []string
	for _, v := range f.Params() {
		names = append(names, v.String())
	}
	head := fmt.Sprintf("%s(%s)", quoteIfOdd(f.Name()), strings.Join(names, ", "))
	if format := f.program().Format; format != ir.Binary64 {
		head += " in " + format.String()
	}
	return printNode(head+" =", f.Body())
}
