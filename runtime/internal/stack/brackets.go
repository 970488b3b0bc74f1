package stack

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A frame remembers an open bracket by its end in the window, which costs one
// store. A bracket that the window does not hold has a ticket there instead: a
// negative number, under which its position is pinned.

// NewTicket returns one that no bracket has.
func (s *Stack) NewTicket() int {
	s.ticket = min(s.ticket, registers.Nowhere) - 1
	return s.ticket
}

// Pin remembers where the bracket with a ticket ends.
func (s *Stack) Pin(ticket int, end input.Pos) {
	if len(s.pins) > 4*len(s.Frames) || s.pins == nil {
		live := map[int]input.Pos{}
		for _, frame := range s.Frames {
			for _, open := range frame.Open {
				if old, ok := s.pins[open]; ok {
					live[open] = old
				}
			}
		}
		s.pins = live
	}
	s.pins[ticket] = end
}

// PinAll pins every bracket that a frame remembers by its place in the window.
func (s *Stack) PinAll(w *input.Window) {
	var ends []*int
	for i := range s.Frames {
		for slot, open := range s.Frames[i].Open {
			if open > 0 {
				ends = append(ends, &s.Frames[i].Open[slot])
			}
		}
	}
	slices.SortFunc(ends, func(a, b *int) int { return cmp.Compare(*a, *b) })
	for _, end := range ends {
		pos := w.At(*end)
		*end = s.NewTicket()
		s.Pin(*end, pos)
	}
}

// Outside returns the point of the call of the innermost rule that has a bracket open at a point.
func (s *Stack) Outside(at Point) Point {
	for at.Depth > 1 && s.States[at.State].Opener == tables.None {
		s.Work++
		at = s.Caller(at.Depth)
	}
	return s.Caller(at.Depth)
}

// OpenBracket returns the innermost bracket that is open at a point, and where
// it stands if that is known.
func (s *Stack) OpenBracket(at Point, w *input.Window) (kind int, pos input.Pos, known bool) {
	for ; at.Depth > 0; at = s.Caller(at.Depth) {
		s.Work++
		st := &s.States[at.State]
		if st.Opener == tables.None {
			continue
		}
		if st.Slot == tables.None {
			return st.Opener, pos, false
		}
		open := s.Frames[at.Depth].Open[st.Slot]
		pos, known = s.pins[open]
		if open > 0 && open <= len(w.Text) {
			pos, known = w.At(open), true
		}
		literal := s.Terminals[st.Opener].Literal
		pos.Offset, pos.Column = pos.Offset-len(literal), pos.Column-utf8.RuneCountInString(literal)
		return st.Opener, pos, known
	}
	return tables.None, pos, false
}
