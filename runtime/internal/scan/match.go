package scan

import "unicode/utf8"

// deadEnds are the states, at a sample of offsets, from which no token ends.
// They keep the time linear when the scanner backs up far again and again.
type deadEnds struct {
	known map[[2]int]bool
	until int
}

// deadEndStride is the distance between the offsets at which dead ends are noted.
const deadEndStride = 16

// step returns the state after the character at offset, or none.
func (s *Scanner) step(state, offset int) (next, size int) {
	r, size := s.runeAt(offset)
	if size == 0 || isBadByte(r, size) {
		return none, size
	}
	return int(s.Automaton[state].Next[s.ClassOf(r)]), size
}

// match scans the longest token at Offset.
func (s *Scanner) match() Token {
	if _, size := s.runeAt(s.Offset); size == 0 {
		return s.cut(eof, s.Offset)
	}
	state, at := s.Modes[s.Registers.Mode].Start, s.Offset
	accepted, end, body := none, at, none
	var trail [][2]int
	broken := false
	for {
		st := &s.Automaton[state]
		if st.Accept != none {
			accepted, end, trail = state, at, trail[:0]
			if st.Final {
				break // without reading on, so that a prompt can answer
			}
		} else if st.Loops {
			body = state
		}
		next, size := s.step(state, at)
		if next == none && size == 1 && st.WordLike && !s.Classic && s.rest(at)[0] >= utf8.RuneSelf {
			// Most likely a letter in a legacy encoding: the word goes on, but is broken.
			s.blameEncoding(at)
			next, broken = state, true
		}
		if next == none {
			break
		}
		state, at = next, at+size
		if at%deadEndStride < size && accepted != none && s.Automaton[state].Accept == none {
			if s.deadEnds.known[[2]int{state, at}] {
				break
			}
			trail = append(trail, [2]int{state, at})
		}
	}
	if accepted == none {
		return s.mismatch(state, body, at)
	}
	s.noteDeadEnds(trail)
	t := s.cut(s.Automaton[accepted].Accept, s.beforeContext(accepted, end))
	t.Kind, t.Tainted = s.Keyword(t.Kind, t.Text), broken
	return t
}

func (s *Scanner) noteDeadEnds(trail [][2]int) {
	if len(trail) < 2 {
		return
	}
	d := &s.deadEnds
	if s.Offset > d.until || d.known == nil {
		d.known = map[[2]int]bool{}
	}
	for _, deadEnd := range trail {
		d.known[deadEnd] = true
	}
	d.until = max(d.until, trail[len(trail)-1][1])
}

// beforeContext returns where the token proper ends in the text that a state accepts up to end.
func (s *Scanner) beforeContext(state, end int) int {
	st := &s.Automaton[state]
	heads := s.acceptedPrefixes(st.Head, s.Offset, end)
	for i := len(heads) - 1; i >= 0 && heads[i] > s.Offset; i-- {
		tails := s.acceptedPrefixes(st.Tail, heads[i], end)
		if len(tails) > 0 && tails[len(tails)-1] == end {
			return heads[i]
		}
	}
	return end
}

// acceptedPrefixes returns the offsets between at and end at which an automaton accepts.
func (s *Scanner) acceptedPrefixes(state, at, end int) (ends []int) {
	for size := 0; state != none; at += size {
		if s.Automaton[state].Accept != none {
			ends = append(ends, at)
		}
		if at >= end {
			break
		}
		state, size = s.step(state, at)
	}
	return ends
}
