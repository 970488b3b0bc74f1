package scan

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/input"
)

// This file finds what is wrong with the text, whatever its tokens are.

// checked is how much of the input is known to be as the grammar wants it.
type checked struct {
	start   bool
	lineEnd int // the offset up to which there is no lone CR
}

// checkEncoding halts the parse if the input starts with a mark that the grammar forbids.
func (s *Scanner) checkEncoding() {
	if s.checked.start {
		return
	}
	s.checked.start = true
	w := &s.Window
	start := input.Pos{Filename: w.Name, Line: 1, Column: 1}
	switch {
	case w.WasUTF16 && (s.NoUTF16 || s.NoBOM):
		s.Limits.Halt(start, errors.New("the input is in UTF-16; save it as UTF-8"))
	case w.Base > 0 && s.NoBOM:
		s.Limits.Halt(start, errors.New("the input starts with a byte-order mark; save it as UTF-8 without one"))
	}
}

func (s *Scanner) isBadByte(r rune, size int) bool {
	return r == utf8.RuneError && size == 1 && !s.AnyBytes
}

// checkBytes blames the first bad byte between two offsets, and reports whether there is none.
func (s *Scanner) checkBytes(from, to int) bool {
	text := s.rest(from)[:to-from]
	if s.AnyBytes || utf8.ValidString(text) {
		return true
	}
	for i := range text {
		if s.isBadByte(utf8.DecodeRuneInString(text[i:])) {
			s.blameEncoding(from + i)
			break
		}
	}
	return false
}

func (s *Scanner) blameEncoding(at int) {
	if s.Window.WasUTF16 {
		s.blame(at, at+1, "invalid UTF-16: half of a character")
		return
	}
	s.blame(at, at+1, fmt.Sprintf("invalid UTF-8 (byte %#02x): the input may be in a legacy encoding; save it as UTF-8", s.rest(at)[0]))
}

// checkLineEnds blames the first CR between two offsets that no LF follows.
func (s *Scanner) checkLineEnds(from, to int) {
	for ; from < to; from++ {
		n := strings.IndexByte(s.rest(from)[:to-from], '\r')
		if n < 0 {
			return
		}
		if from += n; !s.hasPrefix(from, "\r\n") {
			s.blame(from, from+1, "a carriage return without a line feed; end lines in LF or CR LF")
			return
		}
	}
}

// beforeLoneCR returns the index of the first CR, from index i on, that the window has no LF after; or its length.
func (s *Scanner) beforeLoneCR(i int) int {
	w := &s.Window
	for i = max(i, s.checked.lineEnd-w.Base); ; i += len("\r\n") {
		n := strings.IndexByte(w.Text[i:], '\r')
		if i += n; n < 0 {
			i = len(w.Text)
		}
		if !strings.HasPrefix(w.Text[i:], "\r\n") {
			s.checked.lineEnd = w.Base + i
			return i
		}
	}
}
