package predict

import (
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

	returns []site     // through which it has left the decision's rule, innermost first
	opening *plan.Node // the Match that took its first token
}

// A move takes one more token.
type move struct {
	thread // after it
	match  *plan.Node
	on     plan.Set
}

// An explorer follows the grammar ahead from some point.
type explorer struct {
	lookahead     int
	continuations map[continuation]*continuation
	sites         map[*plan.Rule][]site
	known         map[origin][]move
	budget        int // for the whole grammar, in moves
}

type origin struct {
	rest *continuation
	rule *plan.Rule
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
		lookahead: lookahead, continuations: map[continuation]*continuation{},
		sites: map[*plan.Rule][]site{}, known: map[origin][]move{}, budget: grammarBudget + ruleBudget*len(g.Source.Rules),
	}
}

func (x *explorer) sequence(steps []*plan.Node, rest *continuation) *continuation {
	for _, n := range slices.Backward(steps) {
		if !n.Parses() {
			continue
		}
		key := continuation{n, rest}
		if rest = x.continuations[key]; rest == nil {
			rest = &key
			x.continuations[key] = rest
		}
	}
	return rest
}

// movesOf returns the moves that t can make. If it is leaving the operators of
// a rule, those that precedence gives to an outer call of that rule are left out.
func (x *explorer) movesOf(t thread, leaving *plan.Rule) []move {
	from := origin{t.rest, t.rule}
	moves, ok := x.known[from]
	if !ok || leaving != nil {
		if moves = x.search(from, leaving); leaving == nil {
			x.known[from] = moves
		}
	}
	x.budget -= len(moves)
	moves = slices.Clone(moves)
	for i := range moves {
		m := &moves[i]
		m.way, m.soft, m.opening = t.way, t.soft, t.opening
		if m.opening == nil {
			m.opening = m.match
		}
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

// search finds the Match steps that can come next, those nearest first. A move
// without one stands for whatever lies beyond what is known.
func (x *explorer) search(from origin, leaving *plan.Rule) (moves []move) {
	type place struct {
		origin
		only *plan.Branch
		tail plan.Tail
	}
	type item struct {
		place
		returns []site
	}
	seen, limit := map[place]bool{}, maxPlaces
	if x.budget <= 0 {
		limit = maxPlacesOverrun
	}
	queue := []item{{place: place{origin: from}}}
	var visit func(item)
	visit = func(it item) {
		if x.budget -= 2; seen[it.place] {
			return
		}
		seen[it.place] = true
		goTo := func(rest *continuation, only *plan.Branch) {
			next := it
			if next.rest = rest; only != nil && only.Only != nil && it.only == nil {
				next.only = only
			}
			visit(next)
		}
		if it.rest == nil || len(seen) > limit {
			if len(x.sites[it.rule]) == 0 || it.rest != nil {
				moves = append(moves, move{})
				return
			}
			for _, s := range x.sites[it.rule] {
				queue = append(queue, item{place{origin{s.rest, s.rule}, it.only, s.call.Tail}, append(slices.Clip(it.returns), s)})
			}
			return
		}
		n, rest := it.rest.step, it.rest.rest
		switch n.Op {
		case plan.Match:
			m := move{thread: thread{rest: rest, rule: it.rule, returns: it.returns}, match: n, on: n.Set}
			if it.only != nil {
				m.on = m.on.Intersect(it.only.Only)
			}
			moves = append(moves, m)
		case plan.Call:
			goTo(x.sequence(n.Rule.Body, rest), nil)
		case plan.Guard:
			goTo(x.sequence(n.Body, rest), nil)
		}
		settled := leaving != nil && n.Operators == leaving
		for _, b := range n.Branches {
			if n.Op != plan.Repeat {
				goTo(x.sequence(b.Body, rest), b)
			} else if !settled || it.tail == plan.NoTail || it.tail == plan.UnrankedTail && !b.Tightest {
				goTo(x.sequence(b.Body, it.rest), b)
			}
		}
		if n.Op == plan.Option || n.Op == plan.Repeat {
			goTo(rest, nil)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		visit(queue[0])
	}
	return moves
}
