package scan

// When a long token goes wrong, the scanner backs up to a short one that it starts with, as from
// three quotes to an empty string. That may be just what was meant. But if an error follows, the cause lies in the long token.

// A suspect is a long token that the scanner has backed out of.
type suspect struct {
	from      int
	run       run
	condemned bool // the parser has found an error in it
}

// noteRetreat is told of a run from Offset that has matched.
func (s *Scanner) noteRetreat(r *run) {
	toward := s.Automaton[r.state].Toward
	if r.body == none || r.at <= r.end || r.hopeless || toward == none || r.winner == nil || s.Classic || s.own.after > 0 || s.Suspects(s.Offset) {
		return
	}
	if s.isBadByte(s.runeAt(r.at)) || s.hasOwnOpener(r.end) {
		s.suspect = &suspect{from: s.Offset, run: *r}
	}
}

// hasOwnOpener reports whether the text from Offset goes on at end with the one character that leads to some state.
func (s *Scanner) hasOwnOpener(end int) bool {
	state := s.Modes[s.Registers.Mode].Start
	for at, size := s.Offset, 0; at < end; at += size {
		state, size = s.step(state, at)
	}
	next, _ := s.step(state, end)
	ways := 0
	for c := range rune(0x80) {
		if int(s.Automaton[state].Next[s.ClassOf(c)]) == next {
			ways++
		}
	}
	return ways == 1
}

// Suspects reports whether an error at an offset would have its cause in a long token.
func (s *Scanner) Suspects(offset int) bool {
	x := s.suspect
	if x == nil || offset < x.from || offset > x.run.at || x.from < s.Window.Base {
		return false
	}
	return offset <= x.run.end || s.isBadByte(s.runeAt(x.run.at))
}

// Condemn has the scanner go on from a mark that it suspects, and blame the long token.
func (s *Scanner) Condemn(from Mark) {
	s.Return(from)
	s.suspect.condemned = true
}

func (s *Scanner) isCondemned() bool {
	return s.suspect != nil && s.suspect.condemned && s.own.after == 0
}

// restOfSuspect returns, from Offset on, all that is left of the long token.
func (s *Scanner) restOfSuspect() Token {
	x, whole := s.suspect, s.Offset == s.suspect.from
	s.fault, s.suspect = nil, nil
	t := s.brokenLiteral(s.Automaton[x.run.state].Toward, x.from, &x.run)
	if !whole {
		t.Kind = s.InvalidKind
	}
	return t
}
