package predict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

var noPos grammar.Pos

// reportConflicts is for a grammar whose lookahead has a limit.
func (a *analysis) reportConflicts() {
	for c := range a.distinctConflicts {
		evidence := []string{"both are possible at • in: " + a.example(c)}
		if c.gaveUp {
			evidence = append(evidence, "looking further ahead here would take too long to analyse")
		}
		a.diags = append(a.diags, a.diagnostic(c, evidence))
	}
}

// distinctConflicts yields the conflicts, but only one for each alternative that can never be taken.
func (a *analysis) distinctConflicts(yield func(*conflict) bool) {
	reported := map[*grammar.Expr]bool{}
	for _, c := range a.conflicts {
		dead := a.deadIn(c)
		if dead != nil && reported[dead] {
			continue
		}
		reported[dead] = true
		if !yield(c) {
			return
		}
	}
}

// deadIn returns the alternative that loses c if it is never taken, or nil.
func (a *analysis) deadIn(c *conflict) *grammar.Expr {
	if at := slices.IndexFunc(c.loserPath, func(alt plan.Alternative) bool { return !alt.Skipped && !a.taken[alt] }); at >= 0 {
		return c.loserPath[at].Expr
	}
	return nil
}

// diagnostic words a conflict, with some lines that show it.
func (a *analysis) diagnostic(c *conflict, evidence []string) *grammar.Diagnostic {
	var list grammar.Diagnostics
	name, dead := c.ruleName(), a.deadIn(c)
	switch {
	case dead != nil:
		list.Errorf(dead.Pos, "conflict in %s: the alternative %s can never be taken: %s", name, spell(dead), a.whyDead(c))
		if a.classic {
			list[0].Severity = grammar.Warning
		}
	case c.loser.Skipped:
		list.Warnf(c.skippedAt(), "conflict in %s: on %s the parser can %s", name, a.list(c.on), c.wording().choice)
	case c.bothEnd():
		list.Warnf(c.loser.Expr.Pos, "conflict in %s: two alternatives can match the same input", name)
	case c.factored:
		list.Warnf(c.loser.Expr.Pos, "conflict in %s: on %s after their common start, two alternatives are possible", name, a.list(c.on))
	default:
		list.Warnf(c.loser.Expr.Pos, "conflict in %s: on %s two alternatives are possible", name, a.list(c.on))
	}
	list[0].Conflict = name
	a.explain(list[0], c, dead != nil, evidence)
	return list[0]
}

func (c *conflict) ruleName() string { return c.rule.Source.Name }

func (a *analysis) whyDead(c *conflict) string {
	if c.bothEnd() {
		return "an earlier one matches the same input"
	}
	return "on " + a.list(c.on) + " an earlier one always wins"
}

// bothEnd reports whether both alternatives are complete at the decision.
func (c *conflict) bothEnd() bool { return c.factored && c.ends(c.tie.winner) && c.ends(c.tie.loser) }

func (c *conflict) ends(t thread) bool { return c.decision.Branches[t.way].Start().Listed.Empty() }

