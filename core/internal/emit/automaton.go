package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
)

// An edge is the ASCII characters that lead from one state to another.
type edge struct {
	on byteSet
	to int
}

func (s *scannerWriter) edges(state int) (edges []*edge) {
	for c, class := range s.asciiClasses() {
		to := s.states[state].Next[class]
		if to == dfa.None {
			continue
		}
		i := slices.IndexFunc(edges, func(e *edge) bool { return e.to == to })
		if i < 0 {
			i, edges = len(edges), append(edges, &edge{to: to})
		}
		edges[i].on[c] = true
	}
	return edges
}

// wideTargets returns where the characters beyond ASCII lead from a state, and by which classes.
func (s *scannerWriter) wideTargets(state int) (targets []int, classes map[int][]jen.Code) {
	classes = map[int][]jen.Code{}
	for class := range s.Scanner.Classes {
		if s.isWide(class) {
			to := s.states[state].Next[class]
			if classes[to] == nil {
				targets = append(targets, to)
			}
			classes[to] = append(classes[to], jen.Lit(class))
		}
	}
	return targets, classes
}

// wideEdges returns the code for a character beyond ASCII.
func (s *scannerWriter) wideEdges(state int) []jen.Code {
	targets, classes := s.wideTargets(state)
	isWide, end := s.current().Op(">=").Id("0x80"), jen.Id(s.endName)
	switch {
	case len(targets) == 1 && targets[0] == dfa.None:
		return nil
	case len(targets) == 1 && targets[0] == state:
		size := jen.Id(s.wName)
		return []jen.Code{jen.If(isWide).Block(
			jen.For(s.has(8)).Block(
				jen.If(s.current().Op("<").Id("0x80")).Block(s.jump(state)...),
				jen.Add(size).Op(":=").Add(s.self("RuneSize")).Call(s.self("Word").Call(s.textAt(8))),
				jen.If(jen.Add(size).Op("==").Lit(0)).Block(jen.Break()),
				s.i().Op("+=").Add(size),
			),
			s.giveUp(),
		)}
	}
	cases := []jen.Code{jen.Case(jen.Lit(-1)).Block(s.giveUp())}
	for _, to := range targets {
		if to != dfa.None {
			cases = append(cases, caseOf(classes[to], s.moveInto(to, s.i().Op("=").Add(end))...))
		}
	}
	if !slices.ContainsFunc(targets, func(to int) bool { return to != dfa.None && !s.endsInEngine(to) }) {
		return []jen.Code{jen.If(isWide).Block(s.giveUp())}
	}
	classify := jen.List(jen.Id(s.className), end).Op(":=").Add(s.self("ClassAt")).Call(s.i())
	return []jen.Code{jen.If(isWide).Block(jen.Switch(classify, jen.Id(s.className)).Block(cases...))}
}

// leadsTo reports whether a token of the given kind can end in a state or after it.
func (s *scannerWriter) leadsTo(state, kind int, seen map[int]bool) bool {
	if state == dfa.None || seen[state] {
		return false
	}
	seen[state] = true
	st := s.states[state]
	return st.Accept == kind || slices.ContainsFunc(st.Next, func(next int) bool { return s.leadsTo(next, kind, seen) })
}

func stateLabel(state int) string { return fmt.Sprint("state", state) }

// advance moves past one byte into a state.
func (s *scannerWriter) advance(state int) []jen.Code { return s.moveInto(state, s.i().Op("++")) }

// moveInto goes on in a state after a statement that moves i, unless the engine takes over there.
func (s *scannerWriter) moveInto(state int, move jen.Code) []jen.Code {
	if s.endsInEngine(state) {
		return []jen.Code{s.giveUp()}
	}
	return append([]jen.Code{move}, s.jump(state)...)
}

func (s *scannerWriter) endsInEngine(state int) bool {
	st := &s.states[state]
	return st.Opens != nil || slices.Max(st.Next) == dfa.None && st.Accept >= 0 && s.takesEngine(st)
}

