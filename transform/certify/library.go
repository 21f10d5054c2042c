package certify

import (
	"bytes"
	"embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

//go:embed proofs/*.v
var proofs embed.FS

// proofOrder lists the files of proofs/, each after those that it requires. Each
// opens with what it holds. To work on them, compile them in this order, with
// coqc -Q . Stablefp FILE.
var proofOrder = []string{
	"Language", "Tau", "Rounding", "Ieee", "Dyadic", "Polynomial", "Graph", "Claims",
	"Constants", "Slack", "Classes", "Magnitude", "Overflow", "Error", "Order", "Checker",
}

var requirement = regexp.MustCompile(`(?m)^From (\w+) Require Import ([\w ]+)\.$`)

// writeLibrary writes the proofs as one text, in which each file is a module. Coq
// wants libraries loaded outside modules, so that is done first.
func writeLibrary(out *bytes.Buffer) {
	var loads []string
	var modules strings.Builder
	for _, name := range proofOrder {
		source, err := proofs.ReadFile("proofs/" + name + ".v")
		if err != nil {
			panic(err) // the files are embedded
		}
		text := strings.ReplaceAll(string(source), "\r\n", "\n")
		for _, match := range requirement.FindAllStringSubmatch(text, -1) {
			for _, library := range strings.Fields(match[2]) {
				if load := fmt.Sprintf("From %s Require %s.\n", match[1], library); match[1] != "Stablefp" && !slices.Contains(loads, load) {
					loads = append(loads, load)
				}
			}
		}
		fmt.Fprintf(&modules, "\nModule %s.\n\n%s\nEnd %[1]s.\n", name, requirement.ReplaceAllString(text, "Import $2."))
	}
	out.WriteString("(* A certificate from stablefp. Check it with coqc; it needs Flocq. The theorem is at\n" +
		"   the end, and the module Language defines every word of it. *)\n")
	out.WriteString(strings.Join(loads, ""))
	out.WriteString(modules.String())
}
