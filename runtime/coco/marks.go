package coco

// This file holds the recovery that a grammar asks for: error, SYNC and WEAK.

// catch looks for the innermost point at which the terminal error is or was
// possible, and leads the parser there.
func (e *Engine) catch(at point, err *Error) bool {
	if e.errorKind == none {
		return false
	}
	// A second error before any token was consumed must make headway.
	if e.last.kind == e.errorKind && e.last.virtual {
		if e.upcoming(0).kind == eof {
			return false
		}
		e.drop()
	}
	e.cause = err
	if e.allows(at, e.errorKind) {
		e.supplyError()
		return true
	}
	for s, depth := at.state, at.depth; depth > 0; s, depth = e.frames[depth].From, depth-1 {
		e.work++
		for decision := e.states[s].catch; decision != none; decision = e.states[decision].catch {
			if target := (point{state: decision, depth: depth}); e.allows(target, e.errorKind) {
				e.block(target, true)
				e.Faults++
				return true
			}
		}
	}
	return false
}

func (e *Engine) supplyError() {
	start := e.upcoming(0).start
	e.insert(0, token{kind: e.errorKind, start: start, end: start, virtual: true})
}

// Caught is called after a decision at which the terminal error is possible.
// It reports whether the decision must be made again, with that as the next token.
func (e *Engine) Caught(state int, depth uint) bool {
	if !e.unwinding || e.target != (point{state: state, depth: int(depth)}) {
		return false
	}
	e.supplyError()
	e.unblock()
	return true
}

// AfterError is called when the terminal error is consumed. It skips to a token
// that can follow it, and returns the error.
func (e *Engine) AfterError(state int, depth uint) *Error {
	e.suspend()
	after := point{state: e.states[state].next, depth: int(depth)}
	for kind := e.upcoming(0).kind; kind != eof && !e.allows(after, kind); kind = e.upcoming(0).kind {
		if e.drop(); e.exhausted() {
			e.giveUp()
		}
	}
	// The terminal counts as a token parsed, so that each bad line of a prompt is reported.
	if e.parsed = 1; e.upcoming(0).extras != nil {
		e.upcoming(0).expected = nil
	}
	return e.cause
}

// Sync skips to a token that is expected at a SYNC.
func (e *Engine) Sync(state int, depth uint) {
	e.Next()
	at, s := point{state: state, depth: int(depth)}, &e.states[state]
	if e.Kind == blocked || s.other.has(e.Kind) {
		return
	}
	e.suspend()
	e.calls = e.calls[:0]
	if e.splitOperator([]point{at}, 0) {
		return
	}
	for e.Kind != blocked && !s.other.has(e.upcoming(0).kind) {
		e.reportAt(at)
		e.drop()
		e.deliver()
		if e.exhausted() {
			e.giveUp()
		}
	}
}

// leavesWeakLoop reports whether the next token ends a loop that starts with a WEAK separator.
func (e *Engine) leavesWeakLoop(at point) bool {
	s := &e.states[at.state]
	if e.hasSync {
		return s.other.has(e.Kind)
	}
	return e.allows(point{state: s.next, depth: at.depth}, e.Kind)
}

// mendWeak skips to what may follow a missing WEAK terminal. It reports whether
// it supplied the terminal, which it does to go round a loop.
func (e *Engine) mendWeak(at point) bool {
	s := &e.states[at.state]
	terminal, leave := s, kindSet(nil)
	if s.loop {
		terminal, leave = &e.states[s.branches[0].entry], s.other
	}
	skippedValue := false
	for kind := e.upcoming(0).kind; kind != eof && !terminal.other.has(kind) && !leave.has(kind) && !e.anySync.has(kind); kind = e.upcoming(0).kind {
		skippedValue = skippedValue || e.valuable(e.upcoming(0))
		if e.drop(); !e.hasSync && terminal.first.has(e.upcoming(0).kind) {
			return true
		}
	}
	if next := e.upcoming(0); next.extras != nil {
		next.expected = nil
	}
	if !s.loop {
		if e.pass(s); skippedValue {
			e.Faults++
		}
		return false
	}
	if !terminal.other.has(e.upcoming(0).kind) {
		return false
	}
	e.supplyToken(0, terminal.listed.only())
	return true
}
