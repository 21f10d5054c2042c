package gappa

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// timeLimit ends one run of Gappa. Most take a small part of a second.
const timeLimit = 5 * time.Minute

// An answer is how a run of Gappa ended.
type answer struct {
	proved bool
	output string
}

// run gives script to Gappa. It is no error that Gappa cannot prove it.
func run(ctx context.Context, script string) (answer, error) {
	limited, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	command := exec.CommandContext(limited, "gappa")
	command.Stdin, command.WaitDelay = strings.NewReader(script), time.Minute
	output, err := command.CombinedOutput()
	// Gappa only warns of a rewriting hint that is no identity, and then uses it.
	a := answer{err == nil && !strings.Contains(string(output), "not trivially equal"), string(output)}
	var exit *exec.ExitError
	switch {
	case ctx.Err() != nil:
		return answer{}, ctx.Err()
	case limited.Err() != nil:
		return answer{}, refuse("a script on which Gappa spends more than %v", timeLimit)
	case err == nil, errors.As(err, &exit) && exit.ExitCode() == 1 && strings.Contains(a.output, "Error:"):
		return a, nil
	case a.output != "":
		err = fmt.Errorf("%w: %s", err, a.brief())
	}
	return answer{}, fmt.Errorf("running gappa: %w", err)
}

func (a answer) brief() string { return ir.Brief(a.output) }

// upperEnd finds 3b-52 in "|f1 - r1| in [0, 3b-52 {6.66134e-16, 2^(-50.415)}]".
var upperEnd = regexp.MustCompile(`(?m)^ +\|.*\| in \[.*, (\d+(?:b-?\d{1,6})?)(?: \{[^{}]*\})?\]\r?$`)

// bound returns the figure that Gappa gave for a question, rounded up, or +Inf. It
// is only a proposal: the final script states it, and Gappa proves it again.
func (a answer) bound() float64 {
	match := upperEnd.FindStringSubmatch(a.output)
	switch {
	case !a.proved:
		return math.Inf(1)
	case match == nil: // no input in the box takes the arm
		return 0
	}
	figure, _, err := big.ParseFloat(strings.Replace(match[1], "b", "p", 1), 10, 2*precision, big.ToPositiveInf)
	if err != nil {
		return math.Inf(1)
	}
	exact, _ := figure.Rat(nil)
	return interval.OfRat(exact).Hi
}
