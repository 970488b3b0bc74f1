package core

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/interp"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/tables"
	"github.com/cocotag/cocotag/runtime/schema"
)

// withHints parses the example of each hint, and returns p with tables that have the hints at the places of their errors.
func withHints(p *plan.Program) (_ *plan.Program, diags grammar.Diagnostics) {
	var hints []schema.Hint
	claimed := map[[2]int]*grammar.Hint{}
	for _, h := range p.Grammar.Source.Hints {
		state, kind, err := interp.FirstMistake(p, h.Example)
		first, taken := claimed[[2]int{state, kind}]
		switch {
		case err == nil:
			diags.Errorf(h.Pos, "the example of this hint has no syntax error as a %s", p.Starts[0][0].Rule.Source.Name)
		case state == plan.None:
			diags.Errorf(h.Pos, "a hint needs a token that is out of place, but its example has another fault: %v", err)
		case taken && first.Text == h.Text:
		case taken:
			diags.Errorf(h.Pos, "two hints claim one error: %v", err).Notef(first.Pos, "the example of this one fails at the same place, on the same kind of token")
		default:
			claimed[[2]int{state, kind}] = h
			hint := schema.Hint{ID: state, Kind: kind, Text: h.Text}
			for _, r := range p.Rules {
				if p.Bases[r] <= state {
					hint.Rule, hint.ID = r.Source.Name, state-p.Bases[r]
				}
			}
			hints = append(hints, hint)
		}
	}
	if hints == nil {
		return p, diags
	}
	return tables.Build(p.Decided, hints...), diags
}
