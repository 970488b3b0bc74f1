package scan

import (
	"errors"
	"fmt"

	"github.com/cocotag/cocotag/runtime/internal/limit"
)

// A Method scans one terminal. It returns its length, 0 if it is not there, or [limit.ErrMore].
type Method func(rest string, atEOF bool) (n int, err error)

// A method that wants more is shown its text again. So that this takes linear
// time, all that it is shown in vain may add up to so much, and more for each byte read.
const (
	initialAsking = 1 << 20
	askingPerByte = 16
)

// byHand asks the methods of the terminals that can come for a token at Offset.
func (s *Scanner) byHand() (t Token, ok bool) {
	for _, kind := range s.Modes[s.Registers.Mode].ByHand {
		method := s.ByHand[kind]
		if method == nil || !s.Context.Has(kind) {
			continue
		}
		n, err := s.ask(method)
		if left := len(s.rest(s.Offset)); n < 0 || n > left {
			n, err = 0, fmt.Errorf("the method that scans %s returned a length of %d for %d bytes", s.Terminals[kind].Name, n, left)
		}
		switch {
		case errors.Is(err, limit.ErrMore):
			return s.unclosed(kind, s.Offset+len(s.rest(s.Offset)), ""), true
		case err != nil:
			return s.refused(kind, n, err), true
		case n > 0:
			return s.cut(kind, s.Offset+n), true
		}
	}
	return t, false
}

// ask calls a method until it has an answer, or all of the input.
func (s *Scanner) ask(method Method) (n int, err error) {
	for w := &s.Window; ; {
		rest := s.rest(s.Offset)
		n, err = method(rest, w.Complete())
		if !errors.Is(err, limit.ErrMore) || w.Complete() {
			return n, err
		}
		s.asked += len(rest)
		for s.Refill() && s.asked > initialAsking+askingPerByte*(w.Base+len(w.Text)) {
		}
	}
}

// refused makes a token of the text that a method has found fault with: n bytes or, if that is 0, the rest of the line.
func (s *Scanner) refused(kind, n int, err error) Token {
	end := s.Offset + n
	for n == 0 {
		r, size := s.runeAt(end)
		if size == 0 || isLineEnd(r) && end > s.Offset {
			break
		}
		end += size
	}
	if s.fault == nil {
		s.blame(s.Offset, end, err.Error())
		s.fault.Err = err
	}
	return s.cutBroken(kind, end)
}
