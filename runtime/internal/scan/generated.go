package scan

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// This file shares the work with the generated scanner.
//
// That one changes nothing when it scans, so it can be run on trial. A token that steers takes
// effect when the parser consumes it. With this scanner it takes effect at once, as it is scanned.

// The bytes between looks at the context grow with the offset, so that a short parse stops soon too.
const leastStride, mostStride = 16, 512

// Detached reports whether generated code can scan on from Offset by itself.
func (s *Scanner) Detached() bool {
	return s.custom == nil && s.carried == nil && (s.TellsSteering || s.IndentKind == none && len(s.Modes) == 1)
}

// Expose lets generated code scan on from index i of the window. It is shown
// less than there is wherever the runtime has to get a word in.
func (s *Scanner) Expose(i int) {
	w := &s.Window
	end := len(w.Text)
	if s.Limits.Context != nil {
		end = min(end, i+min(leastStride+(w.Base+i)/4, mostStride))
	}
	if w.Streaming() {
		end = min(end, i+s.Limits.MaxTokenSize)
	}
	if w.Base+i < max(s.deadEnds.until, s.softDeadEnds.until) {
		end = i
	}
	if s.NoLoneCR {
		end = min(end, s.beforeLoneCR(i))
	}
	s.Registers.Src, s.Registers.Final = w.Text[:end], end == len(w.Text) && w.Complete()
}

// TakeOver makes this scanner go on after the token that generated code has consumed last.
func (s *Scanner) TakeOver() {
	r := s.Registers
	s.Offset, s.Previous = s.Window.Base+r.Pos, r.LastKind
	if l := s.layout; l != nil {
		l.atLineStart, r.LineAt = r.Pos == r.LineAt, registers.Nowhere
		l.pass('\n')
	}
}

// PassNext makes it go on after the token in the registers, which does not steer.
func (s *Scanner) PassNext() {
	s.Offset, s.Previous = s.Window.Base+s.Registers.End, s.Registers.Kind
	if s.layout != nil && s.Previous != eof {
		s.layout.atLineStart = false
	}
}

// A Glimpse is a token that generated code has scanned, and the parser has not consumed. It lies between indexes of the window.
type Glimpse struct {
	Kind, Start, End int
	Brackets         int // that are open before it
}

// Glimpse returns the next token, which is in the registers.
func (s *Scanner) Glimpse() Glimpse {
	r := s.Registers
	return Glimpse{r.Kind, r.Start, r.End, r.Brackets}
}

// After returns the token after g, in a context. Its kind is Pending if it takes this scanner to tell.
func (s *Scanner) After(g Glimpse, context int) Glimpse {
	if s.lexer != nil {
		return Glimpse{Kind: s.KindAt(g.End), Start: g.End, End: g.End + 1}
	}
	r, t := s.Registers, &s.Terminals[g.Kind]
	if t.Steers && (s.switches(g.Kind) || g.Kind == s.IndentKind || g.Kind == s.DedentKind) {
		return Glimpse{Kind: registers.Pending}
	}
	if s.layout == nil {
		return s.speculate(g.End, g.Kind, context)
	}
	lineAt, brackets := r.LineAt, r.Brackets
	if r.Brackets = max(g.Brackets+t.Nesting, 0); g.Kind == s.NewlineKind {
		r.LineAt = g.End
	}
	g = s.speculate(g.End, g.Kind, context)
	r.LineAt, r.Brackets = lineAt, brackets
	return g
}

// speculate runs the generated scanner from index i of the window, after a token of the previous kind, and leaves no trace.
func (s *Scanner) speculate(i, previous, context int) Glimpse {
	r := s.Registers
	pos, current, from, to, last, was := r.Pos, r.Kind, r.Start, r.End, r.LastKind, r.Context
	r.Pos, r.LastKind, r.Context = i, previous, context
	kind := s.Generated.ScanToken()
	g := Glimpse{kind, r.Start, r.End, r.Brackets}
	r.Pos, r.Kind, r.Start, r.End, r.LastKind, r.Context = pos, current, from, to, last, was
	return g
}

