// Package core turns a grammar into a parser.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise.
package core

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/ambiguity"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/predict"
	"github.com/cocotag/cocotag/core/internal/rewrite"
	"github.com/cocotag/cocotag/core/internal/swallow"
	"github.com/cocotag/cocotag/core/internal/tables"
)

// Options adjust the analysis of a grammar.
type Options struct {
	Lookahead int // a limit, in tokens; 0 leaves it to the grammar
}

// A Plan is a grammar with every decision made.
type Plan struct {
	parser *plan.Program
}

// maxLookahead is the highest limit that lookahead can be given.
const maxLookahead = 32

// Compile checks g and plans its parser. The plan is nil if there are errors.
func Compile(g *grammar.Grammar, opts Options) (*Plan, grammar.Diagnostics) {
	checked, diags := check.Check(g)
	scanner, faults := dfa.Build(checked)
	diags = append(diags, faults...)
	if scanner == nil {
		scanner = new(dfa.Scanner) // the rules can still be analysed
	}
	c := compilation{checked, scanner, lookahead(g, opts), map[*grammar.Rule]bool{}}
	program, faults := c.program()
	diags = append(diags, faults...)
	if diags.HasErrors() {
		return nil, diags
	}
	program, faults = withHints(program)
	if diags = append(diags, faults...); diags.HasErrors() {
		return nil, diags
	}
	return &Plan{program}, diags
}

// lookahead returns the limit, or 0 if there is none.
func lookahead(g *grammar.Grammar, opts Options) int {
	k := min(cmp.Or(opts.Lookahead, g.Options.Lookahead), maxLookahead)
	switch {
	case g.Yacc:
		return 0 // conflicts have their winners already
	case g.Classic:
		return max(k, 1)
	}
	return k
}

type compilation struct {
	grammar   *check.Grammar
	scanner   *dfa.Scanner
	lookahead int
	apart     map[*grammar.Rule]bool // see rewrite.Options
}

func (c compilation) program() (*plan.Program, grammar.Diagnostics) {
	opts := rewrite.Options{Searches: c.lookahead == 0, Apart: c.apart}
	if !c.grammar.Source.Classic || c.lookahead > 1 {
		opts.Oracle = predict.Oracle(c.grammar, c.lookahead)
	}
	p, diags := rewrite.Plan(c.grammar, c.scanner, opts)
	if p == nil {
		return nil, diags
	}
	decided, doubts, faults := predict.Decide(p, c.lookahead)
	diags = slices.Concat(diags, faults, swallow.Find(p))
	program, before := tables.Build(decided), len(c.apart)
	for _, found := range ambiguity.Find(program, doubts) {
		diags = append(diags, found.Diagnostic)
		// From the bottom up, the parser cannot tell which reading has the earlier alternative.
		if found.Local && found.Rule.Absorbs {
			c.apart[found.Rule.Source] = true
		}
	}
	if len(c.apart) > before {
		return c.program()
	}
	return program, diags
}
