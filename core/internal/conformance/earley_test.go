package conformance

import (
	"maps"
	"slices"
)

// A nonterminal is a rule under the limits of precedence, or a bracket in one.
type nonterminal struct {
	alternatives []*alternative
	size         int // of its smallest derivation
}

type alternative struct {
	of         *nonterminal
	symbols    []symbol
	rule       *rule // nil in a bracket
	production *production
}

type symbol struct {
	source *expr
	*nonterminal
}

// A bounded is a rule whose operators have at least these levels, along the
// left and the right edge of its tree.
type bounded struct {
	rule        *rule
	left, right int
}

// A reference is a language in plain BNF, which an Earley parser reads.
type reference struct {
	*language
	start     *nonterminal
	instances map[bounded]*nonterminal
	all       []*nonterminal
	terminals []string
}

const huge = 1 << 20

func newReference(l *language) *reference {
	g := &reference{language: l, instances: map[bounded]*nonterminal{}}
	g.start = g.instance(bounded{rule: l.rules[0]})
	for changed := true; changed; {
		changed = false
		for _, n := range g.all {
			for _, a := range n.alternatives {
				if size := a.size(); size < n.size {
					n.size, changed = size, true
				}
			}
		}
	}
	return g
}

func (a *alternative) size() int {
	size := 1
	for _, s := range a.symbols {
		switch {
		case s.nonterminal != nil:
			size += s.size
		case s.source.text == "error":
			size = huge
		default:
			size++
		}
	}
	return min(size, huge)
}

func (g *reference) newNonterminal() *nonterminal {
	g.all = append(g.all, &nonterminal{size: huge})
	return g.all[len(g.all)-1]
}

func (n *nonterminal) add(symbols ...symbol) *alternative {
	n.alternatives = append(n.alternatives, &alternative{of: n, symbols: symbols})
	return n.alternatives[len(n.alternatives)-1]
}

func (g *reference) instance(b bounded) *nonterminal {
	if g.instances[b] != nil {
		return g.instances[b]
	}
	n := g.newNonterminal()
	g.instances[b] = n
	for _, p := range b.rule.productions {
		ways := [][]symbol{g.symbols(p.body)}
		if b.rule.ranked {
			ways = g.ranked(b, p, ways[0])
		}
		for _, symbols := range ways {
			a := n.add(symbols...)
			a.rule, a.production = b.rule, p
		}
	}
	return n
}

// ranked returns the symbols of p once for each of its operators that b allows.
func (g *reference) ranked(b bounded, p *production, symbols []symbol) (ways [][]symbol) {
	last := len(symbols) - 1
	hasLeft, hasRight := symbols[0].source.rule == b.rule, symbols[last].source.rule == b.rule
	if !hasLeft && !hasRight {
		return [][]symbol{symbols}
	}
	at := slices.IndexFunc(symbols, func(s symbol) bool { return s.source.op != call })
	spellings := []*expr{symbols[at].source}
	if symbols[at].source.op == choice {
		spellings = symbols[at].source.items
	}
	for _, operator := range spellings {
		rank, assoc := len(g.levels), "left"
		for i, l := range g.levels {
			if slices.Contains(l.names, p.prec) || p.prec == "" && slices.Contains(l.names, operator.text) {
				rank, assoc = i, l.assoc
			}
		}
		if hasLeft && rank < b.left || hasRight && rank < b.right {
			continue
		}
		atLeast := map[string]int{"left": rank + 1, "right": rank + 1}
		atLeast[assoc] = rank
		way := slices.Clone(symbols)
		if way[at].nonterminal != nil {
			way[at].nonterminal = g.newNonterminal()
			way[at].add(symbol{source: operator})
		}
		if hasLeft {
			way[0].nonterminal = g.instance(bounded{b.rule, b.left, atLeast["left"]})
		}
		if hasRight {
			way[last].nonterminal = g.instance(bounded{b.rule, atLeast["right"], b.right})
		}
		ways = append(ways, way)
	}
	return ways
}

func (g *reference) symbols(e *expr) (symbols []symbol) {
	switch e.op {
	case sync:
		return nil
	case terminal:
		if e.text != "error" && !slices.Contains(g.terminals, e.text) {
			g.terminals = append(g.terminals, e.text)
		}
		return []symbol{{source: e}}
	case call:
		return []symbol{{e, g.instance(bounded{rule: e.rule})}}
	case sequence:
		for _, item := range e.items {
			symbols = append(symbols, g.symbols(item)...)
		}
		return symbols
	}
	n := g.newNonterminal()
	for _, item := range e.items {
		if e.op == loop {
			n.add(append(g.symbols(item), symbol{e, n})...)
		} else {
			n.add(g.symbols(item)...)
		}
	}
	if e.op != choice {
		n.add()
	}
	return []symbol{{e, n}}
}

