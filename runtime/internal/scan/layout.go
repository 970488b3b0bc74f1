package scan

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/limit"
)

// A layout is the state of the off-side rule.
type layout struct {
	atLineStart bool     // the line has no token yet
	margin      []byte   // the line's leading white space
	marginEnded bool     // a comment has ended it
	levels      []string // the margins of the open blocks
	shared      bool     // a mark has them too
	waiting     []Token
	stray       string // the last margin that was reported
	line        lineStart
}

// due returns the next of the tokens that were scanned together.
func (l *layout) due() (t Token, ok bool) {
	if l == nil || len(l.waiting) == 0 {
		return t, false
	}
	t, l.waiting = l.waiting[0], l.waiting[1:]
	return t, true
}

// longestMargin bounds the memory that a line of nothing but blanks can take.
const longestMargin = 1 << 20

func (l *layout) pass(r rune) {
	switch {
	case isLineEnd(r):
		l.margin, l.marginEnded = l.margin[:0], false
	case l.atLineStart && !l.marginEnded && len(l.margin) < longestMargin:
		l.margin = utf8.AppendRune(l.margin, r)
	}
}

// noteInLayout takes account of a token, if there is a layout.
func (s *Scanner) noteInLayout(kind int) {
	switch l, t := s.layout, &s.Terminals[kind]; {
	case l == nil:
	case t.Pragma:
		l.marginEnded = true
	case kind == s.NewlineKind:
		l.atLineStart = true
		l.pass('\n')
	default:
		s.Registers.Brackets = max(s.Registers.Brackets+t.Nesting, 0)
	}
}

// openBlock starts one whose first token is at an offset.
func (s *Scanner) openBlock(margin string, offset int) {
	l, n := s.layout, len(s.layout.levels)
	if n > s.Limits.MaxDepth {
		s.Limits.Exceed(s.Window.At(offset-s.Window.Base), limit.ErrTooDeep, s.Limits.MaxDepth, "indented blocks", "MaxDepth")
	}
	if l.shared {
		l.levels, l.shared = slices.Clone(l.levels), false
	}
	l.levels = slices.Grow(l.levels, 1)[:n+1]
	l.levels[n] = s.lasting(margin, l.levels[n])
}

// atPragma reports whether one starts at Offset.
func (s *Scanner) atPragma() bool {
	if !s.Terminals[s.InvalidKind-1].Pragma {
		return false // they are the last before that
	}
	r := s.plainRun()
	kind := s.Automaton[r.state].Toward
	switch {
	case r.unclosed != none:
		kind = r.unclosed
	case r.delimiter != nil:
		kind = r.delimiter.Kind
	case r.winner != nil:
		kind = r.winner.Kind
	case r.at == s.Offset:
		return false
	}
	return kind != none && s.Terminals[kind].Pragma
}

// startLine is called before a token. If blocks open or close there, it returns the first of the tokens that say so.
func (s *Scanner) startLine() (t Token, ok bool) {
	l := s.layout
	if l == nil || !l.atLineStart || s.atPragma() {
		return t, false
	}
	margin := string(l.margin)
	if _, size := s.runeAt(s.Offset); size == 0 {
		margin = ""
	} else {
		l.atLineStart = false
	}
	t = s.cut(eof, s.Offset)
	l.waiting = nil
	emit := func(kind int) { l.waiting = append(l.waiting, Token{Kind: kind, Start: t.Start, End: t.Start}) }
	top := len(l.levels) - 1
	switch level := slices.Index(l.levels, margin); {
	case level >= 0:
		for range top - level {
			emit(s.DedentKind)
		}
		l.levels = l.levels[:level+1]
	case strings.HasPrefix(margin, l.levels[top]):
		s.openBlock(margin, s.Offset)
		emit(s.IndentKind)
	default:
		message := "this line's indentation matches no enclosing block"
		if !strings.HasPrefix(l.levels[top], margin) {
			message = "this line's indentation mixes tabs and spaces differently from its block"
		}
		// Take the line, and those like it, for part of the outermost block that is deeper.
		for ; top > 1 && len(l.levels[top-1]) > len(margin); top-- {
			emit(s.DedentKind)
		}
		l.levels = l.levels[:top+1]
		if l.stray != margin {
			pos := s.StartOf(&t)
			s.fault = &Fault{Pos: pos, End: pos, Msg: message}
		}
		l.stray = margin
	}
	return l.due()
}
