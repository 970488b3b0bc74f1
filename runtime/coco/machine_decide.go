package coco

import (
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// This file holds what generated code calls when the next token does not settle a step.

func point(state int, depth uint) stack.Point { return stack.Point{State: state, Depth: int(depth)} }

// Retry is called when no branch of a decision names the next token. It reports
// true if the tokens have changed and the decision must be made again, and false
// to take the empty branch or none.
func (m *machine) Retry(state int, depth uint) bool {
	// This is how most rules end, so it is done here, without a call.
	if kind := uint(m.Kind); kind/tables.KindsPerExit < uint(len(m.tables.Exits)) {
		exits, bit, frames := m.tables.Exits[kind/tables.KindsPerExit], int64(1)<<(kind%tables.KindsPerExit), m.stack.Frames
		exit := exits[state]
		if exit != 0 && m.feed.Validated == m.Start {
			return false
		}
		for d := depth; exit&bit == 0 && exit < 0 && depth-d < stack.NearFrames; d-- {
			exit = exits[frames[d].From]
		}
		if exit&bit != 0 {
			m.feed.Validated = m.Start
			return false
		}
	}
	return m.retry(state, depth)
}

func (m *machine) retry(state int, depth uint) bool {
	if m.Kind == Pending {
		m.feed.Next()
		return true
	}
	if m.feed.Blocked() {
		return m.recovering.Resume(point(state, depth))
	}
	// Checking here what follows finds every error at the first point after
	// the last good token, where the expected set is whole and repairs are open.
	if s := &m.tables.States[state]; s.Skippable && !s.Weak && (m.feed.Validated == m.Start || m.accepts(point(s.Next, depth))) {
		m.feed.Validated = m.Start
		return false
	}
	return m.splits(point(state, depth)) || m.recovery().Recover(point(state, depth))
}

// splits cuts a soft operator that does not fit, where that is quick to do.
func (m *machine) splits(at stack.Point) bool {
	s, splits := &m.tables.States[at.State], m.tables.Terminals[m.Kind].Splits
	if len(splits) == 0 || s.Weak {
		return false
	}
	first := splits[0][0]
	fits := s.First.Has(first) && !s.HasLevels() || m.trial().Accepts(at, first)
	return fits && m.feed.SplitInPlace(splits[0])
}

func (m *machine) accepts(at stack.Point) bool {
	if m.tables.Terminals[m.Kind].NonAssoc {
		return m.trial().Accepts(at, m.Kind)
	}
	return m.stack.Allows(at, m.Kind)
}

// Recheck is Retry for a decision that may take no branch and is not weak. It is
// quick where an inner decision has just found that the token fits.
func (m *machine) Recheck(state int, depth uint) bool {
	return (m.Kind < 0 || m.feed.Validated != m.Start) && m.Retry(state, depth)
}

// Expect is called when the next token is not the terminal of a state. It
// reports whether, after recovery, it is.
func (m *machine) Expect(state int, depth uint) bool {
	for s := &m.tables.States[state]; !s.First.Has(m.Kind); {
		if !m.Retry(state, depth) {
			return false
		}
	}
	return true
}

// Forbid reports a token that a nonassociative operator does not allow after it.
func (m *machine) Forbid(state int, depth uint) {
	if m.tables.States[state].Other.Has(m.Kind) {
		m.recovery().Forbid(point(state, depth))
	}
}

// Sync skips to a token that is expected at a SYNC.
func (m *machine) Sync(state int, depth uint) {
	if !m.tables.States[state].Other.Has(m.Next()) && !m.feed.Blocked() {
		m.recovery().Sync(point(state, depth))
	}
}

// Unwinding reports whether the parser is on its way to a call of Caught.
func (m *machine) Unwinding() bool { return m.recovering != nil && m.recovering.Unwinding() }

// Caught is called after a decision at which the terminal error is possible.
// It reports whether the decision must be made again, with that as the next token.
func (m *machine) Caught(state int, depth uint) bool {
	return m.recovering != nil && m.recovering.Caught(point(state, depth))
}

// AfterError is called when the terminal error is consumed. It skips to a token
// that can follow it, and returns the error.
func (m *machine) AfterError(state int, depth uint) *Error {
	return m.log.errorOf(m.recovery().AfterError(point(state, depth)))
}

// LastMistake returns the state by which hints know the place of a syntax error, and the kind of its token; or -1 if there was none.
func (m *machine) LastMistake() (state, kind int) {
	if m.recovering == nil || m.recovering.Mistake == (tables.Mistake{}) {
		return tables.None, tables.None
	}
	return m.recovering.Mistake.State, m.recovering.Mistake.Kind
}

// Settle ends an error alternative: its method has had its say.
func (m *machine) Settle() { m.recovery().Deliver() }
