package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// Build returns the scanner of g and its faults in source order. The scanner is
// never nil, but after an error it may accept too little.
func Build(g *check.Grammar) (*Scanner, grammar.Diagnostics) {
	b := &builder{
		g:          g,
		scanner:    &Scanner{Keywords: map[int][]int{}, SoftClass: map[int]int{}, Splits: map[int][][2]int{}, Comments: map[*check.Pattern]int{}},
		comments:   &lexicon{tokens: commentTokens(g)},
		contexts:   map[*branch]*Context{},
		delimiters: map[*branch]int{},
		prefers:    map[[2]int]bool{},
		faulty:     map[int]bool{},
	}
	for _, p := range g.Prefers {
		b.prefers[[2]int{p.Winner, p.Loser}] = true
	}
	if !b.build() {
		return &Scanner{
			Classes: []runeset.Set{runeset.All()},
			States:  []State{{Next: []int{None}, Accept: None, Toward: None}},
			Modes:   slices.Repeat([]Mode{{Soft: None}}, len(g.Modes)),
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
	comments *lexicon   // those with labels
	alphabet *alphabet
	prefers  map[[2]int]bool // winner and loser
	faulty   map[int]bool    // terminals that have drawn an error
	work     int             // steps taken; see maxWork

	contexts   map[*branch]*Context
	delimiters map[*branch]int
	overflowed bool // some automaton for those grew too large
}

// build reports whether the automaton stayed within its bounds.
func (b *builder) build() bool {
	if !b.checkSize() {
		return false
	}
	b.checkPatterns()
	b.makeLexicons()
	all := append(slices.Clone(b.lexicons), b.comments)
	for _, lex := range b.lexicons {
		if lex.soft != nil {
			all = append(all, lex.soft)
		}
	}
	b.alphabet = newAlphabet(all)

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
		if lex.soft == nil {
			continue
		}
		if lex.soft.automaton = b.determinize(lex.soft, everyToken); lex.soft.automaton == nil {
			return false
		}
		b.rank(lex.soft.automaton)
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

func everyToken(token) bool { return true }

// assemble joins all the automata in the scanner.
func (b *builder) assemble() bool {
	s := b.scanner
	s.Classes = b.alphabet.classes
	modes := map[*lexicon]Mode{}
	for _, lex := range b.lexicons {
		m := Mode{Start: b.add(lex.automaton, false), Skip: lex.skip, Soft: None}
		if lex.soft != nil {
			m.Soft = b.add(lex.soft.automaton, true)
		}
		for _, t := range b.g.Terminals {
			if t.ByHand != "" && lex.has[t.Kind] {
				m.ByHand = append(m.ByHand, t.Kind)
			}
		}
		modes[lex] = m
	}
	for _, lex := range b.ofMode {
		s.Modes = append(s.Modes, modes[lex])
	}
	for _, t := range b.comments.tokens {
		a := b.determinize(&lexicon{tokens: []token{t}}, everyToken)
		if a == nil {
			return false
		}
		s.Comments[t.pattern] = b.add(a, false)
	}
	return !b.overflowed
}

// add appends the states of a to the scanner, with all their endings or just the winner, and returns its start.
func (b *builder) add(a *automaton, ranked bool) int {
	s, start := b.scanner, len(b.scanner.States)
	s.States = append(s.States, make([]State, len(a.states))...)
	for i, st := range a.states {
		added := State{Next: make([]int, len(st.next)), Accept: None, Toward: None, Within: st.within}
		for class, to := range st.next {
			if added.Next[class] = to; to != None {
				added.Next[class] += start
			}
		}
		if ranked {
			for _, br := range st.ends {
				added.Endings = append(added.Endings, Ending{br.Kind, b.contextOf(br)})
			}
		} else if st.winner != nil {
			added.Accept, added.Context = st.winner.Kind, b.contextOf(st.winner)
		}
		for _, br := range st.opens {
			added.Opens = append(added.Opens, b.addDelimiter(br))
		}
		s.States[start+i] = added
	}
	return start
}

func (b *builder) contextOf(br *branch) *Context {
	if br.tail != nil && b.contexts[br] == nil && !b.overflowed {
		b.contexts[br] = &Context{Head: b.addPattern(br.Terminal, br.head), Tail: b.addPattern(br.Terminal, br.tail)}
	}
	return b.contexts[br]
}
