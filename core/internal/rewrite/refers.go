package rewrite

import "github.com/cocotag/cocotag/core/internal/plan"

// A step that stands for others takes over their Refers, so that completion offers the names of every reading.

// shareRefers makes the steps stand for others of the same shape too.
func shareRefers(shared, others []*plan.Node) {
	for i, n := range shared {
		n.Refers = n.Refers.Union(others[i].Refers)
	}
}

// startReference notes that a reference to names of some kinds can start where the steps do.
func startReference(steps []*plan.Node, kinds plan.Set) {
	if kinds.Empty() {
		return
	}
	leadingSteps(steps, func(n *plan.Node) bool {
		n.Refers = n.Refers.Union(kinds)
		return n.Op == plan.Call && n.Rule.Start.Nullable
	})
}
