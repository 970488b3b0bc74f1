package repair

import (
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// This file holds the recovery that a grammar asks for: error, SYNC and WEAK.

// catch looks for the innermost point at which the terminal error is or was
// possible, and leads the parser there.
func (r *Recovery) catch(at stack.Point, err *scan.Fault) bool {
	if r.ErrorKind == none {
		return false
	}
	// A second error before any token was consumed must make headway.
	if r.followsError() {
		if r.Feed.KindAt(0) == eof {
			return false
		}
		r.drop()
	}
	r.cause = err
	if r.Trial.Accepts(at, r.ErrorKind) {
		r.supplyError()
		return true
	}
	return r.unwind(at)
}

// followsError reports whether no token has been consumed since the terminal error.
func (r *Recovery) followsError() bool {
	last := r.Feed.Last()
	return last.Kind == r.ErrorKind && last.Virtual
}

// unwind leads the parser to the innermost decision around a point at which the terminal error is possible, if there is one.
func (r *Recovery) unwind(at stack.Point) bool {
	for ; at.Depth > 0; at = r.Stack.Caller(at.Depth) {
		r.Stack.Work++
		for decision := r.States[at.State].Catch; decision != none; decision = r.States[decision].Catch {
			if target := (stack.Point{State: decision, Depth: at.Depth}); r.Trial.Accepts(target, r.ErrorKind) {
				if r.Yacc {
					target = r.outermost(target)
				}
				r.block(target, true)
				r.Registers.Faults++
				return true
			}
		}
	}
	return false
}

func (r *Recovery) supplyError() {
	start := r.Feed.Peek(0).Start
	r.Feed.Insert(0, scan.Token{Kind: r.ErrorKind, Start: start, End: start, Virtual: true})
}

// Caught is called after a decision at which the terminal error is possible.
// It reports whether the decision must be made again, with that as the next token.
func (r *Recovery) Caught(at stack.Point) bool {
	if !r.unwinding || r.target != at {
		return false
	}
	r.supplyError()
	r.unblock(at)
	return true
}

// AfterError is called when the terminal error is consumed. It skips to a token
// that can follow it, and returns the error.
func (r *Recovery) AfterError(at stack.Point) *scan.Fault {
	r.Feed.Suspend()
	after := stack.Point{State: r.States[at.State].Next, Depth: at.Depth}
	if r.Yacc {
		r.forgetExpected() // tokens are dropped where they do not fit, after the methods on the way there
		return r.cause
	}
	for r.Feed.KindAt(0) != eof && !r.Trial.Accepts(after, r.kindAt(after, 0)) {
		r.drop()
		if r.exhausted() {
			r.giveUp()
		}
	}
	// The terminal counts as a token parsed, so that each bad line of a prompt is reported.
	r.Feed.Parsed = 1
	r.forgetExpected()
	r.goOnAt(after)
	return r.cause
}

// forgetExpected is for a front of the queue that the parser will meet at another point.
func (r *Recovery) forgetExpected() {
	if next := r.Feed.Peek(0); next.Notes != nil {
		next.Expected = nil
	}
}

// Sync skips to a token that is expected at a SYNC.
func (r *Recovery) Sync(at stack.Point) {
	r.Feed.Suspend()
	r.Trial.Rewind(predict.Mark{})
	if r.Split(r.Trial.At(at), 0) {
		return
	}
	for wanted := &r.States[at.State].Other; !r.Feed.Blocked() && !wanted.Has(r.Feed.KindIn(0, wanted)); {
		r.reportAt(at)
		r.drop()
		r.Deliver()
		r.Trial.Rewind(predict.Mark{})
		if r.exhausted() {
			r.giveUp()
		}
	}
	r.goOnAt(at)
}

// leavesWeakLoop reports whether the next token ends a loop that starts with a WEAK separator.
func (r *Recovery) leavesWeakLoop(at stack.Point) bool {
	s := &r.States[at.State]
	if r.HasSync {
		return s.Other.Has(r.Registers.Kind)
	}
	return r.Trial.Accepts(stack.Point{State: s.Next, Depth: at.Depth}, r.Registers.Kind)
}

// mendWeak skips to what may follow a missing WEAK terminal. It reports whether
// it supplied the terminal, which it does to go round a loop.
func (r *Recovery) mendWeak(at stack.Point) bool {
	s := &r.States[at.State]
	terminal, leave := s, tables.Set(nil)
	if s.Loop {
		terminal, leave = &r.States[s.Branches[0].Entry], s.Other
	}
	ends := func(kind int) bool {
		return kind == eof || terminal.Other.Has(kind) || leave.Has(kind) || r.AnySync.Has(kind)
	}
	skippedValue := false
	for !ends(r.Feed.KindIn(0, &terminal.Other)) {
		skippedValue = skippedValue || r.valuable(r.Feed.Peek(0))
		r.drop()
		if !r.HasSync && terminal.First.Has(r.Feed.KindAt(0)) {
			return true
		}
	}
	r.forgetExpected()
	if !s.Loop {
		r.pass(at)
		if skippedValue {
			r.Registers.Faults++
		}
		return false
	}
	if !terminal.Other.Has(r.Feed.KindIn(0, &terminal.Other)) {
		return false
	}
	r.supplyToken(0, terminal.Listed.Only())
	return true
}
