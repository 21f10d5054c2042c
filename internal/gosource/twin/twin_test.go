package twin

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles twins")
	}
}

func generated(t *testing.T, dir string) File {
	t.Helper()
	files, err := Generate(dir, ".")
	if err != nil {
		t.Fatal(err)
	}
	return files[0]
}

func TestRobustIsFresh(t *testing.T) {
	file := generated(t, "../../../polycarp/robust")
	if old, _ := os.ReadFile(file.Path); !bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), file.Text) {
		t.Errorf("%s is stale: run go generate ./...", file.Path)
	}
	if len(file.Programs) != 4 || file.Programs[3].Function != "inSphere" {
		t.Errorf("got the programs %v", file.Programs)
	}
}

func runGo(t *testing.T, dir, arch string, args ...string) {
	t.Helper()
	command := exec.Command("go", append(args, ".")...)
	command.Dir, command.Env = dir, append(os.Environ(), "GOARCH="+arch)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("go %s for %s: %v\n%s", args[0], arch, err, output)
	}
}

// vetAndTest runs the tests in dir. Under -long it also runs go vet, and the tests on arm64, where Go fuses.
func vetAndTest(t *testing.T, dir string, flags ...string) {
	t.Helper()
	runGo(t, dir, runtime.GOARCH, append([]string{"test", "-vet=off"}, flags...)...)
	if !seeded.Long() {
		return
	}
	runGo(t, dir, runtime.GOARCH, append([]string{"vet"}, flags...)...)
	if _, err := exec.LookPath("qemu-aarch64"); err != nil || runtime.GOOS != "linux" {
		t.Log("qemu-aarch64 is absent, so arm64 is not tested")
		return
	}
	runGo(t, dir, "arm64", append([]string{"test", "-vet=off", "-exec=qemu-aarch64"}, flags...)...)
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTwinsAgainstRationals(t *testing.T) {
	skipIfShort(t)
	const dir = "../../../internal/testkit/plaingo"
	file, scratch := generated(t, dir), t.TempDir()
	if again := generated(t, dir); !bytes.Equal(file.Text, again.Text) {
		t.Error("two runs differ")
	}
	tests, _ := filepath.Abs("testdata/twins_test.go.txt")
	overlay, _ := json.Marshal(map[string]map[string]string{"Replace": {
		file.Path: filepath.Join(scratch, "twins.go"), filepath.Join(filepath.Dir(file.Path), "twins_test.go"): tests,
	}})
	writeFiles(t, scratch, map[string]string{"twins.go": string(file.Text), "overlay.json": string(overlay)})
	vetAndTest(t, dir, "-overlay="+filepath.Join(scratch, "overlay.json"))
}

// newModule returns the folder of a module that can import this one.
func newModule(t *testing.T, files map[string]string) string {
	t.Helper()
	root, _ := filepath.Abs("../../..")
	requirements, err := os.ReadFile(filepath.Join(root, "go.mod"))
	sums, sumsErr := os.ReadFile(filepath.Join(root, "go.sum"))
	if err != nil || sumsErr != nil {
		t.Fatal(err, sumsErr)
	}
	const self = "github.com/stablefp/stablefp"
	dir := t.TempDir()
	files["go.mod"] = strings.Replace(string(requirements), self, "example.com/p", 1) + "\nrequire " + self + " v0.0.0\nreplace " + self + " => " + root + "\n"
	files["go.sum"] = string(sums)
	writeFiles(t, dir, files)
	return dir
}

func readTestdata(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Each line of the file that has a comment "// refused: text" must be refused with that text.
func TestRefusals(t *testing.T) {
	source := readTestdata(t, "refused.go.txt")
	_, err := Generate(newModule(t, map[string]string{
		"p.go": source, "p_test.go": "package p\n\n//stablefp:exact\nfunc inTest() {}\n", "p_plan9.go": "package p\n\n//stablefp:exact\nfunc elsewhere() {}\n",
	}), ".")
	if err == nil {
		t.Fatal("nothing was refused")
	}
	expectLines(t, err, source, "// refused: ", `p_test.go:4:1: inTest is in a file that not every build has`, `p_plan9.go:4:1: elsewhere is in a file`)
}

// expectLines wants err to have one line for each comment in source that starts with
// mark, at that position and with that text, and one for each of the other patterns.
func expectLines(t *testing.T, err error, source, mark string, wanted ...string) {
	t.Helper()
	for i, line := range strings.Split(source, "\n") {
		if _, text, ok := strings.Cut(line, " "+mark); ok {
			wanted = append(wanted, `p.go:`+strconv.Itoa(i+1)+`:\d+: .*`+regexp.QuoteMeta(text))
		}
	}
	lines := strings.Split(fmt.Sprint(err), "\n")
	wanted = append(wanted, `: //stablefp:real in place of //stablefp:exact`)
	for _, want := range wanted {
		if !slices.ContainsFunc(lines, regexp.MustCompile(want).MatchString) {
			t.Errorf("no line matches %s", want)
		}
	}
	for _, line := range lines {
		if !regexp.MustCompile(strings.Join(wanted, "|")).MatchString(line) {
			t.Errorf("unexpected: %s", line)
		}
	}
}

const shapeSource = `package shape

type Shape interface {
	Exceeds(area float64) bool
	IsEmpty() bool
}

type Rect struct{ W, H float64 }

func (r Rect) Exceeds(area float64) bool { return r.W*r.H > area }
func (r Rect) IsEmpty() bool             { return r.W*r.H == 0 }
`

func TestCaveatsAndInfinities(t *testing.T) {
	skipIfShort(t)
	source := readTestdata(t, "caveats.go.txt")
	dir := newModule(t, map[string]string{"p.go": source, "p_test.go": readTestdata(t, "caveats_test.go.txt"), "shape/shape.go": shapeSource})
	file := generated(t, dir)
	expectLines(t, errors.Join(file.Warnings...), source, "// warns: ")
	for _, want := range []string{
		`(?m)^//   - p.go:29:9: s.Exceeds is not known.*\nfunc ExceedsExact`, `(?m)^//   - p.go:\d+:\d+: .* may guard this division.*\nfunc InverseExact`,
		`below 30.\nfunc CentsExact`, `taken as equal.\nfunc DigitsExact`,
	} {
		if !regexp.MustCompile(want).Match(file.Text) {
			t.Errorf("no comment matches %s", want)
		}
	}
	writeFiles(t, dir, map[string]string{"stablefp_gen.go": string(file.Text)})
	vetAndTest(t, dir)
}

func TestAwkwardNames(t *testing.T) {
	skipIfShort(t)
	dir := newModule(t, map[string]string{"p.go": readTestdata(t, "awkward.go.txt"), "p_test.go": readTestdata(t, "awkward_test.go.txt")})
	writeFiles(t, dir, map[string]string{"stablefp_gen.go": string(generated(t, dir).Text)})
	vetAndTest(t, dir)
}

func TestSubtleGo(t *testing.T) {
	skipIfShort(t)
	dir := newModule(t, map[string]string{
		"p.go": readTestdata(t, "subtle.go.txt"), "old.go": readTestdata(t, "old.go.txt"), "p_test.go": readTestdata(t, "subtle_test.go.txt"),
	})
	writeFiles(t, dir, map[string]string{"stablefp_gen.go": string(generated(t, dir).Text)})
	vetAndTest(t, dir)
}

func TestGuardsImportNothingOfOurs(t *testing.T) {
	source := strings.ReplaceAll(readTestdata(t, "awkward.go.txt"), "//stablefp:exact\n", "")
	source = source[:strings.Index(source, "// User calls")]
	if text := string(generated(t, newModule(t, map[string]string{"p.go": source})).Text); !strings.Contains(text, "Guarded(") || strings.Contains(text, `"github.com`) {
		t.Errorf("got\n%s", text)
	}
}
