package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/stablefp/stablefp/errbound"
	"github.com/stablefp/stablefp/expr/fpcore"
)

// programFlags are the flags that bound and transform share.
type programFlags struct {
	name    string
	loops   int
	rounded bool
}

func (p *programFlags) declare(flags *flag.FlagSet) {
	flags.StringVar(&p.name, "name", "", "take only the program with this `name`")
	flags.IntVar(&p.loops, "loops", 1000, "unroll each loop of an FPCore program up to this `count`")
	flags.BoolVar(&p.rounded, "rounded", false, "the inputs are real numbers, rounded on entry; without this they are exact floats")
}

// inputOptions returns the options that describe the inputs.
func (p *programFlags) inputOptions() []errbound.Option {
	if p.rounded {
		return []errbound.Option{errbound.RoundedInputs()}
	}
	return nil
}

func (p *programFlags) selects(name string) bool { return p.name == "" || p.name == name }

// path returns where a file that the user named is.
func (c console) path(file string) string {
	if filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(c.dir, file)
}

// readCores returns the programs of an FPCore file that the flags select. One that has
// no name is called by its place in the file, as in "#2".
func (p *programFlags) readCores(c console, file string) ([]fpcore.Core, error) {
	text, err := os.Open(c.path(file))
	if err != nil {
		return nil, fmt.Errorf("stablefp: %w", err)
	}
	defer text.Close()
	cores, err := fpcore.Parse(text, fpcore.WithLoopLimit(p.loops))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if len(cores) == 0 {
		return nil, fmt.Errorf("%s: it holds no program", file)
	}
	for i := range cores {
		if cores[i].Name == "" {
			cores[i].Name = fmt.Sprint("#", i+1)
		}
	}
	return slices.DeleteFunc(cores, func(core fpcore.Core) bool { return !p.selects(core.Name) }), nil
}
