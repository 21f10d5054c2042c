package codegen

import (
	"fmt"
	"strconv"
	"strings"
)

// An Embedded is a program whose statements will be the body of someone else's
// function. That saves a call, and the boxing of the result as (float64, error).
type Embedded struct {
	// Params are the variables that must hold the arguments, and Float is their type.
	Params []string
	Float  string

	f *function
}

// An Exit says how the function around the statements returns.
type Exit struct {
	// Function is its name, for comments.
	Function string
	// Answer returns the statements for a value; isConstant says that it is a literal.
	Answer func(value string, isConstant bool) string
	// Fallback is the statements for a run that has no answer.
	Fallback string
	// Sources gives, for some of Params, the variable that it was copied from and
	// that Fallback reads. It is nil if there is none.
	Sources map[string]string
	// Extended runs the exact stage on the extended reals; see exact.LoadExtended.
	Extended bool
}

// Embed prepares p for a function in host. Its variables take no name that is in avoid.
func Embed(p Program, host Host, avoid map[string]bool) (*Embedded, error) {
	f, err := (&file{host: host, declared: map[string]bool{}}).declare(p)
	if err != nil {
		return nil, err
	}
	for name := range avoid {
		f.locals[name] = true
	}
	f.nameParams()
	return &Embedded{Params: f.params, Float: f.float, f: f}, nil
}

// Listing returns comment lines that show the program, if it is short.
func (e *Embedded) Listing() string { return e.f.listing() }

// Write returns the statements, and the declarations that they need. Call it once.
func (e *Embedded) Write(exit Exit) (statements, declarations string, err error) {
	f := e.f
	f.exit, f.name = &exit, exit.Function
	if statements, err = f.bodyOf(f.program, f.exactFunc); err != nil {
		return "", "", err
	}
	if f.exactText == "" {
		f.writeErrors()
	}
	err = f.writeCompanions()
	return statements, strings.TrimSpace(f.String()), err
}

// embeddedAnswer is the statements that return a value.
func (b *body) embeddedAnswer(value string) string {
	_, notNumber := strconv.ParseFloat(value, 64)
	return b.exit.Answer(value, notNumber == nil)
}

// embeddedFailure is the statements for a run that the filter cannot finish.
func (b *body) embeddedFailure() string {
	if b.fallback == "" {
		return b.exit.Fallback
	}
	text := b.restore
	for _, param := range b.params {
		// Copied back, the source need not stay in a register that the filter could use.
		if source := b.exit.Sources[param]; source != "" && b.restore != "" {
			text += source + " = " + param + "\n"
		}
	}
	if b.exactValue == "" {
		b.exactValue, b.exactFailure = b.local("value"), b.local("failure")
	}
	return text + fmt.Sprintf("if %s, %s := %s; %[2]s == nil {\n", b.exactValue, b.exactFailure, b.fallbackCall()) +
		b.exit.Answer(b.exactValue, false) + "\n}\n" + b.exit.Fallback
}
