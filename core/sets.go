package core

import (
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/rewrite"
)

// Sets returns the FIRST and FOLLOW sets of every rule, as Cocol comments.
func (p *Plan) Sets() string {
	names := func(set plan.Set) string {
		var list []string
		for kind := range set.All() {
			list = append(list, p.parser.Grammar.Terminals[kind].Name)
		}
		return strings.Join(list, ", ")
	}
	written := rewrite.AsWritten(p.parser.Grammar, p.parser.Scanner)
	follow := written.Follow()
	var text strings.Builder
	for _, r := range written.Rules {
		first := names(r.Start.Listed)
		if r.Start.Nullable {
			first = strings.TrimPrefix(first+", (empty)", ", ")
		}
		fmt.Fprintf(&text, "// FIRST(%s) = %s\n// FOLLOW(%s) = %s\n", r.Source.Name, first, r.Source.Name, names(follow.OfRule(r)))
	}
	return text.String()
}
