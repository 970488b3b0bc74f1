package dfa

import (
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// An nfa is Thompson's automaton for some branches. The nodes of each branch
// are consecutive and follow the one in which it ends.
type nfa struct {
	alphabet *alphabet
	nodes    []nfaNode
	starts   []int
	lf       int // the class of LF
}

// An nfaNode reads one of classes and goes to next[0], or reads nothing and
// goes to each of next. With no next, its branch ends.
type nfaNode struct {
	branch  *branch
	reads   bool
	classes []int
	next    []int
	barsLF  bool // the next character read must not be LF
	waits   bool // for the closer of an UNTIL
}

func newNFA(a *alphabet, list []*branch) *nfa {
	n := &nfa{alphabet: a, lf: a.classesOf(lf)[0]}
	for _, br := range list {
		next := n.add(nfaNode{branch: br})
		if br.tail != nil {
			next = n.compile(br, br.tail, next)
		}
		n.starts = append(n.starts, n.compile(br, br.head, next))
	}
	return n
}

func (n *nfa) add(node nfaNode) int {
	n.nodes = append(n.nodes, node)
	return len(n.nodes) - 1
}

// compile returns the node that matches p and goes on to next.
func (n *nfa) compile(br *branch, p *check.Pattern, next int) int {
	read := func(classes []int, next int) int {
		return n.add(nfaNode{branch: br, reads: true, classes: classes, next: []int{next}})
	}
	fork := func(next ...int) int { return n.add(nfaNode{branch: br, next: next}) }
	switch p.Op {
	case grammar.Chars:
		if p != lineEnd {
			return read(n.alphabet.classesIn(p), next)
		}
		readLF := read([]int{n.lf}, next)
		lone := n.add(nfaNode{branch: br, next: []int{next}, barsLF: true})
		return fork(readLF, read(n.alphabet.classesOf(cr), fork(readLF, lone)))
	case grammar.Choice:
		starts := make([]int, len(p.Items))
		for i, item := range p.Items {
			starts[i] = n.compile(br, item, next)
		}
		return fork(starts...)
	case grammar.Option:
		return fork(n.compile(br, p.Items[0], next), next)
	case grammar.Loop:
		head := fork()
		body := n.compile(br, p.Items[0], head)
		n.nodes[head].next = []int{body, next}
		return head
	case grammar.Until:
		return n.until(br, p.Items, next)
	}
	for _, item := range slices.Backward(p.Items) {
		next = n.compile(br, item, next)
	}
	return next
}

// until returns the node that matches up to the first occurrence of some characters. As with
// Knuth, Morris and Pratt, there is a node for each number of them that have just been read.
func (n *nfa) until(br *branch, text []*check.Pattern, next int) int {
	var distinct []*check.Pattern
	symbols, nodes := make([]int, len(text)), make([]int, len(text), len(text)+1)
	for i, char := range text {
		symbols[i] = slices.IndexFunc(distinct, func(p *check.Pattern) bool { return p.Set.Equal(char.Set) })
		if symbols[i] < 0 {
			symbols[i], distinct = len(distinct), append(distinct, char)
		}
		nodes[i] = n.add(nfaNode{branch: br, waits: true})
	}
	nodes = append(nodes, next)
	moves := make([]map[int]int, len(text)) // by symbol; any other leads back to the start
	for i, fallback := 0, 0; i < len(text); i++ {
		moves[i] = map[int]int{}
		if i > 0 {
			maps.Copy(moves[i], moves[fallback])
			fallback = moves[fallback][symbols[i]]
		}
		moves[i][symbols[i]] = i + 1
		var ways []int
		other := runeset.All()
		for _, symbol := range slices.Sorted(maps.Keys(moves[i])) {
			ways, other = append(ways, n.compile(br, distinct[symbol], nodes[moves[i][symbol]])), other.Minus(distinct[symbol].Set)
		}
		ways = append(ways, n.add(nfaNode{branch: br, reads: true, classes: n.alphabet.classesOf(other), next: nodes[:1]}))
		n.nodes[nodes[i]].next = ways
	}
	return nodes[0]
}

// A closure visits the nodes that are reached without reading.
type closure struct {
	*nfa
	seen  []int // by item: the round in which it was last visited
	round int
	items []int // 2*node, plus 1 if LF is barred
}

// of returns the items reached from nodes. They last until the next call.
func (c *closure) of(nodes []int) []int {
	c.round++
	c.items = c.items[:0]
	push := func(item int) {
		if c.seen[item] != c.round {
			c.seen[item], c.items = c.round, append(c.items, item)
		}
	}
	for _, node := range nodes {
		push(2 * node)
	}
	for i := 0; i < len(c.items); i++ {
		node, barred := &c.nodes[c.items[i]/2], c.items[i]%2
		if node.barsLF {
			barred = 1
		}
		if !node.reads {
			for _, next := range node.next {
				push(2*next + barred)
			}
		}
	}
	return c.items
}
