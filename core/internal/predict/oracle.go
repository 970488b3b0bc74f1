package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Oracle returns a function that reports whether lookahead tells groups of
// branches apart before any of them ends. For 0 it goes by the depth of a tree.
func Oracle(g *check.Grammar, lookahead int) func(groups [][]*plan.Branch) bool {
	if g.Source.Yacc {
		lookahead = 1 // a method may steer the lexer, so it must not wait for later tokens
	}
	x, errorKind := newExplorer(g, lookahead), g.ErrorKind()
	budget := x.share(oracleBudget)
	x.searches = false // which is what factoring is to save
	return func(groups [][]*plan.Branch) bool {
		if x.budget <= 0 {
			return true // which ends factoring; what lookahead cannot do is reported later
		}
		var seen plan.Set
		shared := plan.Set{}
		for _, branches := range groups {
			var own plan.Set
			for _, b := range branches {
				own = own.Union(b.Start().First)
			}
			shared, seen = shared.Union(seen.Intersect(own)), seen.Union(own)
		}
		var moves []move
		for i, branches := range groups {
			for _, b := range branches {
				for _, m := range x.movesOf(thread{rest: x.sequence(b.Body, nil), way: i}, shared, false) {
					if m.match == nil {
						return false
					}
					if b.Only != nil {
						m.on = m.on.Intersect(b.Only)
					}
					moves = append(moves, m)
				}
			}
		}
		decided := true
		s := x.newSearch(budget, nil)
		s.onTie = func(tie) bool {
			decided, s.limit = false, x.budget
			return false
		}
		for _, g := range x.partition(moves, shared) {
			// The terminal error is never seen ahead: it comes when all else has failed.
			if tree := s.grow(g.threads, []int{g.on.Kinds()[0]}); !decided || s.gaveUp || size(tree, maxTreeSize) > maxTreeSize || looksAt(tree, errorKind) {
				return false
			}
		}
		return true
	}
}

func looksAt(t *plan.Tree, kind int) bool {
	return slices.ContainsFunc(t.Edges, func(e plan.Edge) bool { return e.On.Has(kind) || looksAt(e.Then, kind) })
}
