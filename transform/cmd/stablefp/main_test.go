package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

// TestMain lets go vet run the test binary as the command.
func TestMain(m *testing.M) {
	if os.Getenv("STABLEFP_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

// A user is a module in which the command is run.
type user struct {
	*testing.T
	dir string
}

const (
	geomSource = `package geom

type Point struct{ X, Y float64 }

func Cross(a, b, c Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }
`
	turnSource = `package turn

import "example.com/user/geom"

//stablefp:guard
func Left(a, b *geom.Point, rest []geom.Point) (bool, error) { return geom.Cross(*a, *b, rest[0]) > 0, nil }

func Sorted(x, y float64) bool { return x <= y }

func Vague(f func() float64) bool { return f() > 0 }
`
)

func newUser(t *testing.T) user {
	dir, _ := filepath.EvalSymlinks(t.TempDir())
	u := user{t, dir}
	u.write("go.mod", "module example.com/user\n\ngo 1.23\n")
	u.write("geom/geom.go", geomSource)
	u.write("turn/turn.go", turnSource)
	return u
}

func (u user) write(name, text string) {
	path := filepath.Join(u.dir, name)
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(text), 0o666) != nil {
		u.Fatal("cannot write", path)
	}
}

// expect runs the command, and wants its status, and output that matches each pattern.
func (u user) expect(args string, status int, patterns ...string) (stdout string) {
	u.Helper()
	var out, log strings.Builder
	got := run(console{u.dir, &out, &log}, strings.Fields(args))
	u.match(args, got == status, out.String()+log.String(), patterns)
	return out.String()
}

func (u user) match(what string, statusIsRight bool, output string, patterns []string) {
	u.Helper()
	output = filepath.ToSlash(output)
	if !statusIsRight || slices.ContainsFunc(patterns, func(p string) bool { return !regexp.MustCompile("(?m)" + p).MatchString(output) }) {
		u.Errorf("%s: right status %v; want %q in\n%s", what, statusIsRight, patterns, output)
	}
}

func (u user) expectGo(succeeds bool, args []string, patterns ...string) {
	u.Helper()
	if testing.Short() {
		return // compiling is slow
	}
	command := exec.Command("go", args...)
	command.Dir, command.Env = u.dir, append(os.Environ(), "STABLEFP_AS_COMMAND=1")
	output, err := command.CombinedOutput()
	u.match("go "+args[0], (err == nil) == succeeds, string(output), patterns)
}

const finding = `^turn/turn.go:6:71: Left: unstable comparison changes the result$`

func TestCheck(t *testing.T) {
	u := newUser(t)
	u.expect("check ./...", statusFound, finding, `^\tat Left\(&geom.Point\{X: `, `^\tresult 1 is (true|false), and`, `0 stable, 1 unstable$`)
	u.expect("check ./geom", statusClean, "use -all")
	u.expect("check -all -v ./...", statusFound, finding, `: Sorted: stable$`, `: Vague: unknown: f\(\) comes from a call`)

	var report jsonReport
	if err := json.Unmarshal([]byte(u.expect("check -all -json ./turn", statusFound)), &report); err != nil {
		t.Fatal(err)
	}
	if first := report.Comparisons[0]; report.Totals != (totals{3, 1, 1, 1, 0}) || first.Function != "Left" || len(first.Witness.Inputs) != 6 {
		t.Errorf("got %+v", report)
	}

	u.write("turn/turn.go", strings.Replace(turnSource, "nil }", "nil } //stablefp:accept it is only a hint", 1))
	if out := u.expect("check -all ./...", statusClean, "1 accepted"); strings.Contains(out, "unstable") {
		t.Errorf("an accepted finding is printed:\n%s", out)
	}
	u.expect("check -all -strict ./...", statusFound)

	u.write("broken/broken.go", "package broken\n\nvar x int = 0.5\n")
	u.expect("check -all ./...", statusFailed, `^broken/broken.go:3:`, "is left out", "Vague: unknown")
	u.expect("check ./missing", statusFailed, "missing")
	u.expect("check ./turn -all", statusFailed, "must come before")
	u.expect("chekc", statusFailed, "no command")
}

func TestWitnessTestsFail(t *testing.T) {
	u := newUser(t)
	u.expect("check -tests ./...", statusFound, "wrote turn/"+witnessFile)
	// The witness is for a build that fuses nothing.
	if t.Setenv("GOAMD64", "v1"); runtime.GOARCH == "amd64" {
		u.expectGo(false, []string{"test", "./turn"}, "FAIL: TestWitness_Left_1", "in real arithmetic")
	}
	u.write("turn/"+witnessFile, "package turn\n")
	u.expect("check -tests ./...", statusFailed, "was not written by stablefp")
}

func TestVet(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles packages")
	}
	u := newUser(t)
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	u.expectGo(false, []string{"vet", "-vettool=" + self, "./turn"}, finding)
	u.expectGo(false, []string{"vet", "-vettool=" + self, "-unstable.all", "./turn"}, "Vague: unknown")
	u.expectGo(true, []string{"vet", "-vettool=" + self, "./geom"})
}

