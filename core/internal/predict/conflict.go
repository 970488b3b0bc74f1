package predict

import (
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A conflict is two alternatives that lookahead cannot tell apart.
type conflict struct {
	rule          *plan.Rule
	decision      *plan.Node
	winner, loser plan.Alternative
	loserPath     []plan.Alternative
	on            plan.Set // the first tokens
	prefix        phrase
	after         *continuation // what follows the decision in its rule
	factored      bool          // the alternatives have matched a common prefix
	tie
}

// noteConflict keeps, for each pair of alternatives, the tie with the shortest example.
func (a *analysis) noteConflict(n *plan.Node, where context, ways []way, t tie) {
	if a.examples == nil {
		a.examples = a.findExamples()
	}
	r := where.rule
	c := &conflict{rule: r, decision: n, on: plan.SetOf(t.tokens[0]), after: where.rest, tie: t}
	c.factored = n.Op == plan.OneOf && n.Source == nil && a.examples.before[n].length > 0
	winners, losers := pathOf(n, ways[t.winner.way]), pathOf(n, ways[t.loser.way])
	for len(winners) > 1 && len(losers) > 1 && winners[0] == losers[0] {
		winners, losers = winners[1:], losers[1:]
	}
	if c.winner, c.loser, c.loserPath = winners[0], losers[0], losers; accepted(c.winner) {
		return
	}
	further := t.loser
	if len(t.winner.returns) > len(further.returns) {
		further = t.winner
	}
	c.prefix = a.examples.leadingTo(n, r, further)
	pair := [2]plan.Alternative{c.winner, c.loser}
	old := a.conflictOf[pair]
	if old == nil {
		a.conflicts, a.conflictOf[pair] = append(a.conflicts, c), c
		return
	}
	if c.on = c.on.Union(old.on); c.length() < old.length() {
		*old = *c
	}
	old.on = c.on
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
func pathOf(n *plan.Node, w way) []plan.Alternative {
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
			return []plan.Alternative{{Expr: n.Source}}
		}
		b = inner
	}
	return b.Path
}
