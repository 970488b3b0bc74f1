package scan

import (
	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/limit"
)

// An enteredMode is the way back from a mode, and the token that entered it.
type enteredMode struct {
	outer  int
	opener Token
}

// switchMode enters or leaves a mode after t.
func (s *Scanner) switchMode(t *Token) {
	mode, depth := &s.Registers.Mode, len(s.modeStack)
	if depth > 0 && s.Modes[*mode].To.Has(t.Kind) {
		*mode, s.modeStack = s.modeStack[depth-1].outer, s.modeStack[:depth-1]
		return
	}
	if t.Kind == eof && s.Modes[*mode].Exclusive {
		t.Note().Unclosed = s.unclosedMode() // an error only if the rules say so
	}
	for i := 1; i < len(s.Modes); i++ {
		if s.Modes[i].From.Has(t.Kind) {
			if depth >= s.Limits.MaxDepth {
				s.Limits.Exceed(s.StartOf(t), limit.ErrTooDeep, s.Limits.MaxDepth, "modes", "MaxDepth")
			}
			*mode, s.modeStack = i, append(s.modeStack, enteredMode{*mode, *t})
			return
		}
	}
}

func (s *Scanner) unclosedMode() *Fault {
	opener := &s.modeStack[len(s.modeStack)-1].opener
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
	t := s.cut(s.Modes[s.Registers.Mode].To.Least(), s.Offset)
	t.Tainted = true
	return t
}
