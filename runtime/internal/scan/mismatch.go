package scan

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/cocotag/cocotag/runtime/internal/convert"
)

// mismatch makes a token of text that is none. The run was on its way toward some terminal, or none.
func (s *Scanner) mismatch(toward int, r *run) Token {
	first, size := s.runeAt(s.Offset)
	body, at := r.body, r.at
	if at > s.Offset && toward != none && (body != none || strings.ContainsRune("\"'`", first)) {
		return s.brokenLiteral(toward, s.Offset, r)
	}
	if isLineEnd(first) && s.Modes[s.Registers.Mode].Exclusive {
		return s.closeMode()
	}
	if s.isBadByte(s.runeAt(at)) {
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

// brokenLiteral reports a delimited token, such as a string, that starts at an offset
// and went wrong where a run stopped. It goes on to the token's end, lest the rest be taken for tokens.
func (s *Scanner) brokenLiteral(kind, from int, run *run) Token {
	body, at := run.body, run.at
	r, size := s.runeAt(at)
	switch name, escape := s.Terminals[kind].Words(), s.escapeAt(run); {
	case size == 0 || isLineEnd(r):
		s.blame(from, at, s.unclosedWords(kind))
	case s.isBadByte(r, size):
		s.blameEncoding(at)
	case s.Classic:
	case escape > from:
		s.blameEscape(escape, at+size, name)
	default:
		s.blame(at, at+size, fmt.Sprintf("invalid character %s%s in %s", convert.Quote(string(r)), convert.CodePoint(string(r)), name))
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

// unclosedWords says that a token of some kind lacks its closer.
func (s *Scanner) unclosedWords(kind int) string {
	if t := &s.Terminals[kind]; t.Description != "" {
		return t.Description + " is not closed"
	}
	return "unclosed " + s.Terminals[kind].Name
}

// longestEscape is that of \U and eight digits.
const longestEscape = 10

// escapeAt returns the offset of the backslash of the escape that a run has stopped in, or none.
func (s *Scanner) escapeAt(r *run) int {
	for at := r.at - 1; r.state != r.body && at >= max(r.at-longestEscape, s.Window.Base); at-- {
		if c := rune(s.rest(at)[0]); c == '\\' {
			return at
		} else if !convert.IsWordRune(c) && c != '{' {
			break
		}
	}
	return none
}

// blameEscape blames the escape that starts at an offset and is wrong by another.
func (s *Scanner) blameEscape(from, to int, name string) {
	const unit = len(`\u0000`)
	for ; to-from > len(`\q`) && to-from < unit; to++ {
		if r, size := s.runeAt(to); size != 1 || !convert.IsWordRune(r) {
			break
		}
	}
	text := s.rest(from)[1 : to-from]
	message := fmt.Sprintf(`invalid escape \%s in %s`, strings.Trim(convert.Quote(text), `"`), name)
	if code, err := strconv.ParseUint(text[1:], 16, 16); err == nil && text[0] == 'u' && utf16.IsSurrogate(rune(code)) {
		message += ": it is half of a surrogate pair"
	}
	s.blame(from, to, message)
}

// blame notes a fault between two offsets for the token being scanned.
func (s *Scanner) blame(from, to int, message string) {
	if s.fault == nil {
		w := &s.Window
		s.fault = &Fault{Pos: w.At(from - w.Base), End: w.At(to - w.Base), Msg: message, Found: convert.Quote(s.rest(from)[:to-from])}
	}
}
