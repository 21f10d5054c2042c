// Certified runs the paper's whole chain on eps_line: the bound ε, Gappa's proof of
// it, the transformation τ with that ε, and Coq's proof that the transformed
// program is right.
//
// Usage:
//
//	certified [-o folder]
//
// It needs gappa, and coqc with Flocq. Where one is absent it says what is left
// unproved, and goes on. The exit status is 1 if a tool rejects a certificate.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/certify"
)

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "", "write the certificates to this `folder`, not to a new temporary one")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	var err error
	if *dir == "" {
		*dir, err = os.MkdirTemp("", "certified")
	} else {
		err = os.MkdirAll(*dir, 0o777)
	}
	if err == nil {
		err = chain(os.Stdout, *dir)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func chain(out io.Writer, dir string) error {
	f, r := polycarp.EpsLine(), expr.Interval{Lo: -100, Hi: 100}
	ranges := expr.Ranges{"vx": r, "vy": r, "sx": r, "sy": r}
	fmt.Fprintf(out, "%v\n\n1. The bound, for float64 inputs in [%v, %v]\n", f, r.Lo, r.Hi)
	tests, err := errbound.Tests(f, ranges)
	if err != nil {
		return err
	}
	// Both tests compare one determinant with 0.
	determinant, epsilon := tests[0].Cond.(*expr.Comparison).Left(), max(tests[0].Epsilon, tests[1].Epsilon)
	fmt.Fprintf(out, "errbound finds ε = %v for %v.\n", epsilon, determinant)

	fmt.Fprintln(out, "\n2. Its certificate")
	epsilons, err := proveBound(out, filepath.Join(dir, "eps_line.g"), f, ranges)
	boundProved := err == nil
	if errors.Is(err, exec.ErrNotFound) {
		fmt.Fprintln(out, "NOT PROVED: gappa is not installed. Going on with errbound's ε.")
		epsilons = map[expr.Num]float64{determinant: epsilon}
	} else if err != nil {
		return err
	}

	guarded, err := transform.Apply(f, beta.Fixed(ranges, epsilons))
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "\n3. The transformed program\n%v\n\n4. The theorem\n", guarded)
	var theorem bytes.Buffer
	if err := certify.CoqFixed(&theorem, f, guarded, ranges, epsilons); err != nil {
		return err
	}
	switch err := proveTheorem(out, filepath.Join(dir, "eps_line.v"), theorem.Bytes()); {
	case errors.Is(err, exec.ErrNotFound):
		fmt.Fprintln(out, "NOT PROVED: coqc is not installed.")
	case err != nil:
		return err
	case boundProved:
		fmt.Fprintln(out, "Its hypothesis is what Gappa proved, so the chain is complete.")
	default:
		fmt.Fprintln(out, "Its hypothesis, the bound, is NOT PROVED.")
	}
	return nil
}

// proveBound returns the figures that Gappa has proved, which need not be errbound's.
func proveBound(out io.Writer, path string, f *expr.Func, ranges expr.Ranges) (map[expr.Num]float64, error) {
	var script bytes.Buffer
	bounds, err := certify.Gappa(&script, f, ranges)
	if err != nil {
		return nil, err
	}
	for side, epsilon := range bounds.Epsilons {
		fmt.Fprintf(out, "Gappa proves ε = %v for %v, in %s.\n", epsilon, side, path)
	}
	return bounds.Epsilons, os.WriteFile(path, script.Bytes(), 0o666)
}

func proveTheorem(out io.Writer, path string, theorem []byte) error {
	if err := os.WriteFile(path, theorem, 0o666); err != nil {
		return err
	}
	fmt.Fprintf(out, "%s says: if ε holds, then on every input the transformed program\n"+
		"gives the warning, or eps_line's result along the real path. Checking it with coqc…\n", path)
	coqc := exec.Command("coqc", filepath.Base(path))
	coqc.Dir = filepath.Dir(path)
	if printed, err := coqc.CombinedOutput(); err != nil {
		return fmt.Errorf("coqc, which needs Flocq, did not accept %s: %w\n%s", path, err, printed)
	}
	fmt.Fprintln(out, "Coq accepts it.")
	return nil
}
