package fpcore

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/stablefp/stablefp/expr"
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
	// Omitted lists the constraints of :pre that Ranges does not enforce.
	Omitted []string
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

// A reader holds what the programs of one text share.
type reader struct {
	ctx       context.Context
	loopLimit int
	named     map[string]Core // by identifier, for calls
	spent     int             // see converter.spend
}

// Parse reads every program in r, which may be UTF-8, or UTF-16 with a
// byte-order mark, of up to 64 MiB and 10,000 levels of brackets.
//
// A program that cannot be converted has its Err set, and does not stop the
// rest. Parse itself fails, with an [*Error], where the text is not a sequence
// of (FPCore …) forms.
func Parse(r io.Reader, opts ...Option) ([]Core, error) {
	state := &reader{ctx: context.Background(), loopLimit: defaultLoopLimit, named: map[string]Core{}}
	for _, opt := range opts {
		if opt != nil {
			if err := opt(state); err != nil {
				return nil, err
			}
		}
	}
	forms, err := readForms(r)
	if err != nil {
		return nil, err
	}
	cores := make([]Core, len(forms))
	for i, form := range forms {
		cores[i] = state.core(form)
		if err := state.ctx.Err(); err != nil {
			return nil, fmt.Errorf("fpcore: %w", err)
		}
	}
	return cores, nil
}

func readForms(r io.Reader) ([]*datum, error) {
	if r == nil {
		return nil, errors.New("fpcore: the reader is nil")
	}
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("fpcore: %w", err)
	}
	if len(data) > maxBytes {
		return nil, errLongText
	}
	s := scanner{position: position{1, 1}, text: decode(data)}
	var forms []*datum
	for s.skip() != endOfText {
		form, err := s.datum(0)
		if err != nil {
			return nil, err
		}
		if form.head() != "FPCore" {
			return nil, form.invalid("expected (FPCore …), found " + form.brief())
		}
		forms = append(forms, form)
	}
	return forms, nil
}

var errLongText = fmt.Errorf("fpcore: %w: the text is longer than %d MiB", expr.ErrTooLarge, maxBytes>>20)

func (r *reader) core(form *datum) Core {
	var core Core
	rest := form.items[1:]
	if len(rest) > 0 && rest[0].kind == symbol {
		identifier := rest[0].text
		core.Name, rest = identifier, rest[1:]
		defer func() { r.named[identifier] = core }()
	}
	if err := r.fill(&core, form, rest); err != nil {
		core = Core{Name: core.Name, Err: err}
	}
	return core
}

// fill converts the part of form after its identifier.
func (r *reader) fill(core *Core, form *datum, rest []*datum) error {
	if len(rest) == 0 || rest[0].kind != list {
		return form.invalid("FPCore needs a list of arguments")
	}
	props, body, err := splitProperties(rest[1:])
	if name := props[":name"]; name != nil {
		if core.Name = name.text; name.kind == quoted {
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
	if len(body) != 1 {
		return form.invalid(fmt.Sprintf("FPCore needs one expression after its properties, and has %d", len(body)))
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
	core.Ranges, core.Omitted = c.readBox(props[":pre"], symbols, names.params)
	return nil
}

type properties map[string]*datum

// splitProperties takes the leading ":key value" pairs from items. A last item
// is never a key, since a variable's name may start with a colon.
func splitProperties(items []*datum) (properties, []*datum, error) {
	props := properties{}
	for ; len(items) > 1 && items[0].kind == symbol && items[0].text[0] == ':'; items = items[2:] {
		key := items[0]
		switch key.text {
		case ":pre", ":precision", ":round", namesProperty, accuracyProperty:
			if props[key.text] != nil {
				return props, nil, key.invalid(key.text + " is given twice")
			}
		}
		props[key.text] = items[1]
	}
	return props, items, nil
}
