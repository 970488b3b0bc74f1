// Package stack knows the rules in progress, and from them what may come next.
//
// Each rule notes the state that called it in a frame. A state and a depth, with
// the frames below, therefore say exactly where the parser is. The package also
// ends a parse before it nests beyond MaxDepth or overflows the Go stack.
package stack

import (
	"fmt"
	"math/bits"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const (
	// MaxBytes is how much Go stack a parse may take. Go ends a program whose
	// stack outgrows 512 MB, or a quarter of that with 32 bits.
	MaxBytes = (96 + 288*(bits.UintSize/64)) << 20
	// watchedFrom is the depth from which generated code reports each call.
	watchedFrom = 128
)

// A Stack is the frames of one parse.
type Stack struct {
	*tables.Tables
	Frames []registers.Frame
	// Open is how many of the frames generated code may fill by itself.
	Open int
	// Work counts the steps of all that walks the frames or parses on trial.
	Work int
	// Spare is memory for frames that one parse can hand to the next.
	Spare []registers.Frame

	limits  *limit.Limits
	where   Locator
	watched []watched // from depth watchedFrom, up to the rule entered last
	pins    map[int]input.Pos
	ticket  int
	initial [12]registers.Frame
}

// watched is what is known of a deep frame.
type watched struct {
	bytes  int     // of the Go stack that the watched frames up to this one take
	branch int     // how many of those the largest of its branches has added
	after  []Point // remembers Stack.After
}

// A Locator knows where the parser is in the input.
type Locator interface {
	// StartPos returns the position of the next token.
	StartPos() input.Pos
}

// Init prepares a zero Stack.
func (s *Stack) Init(t *tables.Tables, limits *limit.Limits, where Locator) {
	s.Tables, s.limits, s.where = t, limits, where
	s.Frames = s.initial[:min(len(s.initial), limits.MaxDepth+1)]
	s.Open = len(s.Frames)
}

// Push notes that state from calls a rule, whose Go frame has a size in bytes.
func (s *Stack) Push(depth, from, size int) {
	if depth >= len(s.Frames) {
		s.grow(4 * len(s.Frames))
		s.Open = min(len(s.Frames), watchedFrom)
	}
	s.Frames[depth].From = from
	if depth < watchedFrom {
		return
	}
	bytes := size
	s.watched = s.watched[:depth-watchedFrom]
	if depth > watchedFrom {
		bytes += s.watched[depth-watchedFrom-1].bytes
	}
	s.watched = append(s.watched, watched{bytes: bytes})
	if bytes > MaxBytes-watchedFrom*min(size, MaxBytes/watchedFrom) {
		s.overflow(depth)
	}
}

// Weigh notes that the rule at a depth goes on in another Go frame, of a size in bytes.
func (s *Stack) Weigh(depth, size int) {
	if s.IsDeep(depth) {
		w := &s.watched[depth-watchedFrom]
		w.bytes, w.branch = w.bytes+max(size-w.branch, 0), max(size, w.branch)
	}
}

// PushEstimated is Push for format 1. Such a parser reports only the calls that
// need a new frame, and its tables estimate the size of each rule's Go frame.
func (s *Stack) PushEstimated(depth, from int) {
	const checkedFrom = 1 << 10
	if n := len(s.Frames); depth >= n {
		size := 4 * n
		if n >= checkedFrom && n <= s.limits.MaxDepth {
			words, heaviest := 0, 1
			for _, frame := range s.Frames {
				weight := s.States[frame.From].StackWords
				words, heaviest = words+weight, max(heaviest, weight)
			}
			size = n + min(n/2, (MaxBytes/(bits.UintSize/8)-words)/heaviest)
			if size < n+n/64 {
				s.overflow(n)
			}
		}
		s.grow(size)
		s.Open = len(s.Frames)
	}
	s.Frames[depth].From = from
}

// grow makes room for more frames, unless that goes beyond the limit.
func (s *Stack) grow(size int) {
	most := s.limits.MaxDepth
	if len(s.Frames) > most {
		s.limits.Exceed(s.where.StartPos(), limit.ErrTooDeep, most, "levels", "MaxDepth")
	}
	size = min(size, most+1)
	grown := s.Spare
	if size > len(grown) {
		grown = make([]registers.Frame, size)
	} else {
		clear(grown[len(s.Frames):size])
	}
	if len(grown) <= 2*watchedFrom {
		s.Spare = grown
	}
	copy(grown, s.Frames)
	s.Frames = grown[:size]
}

func (s *Stack) overflow(depth int) {
	s.limits.Halt(s.where.StartPos(), fmt.Errorf("%w: more than %d levels would overflow the stack", limit.ErrTooDeep, depth-1))
}
