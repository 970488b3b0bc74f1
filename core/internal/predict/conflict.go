package predict

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A fork is a decision in its place.
type fork struct {
	decision *plan.Node
	context                // after it
	here     *continuation // before it
	ways     []way
}

// A conflict is two alternatives that lookahead cannot tell apart.
type conflict struct {
	fork
	winner, loser plan.Alternative
	loserPath     []plan.Alternative
	on            plan.Set // the first tokens
	prefix        phrase
	factored      bool // the alternatives have matched a common prefix
	tie
	others []*conflict // between the same alternatives, at other decisions
}

// mostCopies bounds the decisions that are kept for one pair of alternatives.
const mostCopies = 3

// noteConflict keeps, for each pair of alternatives, the tie with the shortest example.
// It reports whether the author has accepted the winner.
func (a *analysis) noteConflict(at fork, t tie) (isAccepted bool) {
	n := at.decision
	winners, losers := at.pathOf(t.winner.way), at.pathOf(t.loser.way)
	for len(winners) > 1 && len(losers) > 1 && winners[0] == losers[0] {
		winners, losers = winners[1:], losers[1:]
	}
	if accepted(winners[0]) {
		return true
	}
	if a.examples == nil {
		a.examples = a.findExamples()
	}
	c := &conflict{fork: at, winner: winners[0], loser: losers[0], loserPath: losers, on: plan.SetOf(t.tokens[0]), tie: t}
	c.factored = n.Op == plan.OneOf && n.Source == nil && n.Operators == nil && a.examples.before[n].length > 0
	further := t.loser
	if len(t.winner.returns) > len(further.returns) {
		further = t.winner
	}
	c.prefix = a.examples.leadingTo(n, at.rule, further)
	pair := [2]plan.Alternative{c.winner, c.loser}
	if old := a.conflictOf[pair]; old != nil {
		old.absorb(c)
	} else {
		a.conflicts, a.conflictOf[pair] = append(a.conflicts, c), c
	}
	return false
}

// absorb adds another tie between the same alternatives. The one that is proven, or else shorter, becomes c.
func (c *conflict) absorb(other *conflict) {
	on, others := c.on.Union(other.on), c.others
	if other.proven && !c.proven || other.proven == c.proven && other.length() < c.length() {
		*c, *other = *other, *c
	}
	known := other.decision == c.decision || slices.ContainsFunc(others, func(o *conflict) bool { return o.decision == other.decision })
	if !known && len(others) < mostCopies-1 {
		others = append(others, other)
	}
	c.on, c.others = on, others
}

// accepted reports whether alt starts with IF(true), which factoring may have dissolved.
func accepted(alt plan.Alternative) bool {
	e := opener(alt)
	return e != nil && e.Op == grammar.Resolver && strings.TrimSpace(e.Code.Text) == "true"
}

// opener returns the first item of alt, if it has one.
func opener(alt plan.Alternative) *grammar.Expr {
	e := alt.Expr
	if alt.Skipped || e == nil {
		return nil
	}
	for (e.Op == grammar.Sequence || e.Op == grammar.Group) && len(e.Items) > 0 {
		e = e.Items[0]
	}
	return e
}

func (c *conflict) length() int {
	if c.tokens[len(c.tokens)-1] == 0 {
		return c.prefix.length + len(c.tokens) - 1
	}
	return c.prefix.length + len(c.tokens)
}

// pathOf returns the written alternatives that a way stands for. Those of a
// shared prefix are the first that it leads to.
func (at fork) pathOf(way int) []plan.Alternative {
	n, w := at.decision, at.ways[way]
	if w.branch == nil {
		return []plan.Alternative{{Expr: n.Source, Skipped: true}}
	}
	b := w.branch
	for len(b.Path) == 0 {
		var inner *plan.Branch
		for _, step := range b.Body {
			if step.Op == plan.OneOf {
				inner = step.Branches[0]
			}
		}
		if inner == nil {
			return []plan.Alternative{{Expr: cmp.Or(n.Source, at.rule.Source.Productions[0].Body)}}
		}
		b = inner
	}
	return b.Path
}
