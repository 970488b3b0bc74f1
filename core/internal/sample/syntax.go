package sample

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// never is the cost of what no input can hold, or none of a sensible size.
const never = 1 << 20

// A node is a part of the written grammar. The body of a rule is a Choice of its productions.
type node struct {
	op     grammar.Op // Sequence, Choice, Option, Loop, Symbol for a rule or Literal for any terminal
	expr   *grammar.Expr
	parent *node
	items  []*node // of a Symbol: the body of its rule
	kinds  []int   // of a Literal: the terminals that it matches and that have a text
	cost   int     // of its smallest derivation, in tokens and rules

	callers []*node // of a body: the usable references to it, one nearest to the start first
}

// A goal is one thing to cover: an item of a Choice, or how often an Option or Loop is taken.
type goal struct {
	node   *node
	choice int
}

const (
	skipped = iota
	once
	twice
)

// part returns what has to be derived to reach g, if anything.
func (g goal) part() *node {
	switch {
	case g.node.op == grammar.Choice:
		return g.node.items[g.choice]
	case g.choice == skipped:
		return nil
	}
	return g.node.items[0]
}

// A syntax is the rules that the first start rule reaches.
type syntax struct {
	start  *node
	bodies map[*grammar.Rule]*node
	goals  []goal
	usable map[*node]bool // some valid input can hold it
	names  map[*node]string
}

func newSyntax(p *plan.Parser, canSpell func(kind int) bool) *syntax {
	s := &syntax{bodies: map[*grammar.Rule]*node{}, usable: map[*node]bool{}, names: map[*node]string{}}
	anys := map[*grammar.Expr]plan.Set{}
	p.Walk(func(n *plan.Node) {
		if n.Op == plan.Match && n.Kind == plan.None {
			anys[n.Source] = n.Set
		}
	})
	var nodes []*node
	var body func(*grammar.Rule) *node
	var convert func(e *grammar.Expr, n *node) *node
	body = func(r *grammar.Rule) *node {
		if s.bodies[r] == nil {
			all := &grammar.Expr{Op: grammar.Choice, Pos: r.Pos}
			for _, production := range r.Productions {
				all.Items = append(all.Items, production.Body)
			}
			s.bodies[r] = new(node)
			convert(all, s.bodies[r])
		}
		return s.bodies[r]
	}
	convert = func(e *grammar.Expr, n *node) *node {
		n.op, n.expr, n.cost = grammar.Sequence, e, never
		switch t, r := p.Grammar.TerminalOf[e], p.Grammar.RuleOf[e]; {
		case t != nil:
			n.op, n.kinds, s.names[n] = grammar.Literal, []int{t.Kind}, t.Name
		case e.Op == grammar.Any:
			n.op, n.kinds, s.names[n] = grammar.Literal, anys[e].Kinds(), "a token for ANY"
		case r != nil:
			n.op, n.items = grammar.Symbol, []*node{body(r)}
		case e.Op == grammar.Choice || e.Op == grammar.Option || e.Op == grammar.Loop:
			n.op = e.Op
			for choice := range map[grammar.Op]int{grammar.Choice: len(e.Items), grammar.Option: once + 1, grammar.Loop: twice + 1}[e.Op] {
				s.goals = append(s.goals, goal{n, choice})
			}
		}
		n.kinds = slices.DeleteFunc(n.kinds, func(kind int) bool { return !canSpell(kind) })
		for _, item := range e.Items {
			n.items = append(n.items, convert(item, &node{parent: n}))
		}
		nodes = append(nodes, n)
		return n
	}
	s.start = body(p.Grammar.Starts[0])
	for changed := true; changed; {
		changed = false
		for _, n := range nodes {
			if cost := n.leastCost(); cost < n.cost {
				n.cost, changed = cost, true
			}
		}
	}
	s.findUsable()
	return s
}

func (n *node) leastCost() (cost int) {
	switch n.op {
	case grammar.Literal:
		if len(n.kinds) == 0 {
			return never
		}
		return 1
	case grammar.Symbol:
		return n.items[0].cost + 1
	case grammar.Choice:
		cost = never
		for _, item := range n.items {
			cost = min(cost, item.cost)
		}
	case grammar.Sequence:
		for _, item := range n.items {
			cost = min(cost+item.cost, never)
		}
	}
	return cost
}

// findUsable goes breadth first, so that the first caller of each rule leads back to the start.
func (s *syntax) findUsable() {
	for queue := []*node{s.start}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		if n.cost == never || s.usable[n] {
			continue
		}
		if s.usable[n], queue = true, append(queue, n.items...); n.op == grammar.Symbol {
			n.items[0].callers = append(n.items[0].callers, n)
		}
	}
}

func (s *syntax) possible(g goal) bool {
	return s.usable[g.node] && (g.part() == nil || g.part().cost < never)
}

// blockers names the terminals that keep n from being derived.
func (s *syntax) blockers(n *node) (names []string) {
	seen := map[*node]bool{}
	for queue := []*node{n}; len(queue) > 0; queue = queue[1:] {
		if n := queue[0]; n.cost == never && !seen[n] {
			seen[n], queue = true, append(queue, n.items...)
			if n.op == grammar.Literal && !slices.Contains(names, s.names[n]) {
				names = append(names, s.names[n])
			}
		}
	}
	if names == nil {
		return []string{"an input as long as this needs"}
	}
	return names
}
