package rewrite

import "github.com/cocotag/cocotag/core/internal/plan"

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
	fresh, set := map[*plan.Var]*plan.Var{}, map[*plan.Var]bool{}
	inherited := map[*plan.Var]bool{} // read before they are set, as a left operand is
	local := func(v *plan.Var) {
		if own := *v; fresh[v] == nil {
			fresh[v] = &own
		}
	}
	plan.Walk(steps, func(n *plan.Node) {
		switch n.Op {
		case plan.Mark:
			local(n.Var)
		case plan.Store, plan.Copy:
			if inherited[n.From] = inherited[n.From] || !set[n.From]; !inherited[n.From] {
				local(n.From)
			}
		case plan.Reduce:
			for _, v := range n.Reduction.Vars {
				local(v)
			}
		}
		n.EachVar(func(v **plan.Var) { set[*v] = true })
	})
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
