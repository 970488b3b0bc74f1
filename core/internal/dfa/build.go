package dfa

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// Build returns the scanner of g and its faults in source order. The scanner is
// never nil, but after an error it may accept too little.
func Build(g *check.Grammar) (*Scanner, grammar.Diagnostics) {
	b := &builder{
		g:       g,
		scanner: &Scanner{Keywords: map[int][]int{}, SoftClass: map[int]int{}, Splits: map[int][][2]int{}},
		prefers: map[[2]int]bool{},
		faulty:  map[int]bool{},
	}
	for _, p := range g.Prefers {
		b.prefers[[2]int{p.Winner, p.Loser}] = true
	}
	if !b.build() {
		return &Scanner{
			Classes: []runeset.Set{runeset.All()},
			States:  []State{{Next: []int{None}, Accept: None, Toward: None}},
			Modes:   make([]Mode, len(g.Modes)),
		}, b.diags.Sorted()
	}
	return b.scanner, b.diags.Sorted()
}

// A builder holds what the steps of Build share.
type builder struct {
	g       *check.Grammar
	scanner *Scanner
	diags   grammar.Diagnostics

	lexicons []*lexicon
	ofMode   []*lexicon // parallel to the grammar's modes
	alphabet *alphabet
	prefers  map[[2]int]bool // winner and loser
	faulty   map[int]bool    // terminals that have drawn an error
	work     int             // steps taken; see maxWork
}

// build reports whether the automaton stayed within its bounds.
func (b *builder) build() bool {
	if !b.checkSize() {
		return false
	}
	b.checkPatterns()
	b.makeLexicons()
	b.alphabet = newAlphabet(b.lexicons)

	// The classes alone tell which literals the automaton can do without.
	for _, lex := range b.lexicons {
		if lex.classes = b.determinize(lex, func(t token) bool { return t.IsClass() }); lex.classes == nil {
			return false
		}
	}
	keywords := b.findKeywords()
	for _, lex := range b.lexicons {
		if lex.automaton = b.determinize(lex, func(t token) bool { return !keywords[t.Kind] }); lex.automaton == nil {
			return false
		}
		b.reportOverlaps(lex.automaton)
	}
	if !b.assemble() {
		return false
	}
	b.scanner.minimize()
	b.scanner.mergeClasses()
	b.scanner.findToward(b.g)

	b.findLineEnds()
	b.findSoft()
	b.checkScanned()
	b.checkComments()
	return true
}

// assemble joins the automata of all lexicons and contexts in the scanner.
func (b *builder) assemble() bool {
	s := b.scanner
	s.Classes = b.alphabet.classes
	starts := map[*lexicon]int{}
	for _, lex := range b.lexicons {
		starts[lex] = s.add(lex.automaton)
		contexts := map[*branch]*Context{}
		for i, st := range lex.automaton.states {
			if st.winner == nil || st.winner.tail == nil {
				continue
			}
			if contexts[st.winner] == nil {
				head, tail := b.automatonOf(st.winner.Terminal, st.winner.head), b.automatonOf(st.winner.Terminal, st.winner.tail)
				if head == nil || tail == nil {
					return false
				}
				contexts[st.winner] = &Context{Head: s.add(head), Tail: s.add(tail)}
			}
			s.States[starts[lex]+i].Context = contexts[st.winner]
		}
	}
	for _, lex := range b.ofMode {
		s.Modes = append(s.Modes, Mode{Start: starts[lex], Skip: lex.skip})
	}
	return true
}

// add appends the states of a and returns its start.
func (s *Scanner) add(a *automaton) int {
	start := len(s.States)
	for _, st := range a.states {
		added := State{Next: make([]int, len(st.next)), Accept: None, Toward: None}
		for class, to := range st.next {
			if added.Next[class] = to; to != None {
				added.Next[class] += start
			}
		}
		if st.winner != nil {
			added.Accept = st.winner.Kind
		}
		s.States = append(s.States, added)
	}
	return start
}
