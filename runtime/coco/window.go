package coco

import (
	"io"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"
)

const (
	firstWindow   = 1024
	windowSize    = 64 << 10
	maxEmptyReads = 100

	// The bytes between looks at the context grow with the offset, so that a short parse stops soon too.
	leastStride, mostStride = 16, 512
)

// A window is the part of the input that is in memory. Tokens are substrings of
// its text, so that is overwritten only if the grammar hands out none of them.
type window struct {
	name     string
	text     string
	base     int // the offset of text in the input
	wasUTF16 bool
	stream   *stream
	cursor
}

type stream struct {
	decoder
	buffer   []byte            // holds the window's text
	borrowed *[windowSize]byte // from spareWindows
	ended    error
}

var spareWindows = sync.Pool{New: func() any { return new([windowSize]byte) }}

func (w *window) open(name, src string, r io.Reader) {
	w.name, w.cursor = name, cursor{line: 1, column: 1, firstLine: 1, firstColumn: 1}
	if r != nil {
		w.stream = &stream{decoder: decoder{in: checkedReader{r}}}
		return
	}
	w.text, w.base, w.wasUTF16 = decodeString(src)
}

// complete reports whether the window reaches the end of the input.
func (w *window) complete() bool { return w.stream == nil || w.stream.ended == io.EOF }

// expose lets generated code scan on from index i of the window. It is shown
// less than there is wherever the engine has to get a word in.
func (e *Engine) expose(i int) {
	end := len(e.text)
	if e.ctx != nil {
		end = min(end, i+min(leastStride+(e.base+i)/4, mostStride))
	}
	if e.stream != nil {
		end = min(end, i+e.maxTokenSize)
	}
	if e.base+i < e.deadEndsUntil {
		end = i
	}
	e.Src, e.Final = e.text[:end], end == len(e.text) && e.complete()
}

// runeAt returns the character at an offset of the input, reading if it must.
// The size is 0 at the end of input.
func (e *Engine) runeAt(offset int) (r rune, size int) {
	if i := offset - e.base; i < len(e.text) && e.text[i] < utf8.RuneSelf {
		return rune(e.text[i]), 1
	}
	for !utf8.FullRuneInString(e.text[offset-e.base:]) && e.refill() {
	}
	return utf8.DecodeRuneInString(e.text[offset-e.base:])
}

// hasPrefix reports whether the input goes on with prefix at offset. It reads only while that is open.
func (e *Engine) hasPrefix(offset int, prefix string) bool {
	for {
		rest := e.text[offset-e.base:]
		if len(rest) >= len(prefix) || !strings.HasPrefix(prefix, rest) || !e.refill() {
			return strings.HasPrefix(rest, prefix)
		}
	}
}

// refill adds input to the window, which may drop what lies before e.offset.
// It reports false at the end of input.
func (e *Engine) refill() bool {
	s := e.stream
	if s == nil {
		return false
	}
	e.checkContext()
	// A few bytes beyond a token may be needed to see that it has ended.
	e.checkSize(e.base + len(e.text) - 2*utf8.UTFMax)
	for empty := 0; s.ended == nil; empty++ {
		if cap(s.buffer)-len(s.buffer) <= cap(s.buffer)/8 {
			e.slide()
		}
		var n int
		n, s.ended = s.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		if e.base+len(e.text) == 0 {
			e.wasUTF16, e.base, e.offset = s.order != nil, s.skipped, s.skipped
		}
		if n > 0 {
			s.buffer = s.buffer[:len(s.buffer)+n]
			e.text = unsafe.String(&s.buffer[0], len(s.buffer))
			return true
		}
		if empty == maxEmptyReads && s.ended == nil {
			s.ended = io.ErrNoProgress
		}
	}
	if s.ended != io.EOF {
		e.abort(e.posAt(len(e.text)), s.ended)
	}
	return false
}

// checkSize aborts if a token from e.offset to end is beyond the limit.
func (e *Engine) checkSize(end int) {
	if e.stream != nil && end-e.offset > e.maxTokenSize {
		e.exceed(e.posAt(e.offset-e.base), ErrTokenTooLong, e.maxTokenSize, "bytes", "MaxTokenSize")
	}
}

// slide drops the text before e.offset, to make room.
func (e *Engine) slide() {
	s := e.stream
	e.noteHead()
	e.pinBrackets()
	e.dropBefore(e.offset - e.base)
	e.validated, e.Src = none, ""
	size := max(2*len(e.text), min(4*cap(s.buffer), windowSize), firstWindow)
	switch reusable := !e.sharesText && e.onComment == nil; {
	case reusable && s.buffer == nil:
		s.borrowed = spareWindows.Get().(*[windowSize]byte)
		s.buffer = s.borrowed[:]
	case !reusable || size > cap(s.buffer) || 4*size < cap(s.buffer):
		s.buffer = make([]byte, 0, size)
	default:
		e.last.text, e.current.text = strings.Clone(e.last.text), strings.Clone(e.current.text)
		for i := range e.queue[e.taken:] {
			e.queue[e.taken+i].text = strings.Clone(e.queue[e.taken+i].text)
		}
	}
	s.buffer = append(s.buffer[:0], e.text...)
	e.text = unsafe.String(unsafe.SliceData(s.buffer), len(s.buffer))
}

// looksLikeUTF16 reports whether the input starts as ASCII text in UTF-16 would.
func (e *Engine) looksLikeUTF16() bool {
	if e.wasUTF16 || e.headSize < e.base && e.headSize < len(e.head) {
		return false // it has a mark
	}
	has := func(n int) bool {
		for e.noteHead(); e.headSize < n && e.refill(); {
			e.noteHead()
		}
		return e.headSize >= n
	}
	zero := func(i int) bool { return e.head[i] == 0 }
	return has(2) && zero(0) != zero(1) && (!has(4) || zero(0) == zero(2) && zero(1) == zero(3))
}

// noteHead keeps the first bytes of the input for looksLikeUTF16, before the window drops them.
func (e *Engine) noteHead() {
	if from := e.headSize - e.base; e.headSize < len(e.head) && from >= 0 && !e.wasUTF16 {
		e.headSize += copy(e.head[e.headSize:], e.text[from:])
	}
}
