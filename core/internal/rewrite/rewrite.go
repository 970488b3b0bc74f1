// Package rewrite turns a checked grammar into a plan that recursive descent can follow.
//
// If it reports no error, no rule is left-recursive, every rule knows what it
// can start with, each ANY has its set, and alternatives share the prefixes
// that lookahead cannot see past. Handlers run in the order and with the values
// that the written grammar implies.
package rewrite

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// An Oracle reports whether lookahead tells groups of branches apart.
type Oracle func(groups [][]*plan.Branch) bool

// Options say what the decisions of the plan will be able to do.
type Options struct {
	Oracle   Oracle // if it is nil, nothing is factored
	Searches bool   // lookahead has no limit
	// Apart holds rules that must call their left corners, and not absorb them.
	Apart map[*grammar.Rule]bool
}

type rewriter struct {
	Options
	g     *check.Grammar
	rules map[*grammar.Rule]*plan.Rule
	order []*plan.Rule
	soft  map[int]plan.Set // the soft keywords of each class
	diags grammar.Diagnostics
	corners

	yacc       bool
	places     []place // with yacc's meaning: of all alternatives, in order
	fusions    []*plan.Rule
	unabsorbed map[*plan.Rule][]*plan.Node // the steps that a rule had before it absorbed its left corners
}

// Plan returns the plan of g, with decisions still to be made.
func Plan(g *check.Grammar, scanner *dfa.Scanner, opts Options) (*plan.Parser, grammar.Diagnostics) {
	w, p := newRewriter(g, scanner, opts)
	if diags := w.checkCycles(); diags != nil {
		return nil, diags
	}
	rules := w.lowerRules(p)
	if !w.diags.HasErrors() {
		w.computeStarts(rules)
	}
	if w.diags.HasErrors() {
		return nil, w.diags
	}
	if w.Searches {
		w.absorbCorners(rules)
	}
	if w.narrowAny(rules) {
		w.computeStarts(rules)
	}
	p.Rules = w.called(p)
	if !w.yacc {
		handLevels(p)
	}
	for _, r := range p.Rules {
		forwardInsistence(r)
	}
	if w.Oracle != nil {
		w.factorRules(p.Rules)
	}
	p.Rules = w.called(p)
	if w.yacc {
		w.rankAsYacc(p)
		w.catchAsYacc(p)
	}
	for _, r := range p.Rules {
		w.tidy(r)
	}
	return p, w.diags
}

// tidy takes out of a rule what the other passes have left over.
func (w *rewriter) tidy(r *plan.Rule) {
	counts := mentionsIn(r)
	counts[r.Result]++ // its caller reads it
	for _, part := range r.Parts() {
		if !w.yacc {
			part.Body, _ = withoutIdleEnds(part.Body, true)
		}
		part.Body = withoutRelays(part.Body, counts)
	}
	w.shareTails(r)
	for _, part := range r.Parts() {
		separateRounds(part.Body)
	}
}

// AsWritten returns the rules of g with their Start, but not reshaped. They may be left-recursive.
func AsWritten(g *check.Grammar, scanner *dfa.Scanner) *plan.Parser {
	w, p := newRewriter(g, scanner, Options{})
	for _, r := range w.order {
		r.Body = oneOf(w.plainBranches(r, nil))
	}
	p.Rules = w.called(p)
	growStarts(p.Rules)
	if w.narrowAny(p.Rules) {
		growStarts(p.Rules)
	}
	return p
}

// growStarts is computeStarts for rules that may be left-recursive.
func growStarts(rules []*plan.Rule) {
	for _, r := range rules {
		r.Start = plan.Start{}
	}
	for changed := true; changed; {
		changed = false
		for _, r := range slices.Backward(rules) {
			start := plan.StartOf(r.Body)
			changed = changed || start.Nullable != r.Start.Nullable || !start.Listed.Equal(r.Start.Listed)
			r.Start = start
		}
	}
}

// newRewriter also returns a plan that has only the calls of the start rules.
func newRewriter(g *check.Grammar, scanner *dfa.Scanner, opts Options) (*rewriter, *plan.Parser) {
	w := &rewriter{Options: opts, g: g, rules: map[*grammar.Rule]*plan.Rule{}, soft: map[int]plan.Set{}, unabsorbed: map[*plan.Rule][]*plan.Node{}}
	for word, class := range scanner.SoftClass {
		w.soft[class] = w.soft[class].Union(plan.SetOf(word))
	}
	if w.yacc = g.Source.Yacc; w.yacc {
		w.places = placesOf(g.Source)
	}
	p := &plan.Parser{Grammar: g, Scanner: scanner}
	for _, start := range g.Starts {
		end := &plan.Node{Op: plan.Match, Set: plan.SetOf(0), Listed: plan.SetOf(0)}
		p.Starts = append(p.Starts, []*plan.Node{{Op: plan.Call, Rule: w.rule(start)}, end})
	}
	w.corners = w.findCorners()
	return w, p
}

// rule returns the plan of r, which has no steps until it is lowered.
func (w *rewriter) rule(r *grammar.Rule) *plan.Rule {
	if w.rules[r] == nil {
		w.rules[r] = &plan.Rule{Source: r}
		if r.Type != nil {
			w.rules[r].Result = &plan.Var{Name: "value", Type: r.Type}
		}
		w.order = append(w.order, w.rules[r])
	}
	return w.rules[r]
}

// called returns the rules that are still called after rewriting, in source
// order, each with only the blocks that it still jumps to.
func (w *rewriter) called(p *plan.Parser) (rules []*plan.Rule) {
	reached := map[*plan.Rule]bool{}
	var visit func(*plan.Node)
	visit = func(n *plan.Node) {
		if (n.Op == plan.Call || n.Op == plan.Jump) && !reached[n.Rule] {
			reached[n.Rule] = true
			plan.Walk(n.Rule.Body, visit)
		}
	}
	for _, start := range p.Starts {
		plan.Walk(start, visit)
	}
	var all []*plan.Rule
	for _, source := range w.g.Source.Rules {
		all = append(all, w.rules[source])
	}
	for _, r := range append(all, w.fusions...) {
		if reached[r] {
			r.Blocks = slices.DeleteFunc(r.Blocks, func(block *plan.Rule) bool { return !reached[block] })
			rules = append(rules, r)
		}
	}
	return rules
}
