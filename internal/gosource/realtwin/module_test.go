package realtwin_test

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/gosource/twin"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var keep = flag.String("keep", "", "an empty folder in which to leave the modules that the tests write")

// newModule returns the folder of a module, example.com/p, that can import this one. It
// has the given files, and a copy of the given folder of testdata unless that is "".
func newModule(t *testing.T, folder string, files map[string]string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("it runs the go command")
	}
	t.Parallel()
	const self = "github.com/stablefp/stablefp"
	root, _ := filepath.Abs("../../..")
	dir := t.TempDir()
	if *keep != "" {
		dir = filepath.Join(*keep, t.Name())
	}
	if folder != "" {
		if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", folder))); err != nil {
			t.Fatal(err)
		}
	}
	requirements := strings.Replace(read(t, filepath.Join(root, "go.mod")), self, "example.com/p", 1)
	write(t, dir, "go.mod", requirements+"\nrequire "+self+" v0.0.0\nreplace "+self+" => "+root+"\n")
	write(t, dir, "go.sum", read(t, filepath.Join(root, "go.sum")))
	for name, text := range files {
		write(t, dir, name, text)
	}
	return dir
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// generate writes the twins of the package in dir.
func generate(t *testing.T, dir string) twin.File {
	t.Helper()
	files, err := twin.Generate(dir, ".")
	if err != nil {
		t.Fatal(err)
	}
	write(t, dir, filepath.Base(files[0].Path), string(files[0].Text))
	return files[0]
}

func runGo(t *testing.T, dir, arch string, args ...string) {
	t.Helper()
	command := exec.Command("go", args...)
	command.Dir, command.Env = dir, append(os.Environ(), "GOARCH="+arch)
	output, err := command.CombinedOutput()
	if t.Logf("go %s for %s:\n%s", strings.Join(args, " "), arch, output); err != nil {
		t.Error(err)
	}
}

// runTests runs the tests in dir: all of each under -long, and otherwise with -short.
func runTests(t *testing.T, dir string) {
	t.Helper()
	if !seeded.Long() {
		runOn(t, dir, runtime.GOARCH, "-short")
		return
	}
	runOn(t, dir, runtime.GOARCH)
	if runtime.GOARCH != "arm64" { // where Go fuses
		runOn(t, dir, "arm64", "-short")
	}
}

// runOn runs the tests in dir for one architecture, under emulation if the machine has another.
func runOn(t *testing.T, dir, arch string, flags ...string) {
	t.Helper()
	host, err := exec.Command("go", "env", "GOHOSTARCH").Output()
	if err != nil {
		t.Fatal(err)
	}
	if arch == "arm64" && strings.TrimSpace(string(host)) != arch {
		if _, err := exec.LookPath("qemu-aarch64"); err != nil || runtime.GOOS != "linux" {
			t.Log("qemu-aarch64 is absent, so arm64 is not tested")
			return
		}
		flags = append(flags, "-exec=qemu-aarch64")
	}
	if testing.Verbose() {
		flags = append(flags, "-v")
	}
	runGo(t, dir, arch, append([]string{"test", "-vet=off", "-timeout=8m"}, flags...)...)
}
