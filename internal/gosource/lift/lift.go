package lift

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A Mode says what becomes of all that a program cannot express.
type Mode uint8

const (
	// General covers every run. A loop without a constant count is run once, with
	// unknowns for what it changes, and any two references may overlap.
	General Mode = iota
	// Rewriting is General, and also finds the Sites.
	Rewriting
	// Whole gives results in terms of the parameters, which are taken not to
	// overlap. It abandons the runs that enter a loop without a constant count.
	Whole
)

// Options adjust a lifting.
type Options struct {
	Mode Mode
	// Sample, with Whole, fixes all about the arguments but their floats.
	Sample *Sample
	// UseInitialValues takes a global that its package never assigns to have the
	// constant that it starts with.
	UseInitialValues bool
	// MendsFloors is true if Floor and its like will give the real integer, rounded.
	MendsFloors bool
	// Thorough allows fifty times the work, and follows calls of any size.
	Thorough bool
	// Skip is the number of the most generous limits that are not to be tried.
	Skip int
}

// A Sample gives the length of every slice among the arguments, and the value of
// every integer and bool. No pointer is nil.
type Sample struct {
	Len, Int int
	Bool     bool
	// FreeInts leaves the integers open, as the floats are.
	FreeInts bool
}

// A Result is a lifted function.
type Result struct {
	Decl  *Decl
	Value *Term // its one result, or a tuple of them
	// Returns is the condition under which Value holds, and Gap says why it may
	// not, unless that is for a panic.
	Returns *Term
	Gap     error
	Panics  bool // it may call panic
	// Effects is true if the function may change anything but its own variables.
	Effects bool
	// Sampled is true if the Sample fixed anything, and Skips if a call was not run.
	Sampled, Skips bool
	// Skipped is the Skip with which it would have succeeded at once.
	Skipped int
	Tests   []*Test
	Sites   []*Site
	// Trusted lists what the lifting takes on trust, such as a call through an interface.
	Trusted []Caveat
	// Hazards lists the divisions, roots and logarithms that a mended test guards.
	Hazards []Caveat

	lifter *lifter
}

func (r *Result) Results() []Part {
	return slices.DeleteFunc(r.lifter.typedParts(r.Value, r.resultType()), Part.isNoNumber)
}

// Unlisted returns the parts of Value that Results leaves out though they may hold numbers,
// such as a slice or a pointer. Errors and strings are not among them.
func (r *Result) Unlisted() (parts []Part) {
	r.lifter.mapTyped(Part{Term: r.Value}, r.resultType(), func(p Part, typ types.Type) *Term {
		if p.isNoNumber() && !isError(typ) && typ.Underlying() != types.Typ[types.String] {
			parts = append(parts, p)
		}
		return p.Term
	})
	return parts
}

func (r *Result) resultType() types.Type {
	results := r.Decl.Object.Signature().Results()
	if results.Len() == 1 {
		return results.At(0).Type()
	}
	return results
}

// IsSafe reports whether an input with a Root is read on every run, or else
// needs no pointer or slice to reach, so that reading it first adds no panic.
func (r *Result) IsSafe(input *Term) bool {
	c := input.Origin.cell
	return c == nil || c.base == nil || r.lifter.isSafe(c, nil)
}

// An Error says what cannot be done at a place in the source.
type Error struct {
	Pos    token.Position
	Reason string
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Reason }

// limits bound how deep calls are followed, and how long a loop is written out.
type limits struct{ depth, iterations int }

var attempts = []limits{{12, 1024}, {4, 8}, {2, 4}, {0, 0}}

const (
	maxSteps  = 12_000
	maxPasses = 40
)

var errTooLarge = errors.New("the function is too large to lift")

// counters count events. Code compares two snapshots of them, to tell whether an
// event has happened in between.
type counters struct {
	changes       int // to the function's own variables, or to memory
	effects       int // changes that outlast the call being run
	invalidations int // stores that made some memory unknown
	callsNotRun   int
	generalLoops  int // that were not written out
	folded        int // comparisons of known integers
	abandoned     int // runs that panic, or cannot be followed
	unsettled     int // tests that rounding may change
}

// A lifter makes one pass over a function.
type lifter struct {
	Options
	*terms
	counters
	cursor
	source  *Source
	facts   *facts
	limits  limits
	isWhole bool // the mode is Whole
	result  *Result

	cells   map[cellKey]*cell
	globals map[*types.Var]*cell
	loaded  map[ast.Expr]evaluation // the last load by each expression
	// unordered has the inputs that Go may load before or after a call that may change them.
	unordered map[*Term]bool
	// escapedFuncs says what the function values that have escaped may do, when any code calls them.
	escapedFuncs struct{ compare, compute, storeComputed bool }

	leak      leak      // the worst so far in this pass
	discarded ast.Expr  // the last expression whose first value was thrown away
	partials  []partial // the operations that may be Hazards

	serial int // the last number given to a cell, an input or an epoch
	work   int
}

