package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/ir"
)

// The output of bound -json. Fields may be added, and none is ever removed.
type (
	jsonBounds struct {
		Programs []jsonBound `json:"programs"`
	}
	jsonBound struct {
		Place        string      `json:"place"`
		Name         string      `json:"name"`
		Format       string      `json:"format,omitempty"`
		Problem      string      `json:"problem,omitempty"`
		Note         string      `json:"note,omitempty"`
		Stable       figure      `json:"stable"`
		Unstable     figure      `json:"unstable"`
		Relative     figure      `json:"relative"`
		Range        [2]figure   `json:"range"`
		MayWarn      bool        `json:"mayWarn"`
		MayPassLimit bool        `json:"mayPassLimit"`
		Tests        []jsonTest  `json:"tests"`
		Parts        []jsonPart  `json:"parts,omitempty"`
		Meets        *bool       `json:"meets,omitempty"`
		Advice       *jsonAdvice `json:"advice,omitempty"`
	}
	jsonTest struct {
		Text    string `json:"text"`
		Epsilon figure `json:"epsilon"`
		Stable  bool   `json:"stable"`
		Problem string `json:"problem,omitempty"`
	}
	jsonPart struct {
		Text     string    `json:"text"`
		Range    [2]figure `json:"range"`
		Error    figure    `json:"error"`
		Relative figure    `json:"relative"`
		Share    float64   `json:"share"`
	}
	jsonAdvice struct {
		Arithmetic    string   `json:"arithmetic"`
		Float32Inputs []string `json:"float32Inputs,omitempty"`
		Error         figure   `json:"error"`
		MayWarn       bool     `json:"mayWarn"`
	}
)

// A figure is a number, or the string "+Inf" or "-Inf". A null would be read as 0, which is the best of bounds.
type figure float64

func (x figure) MarshalJSON() ([]byte, error) {
	text := strconv.FormatFloat(float64(x), 'g', -1, 64)
	if math.IsInf(float64(x), 0) {
		text = strconv.Quote(text)
	}
	return []byte(text), nil
}

func figuresOf(r expr.Interval) [2]figure { return [2]figure{figure(r.Lo), figure(r.Hi)} }

// maxJSONParts limits the parts of one program, to those with the greatest shares.
const maxJSONParts = 100

func (b *bounder) jsonOf(o outcome) jsonBound {
	r := cmp.Or(o.report, unbounded())
	j := jsonBound{
		Place: o.place, Name: o.name, Note: o.note, Problem: b.problem(o.err),
		Stable: figure(r.Stable), Unstable: figure(r.Unstable), Relative: figure(r.Relative), Range: figuresOf(r.Range),
		MayWarn: r.MayWarn, MayPassLimit: r.MayPassLimit, Tests: []jsonTest{},
	}
	if o.f != nil {
		j.Format = o.f.Format().String()
	}
	if b.maxError != nil {
		j.Meets = &o.meets
	}
	if a := o.advice; a != nil {
		j.Advice = &jsonAdvice{a.Arithmetic.String(), a.Float32Inputs, figure(a.Error), a.MayWarn}
	}
	for _, t := range r.Tests {
		text := cmp.Or[expr.Node](t.Choice, t.Cond)
		j.Tests = append(j.Tests, jsonTest{ir.Brief(fmt.Sprint(text)), figure(t.Epsilon), t.Stable, b.problem(t.Err)})
	}
	parts := slices.SortedStableFunc(slices.Values(r.Parts), func(a, b errbound.Part) int { return cmp.Compare(b.Share, a.Share) })
	for _, p := range parts[:min(len(parts), maxJSONParts)] {
		j.Parts = append(j.Parts, jsonPart{ir.Brief(fmt.Sprint(p.Expr)), figuresOf(p.Range), figure(p.Error), figure(p.Relative), p.Share})
	}
	return j
}

func (b *bounder) problem(err error) string {
	if err == nil {
		return ""
	}
	return b.relative(err.Error())
}
