package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

var explainCommand = &command{
	name:    "explain",
	args:    "[flags] [package, file.atg or file.y] [rule…]",
	summary: "show how each rule will be parsed",
	details: `Explain prints the named rules, or all, as the parser follows them: with left
recursion turned into loops, and common starts shared. Each decision has a number,
and a line that says whether one token settles it, a few, or a search at run time.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := grammarFlags(flags)
		return func(args []string) error {
			var paths, rules []string
			for _, arg := range args {
				if info, err := os.Stat(arg); strings.ContainsAny(arg, `./\`) || err == nil && info.IsDir() && paths == nil && rules == nil {
					paths = append(paths, arg)
				} else {
					rules = append(rules, arg)
				}
			}
			g, err := loadGrammar(paths, opts)
			if err != nil {
				return err
			}
			var names []string
			for _, r := range g.Model.Rules {
				names = append(names, r.Name)
			}
			for _, name := range rules {
				if !slices.Contains(names, name) {
					return unknownRule(g.Model.Name, name, names)
				}
			}
			_, err = fmt.Print(g.Plan.Explain(rules))
			return err
		}
	},
}

func unknownRule(grammarName, name string, names []string) error {
	if near, ok := grammar.Nearest(name, names); ok {
		return usagef("grammar %s has no rule %s; did you mean %s?", grammarName, name, near)
	}
	return usagef("grammar %s has no rule %s", grammarName, name)
}