func (c *conflict) skippedAt() grammar.Pos {
	if e := cmp.Or(c.loser.Expr, c.winner.Expr); e != nil {
		return e.Pos
	}
	return c.rule.Source.Pos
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

func (a *analysis) explain(d *grammar.Diagnostic, c *conflict, dead bool, evidence []string) {
	words := c.wording()
	c.describe(d, words.first, c.winner, c.tie.winner)
	c.describe(d, words.second, c.loser, c.tie.loser)
	for _, line := range evidence {
		d.Notef(noPos, "%s", line)
	}
	d.Notef(noPos, "the parser %s", words.outcome)
	d.Notef(noPos, "to fix it, %s", a.remedy(c, dead))
	// A resolver decides on the first token, so it would take more than the ties from alternatives that share a prefix.
	switch {
	case dead || c.factored || c.winner.Skipped:
	case c.decision.Operators != nil:
		d.Notef(noPos, "or, to go on whenever the next token fits, write IF(true) after the left operand")
	case len(c.tokens) > 1:
		d.Notef(noPos, "or, to choose it whenever the next token fits, write: IF(true) %s", spell(c.winner.Expr))
	default:
		d.Notef(noPos, "or, to accept this, write: IF(true) %s", spell(c.winner.Expr))
	}
}

func (a *analysis) remedy(c *conflict, dead bool) string {
	const resolver = ", or decide with an IF(condition)"
	startsWithCode := func(alt plan.Alternative) bool { return opener(alt) != nil && opener(alt).Op == grammar.Action }
	tooShort := !a.searches && len(c.tokens) >= a.Lookahead && c.tokens[len(c.tokens)-1] != 0
	switch returns := c.tie.loser.returns; {
	case c.lacksLevel():
		return a.levelRemedy(c)
	case c.decision.Operators != nil && len(returns) > 0 && returns[0].call.Bound == plan.Loosest:
		return "give the alternative that ends in " + c.ruleName() + " a precedence, by its operator or with PREC(name)"
	case a.classic && a.Lookahead == 1:
		return "let cocotag factor and look further ahead with -k 4 or $k=4" + resolver
	case dead:
		return "remove one of them" + resolver
	case c.factored && c.ends(c.tie.winner) != c.ends(c.tie.loser):
		return "write them as one alternative that ends in [ IF(true) … ], so that the longer wins"
	case tooShort && (startsWithCode(c.winner) || startsWithCode(c.loser)):
		return "move the inline code behind the common start, which cannot be shared while code must run before it"
	case tooShort && c.decision.Op == plan.Repeat && c.loser.Skipped && returns == nil:
		return `make the loop start with what sets it apart, as in X { "," X } for { X "," } X` + resolver
	case tooShort:
		return fmt.Sprintf("make them differ within %d tokens, raise -k", a.Lookahead) + resolver
	}
	return "add a terminal that tells them apart" + resolver
}

// lacksLevel reports whether the winner is an infix operator without a level.
func (c *conflict) lacksLevel() bool {
	b := c.ways[c.tie.winner.way].branch
	if b == nil || !b.Tightest || !c.loser.Skipped {
		return false
	}
	var last *plan.Node
	plan.Walk(b.Body, func(n *plan.Node) {
		if n.Op == plan.Match || n.Op == plan.Call {
			last = n
		}
	})
	return last != nil && last.Rule == c.decision.Operators
}

func (a *analysis) levelRemedy(c *conflict) string {
	if c.tie.winner.opening.Source == nil || c.decision.Operators.Start.First.Meets(c.on) {
		return "declare a level such as //coco:left apply, and end the alternative with PREC(apply)"
	}
	line := "//coco:left"
	for kind := range c.on.All() {
		line += " " + a.Grammar.Terminals[kind].Name
	}
	return "give it a precedence with " + line + ", or with right or nonassoc; later lines bind tighter"
}

func (c *conflict) describe(d *grammar.Diagnostic, title string, alt plan.Alternative, t thread) {
	if !alt.Skipped {
		d.Notef(alt.Expr.Pos, "%s: %s", title, spell(alt.Expr))
		return
	}
	next, ended := t.opening.Source, ""
	if own := follower(c.rest, c.tokens[0]); own != nil && c.decision.Op != plan.OneOf {
		next = own
	} else if len(t.returns) > 0 && t.returns[0].rule != nil {
		call := t.returns[0].call
		ended = fmt.Sprintf(", once the %s at %s has ended", call.Rule.Source.Name, call.Source.Pos)
	}
	if next == nil {
		d.Notef(noPos, "%s: the input ends", title)
	} else {
		d.Notef(next.Pos, "%s: this %s follows%s", title, spell(next), ended)
	}
}

// follower returns the written item that takes a token next within the rule, if there is one.
func follower(rest *continuation, kind int) *grammar.Expr {
	for ; rest != nil; rest = rest.rest {
		if start := rest.step.Start(); start.First.Has(kind) {
			return rest.step.Source
		} else if !start.Nullable {
			break
		}
	}
	return nil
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
	const most = 60
	var words []string
	if c.prefix.length > most {
		words = append(words, "…")
	}
	for _, kind := range c.prefix.tail[max(len(c.prefix.tail)-most, 0):] {
		words = append(words, a.Word(kind))
	}
	words = append(words, "•")
	for _, kind := range c.tokens {
		words = append(words, a.Word(kind))
	}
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
