package coco

import (
	"fmt"

	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// This file holds what generated code calls to look beyond the next token.

// fewTokens is how near a fault must be for the tokens after it to choose the branch.
const fewTokens = 4

// Ahead returns the kind of the nth token from here. The next one, 1, is already scanned.
func (m *machine) Ahead(n int) int { return m.feed.Ahead(n, registers.AnyContext) }

// PlainAhead is Ahead where no terminal can come that depends on a context.
func (m *machine) PlainAhead(n int) int { return m.feed.Ahead(n, registers.NoContext) }

// Predict makes a decision that takes several tokens, in the context of the
// rules in progress. It returns the number of terminals plus the index of the
// branch, leaving being the last; or Kind, if the next token fits no branch.
//
// The branch likely is chosen if the next n tokens fit it. If it is -1, or they
// do not, the branch that gets furthest is.
func (m *machine) Predict(state int, depth uint, likely, n int) int {
	at := point(state, depth)
	switch {
	case likely >= 0 && m.Kind >= 0 && m.trial().Confirms(at, likely, feed.Lookout{Feed: &m.feed}, n):
		return m.chosen(likely)
	case m.tables.Lookahead == 0:
		return m.searchAt(at, likely, true)
	}
	return m.chosen(m.furthest(at))
}

// Exits is Predict for a branch that can end its rule just before the nth token, which Ahead was last asked for.
func (m *machine) Exits(state int, depth uint, branch, n int) int {
	kind := m.feed.Furthest()
	if m.Kind >= 0 && !m.tables.Terminals[kind].NonAssoc && m.stack.Allows(m.stack.Resumed(int(depth)), kind) {
		return len(m.tables.Terminals) + branch
	}
	return m.Predict(state, depth, branch, n)
}

// chosen hands the next token back to the parser, and returns a way as Predict does.
func (m *machine) chosen(way int) int {
	m.feed.Proceed()
	if way < 0 {
		return m.Kind
	}
	return len(m.tables.Terminals) + way
}

// furthest decides in a grammar whose lookahead has a limit.
func (m *machine) furthest(at stack.Point) int {
	for m.feed.Proceed(); m.Kind >= 0; m.feed.Proceed() {
		m.trial().Rewind(predict.Mark{})
		best, reach, failed := m.trial().Furthest(at, feed.Lookout{Feed: &m.feed}, m.tables.Lookahead)
		if reach == 0 {
			break
		}
		if failed == nil || !m.recovery().MendAhead(at, failed, reach) {
			return best
		}
	}
	return -1
}

// Search is Predict for a decision that may take any number of tokens. Of the branches that fit, it prefers likely.
func (m *machine) Search(state int, depth uint, likely int) int {
	return m.searchAt(point(state, depth), likely, false)
}

// searchAt searches. If a few tokens were to decide and one of them is wrong, those after it may still tell what was meant.
func (m *machine) searchAt(at stack.Point, likely int, few bool) int {
	m.feed.Proceed()
	if m.Kind < 0 {
		return m.Kind
	}
	verdict := m.search().Choose(at, likely, feed.Lookout{Feed: &m.feed}, m.limits.MaxLookahead)
	switch {
	case verdict.TooFar:
		m.limits.Exceed(m.feed.StartPos(), limit.ErrLookaheadTooLong, m.limits.MaxLookahead, "tokens", "MaxLookahead")
	case verdict.TooHard:
		m.limits.Halt(m.feed.StartPos(), fmt.Errorf("%w: choosing a reading here takes work out of all proportion to its length", limit.ErrTooAmbiguous))
	case verdict.FailsAt > 0:
		verdict.Way = m.recovery().Foresee(at, verdict.FailsAt, verdict.Way, few && verdict.FailsAt < fewTokens)
	}
	return m.chosen(verdict.Way)
}

// Yields is called at a decision between operators, when the next one binds too
// loosely for the rule in progress. It reports whether to leave it, by the way out.
func (m *machine) Yields(state int, depth uint, out int) bool {
	if !m.tables.States[m.stack.Frames[depth].From].Yields {
		return true
	}
	if m.tables.Yacc {
		return m.stack.Allows(m.stack.Resumed(int(depth)), m.Kind)
	}
	outer := m.stack.Settled(m.stack.Resumed(int(depth)))
	for m.tables.States[outer.State].Op == tables.Forbid {
		outer = m.stack.Onward(outer)
	}
	if m.tables.States[outer.State].Operators == m.tables.States[state].Operators {
		return true
	}
	if m.tables.Lookahead > 0 {
		return m.Predict(state, depth, out, m.tables.Lookahead) == len(m.tables.Terminals)+out
	}
	return m.Search(state, depth, out) == len(m.tables.Terminals)+out
}

// Guess stands in for the resolver of a branch where that cannot be evaluated.
func (m *machine) Guess(state int, depth uint, branch int) bool {
	guess := m.trial().Guess(point(state, depth), branch, feed.Lookout{Feed: &m.feed})
	m.feed.Proceed()
	return guess
}
