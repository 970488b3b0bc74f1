package main

import (
	"errors"
	"flag"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/grammar"
)

// grammarFlags declares the flags of every command that reads a grammar.
func grammarFlags(flags *flag.FlagSet) *annotate.Options {
	opts := new(annotate.Options)
	flags.StringVar(&opts.Type, "type", "", "take only the grammar of this `name`")
	flags.StringVar(&opts.Tags, "tags", "", "comma-separated `list` of build tags")
	flags.Func("k", "look at most `N` tokens ahead (default no limit; 1 in a classic .atg file)", func(text string) (err error) {
		opts.Lookahead, err = strconv.Atoi(text)
		if err != nil || opts.Lookahead < 1 || opts.Lookahead > annotate.MaxLookahead {
			return errors.New("want a number from 1 to " + strconv.Itoa(annotate.MaxLookahead))
		}
		return nil
	})
	return opts
}

// loadGrammars reads and compiles the grammars in the packages and .atg files
// that args name, and prints their diagnostics. Without an error there is at
// least one grammar, and each has a plan.
func loadGrammars(args []string, opts *annotate.Options) ([]*annotate.Grammar, error) {
	grammars, diags, err := annotate.Load(args, *opts)
	return grammars, conclude(diags, err)
}

// loadGrammar is loadGrammars for a command that needs exactly one.
func loadGrammar(args []string, opts *annotate.Options) (*annotate.Grammar, error) {
	grammars, err := loadGrammars(args, opts)
	if err != nil {
		return nil, err
	}
	if len(grammars) > 1 {
		var names []string
		for _, g := range grammars {
			names = append(names, g.Model.Name)
		}
		return nil, usagef("there are several grammars (%s); choose one with -type", strings.Join(names, ", "))
	}
	return grammars[0], nil
}

// conclude prints what package annotate found, and returns the command's outcome.
func conclude(diags grammar.Diagnostics, err error) error {
	reported := report(diags)
	if errors.As(err, new(*annotate.ArgumentError)) {
		return usageError{err}
	}
	if err != nil {
		return err
	}
	return reported
}
