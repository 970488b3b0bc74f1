package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
)

// Plain, as the Accept of a narrowed state, says that no soft class has matched, so that the ordinary automaton decides.
const Plain = -2

// An Outlook is what the rules tell of the terminals that can come at some place.
type Outlook struct {
	Possible, Certain func(kind int) bool
}

// An answer tells whether a soft class has matched.
type answer int

const (
	no answer = iota
	perhaps
	yes
)

// A narrowing is a state among soft classes, and what has happened on the way there.
type narrowing struct {
	state   int
	matched answer
}

// Narrow returns the automaton for the soft classes of the default mode at one place. Its start is the first state.
// It accepts only what is sure to win; where that depends on the rules in progress, it accepts nothing.
// The result is nil if it would have more than so many states.
func (s *Scanner) Narrow(g *check.Grammar, at Outlook, most int) []State {
	possible := func(kind int) bool { return at.Possible(kind) || g.Terminals[kind].Role == check.Pragma }
	toAny, toSoft := s.leadsTo(possible), s.leadsTo(func(kind int) bool { return possible(kind) && g.Terminals[kind].IsSoftClass() })
	queue, index := []narrowing{{s.Modes[0].Soft, no}}, map[narrowing]int{}
	var states []State
	for i := 0; i < len(queue); i++ {
		if i == most {
			return nil
		}
		from, matched := &s.States[queue[i].state], queue[i].matched
		endings := slices.DeleteFunc(slices.Clone(from.Endings), func(e Ending) bool { return !possible(e.Kind) })
		for _, e := range endings {
			if g.Terminals[e.Kind].IsSoftClass() && at.Certain(e.Kind) {
				matched = yes
			} else if g.Terminals[e.Kind].IsSoftClass() {
				matched = max(matched, perhaps)
			}
		}
		st := State{Next: slices.Repeat([]int{None}, len(from.Next)), Accept: None, Toward: None}
		opens := slices.ContainsFunc(from.Opens, func(d int) bool { return possible(s.Delimiters[d].Kind) })
		switch {
		case opens || slices.ContainsFunc(from.Within, possible) && len(endings) == 0:
		case matched == no:
			st.Accept = Plain
		case matched == yes && len(endings) > 0 && at.Certain(endings[0].Kind) && endings[0].Context == nil:
			st.Accept = endings[0].Kind
		}
		for class, to := range from.Next {
			if opens || to == None || toAny[to] == None || matched == no && toSoft[to] == None {
				continue
			}
			next := narrowing{to, matched}
			if _, known := index[next]; !known {
				index[next], queue = len(queue), append(queue, next)
			}
			st.Next[class] = index[next]
		}
		states = append(states, st)
	}
	narrowed := &Scanner{Classes: s.Classes, States: states, Modes: []Mode{{Soft: None}}}
	narrowed.minimize()
	return narrowed.States
}

// leadsTo returns, by state, None unless a wanted terminal can end or open there or later.
func (s *Scanner) leadsTo(wanted func(kind int) bool) []int {
	marks := slices.Repeat([]int{None}, len(s.States))
	var ends []int
	for i, st := range s.States {
		if slices.ContainsFunc(kindsOf(st.Endings), wanted) || slices.ContainsFunc(st.Opens, func(d int) bool { return wanted(s.Delimiters[d].Kind) }) {
			marks[i], ends = 0, append(ends, i)
		}
	}
	spread(s.incoming(), ends, marks, 0)
	return marks
}
