// Package coqtest runs coqc on certificates, in tests. That takes minutes, so it
// is done only under the flag -certify.
package coqtest

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/transform/certify"
)

var enabled = flag.Bool("certify", false, "check certificates with coqc, which takes minutes")

// Require skips the test unless -certify is given, and then fails it if coqc is absent.
func Require(t *testing.T) {
	t.Helper()
	_, err := exec.LookPath("coqc")
	switch {
	case *enabled && err != nil:
		t.Fatal("-certify needs coqc and Flocq: ", err)
	case err != nil:
		t.Skip("coqc is not installed")
	case !*enabled:
		t.Skip("running coqc takes minutes; pass -certify")
	}
}

// Compile runs coqc on source, as the library name in dir. It returns what coqc
// printed, and the processor time that it took.
func Compile(dir, name, source string) (output string, took time.Duration, err error) {
	if err := os.WriteFile(filepath.Join(dir, name+".v"), []byte(source), 0o666); err != nil {
		return "", 0, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), 15*time.Minute)
	defer cancel()
	coqc := exec.CommandContext(ctx, "coqc", name+".v")
	coqc.Dir = dir
	printed, err := coqc.CombinedOutput()
	if coqc.ProcessState != nil {
		took = coqc.ProcessState.UserTime() + coqc.ProcessState.SystemTime()
	}
	return string(printed), took, err
}

// A Batch checks many certificates, and compiles the proofs that they share once.
type Batch struct {
	names, parts []string
	library      string
}

const partStart = "\n(** * The certificate of "

// Add queues the certificate that certify.Coq writes.
func (b *Batch) Add(t *testing.T, name string, original, transformed *expr.Func) {
	t.Helper()
	var file bytes.Buffer
	if err := certify.Coq(&file, original, transformed); err != nil {
		t.Fatal(err)
	}
	b.AddText(name, file.String())
}

// AddText queues a certificate.
func (b *Batch) AddText(name, certificate string) {
	library, part, _ := strings.Cut(certificate, partStart)
	part, _, _ = strings.Cut(part, "\nCheck certificate.")
	b.library, b.names, b.parts = library, append(b.names, name), append(b.parts, partStart+part)
}

// A Result is the checker's verdict on one certificate: "Accepted" once Coq has
// accepted its theorem, or else the name of the reason.
type Result struct {
	Name, Verdict string
	Seconds       string // of processor time, as Coq prints them
}

var (
	proof  = regexp.MustCompile(`(?m)^Proof\. (.*)\. run_checker\. Qed\.$`)
	report = regexp.MustCompile(`(?m)^verdict (\w+)\s+Finished transaction in \S+ secs \(([\d.]+)u`)
)

// carryOn is a proof that reports its outcome, so that a failure does not end the
// batch. The tactic abstract has Coq's kernel check the theorem, as Qed would.
const carryOn = `Proof.
Time tryif abstract ($1; run_checker) then idtac "verdict Accepted"
else ($1; lazymatch goal with |- ?check = _ => let v := eval vm_compute in check in idtac "verdict" v end).
Abort.`

// Run returns a result for each certificate, in order.
func (b *Batch) Run(t *testing.T) []Result {
	t.Helper()
	var source strings.Builder
	source.WriteString(b.library)
	for i, part := range b.parts {
		fmt.Fprintf(&source, "\nModule Case%d.%s\nEnd Case%[1]d.\n", i, proof.ReplaceAllString(part, carryOn))
	}
	output, _, err := Compile(t.TempDir(), "Batch", source.String())
	reports := report.FindAllStringSubmatch(output, -1)
	if err != nil || len(reports) != len(b.parts) {
		t.Fatalf("coqc gave %d of %d verdicts: %v\n%s", len(reports), len(b.parts), err, output[max(0, len(output)-2000):])
	}
	results := make([]Result, len(reports))
	for i, match := range reports {
		results[i] = Result{b.names[i], match[1], match[2]}
	}
	return results
}

// AcceptAll fails the test unless the batch has certificates, and each is accepted.
func (b *Batch) AcceptAll(t *testing.T) {
	t.Helper()
	if len(b.parts) == 0 {
		t.Fatal("there is nothing to certify")
	}
	for _, r := range b.Run(t) {
		t.Logf("%s: %s in %s s", r.Name, r.Verdict, r.Seconds)
		if r.Verdict != "Accepted" {
			t.Errorf("the checker rejects %s: %s", r.Name, r.Verdict)
		}
	}
}
