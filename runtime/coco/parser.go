package coco

import (
	"errors"
	"fmt"

	"github.com/cocotag/cocotag/runtime/internal/input"
)

// A Parser lets a method or inline code see and steer the parse that calls it.
// Once that parse is over, its methods do nothing.
type Parser struct {
	m *machine
}

// Peek returns the nth token from here without consuming it: 1 is the next
// token, and 0 the last. Beyond the end of input it returns kind 0.
func (p *Parser) Peek(n int) (tok Token) {
	m := p.m
	if n < 1 || m == nil {
		return p.Last()
	}
	m.Next()
	if g, ok := m.feed.Glimpse(n); ok {
		m.setToken(&tok, g.Kind, g.Start, g.End)
		return tok
	}
	m.feed.Suspend()
	tok = m.export(m.feed.Peek(n - 1))
	m.feed.Proceed()
	return tok
}

// Last returns the token consumed last. In the action of a pragma that is the pragma.
func (p *Parser) Last() Token {
	if p.m == nil {
		return Token{}
	}
	last := p.m.feed.Last()
	return p.m.export(&last)
}

// Skip drops the next token.
func (p *Parser) Skip() {
	if p.m != nil {
		p.m.feed.Suspend()
		p.m.feed.Skip()
		p.m.dismissWitness()
		p.m.feed.Rescan(0)
	}
}

// Errorf records an error and lets the parse go on. The verb %w sets the error's Err.
func (p *Parser) Errorf(at Pos, format string, args ...any) {
	if p.m != nil {
		p.m.report(errorf(at, format, args...))
	}
}

// Warnf passes a warning to the function given with [OnWarning], if any.
func (p *Parser) Warnf(at Pos, format string, args ...any) {
	if p.m != nil && p.m.settings.onWarning != nil {
		p.m.settings.onWarning(errorf(at, format, args...))
	}
}

func errorf(at Pos, format string, args ...any) *Error {
	err := fmt.Errorf(format, args...)
	e := &Error{Pos: at, End: at, Msg: err.Error()}
	switch err.(type) {
	case interface{ Unwrap() error }, interface{ Unwrap() []error }:
		e.Err = err
	}
	return e
}

// Abort ends the parse at once: it does not return, no other method runs, and
// Parse reports err at the last token, after the errors found so far.
func (p *Parser) Abort(err error) {
	if err == nil {
		err = errors.New("parse aborted")
	}
	if p.m != nil {
		p.m.limits.Halt(input.Pos(p.Last().Pos), err)
	}
}

// Accept makes the input end here: the next token is the end of input, and
// nothing more is read.
func (p *Parser) Accept() {
	if p.m != nil {
		p.m.feed.Suspend()
		p.m.feed.EndInput()
		p.m.dismissWitness()
	}
}