// A cursor is where a pass stands.
type cursor struct {
	typeArgs  map[*types.TypeParam]types.Type // see bindTypeArgs
	state     *state
	frame     *callFrame
	at        ast.Node // what is being run
	inOwnText bool     // it is the function's own text, which a twin may rewrite
	// mayRunAgain is true where code that is lifted later may run before this does.
	mayRunAgain bool
	anchor      anchor
	inCall      *Call // the call in the function's own text that has led here
	callStart   int   // the cells from this serial number on belong to inCall
}

// Lift lifts the function d. The error is an [*Error].
func (s *Source) Lift(d *Decl, opts Options) (*Result, error) {
	r, err := s.lift(d, opts, false)
	if err != nil || opts.Mode == Whole || !r.lifter.madeWide {
		return r, err
	}
	// A second lifting finds where a Wide value loses its formula.
	opts.Skip = r.Skipped
	strict, err := s.lift(d, opts, true)
	if err != nil {
		return nil, err
	}
	r.trustLostIntegers(strict)
	return r, nil
}

// lift tries tighter and tighter limits, until the function fits in the work allowed.
func (s *Source) lift(d *Decl, opts Options, wideIsRounded bool) (*Result, error) {
	for i := opts.Skip; i < len(attempts); i++ {
		r, err := s.liftWithin(attempts[i], d, opts, wideIsRounded)
		if err == nil {
			r.Skipped = i
		}
		if err != errTooLarge {
			return r, err
		}
	}
	return nil, &Error{s.Fset.Position(d.Syntax.Pos()), errTooLarge.Error()}
}

// liftWithin makes passes until one learns no new fact. Only that one's result is sound.
func (s *Source) liftWithin(limits limits, d *Decl, opts Options, wideIsRounded bool) (*Result, error) {
	known := newFacts()
	for range maxPasses {
		known.startPass()
		l := &lifter{
			Options:   opts,
			terms:     newTerms(opts.MendsFloors, wideIsRounded),
			cursor:    cursor{at: d.Syntax, typeArgs: map[*types.TypeParam]types.Type{}, inOwnText: opts.Mode == Rewriting},
			source:    s,
			facts:     known,
			limits:    limits,
			isWhole:   opts.Mode == Whole,
			cells:     map[cellKey]*cell{},
			globals:   map[*types.Var]*cell{},
			loaded:    map[ast.Expr]evaluation{},
			unordered: map[*Term]bool{},
		}
		if r, err := l.pass(d); err != nil || !known.grew {
			return r, err
		}
	}
	return nil, errTooLarge
}

// A failure is what a lifter panics with to end its pass.
type failure struct{ error }

func (l *lifter) pass(d *Decl) (r *Result, err error) {
	defer func() {
		// Any other panic is a fault here, met on code that nobody foresaw. The
		// function is then reported as not lifted, and the rest of the run goes on.
		if cause := recover(); cause != nil {
			r, err = nil, l.errorAt(l.at.Pos(), fmt.Sprint("internal error: ", cause))
			if f, ok := cause.(failure); ok {
				err = f.error
			}
		}
	}()
	l.result = &Result{Decl: d, lifter: l}
	l.state = &state{variables: map[*cell]*Term{}, memory: map[*cell]*Term{}}
	l.frame = &callFrame{info: d.Package.Info, body: d.Syntax.Body, variables: map[*types.Var]*cell{}}
	signature := d.Object.Signature()
	for params, i := typeParamsOf(signature), 0; i < params.Len(); i++ {
		l.typeArgs[params.At(i)] = representative(params.At(i))
	}
	var args []*Term
	for i, v := range ParamsOf(signature) {
		given := l.facts.given(i)
		given.mayHold(v.Type(), inArgument)
		args = append(args, l.unknown(v.Type(), Origin{Name: ParamName(v, i), Root: v, Given: true, region: given}))
	}
	l.result.Value = l.run(l.frame, signature, args)
	l.at = d.Syntax
	l.escapeFunctionsIn(l.result.Value)
	l.result.Returns = l.and(l.truth(!l.state.dead), l.since(nil, l.state.path))
	l.taintAliases()
	l.trustUnordered()
	l.findHazards()
	l.result.Skips = l.callsNotRun > 0
	return l.result, nil
}

// ParamName returns the name of the inputs that come from parameter i, counting any receiver.
func ParamName(v *types.Var, i int) string {
	if v.Name() == "" || v.Name() == "_" {
		return fmt.Sprint("arg", i)
	}
	return v.Name()
}

func (l *lifter) next() int {
	l.serial++
	return l.serial
}

// spend counts a step of work, and ends the pass if there have been too many.
func (l *lifter) spend() {
	allowed := maxSteps
	if l.Thorough {
		allowed *= 50
	}
	if l.work++; l.work+l.made > allowed {
		panic(failure{errTooLarge})
	}
}

func (l *lifter) errorAt(pos token.Pos, reason string) error {
	return &Error{l.source.Fset.Position(pos), reason}
}

func (l *lifter) fail(pos token.Pos, format string, args ...any) {
	panic(failure{l.errorAt(pos, fmt.Sprintf(format, args...))})
}
