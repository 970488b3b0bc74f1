package coco

import "slices"

// A token is one that the engine supplies.
type token struct {
	kind       int
	text       string
	start, end place
	virtual    bool // made up by recovery
	tainted    bool // breaks the part that consumes it
	afterGap   bool // recovery dropped what stood before it
	*extras
}

type place struct{ offset, line, column int }

// extras is what few tokens have.
type extras struct {
	file     string // if a scanner names another
	comments Comments
	pragmas  []token
	fault    *Error       // found by the scanner, reported when the token is reached
	unclosed *Error       // of the end of input within a mode
	reported bool         // an error at this token is known
	expected *expectation // from a decision that saw the error before the parser got here
}

func (t *token) extra() *extras {
	if t.extras == nil {
		t.extras = new(extras)
	}
	return t.extras
}

// value returns the text that generated code converts: none if it is not to be trusted.
func (t *token) value() string {
	if t.tainted && !t.virtual {
		return ""
	}
	return t.text
}

func placeOf(pos Pos) place { return place{pos.Offset, pos.Line, pos.Column} }

// supply is the engine's queue of tokens and what it needs to fill it.
type supply struct {
	managed bool // the queue supplies the tokens
	always  bool // and generated code never gets to take over
	ended   bool // nothing more is scanned

	queue     []token // from queue[taken]
	taken     int
	current   token // the next token, or the one consumed if Pos is its id
	currentID int
	last      token // the one consumed, if Pos is -1
	lastID    int   // the ids count down from -2

	custom Scanner
	lexer
}

func (e *Engine) newID() int {
	if e.lastID--; e.lastID > -2 {
		e.lastID = -2
	}
	return e.lastID
}

func (e *Engine) posOf(t *token, at place) Pos {
	name := e.name
	if t.extras != nil && t.file != "" {
		name = t.file
	}
	return Pos{name, at.offset, at.line, at.column}
}

func (e *Engine) export(t *token) Token { return Token{Kind(t.kind), t.text, e.posOf(t, t.start)} }

func (e *Engine) endOf(t *token) Pos { return e.posOf(t, t.end) }

// windowToken returns the token between two indexes of the window.
func (e *Engine) windowToken(kind, start, end int) token {
	return token{kind: kind, text: e.text[start:end], start: placeOf(e.posAt(start)), end: placeOf(e.posAt(end))}
}

func (e *Engine) lastToken() token {
	switch {
	case e.Pos == 0:
		start := place{line: 1, column: 1}
		return token{start: start, end: start}
	case e.Pos >= 0 && e.tracksLast:
		return e.windowToken(e.LastKind, e.LastStart, e.Pos)
	case e.Pos >= 0:
		t := e.windowToken(e.LastKind, e.Pos, e.Pos)
		t.text = e.text[max(e.Pos-longestWord, 0):e.Pos] // only for the word that it ends in
		return t
	case e.Pos == e.currentID:
		return e.consumed()
	}
	return e.last
}

// consumed returns the current token as the last one. One without text ends
// where the token before it does, so that spans stop at what was written.
func (e *Engine) consumed() token {
	t := e.current
	if t.virtual && t.text == "" && t.kind != e.errorKind {
		return e.last // as when a missing token is passed over
	}
	if t.start == t.end {
		t.end = e.last.end
	}
	return t
}

func (e *Engine) manageAlways() {
	e.suspend()
	e.always = true
}

// suspend takes over the supply of tokens, and puts the next one back into the queue.
func (e *Engine) suspend() {
	if e.Kind == blocked {
		return
	}
	if e.Pos < 0 && e.Pos == e.currentID {
		e.retire()
	} else if e.Pos >= 0 {
		if e.Streaming && e.Pos-e.to > nearBracket+len(e.frames) {
			e.pinBrackets() // on the way, since the window is likely to slide
		}
		e.last = e.lastToken()
	}
	if !e.managed {
		e.managed, e.offset, e.previous = true, e.base+e.Pos, e.LastKind
		if e.Kind != Pending {
			e.offset, e.previous = e.base+e.End, e.Kind
		}
	}
	if e.Kind != Pending {
		if e.Pos >= 0 {
			e.current = e.windowToken(e.Kind, e.Start, e.End)
		}
		e.insert(0, e.current)
	}
	e.Pos, e.End, e.Kind, e.Taint = -1, -1, Pending, 0
}

// retire notes that the current token was consumed.
func (e *Engine) retire() {
	t := &e.current
	if !t.virtual && !t.tainted {
		e.parsed = min(e.parsed+1, e.errorDistance)
	}
	if !t.virtual {
		e.stalls = 0
	}
	if e.terminals[t.kind].nesting > 0 {
		e.pin(e.currentID, e.endOf(t))
	}
	e.passBlock(t.kind, false)
	e.last = e.consumed()
}

func (e *Engine) fetch() {
	if e.Pos >= 0 && e.ctx != nil && e.ctx.Err() == nil {
		e.expose(e.Pos)
	}
	if e.Pos < 0 || e.scanner.ScanToken() == Pending {
		e.suspend()
		e.proceed()
	}
}

