package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// stopIdling makes a loop end on the tokens that its body would pass by, having
// chosen an empty alternative. Only a classic grammar can have such a loop.
func (a *analysis) stopIdling(n *plan.Node) {
	if n.Op != plan.Repeat {
		return
	}
	d, leave := a.Decisions[n], len(n.Branches)
	for i, b := range n.Branches {
		start := b.Start()
		for kind := range start.First.All() {
			if !start.Nullable || !slices.Contains(choices(d, kind), i) || !a.idles(b.Body, kind) {
				continue
			}
			token := plan.SetOf(kind)
			d.Cases[i], d.Cases[leave] = d.Cases[i].Minus(token), d.Cases[leave].Union(token)
			for j := range d.Trees {
				d.Trees[j].On = d.Trees[j].On.Minus(token)
			}
			d.Trees = slices.DeleteFunc(d.Trees, func(e plan.Edge) bool { return e.On.Empty() })
		}
	}
}

// idles reports whether the steps can end without looking beyond a token.
func (a *analysis) idles(steps []*plan.Node, kind int) bool {
	return !slices.ContainsFunc(steps, func(n *plan.Node) bool {
		switch {
		case n.Op == plan.Call || n.Op == plan.Jump:
			return !a.idles(n.Rule.Body, kind)
		case n.Decides():
			return !slices.ContainsFunc(choices(a.Decisions[n], kind), func(i int) bool {
				return i == len(n.Branches) || a.idles(n.Branches[i].Body, kind)
			})
		}
		return n.Op == plan.Match || !a.idles(n.Body, kind)
	})
}

// choices returns the branches that d can select on a token, unless a resolver has a say.
func choices(d *plan.Decision, kind int) (branches []int) {
	if slices.ContainsFunc(d.Asks, func(ask plan.Ask) bool { return ask.On.Has(kind) }) {
		return nil
	}
	var leaves func(*plan.Tree)
	leaves = func(t *plan.Tree) {
		if t.Edges == nil {
			branches = append(branches, t.Branch)
		}
		for _, e := range t.Edges {
			leaves(e.Then)
		}
	}
	for _, e := range d.Trees {
		if e.On.Has(kind) {
			leaves(e.Then)
			return branches
		}
	}
	if i := slices.IndexFunc(d.Cases, func(set plan.Set) bool { return set.Has(kind) }); i >= 0 {
		return []int{i}
	}
	if d.Default != plan.None {
		return []int{d.Default}
	}
	return nil
}
