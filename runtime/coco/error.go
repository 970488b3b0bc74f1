package coco

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/limit"
)

// The causes of a parse that ended early. Test for them with [errors.Is].
var (
	// ErrTooDeep says that the input goes beyond [MaxDepth].
	ErrTooDeep = limit.ErrTooDeep
	// ErrTokenTooLong says that the input goes beyond [MaxTokenSize].
	ErrTokenTooLong = limit.ErrTokenTooLong
	// ErrLookaheadTooLong says that the input goes beyond [MaxLookahead].
	ErrLookaheadTooLong = limit.ErrLookaheadTooLong
	// ErrTooAmbiguous says that choosing between readings took time out of all proportion to the input.
	ErrTooAmbiguous = limit.ErrTooAmbiguous
	// ErrGaveUp says that recovery took time out of all proportion to the input.
	ErrGaveUp = limit.ErrGaveUp
)

// ErrMore is for a method that scans one token. It returns that to be asked again with more input.
var ErrMore = limit.ErrMore

// An Error is one fault in the input.
type Error struct {
	Pos, End Pos
	Msg      string
	Expected []string // exactly the terminals that could come here: `"]"`, `ident`, `end of input`
	Found    string
	Err      error // from a handler, a conversion, the reader or a limit
}

// Error returns "name:line:column: message".
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Msg }

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// An ErrorList holds the errors of one parse, in input order.
type ErrorList []*Error

// Error returns the errors, one a line.
func (l ErrorList) Error() string {
	lines := make([]string, len(l))
	for i, e := range l {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets [errors.Is] and [errors.As] see the errors in the list.
func (l ErrorList) Unwrap() []error {
	errs := make([]error, len(l))
	for i, e := range l {
		errs[i] = e
	}
	return errs
}
