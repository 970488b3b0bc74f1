package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

var docCommand = &command{
	name:    "doc",
	args:    "[-o file.html] [flags] [packages, file.atg or file.y]",
	summary: "draw the grammar as one page of syntax diagrams",
	details: `Doc writes a self-contained HTML page with a diagram for each rule and token,
their doc comments, and the conflicts. Without -o it goes to standard output,
unless that is a terminal: then to <grammar in lower case>.html.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := grammarFlags(flags)
		output := flags.String("o", "", "write the page to this `file`; - is standard output")
		return func(args []string) error {
			grammars, diags, err := annotate.Load(args, *opts)
			outcome := conclude(diags, err)
			if err != nil || len(grammars) == 0 || !onlyConflicts(diags) {
				return outcome
			}
			if len(grammars) > 1 {
				var names []string
				for _, g := range grammars {
					names = append(names, g.Model.Name)
				}
				return usagef("a page shows one grammar, and there are several (%s); choose one with -type", strings.Join(names, ", "))
			}
			if err := writePage(*output, grammars[0], diags); err != nil {
				return err
			}
			return outcome
		}
	},
}

// onlyConflicts reports whether each error is a conflict, which the page helps
// to understand.
func onlyConflicts(diags grammar.Diagnostics) bool {
	for _, d := range diags {
		if d.Severity == grammar.Error && d.Conflict == "" {
			return false
		}
	}
	return true
}

func writePage(path string, g *annotate.Grammar, diags grammar.Diagnostics) error {
	page := core.Page(g.Model, g.Package, diags)
	if path == "-" || path == "" && !isTerminal(os.Stdout) {
		_, err := os.Stdout.Write(page)
		return err
	}
	if path == "" {
		path = filepath.Base(strings.ToLower(g.Model.Name)) + ".html"
		fmt.Fprintf(os.Stderr, "cocotag: writing %s\n", path)
	}
	if ext := strings.ToLower(filepath.Ext(path)); ext == ".go" || ext == ".atg" || yacc.IsFile(path) {
		return usagef("-o names the page to write, and %s would be a source file", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, page, 0o666)
}
