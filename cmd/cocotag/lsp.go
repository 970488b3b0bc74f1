package main

import (
	"context"
	"flag"
	"os"
	"runtime/debug"

	"github.com/cocotag/cocotag/annotate"
)

var lspCommand = &command{
	name:    "lsp",
	args:    "[-tags list]",
	summary: "serve an editor: a language server for grammars",
	details: `Lsp speaks the Language Server Protocol over standard input and output. An editor
starts it beside gopls, for Go files and .atg files. In directives and tags it
gives diagnostics with fixes, completion, definition, references, rename, hover,
an outline and colours.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		var opts annotate.Options
		flags.StringVar(&opts.Tags, "tags", "", "comma-separated `list` of build tags")
		flags.Bool("stdio", false, "has no effect; some editors pass it")
		return func(args []string) error {
			if len(args) > 0 {
				return usagef("lsp takes no arguments")
			}
			// Each edit makes much garbage beside a small heap, which the default would collect many times over.
			if os.Getenv("GOGC") == "" {
				debug.SetGCPercent(300)
			}
			version := ""
			if info, ok := debug.ReadBuildInfo(); ok {
				version = info.Main.Version
			}
			return annotate.Serve(context.Background(), os.Stdin, os.Stdout, version, opts)
		}
	},
}
