package scan

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/limit"
)

// An enteredMode is a mode that the scanner is in, or a bracket that is open in that.
type enteredMode struct {
	mode    int
	partner int          // of a bracket, or none
	outer   *enteredMode // what was entered before; nil for the default mode
	depth   int
	shared  bool // a mark may lead back to it, so it must never change

	opener     int    // its kind
	text       string // only if the window may drop it
	start, end input.Place
}

func (s *Scanner) enter(e *enteredMode) {
	if s.entered, s.Registers.Mode = e, 0; e != nil {
		s.Registers.Mode = e.mode
	}
}

// switches reports whether a token of this kind may enter or leave a mode here.
func (s *Scanner) switches(kind int) bool {
	e := s.entered
	return s.Terminals[kind].Enters != 0 || e != nil && (kind == e.partner || s.Modes[e.mode].To.Has(kind))
}

// switchMode leaves a mode after a token of this kind, or enters one. It returns what it has entered, which lacks its opener.
func (s *Scanner) switchMode(kind int) *enteredMode {
	switch e := s.entered; {
	case e == nil:
	case kind == e.partner:
		s.leave()
		return nil
	case s.Modes[e.mode].To.Has(kind):
		for s.entered.partner != none {
			s.leave()
		}
		s.leave()
		return nil
	case s.Modes[e.mode].Brackets.Has(kind):
		return s.nest(e.mode, s.Terminals[kind].Closer)
	}
	if mode := s.Terminals[kind].Enters; mode != 0 {
		return s.nest(mode, none)
	}
	return nil
}

func (s *Scanner) nest(mode, partner int) *enteredMode {
	e := s.left
	if e == nil {
		e = new(enteredMode)
	}
	s.left, e.outer = e.outer, s.entered
	if e.mode, e.partner, e.depth = mode, partner, 1; e.outer != nil {
		e.depth += e.outer.depth
	}
	s.entered, s.Registers.Mode = e, mode
	return e
}

func (s *Scanner) leave() {
	e := s.entered
	s.enter(e.outer)
	if !e.shared {
		e.outer, s.left = s.left, e
	} else if e.outer != nil {
		e.outer.shared = true
	}
}

// openedBy tells e of the token that has entered it.
func (s *Scanner) openedBy(e *enteredMode, t *Token) {
	if e.depth > s.Limits.MaxDepth {
		s.Limits.Exceed(s.StartOf(t), limit.ErrTooDeep, s.Limits.MaxDepth, "modes", "MaxDepth")
	}
	e.opener, e.text, e.start, e.end = t.Kind, s.lasting(t.Text, e.text), t.Start, t.End
}

// lasting returns text in memory that the window will not use again. It takes old if that is the same.
func (s *Scanner) lasting(text, old string) string {
	switch {
	case !s.Window.Streaming():
		return text
	case text == old:
		return old
	}
	return strings.Clone(text)
}

func (s *Scanner) unclosedMode() *Fault {
	e := s.entered
	for e.partner != none {
		e = e.outer
	}
	opener := &Token{Kind: e.opener, Text: e.text, Start: e.start, End: e.end}
	if !s.Window.Streaming() {
		opener.Text = s.rest(e.start.Offset)[:e.end.Offset-e.start.Offset]
	}
	found := convert.Quote(opener.Text)
	message := "unclosed " + found
	if closer := s.Modes[s.Registers.Mode].To.Only(); closer == opener.Kind && len(opener.Text) == 1 {
		message = "unclosed string: no second " + opener.Text + " follows"
	} else if closer != none {
		message += ": no " + s.Terminals[closer].Name + " follows"
	}
	return &Fault{Pos: s.StartOf(opener), End: s.EndOf(opener), Msg: message, Found: found, OpensMode: true}
}

// closeMode supplies the terminal that leaves a mode which has no token for a line end.
func (s *Scanner) closeMode() Token {
	s.fault = s.unclosedMode()
	return s.cutBroken(s.Modes[s.Registers.Mode].To.Least(), s.Offset)
}
