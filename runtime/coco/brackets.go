package coco

import (
	"cmp"
	"slices"
)

// A frame remembers an open bracket by its end in the window, which costs one
// store. Before that text is dropped, or when the bracket comes from the queue,
// its position is pinned instead, under a negative number.

// pin remembers where the bracket with a token id stands.
func (e *Engine) pin(id int, pos Pos) {
	if len(e.pins) > 4*len(e.frames) || e.pins == nil {
		live := map[int]Pos{}
		for _, frame := range e.frames {
			for _, open := range frame.Open {
				if old, ok := e.pins[open]; ok {
					live[open] = old
				}
			}
		}
		e.pins = live
	}
	e.pins[id] = pos
}

// pinBrackets pins every bracket that a frame remembers by its place in the window.
func (e *Engine) pinBrackets() {
	var ends []*int
	for i := range e.frames {
		for slot, open := range e.frames[i].Open {
			if open > 0 {
				ends = append(ends, &e.frames[i].Open[slot])
			}
		}
	}
	slices.SortFunc(ends, func(a, b *int) int { return cmp.Compare(*a, *b) })
	for _, end := range ends {
		pos := e.posAt(*end)
		*end = e.newID()
		e.pin(*end, pos)
	}
}

// nearBracket is the distance up to which one bracket is located on its own.
const nearBracket = 1024

// openBracket returns the innermost bracket that is open at a point, and where
// it stands if that is known.
func (e *Engine) openBracket(at point) (kind int, pos Pos, known bool) {
	for s, depth := at.state, at.depth; depth > 0; s, depth = e.frames[depth].From, depth-1 {
		e.work++
		st := &e.states[s]
		if st.opener == none {
			continue
		}
		if st.slot == none {
			return st.opener, Pos{}, false
		}
		open := &e.frames[depth].Open[st.slot]
		if *open > 0 && e.from-*open > nearBracket {
			e.work += len(e.frames)
			e.pinBrackets()
		}
		if pos, known = e.pins[*open]; *open > 0 && *open <= len(e.text) {
			pos, known = e.posAt(*open), true
		}
		literal := e.terminals[st.opener].literal
		_, width := measure(literal, false)
		pos.Offset, pos.Column = pos.Offset-len(literal), pos.Column-width
		return st.opener, pos, known
	}
	return none, Pos{}, false
}
