package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/coqtest"
)

const (
	theoremSource = `package turn

import "math"

//stablefp:exact
func Left(a, b, c, d float64) bool { return a*b-c*d > 0 }

//stablefp:guard
func High(x float64) bool { return math.Sin(x) > 0.5 }

//stablefp:check
func Plain(x float64) bool { return x*x > 2 }

//stablefp:exact
func Less(x, y float64) bool { return x < y }
`
	boundSource = `package bound

import "math"

type P struct{ X, Y float64 }

//stablefp:check *=[-100, 100]
func (p P) Side(q P) bool { return p.X*q.Y-p.Y*q.X > 0 }

//stablefp:check *=[2, 3]
func Scale(x float32, twice bool) float32 {
	if !twice {
		return x * x
	}
	return x
}

//stablefp:check points=[1, 2]
func Count(points []P) (n int) {
	for _, p := range points {
		if p.X*p.Y > 2 {
			n++
		}
	}
	return n
}

//stablefp:check x=[0, 1]
func Grow(x float64) float64 { return math.Exp(x) }

//stablefp:check x=[0, 1]
func Half(x, y float64) float64 { return x * y }

//stablefp:check z=[0, 1]
func Misspelt(x float64) float64 { return x * x }
`
)

func (u user) expectCertificates(pkg string, want ...string) {
	u.Helper()
	var got []string
	entries, _ := os.ReadDir(filepath.Join(u.dir, pkg, "certificates"))
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		u.Errorf("%s has the certificates %q; want %q", pkg, got, want)
	}
}

func TestCertifyTheorems(t *testing.T) {
	u := newUser(t)
	u.write("turn/turn.go", theoremSource)
	u.write("turn/certificates/Gone_cert.v", "(* A certificate from stablefp. *)\n")
	u.write("turn/certificates/own_cert.v", "(* mine *)\n")
	u.expect("certify ./...", statusFound,
		`^turn/turn.go:6:1: Left: turn/certificates/Left_cert.v is the theorem`,
		`^turn/turn.go:9:1: High: not certified by Coq: .*sin`,
		`^turn/turn.go:12:1: Plain: nothing to certify`,
		`^turn/turn.go:15:1: Less: nothing for Coq to prove`)
	u.expectCertificates("turn", "Left_cert.v", "own_cert.v")
	u.expectCertificates("geom")

	t.Run("coqc", func(t *testing.T) {
		coqtest.Require(t)
		text, _ := os.ReadFile(filepath.Join(u.dir, "turn/certificates/Left_cert.v"))
		if output, _, err := coqtest.Compile(t.TempDir(), "Left_cert", string(text)); err != nil {
			t.Error(err, output)
		}
	})

	u.write("turn/certificates/Left_cert.v", "(* mine *)\n")
	u.expect("certify ./turn", statusFailed, "Left_cert.v was not written by stablefp certify")
}

func TestCertifyBounds(t *testing.T) {
	if _, err := exec.LookPath("gappa"); err != nil {
		t.Skip("gappa is not installed")
	}
	u := newUser(t)
	u.write("bound/bound.go", boundSource)
	u.expect("certify ./bound", statusFound,
		`^bound/bound.go:8:1: P.Side: Gappa has proved bound/certificates/P_Side_cert.g\n\t.*: error at most 3.637978807091713e-12$`,
		`Scale_cert.g\n\tthe result, on the real path: error at most 4.76837158203125e-07$`, // * does not reach the bool
		`Count_cert.g\n\t.*: error at most 2.220446049250313e-16$`,
		`^bound/bound.go:19:1: Count: not certified by Gappa: its result is not lifted`,
		`^bound/bound.go:29:1: Grow: not certified by Gappa: .*the operation exp`,
		`^bound/bound.go:32:1: Half: not certified by Gappa: .*none is given for y`,
		`^bound/bound.go:34:1: Misspelt: not certified by Gappa: .*no float input z`)
	u.expectCertificates("bound", "Count_cert.g", "P_Side_cert.g", "Scale_cert.g")
}
