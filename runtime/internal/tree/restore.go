package tree

import "slices"

// Where a label wants the text of a rule of terminals, the parser takes those as a group and calls no rule.

// A task is a step in copying a tree.
type task struct {
	do   action
	node int32 // its index; for a rule that is put back, its symbol
}

type action int

const (
	copyNode action = iota
	beginRule
	endRule
	endRestored
)

// restoreRules gives such rules their nodes.
func (t *Tree) restoreRules() {
	m, copied := &matcher{Tree: t}, make([]node, 0, len(t.nodes)+len(t.nodes)/8)
	var firsts, children []int32
	end := t.base
	for tasks := []task{{copyNode, t.root()}}; len(tasks) > 0; {
		next := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		switch {
		case next.do == beginRule:
			firsts = append(firsts, int32(len(copied)))
		case next.do != copyNode:
			n := node{firsts[len(firsts)-1], end, none, next.node}
			if next.do == endRule {
				n.state, n.symbol = t.nodes[next.node].state, t.nodes[next.node].symbol
			}
			firsts, copied = firsts[:len(firsts)-1], append(copied, n)
		case !t.nodes[next.node].isRule():
			copied, end = append(copied, t.nodes[next.node]), t.nodes[next.node].end
		case t.ruleOf(next.node).inPlace:
			firsts, tasks = append(firsts, int32(len(copied))), m.regroup(append(tasks, task{endRule, next.node}), next.node)
		default:
			firsts, tasks = append(firsts, int32(len(copied))), append(tasks, task{endRule, next.node})
			children = t.backward(children[:0], next.node)
			for _, child := range children {
				tasks = append(tasks, task{copyNode, child})
			}
		}
	}
	t.nodes = copied
}

// regroup pushes the tasks for the children of a rule that lacks some nodes.
func (m *matcher) regroup(tasks []task, parent int32) []task {
	var few [8]instruction
	open, own, path, copied := few[:0], len(tasks), m.match(parent), 0
	copyUpTo := func(end int) {
		for ; copied < end; copied++ {
			tasks = append(tasks, task{copyNode, m.children[copied]})
		}
	}
	for _, f := range path {
		copyUpTo(int(f.child))
		switch in := m.rule.program[f.at]; in.op {
		case openRule:
			tasks, open = append(tasks, task{do: beginRule}), append(open, in)
		case openLabel:
			open = append(open, in)
		case closeGroup:
			if in, open = open[len(open)-1], open[:len(open)-1]; in.op == openRule {
				tasks = append(tasks, task{endRestored, in.arg})
			}
		}
	}
	copyUpTo(len(m.children))
	slices.Reverse(tasks[own:])
	return tasks
}