func TestGen(t *testing.T) {
	u := newUser(t)
	u.write("turn/use.go", "package turn\n\nvar _ = LeftGuarded\n")
	u.expect("gen -verify ./...", statusFound, `^turn/stablefp_gen.go is stale`)
	u.expect("gen ./...", statusClean)
	u.expectGo(true, []string{"vet", "./..."})
	u.expect("gen -verify ./...", statusClean)

	// A change to a callee makes it stale, and a twin that no longer compiles is no obstacle.
	u.write("geom/geom.go", strings.ReplaceAll(geomSource, "X", "East"))
	u.expect("gen -verify ./...", statusFound, "stale")
	u.expect("gen ./...", statusClean)
	u.expectGo(true, []string{"vet", "./..."})

	u.write("turn/use.go", "package turn\n\nimport \"math\"\n\n//stablefp:exact\nfunc Root(x float64) bool { return math.Gamma(x) > 1 }\n")
	u.expect("gen ./...", statusFound, `^turn/use.go:6:36: Root: cannot make this exact`)

	u.write("turn/use.go", "package turn\n")
	u.write("turn/turn.go", "package turn\n")
	u.expect("gen ./...", statusClean, "no function is marked")
	if _, err := os.Stat(filepath.Join(u.dir, "turn/stablefp_gen.go")); err == nil {
		t.Error("the twins outlived their marks")
	}
	u.write("turn/turn.go", turnSource)
	u.write("turn/stablefp_gen.go", "package turn\n")
	u.expect("gen ./...", statusFailed, "was not written by stablefp")
}

