package stablefp_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The guides are followed as a reader would follow them, each in an empty folder.
//
//   - A block after a line that ends in `NAME`: is saved as that file.
//   - In a console block, each line that starts with "$ " is run, and must print the
//     lines after it. There "…" stands for any text. A command that shows no output
//     must also succeed.
//
// Any other block is an error, so a guide shows no code that is not run.
func TestGuides(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds many programs, for the host")
	}
	for _, tool := range []string{"go", "bash"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip("needs", tool)
		}
	}
	// Reading the source makes go test run this again after any change to it.
	for _, path := range filesEndingIn(t, ".go") {
		read(t, path)
	}
	guides, err := filepath.Glob("docs/guide/*.md")
	if err != nil || len(guides) == 0 {
		t.Fatal("found no guides:", err)
	}
	for _, guide := range guides {
		t.Run(filepath.Base(guide), func(t *testing.T) {
			t.Parallel()
			follow(t, read(t, guide))
		})
	}
}

var (
	block     = regexp.MustCompile("(?s)([^\n]*)\n\n```(\\w*)\n(.*?)```")
	namesFile = regexp.MustCompile("`([\\w./]+)`:$")
	goChatter = regexp.MustCompile(`(?m)^go: (creating|to add|downloading|finding|found).*\n(\t.*\n)*`)
)

func follow(t *testing.T, guide string) {
	shell := newShell(t)
	blocks := block.FindAllStringSubmatch(guide, -1)
	if fences := strings.Count(guide, "```"); fences == 0 || fences != 2*len(blocks) {
		t.Fatalf("found %d blocks between %d fences", len(blocks), fences)
	}
	for _, match := range blocks {
		lineBefore, language, text := match[1], match[2], match[3]
		if language == "console" {
			for _, step := range strings.Split("\n"+strings.TrimSpace(text), "\n$ ")[1:] {
				command, want, _ := strings.Cut(step, "\n")
				shell.run(t, command, want)
			}
		} else if name := namesFile.FindStringSubmatch(lineBefore); name != nil {
			shell.save(t, name[1], text)
		} else {
			t.Fatalf("the block after %q is neither a file nor a console", lineBefore)
		}
	}
}

// A shell is the reader's folder and environment.
type shell struct {
	folder string
	env    []string
}

func newShell(t *testing.T) shell {
	clone, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	return shell{t.TempDir(), append(os.Environ(),
		"STABLEFP="+clone, "GOBIN="+bin, "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"),
		"GOARCH=",     // the host's, even under emulation
		"GOSUMDB=off", // the modules are those of our go.sum, so no network is needed once they are cached
		"GOWORK=off",
	)}
}

func (s shell) save(t *testing.T, name, text string) {
	path := filepath.Join(s.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func (s shell) run(t *testing.T, line, want string) {
	command := exec.Command("bash", "-c", line)
	command.Dir, command.Env = s.folder, s.env
	output, err := command.CombinedOutput()
	if err != nil && want == "" {
		t.Fatalf("$ %s\n%s%v", line, output, err)
	}
	got := strings.TrimSpace(goChatter.ReplaceAllString(string(output), ""))
	pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), "…", ".*") + "$"
	if !regexp.MustCompile(pattern).MatchString(got) {
		t.Errorf("$ %s\n%s\nbut the guide shows:\n%s", line, got, want)
	}
}
