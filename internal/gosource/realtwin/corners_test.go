package realtwin_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/gosource/twin"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

// TestCorners makes the twins of testdata/corners. There, the comment of each marked function F has lines such as:
//
//	want F(x) = y       FReal(x) must give y, and F(x) must not
//	same F(x) = y       both must give y
//	rounds: text        FReal's comment must list this rounding
//	not copied: text    and this call; it may list nothing else
func TestCorners(t *testing.T) {
	dir := newModule(t, "corners", nil)
	checkCorners(t, dir)
	if seeded.Long() {
		runGo(t, dir, runtime.GOARCH, "vet")
		runGo(t, dir, runtime.GOARCH, "test", "-vet=off", "-short", "-race", "-run=Corners")
	}
}

var (
	casePattern = regexp.MustCompile(`(?m)^(want|same) (.*) = (.*)$`)
	notePattern = regexp.MustCompile(`(?m)^(rounds|not copied): .*$`)
)

func checkCorners(t *testing.T, dir string) {
	sources, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	file := generate(t, dir)
	twins, table, warnings := docsOf(t, file.Path), "", fmt.Sprint(file.Warnings)
	for _, path := range sources {
		for name, doc := range docsOf(t, path) {
			comment, isMarked := twins[name+"Real"]
			cases := casePattern.FindAllStringSubmatch(doc, -1)
			if !isMarked && cases == nil {
				continue
			} else if cases == nil {
				t.Errorf("%s has no case", name)
			}
			for _, c := range cases {
				ofTwin := regexp.MustCompile(`\b`+name+`\b`).ReplaceAllString(c[2], name+"Real")
				table += fmt.Sprintf("{%q, %v, func() string { return show(%[1]s) }, func() string { return show(%[3]s) }, show(%s)},\n", c[2], c[1] == "want", ofTwin, c[3])
			}
			got, want := notesIn(t, dir, comment), notePattern.FindAllString(doc, -1)
			if slices.Sort(want); !slices.Equal(got, want) {
				t.Errorf("the comment of %sReal lists\n%q, want\n%q", name, got, want)
			}
			if isWarned := strings.Contains(warnings, "warning: "+name+": not copied: "); isWarned != strings.Contains(doc, "not copied: ") {
				t.Errorf("%s has a warning: %v", name, isWarned)
			}
		}
	}
	write(t, dir, "cases_test.go", strings.Replace(read(t, "testdata/cases_test.go.txt"), "// The cases go here.\n", table, 1))
	runTests(t, dir)
}

// docsOf returns the comment of each function in a file, by its name.
func docsOf(t *testing.T, path string) map[string]string {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	docs := map[string]string{}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			docs[f.Name.Name] += f.Doc.Text()
		}
	}
	return docs
}

var listedPattern = regexp.MustCompile(`^  - (\S+):(\d+):(\d+): ((?:the result of )?(\W*\w*).*)`)

// notesIn returns what a twin's comment lists, sorted. It checks that each text starts where the comment says.
func notesIn(t *testing.T, dir, comment string) (notes []string) {
	kind := "rounds: "
	for _, line := range strings.Split(comment, "\n") {
		if strings.HasPrefix(line, "These are not copied") {
			kind = "not copied: "
		}
		if m := listedPattern.FindStringSubmatch(line); m != nil {
			row, _ := strconv.Atoi(m[2])
			column, _ := strconv.Atoi(m[3])
			source := strings.Split(read(t, filepath.Join(dir, m[1])), "\n")[row-1][column-1:]
			if !strings.HasPrefix(strings.TrimLeft(source, "("), strings.TrimLeft(m[5], "(")) {
				t.Errorf("%s: but the source there is %s", line, source)
			}
			notes = append(notes, kind+m[4])
		}
	}
	slices.Sort(notes)
	return notes
}

func TestLimits(t *testing.T) {
	dir := newModule(t, "limits", nil)
	generate(t, dir)
	runTests(t, dir)
}

// Each line of refused.go with a comment "// refused: text" must be refused with that text, and no other.
func TestRefusals(t *testing.T) {
	dir := newModule(t, "refused", nil)
	_, err := twin.Generate(dir, ".")
	lines := strings.Split(fmt.Sprint(err), "\n")
	paths, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, path := range paths {
		for i, line := range strings.Split(read(t, path), "\n") {
			for _, text := range strings.Split(line, " // refused: ")[1:] {
				want, before := regexp.MustCompile(fmt.Sprintf(`%s:%d:\d+: .*%s`, filepath.Base(path), i+1, regexp.QuoteMeta(text))), len(lines)
				if lines = slices.DeleteFunc(lines, want.MatchString); len(lines) == before {
					t.Errorf("no line matches %s", want)
				}
			}
		}
	}
	for _, line := range lines {
		t.Errorf("unexpected: %s", line)
	}
}

func TestWarningOfAnExactTwinPointsToTheMark(t *testing.T) {
	dir := newModule(t, "", map[string]string{"p.go": `package p

//stablefp:exact
func Doubtful(f func() bool, a, b, c float64) bool { return a*b > c && f() }

//stablefp:exact
func Sure(a, b, c float64) bool { return a*b > c }
`})
	warnings := fmt.Sprint(generate(t, dir).Warnings)
	if !strings.Contains(warnings, "p.go:4:1: Doubtful: //stablefp:real in place of") || strings.Contains(warnings, "Sure") {
		t.Errorf("got the warnings %s", warnings)
	}
}

func TestAwkwardPackageCompiles(t *testing.T) {
	dir := newModule(t, "", map[string]string{"p.go": read(t, "testdata/awkward.go.txt")})
	file := generate(t, dir)
	for _, want := range []string{
		"an argument of keep", "an argument of math.Nextafter", "an argument of take", "times, since",
		"unless that holds leaf or *leaf or wrapper or *wrapper", "if LeftReal(x, 1, 2, x)", "math.Acos(-1) > math.Pi",
	} {
		if !strings.Contains(string(file.Text), want) {
			t.Errorf("the twins lack %q", want)
		}
	}
	if warnings := fmt.Sprint(file.Warnings); strings.Count(warnings, "big.NewFloat") != 1 {
		t.Errorf("got the warnings %s", warnings)
	}
	runGo(t, dir, runtime.GOARCH, "vet")
}
