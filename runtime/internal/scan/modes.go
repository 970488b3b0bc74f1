package scan

import (
	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/limit"
)

// An enteredMode is a mode that the scanner is in, or a bracket that is open in that. It never changes.
type enteredMode struct {
	mode    int
	opener  *Token
	partner int          // of a bracket, or none
	outer   *enteredMode // what was entered before; nil for the default mode
	depth   int
}

func (s *Scanner) enter(e *enteredMode) {
	if s.entered, s.Registers.Mode = e, 0; e != nil {
		s.Registers.Mode = e.mode
	}
}

// switchMode enters or leaves a mode after t.
func (s *Scanner) switchMode(t *Token) {
	e, m := s.entered, &s.Modes[s.Registers.Mode]
	switch {
	case e == nil:
	case t.Kind == e.partner:
		s.enter(e.outer)
		return
	case m.To.Has(t.Kind):
		for e.partner != none {
			e = e.outer
		}
		s.enter(e.outer)
		return
	case m.Brackets.Has(t.Kind):
		s.nest(t, enteredMode{mode: e.mode, opener: e.opener, partner: s.Terminals[t.Kind].Closer})
		return
	case t.Kind == eof && m.Exclusive:
		t.Note().Unclosed = s.unclosedMode() // an error only if the rules say so
	}
	for i := 1; i < len(s.Modes); i++ {
		if s.Modes[i].From.Has(t.Kind) {
			s.nest(t, enteredMode{mode: i, opener: new(*t), partner: none})
			return
		}
	}
}

func (s *Scanner) nest(t *Token, e enteredMode) {
	if e.outer, e.depth = s.entered, 1; e.outer != nil {
		e.depth += e.outer.depth
	}
	if e.depth > s.Limits.MaxDepth {
		s.Limits.Exceed(s.StartOf(t), limit.ErrTooDeep, s.Limits.MaxDepth, "modes", "MaxDepth")
	}
	s.enter(&e)
}

func (s *Scanner) unclosedMode() *Fault {
	opener := s.entered.opener
	found := convert.Quote(opener.Text)
	message := "unclosed " + found
	if closer := s.Modes[s.Registers.Mode].To.Only(); closer == opener.Kind && len(opener.Text) == 1 {
		message = "unclosed string: no second " + opener.Text + " follows"
	} else if closer != none {
		message += ": no " + s.Terminals[closer].Name + " follows"
	}
	return &Fault{Pos: s.StartOf(opener), End: s.EndOf(opener), Msg: message, Found: found}
}

// closeMode supplies the terminal that leaves a mode which has no token for a line end.
func (s *Scanner) closeMode() Token {
	s.fault = s.unclosedMode()
	return s.cutBroken(s.Modes[s.Registers.Mode].To.Least(), s.Offset)
}