// sentence derives a random sentence, freely for some steps and then by the shortest way.
func (g *reference) sentence(d dice, steps int) (terminals []string) {
	var derive func(*nonterminal)
	derive = func(n *nonterminal) {
		steps--
		for _, s := range pick(d, slices.DeleteFunc(slices.Clone(n.alternatives), func(a *alternative) bool {
			return a.size() == huge || steps < 0 && a.size() > n.size
		})...).symbols {
			switch {
			case s.nonterminal != nil:
				derive(s.nonterminal)
			case s.source.text == "ident" && g.soft != nil && d.percent(30):
				terminals = append(terminals, pick(d, g.soft...))
			default:
				terminals = append(terminals, s.source.text)
			}
		}
	}
	derive(g.start)
	return terminals
}

type item struct {
	*alternative
	dot, origin int
}

type itemSet struct {
	list []item
	has  map[item]bool
}

func (s *itemSet) add(it item) {
	if !s.has[it] {
		s.has[it], s.list = true, append(s.list, it)
	}
}

func (it item) complete() bool { return it.dot == len(it.symbols) }
func (it item) advanced() item { return item{it.alternative, it.dot + 1, it.origin} }

// A chart holds an item set for each prefix of the input that a sentence starts with.
type chart struct {
	top  *alternative
	sets []*itemSet
}

func (g *reference) recognize(terminals []string) *chart {
	c := &chart{top: &alternative{symbols: []symbol{{ref(g.rules[0]), g.start}}}}
	set := &itemSet{has: map[item]bool{}}
	for set.add(item{alternative: c.top}); len(set.list) > 0; {
		here, next := len(c.sets), &itemSet{has: map[item]bool{}}
		c.sets = append(c.sets, set)
		empty := map[*nonterminal]bool{}
		for i := 0; i < len(set.list); i++ {
			it := set.list[i]
			if it.complete() {
				empty[it.of] = empty[it.of] || it.origin == here
				for _, waiting := range c.sets[it.origin].list {
					if it.of != nil && !waiting.complete() && waiting.symbols[waiting.dot].nonterminal == it.of {
						set.add(waiting.advanced())
					}
				}
			} else if s := it.symbols[it.dot]; s.nonterminal != nil {
				for _, a := range s.alternatives {
					set.add(item{a, 0, here})
				}
				if empty[s.nonterminal] {
					set.add(it.advanced())
				}
			} else if here < len(terminals) && g.matches(s.source.text, terminals[here]) {
				next.add(it.advanced())
			}
		}
		set = next
	}
	return c
}

func (g *reference) matches(terminal, token string) bool {
	return terminal == token || terminal == "ident" && slices.Contains(g.soft, token)
}

// viable returns the length of the longest prefix that a sentence starts with.
func (c *chart) viable() int { return len(c.sets) - 1 }

func (c *chart) canEnd() bool { return c.sets[c.viable()].has[item{c.top, 1, 0}] }

// expected returns what can come after that prefix, sorted.
func (c *chart) expected() []string {
	names := map[string]bool{}
	for _, it := range c.sets[c.viable()].list {
		if !it.complete() && it.symbols[it.dot].nonterminal == nil {
			names[it.symbols[it.dot].source.text] = true
		}
	}
	if c.canEnd() {
		names["end of input"] = true
	}
	return slices.Sorted(maps.Keys(names))
}

// A tree is a token, a rule or a bracket, and the tokens that it spans.
type tree struct {
	source      *expr
	alternative *alternative // nil for a token
	children    []*tree
	from, to    int
}

// maxTrees bounds the readings of an ambiguous input that are listed.
const maxTrees = 40

func (c *chart) trees() (trees []*tree) {
	type place struct {
		item
		end int
	}
	known := map[place][][]*tree{}
	var readings func(it item, end int) [][]*tree
	readings = func(it item, end int) (lists [][]*tree) {
		if it.dot == 0 {
			return [][]*tree{nil}
		}
		if lists, ok := known[place{it, end}]; ok {
			return lists
		}
		before, s := item{it.alternative, it.dot - 1, it.origin}, it.symbols[it.dot-1]
		extend := func(last *tree) {
			for _, list := range readings(before, last.from) {
				if len(lists) < maxTrees {
					lists = append(lists, append(slices.Clip(list), last))
				}
			}
		}
		if s.nonterminal == nil {
			extend(&tree{source: s.source, from: end - 1, to: end})
		}
		for _, done := range c.sets[end].list {
			if s.nonterminal != nil && done.of == s.nonterminal && done.complete() && c.sets[done.origin].has[before] {
				for _, children := range readings(done, end) {
					extend(&tree{s.source, done.alternative, children, done.origin, end})
				}
			}
		}
		known[place{it, end}] = lists
		return lists
	}
	for _, list := range readings(item{c.top, 1, 0}, c.viable()) {
		trees = append(trees, list[0])
	}
	return trees
}
