package fpcore

import (
	"fmt"
	"math/bits"
	"strconv"

	"github.com/stablefp/stablefp/internal/ir"
)

// A rounding is FPCore's rounding context: the values of :precision, :round
// and :overflow in force, each nil for its default.
type rounding struct{ precision, mode, overflow *datum }

func (r rounding) with(props properties) rounding {
	if d := props[":precision"]; d != nil {
		r.precision = d
	}
	if d := props[":round"]; d != nil {
		r.mode = d
	}
	if d := props[":overflow"]; d != nil {
		r.overflow = d
	}
	return r
}

// otherFloat heads the precision (otherFloat p emin), for a format that has no IEEE layout.
const otherFloat = "stablefp-float"

var namedFormats = map[string]ir.Format{
	"binary64": ir.Binary64,
	"binary32": ir.Binary32,
	"binary16": {P: 11, Emin: 24},
	"bfloat16": {P: 8, Emin: 133},
}

func (r rounding) format() (ir.Format, error) {
	var format ir.Format
	switch d := r.precision; {
	case r.mode != nil && !r.mode.is("nearestEven"):
		return format, r.mode.unsupported(":round " + r.mode.brief() + "; only nearestEven is available")
	case r.overflow != nil && !r.overflow.is("infinity"):
		return format, r.overflow.unsupported(":overflow " + r.overflow.brief())
	case d == nil:
		return ir.Binary64, nil
	case d.kind() == symbol:
		format = namedFormats[d.text()]
	case len(d.items()) == 3:
		// What is no integer gives 0, which Check refuses.
		a, _ := strconv.ParseInt(d.items()[1].text(), 10, 16)
		b, _ := strconv.ParseInt(d.items()[2].text(), 10, 16)
		if d.head() == otherFloat {
			format = ir.Format{P: int(a), Emin: int(b)}
		} else if d.head() == "float" && 2 <= a && a <= 11 {
			p, emax := int(b-a), 1<<(a-1)-1
			format = ir.Format{P: p, Emin: emax + p - 2}
		}
	}
	if format.Check() != nil {
		return format, r.precision.unsupported(":precision " + r.precision.brief() +
			"; use binary64, or a float of at most 24 significant and 9 exponent bits")
	}
	return format, nil
}

// precisionText is the value of :precision for format.
func precisionText(format ir.Format) string {
	emax := uint(format.Emax())
	switch {
	case format == ir.Binary64 || format == ir.Binary32:
		return format.String()
	case emax&(emax+1) == 0:
		exponentBits := bits.Len(emax) + 1
		return fmt.Sprintf("(float %d %d)", exponentBits, exponentBits+format.P)
	}
	return fmt.Sprintf("(%s %d %d)", otherFloat, format.P, format.Emin)
}

// round notes that at is rounded in the current context. The first such place
// settles the program's format, and all others must agree with it.
func (c *converter) round(at *datum) error {
	format, err := c.rounding.format()
	if err != nil {
		return err
	}
	return c.settle(format, at)
}

func (c *converter) settle(format ir.Format, at *datum) error {
	if c.format == (ir.Format{}) {
		c.format = format
	}
	if format != c.format {
		return at.unsupported(fmt.Sprintf("mixed precision: %s has :precision %s in a program in %s",
			at.brief(), precisionText(format), precisionText(c.format)))
	}
	return nil
}