// Steer gives effect to the token that generated code has just scanned and consumed.
func (s *Scanner) Steer(kind int) {
	r, t, w := s.Registers, &s.Terminals[kind], &s.Window
	start, end := r.Start, r.Pos
	if len(t.Literal) == 1 {
		start = end - 1 // it may have been consumed without scanning
	}
	if l := s.layout; l != nil {
		switch kind {
		case s.NewlineKind:
			r.EndLine()
		case s.IndentKind:
			s.openBlock(w.Text[l.line.margin-w.Base:start], w.Base+start)
			r.Pos = r.LineAt // spans stop at what was written
		case s.DedentKind:
			l.levels, r.Pos = l.levels[:len(l.levels)-1], r.LineAt
		default:
			r.Nest(t.Nesting)
		}
	}
	switch e := s.switchMode(kind); {
	case e == nil:
	case w.Streaming() || e.depth > s.Limits.MaxDepth:
		s.openedBy(e, new(s.Between(kind, start, end)))
	default:
		e.opener, e.start.Offset, e.end.Offset = kind, w.Base+start, w.Base+end
	}
}

// A lineStart holds the offsets of the margin and the token that come after some offset. It keeps many dedents from taking long.
type lineStart struct{ after, margin, token int }

// StartLine passes the empty lines and the margin at Pos. If the line goes on with its block, it returns
// the index of its first token. If not, it leaves an indent, a dedent or Pending in the registers.
func (s *Scanner) StartLine() (i uint, goesOn bool) {
	r, l, base := s.Registers, s.layout, s.Window.Base
	r.Kind = registers.Pending
	if r.Pos < 0 || r.Mode != 0 {
		return 0, false
	}
	margin, token := l.line.margin-base, l.line.token-base
	if l.line.after != base+r.Pos+1 {
		if margin, token = s.findMargin(r.Pos); token == none {
			return 0, false
		}
		l.line = lineStart{base + r.Pos + 1, base + margin, base + token}
	}
	if token >= len(r.Src) || token-margin > longestMargin {
		return 0, false
	}
	text, top := r.Src[margin:token], len(l.levels)-1
	switch level := l.levels[top]; {
	case text == level:
		return uint(token), true
	case strings.HasPrefix(text, level):
		r.Kind = s.IndentKind
	default:
		for len(l.levels[top]) > len(text) {
			top--
		}
		if l.levels[top] != text {
			return 0, false
		}
		r.Kind = s.DedentKind
	}
	r.Start, r.End = token, token
	return 0, false
}

// findMargin returns the indexes of the margin and the first token of the next line that has one. That is none if anything unusual comes first.
func (s *Scanner) findMargin(i int) (margin, token int) {
	src := s.Registers.Src
	for margin = i; i < len(src); {
		switch meaning := s.MarginBytes[src[i]]; {
		case meaning == tables.Widens:
			i++
		case meaning == tables.StartsToken:
			return margin, i
		case meaning == tables.MayComment:
			end, opens := s.skipLineComment(i)
			if !opens {
				return margin, i
			}
			if i = end; end == 0 {
				return 0, none
			}
		case (src[i] == '\n' || src[i] == '\r') && s.Modes[0].Skip.Has(s.ClassOf(rune(src[i]))):
			i++
			margin = i
		default:
			return 0, none
		}
	}
	return 0, none
}

// skipLineComment reports whether a comment may open at Src[i]. It returns its end, if it is one to the end of the line that may be skipped; or 0.
func (s *Scanner) skipLineComment(i int) (end int, opens bool) {
	rest := s.Registers.Src[i:]
	for form := range s.Comments {
		switch c := &s.Comments[form]; {
		case c.To == "\n" && strings.HasPrefix(rest, c.From):
			return int(s.SkipComment(form, uint(i))), true
		case strings.HasPrefix(rest, c.From) || strings.HasPrefix(c.From, rest):
			return 0, true
		}
	}
	return 0, false
}
