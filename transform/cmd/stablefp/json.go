package main

import (
	"encoding/json"

	"github.com/stablefp/stablefp/internal/gosource/verdict"
)

// The output of check -json. Fields may be added, and none is ever removed.
type (
	jsonReport struct {
		Comparisons []jsonComparison `json:"comparisons"`
		Totals      totals           `json:"totals"`
	}
	jsonComparison struct {
		File     string          `json:"file"`
		Line     int             `json:"line"`
		Column   int             `json:"column"`
		Package  string          `json:"package"`
		Function string          `json:"function"`
		Text     string          `json:"text"`
		Callee   string          `json:"callee,omitempty"`
		Verdict  verdict.Verdict `json:"verdict"`
		Reason   string          `json:"reason,omitempty"`
		Accepted bool            `json:"accepted,omitempty"`
		Exact    []string        `json:"exact,omitempty"`
		Witness  *jsonWitness    `json:"witness,omitempty"`
	}
	jsonWitness struct {
		Inputs   map[string]float64 `json:"inputs"`
		Call     string             `json:"call,omitempty"`
		Ordinary bool               `json:"ordinary"`
		Changes  []jsonChange       `json:"changes,omitempty"`
	}
	// The values are text, since JSON has no NaN or infinity.
	jsonChange struct {
		Name  string `json:"name"`
		Float string `json:"float"`
		Real  string `json:"real"`
	}
)

func (k *checker) printJSON(findings []verdict.Finding, sum totals) error {
	report := jsonReport{[]jsonComparison{}, sum}
	for _, f := range findings {
		at := k.fset.Position(f.At.Pos())
		c := jsonComparison{
			File: k.relative(at.Filename), Line: at.Line, Column: at.Column, Package: f.Decl.Package.Types.Path(),
			Function: f.Decl.Name(), Text: f.Text(), Verdict: f.Verdict, Reason: f.Reason, Accepted: f.Accepted, Exact: f.Exact,
		}
		if f.At != f.Comparison {
			c.Callee = k.relative(k.fset.Position(f.Comparison.Pos()).String())
		}
		if w := f.Witness; w != nil {
			c.Witness = &jsonWitness{Inputs: map[string]float64{}, Call: f.Call(), Ordinary: w.IsOrdinary()}
			for _, in := range w.Inputs {
				c.Witness.Inputs[in.Name] = in.Value
			}
			for _, change := range w.Changes {
				c.Witness.Changes = append(c.Witness.Changes, jsonChange{change.Name(), change.Format(change.Float), change.Format(change.Real)})
			}
		}
		report.Comparisons = append(report.Comparisons, c)
	}
	return k.jsonEncoder().Encode(report)
}

func (c console) jsonEncoder() *json.Encoder {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\t")
	return encoder
}