// proceed makes the front of the queue the next token, unless the parser is blocked.
func (e *Engine) proceed() {
	if e.Kind != Pending {
		return
	}
	for e.layout != nil && e.orphaned(e.upcoming(0).kind) {
		e.remove(0)
	}
	if e.upcoming(0).extras != nil {
		if e.reach(); e.Kind != Pending {
			return
		}
	}
	e.current = e.pop()
	t := &e.current
	e.Kind, e.Taint = t.kind, 0
	if t.tainted {
		e.Taint = 1
	}
	if e.always || e.ended || e.carried != nil || e.taken < len(e.queue) || e.parsed < e.errorDistance || e.stalls > 0 ||
		t.virtual || t.tainted || t.afterGap || t.start.offset < e.base || t.end.offset != e.offset || t.kind != e.previous {
		e.currentID = e.newID()
		e.Start, e.End = e.currentID, e.currentID
		return
	}
	e.managed, e.Start, e.End = false, t.start.offset-e.base, t.end.offset-e.base
	e.expose(e.End)
}

// reach does what is due when the parser gets to the front of the queue: it
// runs the pragmas before that token and reports the scanner's fault in it.
func (e *Engine) reach() {
	for e.Kind == Pending && e.upcoming(0).extras != nil && len(e.upcoming(0).pragmas) > 0 {
		e.runPragmas(e.upcoming(0).extras)
	}
	if e.Kind == Pending {
		e.reportFault(e.upcoming(0))
	}
}

// reportFault reports what the scanner found wrong with t, once.
func (e *Engine) reportFault(t *token) {
	if t.extras != nil && t.fault != nil && !t.reported {
		t.reported, e.parsed = true, 0
		e.recordSyntax(t.fault)
		e.deliver()
	}
}

func (e *Engine) runPragmas(x *extras) {
	pragmas, last := x.pragmas, e.last
	x.pragmas = nil
	for _, pragma := range pragmas {
		e.reportFault(&pragma)
		if e.OnPragma != nil && !e.stopped && !pragma.tainted {
			e.last, e.current = pragma, pragma
			e.OnPragma(pragma.kind)
			e.suspend()
		}
	}
	e.last = last
}

// upcoming returns the ith token of the queue, scanning if it must. The
// pointer is good until the queue changes.
func (e *Engine) upcoming(i int) *token {
	for e.taken+i >= len(e.queue) {
		if n := len(e.queue); n > e.taken && e.queue[n-1].kind == eof {
			return &e.queue[n-1]
		}
		t := e.nextToken()
		if len(e.queue) == cap(e.queue) && 2*e.taken > len(e.queue) {
			e.queue, e.taken = slices.Delete(e.queue, 0, e.taken), 0
		}
		e.queue = append(e.queue, t)
	}
	return &e.queue[e.taken+i]
}

func (e *Engine) pop() token {
	t := *e.upcoming(0)
	if e.taken++; e.taken == len(e.queue) {
		e.queue, e.taken = e.queue[:0], 0
	}
	return t
}

func (e *Engine) insert(i int, t token) {
	if i == 0 && e.taken > 0 {
		e.taken--
		e.queue[e.taken] = t
		return
	}
	e.queue = slices.Insert(e.queue, e.taken+i, t)
}

// remove takes the ith token out of the queue. Its pragmas still run.
func (e *Engine) remove(i int) {
	t := *e.upcoming(i)
	switch {
	case t.kind == eof:
		return
	case i == 0:
		e.passBlock(e.pop().kind, true)
	default:
		e.queue = slices.Delete(e.queue, e.taken+i, e.taken+i+1)
	}
	if t.extras != nil && len(t.pragmas) > 0 {
		next := e.upcoming(i).extra()
		next.pragmas = append(t.pragmas, next.pragmas...)
	}
}

// cutOut is remove for recovery, which leaves a gap in the text.
func (e *Engine) cutOut(i int) {
	e.remove(i)
	e.upcoming(i).afterGap = true
}

// drop discards the front of the queue, to recover.
func (e *Engine) drop() {
	e.cutOut(0)
	e.madeHeadway()
}

func (e *Engine) madeHeadway() {
	e.stalls = 0
	if e.hasSync {
		e.parsed = min(e.parsed+1, e.errorDistance)
	}
}

// endInput makes the end of input the next token. The parser is suspended.
func (e *Engine) endInput() {
	e.queue, e.taken, e.ended = append(e.queue[:0], e.finalToken()), 0, true
}

func (e *Engine) finalToken() token { return token{kind: eof, start: e.last.end, end: e.last.end} }

// Ahead returns the kind of the nth token from here. The next one, 1, is already scanned.
func (e *Engine) Ahead(n int) int {
	if e.End >= 0 && n <= e.lookahead {
		kind, end := e.Kind, e.End
		for i := 1; i < n && kind != Pending; i++ {
			kind, _, end = e.speculate(end, kind)
		}
		if kind != Pending {
			return kind
		}
	}
	e.suspend()
	kind := e.upcoming(n - 1).kind
	e.proceed()
	return kind
}

// speculate runs the generated scanner from index i of the window, after a
// token of the previous kind, and leaves no trace. Where that scanner would
// need the engine, the kind is Pending.
func (e *Engine) speculate(i, previous int) (kind, start, end int) {
	pos, current, from, to, last := e.Pos, e.Kind, e.Start, e.End, e.LastKind
	e.Pos, e.LastKind = i, previous
	kind = e.scanner.ScanToken()
	start, end = e.Start, e.End
	e.Pos, e.Kind, e.Start, e.End, e.LastKind = pos, current, from, to, last
	return kind, start, end
}