// The table lists functions of the benchmarks' peers, with what is known of each.
func TestKnownFunctionsOfOtherLibraries(t *testing.T) {
	if !seeded.Long() {
		t.Skip("it needs -long")
	}
	u := newUser(t)
	table, err := os.ReadFile(shareddata.Path(t, "go-functions.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var rows [][]string
	args := "check -all -json"
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		rows = append(rows, strings.Split(line, "\t"))
		args += " " + rows[len(rows)-1][0]
	}
	u.dir, _ = filepath.Abs("../../../internal/bench")
	var report jsonReport
	if err := json.Unmarshal([]byte(u.expect(args, statusFound)), &report); err != nil {
		t.Fatal(err)
	}
	var missed []string
	for _, row := range rows {
		verdicts := map[string]int{}
		for _, c := range report.Comparisons {
			if c.Package == row[0] && c.Function == row[2] {
				verdicts[string(c.Verdict)]++
			}
		}
		if row[4] == "stable" && (len(verdicts) != 1 || verdicts["stable"] == 0) {
			t.Errorf("%s is stable, and got %v", row[2], verdicts)
		} else if row[4] == "unstable" && verdicts["unstable"] == 0 {
			missed = append(missed, row[2])
		}
	}
	if t.Log("missed:", missed); len(missed) > 2 {
		t.Error("too many were missed")
	}
}

func TestHiddenRoundingIsNotStable(t *testing.T) {
	u := newUser(t)
	u.write("hidden/hidden.go", `package hidden

func Narrowed(y float64) bool       { x := 0.1; return float64(float32(x)) == y }
func Wide(n int64, x float64) bool  { return float64(n) > x }
func Shared(a, b []float64) bool    { a[0] *= 3; return b[0] > 1 }
func Small(n int32, x float64) bool { return float64(n) > x }
func Sign(n int64) bool             { return float64(n) > 0 }
`)
	u.expect("check -all -v ./hidden", statusClean, `: Narrowed: unknown`, `: Wide: unknown: a large integer`, `: Shared: unknown: .* shares its memory`,
		`: Small: stable`, `: Sign: stable`)
}

func TestWhatIsTakenOnTrustIsNotStable(t *testing.T) {
	u := newUser(t)
	u.write("trust/trust.go", `package trust

type Mover interface {
	Move(x *float64)
	Exceeds(x float64) bool
}

func Moved(m Mover, x *float64) bool   { m.Move(x); return *x > 0 }
func Before(m Mover, x float64) bool   { m.Move(nil); return x > 0 }
func Decided(m Mover, x float64) bool  { return m.Exceeds(x) }
func Kept(ns []int, xs []float64) bool { xs[0] = float64(ns[0]); return xs[ns[1]] > xs[1] }
`)
	u.expect("check -all -v ./trust", statusClean, `: Moved: unknown: .* taken on trust at trust.go:8`, `: Before: stable`,
		`: Decided: unknown: m.Exceeds is not known`, `: Kept: unknown`, `1 stable, 3 unknown`)

	u.write("trust/trust.go", "package trust\n\n//stablefp:guard\nfunc Holds(f func() bool) bool { return f() }\n")
	u.expect("gen ./trust", statusClean, `^trust/trust.go:4:41: warning: Holds: taken on trust: f is not known`)
	u.expect("check -strict ./trust", statusFound, `: Holds: unknown`)

	u.write("trust/trust.go", "package trust\n\n// stablefp:exact\nfunc Spaced() {}\n")
	u.expect("gen ./trust", statusFound, `^trust/trust.go:3:1: .*with no space`)
	u.expect("check ./trust", statusFailed, `with no space`)
}

func TestWitnessesFitTheirTypes(t *testing.T) {
	u := newUser(t)
	u.write("fit/fit.go", `package fit

import "math"

func Percent(bad, all uint64) float64    { return math.Ceil((1 - float64(bad)/float64(all)) * 100) }
func Scaled(n uint8, x float64) int      { return int(float64(n) * x) }
func Widened(a float32, x, y float64) bool { return float64(a)*x > y }

func Share(m map[int]bool, x float64) int { return int(x * float64(len(m)-1)) }
`)
	var report jsonReport
	if err := json.Unmarshal([]byte(u.expect("check -all -json -tests ./fit", statusFound)), &report); err != nil || report.Totals.Unstable != 4 {
		t.Fatal(err, report)
	}
	fits := map[string]func(x float64) bool{
		"bad": func(x float64) bool { return 0 <= x && x < 30 }, "all": func(x float64) bool { return 0 <= x && x < 30 },
		"n": func(x float64) bool { return 0 <= x && x < 256 }, "a": func(x float64) bool { return float64(float32(x)) == x },
	}
	for _, c := range report.Comparisons {
		for name, x := range c.Witness.Inputs {
			if fits[name] != nil && !fits[name](x) || name != "x" && c.Function == "Share" && x < -1 {
				t.Errorf("%s has the witness %s = %v", c.Function, name, x)
			}
		}
	}
	if t.Setenv("GOAMD64", "v1"); runtime.GOARCH == "amd64" {
		u.expectGo(false, []string{"test", "./fit"}, "FAIL: TestWitness_Percent_1", "FAIL: TestWitness_Widened_1")
	}
}

func TestGenWarnsOfARaisedVersion(t *testing.T) {
	u := newUser(t)
	u.write("go.mod", "module example.com/user\n\ngo 1.21\n")
	var log strings.Builder
	if run(console{u.dir, &log, &log}, []string{"gen", "./turn"}); log.Len() > 0 {
		t.Errorf("a guard imports nothing, and gen says %s", log.String())
	}
	u.write("turn/turn.go", strings.Replace(turnSource, ":guard", ":exact", 1))
	u.expect("gen ./turn", statusClean, `^go.mod: warning: .* from go 1.21 to 1.23.* loop`)
}

func TestWitnessesFitNarrowIntegers(t *testing.T) {
	u := newUser(t)
	u.write("narrow/narrow.go", `package narrow

//stablefp:check x=[0, 1000]
func Signed(x float64) int8 { return int8(x * 3) }

//stablefp:check
func Shade(x float64) uint8 { return uint8(x * 255) }
`)
	u.expect("check -tests ./narrow", statusFound, "Signed: unstable .* changes the result", "Shade: unstable .* changes the result")
	u.expectGo(true, []string{"vet", "./narrow"}) // a wanted result that its type cannot hold would not compile
}
