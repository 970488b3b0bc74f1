package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// This file writes the part of the scanner that depends on what can come.

const plainLabel = "plain"

// joinContexts numbers the states of all automata in one list.
func (s *scannerWriter) joinContexts() {
	s.states = slices.Clone(s.Scanner.States)
	for _, states := range s.Contexts {
		start := len(s.states)
		for _, st := range states {
			st.Next = slices.Clone(st.Next)
			for class, to := range st.Next {
				if to != dfa.None {
					st.Next[class] += start
				}
			}
			s.states = append(s.states, st)
		}
		s.starts = append(s.starts, start)
	}
}

// firstBytes returns those that lead on from a state, and whether a mode would skip any of them.
func (s *scannerWriter) firstBytes(state int, mode dfa.Mode) (first byteSet, blank bool) {
	for _, e := range s.edges(state) {
		for _, c := range e.on.members() {
			first[c], blank = true, blank || mode.Skip.Contains(rune(c))
		}
	}
	return first, blank
}

// contexts returns the statements that go by the context: those for before white space
// is skipped, and those for the first byte of a token. The bytes in special may start a comment.
func (s *scannerWriter) contexts(index int, special map[byte][]jen.Code) (beforeSkip, atFirst []jen.Code) {
	mode, starts := s.Scanner.Modes[index], s.starts
	if s.only != plan.None || mode.Soft == dfa.None && mode.ByHand == nil {
		return nil, nil
	}
	var early, late []jen.Code
	anyContext := jen.Case(jen.Lit(plan.AnyContext))
	if index > 0 { // the automata of the contexts are those of the default mode
		anyContext, starts = jen.Case(jen.Lit(plan.NoContext)).Line().Default(), nil
	}
	if mode.ByHand != nil {
		early = append(early, anyContext.Block(s.giveUp()))
	} else if first, blank := s.firstBytes(mode.Soft, mode); blank {
		early = append(early, anyContext.Block(s.giveUp()))
	} else {
		late = append(late, anyContext.Block(s.leaveOn(first)))
	}
	for i, start := range starts {
		label := jen.Case(jen.Lit(plan.FirstContext + i))
		if _, blank := s.firstBytes(start, mode); !blank {
			late = append(late, label.Block(s.enterContext(start, special, byteSet{})...))
			continue
		}
		var skipped byteSet // which may hide the start of a soft class
		for c := range skipped {
			skipped[c] = mode.Skip.Contains(rune(c))
		}
		early = append(early, label.Block(slices.Concat(
			[]jen.Code{jen.If(s.i().Op(">=").Add(s.size())).Block(jen.Break()), s.self("Start").Op("=").Add(s.index())},
			s.enterContext(start, special, skipped))...))
	}
	if early != nil {
		beforeSkip = []jen.Code{jen.Switch(s.self("Context")).Block(early...)}
	}
	if late != nil {
		atFirst = []jen.Code{jen.Switch(s.self("Context")).Block(late...)}
	}
	if index == 0 {
		atFirst = append(atFirst, s.plain)
	}
	return beforeSkip, atFirst
}

// leaveOn leaves a token to the engine if it starts with one of some bytes, or with none of ASCII.
func (s *scannerWriter) leaveOn(bytes byteSet) jen.Code {
	starts := s.current().Op(">=").Id("0x80")
	if len(bytes.members()) > 0 {
		starts = s.test(s.current(), &bytes).Op("||").Add(starts)
	}
	return jen.If(starts).Block(s.giveUp())
}

// enterContext goes from the start of a context by the first byte. It leaves to the engine the special ones, and those in hard that lead nowhere.
func (s *scannerWriter) enterContext(start int, special map[byte][]jen.Code, hard byteSet) (list []jen.Code) {
	for _, e := range s.edges(start) {
		for _, c := range e.on.members() {
			// Where the class does not match after all, a blank must be skipped, which takes the engine.
			unsure := special[c] != nil || hard[c] && s.states[e.to].Accept < 0
			hard[c], e.on[c] = unsure, !unsure
		}
		if len(e.on.members()) > 0 {
			list = append(list, jen.If(s.test(s.current(), &e.on)).Block(s.advance(e.to)...))
		}
	}
	return append(list, s.leaveOn(hard))
}

// longestRetreat is how far generated code backs up. To do more in linear time takes the engine's memory.
const longestRetreat = 32

// backToPlain scans the token again, as if there were no soft classes.
func (s *scannerWriter) backToPlain() []jen.Code {
	*s.plain = *jen.Id(plainLabel).Op(":")
	return []jen.Code{
		jen.If(s.index().Op("-").Add(s.self("Start")).Op(">").Lit(longestRetreat)).Block(s.giveUp()),
		s.i().Op("=").Uint().Call(s.self("Start")),
		jen.Goto().Id(plainLabel),
	}
}
