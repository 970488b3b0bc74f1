package rewrite

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

func (w *rewriter) anyTerminal() plan.Set {
	var kinds []int
	for _, t := range w.g.Terminals {
		if t.Role != check.EOF && t.Role != check.Pragma && t.Role != check.Error {
			kinds = append(kinds, t.Kind)
		}
	}
	return plan.SetOf(kinds...)
}

// narrowAny takes out of each ANY the terminals that something beside it starts with. It reports whether there is one.
//
//	{ ANY } ";"   becomes   { all but ";" } ";"
func (w *rewriter) narrowAny(rules []*plan.Rule) (found bool) {
	warned := map[*grammar.Expr]bool{}
	for _, r := range rules {
		var anys []*plan.Node
		r.Walk(func(n *plan.Node) {
			if isAny(n) {
				anys = append(anys, n)
			}
		})
		if anys == nil {
			continue
		}
		found = true
		for _, part := range r.Parts() {
			narrowIn(part.Body, nil)
		}
		for _, n := range anys {
			n.Listed = n.Set
			if n.Set.Empty() && !warned[n.Source] {
				warned[n.Source] = true
				w.diags.Warnf(n.Source.Pos, "this ANY matches no token: all of them are taken by what stands beside it")
			}
		}
	}
	return found
}

func isAny(n *plan.Node) bool { return n.Op == plan.Match && n.Kind == plan.None }

// narrowIn narrows each ANY in the steps, which after follows within their rule.
func narrowIn(steps []*plan.Node, after plan.Set) {
	for i, n := range steps {
		rest := plan.StartOf(steps[i+1:])
		next := rest.First
		if rest.Nullable {
			next = next.Union(after)
		}
		narrowIn(n.Body, next)
		own := n.Start()
		for j, b := range n.Branches {
			if n.Op == plan.Repeat {
				narrowIn(b.Body, next.Union(withoutAny(n)))
			} else {
				narrowIn(b.Body, next)
			}
			if n.Op != plan.OneOf {
				exclude(b.Body, next)
			}
			for k, sibling := range n.Branches {
				if k == j {
					continue
				}
				start := sibling.Start()
				exclude(b.Body, start.First)
				if start.Nullable {
					exclude(b.Body, next)
				}
			}
		}
		if own.Nullable {
			exclude(steps[i+1:], n.Start().First)
		}
	}
}

// withoutAny returns the terminals other than ANY that a loop starts with.
func withoutAny(loop *plan.Node) (set plan.Set) {
	leadingSteps([]*plan.Node{loop}, func(n *plan.Node) bool {
		if !isAny(n) {
			set = set.Union(n.Start().First)
		}
		return n.Start().Nullable
	})
	return set
}

// exclude takes set out of each ANY that the steps can start with.
func exclude(steps []*plan.Node, set plan.Set) {
	leadingSteps(steps, func(n *plan.Node) bool {
		if isAny(n) {
			n.Set = n.Set.Minus(set)
		}
		return n.Start().Nullable
	})
}
