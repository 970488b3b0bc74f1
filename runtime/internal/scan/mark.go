package scan

import (
	"slices"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Mark is a place between two tokens, with all that it takes to scan on from there. The zero Mark is none.
type Mark struct {
	after    int // the offset, plus 1
	previous int
	progress *progress // nil if there is nothing to know
}

// Offset returns that of m; it is negative for none.
func (m Mark) Offset() int { return m.after - 1 }

// Brackets returns how many are open at m, with the off-side rule.
func (m Mark) Brackets() int {
	if m.progress == nil {
		return 0
	}
	return m.progress.brackets
}

// WithBrackets returns m, which has some open, with another number of them.
func (m Mark) WithBrackets(open int) Mark {
	m.progress = new(m.progress.clone())
	m.progress.brackets = open
	return m
}

// marking is what the scanner needs to go back.
type marking struct {
	latest   Mark // of the token being scanned
	own      Mark // where it will go on after scanning aside
	reported int  // the offset up to which OnComment has been called
}

// Mark returns the place that the scanner is at.
func (s *Scanner) Mark() Mark {
	m := Mark{after: s.Offset + 1, previous: s.Previous}
	if s.fault != nil || s.gathered != nil || s.carried != nil || s.entered != nil || s.layout != nil {
		s.brackets = s.Registers.Brackets
		m.progress = new(s.progress.clone())
	}
	return m
}

// clone returns a copy that shares nothing which changes.
func (p *progress) clone() progress {
	c := *p
	c.gathered, c.carried = slices.Clip(c.gathered), slices.Clip(c.carried)
	if p.entered != nil {
		p.entered.shared = true
	}
	if l := p.layout; l != nil {
		l.shared = true
		c.layout = new(*l)
		c.layout.margin = slices.Clone(l.margin)
	}
	return c
}

// CanReturn reports whether the scanner can go back to m.
func (s *Scanner) CanReturn(m Mark) bool {
	return m.after > 0 && !s.IsCustom() && (m.Offset() >= s.Window.Base || m.after == 1 && s.Window.AtStart())
}

// Return makes the scanner go on from m.
func (s *Scanner) Return(m Mark) {
	s.Offset, s.Previous, s.progress = max(m.Offset(), s.Window.Base), m.previous, progress{}
	if m.progress != nil {
		s.progress = m.progress.clone()
	}
	s.enter(s.entered)
	s.Registers.Brackets = s.brackets
}

// aside calls scan with the scanner at a mark and in another context, and then undoes all that.
func (s *Scanner) aside(from Mark, in Context, scan func()) {
	context, latest := s.Context, s.latest
	s.own, s.Context = s.Mark(), in
	s.Return(from)
	scan()
	s.Return(s.own)
	s.own, s.Context, s.latest = Mark{}, context, latest
}

// Try returns the token that would come after a mark in another context, and the mark after that. It leaves no trace.
func (s *Scanner) Try(from Mark, in Context) (t Token, after Mark) {
	s.aside(from, in, func() {
		t = s.Next()
		after = s.Mark()
	})
	return t, after
}

// Reread returns the tokens of some kinds that start between two offsets, as they are scanned in the
// default mode and without soft classes. The first offset must be in the window. It leaves no trace.
func (s *Scanner) Reread(from, to int, wanted func(kind int) bool) (tokens []Token) {
	s.aside(Mark{after: from + 1}, tables.Set(nil), func() {
		for s.Offset < to {
			t := s.Next()
			if t.Kind == eof || t.Start.Offset >= to {
				break
			}
			if wanted(t.Kind) {
				tokens = append(tokens, t)
			}
		}
	})
	return tokens
}

// recent is how many bytes of a stream are kept behind the scanner, for messages to look back at.
const recent = 4 << 10

// keepFrom returns the offset from which the window must keep the input. It gives up a mark that lies far behind.
func (s *Scanner) keepFrom(marks []Mark) int {
	keep := max(s.Offset-recent, s.Window.Base)
	for keep < s.Offset && !utf8.RuneStart(s.rest(keep)[0]) {
		keep++
	}
	if s.own.after > 0 {
		keep = min(keep, s.own.Offset())
	}
	for _, m := range append(marks, s.latest) {
		if s.CanReturn(m) && s.Offset-m.Offset() <= longestReturn {
			keep = min(keep, m.Offset())
		}
	}
	return keep
}

// longestReturn is the most bytes that a stream is kept for, in case recovery scans them again.
const longestReturn = 1 << 20
