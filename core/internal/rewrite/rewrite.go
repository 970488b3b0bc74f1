// Package rewrite turns a checked grammar into a plan that recursive descent can follow.
//
// If it reports no error, no rule is left-recursive, every rule knows what it
// can start with, each ANY has its set, and alternatives share the prefixes
// that lookahead cannot see past. Handlers run in the order and with the values
// that the written grammar implies.
package rewrite

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// An Oracle reports whether lookahead tells groups of branches apart.
type Oracle func(groups [][]*plan.Branch) bool

type rewriter struct {
	g       *check.Grammar
	scanner *dfa.Scanner
	rules   map[*grammar.Rule]*plan.Rule
	order   []*plan.Rule
	soft    map[int]plan.Set // the soft keywords of each class
	diags   grammar.Diagnostics
}

// Plan returns the plan of g, with decisions still to be made. If oracle is
// nil, nothing is factored.
func Plan(g *check.Grammar, scanner *dfa.Scanner, oracle Oracle) (*plan.Parser, grammar.Diagnostics) {
	w := &rewriter{g: g, scanner: scanner, rules: map[*grammar.Rule]*plan.Rule{}, soft: map[int]plan.Set{}}
	for word, class := range scanner.SoftClass {
		w.soft[class] = w.soft[class].Union(plan.SetOf(word))
	}
	p := &plan.Parser{Grammar: g, Scanner: scanner}
	for _, start := range g.Starts {
		end := &plan.Node{Op: plan.Match, Set: plan.SetOf(0), Listed: plan.SetOf(0)}
		p.Starts = append(p.Starts, []*plan.Node{{Op: plan.Call, Rule: w.rule(start)}, end})
	}
	for i := 0; i < len(w.order); i++ {
		w.lowerRule(w.order[i])
	}
	if w.computeStarts(); w.diags.HasErrors() {
		return nil, w.diags
	}
	w.narrowAny()
	if oracle != nil {
		w.factorRules(oracle)
	}
	p.Rules = w.called(p)
	return p, w.diags
}

// rule returns the plan of r, which is lowered in its turn.
func (w *rewriter) rule(r *grammar.Rule) *plan.Rule {
	if w.rules[r] == nil {
		w.rules[r] = &plan.Rule{Source: r}
		w.order = append(w.order, w.rules[r])
	}
	return w.rules[r]
}

// called returns the rules that are still called after rewriting, in source order.
func (w *rewriter) called(p *plan.Parser) (rules []*plan.Rule) {
	reached := map[*plan.Rule]bool{}
	var visit func(*plan.Node)
	visit = func(n *plan.Node) {
		if n.Op == plan.Call && !reached[n.Rule] {
			reached[n.Rule] = true
			plan.Walk(n.Rule.Body, visit)
		}
	}
	p.Walk(visit)
	for _, source := range w.g.Source.Rules {
		if r := w.rules[source]; reached[r] {
			rules = append(rules, r)
		}
	}
	return rules
}
