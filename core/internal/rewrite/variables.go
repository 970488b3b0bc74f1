package rewrite

import (
	"maps"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// mentions counts how often the steps name each variable.
func mentions(steps []*plan.Node) map[*plan.Var]int {
	counts := map[*plan.Var]int{}
	plan.Walk(steps, func(n *plan.Node) { n.EachVar(func(v **plan.Var) { counts[*v]++ }) })
	return counts
}

// rename replaces variables in the steps.
func rename(steps []*plan.Node, to map[*plan.Var]*plan.Var) {
	plan.Walk(steps, func(n *plan.Node) {
		n.EachVar(func(v **plan.Var) {
			if other := to[*v]; other != nil {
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
		if own := *v; !inherited[v] {
			fresh[v] = &own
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
