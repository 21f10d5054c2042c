package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

// A report is all that the command answers. Scripts rely on its JSON; see docs/reference/geofence-command.md.
type report struct {
	Verdict verdict  `json:"verdict"`
	Answers []answer `json:"answers"`
	Assumed []string `json:"assumed"`
	Skipped []string `json:"skipped"`

	summary string          // of a route
	said    map[string]bool // by assume
}

// An answer is on a point, a leg, or a part of a route that was not followed.
type answer struct {
	Verdict verdict   `json:"verdict"`
	Point   string    `json:"point,omitempty"`
	Inside  []string  `json:"inside,omitempty"`
	Leg     int       `json:"leg,omitempty"`
	From    string    `json:"from,omitempty"`
	To      string    `json:"to,omitempty"`
	At      []float64 `json:"at,omitempty"`
	Zone    *zone     `json:"zone,omitempty"`
	Doubt   string    `json:"doubt,omitempty"`
	Reason  string    `json:"reason,omitempty"`

	where string // the zones around a point, in words
}

type zone struct {
	Name    string `json:"name"`
	Index   int    `json:"index"`
	Role    string `json:"role"`
	Floor   string `json:"floor"`
	Ceiling string `json:"ceiling"`
}

// A verdict is written in JSON as its name.
type verdict polycarp.Verdict

func (v verdict) String() string               { return polycarp.Verdict(v).String() }
func (v verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

func (v verdict) gravity() int { return geofencetool.Gravity(polycarp.Verdict(v)) }

func newReport(space *geofencetool.Airspace) *report {
	return &report{Verdict: verdict(polycarp.Allowed), said: map[string]bool{},
		Assumed: append([]string{}, space.Assumed...), Skipped: append([]string{}, space.Skipped...)}
}

func (r *report) add(a answer) {
	if r.Answers = append(r.Answers, a); a.Verdict.gravity() > r.Verdict.gravity() {
		r.Verdict = a.Verdict
	}
}

// assume notes an assumption, once.
func (r *report) assume(text string) {
	if !r.said[text] {
		r.Assumed, r.said[text] = append(r.Assumed, text), true
	}
}

// worst returns the first answer that has the verdict of the whole.
func (r *report) worst() answer {
	return r.Answers[slices.IndexFunc(r.Answers, func(a answer) bool { return a.Verdict == r.Verdict })]
}

func (r *report) summarizeRoute() string {
	if r.Verdict == verdict(polycarp.Allowed) {
		return "The route is Allowed."
	}
	return "The route is " + r.worst().sentence()
}

func (a answer) sentence() string {
	switch {
	case a.Verdict == verdict(polycarp.Allowed):
		return "Allowed."
	case a.Leg > 0:
		return fmt.Sprintf("%v: leg %d %s.", a.Verdict, a.Leg, a.Reason)
	case a.Point != "":
		return fmt.Sprintf("%v: %s %s.", a.Verdict, a.Point, a.Reason)
	}
	return fmt.Sprintf("%v: %s.", a.Verdict, a.Reason)
}

func (a answer) line() string {
	switch {
	case a.Leg > 0:
		return fmt.Sprintf("leg %-2d %-36s %-10v %s", a.Leg, a.From+" to "+a.To, a.Verdict, a.Reason)
	case a.Point == "":
		return fmt.Sprintf("%-43s %-10v %s", "not followed", a.Verdict, a.Reason)
	case a.Reason == "":
		return fmt.Sprintf("%-20s %-10v %s", a.Point, a.Verdict, a.where)
	}
	return fmt.Sprintf("%-20s %-10v %s; it %s", a.Point, a.Verdict, a.where, a.Reason)
}

func (r *report) writeJSON(out io.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

func (r *report) writeText(out io.Writer) error {
	text := bufio.NewWriter(out)
	for _, a := range r.Answers {
		fmt.Fprintln(text, geofencetool.Printable(strings.TrimSpace(a.line())))
	}
	if r.summary != "" {
		fmt.Fprintln(text, geofencetool.Printable(r.summary))
	}
	return text.Flush()
}

// writeNotes prints what was assumed and skipped. Of a long list it prints both ends, since the
// first notes are on the zones' whole file and the last are on the flags and the route.
// A zone that was not loaded is always printed.
func (r *report) writeNotes(out io.Writer) {
	write := func(kind string, notes []string) {
		const first, last = 10, 20
		hidden := 0
		for i, note := range notes {
			if isAtEnd := i < first || i >= len(notes)-last; isAtEnd || isNotLoaded(note) {
				fmt.Fprintf(out, "geofence: %s: %s\n", kind, geofencetool.Message(note))
			} else {
				hidden++
			}
		}
		if hidden > 0 {
			fmt.Fprintf(out, "geofence: %s: … and %d more, which -json lists\n", kind, hidden)
		}
	}
	write("assumed", r.Assumed)
	write("skipped", r.Skipped)
}
