package fpcore

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/utf"
)

// A Core is one FPCore program.
type Core struct {
	// Name is the :name property, or else the identifier after FPCore, or "".
	Name string
	// Func is the program. It is nil if Err is not.
	Func *expr.Func
	// Ranges is the box that :pre gives, closed and rounded outward to float64.
	// A side with no bound is infinite; a parameter with neither has no entry.
	Ranges expr.Ranges
	// Omitted lists the constraints of :pre that Ranges does not enforce. A strict
	// bound counts as enforced, though Ranges holds its end.
	Omitted []string
	// Pre is :pre itself, strict bounds included, over Func's parameters and meant
	// in real arithmetic. It is True if there is none. It lacks each conjunct that
	// does not convert or that holds a conditional, a loop or a call, so it holds
	// wherever :pre does. Omitted has those too.
	Pre expr.Cond
	// Err is an [*Error] that says why this program was not converted.
	Err error
}

// An Option changes how [Parse] reads.
type Option func(*reader) error

const defaultLoopLimit = 1000

// WithLoopLimit sets how many times each loop is unrolled; the default is 1,000.
// A run that needs more iterations fails with [expr.ErrLoopLimit].
func WithLoopLimit(iterations int) Option {
	return func(r *reader) error {
		if iterations < 0 || iterations >= expr.MaxDepth/2 {
			return fmt.Errorf("fpcore: the loop limit is %d, and must be from 0 to %d", iterations, expr.MaxDepth/2-1)
		}
		r.loopLimit = iterations
		return nil
	}
}

// WithContext makes Parse stop converting, with ctx's error, once ctx is done.
func WithContext(ctx context.Context) Option {
	return func(r *reader) error {
		if ctx == nil {
			return errors.New("fpcore: the context is nil")
		}
		r.ctx = ctx
		return nil
	}
}

// A reader holds what the conversions of one call share.
type reader struct {
	*source
	ctx     context.Context
	spent   int // see converter.spend
	kept    int // see keep
	preText int // see readPre
	called  map[*expr.Func]bool
}

func newReader(s *source) *reader {
	return &reader{source: s, ctx: context.Background(), called: map[*expr.Func]bool{}}
}

// Parse reads every program in r, which may be UTF-8, UTF-16 or UTF-32, of up
// to 64 MiB and 10,000 levels of brackets.
//
// A program that cannot be converted has its Err set, and does not stop the
// rest. Parse itself fails, with an [*Error], where the text is not a sequence
// of (FPCore …) forms.
//
// Every program is checked here. To save memory, those of a long text are then
// dropped, and each is built again when its Func is first used.
func Parse(r io.Reader, opts ...Option) ([]Core, error) {
	state := newReader(&source{loopLimit: defaultLoopLimit, named: map[string][]definition{}})
	for _, opt := range opts {
		if opt != nil {
			if err := opt(state); err != nil {
				return nil, err
			}
		}
	}
	var err error
	if state.text, err = readText(r); err != nil {
		return nil, err
	}
	count, largest, err := survey(state.text)
	if err != nil {
		return nil, err
	}
	cores, s := make([]Core, count), newScanner(state.text, 0)
	s.reserve(largest)
	for i := range cores {
		form := s.nextForm()
		core, identifier, steps := state.core(form)
		if err := state.ctx.Err(); err != nil {
			return nil, fmt.Errorf("fpcore: %w", err)
		}
		if core.Err == nil && i < count-1 && !state.keep(steps) {
			core.Func = state.postponed(form.form.offset)
		}
		if cores[i] = core; identifier != "" {
			state.named[identifier] = append(state.named[identifier], definition{form.form.offset, core.Func})
		}
	}
	return cores, nil
}

func readText(r io.Reader) (string, error) {
	if r == nil {
		return "", errors.New("fpcore: the reader is nil")
	}
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return "", fmt.Errorf("fpcore: %w", err)
	}
	if len(data) > maxBytes {
		return "", errLongText
	}
	text, err := utf.Decode(data)
	if err != nil {
		return "", textStart.after(string(text)).invalid(err.Error())
	}
	return string(text), nil
}

var errLongText = fmt.Errorf("fpcore: %w: the text is longer than %d MiB", expr.ErrTooLarge, maxBytes>>20)

// core converts a form. It also returns the name by which later programs may
// call it, and the work that it took.
func (r *reader) core(form *datum) (core Core, identifier string, steps int) {
	rest := form.items()[1:]
	if len(rest) > 0 && rest[0].kind() == symbol {
		identifier, rest = rest[0].text(), rest[1:]
	}
	core.Name = identifier
	if err := r.fill(&core, form, rest, &steps); err != nil {
		core = Core{Name: core.Name, Err: err}
	}
	return core, identifier, steps
}

// fill converts the part of form after its identifier.
func (r *reader) fill(core *Core, form *datum, rest []*datum, steps *int) error {
	if len(rest) == 0 || rest[0].kind() != list {
		return form.invalid("FPCore needs a list of arguments")
	}
	props, body, err := splitProperties(rest[1:])
	if name := props[":name"]; name != nil {
		if core.Name = name.text(); name.kind() == quoted {
			core.Name = name.unquote()
		}
		if !utf8.ValidString(core.Name) {
			core.Name = strings.ToValidUTF8(core.Name, "\ufffd")
			return name.invalid("the name is not UTF-8; save the file as UTF-8")
		}
	}
	if err != nil {
		return err
	}
	if len(body) == 0 {
		return form.invalid("FPCore needs one expression after its properties, and has none")
	}
	if len(body) > 1 {
		return body[0].invalid(fmt.Sprintf("FPCore needs one expression after its properties, and has %d, starting with %s", len(body), body[0].brief()))
	}
	c := newConverter(r, form, props)
	symbols, err := c.arguments(rest[0])
	if err != nil {
		return err
	}
	names, err := readNames(props[namesProperty], core.Name, symbols)
	if err != nil {
		return err
	}
	core.Name = names.core
	opts, err := readAccuracy(props[accuracyProperty])
	if err != nil {
		return err
	}
	if core.Func, err = c.function(names, symbols, body[0], opts); err != nil {
		return err
	}
	*steps = c.steps + len(symbols)
	form.form.discardsErrors = true
	core.Ranges, core.Omitted = c.readBox(props[":pre"], symbols, names.params)
	core.Pre = r.readPre(form, props[":pre"], symbols, names.params)
	return nil
}

type properties map[string]*datum

// splitProperties takes the leading ":key value" pairs from items, and keeps
// those that we read. A last item is never a key, since a variable's name may
// start with a colon.
func splitProperties(items []*datum) (properties, []*datum, error) {
	props := properties{}
	for ; len(items) > 1 && items[0].kind() == symbol && items[0].text()[0] == ':'; items = items[2:] {
		switch key := items[0]; key.text() {
		case ":pre", ":precision", ":round", namesProperty, accuracyProperty:
			if props[key.text()] != nil {
				return props, nil, key.invalid(key.text() + " is given twice")
			}
			fallthrough
		case ":name", ":overflow", markProperty:
			props[key.text()] = items[1]
		}
	}
	return props, items, nil
}
