package coco

import (
	"context"
	"math"
)

// An Option adjusts one parse.
type Option func(*settings)

type settings struct {
	maxErrors, errorDistance, maxDepth, maxTokenSize, maxLookahead int

	ctx                context.Context
	onError, onWarning func(*Error)
	onComment          func(Token)
}

func defaultSettings() settings {
	return settings{maxErrors: 100, errorDistance: 2, maxDepth: 100_000, maxTokenSize: 64 << 20, maxLookahead: 1_000_000}
}

// bound turns 0 and less into a number that is never reached.
func bound(n int) int {
	if n <= 0 {
		return math.MaxInt / 2
	}
	return min(n, math.MaxInt/2)
}

// MaxErrors stops the parse after n errors. The default is 100; 0 means no limit.
func MaxErrors(n int) Option { return func(s *settings) { s.maxErrors = bound(n) } }

// ErrorDistance sets how many tokens must parse after a syntax error before
// the next one is reported. The default is 2.
func ErrorDistance(n int) Option { return func(s *settings) { s.errorDistance = n } }

// MaxDepth limits how deeply rules, modes and indented blocks nest; beyond it
// the parse ends with [ErrTooDeep]. The default is 100,000; 0 means no limit
// but that of the goroutine's stack, which ends a parse in the same way.
func MaxDepth(n int) Option { return func(s *settings) { s.maxDepth = bound(n) } }

// MaxTokenSize limits the bytes of one token or comment that comes from a
// reader; beyond it the parse ends with [ErrTokenTooLong]. The default is
// 64 MiB; 0 means no limit.
func MaxTokenSize(n int) Option { return func(s *settings) { s.maxTokenSize = bound(n) } }

// MaxLookahead limits how many tokens the parser holds while it searches for
// the reading that fits; beyond it the parse ends with [ErrLookaheadTooLong].
// The default is 1,000,000; 0 means no limit.
func MaxLookahead(n int) Option { return func(s *settings) { s.maxLookahead = bound(n) } }

// Context ends the parse with ctx's error once ctx is done. It cannot
// interrupt a Read that blocks.
func Context(ctx context.Context) Option {
	if ctx != nil && ctx.Done() == nil {
		ctx = nil // it costs time to watch
	}
	return func(s *settings) { s.ctx = ctx }
}

// OnError calls f with each error as it is found. The errors are still returned.
func OnError(f func(*Error)) Option { return func(s *settings) { s.onError = f } }

// OnWarning calls f with each warning of [Parser.Warnf].
func OnWarning(f func(*Error)) Option { return func(s *settings) { s.onWarning = f } }

// OnComment calls f with each comment, brackets included, as it is scanned.
func OnComment(f func(Token)) Option { return func(s *settings) { s.onComment = f } }
