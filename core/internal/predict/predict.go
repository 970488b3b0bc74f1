// Package predict makes the decisions of a plan and explains those it cannot make.
//
// The result has a Decision for every OneOf, Option and Repeat, and a set for every
// SYNC and WEAK. The analysis is bounded: a decision that would take too long is reported as a conflict.
package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

type analysis struct {
	*plan.Decided
	*explorer
	classic   bool
	errorKind int
	nonassoc  plan.Set
	follow    map[*plan.Rule]plan.Set // what may follow the rule in some call
	certain   map[*plan.Rule]plan.Set // what may follow the rule wherever it is called

	conflicts  []*conflict
	conflictOf map[[2]plan.Alternative]*conflict // by winner and loser
	taken      map[plan.Alternative]bool
	examples   *examples
	diags      grammar.Diagnostics
}

// A context is where some steps stand in their rule.
type context struct {
	rule  *plan.Rule // nil around a start rule
	after plan.Start // what follows within the rule
	rest  *continuation
}

// Decide makes the decisions of p, with so many tokens of lookahead.
func Decide(p *plan.Parser, lookahead int) (*plan.Decided, grammar.Diagnostics) {
	decided := &plan.Decided{
		Parser: p, Lookahead: lookahead, Decisions: map[*plan.Node]*plan.Decision{}, Follow: map[*plan.Node]plan.Set{}, Tested: map[*plan.Node]bool{},
	}
	a := &analysis{
		Decided: decided, explorer: newExplorer(p.Grammar, lookahead), classic: p.Grammar.Source.Classic,
		errorKind: ErrorKind(p.Grammar), taken: map[plan.Alternative]bool{}, conflictOf: map[[2]plan.Alternative]*conflict{},
	}
	for _, t := range p.Grammar.Terminals {
		if t.Level > 0 && p.Grammar.Source.Levels[t.Level-1].Assoc == grammar.NonAssoc {
			a.nonassoc = a.nonassoc.Union(plan.SetOf(t.Kind))
		}
	}
	a.computeFollow()
	a.each(a.step)
	p.Walk(a.stopIdling)
	a.report()
	return decided, a.diags
}

// Follow returns what can follow each rule of p.
func Follow(p *plan.Parser) map[*plan.Rule]plan.Set {
	a := &analysis{Decided: &plan.Decided{Parser: p}, explorer: newExplorer(p.Grammar, 1)}
	a.computeFollow()
	return a.follow
}

// ErrorKind returns the kind of the terminal error, or plan.None.
func ErrorKind(g *check.Grammar) int {
	return slices.IndexFunc(g.Terminals, func(t *check.Terminal) bool { return t.Role == check.Error })
}

// each calls visit with every step and the context after it.
func (a *analysis) each(visit func(n *plan.Node, here *continuation, c context)) {
	var walk func([]*plan.Node, context)
	walk = func(steps []*plan.Node, c context) {
		for i, n := range slices.Backward(steps) {
			own, here := n.Start(), a.sequence(steps[i:i+1], c.rest)
			visit(n, here, c)
			inner := c
			if n.Op == plan.Repeat {
				inner = context{c.rule, then(own, c.after), here}
			}
			walk(n.Body, inner)
			for _, b := range n.Branches {
				walk(b.Body, inner)
			}
			c.after, c.rest = then(own, c.after), here
		}
	}
	for _, start := range a.Starts {
		walk(start, context{})
	}
	for _, r := range a.Rules {
		walk(r.Body, context{rule: r, after: plan.Start{Nullable: true}})
	}
}

// then returns the start of one thing followed by another.
func then(a, b plan.Start) plan.Start {
	if !a.Nullable {
		return a
	}
	return plan.Start{First: a.First.Union(b.First), Listed: a.Listed.Union(b.Listed), Nullable: b.Nullable}
}

func (a *analysis) computeFollow() {
	callees := map[*plan.Rule][]*plan.Rule{} // at the end of each rule
	var everything plan.Set
	a.each(func(n *plan.Node, _ *continuation, c context) {
		if n.Op == plan.Call {
			a.sites[n.Rule] = append(a.sites[n.Rule], site{n, c})
			everything = everything.Union(c.after.First)
			if c.after.Nullable {
				callees[c.rule] = append(callees[c.rule], n.Rule)
			}
		}
	})
	a.follow, a.certain = map[*plan.Rule]plan.Set{}, map[*plan.Rule]plan.Set{}
	queued := map[*plan.Rule]bool{}
	for _, r := range a.Rules {
		a.certain[r], queued[r] = everything, true
		slices.Reverse(a.sites[r])
	}
	for queue := slices.Clone(a.Rules); len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		queued[r] = false
		follow, certain := a.follow[r], a.certain[r]
		for _, s := range a.sites[r] {
			follow, certain = follow.Union(a.possible(s.context)), certain.Intersect(a.sure(s.context))
		}
		if follow.Equal(a.follow[r]) && certain.Equal(a.certain[r]) {
			continue
		}
		a.follow[r], a.certain[r] = follow, certain
		for _, callee := range callees[r] {
			if !queued[callee] {
				queued[callee], queue = true, append(queue, callee)
			}
		}
	}
}

// possible returns what can follow in some call of the rule.
func (a *analysis) possible(c context) plan.Set {
	if c.after.Nullable {
		return c.after.First.Union(a.follow[c.rule])
	}
	return c.after.First
}

// sure returns what can follow in every call of the rule.
func (a *analysis) sure(c context) plan.Set {
	if c.after.Nullable {
		return c.after.First.Union(a.certain[c.rule])
	}
	return c.after.First
}

func (a *analysis) step(n *plan.Node, here *continuation, c context) {
	switch {
	case n.Decides():
		a.Follow[n] = a.possible(c)
		a.decide(n, here, c)
	case n.Op == plan.Match && n.Weak:
		a.Follow[n] = a.possible(c)
	case n.Op == plan.Sync:
		a.Follow[n] = a.possible(c).Union(plan.SetOf(0))
	case n.IsResolver() && !n.AlwaysTrue():
		a.diags.Warnf(n.Source.Pos, "this resolver is never evaluated: IF must stand first in an alternative, option or loop")
	}
}
