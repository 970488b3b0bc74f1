package rewrite

import (
	"go/types"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// mentions counts how often the steps name each variable.
func mentions(steps []*plan.Node) map[*plan.Var]int {
	counts := map[*plan.Var]int{}
	plan.Walk(steps, func(n *plan.Node) { n.EachVar(func(v **plan.Var) { counts[*v]++ }) })
	return counts
}

// mentionsIn is mentions for a rule with its blocks.
func mentionsIn(r *plan.Rule) map[*plan.Var]int {
	counts := map[*plan.Var]int{}
	r.Walk(func(n *plan.Node) { n.EachVar(func(v **plan.Var) { counts[*v]++ }) })
	return counts
}

// rename replaces variables in the steps.
func rename(steps []*plan.Node, to map[*plan.Var]*plan.Var) {
	plan.Walk(steps, func(n *plan.Node) {
		n.EachVar(func(v **plan.Var) {
			if other := to[*v]; other != nil && !(*v).Shared {
				*v = other
			}
		})
	})
}

// freshLocals copies the steps, with new variables for those that they both set and use up.
func freshLocals(steps []*plan.Node) []*plan.Node {
	used, inherited := map[*plan.Var]bool{}, map[*plan.Var]bool{}
	var visit func([]*plan.Node, map[*plan.Var]bool)
	visit = func(steps []*plan.Node, set map[*plan.Var]bool) {
		for _, n := range steps {
			switch n.Op {
			case plan.Mark:
				used[n.Var] = true
			case plan.Store, plan.Copy:
				// What any path reads before setting it comes from outside, as a left operand does.
				used[n.From], inherited[n.From] = true, inherited[n.From] || !set[n.From]
			case plan.Reduce:
				for _, v := range n.Reduction.Vars {
					used[v] = true
				}
			}
			n.EachVar(func(v **plan.Var) { set[*v] = true })
			visit(n.Body, set)
			if n.Decides() {
				before := maps.Clone(set)
				for _, b := range n.Branches {
					own := maps.Clone(before)
					visit(b.Body, own)
					maps.Copy(set, own)
				}
			}
		}
	}
	visit(steps, map[*plan.Var]bool{})
	fresh := map[*plan.Var]*plan.Var{}
	for v := range used {
		if !inherited[v] {
			fresh[v] = new(*v)
		}
	}
	steps = plan.Clone(steps)
	rename(steps, fresh)
	return steps
}

// separateRounds gives each copy of a loop its own variables. One that two
// copies shared would be declared outside both, and keep its value from round to round.
func separateRounds(steps []*plan.Node) {
	plan.Walk(steps, func(n *plan.Node) {
		if n.Op == plan.Repeat {
			for _, b := range n.Branches {
				b.Body = freshLocals(b.Body)
			}
		}
	})
}

// withoutRelays drops each variable that only hands a value from one rule that has been opened up to the next.
// The counts are the mentions in the whole rule.
//
//	b = a; c = b   becomes   c = a
func withoutRelays(steps []*plan.Node, counts map[*plan.Var]int) (kept []*plan.Node) {
	var last *plan.Node // a Store into a relay, with nothing since that makes code
	for _, n := range steps {
		n.Body = withoutRelays(n.Body, counts)
		for _, b := range n.Branches {
			b.Body = withoutRelays(b.Body, counts)
		}
		switch {
		case n.Op == plan.Wrap || n.Op == plan.Mark && n.Var.Holds == plan.TreeMark:
		case last != nil && n.Op == plan.Store && n.From == last.Captures[0].Var && len(n.Captures) > 0:
			n.From = last.From
			kept = slices.DeleteFunc(kept, func(other *plan.Node) bool { return other == last })
			fallthrough
		default:
			last = nil
			if isRelay(n, counts) {
				last = n
			}
		}
		kept = append(kept, n)
	}
	return kept
}

// isRelay reports whether n moves a value, as it is, to a variable that is read once.
func isRelay(n *plan.Node, counts map[*plan.Var]int) bool {
	if n.Op != plan.Store || n.From.Holds != plan.Value || len(n.Captures) != 1 {
		return false
	}
	c := n.Captures[0]
	return c.Adapt == grammar.AsIs && c.Var.Holds == plan.Value && !c.Var.Pinned && !c.Var.Shared && counts[c.Var] == 2 && types.Identical(c.Var.Type, n.From.Type)
}
