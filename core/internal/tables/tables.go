// Package tables describes a decided plan to the runtime, and numbers its steps as the runtime will.
//
// Generated files keep their tables for ever, so the runtime must go on reading
// every format that this package has written.
package tables

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/schema"
)

type describer struct {
	*plan.Decided
	hasLexer bool // so there are no lines at which a bracket could be said to open
	grammar  *schema.Grammar
	steps    []*plan.Node // of the rule being described, in the order of its Walk
}

// Build returns p with its tables, which have the given hints.
func Build(p *plan.Decided, hints ...schema.Hint) *plan.Program {
	source := p.Grammar.Source
	program := &plan.Program{Decided: p, States: map[*plan.Node]plan.State{}, Bases: map[*plan.Rule]int{}}
	d := &describer{Decided: p, hasLexer: source.HasLexer(), grammar: &schema.Grammar{
		Classic: source.Classic, Yacc: source.Yacc, IgnoreCase: source.IgnoreCase, AllowsTrailing: source.Options.AllowTrailing,
		KeepsComments: keepsComments(p.Parser), TracksLast: TracksLast(p.Parser), SharesText: sharesText(p.Parser), Lookahead: p.Lookahead,
		Input: schema.Input(source.Input), Hints: hints,
	}}
	program.Valuable = d.describeTerminals()
	d.describeLexicon()
	for i := 0; source.Yacc && i < len(d.grammar.Terminals); i++ {
		d.grammar.Terminals[i].Level = p.Grammar.Terminals[i].Level
	}
	for i, start := range p.Starts {
		d.grammar.Starts = append(d.grammar.Starts, start[0].Rule.Source.Name)
		program.States[start[0]], program.States[start[1]] = plan.State{ID: 1 + 2*i}, plan.State{ID: 2 + 2*i}
	}
	base := d.grammar.FirstState()
	for _, r := range p.Rules {
		d.steps = nil
		rule := schema.Rule{Name: r.Source.Name, Description: p.Grammar.Described[r.Source], Steps: d.describe(r.Body)}
		for _, block := range r.Blocks {
			rule.Blocks = append(rule.Blocks, schema.Block{Name: block.Label, Steps: d.describe(block.Body)})
		}
		program.Bases[r] = base
		base += d.grammar.Number(&rule)
		rule.Walk(func(s *schema.Step) {
			program.States[d.steps[0]], d.steps = plan.State{Rule: r, ID: s.ID, Slot: s.Slot}, d.steps[1:]
		})
		d.grammar.Rules = append(d.grammar.Rules, rule)
	}
	program.Tables = d.grammar.Text(func(text []byte) string { return fmt.Sprintf("%x", sha256.Sum256(text)) })
	return program
}

// TracksLast reports whether generated code must keep the kind and start of the last token.
func TracksLast(p *plan.Parser) bool {
	tracks := slices.ContainsFunc(p.Grammar.Source.Tokens, func(t *grammar.Token) bool {
		return t.Pragma || t.Method != nil && plan.Needs(t.Method.Args, grammar.FromParser)
	})
	return tracks || p.Has(func(n *plan.Node) bool {
		return n.Op == plan.Code || n.Op == plan.Call && n.Source != nil && n.Source.Args != nil ||
			n.Op == plan.Reduce && plan.Needs(plan.Values(n.Reduction.Handler), grammar.FromParser)
	})
}

// keepsComments reports whether a rule asks for the comments before it.
func keepsComments(p *plan.Parser) bool {
	return p.Has(func(n *plan.Node) bool { return n.Op == plan.Mark && n.Var.Holds == plan.Comments })
}

// sharesText reports whether any text of the input can outlive its token.
func sharesText(p *plan.Parser) bool {
	g := p.Grammar
	return TracksLast(p) || keepsComments(p) || g.Source.Scanner != nil || g.Source.ByHand != nil ||
		p.Has(func(n *plan.Node) bool { return n.Op == plan.Match && len(n.Captures) > 0 })
}