// takesEngine reports whether the token that a state accepts is left to the engine.
func (s *scannerWriter) takesEngine(st *dfa.State) bool {
	return s.Grammar.Terminals[st.Accept].Role == check.Pragma || st.Context != nil && s.fixedSize(st.Context.Tail) == dfa.None
}

// jump goes on in a state. One that has no edges, or spells out a word, is written in place.
func (s *scannerWriter) jump(state int) []jen.Code {
	if slices.Max(s.states[state].Next) == dfa.None {
		return s.finish(state)
	}
	if word, end := s.wordFrom(state); len(word) > 1 {
		fits := s.has(len(word)).Op("&&").Add(s.textAt(len(word))).Op("==").Lit(word)
		return append([]jen.Code{jen.If(fits).Block(s.moveInto(end, s.i().Op("+=").Lit(len(word)))...)}, s.backUp(state, s.has(len(word)))...)
	}
	if !s.written[state] {
		s.written[state], s.queue = true, append(s.queue, state)
	}
	return []jen.Code{jen.Goto().Id(stateLabel(state))}
}

// wordFrom returns the only text with which a state can go on, and the state after it.
func (s *scannerWriter) wordFrom(state int) (word string, end int) {
	for s.states[state].Accept == dfa.None && s.states[state].Opens == nil && s.states[state].Within == nil {
		edges := s.edges(state)
		if targets, _ := s.wideTargets(state); len(edges) != 1 || len(edges[0].on.members()) != 1 || len(targets) != 1 || targets[0] != dfa.None {
			break
		}
		word, state = word+string(edges[0].on.members()), edges[0].to
	}
	return word, state
}

// finish ends the token in a state.
func (s *scannerWriter) finish(state int) []jen.Code {
	st := s.states[state]
	if st.Accept == dfa.Plain {
		return s.backToPlain()
	}
	if st.Accept == dfa.None {
		return s.backUp(state, s.more())
	}
	if s.takesEngine(&st) {
		return []jen.Code{s.giveUp()}
	}
	var list []jen.Code
	if st.Context != nil {
		list = []jen.Code{s.back(s.fixedSize(st.Context.Tail))}
	}
	kind := s.kind(st.Accept)
	if len(s.Scanner.Keywords[st.Accept]) > 0 && state < len(s.Scanner.States) {
		kind = s.self(s.terminalMember("keywordOr", st.Accept)).Call(s.src().Index(s.self("Start"), s.i()))
	}
	return append(list, s.accept(kind)...)
}

func (s *scannerWriter) state(state int) (list []jen.Code) {
	edges := s.edges(state)
	if own := slices.IndexFunc(edges, func(e *edge) bool { return e.to == state }); own >= 0 {
		loop := &edges[own].on
		if stops := stops(s.wName, loop); stops != nil {
			list = append(list, jen.If(s.has(8)).Block(s.wordStep(stops, jen.Goto().Id(stateLabel(state)))...))
			edges = append(slices.Delete(slices.Clone(edges), own, own+1), edges[own]) // only for the last few bytes
		} else {
			list = append(list, jen.For(s.more().Op("&&").Add(s.test(s.current(), loop))).Block(s.i().Op("++")))
			edges = slices.Delete(edges, own, own+1)
		}
	}
	var tests []jen.Code
	for _, e := range edges {
		tests = append(tests, jen.If(s.test(s.current(), &e.on)).Block(s.advance(e.to)...))
	}
	tests = append(tests, s.wideEdges(state)...)
	more := jen.If(s.more()).Block(tests...)
	switch {
	case s.states[state].Accept == dfa.None:
	case tests == nil:
		more = jen.If(s.i().Op(">=").Add(s.size()).Op("&&").Op("!").Add(s.self("Final"))).Block(s.giveUp())
	default:
		more.Else().If(jen.Op("!").Add(s.self("Final"))).Block(s.giveUp())
	}
	return append(append(list, more), s.finish(state)...)
}
