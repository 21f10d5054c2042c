package codegen

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

// Go's compiler takes time quadratic in the length of a function, so a long
// program is cut into parts. Each part is a function that finishes one block of
// its caller. The values that cross a cut are kept in a frame, which the first
// part holds and passes on.
//
// Tests lower these limits, so that short programs have parts too.
var (
	MaxPartLines = 200
	// MinPartSteps is the least work that is worth a call.
	MinPartSteps = 50
)

// A part is the statements of one Go function.
type part struct {
	name, resultType string // empty for the first
	lines            []string
}

// A declaration says where a variable has its last value.
type declaration struct {
	part   *part
	lines  int // of that part, so far
	goType string
	slot   string // in the frame; empty until another part reads it
}

func (b *body) line(texts ...string) { b.part.lines = append(b.part.lines, strings.Join(texts, "")) }

// declare notes that the line just written gave the variable its last value.
func (b *body) declare(name, goType string) {
	b.variables[name] = &declaration{part: b.part, lines: len(b.part.lines), goType: goType}
}

// isFull reports whether so many more steps belong in a new part.
func (b *body) isFull(steps int) bool {
	return len(b.part.lines) >= MaxPartLines && steps >= MinPartSteps
}

// continueInNewPart writes a call to a new part, in which finish writes the code
// that returns the node id. It returns the variable that takes the result.
func (b *body) continueInNewPart(id ir.ID, out exit, finish func(exit)) value {
	if b.frame == "" {
		b.frame, b.frameType = b.local("frame"), b.topLevel("frame")
	}
	goType, zero, stem := b.kind(id)
	caller, next := b.part, &part{name: b.topLevel(fmt.Sprint("part", len(b.parts)+1)), resultType: goType}
	b.parts, b.part = append(b.parts, next), next
	finish(exit{zero: zero})
	b.part = caller

	result, status := b.temporary(stem), b.temporary("err")
	b.line(result, ", ", status, " := ", next.name, "(", b.frame, ")")
	b.line("if ", status, " != nil {\n", b.failure(status, out), "\n}")
	return variable(result)
}

// identifier also matches numbers and selectors whole, so that no piece of one passes for a name.
var identifier = regexp.MustCompile(`[\pL\pN_.]+`)

// shareVariables makes each part load the variables that it reads from earlier
// parts, and those store them. It returns how many the frame holds, by type.
func (b *body) shareVariables() (slots map[string]int) {
	slots = map[string]int{}
	loads := make([][]string, len(b.parts))
	for i, p := range b.parts[1:] {
		loaded := map[string]bool{}
		for _, name := range identifier.FindAllString(strings.Join(p.lines, "\n"), -1) {
			d := b.variables[name]
			if d == nil || d.part == p || loaded[name] {
				continue
			}
			if d.slot == "" {
				d.slot = fmt.Sprintf("%s.%ss[%d]", b.frame, d.goType, slots[d.goType])
				slots[d.goType]++
				d.part.lines[d.lines] = d.slot + " = " + name + "\n" + d.part.lines[d.lines]
			}
			loaded[name], loads[i+1] = true, append(loads[i+1], name+" := "+d.slot)
		}
	}
	for i, p := range b.parts {
		p.lines = append(loads[i], p.lines...)
	}
	return slots
}

// joinParts returns the statements of the first part, and leaves the others pending.
func (b *body) joinParts() string {
	if len(b.parts) == 1 {
		return strings.Join(b.part.lines, "\n")
	}
	slots := b.shareVariables()
	var out file
	for _, p := range b.parts[1:] {
		out.line("//go:noinline\nfunc ", p.name, "(", b.frame, " *", b.frameType, ") (", p.resultType, ", error) {")
		out.line(strings.Join(p.lines, "\n"), "\n}\n")
	}
	out.line("// ", b.frameType, " carries values between the parts of ", b.name, ", which is cut up so that it compiles quickly.")
	out.line("type ", b.frameType, " struct {")
	for _, goType := range []string{b.float, "bool", "error"} {
		if count := slots[goType]; count > 0 {
			out.line(fmt.Sprintf("%ss [%d]%[1]s", goType, count))
		}
	}
	out.line("}\n")
	b.pending = out.String()
	return b.frame + " := new(" + b.frameType + ")\n" + strings.Join(b.parts[0].lines, "\n")
}

func (f *function) writeParts() {
	f.WriteString(f.pending)
	f.pending = ""
}
