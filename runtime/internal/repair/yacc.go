package repair

import (
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// This file holds the recovery of a grammar with yacc's meaning. It guesses nothing, and
// reads no token beyond the one that does not fit until that is reported and dropped.

// YaccDistance is how many tokens yacc parses after an error before it reports another.
const YaccDistance = 3

// recoverAsYacc is recover for such a grammar.
func (r *Recovery) recoverAsYacc(at stack.Point, s *tables.State) (again bool) {
	r.noteExpected(at)
	takesError := s.Catches || s.First.Has(r.ErrorKind) // perhaps after an empty alternative
	switch {
	case s.Lenient && (!r.followsError() || r.endsNext(at)):
		return false // yacc first ends the alternatives that can end, and runs their actions
	case r.followsError():
		r.discard()
		return true
	case takesError:
		r.reportAsYacc(at)
		r.supplyError()
		return true
	}
	r.failAsYacc(at)
	return false
}

// endsNext reports whether the default of the choice at a point ends an alternative, rather than only lead to other tokens that could come there.
func (r *Recovery) endsNext(at stack.Point) bool {
	for {
		switch s := &r.States[at.State]; {
		case s.Op == tables.Forbid || s.Optional && s.Lenient:
			at = r.Stack.Onward(at)
		case s.Op == tables.Call:
			return r.States[s.Entry].Op == tables.Reduce || r.States[s.Entry].Lenient
		default:
			return s.Op == tables.Reduce || s.Lenient
		}
	}
}

// forbidAsYacc is Forbid for such a grammar.
func (r *Recovery) forbidAsYacc(at stack.Point) {
	if !r.followsError() {
		r.failAsYacc(at)
		return
	}
	for r.States[at.State].Other.Has(r.Feed.KindAt(0)) {
		r.discard()
	}
}

// discard drops a token that does not fit after the terminal error.
func (r *Recovery) discard() {
	if r.Feed.KindAt(0) == eof {
		r.abandon()
	}
	r.drop()
}

// outermost returns the first of the decisions that the parser has made at the same place in the input as a
// given one, with no alternative ended between them. To yacc they are all one, so an error may take any of their ways.
func (r *Recovery) outermost(decision stack.Point) stack.Point {
	for at := decision; ; {
		switch around := r.States[at.State].Catch; {
		case around != none && slices.ContainsFunc(r.States[around].Branches, func(b tables.Branch) bool { return b.Entry == at.State }):
			at.State = around
			decision = at
		case at.Depth > 1 && r.States[r.Stack.Caller(at.Depth).State].Entry == at.State:
			at = r.Stack.Caller(at.Depth)
		default:
			return decision
		}
	}
}

// failAsYacc deals with an error at a point that does not take the terminal error itself.
func (r *Recovery) failAsYacc(at stack.Point) {
	r.reportAsYacc(at)
	if r.ErrorKind == none || !r.unwind(at) {
		r.abandon()
	}
}

func (r *Recovery) reportAsYacc(at stack.Point) {
	x := r.noteExpected(at)
	if r.cause = x.Fault; r.cause == nil {
		r.cause = r.SyntaxError(at, 0)
	}
	if r.Feed.Parsed >= r.Feed.Distance && !x.Reported {
		r.Record(r.cause)
	}
	x.Reported, r.Feed.Parsed = true, 0
	if r.log.Deliver() {
		r.abandon()
	}
}

// abandon ends the parse at once, so that no other method runs.
func (r *Recovery) abandon() {
	s := &r.Feed.Scanner
	s.Limits.Halt(s.StartOf(r.Feed.Peek(0)), limit.ErrGaveUp)
}
