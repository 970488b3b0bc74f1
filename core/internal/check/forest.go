package check

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/graph"
)

const none = -1

// A forest is the rules laid out for analysis in linear time. Node i is rule i;
// the nodes of the productions follow, each after its parent.
type forest struct {
	nodes []node
	uses  [][]int // by rule: the nodes that refer to it
}

type node struct {
	expr   *grammar.Expr // nil for a rule
	parent int
	owner  int // the rule that it is in
	target int // the rule that it refers to, or none
}

func newForest(g *Grammar) *forest {
	rules := g.Source.Rules
	f := &forest{uses: make([][]int, len(rules))}
	index := make(map[*grammar.Rule]int, len(rules))
	for i, r := range rules {
		index[r] = i
		f.nodes = append(f.nodes, node{parent: none, owner: i, target: none})
	}
	var add func(e *grammar.Expr, parent int)
	add = func(e *grammar.Expr, parent int) {
		if e == nil {
			e = &grammar.Expr{Op: grammar.Any} // what was lost causes no further faults
		}
		self, n := len(f.nodes), node{expr: e, parent: parent, owner: f.nodes[parent].owner, target: none}
		if e.Op == grammar.Symbol && g.RuleOf[e] != nil {
			n.target = index[g.RuleOf[e]]
			f.uses[n.target] = append(f.uses[n.target], self)
		}
		f.nodes = append(f.nodes, n)
		for _, item := range e.Items {
			add(item, self)
		}
	}
	for i, r := range rules {
		for _, p := range r.Productions {
			if r.Damaged {
				add(nil, i)
			} else {
				add(p.Body, i)
			}
		}
	}
	return f
}

// needsAll reports whether n matches only by matching each of its items.
func (n node) needsAll() bool {
	return n.expr != nil && (n.expr.Op == grammar.Sequence || n.expr.Op == grammar.Group)
}

// lacking counts, for each node, the parts that keep it from deriving a
// sentence or, without terminals, the empty one. A node with 0 derives it.
func (f *forest) lacking(terminals bool) []int {
	lack := make([]int, len(f.nodes))
	var done []int
	for i, n := range f.nodes {
		switch {
		case n.needsAll():
			lack[i] = len(n.expr.Items)
		case n.expr == nil, n.target != none, n.expr.Op == grammar.Choice:
			lack[i] = 1
		case n.expr.Op == grammar.Symbol, n.expr.Op == grammar.Literal, n.expr.Op == grammar.Any, n.expr.Op == grammar.Chars:
			if !terminals {
				lack[i] = 1
			}
		}
		if lack[i] == 0 {
			done = append(done, i)
		}
	}
	supply := func(i int) {
		if lack[i] > 0 {
			if lack[i]--; lack[i] == 0 {
				done = append(done, i)
			}
		}
	}
	for i := 0; i < len(done); i++ {
		if n := f.nodes[done[i]]; n.expr != nil {
			supply(n.parent)
		} else {
			for _, use := range f.uses[n.owner] {
				supply(use)
			}
		}
	}
	return lack
}

// references returns the graph of the references between rules that are reached
// from their rule through nodes that pass, and the first reference of each edge.
func (f *forest) references(pass func(i int) bool) (graph.Graph, map[[2]int]*grammar.Expr) {
	g, first := make(graph.Graph, len(f.uses)), map[[2]int]*grammar.Expr{}
	reached := make([]bool, len(f.nodes))
	for i, n := range f.nodes {
		reached[i] = n.expr == nil || reached[n.parent] && pass(i)
		if edge := [2]int{n.owner, n.target}; reached[i] && n.target != none && first[edge] == nil {
			g[n.owner], first[edge] = append(g[n.owner], n.target), n.expr
		}
	}
	return g, first
}
