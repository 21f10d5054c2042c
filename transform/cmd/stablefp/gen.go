package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/gosource/twin"
)

const genHelp = `Gen writes twins into each package's stablefp_gen.go. Put a mark in the comment of F:

	//stablefp:exact          FExact: each comparison goes the way of real arithmetic
	//stablefp:guard          FGuarded: F's results, and whether each comparison surely went that way
	//stablefp:real           FReal: its variables are real, and its results are rounded once
	//stablefp:real decimal   the same, with each float read as its shortest decimal

The status is 1 if a function is refused.
`

func prepareGen(flags *flag.FlagSet, c console) func([]string) (int, error) {
	verify := flags.Bool("verify", false, "write nothing, and fail if a generated file is stale")
	return func(patterns []string) (int, error) {
		files, err := twin.Generate(c.dir, patterns...)
		if refusal := new(lift.Error); errors.As(err, &refusal) {
			return statusFound, err
		} else if err != nil {
			return statusFailed, err
		}
		if !slices.ContainsFunc(files, func(f twin.File) bool { return f.Text != nil }) {
			fmt.Fprintln(c.log, "stablefp: no function is marked //stablefp:exact, //stablefp:guard or //stablefp:real")
		}
		var stale []error
		for _, file := range files {
			for _, warning := range file.Warnings {
				fmt.Fprintln(c.log, c.relative(warning.Error()))
			}
			switch fresh, err := isFresh(file); {
			case err != nil:
				return statusFailed, err
			case fresh:
			case *verify:
				stale = append(stale, fmt.Errorf("%s is stale: run stablefp gen", file.Path))
			default:
				if err := write(file); err != nil {
					return statusFailed, err
				}
			}
		}
		if len(stale) > 0 {
			return statusFound, errors.Join(stale...)
		}
		return statusClean, nil
	}
}

// isFresh reports whether the disk has file as it should be. It is an error if
// that would replace a file that gen did not write.
func isFresh(file twin.File) (bool, error) {
	old, err := os.ReadFile(file.Path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return file.Text == nil, nil
	case err != nil:
		return false, err
	case bytes.HasPrefix(old, []byte(lift.Header)):
		return bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), file.Text), nil
	case file.Text == nil:
		return true, nil
	}
	return false, fmt.Errorf("%s was not written by stablefp gen, which needs that name", file.Path)
}

// write removes the file of a package that no longer marks anything.
func write(file twin.File) error {
	if file.Text == nil {
		return os.Remove(file.Path)
	}
	return os.WriteFile(file.Path, file.Text, 0o666)
}
