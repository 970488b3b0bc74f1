package rewrite

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// handLevels settles which calls pass a level to a rule other than their own. One does
// where an operator of that rule could also come after it. With "and" on level 1 and "!" on 2:
//
//	E = Not | E "and" E | E "between" E "and" E .   has   "between" E@2? "and"
//	Not = "!" E .                                   has   "!" E@3?
//	Pair = ident "!" E .                            has   "!" E
func handLevels(p *plan.Parser) {
	if len(p.Grammar.Source.Levels) == 0 {
		p.Walk(disinherit)
		return
	}
	follow, operators := p.Follow(), operatorIndex{}
	for _, r := range p.Rules {
		for _, part := range r.Parts() {
			offerLevels(p.Grammar.Source, part.Body, 0)
		}
	}
	p.Walk(func(n *plan.Node) {
		if n.Op != plan.Call {
			return
		}
		callee, after := operators.of(n.Rule), follow.Places[n].After
		switch {
		case (n.Bound == plan.Yielding || n.Bound == plan.Inherited) && !callee.all().Meets(follow.Possible(n)):
			n.Bound, n.Level = plan.Unbound, 0
		case n.Bound == plan.Unbound && !after.Nullable && !after.Listed.Empty() && after.Listed.Within(callee.all()):
			n.Bound, n.Level = plan.Yielding, callee.tightest(after.Listed)+1
		}
	})
	var rank func(call *plan.Node)
	rank = func(call *plan.Node) {
		r := call.Rule
		r.Yields = r.Yields || call.Bound != plan.Firm
		if r.Ranked {
			return
		}
		r.Ranked = true
		r.Walk(func(inner *plan.Node) {
			if inner.Bound == plan.Inherited {
				rank(inner)
			}
		})
	}
	p.Walk(func(n *plan.Node) {
		if n.Bound == plan.Firm || n.Bound == plan.Yielding {
			rank(n)
		}
	})
	for _, r := range p.Rules {
		if !r.Ranked {
			r.Walk(disinherit)
		}
	}
}

// offerLevels gives a call the level of an empty alternative that can come right after it, which then ends first.
// It is told that level for the end of the steps, and returns it for their start.
//
//	Try = "try" E Catch .   Catch = PREC(try) | "catch" E .
func offerLevels(g *grammar.Grammar, steps []*plan.Node, level int) int {
	for _, n := range slices.Backward(steps) {
		if n.Op == plan.Call && level > 0 && (n.Bound == plan.Unbound || n.Bound == plan.Inherited) {
			n.Bound, n.Level = plan.Yielding, operandLevel(g, level)
		}
		offerLevels(g, n.Body, level)
		for _, b := range n.Branches {
			offerLevels(g, b.Body, level)
		}
		if !n.Start().Nullable {
			level = 0
		} else {
			level = cmp.Or(emptyLevel(n), level)
		}
	}
	return level
}

// emptyLevel returns the level of the first alternative that ends if n matches nothing, or 0.
func emptyLevel(n *plan.Node) int {
	steps := n.Body
	switch n.Op {
	case plan.End:
		return n.Level
	case plan.Call:
		steps = n.Rule.Body
	case plan.OneOf:
		steps = n.Branches[slices.IndexFunc(n.Branches, func(b *plan.Branch) bool { return b.Start().Nullable })].Body
	}
	for _, inner := range steps {
		if level := emptyLevel(inner); level > 0 {
			return level
		}
	}
	return 0
}

// disinherit is for the steps of a rule that has no level to pass on.
func disinherit(n *plan.Node) {
	if n.Bound == plan.Inherited {
		n.Bound = plan.Unbound
	}
}

// A ranking holds the first terminals of some operators, by level.
type ranking map[int]plan.Set

func (r ranking) all() (set plan.Set) {
	for _, terminals := range r {
		set = set.Union(terminals)
	}
	return set
}

// tightest returns the highest level of some of the terminals.
func (r ranking) tightest(terminals plan.Set) (most int) {
	for level, set := range r {
		if set.Meets(terminals) {
			most = max(most, level)
		}
	}
	return most
}

type operatorIndex map[*plan.Rule]ranking

// of returns the operators with a level that can continue r where it could end.
func (x operatorIndex) of(r *plan.Rule) ranking {
	if x[r] != nil {
		return x[r]
	}
	operators := ranking{}
	x[r] = operators
	r.Walk(func(n *plan.Node) {
		if n.Bound == plan.Inherited {
			for level, set := range x.of(n.Rule) {
				operators[level] = operators[level].Union(set)
			}
		}
		if n.HasLevels() && n.Start().Nullable {
			for _, b := range n.Branches {
				operators[b.Level] = operators[b.Level].Union(b.Start().First)
			}
		}
	})
	delete(operators, 0)
	return operators
}

// withoutIdleEnds drops each End that no decision gets to without a token, where it can settle nothing.
// It is told, and reports, whether one may be just behind.
func withoutIdleEnds(steps []*plan.Node, open bool) (kept []*plan.Node, stillOpen bool) {
	kept = slices.DeleteFunc(slices.Clone(steps), func(n *plan.Node) bool {
		switch {
		case n.Op == plan.Guard:
			n.Body, open = withoutIdleEnds(n.Body, open)
		case n.Decides():
			open = n.Op != plan.OneOf
			for _, b := range n.Branches {
				body, empty := withoutIdleEnds(b.Body, true)
				b.Body, open = body, open || empty
			}
		case n.Parses():
			open = open && n.Start().Nullable
		}
		return n.Op == plan.End && !open
	})
	return kept, open
}
