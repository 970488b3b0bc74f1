// Package predict makes the decisions of a plan, and finds where it may be ambiguous.
//
// The result has a Decision for every OneOf, Option and Repeat, and a set for every
// SYNC and WEAK. What a few tokens cannot decide is left to a search at run time or,
// if lookahead has a limit, reported as a conflict. So is what would take too long to analyse.
package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

type analysis struct {
	*plan.Decided
	*explorer
	classic   bool
	errorKind int
	nonassoc  plan.Set

	conflicts  []*conflict
	conflictOf map[[2]plan.Alternative]*conflict // by winner and loser
	taken      map[plan.Alternative]bool
	examples   *examples
	diags      grammar.Diagnostics
}

// A context is where some steps stand in their rule.
type context struct {
	rule *plan.Rule // nil around a start rule
	rest *continuation
}

// treeDepth is how many tokens are looked at before a search takes over.
const treeDepth = 4

// Decide makes the decisions of p, with so many tokens of lookahead; 0 sets no limit.
// With a limit, its conflicts are among the diagnostics. Without one, they are doubts.
func Decide(p *plan.Parser, lookahead int) (*plan.Decided, []*Doubt, grammar.Diagnostics) {
	decided := &plan.Decided{
		Parser: p, Lookahead: lookahead, Decisions: map[*plan.Node]*plan.Decision{}, Follow: map[*plan.Node]plan.Set{}, Tested: map[*plan.Node]bool{},
		Late: map[*grammar.Expr]bool{},
	}
	a := &analysis{
		Decided: decided, explorer: newExplorer(p.Grammar, lookahead), classic: p.Grammar.Source.Classic,
		errorKind: p.Grammar.ErrorKind(), taken: map[plan.Alternative]bool{}, conflictOf: map[[2]plan.Alternative]*conflict{},
	}
	for _, t := range p.Grammar.Terminals {
		if t.Level > 0 && p.Grammar.Source.Levels[t.Level-1].Assoc == grammar.NonAssoc {
			a.nonassoc = a.nonassoc.Union(plan.SetOf(t.Kind))
		}
	}
	a.follow = p.Follow()
	a.findSites()
	if a.yacc != nil {
		a.lateness = newLateness(p.Rules)
		defer a.lateAlternatives()
	}
	a.each(a.step)
	p.Walk(a.stopIdling)
	a.findContexts()
	a.reportTies()
	if a.searches {
		return decided, a.doubts(), a.diags
	}
	a.reportConflicts()
	return decided, nil, a.diags
}

// each calls visit with every step, what is left to parse before it, and the context after it.
func (a *analysis) each(visit func(n *plan.Node, here *continuation, c context)) {
	var walk func([]*plan.Node, context)
	walk = func(steps []*plan.Node, c context) {
		for i, n := range slices.Backward(steps) {
			here := a.sequence(steps[i:i+1], c.rest)
			visit(n, here, c)
			inner := c
			if n.Op == plan.Repeat {
				inner.rest = here
			}
			walk(n.Body, inner)
			for _, b := range n.Branches {
				walk(b.Body, inner)
			}
			c.rest = here
		}
	}
	for _, start := range a.Starts {
		walk(start, context{})
	}
	for _, r := range a.Rules {
		for _, part := range r.Parts() {
			walk(part.Body, context{rule: r})
		}
	}
}

func (a *analysis) findSites() {
	a.each(func(n *plan.Node, _ *continuation, c context) {
		if n.Op == plan.Call {
			a.sites[n.Rule] = append(a.sites[n.Rule], site{n, c})
		}
	})
	for _, sites := range a.sites {
		slices.Reverse(sites)
	}
}

func (a *analysis) step(n *plan.Node, here *continuation, c context) {
	switch {
	case n.Decides():
		a.Follow[n] = a.follow.Possible(n)
		a.decide(n, here, c)
	case n.Op == plan.Match && n.Weak:
		a.Follow[n] = a.follow.Possible(n)
	case n.Op == plan.Sync:
		a.Follow[n] = a.follow.Possible(n).Union(plan.SetOf(0))
	case n.IsResolver() && !n.AlwaysTrue():
		a.warnOnce(n.Source.Pos, "this resolver is never evaluated: IF must stand first in an alternative, option or loop")
	}
}

// warnOnce warns of something that the plan may have several copies of.
func (a *analysis) warnOnce(pos grammar.Pos, format string, args ...any) {
	if !slices.ContainsFunc(a.diags, func(d *grammar.Diagnostic) bool { return d.Pos == pos }) {
		a.diags.Warnf(pos, format, args...)
	}
}
