package main

import (
	"errors"
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"
)

const versionHelp = "Version prints the version of the module that the command was built from, and that of Go.\n"

func prepareVersion(_ *flag.FlagSet, c console) func([]string) (int, error) {
	return func(args []string) (int, error) {
		if len(args) > 0 {
			return statusFailed, errors.New("stablefp: version takes no arguments")
		}
		version := "(devel)"
		if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
			version = info.Main.Version
		}
		fmt.Fprintf(c.out, "stablefp %s %s %s/%s\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return statusClean, nil
	}
}
