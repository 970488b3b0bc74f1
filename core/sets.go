package core

import (
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/predict"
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
	// Factoring can dissolve rules, so the sets come from a plan without it.
	written, _ := rewrite.Plan(p.parser.Grammar, p.parser.Scanner, nil)
	follow := predict.Follow(written)
	var text strings.Builder
	for _, r := range written.Rules {
		first := names(r.Start.Listed)
		if r.Start.Nullable {
			first = strings.TrimPrefix(first+", (empty)", ", ")
		}
		fmt.Fprintf(&text, "// FIRST(%s) = %s\n// FOLLOW(%s) = %s\n", r.Source.Name, first, r.Source.Name, names(follow[r]))
	}
	return text.String()
}
