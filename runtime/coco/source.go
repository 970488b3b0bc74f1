package coco

import (
	"errors"
	"io"
	"strings"
)

// nextToken returns the token that follows those in the queue, with the pragmas before it.
func (e *Engine) nextToken() token {
	var pragmas []token
	var comments Comments
	for {
		t := e.sourceToken()
		if !e.terminals[t.kind].pragma {
			if pragmas != nil {
				x := t.extra()
				x.pragmas, x.comments = pragmas, append(comments, x.comments...)
			}
			return t
		}
		if pragmas = append(pragmas, t); t.extras != nil {
			comments = append(comments, t.comments...)
		}
	}
}

func (e *Engine) sourceToken() token {
	switch {
	case e.ended:
		return e.finalToken()
	case e.custom != nil:
		return e.customToken()
	}
	return e.scan()
}

// Filter passes the generated scanner's tokens through the scanner that wrap makes.
func (e *Engine) Filter(wrap func(Scanner) Scanner) {
	e.manageAlways()
	e.custom = wrap(generatedScanner{e})
}

// Replace takes the tokens from the scanner that open makes.
func (e *Engine) Replace(open func(name string, r io.Reader) Scanner) {
	e.manageAlways()
	if e.stream != nil {
		e.custom = open(e.name, &e.stream.decoder)
	} else {
		e.custom = open(e.name, strings.NewReader(e.text))
	}
}

// generatedScanner is the scanner that a filter reads.
type generatedScanner struct{ e *Engine }

func (s generatedScanner) Next() (Token, error) {
	e := s.e
	t := e.scan()
	if t.extras != nil {
		e.passed = append(e.passed, t)
	}
	return e.export(&t), nil
}

func (e *Engine) customToken() token {
	if e.ctx != nil && e.ctx.Err() != nil {
		e.abort(e.customEnd(), e.ctx.Err())
	}
	if e.finished != nil {
		return *e.finished
	}
	tok, err := e.custom.Next()
	if tok.Pos.Line == 0 {
		tok.Pos = e.customEnd()
	}
	if placed := (*Error)(nil); errors.As(err, &placed) && placed.Pos.Line > 0 {
		e.abort(placed.Pos, &bareError{placed})
	} else if err == io.EOF {
		tok.Kind, tok.Text = eof, ""
	} else if err != nil {
		e.abort(tok.Pos, err)
	}
	t := token{kind: int(tok.Kind), text: tok.Text, start: placeOf(tok.Pos), end: placeOf(advance(tok.Pos, tok.Text))}
	if t.kind < 0 || t.kind >= len(e.terminals) {
		t.kind = e.invalidKind
	}
	if tok.Pos.Filename != e.name && tok.Pos.Filename != "" {
		t.extra().file = tok.Pos.Filename
	}
	e.reattach(&t)
	if e.customPlace = t.end; t.kind == eof {
		e.finished = &token{kind: eof, start: t.start, end: t.end}
	}
	return t
}

// reattach gives t the comments and faults that a filter could not pass on.
func (e *Engine) reattach(t *token) {
	for len(e.passed) > 0 && (e.passed[0].start.offset <= t.start.offset || t.kind == eof) {
		original, x := e.passed[0], t.extra()
		e.passed = e.passed[1:]
		x.comments = append(x.comments, original.comments...)
		if original.fault != nil && x.fault == nil {
			x.fault, t.tainted = original.fault, original.tainted && original.start == t.start
		}
	}
}

func (e *Engine) customEnd() Pos {
	at := e.customPlace
	return Pos{e.name, at.offset, max(at.line, 1), max(at.column, 1)}
}

// A bareError prints an Error without its position, which is about to be added again.
type bareError struct{ err *Error }

func (b *bareError) Error() string { return b.err.Msg }
func (b *bareError) Unwrap() error { return b.err }

// EachToken calls begin, which starts e, and then yield with each token of the
// input. Text that is no token comes with an error.
func (e *Engine) EachToken(begin func(), yield func(Token, error) bool) {
	var t token
	next := func() {
		e.suspend()
		t = e.sourceToken()
	}
	err := e.guarded(begin)
	for err == nil {
		if err = e.guarded(next); err != nil {
			break
		}
		tok, fault := e.export(&t), e.lexicalError(&t)
		if t.kind == eof && fault == nil || !yield(tok, fault) || t.kind == eof {
			return
		}
	}
	yield(Token{}, err)
}

// guarded calls f and returns the error with which it aborts, if it does.
func (e *Engine) guarded(f func()) (err error) {
	defer func() {
		if e.aborted {
			_ = recover() // the engine itself
			err = e.errors[len(e.errors)-1]
		}
	}()
	f()
	return nil
}

func (e *Engine) lexicalError(t *token) error {
	switch {
	case t.extras != nil && t.fault != nil:
		return t.fault
	case t.kind == e.invalidKind:
		found := quote(t.text)
		return &Error{Pos: e.posOf(t, t.start), End: e.endOf(t), Msg: "no token matches " + found, Found: found}
	}
	return nil
}
