// Package limit holds the bounds of a parse, and ends it from any depth when one is passed.
package limit

import (
	"context"
	"errors"
	"fmt"

	"github.com/cocotag/cocotag/runtime/internal/input"
)

// The causes with which a parse ends early. Package coco exports them.
var (
	ErrTooDeep          = errors.New("input is nested too deeply")
	ErrTokenTooLong     = errors.New("token is too long")
	ErrLookaheadTooLong = errors.New("input takes too much lookahead")
	ErrTooAmbiguous     = errors.New("input is too ambiguous")
	ErrGaveUp           = errors.New("gave up recovering from errors")
)

// ErrMore is how a method that scans asks for more input.
var ErrMore = errors.New("more input is needed")

// Limits are the bounds of one parse, and why it was halted if it was.
type Limits struct {
	MaxDepth, MaxTokenSize, MaxLookahead int
	Context                              context.Context // nil if it cannot be done

	Cause error
	At    input.Pos
}

// Halt ends the parse by a panic whose value is l.
func (l *Limits) Halt(at input.Pos, cause error) {
	l.At, l.Cause = at, cause
	panic(l)
}

// Exceed halts the parse because there are more of some unit than an option allows.
func (l *Limits) Exceed(at input.Pos, cause error, most int, unit, option string) {
	l.Halt(at, fmt.Errorf("%w: more than %d %s (see coco.%s)", cause, most, unit, option))
}

// Done reports whether the context is done.
func (l *Limits) Done() bool { return l.Context != nil && l.Context.Err() != nil }
