// Stablefp finds the float comparisons in Go code that rounding can change, and
// writes twins of functions in which it cannot. Start with "stablefp check -all" in
// your package; docs/guide/go-function.md goes on from there.
//
// Usage:
//
//	stablefp check [flags] [packages]
//	stablefp gen [flags] [packages]
//	stablefp certify [packages]
//	stablefp bound [flags] [FPCore files] [packages]
//	stablefp transform [flags] FPCore-file
//	stablefp version
//	stablefp help [command]
//
// Check examines each function marked //stablefp:check, exact or guard, or with -all every
// one. Gen writes FExact for each F marked //stablefp:exact, FGuarded for each marked
// //stablefp:guard, and FReal for each marked //stablefp:real. Certify writes certificates
// for Coq and Gappa. Bound prints error bounds and advises on formats, and transform writes
// guarded forms. Those that take packages take the current one by default.
//
// It is also a tool for go vet: go vet -vettool=$(which stablefp) ./...
//
// The exit status is 0 if all is well, 1 for a finding, a refusal or a stale file,
// and 2 if the command could not do its work. The manual is in docs/reference.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// The exit statuses.
const (
	statusClean = iota
	statusFound
	statusFailed
)

// A command is a subcommand. It declares its flags, and returns what runs it on
// the other arguments.
type command struct {
	name, arguments, summary, help string
	prepare                        func(flags *flag.FlagSet, c console) func(args []string) (status int, err error)
}

var commands = []command{
	{"check", "[flags] [packages]", "find the comparisons that rounding can change", checkHelp, prepareCheck},
	{"gen", "[flags] [packages]", "write the twins of the marked functions", genHelp, prepareGen},
	{"certify", "[packages]", "write certificates for the marked functions", certifyHelp, prepareCertify},
	{"bound", "[flags] [FPCore files] [packages]", "bound the round-off error, and advise on formats", boundHelp, prepareBound},
	{"transform", "[flags] FPCore-file", "write the guarded form of FPCore programs", transformHelp, prepareTransform},
	{"version", "", "print the version", versionHelp, prepareVersion},
}

// A console is where a command runs and writes.
type console struct {
	dir      string
	out, log io.Writer
}

// relative shortens each path under the console's folder that starts a line of text.
func (c console) relative(text string) string {
	prefix := c.dir + string(filepath.Separator)
	return strings.TrimPrefix(strings.ReplaceAll(text, "\n"+prefix, "\n"), prefix)
}

func main() {
	if isVetCall(os.Args[1:]) {
		runForVet(os.Args[1:])
	}
	dir, err := os.Getwd()
	if err != nil {
		fmt.Fprintln(os.Stderr, "stablefp:", err)
		os.Exit(statusFailed)
	}
	os.Exit(run(console{dir, os.Stdout, os.Stderr}, os.Args[1:]))
}

func run(c console, args []string) (status int) {
	if len(args) > 1 && args[0] == "help" {
		args = []string{args[1], "-h"}
	}
	for _, command := range commands {
		if len(args) > 0 && args[0] == command.name {
			return command.run(c, args[1:])
		}
	}
	if len(args) == 0 || !strings.Contains(" help -h -help --help ", " "+args[0]+" ") {
		if status = statusFailed; len(args) > 0 {
			fmt.Fprintf(c.log, "stablefp: there is no command %q\n", args[0])
		}
	}
	fmt.Fprintln(c.log, "usage: stablefp COMMAND [flags] [arguments]")
	for _, command := range commands {
		fmt.Fprintf(c.log, "  %-11s%s\n", command.name, command.summary)
	}
	fmt.Fprintln(c.log, "For a command's marks and flags, run stablefp help COMMAND.")
	return status
}

func (command command) run(c console, args []string) int {
	flags := flag.NewFlagSet("stablefp "+command.name, flag.ContinueOnError)
	flags.SetOutput(c.log)
	flags.Usage = func() {
		fmt.Fprintf(c.log, "usage: %s\n\n%s\n", strings.TrimSpace(flags.Name()+" "+command.arguments), command.help)
		flags.PrintDefaults()
	}
	work := command.prepare(flags, c)
	if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
		return statusClean
	} else if err != nil {
		return statusFailed
	}
	for _, arg := range flags.Args() {
		if strings.HasPrefix(arg, "-") {
			fmt.Fprintf(c.log, "stablefp: the flag %s must come before the other arguments\n", arg)
			return statusFailed
		}
	}
	status, err := work(flags.Args())
	if err != nil {
		fmt.Fprintln(c.log, c.relative(err.Error()))
	}
	return status
}
