package predict

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A continuation is what is left to parse: one step, and then the rest. Equal
// continuations are the same pointer, and nil is the end of the rule.
type continuation struct {
	step *plan.Node
	rest *continuation
}

// A site is a call of a rule.
type site struct {
	call *plan.Node
	context
}

// A thread is one way of reading the tokens that a decision has looked at.
type thread struct {
	rest *continuation
	rule *plan.Rule // whose end rest leads to
	way  int
	soft uint32 // a bit for each token read as a name although it is a keyword, the first highest

	returns  []site     // through which it has left the decision's rule, innermost first
	opening  *plan.Node // the Match that took its first token
	justLeft bool       // it did not leave that rule before its last token
	vague    bool       // nothing is known of what is left to parse
	approach
}

// An approach is how a thread has come to its first token. It is forgotten after that.
type approach struct {
	ended    int           // the level of the first alternative that ended on the way, within the rule
	bound    plan.Bound    // of the first call that it returned from, unless that only passes a level on
	after    *continuation // what followed the last such call
	operator *plan.Branch  // the operator that it took after returning
	outer    *plan.Node    // and the decision for that
}

// A move takes one more token.
type move struct {
	thread // after it
	match  *plan.Node
	on     plan.Set
}

// An explorer follows the grammar ahead from some point.
type explorer struct {
	lookahead     int  // the depth of a tree
	searches      bool // what a tree cannot decide is decided at run time
	skippable     map[*plan.Node]bool
	continuations map[continuation]*continuation
	entries       map[continuation]*continuation // remembers the sequence of a whole body, by its first step
	sites         map[*plan.Rule][]site
	known         map[query][]move
	budget        int // for the whole grammar, in moves
}

type origin struct {
	rest *continuation
	rule *plan.Rule
}

// A query asks for the moves from an origin, with their approach or without.
type query struct {
	origin
	first bool
}

// The budgets count moves. That of a grammar grows with its rules.
const (
	oracleBudget   = 30_000 // what takes more is better factored
	decisionBudget = 300_000
	grammarBudget  = 1_500_000
	ruleBudget     = 5_000
)

func newExplorer(g *check.Grammar, lookahead int) *explorer {
	return &explorer{
		lookahead: cmp.Or(lookahead, treeDepth), searches: lookahead == 0, budget: grammarBudget + ruleBudget*len(g.Source.Rules),
		continuations: map[continuation]*continuation{}, entries: map[continuation]*continuation{},
		sites: map[*plan.Rule][]site{}, known: map[query][]move{}, skippable: map[*plan.Node]bool{},
	}
}

func (x *explorer) sequence(steps []*plan.Node, rest *continuation) *continuation {
	for _, n := range slices.Backward(steps) {
		if n.Parses() || n.Op == plan.End {
			rest = x.prepend(n, rest)
		}
	}
	return rest
}

func (x *explorer) prepend(n *plan.Node, rest *continuation) *continuation {
	key := continuation{n, rest}
	if x.continuations[key] == nil {
		x.continuations[key] = new(key)
	}
	return x.continuations[key]
}

// movesOf returns the moves that t can make; for its first token, with their approach.
func (x *explorer) movesOf(t thread, first bool) []move {
	q := query{origin{t.rest, t.rule}, first}
	moves, ok := x.known[q]
	if !ok {
		moves = x.search(q)
		x.known[q] = moves
	}
	x.budget -= len(moves)
	moves = slices.Clone(moves)
	for i := range moves {
		m := &moves[i]
		m.way, m.soft, m.opening = t.way, t.soft, cmp.Or(t.opening, m.match)
		m.justLeft = t.returns == nil
		if m.returns == nil {
			m.returns = t.returns
		} else if t.returns != nil {
			m.returns = slices.Concat(t.returns, m.returns)
		}
	}
	return moves
}

// These bound the places searched from one point, which nested rules can multiply.
const (
	maxPlaces        = 20_000
	maxPlacesOverrun = 500 // once the budget is spent
)

// A place is a point that a thread gets to without a token.
type place struct {
	origin
	only    *plan.Branch // the first on the way that is open to only some tokens
	escaped bool
	approach
}

// A traversal finds the Match steps that can come next, those nearest first.
type traversal struct {
	*explorer
	first   bool
	limit   int
	seen    map[place]bool
	queue   []traveller
	returns []site // of the traveller being followed
	moves   []move
}

type traveller struct {
	place
	returns []site
}

// search returns the moves that a query asks for. One without a Match stands for whatever lies beyond what is known.
func (x *explorer) search(q query) []move {
	t := &traversal{explorer: x, first: q.first, limit: maxPlaces, seen: map[place]bool{}, queue: []traveller{{place: place{origin: q.origin}}}}
	if x.budget <= 0 {
		t.limit = maxPlacesOverrun
	}
	for ; len(t.queue) > 0; t.queue = t.queue[1:] {
		t.returns = t.queue[0].returns
		t.visit(t.queue[0].place)
	}
	return t.moves
}

func (t *traversal) visit(at place) {
	if at.rest == nil {
		at.approach = approach{ended: at.ended, bound: at.bound}
	}
	t.budget -= 2
	if t.seen[at] {
		return
	}
	t.seen[at] = true
	switch {
	case len(t.seen) > t.limit || at.rest == nil && len(t.sites[at.rule]) == 0:
		t.moves = append(t.moves, move{})
	case at.rest == nil:
		t.leave(at)
	default:
		t.step(at)
	}
}

// leave goes on after each call of the rule that ends.
func (t *traversal) leave(at place) {
	for _, s := range t.sites[at.rule] {
		next := at
		next.origin, next.escaped = origin{s.rest, s.rule}, true
		if t.first {
			next.after = s.rest
		}
		if t.first && (t.returns == nil || at.bound == plan.Inherited) {
			next.bound = s.call.Bound
		}
		t.queue = append(t.queue, traveller{next, append(slices.Clip(t.returns), s)})
	}
}

func (t *traversal) step(at place) {
	n, here := at.rest.step, at.rest
	at.rest = here.rest
	switch n.Op {
	case plan.Match:
		m := move{thread{rest: at.rest, rule: at.rule, returns: t.returns, approach: at.approach}, n, n.Set}
		if at.only != nil {
			m.on = m.on.Intersect(at.only.Only)
		}
		t.moves = append(t.moves, m)
	case plan.Call, plan.Jump:
		t.enter(n.Rule.Body, at)
	case plan.Guard:
		t.enter(n.Body, at)
	case plan.End:
		if t.first && t.returns == nil {
			at.ended = cmp.Or(at.ended, n.Level)
		}
		t.visit(at)
	}
	for _, b := range n.Branches {
		inside := at
		if n.Op == plan.Repeat {
			inside.rest = here
		}
		if b.Only != nil && at.only == nil {
			inside.only = b
		}
		if t.first && t.returns != nil && n.Operators != nil {
			inside.operator, inside.outer = b, n
		}
		t.enter(b.Body, inside)
	}
	if n.Op == plan.Option || n.Op == plan.Repeat {
		t.visit(at)
	}
}

func (t *traversal) enter(steps []*plan.Node, after place) {
	if len(steps) > 0 {
		key := continuation{steps[0], after.rest}
		entry, known := t.entries[key]
		if !known {
			entry = t.sequence(steps, after.rest)
			t.entries[key] = entry
		}
		after.rest = entry
	}
	t.visit(after)
}
