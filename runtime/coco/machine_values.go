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
func (m *machine) Token() (tok Token) {
	if !m.feed.InWindow() {
		t := m.feed.Current()
		return Token{Kind(t.Kind), t.Value(), Pos(m.feed.Scanner.StartOf(t))}
	}
	kind := m.Kind
	if kind == Pending {
		kind = m.LastKind
	}
	m.setToken(&tok, kind, m.Start, m.End)
	return tok
}

// A copy of a large struct that has just been written stalls the processor. So
// the hot paths set each field of their result, rather than return that of another call.

// setPos makes pos the position of an index of the window.
func (m *machine) setPos(pos *Pos, i int) {
	w := &m.feed.Scanner.Window
	pos.Line, pos.Column = w.LineAndColumn(i)
	pos.Filename, pos.Offset = w.Name, w.Base+i
}

// setToken makes t the token between two indexes of the window.
func (m *machine) setToken(t *Token, kind, start, end int) {
	t.Kind = Kind(kind)
	if text := m.feed.Scanner.Window.Text; end <= len(text) { // the tokens of a lexer have none
		t.Text = text[start:end]
	}
	m.setPos(&t.Pos, start)
}

// setStart makes pos the position of the next token.
func (m *machine) setStart(pos *Pos) {
	if m.Kind >= 0 && m.feed.InWindow() {
		m.setPos(pos, m.Start)
	} else {
		*pos = Pos(m.feed.StartPos())
	}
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
func (m *machine) StartPos() (pos Pos) {
	m.Next()
	m.setStart(&pos)
	return pos
}

// StartMark is StartPos for a position that only Fail will see. It leaves the
// line and column for later where the text stays in the window.
func (m *machine) StartMark() (pos Pos) {
	if m.Next(); m.feed.InWindow() && !m.Streaming {
		pos.Offset = m.feed.Scanner.Window.Base + m.Start
	} else {
		m.setStart(&pos)
	}
	return pos
}

// Consumed returns the offset of the end of the last token.
func (m *machine) Consumed() int { return m.feed.Consumed() }

// Comments returns the comments before the next token.
func (m *machine) Comments() Comments {
	if m.Kind|m.Pos >= 0 {
		return nil // generated code has scanned it, so there are none
	}
	return m.comments()
}

func (m *machine) comments() (comments Comments) {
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
		m.reportOf(start, own)
		return
	}
	if w := &m.feed.Scanner.Window; start.Line == 0 {
		start = Pos(w.At(start.Offset - w.Base))
	}
	placed := &Error{Pos: start, End: m.Span(start).End, Msg: err.Error(), Err: err}
	if isOurs {
		placed.Msg = own.Msg
	}
	m.reportOf(start, placed)
}

// Reject records that tok could not be converted, and breaks that part.
func (m *machine) Reject(tok Token, err error) {
	m.Faults++
	if !m.MadeUp(tok.Text) {
		m.reportOf(tok.Pos, &Error{Pos: tok.Pos, End: advance(tok.Pos, tok.Text), Msg: err.Error(), Found: convert.Quote(tok.Text), Err: err})
	}
}

// reportOf reports the error of the part that starts at a position, unless that part may be what it is only through a guess of recovery.
func (m *machine) reportOf(start Pos, err *Error) {
	if m.recovering != nil && m.recovering.Guessed(start.Offset) {
		m.log.withheld = append(m.log.withheld, err)
	} else {
		m.report(err)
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
