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
	pair
	start plan.Start
}

type pair struct {
	step *plan.Node
	rest *continuation
}

// startOf returns what c can start with. It is nullable if the rule can end there.
func startOf(c *continuation) plan.Start {
	if c == nil {
		return plan.Start{Nullable: true}
	}
	return c.start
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
	endings                // with yacc's meaning, in place of the above, and for every token
}

// A move takes one more token.
type move struct {
	thread // after it
	match  *plan.Node
	on     plan.Set
}

// An explorer follows the grammar ahead from some point.
type explorer struct {
	lookahead     int                       // the depth of a tree
	searches      bool                      // what a tree cannot decide is decided at run time
	follow        *plan.Follow              // nil if nothing is known of callers
	starts        map[*plan.Node]plan.Start // of decisions
	continuations map[pair]*continuation
	entries       map[pair]*continuation // remembers the sequence of a whole body, by its first step
	condensed     map[*plan.Node][]opening
	sites         map[*plan.Rule][]site
	known         map[query][]move
	budget        int // for the whole grammar, in moves

	yacc     *check.Grammar // if it has that meaning
	lists    map[ending]*ending
	openings plan.Openings
	lateness *lateness // nil for the oracle
	certain  plan.Set  // can follow the rule of the decision in hand, wherever that is called
}

type origin struct {
	rest *continuation
	rule *plan.Rule
}

// A query asks for the moves from an origin, with their approach or without.
type query struct {
	origin
	first  bool
	wanted string
}

// The budgets count moves. That of a grammar grows with its rules.
const (
	oracleBudget   = 30_000 // what takes more is better factored
	decisionBudget = 300_000
	grammarBudget  = 1_500_000
	ruleBudget     = 5_000
)

// share returns the budget for one question. It is smaller if a search can answer that instead.
func (x *explorer) share(budget int) int {
	if x.searches {
		return budget / 12
	}
	return budget
}

func newExplorer(g *check.Grammar, lookahead int) *explorer {
	x := &explorer{
		lookahead: cmp.Or(lookahead, treeDepth), searches: lookahead == 0, budget: grammarBudget + ruleBudget*len(g.Source.Rules),
		continuations: map[pair]*continuation{}, entries: map[pair]*continuation{},
		sites: map[*plan.Rule][]site{}, known: map[query][]move{}, starts: map[*plan.Node]plan.Start{},
		condensed: map[*plan.Node][]opening{},
	}
	if g.Source.Yacc {
		x.yacc, x.lists, x.openings = g, map[ending]*ending{}, plan.Openings{}
	}
	return x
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
	key := pair{n, rest}
	c := x.continuations[key]
	if c == nil {
		c = &continuation{key, x.startOfStep(n).Then(startOf(rest))}
		x.continuations[key] = c
	}
	return c
}

func (x *explorer) startOfStep(n *plan.Node) plan.Start {
	if !n.Decides() {
		return n.Start()
	}
	start, known := x.starts[n]
	if !known {
		start = n.Start()
		x.starts[n] = start
	}
	return start
}

// next returns the tokens that t can take, and those of them that it can without leaving the rule that it is in.
func (x *explorer) next(t thread) (all, within plan.Set) {
	start := startOf(t.rest)
	if start.Nullable && x.follow != nil {
		return start.First.Union(x.follow.OfRule(t.rule)), start.First
	}
	return start.First, start.First
}

// movesOf returns the moves that t can make on some wanted tokens, and perhaps others. For its first token they have their approach.
func (x *explorer) movesOf(t thread, wanted plan.Set, first bool) []move {
	all, _ := x.next(t)
	wanted = wanted.Intersect(all)
	q := query{origin{t.rest, t.rule}, first, wanted.Key()}
	moves, ok := x.known[q]
	if !ok {
		moves = x.search(q, wanted)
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
