// Package swallow warns of a token class that takes so much text that a part of a rule can never be parsed.
//
// It warns only of what it has proven: whatever text may follow some terminal
// there, that and the terminal's own text are a longer token.
package swallow

import (
	"cmp"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// Find returns a warning for each class that swallows, at the first place where it does.
func Find(p *plan.Parser) (diags grammar.Diagnostics) {
	if p.Grammar.Source.Classic || p.Grammar.Source.Scanner != nil {
		return nil
	}
	endings := newScanning(p).endings()
	if len(endings) == 0 {
		return nil
	}
	follow, last := p.Follow(), lastTerminals(p)
	places := map[int]*plan.Node{} // by the class that swallows
	p.Walk(func(n *plan.Node) {
		kinds := n.Set
		if n.Op == plan.Call && !n.Rule.Start.Nullable {
			kinds = last[n.Rule]
		} else if n.Op != plan.Match {
			return
		}
		class := swallower(endings, kinds, follow.Possible(n))
		if first := places[class]; class != dfa.None && n.Source != nil && (first == nil || n.Source.Pos.Compare(first.Source.Pos) < 0) {
			places[class] = n
		}
	})
	for class, n := range places {
		t, name := p.Grammar.Terminals[class], n.Source.Text
		if own := p.Grammar.TerminalOf[n.Source]; own != nil {
			name = own.Name
		}
		d := diags.Warnf(n.Source.Pos, "this part of %s can never be parsed: the token %s swallows %s, along with what must follow it",
			follow.Places[n].Rule.Source.Name, t.Name, cmp.Or(name, "ANY"))
		if t.Role == check.Pragma {
			d.Notef(t.Pos, "the longest match wins; make the pattern of %s narrower", t.Name)
		} else {
			d.Notef(t.Pos, "the longest match wins; to have %s scanned only where it can come, write soft %[1]s", t.Name)
		}
	}
	return diags.Sorted()
}

// swallower returns the class that keeps each of some terminals from being followed by any of others, or dfa.None.
func swallower(endings map[int]ending, kinds, next plan.Set) int {
	class := dfa.None
	for kind := range kinds.All() {
		e, endangered := endings[kind]
		if !endangered || e.followers.Meets(next) || next.Empty() {
			return dfa.None
		}
		class = e.swallower
	}
	return class
}

// lastTerminals returns what each rule can end with.
func lastTerminals(p *plan.Parser) map[*plan.Rule]plan.Set {
	last := map[*plan.Rule]plan.Set{}
	for changed := true; changed; {
		changed = false
		p.EachPlace(func(n *plan.Node, at plan.Place) {
			kinds := last[n.Rule]
			if n.Op == plan.Match {
				kinds = n.Set
			}
			if (n.Op == plan.Match || n.Op == plan.Call) && at.After.Nullable && !kinds.Within(last[at.Rule]) {
				last[at.Rule], changed = last[at.Rule].Union(kinds), true
			}
		})
	}
	return last
}

// An ending tells what can follow a terminal that not everything can.
type ending struct {
	followers plan.Set
	swallower int
}

// scanning is what the automaton tells of each terminal. Its sets hold classes of characters.
type scanning struct {
	*plan.Parser
	starts     []plan.Set // by kind: what it can start with
	separators plan.Set   // what can stand between any two tokens
}

func newScanning(p *plan.Parser) *scanning {
	s := &scanning{Parser: p, starts: make([]plan.Set, len(p.Grammar.Terminals))}
	for _, t := range p.Grammar.Terminals {
		if t.Pattern != nil {
			s.starts[t.Kind] = s.classesOf(dfa.FirstOf(t.Pattern))
		}
		if t.Role == check.Pragma {
			s.separators = s.separators.Union(s.starts[t.Kind])
		}
	}
	for _, m := range p.Scanner.Modes {
		s.separators = s.separators.Union(s.classesOf(m.Skip))
	}
	for _, c := range p.Grammar.Comments {
		s.separators = s.separators.Union(plan.SetOf(p.Scanner.ClassOf([]rune(c.From)[0])))
	}
	return s
}

func (s *scanning) classesOf(chars runeset.Set) plan.Set {
	var classes []int
	if chars.Contains('\n') || chars.Contains('\r') {
		chars = chars.Union(runeset.Of("\r\n")) // one may stand for both
	}
	for class, set := range s.Scanner.Classes {
		if len(set.Intersect(chars)) > 0 {
			classes = append(classes, class)
		}
	}
	return plan.SetOf(classes...)
}

// endings returns, by kind, those of the terminals that another class may swallow.
func (s *scanning) endings() map[int]ending {
	var contested plan.Set // where a soft class competes, the one that swallows may not
	states := make([][]int, len(s.Grammar.Terminals))
	for i, st := range s.Scanner.States {
		if st.Accept != dfa.None {
			states[st.Accept] = append(states[st.Accept], i)
		}
		for _, end := range st.Endings {
			contested = contested.Union(plan.SetOf(end.Kind))
		}
	}
	for class, keywords := range s.Scanner.Keywords {
		for _, kind := range keywords {
			states[kind] = states[class]
		}
	}
	endings := map[int]ending{}
	for kind, accepting := range states {
		free, class := s.escapes(accepting)
		if class == dfa.None || contested.Has(kind) || free.Meets(s.separators) {
			continue
		}
		var followers []int
		for _, t := range s.Grammar.Terminals {
			if t.Pattern == nil || s.starts[t.Kind].Meets(free) {
				followers = append(followers, t.Kind)
			}
		}
		endings[kind] = ending{plan.SetOf(followers...), class}
	}
	return endings
}

// escapes returns the characters before which a token may end in one of some states, and another class that takes the others.
func (s *scanning) escapes(states []int) (free plan.Set, swallower int) {
	var classes []int
	swallower = dfa.None
	for _, state := range states {
		from := &s.Scanner.States[state]
		for class, to := range from.Next {
			if to == dfa.None || from.Context != nil || s.Scanner.States[to].Accept == dfa.None || s.Scanner.States[to].Context != nil {
				classes = append(classes, class)
			} else if taker := s.Scanner.States[to].Accept; taker != from.Accept && s.Grammar.Terminals[taker].IsClass() {
				swallower = taker
			}
		}
	}
	return plan.SetOf(classes...), swallower
}
