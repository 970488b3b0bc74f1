package coco

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A layout is the state of the off-side rule.
type layout struct {
	atLineStart bool     // the line has no token yet
	margin      []byte   // the line's leading white space
	marginEnded bool     // a comment has ended it
	levels      []string // the margins of the open blocks
	brackets    int
	waiting     []token
	dropped     []bool // for each indent that the parser has passed, whether recovery dropped it
	stray       string // the last margin that was reported
}

// due returns the next of the tokens that were scanned together.
func (l *layout) due() (t token, ok bool) {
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
	case r == '\n' || r == '\r':
		l.margin, l.marginEnded = l.margin[:0], false
	case l.atLineStart && !l.marginEnded && len(l.margin) < longestMargin:
		l.margin = utf8.AppendRune(l.margin, r)
	}
}

// passBlock notes that the parser consumes or drops a token, which may open or close a block.
func (e *Engine) passBlock(kind int, dropped bool) {
	switch l := e.layout; {
	case l == nil:
	case kind == e.indentKind:
		l.dropped = append(l.dropped, dropped)
	case kind == e.dedentKind && len(l.dropped) > 0:
		l.dropped = l.dropped[:len(l.dropped)-1]
	}
}

// orphaned reports whether a token of this kind is the dedent of an indent that recovery dropped.
func (e *Engine) orphaned(kind int) bool {
	l := e.layout
	return l != nil && kind == e.dedentKind && len(l.dropped) > 0 && l.dropped[len(l.dropped)-1]
}

// laidOut returns t or, if blocks open or close before it, the first of the tokens that say so.
func (e *Engine) laidOut(t token) token {
	l := e.layout
	if l == nil {
		return t
	}
	if e.terminals[t.kind].pragma {
		l.marginEnded = true
		return t
	}
	l.brackets = max(l.brackets+e.terminals[t.kind].nesting, 0)
	if !l.atLineStart || t.kind == eof && len(l.levels) == 1 {
		return t
	}
	margin := string(l.margin)
	if l.atLineStart = t.kind == eof; t.kind == eof {
		margin = ""
	}
	emit := func(kind int) { l.waiting = append(l.waiting, token{kind: kind, start: t.start, end: t.start}) }
	top := len(l.levels) - 1
	switch level := slices.Index(l.levels, margin); {
	case level >= 0:
		for range top - level {
			emit(e.dedentKind)
		}
		l.levels = l.levels[:level+1]
	case strings.HasPrefix(margin, l.levels[top]):
		if top >= e.maxDepth {
			e.exceed(e.posOf(&t, t.start), ErrTooDeep, e.maxDepth, "indented blocks", "MaxDepth")
		}
		l.levels = append(l.levels, margin)
		emit(e.indentKind)
	default:
		message := "this line's indentation matches no enclosing block"
		if !strings.HasPrefix(l.levels[top], margin) {
			message = "this line's indentation mixes tabs and spaces differently from its block"
		}
		// Take the line, and those like it, for part of the outermost block that is deeper.
		for ; top > 1 && len(l.levels[top-1]) > len(margin); top-- {
			emit(e.dedentKind)
		}
		l.levels = l.levels[:top+1]
		if l.stray != margin {
			pos := e.posOf(&t, t.start)
			t.extra().fault = &Error{Pos: pos, End: pos, Msg: message}
		}
		l.stray = margin
	}
	l.waiting = append(l.waiting, t)
	first, _ := l.due()
	return first
}
