package coco

import (
	"slices"
	"strconv"
	"strings"
)

// A tableReader reads numbers and quoted strings, passing over the words that label them.
type tableReader struct {
	text string
	sets []kindSet
}

func readTables(text string) *tables {
	r := &tableReader{text: text}
	if r.int() != Format1 {
		panic("coco: this parser needs a newer version of github.com/cocotag/cocotag")
	}
	r.sets = readList(r, r.setRuns)
	t := new(tables)
	r.flags(&t.classic, &t.hasSync, &t.ignoreCase, &t.keepComments, &t.tracksLast, &t.sharesText)
	r.ints(&t.lookahead, &t.errorKind, &t.invalidKind, &t.newlineKind, &t.indentKind, &t.dedentKind, &t.terminatorKind)
	t.terminatorAfter, t.anySync = r.set(), r.set()
	t.terminals = readList(r, r.terminal)
	t.states = readList(r, r.state)
	r.lexicon(&t.lexicon)
	t.indexKeywords(readList(r, r.int))
	t.lookAhead()
	return t
}

func readList[T any](r *tableReader, read func() T) []T {
	list := make([]T, r.int())
	for i := range list {
		list[i] = read()
	}
	return list
}

func (r *tableReader) int() int {
	i := 0
	for r.text[i] != '-' && r.text[i]-'0' > 9 {
		i++
	}
	n, sign := 0, 1
	if r.text[i] == '-' {
		sign = -1
		i++
	}
	for ; r.text[i]-'0' <= 9; i++ {
		n = n*10 + int(r.text[i]-'0')
	}
	r.text = r.text[i:]
	return sign * n
}

func (r *tableReader) ints(targets ...*int) {
	for _, target := range targets {
		*target = r.int()
	}
}

// flags spreads the bits of one number, lowest first.
func (r *tableReader) flags(targets ...*bool) {
	bits := r.int()
	for i, target := range targets {
		*target = bits>>i&1 != 0
	}
}

func (r *tableReader) string() string {
	r.text = r.text[strings.IndexByte(r.text, '"'):]
	quoted, err := strconv.QuotedPrefix(r.text)
	if err != nil {
		panic("coco: the parser's tables are damaged; generate it again")
	}
	r.text = r.text[len(quoted):]
	return Convert{}.Unquote(quoted)
}

func (r *tableReader) set() kindSet { return r.sets[r.int()] }

func (r *tableReader) setRuns() (set kindSet) {
	for range r.int() {
		from := r.int()
		for i := range r.int() {
			set.add(from + i)
		}
	}
	return set
}

func (r *tableReader) terminal() (t terminal) {
	t.name, t.literal = r.string(), r.string()
	if t.name == "" {
		t.name = strconv.Quote(t.literal)
	}
	r.flags(&t.valuable, &t.lineEnd, &t.pragma, &t.nonassoc)
	r.ints(&t.nesting, &t.closer, &t.class)
	t.splits = readList(r, func() [2]int { return [2]int{r.int(), r.int()} })
	return t
}

func (r *tableReader) state() (s state) {
	s.op = op(r.int())
	if s.op == opReturn {
		return state{op: s.op, catch: none, opener: none}
	}
	r.flags(&s.skippable, &s.optional, &s.loop, &s.boundary, &s.weak, &s.captured, &s.endsSpan, &s.endsInnerSpan)
	r.ints(&s.next, &s.catch, &s.opener, &s.slot)
	s.first, s.listed, s.other, s.label = r.set(), r.set(), r.set(), r.string()
	switch s.op {
	case opCall:
		r.ints(&s.entry, &s.level, &s.stackWords)
	case opChoose:
		s.branches = readList(r, func() (b branch) {
			r.flags(&b.skippable, &b.resolver)
			b.entry, b.level, b.first = r.int(), r.int(), r.set()
			return b
		})
	}
	return s
}

func (r *tableReader) lexicon(l *lexicon) {
	classes, start := r.int(), 0
	for range r.int() {
		size, class := r.int(), int32(r.int())
		for c := start; c < min(start+size, len(l.asciiClass)); c++ {
			l.asciiClass[c] = class
		}
		l.rangeStarts, l.rangeClass = append(l.rangeStarts, rune(start)), append(l.rangeClass, class)
		start += size
	}
	l.automaton = readList(r, func() (s scanState) {
		r.ints(&s.accept, &s.toward, &s.head, &s.tail)
		s.next = make([]int32, 0, classes)
		for len(s.next) < classes {
			count, target := r.int(), int32(r.int())
			for range count {
				s.next = append(s.next, target)
			}
		}
		return s
	})
	for i := range l.automaton {
		s := &l.automaton[i]
		s.loops, s.final = slices.Contains(s.next, int32(i)), slices.Max(s.next) == none
		s.wordLike = s.accept != none && s.next[l.classOf('é')] == int32(i)
	}
	l.modes = readList(r, func() (m mode) {
		r.flags(&m.exclusive)
		m.start, m.skip, m.from, m.to = r.int(), r.set(), r.set(), r.set()
		return m
	})
	l.comments = readList(r, func() (c commentForm) {
		r.flags(&c.nested)
		c.from, c.to = r.string(), r.string()
		return c
	})
}

// lookAhead works out the outlook of each state.
func (t *tables) lookAhead() {
	words := len(t.terminals)/64 + 1
	all := make(kindSet, words*len(t.states))
	t.ahead = make([]outlook, len(t.states))
	for i := range t.states {
		tokens := all[i*words : (i+1)*words]
		s := &t.states[i]
		for ; s.op != opReturn; s = &t.states[s.next] {
			for word, bits := range s.first {
				tokens[word] |= bits
			}
			if !s.skippable {
				break
			}
		}
		t.ahead[i] = outlook{tokens, int32(t.states[i].next), s.op == opReturn}
	}
}

// indexKeywords prepares the look-up of the literals that the automaton leaves out.
func (t *tables) indexKeywords(kinds []int) {
	t.keywords = map[int]map[string]int{}
	for _, kind := range kinds {
		word := &t.terminals[kind]
		if t.keywords[word.class] == nil {
			t.keywords[word.class] = map[string]int{}
		}
		text := word.literal
		if t.ignoreCase {
			text = string(Convert{}.Fold(nil, text))
		}
		t.keywords[word.class][text] = kind
	}
}
