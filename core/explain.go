package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Explain returns the named rules, or all, as they will be parsed, and what settles each decision in them.
func (p *Plan) Explain(names []string) string {
	planned, hosts := map[*grammar.Rule]*plan.Rule{}, map[*grammar.Rule][]string{}
	for _, r := range p.parser.Rules {
		planned[r.Source] = r
		r.Walk(func(n *plan.Node) {
			if n.Op == plan.Wrap && n.Rule != r && !slices.Contains(hosts[n.Rule.Source], r.Source.Name) {
				hosts[n.Rule.Source] = append(hosts[n.Rule.Source], r.Source.Name)
			}
		})
	}
	var parts []string
	for _, r := range p.parser.Grammar.Source.Rules {
		if names == nil || slices.Contains(names, r.Name) {
			parts = append(parts, p.explainRule(r, planned[r], hosts[r]))
		}
	}
	for _, r := range p.parser.Rules {
		if r.Fused && names == nil {
			parts = append(parts, p.explainRule(r.Source, r, nil))
		}
	}
	return strings.Join(parts, "\n")
}

func (p *Plan) explainRule(source *grammar.Rule, r *plan.Rule, hosts []string) string {
	switch {
	case r == nil && hosts == nil:
		return source.Name + " is parsed in place wherever it is used.\n"
	case r == nil:
		return source.Name + " is parsed in place, by " + strings.Join(hosts, ", ") + ".\n"
	}
	dump := plan.Dump{Parser: p.parser.Parser, Numbered: true}
	text := dump.Rule(r) + "\n"
	for i, n := range dump.Decisions {
		text += fmt.Sprintf("  %2d: %s\n", i+1, dump.Method(p.parser.Decisions[n]))
	}
	return text
}

// EndsLate reports whether, in a grammar with yacc's meaning, a decision may read a token before
// the method of an alternative has run, which yacc would ask for only after that.
func (p *Plan) EndsLate(alternative *grammar.Expr) bool { return p.parser.Late[alternative] }
