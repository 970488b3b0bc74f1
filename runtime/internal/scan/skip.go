package scan

// skip passes white space and comments. Where a line end among them, or the
// end of input, stands for a token, it returns that.
func (s *Scanner) skip() (t Token, ok bool) {
	m := &s.Modes[s.Registers.Mode]
	if m.Exclusive {
		return t, false
	}
	for {
		r, size := s.runeAt(s.Offset)
		lineEnd := s.lineEndKind()
		if size == 0 {
			if lineEnd == none {
				return t, false
			}
			return s.cutLineEnd(lineEnd, 0), true
		}
		if opening := s.commentAt(); opening.form != nil {
			comment := s.passComment(opening)
			if lineEnd != none && lineEnd == s.TerminatorKind && hasLineEnd(comment.Text) {
				return Token{Kind: lineEnd, Text: "\n", Start: comment.Start, End: comment.Start}, true
			}
			continue
		}
		if isLineEnd(r) && lineEnd != none {
			if r == '\r' && s.hasPrefix(s.Offset, "\r\n") {
				size++
			}
			return s.cutLineEnd(lineEnd, size), true
		}
		if s.isBadByte(r, size) || !m.Skip.Has(s.ClassOf(r)) || m.Soft != none && s.startsSoft() {
			return t, false
		}
		if r == '\r' && s.NoLoneCR {
			s.checkLineEnds(s.Offset, s.Offset+1)
		}
		s.Offset += size
		if s.layout != nil {
			s.layout.pass(r)
		}
	}
}

// startsSoft reports whether the white space at Offset is the start of a soft class. The margin of a line never is.
func (s *Scanner) startsSoft() bool {
	if s.layout != nil && s.layout.atLineStart {
		return false
	}
	r, _ := s.softRun()
	return r.soft
}

// lineEndKind returns the token that a line end here would stand for, or none.
func (s *Scanner) lineEndKind() int {
	if s.TerminatorAfter.Has(s.Previous) {
		return s.TerminatorKind
	}
	if l := s.layout; l != nil && !l.atLineStart && s.Registers.Brackets == 0 {
		return s.NewlineKind
	}
	return none
}

func (s *Scanner) cutLineEnd(kind, size int) Token {
	if kind == s.NewlineKind {
		s.noteInLayout(kind)
	}
	t := s.cut(kind, s.Offset+size)
	if size == 0 && kind == s.TerminatorKind {
		t.Text = "\n"
	}
	return t
}
