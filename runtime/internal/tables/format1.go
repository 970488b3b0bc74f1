package tables

import (
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/schema"
)

// A format1 reads the first tables: decimal numbers and quoted strings, which
// words only label. A list starts with its length, and flags are the bits of
// one number. States and sets go by their index.
type format1 struct {
	text string
	sets []Set
}

func readFormat1(text string) *Tables {
	r := &format1{text: text}
	r.int() // the format
	r.sets = readList(r, r.setRuns)
	t := new(Tables)
	r.flags(&t.Classic, &t.HasSync, &t.IgnoreCase, &t.KeepsComments, &t.TracksLast, &t.SharesText)
	r.ints(&t.Lookahead, &t.ErrorKind, &t.InvalidKind, &t.NewlineKind, &t.IndentKind, &t.DedentKind, &t.TerminatorKind)
	t.TerminatorAfter, t.AnySync = r.set(), r.set()
	t.Terminals = readList(r, r.terminal)
	t.States = readList(r, r.state)
	r.lexicon(&t.Lexicon)
	for _, kind := range readList(r, r.int) {
		t.addKeyword(kind)
	}
	return t
}

func readList[T any](r *format1, read func() T) []T {
	list := make([]T, r.int())
	for i := range list {
		list[i] = read()
	}
	return list
}

func (r *format1) int() int {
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

func (r *format1) ints(targets ...*int) {
	for _, target := range targets {
		*target = r.int()
	}
}

// flags spreads the bits of one number, lowest first.
func (r *format1) flags(targets ...*bool) {
	bits := r.int()
	for i, target := range targets {
		*target = bits>>i&1 != 0
	}
}

func (r *format1) string() string {
	r.text = r.text[strings.IndexByte(r.text, '"'):]
	quoted, err := strconv.QuotedPrefix(r.text)
	if err != nil {
		panic("coco: the parser's tables are damaged; generate it again")
	}
	r.text = r.text[len(quoted):]
	return convert.Convert{}.Unquote(quoted)
}

func (r *format1) set() Set { return r.sets[r.int()] }

func (r *format1) setRuns() (set Set) {
	for range r.int() {
		from := r.int()
		for i := range r.int() {
			set.Add(from + i)
		}
	}
	return set
}

func (r *format1) terminal() (t Terminal) {
	t.Name, t.Literal = r.string(), r.string()
	if t.Name == "" {
		t.Name = strconv.Quote(t.Literal)
	}
	r.flags(&t.Valuable, &t.LineEnd, &t.Pragma, &t.NonAssoc)
	r.ints(&t.Nesting, &t.Closer, &t.Class)
	t.Splits = readList(r, func() [2]int { return [2]int{r.int(), r.int()} })
	return t
}

func (r *format1) state() (s State) {
	s.Op = Op(r.int())
	if s.Op == Return {
		return State{Op: Return, Catch: None, Opener: None}
	}
	r.flags(&s.Skippable, &s.Optional, &s.Loop, &s.Boundary, &s.Weak, &s.Captured)
	r.ints(&s.Next, &s.Catch, &s.Opener, &s.Slot)
	s.First, s.Listed, s.Other, s.Label = r.set(), r.set(), r.set(), r.string()
	switch s.Op {
	case Call:
		r.ints(&s.Entry, &s.Level, &s.StackWords)
	case Choose:
		s.Branches = readList(r, func() (b Branch) {
			r.flags(&b.Skippable, &b.Resolver)
			b.Entry, b.Level, b.First = r.int(), r.int(), r.set()
			return b
		})
	}
	return s
}

func (r *format1) lexicon(l *Lexicon) {
	classes := r.int()
	l.setClasses(readList(r, func() schema.Range { return schema.Range{Size: r.int(), Class: r.int()} }))
	for range r.int() {
		var s schema.ScanState
		r.ints(&s.Kind, &s.Toward, &s.Head, &s.Tail)
		for covered := 0; covered < classes; covered += s.Moves[len(s.Moves)-1].Classes {
			s.Moves = append(s.Moves, schema.Move{Classes: r.int(), To: r.int()})
		}
		l.addState(s)
	}
	l.Modes = readList(r, func() (m Mode) {
		r.flags(&m.Exclusive)
		m.Soft = None
		m.Start, m.Skip, m.From, m.To = r.int(), r.set(), r.set(), r.set()
		return m
	})
	l.Comments = readList(r, func() (c schema.Comment) {
		r.flags(&c.Nested)
		c.From, c.To, c.Opener = r.string(), r.string(), None
		return c
	})
}
