package coco

// recovery is the state of error reporting and recovery.
type recovery struct {
	errors  ErrorList
	held    *Error // recorded, but not yet passed to OnError
	stopped bool   // by the limit on errors
	aborted bool
	gaveUp  *Error

	known   map[*Error]bool // the first so many errors
	indexed int

	validated int // the Start of the last token found to fit its context
	parsed    int // tokens since the last syntax error, up to the error distance
	stalls    int // errors since a token of the input was last consumed or dropped
	shallow   int // the least depth of those errors
	work      int // steps of simulation
	unclosed  int // brackets that may be left open by an earlier error or its repair
	unopened  int // likewise, closing ones that may be left over

	target    point  // where a blocked parser resumes
	unwinding bool   // target is a decision to take again with the terminal error
	cause     *Error // for that terminal

	calls  []call
	points [2][]point
	pins   map[int]Pos
}

// maxStalls ends a loop whose resolvers or inline code never consume a token.
const maxStalls = 1000

// Retry is called when no branch of a decision names the next token. It reports
// true if the tokens have changed and the decision must be made again, and false
// to take the empty branch or none.
func (e *Engine) Retry(state int, depth uint) bool {
	if e.Kind == Pending {
		e.fetch()
		return true
	}
	if e.Kind == blocked {
		return e.resume(state, int(depth))
	}
	// Checking here what follows finds every error at the first point after
	// the last good token, where the expected set is whole and repairs are open.
	if s := &e.states[state]; s.skippable && !s.weak {
		if e.validated == e.Start || e.allows(point{state: s.next, depth: int(depth)}, e.Kind) {
			e.validated = e.Start
			return false
		}
	}
	return e.recover(point{state: state, depth: int(depth)})
}

// Recheck is Retry for a decision that may take no branch and is not weak. It is
// quick where an inner decision has just found that the token fits.
func (e *Engine) Recheck(state int, depth uint) bool {
	return (e.Kind < 0 || e.validated != e.Start) && e.Retry(state, depth)
}

// Expect is called when the next token is not the terminal of a state. It
// reports whether, after recovery, it is.
func (e *Engine) Expect(state int, depth uint) bool {
	for s := &e.states[state]; !s.first.has(e.Kind); {
		if !e.Retry(state, depth) {
			return false
		}
	}
	return true
}

func (e *Engine) recover(at point) (again bool) {
	s := &e.states[at.state]
	if s.weak && s.loop && e.leavesWeakLoop(at) {
		return false
	}
	e.suspend()
	defer e.proceed()
	e.calls = e.calls[:0]
	if e.splitOperator([]point{at}, 0) {
		return true
	}
	if e.exhausted() {
		e.reportAt(at)
		e.giveUp()
		e.pass(s)
		return false
	}
	e.noteExpected(at)
	if s.skippable && !s.weak && e.leftToLater(at) {
		return false
	}
	err := e.reportAt(at)
	switch {
	case e.stalled(at):
		again = e.upcoming(0).kind != eof
		if e.drop(); !again {
			e.giveUp()
		}
	case s.weak:
		again = e.mendWeak(at)
	case e.catch(at, err):
		return e.Kind != blocked
	case e.hasSync:
		e.pass(s)
	default:
		again = e.mend(at, err)
	}
	if e.deliver(); e.Kind == blocked {
		e.pass(s)
		return false
	}
	return again
}

// leftToLater reports whether an error at a point that can be passed belongs
// to a later one: to a WEAK terminal, or to any in a grammar with SYNC.
func (e *Engine) leftToLater(at point) bool {
	for _, s := range e.passable(at) {
		if s.weak {
			return true
		}
	}
	return e.hasSync && (e.errorKind == none || !e.allows(at, e.errorKind))
}

// noteExpected gives the front of the queue its expected set, unless an earlier point has, and returns its extras.
func (e *Engine) noteExpected(at point) *extras {
	x := e.upcoming(0).extra()
	if x.expected == nil {
		x.expected = e.expectationAt(at)
	}
	return x
}

// reportAt records that the front of the queue does not fit, unless the last error is too near.
func (e *Engine) reportAt(at point) *Error {
	x := e.noteExpected(at)
	err := x.fault
	if err == nil {
		err = e.syntaxError(at, 0)
	}
	if e.parsed >= e.errorDistance && !x.reported && !e.excused(at, e.upcoming(0)) {
		e.recordSyntax(err)
	}
	x.reported, e.parsed = true, 0
	return err
}

// recordSyntax records a fault in the text. If that is UTF-16 without a mark, it says so and gives up.
func (e *Engine) recordSyntax(err *Error) {
	if !e.stopped && e.looksLikeUTF16() {
		start := Pos{Filename: e.name, Line: 1, Column: 1}
		*err = Error{Pos: start, End: start, Msg: "the input looks like UTF-16 without a byte-order mark; save it as UTF-8, or with the mark", Found: err.Found}
		e.deliver()
		e.errors, e.maxErrors = nil, 1
	}
	e.record(err)
}

// stalled counts an error, and reports whether the parser is going round in circles.
func (e *Engine) stalled(at point) bool {
	if e.stalls == 0 || at.depth < e.shallow && e.hasSync {
		e.shallow, e.stalls = at.depth, min(e.stalls, 1)
	}
	e.stalls++
	return e.stalls > maxStalls
}

// exhausted reports whether recovery has used up its share of time, which is linear in the input.
func (e *Engine) exhausted() bool { return e.work/2000 > 5000+e.last.end.offset }

// block makes the parser fall through to target.
func (e *Engine) block(target point, unwinding bool) {
	e.target, e.unwinding = target, unwinding
	e.Kind, e.Frames = blocked, e.frames[:0]
}

func (e *Engine) unblock() {
	e.Kind, e.Frames, e.unwinding = Pending, e.frames[:e.unwatched], false
	e.proceed()
}

// resume is called at each point that a blocked parser comes to. It reports whether the parser goes on there.
func (e *Engine) resume(state, depth int) bool {
	// Inline code may have returned from the rule that holds the target.
	if depth < e.target.depth || depth == e.target.depth && state == e.target.state && !e.unwinding {
		e.unblock()
		return true
	}
	e.pass(&e.states[state])
	return false
}

// pass notes that the parser goes on as if s had matched. That breaks the
// part it is in, unless only punctuation is missing.
func (e *Engine) pass(s *state) {
	if e.unwinding || !s.skippable && (e.stopped || s.op != opMatch || s.captured || e.anyValuable(s.first)) {
		e.Faults++
	}
}

func (e *Engine) anyValuable(set kindSet) bool {
	for kind := range set.all() {
		if e.terminals[kind].valuable {
			return true
		}
	}
	return false
}

// Forbid reports a token that a nonassociative operator does not allow after it.
func (e *Engine) Forbid(state int, depth uint) {
	if s := &e.states[state]; s.other.has(e.Kind) {
		e.suspend()
		e.reportAt(point{state: state, depth: int(depth)})
		e.Faults++
		e.deliver()
		if e.exhausted() {
			e.giveUp()
		}
	}
}
