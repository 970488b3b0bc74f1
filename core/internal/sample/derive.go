package sample

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// A derivation is a sentence and the goals that it reaches.
type derivation struct {
	terminals [][]int // for each token, the kinds that it may have
	reached   map[goal]bool
}

// A deriver makes one derivation.
type deriver struct {
	*sampler
	derivation
	aim     goal
	left    int  // steps, after which it takes the cheapest way out
	curious bool // it prefers what is not yet covered
}

// pathTo returns the nodes from the start down to n. With detours it takes a few callers at random.
func (s *sampler) pathTo(n *node, detours bool) (path []*node) {
	spare := 0
	if detours {
		spare = 1 + s.rand.IntN(4)
	}
	for n != nil {
		switch path = append(path, n); {
		case n.parent != nil:
			n = n.parent
		case spare > 0 && len(n.callers) > 0:
			n, spare = n.callers[s.rand.IntN(len(n.callers))], spare-1
		case n == s.start:
			n = nil
		default:
			n = n.callers[0]
		}
	}
	slices.Reverse(path)
	return path
}

// derive follows path to aim, and is free elsewhere for about size steps.
func (s *sampler) derive(path []*node, aim goal, size int, curious bool) *derivation {
	d := &deriver{s, derivation{reached: map[goal]bool{}}, aim, size, curious}
	d.node(s.start, path)
	return &d.derivation
}

// node derives n. The path is empty, or starts with n.
func (d *deriver) node(n *node, path []*node) {
	onward := func(item *node) []*node {
		if len(path) > 1 && path[1] == item {
			return path[1:]
		}
		return nil
	}
	switch n.op {
	case grammar.Literal:
		d.left--
		d.terminals = append(d.terminals, n.kinds)
	case grammar.Sequence, grammar.Symbol:
		for _, item := range n.items {
			d.node(item, onward(item))
		}
	case grammar.Choice:
		item := n.items[d.choose(n, path)]
		d.node(item, onward(item))
	default:
		for round := range d.choose(n, path) {
			if round > 0 {
				path = nil
			}
			d.node(n.items[0], onward(n.items[0]))
		}
	}
}

// choose returns the item of a Choice to take, or how often to take an Option or Loop.
func (d *deriver) choose(n *node, path []*node) (choice int) {
	switch {
	case len(path) == 1:
		choice = d.aim.choice
	case len(path) > 1 && n.op == grammar.Choice:
		choice = slices.Index(n.items, path[1])
	case len(path) > 1 && n.op == grammar.Option:
		choice = once
	case len(path) > 1:
		choice = max(once, d.pick(n))
	default:
		choice = d.pick(n)
	}
	if d.reached[goal{n, choice}] = true; n.op != grammar.Loop || choice < twice {
		return choice
	}
	d.reached[goal{n, once}] = true
	return choice + d.rand.IntN(max(d.left, 0)/40+1)
}

func (d *deriver) pick(n *node) int {
	count := len(n.items)
	switch n.op {
	case grammar.Option:
		count = once + 1
	case grammar.Loop:
		count = twice + 1
	}
	if count > 1 {
		d.left--
	}
	var best []int
	least := never
	for choice := range count {
		g, cost := goal{n, choice}, 0
		if part := g.part(); part != nil {
			cost = part.cost + 1
		}
		switch {
		case cost > never:
			continue
		case d.left <= 0:
		case d.curious && !d.covered[g] && !d.reached[g]:
			cost = -1
		default:
			cost = 0
		}
		if cost < least {
			least, best = cost, best[:0]
		}
		if cost == least {
			best = append(best, choice)
		}
	}
	return best[d.rand.IntN(len(best))]
}
