package stablefp_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

// filesEndingIn lists the repository's files that have one of the extensions.
func filesEndingIn(t *testing.T, extensions ...string) (paths []string) {
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if path == ".git" {
			return fs.SkipDir
		}
		if slices.Contains(extensions, filepath.Ext(path)) {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	link, notInAnchor := regexp.MustCompile(`\]\(([^):# ]*)(?:#([^)]*))?\)`), regexp.MustCompile(`[^a-z0-9 #\n-]`)
	pages, inReadme := filesEndingIn(t, ".md"), map[string]bool{"README.md": true}
	for _, page := range pages {
		for _, match := range link.FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if page == "README.md" {
				inReadme[target] = true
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
	for _, page := range pages {
		if !inReadme[page] {
			t.Errorf("the README has no link to %s", page)
		}
	}
}

func TestPagesThatTheSourceNamesExist(t *testing.T) {
	page := regexp.MustCompile(`docs/[a-z/-]+\.(?:md|svg)`)
	for _, path := range filesEndingIn(t, ".go", ".v") {
		for _, name := range page.FindAllString(read(t, path), -1) {
			if _, err := os.Stat(name); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}
