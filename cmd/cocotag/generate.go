package main

import (
	"flag"

	"github.com/cocotag/cocotag/annotate"
)

var generateCommand = &command{
	name:    "generate",
	args:    "[flags] [packages or file.atg]",
	summary: "write the parser of each grammar (the default command)",
	details: `Generate writes <type>_coco.go beside each grammar, for the package in the
current directory by default. It type-checks the file first, and leaves it alone
when nothing changed or anything is wrong. It is silent on success.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := outputFlags(flags)
		return func(args []string) error { return conclude(annotate.Generate(args, *opts)) }
	},
}

// outputFlags declares the flags that generate and check share.
func outputFlags(flags *flag.FlagSet) *annotate.Options {
	opts := grammarFlags(flags)
	flags.BoolVar(&opts.Strict, "strict", false, "treat warnings as errors")
	flags.StringVar(&opts.Output, "o", "", "the generated `file`, in place of <type>_coco.go")
	flags.BoolVar(&opts.Names, "names", false, "declare a constant for every terminal")
	flags.BoolVar(&opts.Driver, "driver", false, "also write a main function, to <type>_driver_coco.go")
	flags.StringVar(&opts.Frames, "frames", "", "look for frames in this `directory` first")
	return opts
}
