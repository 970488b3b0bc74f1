package predict

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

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
	wanted  plan.Set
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
func (x *explorer) search(q query, wanted plan.Set) []move {
	t := &traversal{explorer: x, first: q.first, wanted: wanted, limit: maxPlaces, seen: map[place]bool{}, queue: []traveller{{place: place{origin: q.origin}}}}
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
	if !t.mayLeadOn(startOf(at.rest)) {
		return
	}
	if at.rest == nil {
		at.approach = approach{ended: at.ended, bound: at.bound, endings: at.endings}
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

func (t *traversal) mayLeadOn(start plan.Start) bool {
	return start.Nullable || start.First.Meets(t.wanted)
}

// leave goes on after each call of the rule that ends.
func (t *traversal) leave(at place) {
	for _, s := range t.sites[at.rule] {
		if !t.mayLeadOn(startOf(s.rest)) {
			continue
		}
		next := at
		next.origin, next.escaped = origin{s.rest, s.rule}, true
		if t.yacc != nil {
			next.callLevel = s.call.Level
		}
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
		if t.yacc != nil {
			t.endAsYacc(n, at)
			return
		}
		if t.first && t.returns == nil {
			at.ended = cmp.Or(at.ended, n.Level)
		}
		t.visit(at)
	}
	for _, o := range t.openingsOf(n) {
		if !t.mayLeadOn(o.start) {
			continue
		}
		b, inside := o.Branch, at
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

// An opening is a branch and what it starts with.
type opening struct {
	*plan.Branch
	start plan.Start
}

// openingsOf returns those of n. If many are just a terminal, as in a list of keywords that may be names, one stands for them all.
func (x *explorer) openingsOf(n *plan.Node) []opening {
	const many = 8
	if !n.Decides() || x.condensed[n] != nil {
		return x.condensed[n]
	}
	var branches []*plan.Branch
	var all *plan.Node
	for _, b := range n.Branches {
		var match *plan.Node
		if len(n.Branches) >= many && n.Operators == nil && b.Only == nil {
			match = soleMatch(b.Body)
		}
		switch {
		case match == nil:
			branches = append(branches, b)
		case all == nil:
			all = &plan.Node{Op: plan.Match, Source: match.Source, Set: match.Set, Listed: match.Listed, Kind: plan.None}
			branches = append(branches, &plan.Branch{Body: []*plan.Node{all}})
		default:
			all.Set, all.Listed = all.Set.Union(match.Set), all.Listed.Union(match.Listed)
		}
	}
	for _, b := range branches {
		x.condensed[n] = append(x.condensed[n], opening{b, b.Start()})
	}
	return x.condensed[n]
}

// soleMatch returns the terminal that is all there is to some steps, or nil.
func soleMatch(steps []*plan.Node) (match *plan.Node) {
	for _, n := range steps {
		switch {
		case n.Op == plan.Match && match == nil:
			match = n
		case n.Parses() || n.Op == plan.End:
			return nil
		}
	}
	return match
}

func (t *traversal) enter(steps []*plan.Node, after place) {
	if len(steps) > 0 {
		key := pair{steps[0], after.rest}
		entry, known := t.entries[key]
		if !known {
			entry = t.sequence(steps, after.rest)
			t.entries[key] = entry
		}
		after.rest = entry
	}
	t.visit(after)
}
