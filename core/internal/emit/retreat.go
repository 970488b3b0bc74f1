package emit

import (
	"unicode/utf8"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/dfa"
)

// A scanner that has read beyond its token must back up. Generated code does
// that where the state alone tells how far, which keeps it linear and costs other tokens nothing.

// A retreat leads from a state that does not accept, back over some bytes, to one that does.
type retreat struct{ state, bytes int }

var noRetreat = retreat{state: dfa.None}

// findRetreats works out the retreat of each state. Those of contexts have none: there, a
// state also fails to accept where only the rules in progress can tell what it accepts.
func (s *scannerWriter) findRetreats() {
	s.retreats = map[int]retreat{}
	seen := map[int]bool{}
	var arrive func(state int, by retreat)
	leave := func(state int, by retreat) {
		for class, to := range s.states[state].Next {
			if to != dfa.None && s.isWide(class) {
				arrive(to, noRetreat)
			} else if to != dfa.None {
				arrive(to, by)
			}
		}
	}
	arrive = func(state int, by retreat) {
		if s.states[state].Accept != dfa.None {
			if !seen[state] {
				seen[state] = true
				leave(state, retreat{state, 1})
			}
			return
		}
		old, known := s.retreats[state]
		if known && (old == noRetreat || s.retreatsAlike(old, by)) {
			return
		}
		if known || s.states[state].Within != nil {
			by = noRetreat
		}
		if s.retreats[state] = by; by != noRetreat {
			by.bytes++
		}
		leave(state, by)
	}
	for _, mode := range s.Scanner.Modes {
		arrive(mode.Start, noRetreat)
	}
}

func (s *scannerWriter) retreatsAlike(a, b retreat) bool {
	return a.bytes == b.bytes && s.states[a.state].Accept == s.states[b.state].Accept && s.states[a.state].Context == s.states[b.state].Context
}

func (s *scannerWriter) isWide(class int) bool {
	set := s.Scanner.Classes[class]
	return len(set) > 0 && set[len(set)-1].Hi >= utf8.RuneSelf
}

// backUp ends the token of a state that leads no further, if it is sure that the next bytes are all there.
func (s *scannerWriter) backUp(state int, sure jen.Code) []jen.Code {
	by, known := s.retreats[state]
	if !known || by == noRetreat {
		return []jen.Code{s.giveUp()}
	}
	return []jen.Code{jen.If(sure).Block(append([]jen.Code{s.back(by.bytes)}, s.finish(by.state)...)...), s.giveUp()}
}

func (s *scannerWriter) back(bytes int) jen.Code {
	if bytes == 1 {
		return s.i().Op("--")
	}
	return s.i().Op("-=").Lit(bytes)
}

// fixedSize returns the bytes of the texts that an automaton accepts, or None unless all have one size, and that is small.
func (s *scannerWriter) fixedSize(start int) int {
	states := map[int]bool{start: true}
	for size := range longestRetreat {
		next, accepts := map[int]bool{}, false
		for state := range states {
			accepts = accepts || s.states[state].Accept != dfa.None
			for class, to := range s.states[state].Next {
				if to != dfa.None && s.isWide(class) {
					return dfa.None
				} else if to != dfa.None {
					next[to] = true
				}
			}
		}
		if accepts && len(next) == 0 {
			return size
		} else if accepts {
			break
		}
		states = next
	}
	return dfa.None
}
