package predict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

var noPos grammar.Pos

// A conflict is two alternatives that lookahead cannot tell apart.
type conflict struct {
	rule          *plan.Rule
	decision      *plan.Node
	winner, loser plan.Alternative
	loserPath     []plan.Alternative
	on            plan.Set // the first tokens
	prefix        phrase
	tie
}

// noteConflict keeps, for each pair of alternatives, the tie with the shortest example.
func (a *analysis) noteConflict(n *plan.Node, r *plan.Rule, ways []way, t tie) {
	if a.examples == nil {
		a.examples = a.findExamples()
	}
	c := &conflict{rule: r, decision: n, on: plan.SetOf(t.tokens[0]), tie: t}
	winners, losers := pathOf(n, ways[t.winner.way]), pathOf(n, ways[t.loser.way])
	for len(winners) > 1 && len(losers) > 1 && winners[0] == losers[0] {
		winners, losers = winners[1:], losers[1:]
	}
	c.winner, c.loser, c.loserPath = winners[0], losers[0], losers
	further := t.loser
	if len(t.winner.returns) > len(further.returns) {
		further = t.winner
	}
	c.prefix = a.examples.leadingTo(n, r, further)
	i := slices.IndexFunc(a.conflicts, func(old *conflict) bool { return old.winner == c.winner && old.loser == c.loser })
	switch {
	case i < 0:
		a.conflicts = append(a.conflicts, c)
	case c.length() < a.conflicts[i].length():
		c.on = c.on.Union(a.conflicts[i].on)
		a.conflicts[i] = c
	default:
		a.conflicts[i].on = a.conflicts[i].on.Union(c.on)
	}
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

func (a *analysis) report() {
	reportedDead := map[plan.Alternative]bool{}
	for _, c := range a.conflicts {
		dead := slices.IndexFunc(c.loserPath, func(alt plan.Alternative) bool { return !alt.Skipped && !a.taken[alt] })
		var d *grammar.Diagnostic
		name := c.rule.Source.Name
		switch {
		case dead >= 0 && reportedDead[c.loserPath[dead]]:
			continue
		case dead >= 0:
			alt := c.loserPath[dead]
			reportedDead[alt] = true
			d = a.diags.Errorf(alt.Expr.Pos, "conflict in %s: the alternative %s can never be taken: on %s an earlier one always wins", name, spell(alt.Expr), a.list(c.on))
			if a.classic {
				d.Severity = grammar.Warning
			}
		case c.loser.Skipped:
			d = a.diags.Warnf(c.skippedAt(), "conflict in %s: on %s the parser can %s", name, a.list(c.on), c.wording().choice)
		default:
			d = a.diags.Warnf(c.loser.Expr.Pos, "conflict in %s: on %s two alternatives are possible", name, a.list(c.on))
		}
		d.Conflict = name
		a.explain(d, c, dead >= 0)
	}
}

func (c *conflict) skippedAt() grammar.Pos {
	if c.loser.Expr != nil {
		return c.loser.Expr.Pos
	}
	return c.winner.Expr.Pos
}

type wording struct{ choice, first, second, outcome string }

func (c *conflict) wording() wording {
	switch {
	case !c.loser.Skipped:
		return wording{"", "first", "second", "takes the first"}
	case c.loser.Expr == nil:
		name := c.rule.Source.Name
		return wording{"go on with this " + name + " or end it", "going on", "ending it", "goes on, so the longest " + name + " wins"}
	case c.loser.Expr.Op == grammar.Loop:
		return wording{"go round this loop or leave it", "going round", "leaving it", "goes round: loops are greedy"}
	}
	return wording{"take this option or skip it", "taking it", "skipping it", "takes it: options are greedy"}
}

func (a *analysis) explain(d *grammar.Diagnostic, c *conflict, dead bool) {
	words := c.wording()
	a.describe(d, words.first, c.winner, c.tie.winner)
	a.describe(d, words.second, c.loser, c.tie.loser)
	d.Notef(noPos, "both are possible at • in: %s", a.example(c))
	if c.gaveUp {
		d.Notef(noPos, "looking further ahead here would take too long to analyse")
	}
	d.Notef(noPos, "the parser %s", words.outcome)
	remedy := "write IF(true) at the start of " + spell(c.winner.Expr) + " to accept that"
	if dead {
		remedy = "remove one of them, or start " + spell(c.winner.Expr) + " with an IF(condition) that decides"
	}
	switch last := c.tokens[len(c.tokens)-1]; {
	case c.decision.Operators != nil && len(c.tie.loser.returns) > 0 && c.tie.loser.returns[0].call.Tail == plan.UnrankedTail:
		remedy += ", or give the alternative that ends in " + c.rule.Source.Name + " a precedence with PREC(name)"
	case a.classic && a.Lookahead == 1:
		remedy += "; or let cocotag factor and look further ahead, with -k 4 or $k=4"
	case len(c.tokens) >= a.Lookahead && last != 0:
		remedy += fmt.Sprintf("; or make them differ within %d tokens, or raise -k", a.Lookahead)
	case !dead:
		remedy += ", or an IF(condition) to decide; or add a terminal that tells them apart"
	}
	d.Notef(noPos, "to fix it, %s", remedy)
}

func (a *analysis) describe(d *grammar.Diagnostic, title string, alt plan.Alternative, t thread) {
	switch {
	case !alt.Skipped:
		d.Notef(alt.Expr.Pos, "%s: %s", title, spell(alt.Expr))
	case t.opening.Source == nil:
		d.Notef(noPos, "%s: the input ends", title)
	case len(t.returns) > 0 && t.returns[0].rule != nil:
		outer := t.returns[0]
		d.Notef(t.opening.Source.Pos, "%s: this %s follows, once the %s at %s has ended",
			title, spell(t.opening.Source), outer.call.Rule.Source.Name, outer.call.Source.Pos)
	default:
		d.Notef(t.opening.Source.Pos, "%s: this %s follows", title, spell(t.opening.Source))
	}
}

// spell returns an alternative in the author's words.
func spell(e *grammar.Expr) string {
	const longest = 100
	text := []rune(cocol.FormatExpr(e))
	switch {
	case len(text) == 0:
		return "(empty)"
	case len(text) > longest:
		return string(text[:longest]) + " …"
	}
	return string(text)
}

func (a *analysis) example(c *conflict) string {
	var words []string
	if c.prefix.length > len(c.prefix.tail) {
		words = append(words, "…")
	}
	add := func(kinds []int) {
		for _, kind := range kinds {
			switch t := a.Grammar.Terminals[kind]; {
			case kind == 0:
				words = append(words, "(end of input)")
			case strings.TrimSpace(t.Literal) == t.Literal && t.Literal != "":
				words = append(words, t.Literal)
			default:
				words = append(words, t.Name)
			}
		}
	}
	add(c.prefix.tail)
	words = append(words, "•")
	add(c.tokens)
	return strings.Join(words, " ")
}

// list names a set of terminals for a message.
func (a *analysis) list(set plan.Set) string {
	const most = 5
	var names []string
	for kind := range set.All() {
		names = append(names, a.Grammar.Terminals[kind].Name)
	}
	if len(names) > most {
		names = append(names[:most-1], fmt.Sprintf("%d others", len(names)-most+1))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}
