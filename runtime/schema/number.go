package schema

import "slices"

// Slots is how many open brackets of one rule a frame has room for.
const Slots = 2

// FirstState returns the state of the first rule's first step. State 0 is the end
// of every rule; then come, for each start rule, its call and the end of input.
func (g *Grammar) FirstState() int { return 1 + 2*len(g.Starts) }

// Walk calls visit for each of the steps and for all steps within them.
func Walk(steps []Step, visit func(*Step)) {
	for i := range steps {
		visit(&steps[i])
		for _, b := range steps[i].Branches {
			Walk(b.Steps, visit)
		}
	}
}

// Walk calls visit for every step of r, those of its blocks last.
func (r *Rule) Walk(visit func(*Step)) {
	Walk(r.Steps, visit)
	for _, b := range r.Blocks {
		Walk(b.Steps, visit)
	}
}

// Number fills in the derived fields of r's steps, and returns how many states it has.
//
// Calls come first and terminals last. Generated code names every call and few
// terminals, so a new terminal changes few of the numbers there. A Jump has no state.
func (g *Grammar) Number(r *Rule) (states int) {
	const calls, others, matches = 0, 1, 2
	for _, rank := range []int{calls, others, matches} {
		r.Walk(func(s *Step) {
			if s.Op == Call && rank == calls || s.Op == Match && rank == matches || s.Op > Call && s.Op != Jump && rank == others {
				s.ID = states
				states++
			}
		})
	}
	g.placeBrackets(r.Steps, nil)
	for _, b := range r.Blocks {
		g.placeBrackets(b.Steps, nil)
	}
	return states
}

// placeBrackets returns the brackets that are open after the steps.
func (g *Grammar) placeBrackets(steps []Step, open []Bracket) []Bracket {
	for i := range steps {
		s, last := &steps[i], len(open)-1
		s.Slot, s.Within = None, Bracket{None, None}
		if last >= 0 {
			s.Within = open[last]
		}
		switch {
		case s.Op == Match && !s.Any && last >= 0 && g.Terminals[open[last].Kind].Closer == s.Kinds[0]:
			open = open[:last]
		case s.Opens && last >= 0 && g.Terminals[s.Kinds[0]].Block && g.Terminals[s.Kinds[0]].Closer == g.Terminals[open[last].Kind].Closer:
			// It only goes on with the block, as "do" does after "while".
		case s.Opens:
			if len(open) < Slots {
				s.Slot = len(open)
			}
			open = append(slices.Clip(open), Bracket{s.Kinds[0], s.Slot})
		}
		before := open
		for j, b := range s.Branches {
			after := g.placeBrackets(b.Steps, before)
			if s.Op == OneOf && j == 0 && len(after) < len(before) {
				open = after
			}
		}
	}
	return open
}
