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
	beats  func(x, y *branch) bool // where both match
}

type state struct {
	nodes     []int // of the NFA, just after the last character
	next      []int // by class
	from, via int   // the state and the class that first led here

	ends   []*branch // that match here, by kind
	winner *branch
	rival  *branch // set if it and winner cannot be told apart

	opens  []*branch // whose opener matches here
	within []int     // the kinds that wait for a closer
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
	a.states[0].ends, a.states[0].opens = nil, nil // an empty token is reported, and never scanned
	if !b.chooseWinners(a) {
		return nil
	}
	return a
}

// addPattern adds to the scanner the automaton that accepts p as t, and returns its start.
func (b *builder) addPattern(t *check.Terminal, p *check.Pattern) int {
	a := b.subsets([]*branch{{Terminal: t, head: p}}, nil)
	if a == nil || !b.chooseWinners(a) {
		b.overflowed = true
		return None
	}
	return b.add(a, false)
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
		b.step(c, &a.states[i], moves)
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

// step fills moves with the nodes that each class leads to from st, and
// notes the branches that end there without reading more.
func (b *builder) step(c *closure, st *state, moves [][]int) {
	var final []int
	items := c.of(st.nodes)
	b.work += len(items) + len(moves)
	for _, item := range items {
		node, barred := &c.nodes[item/2], item%2 == 1
		if len(node.next) == 0 {
			final = append(final, item/2)
		}
		if node.waits {
			st.within = append(st.within, node.branch.Kind)
		}
		b.work += len(node.classes)
		for _, class := range node.classes {
			if !barred || class != c.lf {
				moves[class] = append(moves[class], node.next[0])
			}
		}
	}
	slices.Sort(final)
	slices.Sort(st.within)
	st.within = slices.Compact(st.within)
	for _, i := range final {
		br, list := c.nodes[i].branch, &st.ends
		if br.delimited != nil {
			list = &st.opens
		}
		// Of one token's branches, the first wins.
		if n := len(*list); n == 0 || (*list)[n-1].Kind != br.Kind {
			*list = append(*list, br)
		}
	}
}

// appendKey encodes a list, to look it up in a map.
func appendKey(key []byte, list []int) []byte {
	for _, n := range list {
		key = binary.AppendVarint(key, int64(n))
	}
	return key
}
