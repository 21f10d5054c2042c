package realnum

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"
)

// A tailClaim says how series.go computes a tail, and which series that stands for.
type tailClaim struct {
	tail *tail
	// The arguments of tail.at, in Gappa's language and in Go.
	power, t string
	inGo     func(h float64) (power, t float64)
	// The series has the terms sign^k·h^n/n!, for n = first + k·stride.
	first, stride int
	sign          float64
}

var tailClaims = map[string]tailClaim{
	"exp": {&expTail, "h * (h * h)", "h", func(h float64) (float64, float64) { return h * (h * h), h }, 3, 1, 1},
	"cos": {&cosTail, "(h * h) * (h * h)", "h * h", func(h float64) (float64, float64) { return (h * h) * (h * h), h * h }, 4, 2, -1},
	"sin": {&sinTail, "((h * h) * (h * h)) * h", "h * h", func(h float64) (float64, float64) { return (h * h) * (h * h) * h, h * h }, 5, 2, -1},
}

// definitions gives Gappa the computed tail and the whole one.
//
// The whole tail is its first four terms, and the fifth times a factor. Each later term is
// under half the one before, as |h| < 1, so that factor is between 0 and 2.
func (c *tailClaim) definitions() string {
	coefficient := func(k int) string {
		factorial := 1
		for n := 2; n <= c.first+k*c.stride; n++ {
			factorial *= n
		}
		return fmt.Sprintf("(%v / %d)", math.Pow(c.sign, float64(k)), factorial)
	}
	computed, whole := "", "factor * "+coefficient(len(c.tail.coefficients))
	for k := len(c.tail.coefficients) - 1; k >= 0; k-- {
		if computed != "" {
			computed = " + t * (" + computed + ")"
		}
		computed = fmt.Sprintf("%x", c.tail.coefficients[k]) + computed
		whole = coefficient(k) + " + T * (" + whole + ")"
	}
	definitions := fmt.Sprintf("@rnd = float<ieee_64, ne>;\npower rnd= %s;\nt rnd= %s;\nPower = %[1]s;\nT = %[2]s;\n", c.power, c.t)
	return definitions + fmt.Sprintf("computed rnd= power * (%s);\nwhole = Power * (%s);\n", computed, whole)
}

// proves reports whether Gappa proves the goal. Any other failure is the test's.
func (c *tailClaim) proves(t *testing.T, goal string) bool {
	command := exec.Command("gappa", "-Eprecision=120", "-Eno-auto-dichotomy")
	command.Stdin = strings.NewReader(c.definitions() + "{ " + goal + " }\n")
	output, err := command.CombinedOutput()
	if err != nil && !strings.Contains(string(output), "not satisfied") {
		t.Fatalf("%v\n%s\n%s%s", err, output, c.definitions(), goal)
	}
	return err == nil
}

// within is the goal that the error is at most bound·|computed|. Gappa measures it against
// the whole tail, for which bound/(1 + bound) is enough; the goal asks for a little less.
func (c *tailClaim) within(bound, from, to float64) string {
	return fmt.Sprintf(`h in [%x, %x] /\ factor in [0, 2] -> |computed -/ whole| <= %x`, from, to, bound*(1-0x1p-40))
}

func TestGappaProvesTheTails(t *testing.T) {
	if _, err := exec.LookPath("gappa"); err != nil {
		t.Skip("gappa is not installed")
	}
	if sinTail.limit > cosTail.limit {
		t.Error("sinCosSeries uses the tail of the cosine past its limit")
	}
	for name, c := range tailClaims {
		t.Run(name, func(t *testing.T) {
			for _, side := range [][2]float64{{negligible, c.tail.limit}, {-c.tail.limit, -negligible}} {
				if !c.proves(t, c.within(c.tail.relativeError, side[0], side[1])) {
					t.Errorf("on %x, Gappa does not prove a relative error of %v·u", side, c.tail.relativeError/u)
				}
				if c.proves(t, c.within(c.tail.relativeError/2, side[0], side[1])) {
					t.Errorf("on %x, Gappa proves half the relative error too", side)
				}
			}
			r := newSource(6)
			for range draws(1) {
				h := c.tail.limit * r.sized(-1, -1)
				if !c.proves(t, fmt.Sprintf("h in [%x, %[1]x] -> computed in [%x, %[2]x]", h, c.tail.at(c.inGo(h)))) {
					t.Errorf("at %x, the script does not compute what tail.at does", h)
				}
			}
		})
	}
}
