package main

import (
	"flag"
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
)

var grammarCommand = &command{
	name:    "grammar",
	args:    "[-sets] [flags] [packages, file.atg or file.y]",
	summary: "print the assembled grammar as Cocol",
	details: `Grammar prints directives and tags as one .atg file, which cocotag reads back.
Several grammars are printed one after another; -type chooses one.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := grammarFlags(flags)
		sets := flags.Bool("sets", false, "add the FIRST and FOLLOW set of every rule")
		return func(args []string) error {
			grammars, err := loadGrammars(args, opts)
			if err != nil {
				return err
			}
			var parts []string
			for _, g := range grammars {
				parts = append(parts, cocol.Print(g.Model))
				if *sets {
					parts = append(parts, g.Plan.Sets())
				}
			}
			_, err = fmt.Print(strings.Join(parts, "\n"))
			return err
		}
	},
}
