package scan

import (
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
)

// mismatch makes a token of text that is none. The run was on its way toward some terminal, or none.
func (s *Scanner) mismatch(toward int, r *run) Token {
	first, size := s.runeAt(s.Offset)
	body, at := r.body, r.at
	if at > s.Offset && toward != none && (body != none || strings.ContainsRune("\"'`", first)) {
		return s.brokenLiteral(toward, body, at)
	}
	if isLineEnd(first) && s.Modes[s.Registers.Mode].Exclusive {
		return s.closeMode()
	}
	if s.isBadByte(first, size) {
		s.blameEncoding(at)
		for s.isBadByte(s.runeAt(at)) {
			at++
		}
		return s.cut(s.InvalidKind, at)
	}
	at = max(at, s.Offset+size)
	if !s.Classic && convert.IsWordRune(first) {
		// The whole word makes a better message than its first letters.
		for r, size := s.runeAt(at); convert.IsWordRune(r); r, size = s.runeAt(at) {
			at += size
		}
	}
	return s.cut(s.InvalidKind, at)
}

// brokenLiteral reports a delimited token, such as a string, that went wrong at
// an offset. It goes on to the token's end, lest the rest be taken for tokens.
func (s *Scanner) brokenLiteral(kind, body, at int) Token {
	name := s.Terminals[kind].Name
	r, size := s.runeAt(at)
	switch {
	case size == 0 || isLineEnd(r):
		s.blame(s.Offset, at, "unclosed "+name)
	case s.isBadByte(r, size):
		s.blameEncoding(at)
	case s.Classic:
	case at > s.Offset+1 && s.rest(at - 1)[0] == '\\':
		s.blame(at-1, at+size, fmt.Sprintf("invalid escape %s in %s", `\`+strings.Trim(convert.Quote(string(r)), `"`), name))
	default:
		s.blame(at, at+size, fmt.Sprintf("invalid character %s in %s", convert.Quote(string(r)), name))
	}
	if s.Classic && !s.isBadByte(r, size) {
		return s.cut(s.InvalidKind, at)
	}
	for state := body; body != none && s.Automaton[state].Endings == nil; {
		next, size := s.step(state, at)
		if next == none {
			r, _ := s.runeAt(at)
			if size == 0 || isLineEnd(r) {
				break
			}
			next = body
			if state != body {
				size = 0
			}
		}
		state, at = next, at+size
	}
	return s.cutBroken(kind, at)
}

// blame notes a fault between two offsets for the token being scanned.
func (s *Scanner) blame(from, to int, message string) {
	if s.fault == nil {
		w := &s.Window
		s.fault = &Fault{Pos: w.At(from - w.Base), End: w.At(to - w.Base), Msg: message, Found: convert.Quote(s.rest(from)[:to-from])}
	}
}
