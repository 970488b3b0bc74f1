package coco

import (
	"math/bits"
	"strings"
	"unicode/utf8"
)

// A cursor turns indexes of the window into lines and columns. It stands on a
// run of bytes that are one column each, so that positions near the last one
// cost a subtraction.
type cursor struct {
	from, to     int // the run, both ends included
	line, column int // at from

	firstColumn int  // of the window
	afterCR     bool // the byte before the window is CR
}

// farJump is the distance beyond which counting in bulk beats walking line by line.
const farJump = 256

func (w *window) posAt(i int) Pos {
	if i > w.to || i < w.from {
		w.moveTo(i)
	}
	return Pos{w.name, w.base + i, w.line, w.column + i - w.from}
}

func (w *window) moveTo(i int) {
	if i < w.from {
		w.moveBack(i)
		return
	}
	if i-w.to > farJump {
		lines, tail := measure(w.text[w.to:i], w.followsCR(w.to))
		w.column += w.to - w.from
		if lines > 0 {
			w.line, w.column = w.line+lines, 1
		}
		w.from, w.to, w.column = i, i, w.column+tail
	}
	for {
		if w.to += plainPrefix(w.text[w.to:]); i <= w.to {
			return
		}
		size := 1
		switch c := w.text[w.to]; {
		case c == '\n' && w.followsCR(w.to):
		case c == '\n' || c == '\r':
			w.line, w.column = w.line+1, 1
		default:
			_, size = utf8.DecodeRuneInString(w.text[w.to:i])
			w.column += w.to - w.from + 1
		}
		w.to += size
		w.from = w.to
	}
}

func (w *window) moveBack(i int) {
	lines, tail := measure(w.text[i:w.from], w.followsCR(i))
	w.line, w.column = w.line-lines, w.column-tail
	if lines > 0 {
		start := strings.LastIndexAny(w.text[:i], "\r\n") + 1
		w.column = utf8.RuneCountInString(w.text[start:i]) + 1
		if start == 0 {
			w.column += w.firstColumn - 1
		}
	}
	w.from, w.to = i, i
}

func (w *window) followsCR(i int) bool {
	if i == 0 {
		return w.afterCR
	}
	return w.text[i-1] == '\r'
}

// dropBefore makes index i the start of the window.
func (w *window) dropBefore(i int) {
	at := w.posAt(i)
	w.cursor = cursor{line: at.Line, column: at.Column, firstColumn: at.Column, afterCR: w.followsCR(i)}
	w.text, w.base = w.text[i:], w.base+i
}

// measure counts the line ends in text, and the characters after the last.
func measure(text string, afterCR bool) (lines, tail int) {
	if afterCR {
		text = strings.TrimPrefix(text, "\n")
	}
	lines = strings.Count(text, "\n")
	if strings.IndexByte(text, '\r') >= 0 {
		lines += strings.Count(text, "\r") - strings.Count(text, "\r\n")
	}
	if lines > 0 {
		text = text[strings.LastIndexAny(text, "\r\n")+1:]
	}
	for text != "" {
		n := plainPrefix(text)
		if tail, text = tail+n, text[n:]; text != "" {
			_, n = utf8.DecodeRuneInString(text)
			tail, text = tail+1, text[n:]
		}
	}
	return lines, tail
}

// advance returns the position just past text, which starts at pos.
func advance(pos Pos, text string) Pos {
	lines, tail := measure(text, false)
	if lines > 0 {
		pos.Line, pos.Column = pos.Line+lines, 1
	}
	pos.Offset, pos.Column = pos.Offset+len(text), pos.Column+tail
	return pos
}

// plainPrefix counts the ASCII characters that text starts with, up to a line end.
func plainPrefix(text string) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; len(text)-n >= 8; n += 8 {
		word := Convert{}.Word(text[n:])
		// In ASCII bytes a borrow sets the high bit only at or after a zero byte.
		if stops := (word | (word ^ '\n'*ones - ones) | (word ^ '\r'*ones - ones)) & highs; stops != 0 {
			return n + bits.TrailingZeros64(stops)/8
		}
	}
	for n < len(text) && text[n] < utf8.RuneSelf && text[n] != '\n' && text[n] != '\r' {
		n++
	}
	return n
}
