package dfa

import (
	"encoding/binary"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// An automaton is the result of subset construction. Its states are in
// breadth-first order, the start first.
type automaton struct {
	states []state
}

type state struct {
	nodes     []int // of the NFA, just after the last character
	next      []int // by class
	from, via int   // the state and the class that first led here

	ends   []*branch // that match here, by kind
	winner *branch
	rival  *branch // set if it and winner cannot be told apart
}

// determinize returns the automaton for those of lex's tokens that are wanted,
// or nil after reporting that it grows too large.
func (b *builder) determinize(lex *lexicon, want func(token) bool) *automaton {
	var list []*branch
	for _, t := range lex.tokens {
		if want(t) {
			list = append(list, branches(t.Terminal, t.pattern)...)
		}
	}
	a := b.subsets(list, lex.skip)
	if a == nil {
		return nil
	}
	a.states[0].ends = nil // an empty token is reported, and never scanned
	if !b.chooseWinners(a) {
		return nil
	}
	return a
}

// automatonOf returns the automaton that accepts p as t, or nil as determinize does.
func (b *builder) automatonOf(t *check.Terminal, p *check.Pattern) *automaton {
	a := b.subsets([]*branch{{Terminal: t, head: p}}, nil)
	if a == nil || !b.chooseWinners(a) {
		return nil
	}
	return a
}

// subsets runs the subset construction. No text starts with one of skip.
func (b *builder) subsets(list []*branch, skip runeset.Set) *automaton {
	n := newNFA(b.alphabet, list)
	c := &closure{nfa: n, seen: make([]int, 2*len(n.nodes))}
	a := &automaton{states: []state{{nodes: n.starts}}}
	index := map[string]int{}
	moves := make([][]int, len(b.alphabet.classes))
	var key []byte
	for i := 0; i < len(a.states); i++ {
		if len(a.states) > maxStates+len(n.nodes) || b.work > maxWork {
			b.reportBlowUp(n, a)
			return nil
		}
		a.states[i].ends = b.step(c, a.states[i].nodes, moves)
		if i == 0 {
			for _, class := range b.alphabet.classesOf(skip) {
				moves[class] = nil
			}
		}
		next := slices.Repeat([]int{None}, len(moves))
		for class, nodes := range moves {
			if len(nodes) == 0 {
				continue
			}
			slices.Sort(nodes)
			nodes = slices.Compact(nodes)
			key = appendKey(key[:0], nodes)
			to, known := index[string(key)]
			if !known {
				to, index[string(key)] = len(a.states), len(a.states)
				a.states = append(a.states, state{nodes: slices.Clone(nodes), from: i, via: class})
			}
			next[class], moves[class] = to, nodes[:0]
		}
		a.states[i].next = next
	}
	return a
}

// step fills moves with the nodes that each class leads to from nodes, and
// returns the branches that end without reading more.
func (b *builder) step(c *closure, nodes []int, moves [][]int) []*branch {
	var final []int
	items := c.of(nodes)
	b.work += len(items) + len(moves)
	for _, item := range items {
		node, barred := &c.nodes[item/2], item%2 == 1
		if len(node.next) == 0 {
			final = append(final, item/2)
		}
		b.work += len(node.classes)
		for _, class := range node.classes {
			if !barred || class != c.lf {
				moves[class] = append(moves[class], node.next[0])
			}
		}
	}
	slices.Sort(final)
	var ends []*branch
	for _, i := range final {
		// Of one token's branches, the first wins.
		if br := c.nodes[i].branch; len(ends) == 0 || ends[len(ends)-1].Kind != br.Kind {
			ends = append(ends, br)
		}
	}
	return ends
}

// appendKey encodes a list, to look it up in a map.
func appendKey(key []byte, list []int) []byte {
	for _, n := range list {
		key = binary.AppendVarint(key, int64(n))
	}
	return key
}
