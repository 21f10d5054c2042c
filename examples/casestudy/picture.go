package main

import (
	"bytes"
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/semantics"
	"github.com/stablefp/stablefp/transform"
)

const (
	patch      = 256 // floats along each side
	gap        = 16
	top        = 62
	patchShare = 0.4565 // of the way along the first edge
)

// A verdict is what one form makes of one point.
type verdict int

const (
	inside verdict = iota
	outside
	warning
	wrong
)

var legend = [...]struct{ colour, label string }{
	inside:  {"#9ecae1", "inside"},
	outside: {"#f0f0f0", "outside"},
	warning: {"#fdb933", "warning"},
	wrong:   {"#b2102f", "wrong, with no warning"},
}

// verdicts returns what each form makes of each point of the patch, from the top left.
func verdicts(forms []func(...float64) (float64, error)) (all [][]verdict, x, y float64) {
	args := edge(0)
	place(args, patchShare, 0)
	args, plain := args[:6], polycarp.WindingNumberEdge()
	x, y, all = args[4], args[5], make([][]verdict, len(forms))
	step := func(from float64, ulps int) float64 {
		return math.Float64frombits(math.Float64bits(from) + uint64(ulps))
	}
	for i := range patch * patch {
		args[4], args[5] = step(x, i%patch-patch/2), step(y, patch/2-i/patch)
		real, _ := semantics.Eval(plain, args) // a polynomial, so always defined
		for k, eval := range forms {
			v := outside
			switch turns, err := eval(args...); {
			case err != nil:
				v = warning
			case turns != real.Float64():
				v = wrong
			case turns > 0:
				v = inside
			}
			all[k] = append(all[k], v)
		}
	}
	return all, x, y
}

// draw returns the picture as SVG.
func draw() []byte {
	plain, forms := polycarp.WindingNumberEdge(), transformed()
	correct, err := transform.Correct(plain)
	if err != nil {
		panic(err) // the program is fixed
	}
	titles := []string{"plain float64", "Static", "Dynamic", "Correct"}
	panels, x, y := verdicts([]func(...float64) (float64, error){plain.Eval, forms[0].Eval, forms[1].Eval, correct.Eval})
	var svg bytes.Buffer
	width, height := len(titles)*(patch+gap)+gap, top+patch+64
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="14">`+"\n", width, height)
	fmt.Fprintf(&svg, `<rect width="%d" height="%d" fill="white"/>`+"\n", width, height)
	text := func(x, y int, style, words string) {
		fmt.Fprintf(&svg, `<text x="%d" y="%d"%s>%s</text>`+"\n", x, y, style, words)
	}
	text(gap, 24, "", fmt.Sprintf("winding_number_edge across one edge: %d × %[1]d neighbouring floats around (%.3f, %.3f), one pixel each", patch, x, y))
	for k, panel := range panels {
		left := gap + k*(patch+gap)
		text(left, top-8, ` font-weight="bold"`, titles[k])
		var counts [len(legend)]int
		for v, entry := range legend {
			var path string
			if path, counts[v] = strokes(panel, verdict(v)); path != "" {
				fmt.Fprintf(&svg, `<path transform="translate(%d %d.5)" stroke="%s" shape-rendering="crispEdges" d="%s"/>`+"\n", left, top, entry.colour, path)
			}
		}
		fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%d" height="%[3]d" fill="none" stroke="#888"/>`+"\n", left, top, patch)
		text(left, top+patch+20, "", fmt.Sprintf("%d wrong, %d warnings", counts[wrong], counts[warning]))
	}
	for v, entry := range legend {
		fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="14" height="14" fill="%s" stroke="#888"/>`+"\n", gap+110*v, height-26, entry.colour)
		text(gap+110*v+20, height-14, "", entry.label)
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

// strokes returns a path through the runs of points that have the verdict, and their number.
func strokes(panel []verdict, v verdict) (path string, count int) {
	var d bytes.Buffer
	for i := 0; i < len(panel); i++ {
		if start := i; panel[i] == v {
			for (i+1)%patch != 0 && panel[i+1] == v {
				i++
			}
			fmt.Fprintf(&d, "M%d %dh%d", start%patch, start/patch, i-start+1)
			count += i - start + 1
		}
	}
	return d.String(), count
}
