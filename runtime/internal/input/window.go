// Package input holds the part of the input that is in memory, as UTF-8, and
// turns offsets into lines and columns.
//
// It reads only when asked to, and no more than the reader has at hand. The
// positions of a parse take time that is linear in the input, in whatever order they are asked for.
package input

import (
	"io"
	"math"
	"strings"
	"sync"
	"unsafe"
)

const (
	firstWindow   = 1024
	windowSize    = 64 << 10
	maxEmptyReads = 100
)

// A Pos is a place in the input. It converts to a coco.Pos.
type Pos struct {
	Filename             string
	Offset, Line, Column int
}

// A Place is a Pos without the name.
type Place struct{ Offset, Line, Column int }

// Place returns p without its name.
func (p Pos) Place() Place { return Place{p.Offset, p.Line, p.Column} }

// A Window is the part of the input that is in memory. Tokens are substrings of its Text.
type Window struct {
	Name     string
	Text     string
	Base     int // the offset of Text in the input
	WasUTF16 bool

	stream *stream
	cursor
	head     [4]byte // the first bytes of the input
	headSize int
}

type stream struct {
	decoder
	buffer   []byte            // holds the window's text
	borrowed *[windowSize]byte // from spareWindows
	ended    error
}

// A Keeper holds on to parts of a window.
type Keeper interface {
	// BeforeSlide returns the offset of the first byte that must stay, and whether
	// the memory of the others can be used again. After it, no index of Text holds.
	BeforeSlide() (keep int, reusable bool)
}

var spareWindows = sync.Pool{New: func() any { return new([windowSize]byte) }}

// Open starts on r or, if that is nil, on src.
func (w *Window) Open(name, src string, r io.Reader) {
	w.Name, w.cursor = name, cursor{line: 1, column: 1, firstLine: 1, firstColumn: 1}
	if r != nil {
		w.stream = &stream{decoder: decoder{in: checkedReader{r}}}
		return
	}
	w.Text, w.Base, w.WasUTF16 = decodeString(src)
}

// Unbound empties the window, and makes each offset a column of one endless line.
func (w *Window) Unbound() { w.Text, w.Base, w.stream, w.to = "", 0, nil, math.MaxInt }

// Close gives up the window's memory.
func (w *Window) Close() {
	if w.stream != nil && w.stream.borrowed != nil {
		spareWindows.Put(w.stream.borrowed)
	}
}

// Streaming reports whether the input comes from a reader. If not, the window never moves.
func (w *Window) Streaming() bool { return w.stream != nil }

// Unread reports whether nothing has been read yet, so that a byte-order mark may still move Base.
func (w *Window) Unread() bool { return w.stream != nil && w.stream.buffer == nil }

// AtStart reports whether nothing but a byte-order mark lies before the window.
func (w *Window) AtStart() bool { return w.firstLine == 1 && w.firstColumn == 1 }

// Complete reports whether the window reaches the end of the input.
func (w *Window) Complete() bool { return w.stream == nil || w.stream.ended == io.EOF }

// Reader returns all of the input as UTF-8, for a scanner that does without the window.
func (w *Window) Reader() io.Reader {
	if w.stream != nil {
		return &w.stream.decoder
	}
	return strings.NewReader(w.Text)
}

// Fill adds input to the window of a stream. At the end of input it returns io.EOF.
func (w *Window) Fill(keeper Keeper) error {
	s := w.stream
	for empty := 0; s.ended == nil; empty++ {
		if cap(s.buffer)-len(s.buffer) <= cap(s.buffer)/8 {
			w.slide(keeper.BeforeSlide())
		}
		var n int
		n, s.ended = s.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		if w.Base+len(w.Text) == 0 {
			w.WasUTF16, w.Base = s.order != nil, s.skipped
		}
		if n > 0 {
			s.buffer = s.buffer[:len(s.buffer)+n]
			w.Text = unsafe.String(&s.buffer[0], len(s.buffer))
			return nil
		}
		if empty == maxEmptyReads && s.ended == nil {
			s.ended = io.ErrNoProgress
		}
	}
	return s.ended
}

// slide drops the text before an offset, to make room.
func (w *Window) slide(keep int, reusable bool) {
	s := w.stream
	w.noteHead()
	w.dropBefore(keep - w.Base)
	size := max(2*len(w.Text), min(4*cap(s.buffer), windowSize), firstWindow)
	switch {
	case reusable && s.buffer == nil:
		s.borrowed = spareWindows.Get().(*[windowSize]byte)
		s.buffer = s.borrowed[:]
	case !reusable || size > cap(s.buffer) || 4*size < cap(s.buffer):
		s.buffer = make([]byte, 0, size)
	}
	s.buffer = append(s.buffer[:0], w.Text...)
	w.Text = unsafe.String(unsafe.SliceData(s.buffer), len(s.buffer))
}

// Located returns the index up to which positions have been worked out.
func (w *Window) Located() int { return w.to }

// LooksLikeUTF16 reports whether the input starts as ASCII text in UTF-16 would.
// It calls more, which reports whether there was any, when it needs more input.
func (w *Window) LooksLikeUTF16(more func() bool) bool {
	if w.WasUTF16 || w.headSize < w.Base && w.headSize < len(w.head) {
		return false // it has a mark
	}
	has := func(n int) bool {
		w.noteHead()
		for w.headSize < n && more() {
			w.noteHead()
		}
		return w.headSize >= n
	}
	zero := func(i int) bool { return w.head[i] == 0 }
	return has(2) && zero(0) != zero(1) && (!has(4) || zero(0) == zero(2) && zero(1) == zero(3))
}

// noteHead keeps the first bytes of the input, before the window drops them.
func (w *Window) noteHead() {
	from := w.headSize - w.Base
	if w.headSize < len(w.head) && from >= 0 && !w.WasUTF16 {
		w.headSize += copy(w.head[w.headSize:], w.Text[from:])
	}
}
