package roundoff

import (
	"context"
	"fmt"

	"github.com/stablefp/stablefp/internal/ir"
)

// A Job is a program to be analysed.
type Job struct {
	*ir.Program
	Input   func(param int) (Input, error) // an error counts only if the parameter is read
	Steps   int                            // the budget of each search
	Context context.Context
	// Thorough makes the survey, and repeats each search with relations, even where they promise little.
	Thorough bool

	preconditions []ir.ID   // see Assume
	survey        []finding // see findings
	isSurveyed    bool
}

// A Cause is a reason why a node has no bound.
type Cause int

const (
	Overflow     Cause = iota
	Undefined          // its operands may be outside its mathematical domain
	OutsideModel       // or outside that of its ir.Accuracy
	NoValue            // it is a parameter, and its range holds no float
	NoRange            // it is a parameter, and Job.Input gave an error
)

// A Fault is a node that could not be shown to have a finite value.
type Fault struct {
	Node       ir.ID
	Cause      Cause
	OutOfSteps bool  // more steps might have ruled it out
	Err        error // for NoRange
}

func (f *Fault) Error() string { return fmt.Sprintf("node %d has fault %d", f.Node, f.Cause) }

// How near to the best attainable a bound must be for its search to end.
const (
	errorTolerance = 0x1p-12
	rangeTolerance = 0x1p-8

	relatedTolerance = 0x1p-5 // for errors, where relations make each box cost more
)
