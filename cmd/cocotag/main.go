// Cocotag generates parsers from grammars written as Go directives, struct
// tags or Coco/R .atg files.
//
// Usage:
//
//	cocotag [flags] [packages or file.atg]
//	cocotag command [flags] [arguments]
//
// Run "cocotag help" for the commands. Cocotag is also a vet tool:
//
//	go vet -vettool=$(which cocotag) ./...
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
)

// A command is one thing that cocotag can be asked to do.
type command struct {
	name    string
	args    string // what follows the name in a call
	summary string // one line, for the list of commands
	details string // for "cocotag help name"

	// setup declares the flags, and returns what runs once they are parsed.
	setup func(flags *flag.FlagSet) func(args []string) error
}

// commands returns every command, in the order of the help text.
func commands() []*command {
	return []*command{
		generateCommand,
		checkCommand,
		grammarCommand,
		explainCommand,
		runCommand,
		docCommand,
		sampleCommand,
		lspCommand,
		importCommand,
		initCommand,
		framesCommand,
		versionCommand,
		helpCommand(),
	}
}

// errReported ends a command, with status 1, whose faults are already printed.
var errReported = errors.New("faults were reported")

// A usageError is a wrong call, which ends a command with status 2.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

func main() {
	if calledByVet(os.Args[1:]) {
		vet(os.Args[1:])
	}
	os.Exit(dispatch(os.Args[1:]))
}

// dispatch runs the command that args name and returns the exit status.
func dispatch(args []string) int {
	cmd, named := generateCommand, false
	if len(args) > 0 && findCommand(args[0]) != nil {
		cmd, named, args = findCommand(args[0]), true, args[1:]
	}
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	run := cmd.setup(flags)
	args, err := parseFlags(flags, args)
	if err == nil && !named {
		err = misspeltCommand(args)
	}
	if err == nil {
		err = run(args)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, flag.ErrHelp):
		if !named {
			printOverview()
		} else {
			printHelp(cmd)
		}
		return 0
	case errors.Is(err, errReported):
		return 1
	case errors.As(err, new(usageError)):
		topic := ""
		if named && cmd.name != "help" {
			topic = " " + cmd.name
		}
		fmt.Fprintf(os.Stderr, "cocotag: %v\nRun \"cocotag help%s\" for usage.\n", err, topic)
		return 2
	}
	fmt.Fprintf(os.Stderr, "cocotag: %v\n", err)
	return 1
}

func findCommand(name string) *command {
	for _, cmd := range commands() {
		if cmd.name == name {
			return cmd
		}
	}
	return nil
}

// parseFlags takes flags from anywhere before "--" and returns the rest.
func parseFlags(flags *flag.FlagSet, args []string) ([]string, error) {
	var rest []string
	for {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usageError{err}
		}
		parsed := len(args) - flags.NArg()
		if flags.NArg() == 0 || parsed > 0 && args[parsed-1] == "--" {
			return append(rest, flags.Args()...), nil
		}
		rest, args = append(rest, flags.Arg(0)), flags.Args()[1:]
	}
}
