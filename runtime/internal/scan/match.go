package scan

import "github.com/cocotag/cocotag/runtime/schema"

// match scans the longest token at Offset.
func (s *Scanner) match() Token {
	if _, size := s.runeAt(s.Offset); size == 0 {
		return s.cut(eof, s.Offset)
	}
	if s.isCondemned() {
		return s.restOfSuspect()
	}
	if t, ok := s.byHand(); ok {
		return t
	}
	soft, tried := s.softRun()
	if soft.soft {
		return s.token(&soft)
	}
	plain := s.plainRun()
	switch {
	case plain.matched():
		s.noteRetreat(&plain)
		return s.token(&plain)
	case s.own.after == 0 && s.Suspects(s.Offset):
		return s.restOfSuspect()
	case tried && soft.at > plain.at && s.hopedFor(&soft) != none:
		return s.mismatch(s.hopedFor(&soft), &soft)
	}
	return s.mismatch(s.Automaton[plain.state].Toward, &plain)
}

func (s *Scanner) plainRun() run {
	return s.run(s.Modes[s.Registers.Mode].Start, s.Offset, nil, &s.deadEnds)
}

// token cuts out what a run has matched.
func (s *Scanner) token(r *run) Token {
	if r.unclosed != none {
		return s.unclosed(r.unclosed, r.at, "")
	}
	if r.delimiter != nil {
		if t, longest := s.delimited(r); longest {
			return t
		}
	}
	end := s.beforeContext(r.winner, r.end)
	broken := r.broken && !s.checkBytes(s.Offset, end)
	t := s.cut(r.winner.Kind, end)
	t.Kind, t.Tainted = s.keyword(&t, r.soft), broken
	return t
}

// keyword returns the kind of t. Among soft classes the automaton has spelled the keywords out.
func (s *Scanner) keyword(t *Token, amongSoft bool) int {
	if amongSoft {
		return t.Kind
	}
	return s.Keyword(t.Kind, t.Text)
}

// unclosed makes a token of all the rest of the input, which lacks a closer.
func (s *Scanner) unclosed(kind, end int, detail string) Token {
	s.blame(s.Offset, end, s.unclosedWords(kind)+detail)
	return s.cutBroken(kind, end)
}

// cutBroken is cut for a token that has been blamed.
func (s *Scanner) cutBroken(kind, end int) Token {
	t := s.cut(kind, end)
	t.Tainted = true
	return t
}

// beforeContext returns where the token proper ends in the text that has been matched up to end.
func (s *Scanner) beforeContext(e *schema.Ending, end int) int {
	heads := s.acceptedPrefixes(e.Head, s.Offset, end)
	for i := len(heads) - 1; i >= 0 && heads[i] > s.Offset; i-- {
		tails := s.acceptedPrefixes(e.Tail, heads[i], end)
		if len(tails) > 0 && tails[len(tails)-1] == end {
			return heads[i]
		}
	}
	return end
}

// acceptedPrefixes returns the offsets between at and end at which an automaton accepts.
func (s *Scanner) acceptedPrefixes(state, at, end int) (ends []int) {
	for size := 0; state != none; at += size {
		if s.Automaton[state].Endings != nil {
			ends = append(ends, at)
		}
		if at >= end {
			break
		}
		state, size = s.step(state, at)
	}
	return ends
}
