package fpcore

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// What FPCore has no word for travels in properties, which other tools ignore.
const (
	namesProperty    = ":stablefp-names"    // ("core" "function" "parameter"…), percent-encoded
	accuracyProperty = ":stablefp-accuracy" // ((operation ulps absolute lo hi…)…)
	markProperty     = ":stablefp"          // in an annotation, with one of these:

	warningMark      = "warning"
	loopLimitMark    = "loop-limit"
	negativeZeroMark = "negative-zero"
)

// names holds the texts that may be no FPCore string or symbol.
type names struct {
	core, function string
	params         []string
}

func (n names) text() string {
	all := append([]string{n.core, n.function}, n.params...)
	for i, name := range all {
		all[i] = `"` + url.PathEscape(name) + `"`
	}
	return "(" + strings.Join(all, " ") + ")"
}

// readNames returns the names that d gives, or those in the program itself if d is nil.
func readNames(d *datum, name string, symbols []string) (names, error) {
	if d == nil {
		return names{name, name, symbols}, nil
	}
	var all []string
	for _, item := range d.items() {
		if item.kind() != quoted {
			return names{}, item.invalid(namesProperty + " needs strings")
		}
		text, err := url.PathUnescape(item.unquote())
		if err != nil {
			return names{}, item.invalid(err.Error())
		}
		all = append(all, text)
	}
	if len(all) != 2+len(symbols) {
		return names{}, d.invalid(namesProperty + " needs two names, and one for each argument")
	}
	return names{all[0], all[1], all[2:]}, nil
}

// accuracyText lists p's overrides. The numbers are float64 values, to be read as such.
func accuracyText(p *ir.Program) (string, error) {
	var entries []string
	overrides := p.Overrides()
	for op := range ir.NumOps {
		model, ok := overrides[op]
		if !ok {
			continue
		}
		entry := fmt.Sprintf("(%s %g %g", op.Info().FPCore, model.ULPs, model.Absolute)
		for _, span := range model.Domain[:op.Info().Arity] {
			if span.Lo > span.Hi {
				return "", fmt.Errorf("the accuracy of %v has an empty domain", op)
			}
			entry += fmt.Sprintf(" %g %g", span.Lo, span.Hi)
		}
		entries = append(entries, entry+")")
	}
	return "(" + strings.Join(entries, " ") + ")", nil
}

func readAccuracy(d *datum) ([]expr.Option, error) {
	if d == nil {
		return nil, nil
	}
	const shape = accuracyProperty + " needs a list of (function ulps absolute lo hi…)"
	if d.kind() != list {
		return nil, d.invalid(shape)
	}
	var opts []expr.Option
	for _, entry := range d.items() {
		op := operations[entry.head()]
		if op.Info().Class != ir.Elementary || len(entry.items()) != 3+2*op.Info().Arity {
			return nil, entry.invalid(shape)
		}
		var numbers []float64
		for _, item := range entry.items()[1:] {
			x, err := strconv.ParseFloat(item.text(), 64)
			if err != nil {
				return nil, item.invalid(shape)
			}
			numbers = append(numbers, x)
		}
		accuracy := expr.Accuracy{ULPs: numbers[0], Absolute: numbers[1]}
		for ends := range slices.Chunk(numbers[2:], 2) {
			accuracy.Domain = append(accuracy.Domain, expr.Interval{Lo: ends[0], Hi: ends[1]})
		}
		opts = append(opts, expr.WithAccuracy(accuracy, expr.Op(op)))
	}
	return opts, nil
}
