package codegen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/ir"
)

const (
	namesPerLine = 4
	// fewParams is how many parameters can wait in registers at no cost to a filter.
	fewParams = 6
	// fewFailures keeps the code that takes saved arguments back from being repeated often.
	fewFailures = 2
)

// readArguments declares the parameters, and converts each to its own type if the
// function can be inlined. Otherwise a product that the caller passes could fuse
// with a sum here.
func (b *body) readArguments(mayBeInlined bool) {
	var names []string
	for _, n := range b.program.Nodes {
		if n.Op == ir.Param {
			names = append(names, b.params[n.Index])
		}
	}
	if mayBeInlined && len(names) > 0 {
		b.line("// The conversions keep a caller's products from fusing with the sums below.")
		for line := range slices.Chunk(names, namesPerLine) {
			b.line(strings.Join(line, ", "), " = ", b.float, "(", strings.Join(line, "), "+b.float+"("), ")")
		}
	}
	for _, name := range names {
		b.declare(name, b.float)
	}
}

// saveArguments puts the arguments of a large filter in an array, for its fallback.
// Left to itself, the compiler keeps them in the registers that the filter needs.
func (b *body) saveArguments() {
	var failures int32
	for id, n := range b.program.Nodes {
		if n.Op == ir.Warn || n.Op == ir.Limit {
			failures += b.Uses[id]
		}
	}
	if b.fallback == "" || len(b.params) <= fewParams || failures > fewFailures {
		return
	}
	saved := b.local("saved")
	b.line(fmt.Sprintf("var %s [%d]%s // frees the registers", saved, len(b.params), b.float))
	for start := 0; start < len(b.params); start += namesPerLine {
		names := b.params[start:min(start+namesPerLine, len(b.params))]
		slots := make([]string, len(names))
		for i := range slots {
			slots[i] = fmt.Sprintf("%s[%d]", saved, start+i)
		}
		b.line(strings.Join(slots, ", "), " = ", strings.Join(names, ", "))
		b.restore += strings.Join(names, ", ") + " = " + strings.Join(slots, ", ") + "\n"
	}
}
