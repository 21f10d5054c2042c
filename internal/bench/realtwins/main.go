// Realtwins measures how much of other people's code gets a real twin.
//
// It copies each geometry module that the benchmarks use, marks every function that computes
// with floats, and runs stablefp gen. A twin counts if its package then compiles, and go vet
// says nothing that it does not say of the original module.
//
// With -swap, each marked function then calls its twin, and the module's own tests run.
// Nothing is downloaded: what needs a module that is not in the cache is left out.
//
//	go run ./realtwins [-swap] [-keep folder] [module ...]
package main

import (
	"flag"
	"fmt"
	"go/token"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const stablefp = "github.com/stablefp/stablefp"

var (
	modules = []string{"github.com/golang/geo", "github.com/paulmach/orb", "github.com/tidwall/geojson", "github.com/twpayne/go-geom"}

	swap    = flag.Bool("swap", false, "run the modules' tests with the twins swapped in")
	timeout = flag.Duration("timeout", 10*time.Second, "the limit for each test")
	keep    = flag.String("keep", "", "a new `folder` in which to leave the copies, and the output of each test that fails")
)

func main() {
	if flag.Parse(); flag.NArg() > 0 {
		modules = flag.Args()
	}
	scratch := must(filepath.Abs(*keep))
	if *keep == "" {
		scratch = must(os.MkdirTemp("", "realtwins"))
		defer os.RemoveAll(scratch)
	}
	tool := filepath.Join(scratch, "stablefp")
	must(run(folderOf(stablefp), "go", "build", "-o", tool, "./transform/cmd/stablefp"))
	for _, module := range modules {
		fmt.Println(module)
		measure(module, filepath.Join(scratch, filepath.Base(module)), tool)
	}
}

func measure(module, dir, tool string) {
	packages := load(module, dir)
	known := complaints(dir, "./...")
	var marked, twins, lines, tests, failures int
	var spent time.Duration
	for _, p := range packages {
		if *swap {
			must(run(p.Dir, "go", "test", "-c", "-vet=off", "-o", "original.test"))
		}
	}
	for _, p := range packages {
		if marked += len(p.marked); len(p.marked) == 0 {
			continue
		}
		spent += p.generate(tool)
		lines += strings.Count(string(must(os.ReadFile(p.generated()))), "\n")
		added := slices.DeleteFunc(complaints(p.Dir, "."), func(line string) bool { return slices.Contains(known, line) })
		if len(added) > 0 {
			fmt.Printf("  %s loses all %d twins: %s\n", p.ImportPath, len(p.marked), strings.Join(added, "\n    "))
			must(0, os.Remove(p.generated()))
			p.marked = nil
		}
		twins += len(p.marked)
	}
	fmt.Printf("  %d functions marked, %d with a twin that compiles and vets; gen wrote %d lines in %.1f s\n", marked, twins, lines, spent.Seconds())
	if !*swap {
		return
	}
	for _, p := range packages {
		p.swapTwinsIn()
	}
	for _, p := range packages {
		ran, failed := p.test()
		tests, failures = tests+ran, failures+failed
	}
	fmt.Printf("  %d tests run, %d newly fail\n", tests, failures)
}

// generate runs gen, and again without the marks that it refuses. It returns the time of the last run.
func (p *pkg) generate(tool string) time.Duration {
	for {
		p.edit(func(f function) (token.Pos, string) { return f.Pos(), "//stablefp:real\n" })
		start := time.Now()
		output, err := run(p.Dir, tool, "gen", ".")
		before := len(p.marked)
		p.marked = slices.DeleteFunc(p.marked, func(f function) bool {
			refusal := regexp.MustCompile(`: ` + regexp.QuoteMeta(f.name()) + ` (cannot have|is in a file).*`).FindString(output)
			if refusal != "" {
				fmt.Printf("  %s refuses%s\n", p.ImportPath, refusal)
			}
			return refusal != ""
		})
		if len(p.marked) == before {
			must(output, err)
			return time.Since(start)
		}
	}
}

// complaints returns what the compiler and go vet say, without the positions.
func complaints(dir, pattern string) []string {
	output, _ := run(dir, "go", "vet", pattern)
	output = regexp.MustCompile(`(?m)^#.*\n|^\S+\.go:\d+:\d+: `).ReplaceAllString(output, "")
	return strings.FieldsFunc(output, func(r rune) bool { return r == '\n' })
}

// test runs each test in a process of its own, so that a panic hides no other.
func (p *pkg) test() (ran, failed int) {
	if _, err := os.Stat(filepath.Join(p.Dir, "original.test")); err != nil {
		return 0, 0 // it has no tests
	}
	must(run(p.Dir, "go", "test", "-c", "-vet=off", "-o", "swapped.test"))
	names := strings.Fields(must(run(p.Dir, "./original.test", "-test.list", "^(Test|Example|Fuzz)")))
	for _, name := range names {
		args := []string{"-test.short", "-test.timeout", timeout.String(), "-test.run", "^" + name + "$"}
		output, err := run(p.Dir, "./swapped.test", args...)
		if err == nil {
			continue
		}
		if _, err := run(p.Dir, "./original.test", args...); err != nil {
			fmt.Printf("  %s %s fails without the twins too\n", p.ImportPath, name)
			continue
		}
		failed++
		fmt.Printf("  %s %s fails %s\n", p.ImportPath, name, regexp.MustCompile(`(?m)^(panic|fatal error): .*`).FindString(output))
		must(0, os.WriteFile(filepath.Join(p.Dir, name+".log"), []byte(output), 0o666))
	}
	return len(names), failed
}

func folderOf(module string) string {
	return strings.TrimSpace(must(run(".", "go", "list", "-m", "-f", "{{.Dir}}", module)))
}

// run returns all that a command prints. The go command may not use the network.
func run(dir, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Dir, command.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	output, err := command.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s in %s: %w\n%s", command, dir, err, output)
	}
	return string(output), err
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
