package coco

import (
	"fmt"
	"math/bits"
	"unsafe"
)

const (
	// Go ends a program whose stack outgrows 512 MB, or a quarter of that with 32 bits.
	stackBytes = (96 + 288*(bits.UintSize/64)) << 20
	// unwatchedFrames is the depth from which each call of a rule is weighed.
	unwatchedFrames = 128
)

// HasFrame reports whether a rule at this depth may note its caller in Frames itself, and need not call Descend.
func (e *Engine) HasFrame(depth uint) bool { return depth < uint(len(e.Frames)) }

// Opened notes that the token just consumed opens a bracket.
func (e *Engine) Opened(depth uint, slot int) { e.frames[depth].Open[slot] = e.Pos }

// Descend notes that a state calls a rule. If it reports false the rule must return at once.
//
// From points at the rule's own parameter. That lies at the far end of its Go
// frame, so the distance to it is the size of that frame, whatever is in there.
//
//go:noinline
func (e *Engine) Descend(depth uint, from *int) bool {
	var here byte
	size := uintptr(unsafe.Pointer(from)) - uintptr(unsafe.Pointer(&here))
	if size > stackBytes {
		size = 1 << 10 // a compiler that lays out its stack otherwise
	}
	if depth >= uint(len(e.frames)) {
		e.growFrames(4 * len(e.frames))
		e.unwatched = min(len(e.frames), unwatchedFrames)
	}
	if depth >= unwatchedFrames {
		e.frames[depth].stack = e.frames[depth-1].stack + int(size)
		if e.frames[depth].stack > stackBytes-unwatchedFrames*min(int(size), stackBytes/unwatchedFrames) {
			e.overflow(int(depth))
		}
	}
	return e.enter(depth, *from)
}

// Enter is Descend for the first tables, which estimate the size of each rule's Go frame.
func (e *Engine) Enter(depth uint, from int) bool {
	const checkedFrom = 1 << 10
	if n := len(e.frames); depth >= uint(n) {
		size := 4 * n
		if n >= checkedFrom && n <= e.maxDepth {
			words, heaviest := 0, 1
			for _, frame := range e.frames {
				weight := e.states[frame.From].stackWords
				words, heaviest = words+weight, max(heaviest, weight)
			}
			size = n + min(n/2, (stackBytes/(bits.UintSize/8)-words)/heaviest)
			if size < n+n/64 {
				e.overflow(n)
			}
		}
		e.growFrames(size)
		e.unwatched = len(e.frames)
	}
	return e.enter(depth, from)
}

func (e *Engine) enter(depth uint, from int) bool {
	e.frames[depth].From = from
	if e.Kind == blocked && !e.resume(from, int(depth)-1) {
		return e.states[from].skippable && !e.unwinding
	}
	e.Frames = e.frames[:e.unwatched]
	return true
}

// growFrames makes room for more frames, unless that goes beyond the limit.
func (e *Engine) growFrames(size int) {
	if len(e.frames) > e.maxDepth {
		e.exceed(e.StartPos(), ErrTooDeep, e.maxDepth, "levels", "MaxDepth")
	}
	grown := make([]Frame, min(size, e.maxDepth+1))
	copy(grown, e.frames)
	e.frames = grown
}

func (e *Engine) overflow(depth int) {
	e.abort(e.StartPos(), fmt.Errorf("%w: more than %d levels would overflow the stack", ErrTooDeep, depth-1))
}
