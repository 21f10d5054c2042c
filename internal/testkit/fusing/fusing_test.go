package fusing

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

var (
	mustFuse   = flag.Bool("must-fuse", false, "fail unless this build fuses across a call")
	hasProfile = flag.Bool("has-profile", false, "with -must-fuse, the call is one that only a profile inlines")
)

// factors are whole numbers. The first six are three points on one line.
type factors [16]float64

// A call passes the products p[i]*s to the library, and returns what came of it.
type call struct {
	name string
	run  func(p *factors, s float64) outcome
}

type outcome [3]float64

const scale = 0.1

func draw(r *rand.Rand) (p factors) {
	for i := range p {
		p[i] = float64(1 + r.IntN(12))
	}
	p[2], p[3] = p[0]+p[6], p[1]+p[7]
	p[4], p[5] = p[0]+3*p[6], p[1]+3*p[7]
	return p
}

// differences counts the inputs on which c tells products from their rounded values.
// With s = 1 the products are exact, so fusing them changes nothing.
func differences(c call) (count int) {
	r := rand.New(rand.NewPCG(1, 2))
	inputs := 100
	if strings.Contains(c.name, "Recover") || strings.Contains(c.name, "Times") { // each is a search
		inputs = 10
	}
	for range inputs {
		p := draw(r)
		rounded := p
		for i := range p {
			rounded[i] = float64(p[i] * scale)
		}
		if fmt.Sprint(c.run(&p, scale)) != fmt.Sprint(c.run(&rounded, 1)) {
			count++
		}
	}
	return count
}

func TestProductsAreRoundedOnEntry(t *testing.T) {
	for _, c := range calls() {
		if count := differences(c); count > 0 {
			t.Errorf("%s fuses with its caller on %d inputs", c.name, count)
		}
	}
}

func TestResultsAreRoundedOnExit(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		x, y := r.Float64(), r.Float64()
		for i, left := range leftovers(x, y) {
			if left != 0 {
				t.Fatalf("result %d at %v, %v is %v more than its rounded value", i, x, y, left)
			}
		}
	}
}

func TestFMAKeepsTheSignOfAnUnderflow(t *testing.T) {
	wide, _ := fused(opaque(-1e-200), opaque(1e-200), opaque(0))
	narrow, _ := fused32(-1e-30, float32(opaque(1e-30)), 0)
	if wide != 0 || narrow != 0 || !math.Signbit(wide) || !math.Signbit(float64(narrow)) {
		t.Errorf("got %v and %v, want -0", wide, narrow)
	}
}

//go:noinline
func opaque(x float64) float64 { return x }

// The canaries take no precautions, and so show that a build can fail the tests above.
var (
	smallCanary = call{"small", func(p *factors, s float64) outcome { return outcome{sum(p[0]*s, -p[2]*s)} }}
	largeCanary = call{"large", func(p *factors, s float64) outcome {
		return outcome{lengths(p[0]*s, p[1]*s, p[2]*s, p[3]*s, p[4]*s, p[5]*s)}
	}}
)

// The canaries and the generated functions add, since GOAMD64=v3 fuses no subtraction.
func sum(x, y float64) float64 { return x + y }

// lengths is too large to be inlined without a profile.
func lengths(ax, ay, bx, by, cx, cy float64) float64 {
	return math.Hypot(ax+bx, ay+by) + math.Hypot(bx+cx, by+cy) + math.Hypot(cx+ax, cy+ay)
}

func TestThisBuildFuses(t *testing.T) {
	if !*mustFuse {
		t.Skip("needs -must-fuse, and a build that does; see .ci/fusing")
	}
	canary := smallCanary
	if *hasProfile {
		canary = largeCanary
	}
	if differences(canary) == 0 {
		t.Errorf("the %s canary did not fuse, so this build tests nothing", canary.name)
	}
}

// BenchmarkCalls makes the profile.
func BenchmarkCalls(b *testing.B) {
	p := draw(rand.New(rand.NewPCG(5, 6)))
	p[5]++ // off the line, so that the time goes to the first stage
	for _, c := range append(calls(), largeCanary) {
		b.Run(c.name, func(b *testing.B) {
			for range b.N {
				c.run(&p, scale)
			}
		})
	}
}
