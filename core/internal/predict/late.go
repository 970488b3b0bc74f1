package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// With yacc's meaning, methods and the lexer may talk to each other. This file finds the alternatives
// whose methods may run after a token has been read that yacc would ask for only later.

// lateness holds sets of alternatives, by their Order.
type lateness struct {
	late   plan.Set
	rules  [2]map[*plan.Rule]plan.Set // that each can end: before a token, and at all
	places [2]map[*continuation]plan.Set
}

// How far the alternatives that end are wanted.
const (
	beforeToken = iota
	atAll
)

func newLateness(rules []*plan.Rule) *lateness {
	l := &lateness{rules: [2]map[*plan.Rule]plan.Set{{}, {}}, places: [2]map[*continuation]plan.Set{{}, {}}}
	for changed := true; changed; {
		changed = false
		for _, r := range slices.Backward(rules) {
			for _, part := range r.Parts() {
				for reach, known := range l.rules {
					ends := l.endsIn(part.Body, reach)
					changed, known[part] = changed || !ends.Equal(known[part]), ends
				}
			}
		}
	}
	return l
}

func (l *lateness) endsIn(steps []*plan.Node, reach int) (ends plan.Set) {
	for _, n := range steps {
		switch n.Op {
		case plan.End:
			ends = ends.Union(plan.SetOf(n.Order))
		case plan.Call, plan.Jump:
			ends = ends.Union(l.rules[reach][n.Rule])
		}
		ends = ends.Union(l.endsIn(n.Body, reach))
		for _, b := range n.Branches {
			ends = ends.Union(l.endsIn(b.Body, reach))
		}
		if reach == beforeToken && n.Parses() && !n.Start().Nullable {
			break
		}
	}
	return ends
}

func (l *lateness) endsAfter(c *continuation, reach int) plan.Set {
	ends, known := l.places[reach][c]
	if !known && c != nil {
		ends = l.endsIn([]*plan.Node{c.step}, reach)
		if reach == atAll || c.step.Start().Nullable {
			ends = ends.Union(l.endsAfter(c.rest, reach))
		}
		l.places[reach][c] = ends
	}
	return ends
}

// readsOn is told that a decision reads past the token which some threads have taken, while their methods wait.
// Late are the alternatives that they have ended, and those that several ways can end within some reach.
// Where several can only end an alternative, a conflict may leave yacc just one of those, for which it needs no token.
func (x *explorer) readsOn(threads []thread, reach int) {
	l := x.lateness
	if l == nil {
		return
	}
	byWay, ending := map[int]plan.Set{}, map[int]plan.Set{}
	for _, t := range threads {
		for e := t.own; e != nil; e = e.before {
			l.late = l.late.Union(plan.SetOf(e.Order))
		}
		byWay[t.way] = byWay[t.way].Union(l.endsAfter(t.rest, reach))
		if x.onlyEnds(t) {
			ending[t.way] = ending[t.way].Union(l.endsAfter(t.rest, beforeToken))
		}
	}
	for _, ends := range ending {
		if len(ending) > 1 {
			l.late = l.late.Union(ends)
		}
	}
	var seen plan.Set
	for _, ends := range byWay {
		l.late, seen = l.late.Union(seen.Intersect(ends)), seen.Union(ends)
	}
}

// looksInVain is told that the parser looks at the next token in some place, where yacc has only one step left to take and does not.
func (a *analysis) looksInVain(at context, seen map[*plan.Rule]bool) {
	a.lateness.late = a.lateness.late.Union(a.lateness.endsAfter(at.rest, beforeToken))
	if !startOf(at.rest).Nullable || seen[at.rule] {
		return
	}
	seen[at.rule] = true
	for _, s := range a.sites[at.rule] {
		a.looksInVain(s.context, seen)
	}
}

// checkNeedForToken notes if yacc would make a decision without a token. Of those that its ways share, lookAhead has found the winners and which are shifted.
func (a *analysis) checkNeedForToken(at fork, shared plan.Set, winners map[int]bool, shifted plan.Set) {
	n := at.decision
	if n.Catching {
		return
	}
	steps := map[int]bool{} // by Order; 0 for leaving
	for i, w := range at.ways {
		var own plan.Opening
		if w.branch != nil {
			own = a.openings.OfBranch(w.branch)
		}
		shifted = shifted.Union(own.Shifts.Minus(shared))
		switch {
		case !winners[i] && w.fits.Within(shared):
		case own.Ends == nil:
			steps[0] = true
		default:
			steps[own.Ends[0].Order] = true
		}
	}
	if shifted.Empty() && len(steps) < 2 {
		a.looksInVain(context{at.rule, at.here}, map[*plan.Rule]bool{})
	}
	for _, s := range a.sites[at.rule] {
		if n.HasLevels() && s.call.Bound == plan.Yielding && !slices.ContainsFunc(n.Branches, func(b *plan.Branch) bool { return b.Level == 0 || b.Level >= s.call.Level }) {
			a.looksInVain(s.context, map[*plan.Rule]bool{})
		}
	}
}

// lateAlternatives fills in Late.
func (a *analysis) lateAlternatives() {
	a.Walk(func(n *plan.Node) {
		if n.Op == plan.End && a.lateness.late.Has(n.Order) {
			a.Late[n.Source] = true
		}
	})
}
