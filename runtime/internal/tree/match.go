package tree

import (
	"cmp"
	"slices"
)

// The parser does not tell which part of a rule as it is written has taken a child: after factoring it
// may not know until much later. So that is found out afterwards, by matching the children against the
// rule. Where several ways fit, the matcher prefers what the parser does, and it knows what resolvers said.

// What it costs to depart from the rule, as a node with an error does.
const (
	costOfLack   = 1 // a part that has no child
	costOfExcess = 2 // a child that is no part
)

// A matcher follows all the ways through a rule at once.
type matcher struct {
	*Tree
	rule     *rule
	children []int32
	tolerant bool

	threads, ready, later []thread
	pending               []thread
	trail                 []footprint
	seen                  []int // by instruction: the last round that got there
	round                 int
	path                  []footprint
}

// A thread is one way. Lists of them are ordered by cost, and then by preference.
type thread struct{ at, cost, trail int32 }

// A footprint says that a way has opened or closed a group before some child, or has taken that child.
type footprint struct{ at, child, previous int32 }

// match returns the best way through the rule of a node. That, and m.children, are good until the next call.
func (m *matcher) match(parent int32) []footprint {
	m.rule, m.children = m.ruleOf(parent), m.backward(m.children[:0], parent)
	slices.Reverse(m.children)
	last, ok := m.run(false)
	if !ok {
		last, _ = m.run(true)
	}
	m.path = m.path[:0]
	for ; last != none; last = m.trail[last].previous {
		m.path = append(m.path, m.trail[last])
	}
	slices.Reverse(m.path)
	return m.path
}

// run returns the end of the best way's trail, if there is a way.
func (m *matcher) run(tolerant bool) (last int32, ok bool) {
	m.tolerant, m.trail, m.threads = tolerant, m.trail[:0], append(m.threads[:0], thread{trail: none})
	for i, child := range m.children {
		m.spread(int32(i))
		m.threads = m.threads[:0]
		for _, t := range m.ready {
			if cost, fits := m.fit(m.rule.program[t.at], &m.nodes[child]); fits {
				m.threads = append(m.threads, thread{t.at + 1, t.cost + cost, m.note(t, int32(i))})
			}
			if tolerant {
				m.threads = append(m.threads, thread{t.at, t.cost + costOfExcess, t.trail})
			}
		}
		if tolerant {
			slices.SortStableFunc(m.threads, func(a, b thread) int { return cmp.Compare(a.cost, b.cost) })
		}
	}
	m.spread(int32(len(m.children)))
	for _, t := range m.ready {
		if m.rule.program[t.at].op == accept {
			return t.trail, true
		}
	}
	return none, false
}

// fit reports whether an instruction can take a child, and at what cost.
func (m *matcher) fit(in instruction, child *node) (cost int32, fits bool) {
	if child.isRule() {
		return 0, in.op == take && in.arg == child.symbol
	}
	byAny := m.grammar.States[child.state].Listed.Only() == none
	switch {
	case in.op == takeAny && !byAny:
		return costOfLack, m.tolerant // it may have been left with one terminal
	case in.op == take:
		return 0, !byAny && int(in.arg) == m.grammar.terminalOf(child)
	}
	return 0, in.op == takeAny
}

func (m *matcher) note(t thread, child int32) int32 {
	m.trail = append(m.trail, footprint{t.at, child, t.trail})
	return int32(len(m.trail) - 1)
}

// spread takes the threads as far as they get before some child. Those that then wait for one are ready.
func (m *matcher) spread(child int32) {
	if len(m.seen) < len(m.rule.program) {
		m.seen = make([]int, len(m.rule.program))
	}
	m.round++
	m.ready, m.later = m.ready[:0], m.later[:0]
	for i, j := 0, 0; i < len(m.threads) || j < len(m.later); {
		if j == len(m.later) || i < len(m.threads) && m.threads[i].cost <= m.later[j].cost {
			m.follow(m.threads[i], child)
			i++
		} else {
			m.follow(m.later[j], child)
			j++
		}
	}
}

// follow takes t along all the ways that cost nothing, and leaves the others for later.
func (m *matcher) follow(t thread, child int32) {
	for {
		for stopped := false; !stopped && m.seen[t.at] != m.round; t.at++ {
			m.seen[t.at] = m.round
			switch in := m.rule.program[t.at]; in.op {
			case split:
				m.pending = append(m.pending, thread{in.arg, t.cost, t.trail})
			case jump:
				t.at = in.arg - 1
			case openLabel, openRule, closeGroup:
				t.trail = m.note(t, child)
			case resolver:
				stopped = !m.wasTrue(in.arg, child)
			default:
				m.ready, stopped = append(m.ready, t), true
			}
			if stopped && m.tolerant && m.rule.program[t.at].op != accept {
				m.later = append(m.later, thread{t.at + 1, t.cost + costOfLack, t.trail})
			}
		}
		last := len(m.pending) - 1
		if last < 0 {
			return
		}
		t, m.pending = m.pending[last], m.pending[:last]
	}
}

// wasTrue reports whether a resolver chose its branch before some child. If no text follows in the rule, it may have.
func (m *matcher) wasTrue(resolver, child int32) bool {
	i := slices.IndexFunc(m.children[child:], func(i int32) bool { return m.start(i) != none })
	if i < 0 {
		return true
	}
	offset := m.start(m.children[int(child)+i])
	i, _ = slices.BinarySearchFunc(m.resolved, offset, func(r resolved, offset int32) int { return cmp.Compare(r.offset, offset) })
	for ; i < len(m.resolved) && m.resolved[i].offset == offset; i++ {
		if m.resolved[i].resolver == resolver {
			return true
		}
	}
	return false
}

// A group is a label, or a rule that was parsed in place, that is open.
type group struct {
	instruction
	from int32 // the index of its first child
}

// labelled calls visit with the children of a node that give each value of a label, inner labels first.
func (m *matcher) labelled(parent int32, visit func(label int32, children []int32)) {
	var few [4]group
	open := few[:0]
	for _, f := range m.match(parent) {
		switch in := m.rule.program[f.at]; in.op {
		case openLabel, openRule:
			open = append(open, group{instruction: in, from: f.child})
		case closeGroup:
			g := open[len(open)-1]
			if open = open[:len(open)-1]; g.op == openLabel {
				visit(g.arg, m.children[g.from:f.child])
			}
		}
	}
}

// Label returns the innermost label or field under which n stands in its parent.
func (n Node) Label() string {
	t := n.tree
	if t == nil || n.between {
		return ""
	}
	t.labelling.Do(t.findLabels)
	if i := t.labels[n.index]; i > 0 {
		return t.ruleOf(t.parent(n.index)).labels[i-1].name
	}
	return ""
}

func (t *Tree) ruleOf(i int32) *rule { return &t.grammar.rules[^t.nodes[i].symbol] }

func (t *Tree) findLabels() {
	t.labels = make([]int32, len(t.nodes))
	m := &matcher{Tree: t}
	for parent := range int32(len(t.nodes)) {
		if n := &t.nodes[parent]; !n.isRule() || n.symbol == vacant || t.ruleOf(parent).labels == nil {
			continue
		}
		m.labelled(parent, func(label int32, children []int32) {
			for _, child := range children {
				t.labels[child] = cmp.Or(t.labels[child], label+1)
			}
		})
	}
}
