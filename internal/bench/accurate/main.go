// Accurate measures transform.Accurate on FPBench's programs from Hamming and from Rosa.
// Those are outside data, so it writes their Go into a scratch folder and runs that.
//
//	go run ./accurate [folder of the outside data]
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/eval/exactstage"
	"github.com/stablefp/stablefp/internal/eval/realeval"
	"github.com/stablefp/stablefp/internal/ir/graph"
	"github.com/stablefp/stablefp/semantics"
	"github.com/stablefp/stablefp/transform"
	"github.com/stablefp/stablefp/transform/gogen"
)

//go:embed timing.go.txt
var timing string

const draws = 1000

func main() {
	data := filepath.Join("..", "..", "..", "shared", "data")
	if len(os.Args) > 1 {
		data = os.Args[1]
	}
	hamming, rosa := read(data, "hamming-ch3.fpcore"), read(data, "rosa.fpcore")
	slowStage(hamming)
	if err := generated(hamming, rosa); err != nil {
		log.Fatal(err)
	}
}

// read returns the programs of a file that have no loop.
func read(data, name string) []fpcore.Core {
	text, err := os.ReadFile(filepath.Join(data, "fpbench", name))
	if err != nil {
		log.Fatal(err)
	}
	cores, err := fpcore.Parse(strings.NewReader(string(text)))
	if err != nil {
		log.Fatal(err)
	}
	return slices.DeleteFunc(cores, func(c fpcore.Core) bool {
		return c.Err != nil || slices.Contains([]string{"N Body Simulation", "Pendulum", "Sine Newton"}, c.Name)
	})
}

func runnerOf(f *expr.Func) *exactstage.Runner {
	g, _ := graph.Of(f)
	return exactstage.New(g.Program, realeval.DefaultPrecision)
}

// inputs draws arguments that meet the precondition, and on which there is a real result.
func inputs(c fpcore.Core, draw func(r *rand.Rand, name string) float64) (all [][]float64) {
	r, runner := rand.New(rand.NewPCG(1, 2)), runnerOf(c.Func)
	pre := expr.Must(c.Func.WithBody(expr.If(c.Pre, expr.Const(1)).Else(expr.Const(0))))
	for len(all) < draws {
		var args []float64
		for _, v := range c.Func.Params() {
			args = append(args, draw(r, v.Name()))
		}
		if holds, err := semantics.Eval(pre, args); err != nil || holds.Float64() == 0 {
			continue
		}
		if _, err := runner.Nearest(args); !errors.Is(err, realeval.ErrUndefined) && err != expr.ErrWarning {
			all = append(all, args)
		}
	}
	return all
}

// slowStage times the inputs, over all bit patterns, that the first stage leaves.
func slowStage(cores []fpcore.Core) {
	var times []time.Duration
	failures := 0
	for _, c := range cores {
		runner := runnerOf(c.Func)
		for _, args := range inputs(c, func(r *rand.Rand, _ string) float64 { return math.Float64frombits(r.Uint64()) }) {
			if _, isSure := runner.NearestQuickly(args); isSure {
				continue
			}
			start := time.Now()
			if _, err := runner.Nearest(args); err != nil {
				failures++
				fmt.Println(c.Name, args, err)
			}
			times = append(times, time.Since(start))
		}
	}
	slices.Sort(times)
	fmt.Printf("bit patterns: %.0f%% take the slow stage, and %d fail; median %v, 99th percentile %v, worst %v\n",
		100*float64(len(times))/float64(draws*len(cores)), failures, times[len(times)/2], times[len(times)*99/100], times[len(times)-1])
}

// generated counts the ordinary inputs that the first stage settles, and times the Go.
// Hamming's are from 1e-3 to 1e3 in size, and Rosa's uniform in their ranges.
func generated(hamming, rosa []fpcore.Core) error {
	var programs []gogen.Program
	var table strings.Builder
	for i, c := range slices.Concat(hamming, rosa) {
		all := inputs(c, func(r *rand.Rand, name string) float64 {
			if span := c.Ranges[name]; i >= len(hamming) && span.Hi-span.Lo < math.MaxFloat64 && span != (expr.Interval{}) {
				return span.Lo + r.Float64()*(span.Hi-span.Lo)
			}
			return math.Copysign(math.Pow(10, 6*r.Float64()-3), r.Float64()-0.5)
		})
		runner := runnerOf(c.Func)
		settled := slices.DeleteFunc(slices.Clone(all), func(args []float64) bool { _, isSure := runner.NearestQuickly(args); return !isSure })
		accurate, err := transform.Accurate(expr.Must(c.Func.With(expr.WithName(fmt.Sprint("accurate", i)))))
		if err != nil {
			return err
		}
		programs = append(programs, accurate, expr.Must(c.Func.With(expr.WithName(fmt.Sprint("plain", i)))))
		fmt.Fprintf(&table, "measure(%q, %d, %#v, timer%d(plain%d), timer%[4]d(accurate%[5]d))\n", c.Name, len(all), settled, len(c.Func.Params()), i)
	}
	dir, err := os.MkdirTemp(".", "_scratch")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	err = errors.Join(
		gogen.WriteFile(filepath.Join(dir, "programs.go"), "main", programs...),
		os.WriteFile(filepath.Join(dir, "main.go"), []byte(timing+"\nfunc all() {\n"+table.String()+"}\n"), 0o666))
	if err != nil {
		return err
	}
	run := exec.Command("go", "run", ".")
	run.Dir, run.Stdout, run.Stderr = dir, os.Stdout, os.Stderr
	return run.Run()
}
