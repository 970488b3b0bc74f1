// Package ambiguity turns doubts into warnings. It warns only of a sentence that
// the parser itself has read in two ways, so each warning is a true ambiguity.
package ambiguity

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/interp"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/predict"
)

// A Finding is an ambiguity, or an alternative that is never taken.
type Finding struct {
	*grammar.Diagnostic
	Rule *plan.Rule
	// Local says that the readings do not differ in where the rule ends.
	Local bool
}

// Find returns the doubts that prove true of p.
func Find(p *plan.Program, doubts []*predict.Doubt) (found []Finding) {
	for _, d := range doubts {
		if f, ok := prove(p, d); ok {
			found = append(found, f)
		} else if d.Dead {
			found = append(found, Finding{d.Report(nil, nil), d.Rule, true})
		}
	}
	return found
}

func prove(p *plan.Program, d *predict.Doubt) (Finding, bool) {
	for w := range d.Witnesses {
		fork := interp.Fork{Decision: w.Decision, At: w.At, Caller: w.Caller, Way: w.Ways[0]}
		first, ok := interp.Read(p, w.Start, w.Tokens, fork)
		if !ok {
			continue
		}
		fork.Way = w.Ways[1]
		if second, ok := interp.Read(p, w.Start, w.Tokens, fork); ok {
			name := d.Rule.Source.Name
			local := w.Caller == nil || slices.Equal(endsOf(name, first.Tree), endsOf(name, second.Tree))
			return Finding{d.Report(&w, evidence(p, w, first, second)), d.Rule, local}, true
		}
	}
	return Finding{}, false
}

// endsOf returns, for each use of a rule in a tree, how many tokens lie before its end.
func endsOf(rule string, tree *interp.Tree) (ends []int) {
	tokens := 0
	var visit func(t *interp.Tree)
	visit = func(t *interp.Tree) {
		for _, child := range t.Children {
			visit(child)
		}
		switch t.Rule {
		case "":
			tokens++
		case rule:
			ends = append(ends, tokens)
		}
	}
	visit(tree)
	return ends
}
