// Package core turns a grammar into a parser.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise.
package core

import (
	"cmp"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/predict"
	"github.com/cocotag/cocotag/core/internal/rewrite"
	"github.com/cocotag/cocotag/core/internal/tables"
)

// Options adjust the analysis of a grammar.
type Options struct {
	Lookahead int // tokens; 0 leaves it to the grammar
}

// A Plan is a grammar with every decision made.
type Plan struct {
	parser *plan.Program
}

const (
	defaultLookahead = 4
	maxLookahead     = 32
)

// Compile checks g and plans its parser. The plan is nil if there are errors.
func Compile(g *grammar.Grammar, opts Options) (*Plan, grammar.Diagnostics) {
	checked, diags := check.Check(g)
	scanner, faults := dfa.Build(checked)
	if diags = append(diags, faults...); scanner == nil {
		scanner = new(dfa.Scanner) // the rules can still be analysed
	}
	k := lookahead(g, opts)
	var oracle rewrite.Oracle
	if !g.Classic || k > 1 {
		oracle = predict.Oracle(checked, k)
	}
	p, faults := rewrite.Plan(checked, scanner, oracle)
	if diags = append(diags, faults...); p == nil {
		return nil, diags
	}
	decided, faults := predict.Decide(p, k)
	diags = append(diags, faults...)
	if diags.HasErrors() {
		return nil, diags
	}
	return &Plan{tables.Build(decided)}, diags
}

func lookahead(g *grammar.Grammar, opts Options) int {
	fallback := defaultLookahead
	if g.Classic {
		fallback = 1
	}
	return min(cmp.Or(opts.Lookahead, g.Options.Lookahead, fallback), maxLookahead)
}
