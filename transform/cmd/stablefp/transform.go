package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"os"
	"strings"
	"unicode"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

const transformHelp = `Transform writes the guarded form of each program in an FPCore file: one that gives the
program's result on the path that real arithmetic takes, or else a warning. To other
tools a warning in FPCore is NAN; in Go it is an error.

A program that cannot be transformed is named and left out, and the status is then 1.
For Go source, mark the function //stablefp:guard and run stablefp gen.
`

// A transformer is one run of stablefp transform.
type transformer struct {
	console
	programFlags
	to, pkg, output string
	static          bool
	goNames         map[string]bool // those that are taken, in lower case
}

func prepareTransform(flags *flag.FlagSet, c console) func([]string) (int, error) {
	t := &transformer{console: c, goNames: map[string]bool{}}
	t.declare(flags)
	flags.StringVar(&t.to, "to", "fpcore", "the `language` to write: fpcore or go")
	flags.StringVar(&t.pkg, "package", "guarded", "the `name` of the Go package")
	flags.StringVar(&t.output, "o", "", "write to this `file`, and not to the standard output")
	flags.BoolVar(&t.static, "static", false, "use constant margins, found from :pre, and warn outside its ranges")
	return t.transform
}

func (t *transformer) transform(args []string) (int, error) {
	switch {
	case len(args) != 1:
		return statusFailed, errors.New("stablefp: transform takes one FPCore file")
	case t.to != "fpcore" && t.to != "go":
		return statusFailed, fmt.Errorf("stablefp: -to is fpcore or go, not %q", t.to)
	case t.output != "" && t.isSameFile(t.output, args[0]):
		return statusFailed, errors.New("stablefp: -o would replace the file that is read")
	}
	cores, err := t.readCores(t.console, args[0])
	if err != nil {
		return statusFailed, err
	} else if len(cores) == 0 {
		return statusFailed, fmt.Errorf("stablefp: no program is named %q", t.name)
	}
	status := statusClean
	var guarded []fpcore.Core
	for _, core := range cores {
		f, err := t.guard(core)
		if err != nil {
			status = statusFound
			fmt.Fprintf(t.log, "%s: %s: left out: %v\n", args[0], printable(core.Name), err)
			continue
		}
		if len(core.Omitted) > 0 && t.to == "fpcore" {
			fmt.Fprintf(t.log, "%s: %s: its new :pre has only the ranges, and lacks %q\n", args[0], printable(core.Name), core.Omitted)
		}
		guarded = append(guarded, fpcore.Core{Name: core.Name, Func: f, Ranges: core.Ranges})
	}
	if len(guarded) > 0 {
		if err := t.write(guarded); err != nil {
			return statusFailed, err
		}
	}
	return status, nil
}

func (t *transformer) isSameFile(a, b string) bool {
	first, firstErr := os.Stat(t.path(a))
	second, secondErr := os.Stat(t.path(b))
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// guard returns the guarded form of a program, with a name that suits the language.
func (t *transformer) guard(core fpcore.Core) (*expr.Func, error) {
	if core.Err != nil {
		return nil, core.Err
	}
	f, opts := core.Func, t.inputOptions()
	if t.to == "go" {
		if f.Format() != expr.Binary64 && f.Format() != expr.Binary32 {
			return nil, fmt.Errorf("there is no Go type for %v", f.Format())
		}
		var err error
		if f, err = f.With(expr.WithName(t.goName(core.Name))); err != nil {
			return nil, err
		}
	}
	if !t.static {
		return transform.Apply(f, beta.Dynamic(opts...))
	}
	guarded, err := transform.Apply(f, beta.Static(core.Ranges, opts...))
	if errors.Is(err, errbound.ErrDomain) { // the rest of :pre may rule that out, at the cost of checking it
		return transform.Apply(f, beta.Static(core.Ranges, append(opts, errbound.Assuming(core.Pre))...))
	}
	return guarded, err
}

// goName makes an exported name that is not yet taken: "NMSE example 3.1" gives NMSEExample31.
func (t *transformer) goName(name string) string {
	base := ""
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		letters := []rune(word)
		base += string(unicode.ToUpper(letters[0])) + string(letters[1:])
	}
	if !token.IsExported(base) || strings.HasPrefix(base, "Err") { // the generated errors start so
		base = "F" + base
	}
	name = base
	for n := 2; t.goNames[strings.ToLower(name)]; n++ {
		name = fmt.Sprint(base, "_", n)
	}
	t.goNames[strings.ToLower(name)] = true
	return name
}

func (t *transformer) write(cores []fpcore.Core) (err error) {
	var text []byte
	if t.to == "go" {
		var programs []gogen.Program
		for _, core := range cores {
			programs = append(programs, core.Func)
		}
		text, err = gogen.Source(t.pkg, programs...)
	} else {
		var written bytes.Buffer
		err = fpcore.Write(&written, cores...)
		text = written.Bytes()
	}
	switch {
	case err != nil:
		return err
	case t.output != "":
		return os.WriteFile(t.path(t.output), text, 0o666)
	}
	_, err = t.out.Write(text)
	return err
}
