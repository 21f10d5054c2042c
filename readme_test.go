package stablefp_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// The README's programs must print what their comments say.
func TestReadmePrograms(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	programs := regexp.MustCompile("(?s)```go\n(package main.*?)```").FindAllStringSubmatch(read(t, "README.md"), -1)
	if len(programs) != 2 {
		t.Fatalf("found %d programs", len(programs))
	}
	for _, program := range programs {
		checkOutput(t, program[1])
	}
}

func checkOutput(t *testing.T, program string) {
	var want string
	for _, match := range regexp.MustCompile(`Println.*// (.*\n)`).FindAllStringSubmatch(program, -1) {
		want += match[1]
	}
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(program), 0o666); err != nil {
		t.Fatal(err)
	}
	command := exec.Command("go", "run", path)
	command.Env, command.Stderr = append(os.Environ(), "GOARCH="), os.Stderr // for the host, even under emulation
	if got, err := command.Output(); err != nil || string(got) != want || want == "" {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got, want)
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	link, notInAnchor := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^a-z0-9 #\n-]`)
	for _, page := range append(pages, "README.md") {
		for _, match := range link.FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if match[2] != "" {
				headings := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(read(t, target)), ""), " ", "-")
				if !strings.Contains(headings, "#-"+match[2]+"\n") {
					t.Errorf("%s: %s has no heading #%s", page, target, match[2])
				}
			}
		}
	}
}
