package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// The bounds keep a pattern such as {"a"|"b"} "a" ("a"|"b") ("a"|"b") …, whose
// automaton doubles with each group, from taking more than about a second.
const (
	maxNodes  = 1_000_000  // of all patterns together
	maxStates = 10_000     // beyond one for each node of the NFA
	maxWork   = 20_000_000 // nodes visited and transitions made
	maxWays   = 200        // through the choices around the labels of one pattern
)

// checkSize counts a pattern once more for each CONTEXT in it, since each makes
// a branch that may repeat all the rest.
func (b *builder) checkSize() bool {
	var total int64
	terminals := slices.Clone(b.g.Terminals)
	for _, t := range b.comments.tokens {
		terminals = append(terminals, t.Terminal)
	}
	for _, t := range terminals {
		if t.Pattern == nil {
			continue
		}
		var nodes, copies int64 = 0, 1
		if t.Pattern.Repeats() {
			copies = int64(countWays(t.Pattern))
		}
		if copies > maxWays {
			b.tooComplex(t)
			return false
		}
		anyNode(t.Pattern, func(n *check.Pattern) bool {
			if nodes++; n.Op == grammar.Context {
				copies++
			}
			return false
		})
		if total += nodes * copies; total > maxNodes {
			b.tooComplex(t)
			return false
		}
	}
	return true
}

// reportBlowUp blames the token that, taken alone, is in the most different
// situations among the latest states of a.
func (b *builder) reportBlowUp(n *nfa, a *automaton) {
	worst := b.g.Terminals[0]
	seen, count := map[string]bool{}, map[*check.Terminal]int{}
	for _, st := range a.states[max(0, len(a.states)-1000):] {
		for nodes := st.nodes; len(nodes) > 0; {
			t, own := n.nodes[nodes[0]].branch.Terminal, 1
			for own < len(nodes) && n.nodes[nodes[own]].branch.Terminal == t {
				own++
			}
			if key := string(appendKey(nil, nodes[:own])); !seen[key] {
				seen[key] = true
				if count[t]++; count[t] > count[worst] {
					worst = t
				}
			}
			nodes = nodes[own:]
		}
	}
	b.tooComplex(worst)
}

func (b *builder) tooComplex(t *check.Terminal) {
	b.diags.Errorf(t.Pos, "token %s is too complex: the scanner's automaton grows too large", t.Name).
		Notef(grammar.Pos{}, "match a simpler pattern and check the text in the token's method, or make it a rule")
}
