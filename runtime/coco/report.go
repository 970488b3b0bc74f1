package coco

import (
	"fmt"
	"slices"
)

// Fail records the error of a method whose alternative began at start, and breaks that
// part. An *Error with a position keeps that.
func (e *Engine) Fail(start Pos, err error) {
	e.Faults++
	own, isOurs := err.(*Error)
	if isOurs && slices.Contains(e.errors, own) {
		return
	}
	if start.Line == 0 {
		start = e.posAt(start.Offset - e.base)
	}
	placed := &Error{Pos: start, End: e.Span(start).End, Msg: err.Error(), Err: err}
	if isOurs && own.Pos.Line > 0 {
		placed = own
	} else if isOurs {
		placed.Msg = own.Msg
	}
	e.record(placed)
	e.deliver()
}

// Reject records that tok could not be converted, and breaks that part.
func (e *Engine) Reject(tok Token, err error) {
	e.Faults++
	if !e.MadeUp(tok.Text) {
		e.record(&Error{Pos: tok.Pos, End: advance(tok.Pos, tok.Text), Msg: err.Error(), Found: quote(tok.Text), Err: err})
		e.deliver()
	}
}

// Mend takes back the faults since there were so many: the broken part has been dropped.
func (e *Engine) Mend(faults int) {
	if !e.unwinding {
		e.Faults = faults
	}
}

// MadeUp reports whether text is that of a token which recovery supplied or patched up.
func (e *Engine) MadeUp(text string) bool { return text == "" && e.errors != nil }

// record adds an error. It is held back from OnError until deliver, so that
// recovery and the method of an error alternative can still reword it.
func (e *Engine) record(err *Error) {
	if e.stopped {
		return
	}
	e.deliver()
	e.errors, e.held = append(e.errors, err), err
}

// Settle ends an error alternative: its method has had its say.
func (e *Engine) Settle() { e.deliver() }

func (e *Engine) deliver() {
	err := e.held
	if err == nil {
		return
	}
	e.held = nil
	if e.onError != nil {
		e.onError(err)
	}
	if len(e.errors) >= e.maxErrors && !e.aborted {
		e.stop()
	}
}

// stop reads no further, and lets the rules in progress return what they have.
func (e *Engine) stop() {
	e.suspend()
	e.endInput()
	e.stopped = true
	e.block(nowhere, false)
}

// abort records err and leaves the parse, which Finish catches.
func (e *Engine) abort(at Pos, err error) {
	e.aborted, e.stopped = true, false
	e.record(&Error{Pos: at, End: at, Msg: err.Error(), Err: err})
	panic(e)
}

func (e *Engine) exceed(at Pos, err error, limit int, unit, option string) {
	e.abort(at, fmt.Errorf("%w: more than %d %s (see coco.%s)", err, limit, unit, option))
}

func (e *Engine) checkContext() {
	if e.ctx != nil && e.ctx.Err() != nil {
		e.abort(e.posAt(max(e.offset-e.base, 0)), e.ctx.Err())
	}
}
