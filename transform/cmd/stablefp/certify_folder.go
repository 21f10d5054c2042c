package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A certificateFolder holds the certificates of one package, until they are saved.
type certificateFolder struct {
	dir   string
	texts map[string][]byte // by path
	taken map[string]bool   // in lower case, which some file systems do not tell from upper
}

func newCertificateFolder(packageDir string) *certificateFolder {
	return &certificateFolder{filepath.Join(packageDir, "certificates"), map[string][]byte{}, map[string]bool{}}
}

var notInIdentifier = regexp.MustCompile(`[^A-Za-z0-9]+`)

// add returns the certificate's path. Coq wants a file's name to be an identifier,
// and the suffix keeps it from being a keyword, or a device on Windows.
func (f *certificateFolder) add(name, extension string, text []byte) string {
	stem := strings.TrimLeft(strings.Trim(notInIdentifier.ReplaceAllString(name, "_"), "_")+"_cert", "_0123456789")
	name = stem + extension
	for i := 2; f.taken[strings.ToLower(name)]; i++ {
		name = fmt.Sprint(stem, i, extension)
	}
	path := filepath.Join(f.dir, name)
	f.taken[strings.ToLower(name)], f.texts[path] = true, text
	return path
}

// save replaces the certificates of the last run, so that none outlives its function.
// It leaves other files alone.
func (f *certificateFolder) save() error {
	entries, err := os.ReadDir(f.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) && len(f.texts) > 0 {
		return err
	}
	var old []string
	for _, entry := range entries {
		path := filepath.Join(f.dir, entry.Name())
		if isCertificate(path) {
			old = append(old, path)
		} else if f.taken[strings.ToLower(entry.Name())] {
			return fmt.Errorf("%s was not written by stablefp certify, which needs that name", path)
		}
	}
	for _, path := range old {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	for path, text := range f.texts {
		if err := errors.Join(os.MkdirAll(f.dir, 0o777), os.WriteFile(path, text, 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// isCertificate goes by the name and the first line that add's files have.
func isCertificate(path string) bool {
	if !certificateName.MatchString(filepath.Base(path)) {
		return false
	}
	text, _ := os.ReadFile(path)
	first, _, _ := bytes.Cut(text, []byte("\n"))
	return bytes.Contains(first, []byte("A certificate from stablefp"))
}

var certificateName = regexp.MustCompile(`cert\d*\.[vg]$`)
