package verdict

import (
	"cmp"
	"errors"
	"go/ast"
	"runtime"
	"slices"
	"sync"

	"github.com/stablefp/stablefp/internal/gosource/lift"
)

// A Verdict is what is known of a comparison.
type Verdict string

const (
	Stable   Verdict = "stable"   // proved to go the real way, if those before it do
	Unstable Verdict = "unstable" // shown not to, by a Witness
	Unknown  Verdict = "unknown"
)

// A Finding is the verdict on one comparison, or on a discrete operation such as math.Floor.
type Finding struct {
	Decl *lift.Decl
	// At is the comparison, or else the call in Decl that leads to it.
	At, Comparison ast.Node
	Verdict        Verdict
	// Reason says why the verdict is Unknown.
	Reason string
	// Exact names the values that were taken as exact, beside the arguments.
	Exact    []string
	Witness  *Witness
	Accepted bool
}

// Options say what is examined.
type Options struct {
	// All examines unmarked functions too.
	All bool
	// Progress, if set, is called after each function, by one goroutine at a time.
	Progress func(done, total int)
}

// Packages examines the functions of pkgs. The findings are sorted: the unstable
// ones, those that matter most first, and then the unknown and the stable ones.
// The error joins one for each bad directive.
func Packages(source *lift.Source, pkgs []*lift.Package, opts Options) (findings []Finding, functions int, err error) {
	var jobs []*examination
	var errs []error
	for _, p := range pkgs {
		errs = append(errs, p.StrayDirectives(source.Fset)...)
		for _, d := range p.Decls() {
			marks, err := lift.MarksOf(source.Fset, d.Syntax.Doc)
			if err == nil {
				err = checkRanges(source.Fset, d, marks.Ranges)
			}
			if errs = append(errs, err); err == nil && !d.IsTwin && (marks.Any || opts.All) {
				jobs = append(jobs, &examination{source: source, decl: d, marks: marks})
			}
		}
	}
	// A callee that is examined by itself is not reported again at each call.
	examined := map[*lift.Decl]bool{}
	for _, job := range jobs {
		examined[job.decl] = len(job.marks.Ranges) == 0 // its ranges need not hold for a caller
		job.examined = examined
	}
	runAll(jobs, opts.Progress)
	for _, job := range jobs {
		findings = append(findings, job.findings...)
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.priority(), b.priority()) })
	return findings, len(jobs), errors.Join(errs...)
}

func runAll(jobs []*examination, progress func(done, total int)) {
	queue := make(chan *examination)
	var workers sync.WaitGroup
	var mu sync.Mutex
	done := 0
	for range runtime.GOMAXPROCS(0) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for job := range queue {
				job.run()
				mu.Lock()
				if done++; progress != nil {
					progress(done, len(jobs))
				}
				mu.Unlock()
			}
		}()
	}
	for _, job := range jobs {
		queue <- job
	}
	close(queue)
	workers.Wait()
}

// priority is less for a finding that matters more.
func (f Finding) priority() int {
	switch f.Verdict {
	case Unstable:
		return f.Witness.priority()
	case Unknown:
		return lastPriority + 1
	}
	return lastPriority + 2
}
