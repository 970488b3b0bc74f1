package coco

import (
	"errors"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// This file holds what generated code calls for the values of its labels, and when those fail.

func (m *machine) export(t *scan.Token) Token {
	return Token{Kind(t.Kind), t.Text, Pos(m.feed.Scanner.StartOf(t))}
}

func advance(pos Pos, text string) Pos { return Pos(input.Advance(input.Pos(pos), text)) }

// Text returns the text of the token just consumed.
func (m *machine) Text() string {
	if !m.feed.InWindow() {
		return m.feed.Current().Value()
	}
	return m.feed.Scanner.Window.Text[m.Start:m.End]
}

// Token returns the next token or, while Kind is Pending, the one just consumed.
func (m *machine) Token() Token {
	if !m.feed.InWindow() {
		t := m.feed.Current()
		return Token{Kind(t.Kind), t.Value(), Pos(m.feed.Scanner.StartOf(t))}
	}
	kind, w := m.Kind, &m.feed.Scanner.Window
	if kind == Pending {
		kind = m.LastKind
	}
	return Token{Kind(kind), w.Text[m.Start:m.End], m.posAt(m.Start)}
}

// Lexeme returns the token just consumed.
func (m *machine) Lexeme() Lexeme {
	if !m.feed.InWindow() {
		t := m.feed.Current()
		return Lexeme{Kind(t.Kind), t.Value(), t.Start.Offset}
	}
	w := &m.feed.Scanner.Window
	return Lexeme{Kind(m.LastKind), w.Text[m.Start:m.End], w.Base + m.Start}
}

// LexemeOf returns tok as a Lexeme.
func (m *machine) LexemeOf(tok Token) Lexeme { return Lexeme{tok.Kind, tok.Text, tok.Pos.Offset} }

// StartPos returns the position of the next token.
func (m *machine) StartPos() Pos {
	if m.Kind >= 0 && m.feed.InWindow() {
		return m.posAt(m.Start)
	}
	return Pos(m.feed.StartPos())
}

// posAt returns the position of an index of the window.
func (m *machine) posAt(i int) Pos {
	w := &m.feed.Scanner.Window
	line, column := w.LineAndColumn(i)
	return Pos{w.Name, w.Base + i, line, column}
}

// StartMark is StartPos for a position that only Fail will see. It leaves the
// line and column for later where the text stays in the window.
func (m *machine) StartMark() Pos {
	m.feed.Next()
	if m.feed.InWindow() && !m.Streaming {
		return Pos{Offset: m.feed.Scanner.Window.Base + m.Start}
	}
	return m.StartPos()
}

// Consumed returns the offset of the end of the last token.
func (m *machine) Consumed() int { return m.feed.Consumed() }

// Comments returns the comments before the next token.
func (m *machine) Comments() (comments Comments) {
	m.Next()
	if notes := m.feed.NextNotes(); notes != nil && len(notes.Comments) > 0 {
		comments = make(Comments, len(notes.Comments))
		for i := range comments {
			comments[i] = m.export(&notes.Comments[i])
		}
	}
	return comments
}

// Fail records the error of a method whose alternative began at start, and breaks that
// part. An *Error with a position keeps that.
func (m *machine) Fail(start Pos, err error) {
	m.Faults++
	own, isOurs := err.(*Error)
	if isOurs && own == nil {
		isOurs, err = false, errors.New("the method returned a nil *coco.Error as its error")
	}
	switch {
	case isOurs && m.log.has(own):
		return
	case isOurs && own.Pos.Line > 0:
		m.report(own)
		return
	}
	if w := &m.feed.Scanner.Window; start.Line == 0 {
		start = Pos(w.At(start.Offset - w.Base))
	}
	placed := &Error{Pos: start, End: m.Span(start).End, Msg: err.Error(), Err: err}
	if isOurs {
		placed.Msg = own.Msg
	}
	m.report(placed)
}

// Reject records that tok could not be converted, and breaks that part.
func (m *machine) Reject(tok Token, err error) {
	m.Faults++
	if !m.MadeUp(tok.Text) {
		m.report(&Error{Pos: tok.Pos, End: advance(tok.Pos, tok.Text), Msg: err.Error(), Found: convert.Quote(tok.Text), Err: err})
	}
}

// report records an error that is none of syntax.
func (m *machine) report(err *Error) {
	recovery := m.recovery()
	recovery.Deliver()
	if !recovery.Stopped() {
		m.log.add(err)
		recovery.Deliver()
	}
}

// Mend takes back the faults since there were so many: the broken part has been dropped.
func (m *machine) Mend(faults int) {
	if m.recovering == nil || !m.recovering.Unwinding() {
		m.Faults = faults
	}
}

// MadeUp reports whether text is that of a token which recovery supplied or patched up.
func (m *machine) MadeUp(text string) bool { return text == "" && m.log.errors != nil }
