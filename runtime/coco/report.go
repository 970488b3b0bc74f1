package coco

import (
	"errors"
	"fmt"
)

// Fail records the error of a method whose alternative began at start, and breaks that
// part. An *Error with a position keeps that.
func (e *Engine) Fail(start Pos, err error) {
	e.Faults++
	own, isOurs := err.(*Error)
	if isOurs && own == nil {
		isOurs, err = false, errors.New("the method returned a nil *coco.Error as its error")
	}
	if isOurs && e.recorded(own) {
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

// recorded reports whether err is among the errors already.
func (e *Engine) recorded(err *Error) bool {
	if e.known == nil {
		e.known = map[*Error]bool{}
	}
	for ; e.indexed < len(e.errors); e.indexed++ {
		e.known[e.errors[e.indexed]] = true
	}
	return e.known[err]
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
	e.recordLast(at, err)
	panic(e)
}

// recordLast records the error that ends the parse, however many there are.
func (e *Engine) recordLast(at Pos, err error) {
	e.aborted, e.stopped = true, false
	e.record(&Error{Pos: at, End: at, Msg: err.Error(), Err: err})
}

// giveUp stops a suspended parse whose recovery gets nowhere, and says so.
func (e *Engine) giveUp() {
	e.deliver()
	if e.stopped {
		return
	}
	at := e.export(e.upcoming(0)).Pos
	e.gaveUp = &Error{Pos: at, End: at, Msg: ErrGaveUp.Error() + "; the rest of the input is not checked", Err: ErrGaveUp}
	e.record(e.gaveUp)
	e.deliver()
	e.stop()
}

func (e *Engine) exceed(at Pos, err error, limit int, unit, option string) {
	e.abort(at, fmt.Errorf("%w: more than %d %s (see coco.%s)", err, limit, unit, option))
}

func (e *Engine) checkContext() {
	if e.ctx != nil && e.ctx.Err() != nil {
		e.abort(e.posAt(max(e.offset-e.base, 0)), e.ctx.Err())
	}
}
