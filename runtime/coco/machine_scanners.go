package coco

import (
	"errors"
	"io"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// This file holds the ways in which users get at tokens, or supply them.

// ScanByHand has a method scan a terminal.
func (m *machine) ScanByHand(kind int, method func(rest string, atEOF bool) (int, error)) {
	s := &m.feed.Scanner
	if s.ByHand == nil {
		s.ByHand = map[int]scan.Method{}
	}
	s.ByHand[kind] = method
}

// Filter passes the generated scanner's tokens through the scanner that wrap makes.
func (m *machine) Filter(wrap func(Scanner) Scanner) {
	m.use(func() Scanner { return wrap(generatedScanner{m}) })
}

// Replace takes the tokens from the scanner that open makes.
func (m *machine) Replace(open func(name string, r io.Reader) Scanner) {
	w := &m.feed.Scanner.Window
	m.use(func() Scanner { return open(w.Name, w.Reader()) })
}

func (m *machine) use(open func() Scanner) {
	var own Scanner
	m.customScanner = true
	m.feed.Suspend()
	m.feed.Scanner.Use(func() (int, string, input.Pos, error) {
		tok, err := own.Next()
		if placed, ok := errors.AsType[*Error](err); ok && placed.Pos.Line > 0 {
			tok.Pos, err = placed.Pos, bareError{placed}
		}
		return int(tok.Kind), tok.Text, input.Pos(tok.Pos), err
	})
	own = open()
}

// generatedScanner is the scanner that a filter reads.
type generatedScanner struct{ m *machine }

func (s generatedScanner) Next() (Token, error) {
	t := s.m.feed.Scanner.Unfiltered()
	return s.m.export(&t), nil
}

// A bareError prints an Error without its position, which is about to be added again.
type bareError struct{ err *Error }

func (b bareError) Error() string { return b.err.Msg }
func (b bareError) Unwrap() error { return b.err }

// EachToken calls begin, which starts m, and then yield with each token of the
// input. Text that is no token comes with an error.
func (m *machine) EachToken(begin func(), yield func(Token, error) bool) {
	var t scan.Token
	var follower *predict.Follower
	next := func() {
		s := &m.feed.Scanner
		if s.Context != nil && follower == nil {
			follower = predict.NewFollower(&m.stack)
			s.Context = follower
		}
		m.feed.Suspend()
		if t = s.NextOrPragma(); follower != nil {
			follower.Pass(t.Kind)
		}
	}
	for ok := m.survives(begin); ok && m.survives(next); {
		tok, fault := m.export(&t), m.lexicalError(&t)
		if tok.Kind == 0 && fault == nil || !yield(tok, fault) || tok.Kind == 0 {
			return
		}
	}
	yield(Token{}, m.halt())
}

// survives calls f and reports whether the parse was not halted.
func (m *machine) survives(f func()) bool {
	defer func() {
		if m.limits.Cause != nil {
			_ = recover() // the halt itself
		}
	}()
	f()
	return true
}

func (m *machine) lexicalError(t *scan.Token) error {
	switch s := &m.feed.Scanner; {
	case t.Faulty():
		return m.log.errorOf(t.Fault)
	case t.Kind == s.InvalidKind:
		found := convert.Quote(t.Text)
		return &Error{Pos: Pos(s.StartOf(t)), End: Pos(s.EndOf(t)), Msg: "no token matches " + found, Found: found}
	}
	return nil
}
