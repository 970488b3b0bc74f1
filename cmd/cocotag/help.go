package main

import (
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// helpCommand is a function because a variable could not refer to the table
// that holds it.
func helpCommand() *command {
	return &command{
		name:    "help",
		args:    "[command]",
		summary: "describe a command",
		details: "Help lists the commands, or describes one with its flags.",
		setup:   func(*flag.FlagSet) func([]string) error { return help },
	}
}

func help(args []string) error {
	switch {
	case len(args) == 0:
		printOverview()
	case len(args) > 1:
		return usagef("help takes one command")
	case findCommand(args[0]) == nil:
		return unknownCommand(args[0])
	default:
		printHelp(findCommand(args[0]))
	}
	return nil
}

func printOverview() {
	fmt.Print(`Cocotag generates Go parsers from //coco: directives, struct tags and .atg files.

Usage:

  cocotag [flags] [packages or file.atg]
  cocotag command [flags] [arguments]

Commands:

`)
	for _, cmd := range commands() {
		fmt.Printf("  %-9s %s\n", cmd.name, cmd.summary)
	}
	printFlags(generateCommand, "Flags of generate")
	fmt.Print("\nRun \"cocotag help command\" for more, or \"cocotag init\" to start a grammar.\n")
}

func printHelp(cmd *command) {
	fmt.Printf("Usage: %s\n\n%s\n", strings.TrimSpace("cocotag "+cmd.name+" "+cmd.args), cmd.details)
	printFlags(cmd, "Flags")
}

func printFlags(cmd *command, heading string) {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	cmd.setup(flags)
	heading = "\n" + heading + ":\n\n"
	flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		if f.DefValue != "" && f.DefValue != "false" && f.DefValue != "0" && !strings.Contains(usage, "default") {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Printf("%s  %-18s %s\n", heading, "-"+f.Name+" "+value, usage)
		heading = ""
	})
}

// misspeltCommand refuses a first argument that is a bare word and no
// directory, which is far likelier a command than an import path.
func misspeltCommand(args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if findCommand(args[0]) != nil {
		return usagef("the command %s must come before its flags", args[0])
	}
	return unknownCommand(args[0])
}

func unknownCommand(word string) error {
	var names []string
	for _, cmd := range commands() {
		names = append(names, cmd.name)
	}
	if near, ok := grammar.Nearest(word, names); ok {
		return usagef("unknown command %q; did you mean %s?", word, near)
	}
	return usagef("unknown command %q", word)
}
