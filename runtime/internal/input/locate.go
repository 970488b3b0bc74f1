package input

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/convert"
)

// A cursor turns indexes of the window into lines and columns. It stands on a
// run of bytes that are one column each, so that positions near the last one
// cost a subtraction.
type cursor struct {
	from, to     int // the run, both ends included
	line, column int // at from

	firstLine, firstColumn int  // of the window
	afterCR                bool // the byte before the window is CR

	// milestones make a jump cost no more than the distance between two.
	// They are set up by the first far jump back.
	milestones []Place
}

const milestoneStride = 1024

// farJump is the distance beyond which counting in bulk beats walking line by line.
const farJump = 256

const highBits = 0x8080808080808080

// At returns the position of Text[i].
func (w *Window) At(i int) Pos {
	line, column := w.LineAndColumn(i)
	return Pos{w.Name, w.Base + i, line, column}
}

// LineAndColumn returns those of Text[i].
func (w *Window) LineAndColumn(i int) (line, column int) {
	if uint(i-w.from) > uint(w.to-w.from) {
		w.moveTo(i)
	}
	return w.line, w.column + i - w.from
}

func (w *Window) moveTo(i int) {
	// Most often it goes on into the next line.
	if next := w.to + 1; i >= next && i-next < farJump && w.Text[w.to] == '\n' && !w.followsCR(w.to) {
		w.from, w.to, w.line, w.column = next, endOfRun(w.Text[:min(i+farJump, len(w.Text))], next), w.line+1, 1
		if i <= w.to {
			return
		}
	}
	w.moveFar(i)
}

func (w *Window) moveFar(i int) {
	if i < w.from && w.from-i <= milestoneStride && w.stepBack(i) {
		return
	}
	if i < w.from || w.milestones != nil && i-w.to > milestoneStride {
		m := w.milestone(i)
		w.from, w.to, w.line, w.column = m.Offset, m.Offset, m.Line, m.Column
	}
	if i-w.to > farJump/2 {
		lines, tail := measure(w.Text[w.to:i], w.followsCR(w.to))
		w.column += w.to - w.from
		if lines > 0 {
			w.line, w.column = w.line+lines, 1
		}
		w.from, w.to, w.column = i, i, w.column+tail
	}
	text, from, to, line, column := w.Text[:min(i+farJump, len(w.Text))], w.from, w.to, w.line, w.column
	for {
		to = endOfRun(text, to)
		if i <= to {
			w.from, w.to, w.line, w.column = from, to, line, column
			return
		}
		size := 1
		switch c := text[to]; {
		case c == '\n' && w.followsCR(to):
		case c == '\n' || c == '\r':
			line, column = line+1, 1
		default:
			_, size = utf8.DecodeRuneInString(text[to:i])
			column += to - from + 1
		}
		to += size
		from = to
	}
}

// endOfRun returns the index of the first byte from i on that may not be one column, or the length.
func endOfRun(text string, i int) int {
	for ; i+8 <= len(text); i += 8 {
		if stops := lineStops(convert.Convert{}.Word(text[i : i+8])); stops != 0 {
			return i + bits.TrailingZeros64(stops)/8
		}
	}
	for i < len(text) && lineStops(uint64(text[i])) == 0 {
		i++
	}
	return i
}

// lineStops sets the high bit of the first byte of a word that is not ASCII, or lies from LF to CR.
func lineStops(word uint64) uint64 {
	const ones = 0x0101010101010101
	return (word | ((word + (0x80-'\n')*ones) ^ (word + (0x7F-'\r')*ones))) & highBits
}

// stepBack moves back to i, if the start of its line is near that.
func (w *Window) stepBack(i int) bool {
	lines, tail := measure(w.Text[i:w.from], w.followsCR(i))
	column := w.column - tail
	if lines > 0 {
		near := max(i-milestoneStride, 0)
		start := near + strings.LastIndexAny(w.Text[near:i], "\r\n") + 1
		if start == near && near > 0 {
			return false
		}
		column = countRunes(w.Text[start:i]) + 1
		if start == 0 {
			column += w.firstColumn - 1
		}
	}
	w.from, w.to, w.line, w.column = i, i, w.line-lines, column
	return true
}

// milestone returns the last one at or before index i.
func (w *Window) milestone(i int) Place {
	if w.milestones == nil {
		w.milestones = []Place{{0, w.firstLine, w.firstColumn}}
	}
	for len(w.milestones) <= i/milestoneStride {
		m, end := w.milestones[len(w.milestones)-1], len(w.milestones)*milestoneStride
		for back := 0; back < utf8.UTFMax; back++ {
			if end-back < len(w.Text) && utf8.RuneStart(w.Text[end-back]) {
				end -= back
				break
			}
		}
		lines, tail := measure(w.Text[m.Offset:end], w.followsCR(m.Offset))
		if lines > 0 {
			m.Line, m.Column = m.Line+lines, 1
		}
		w.milestones = append(w.milestones, Place{end, m.Line, m.Column + tail})
	}
	return w.milestones[i/milestoneStride]
}

func (w *Window) followsCR(i int) bool {
	if i == 0 {
		return w.afterCR
	}
	return w.Text[i-1] == '\r'
}

// dropBefore makes index i the start of the window.
func (w *Window) dropBefore(i int) {
	if i < w.from {
		w.stepBack(i)
	}
	at := w.At(i)
	w.cursor = cursor{line: at.Line, column: at.Column, firstLine: at.Line, firstColumn: at.Column, afterCR: w.followsCR(i)}
	w.Text, w.Base = w.Text[i:], w.Base+i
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
		start := len(text)
		for text[start-1] != '\n' && text[start-1] != '\r' {
			start--
		}
		text = text[start:]
	}
	return lines, countRunes(text)
}

// countRunes is utf8.RuneCountInString, but quick on long runs of ASCII.
func countRunes(text string) (n int) {
	const block = 32
	var c convert.Convert
	for len(text) >= block {
		size := block
		if (c.Word(text)|c.Word(text[8:])|c.Word(text[16:])|c.Word(text[24:]))&highBits == 0 {
			n += block
		} else {
			for size = 0; size < block; n++ {
				_, width := utf8.DecodeRuneInString(text[size:])
				size += width
			}
		}
		text = text[size:]
	}
	return n + utf8.RuneCountInString(text)
}

// Advance returns the position just past text, which starts at pos.
func Advance(pos Pos, text string) Pos {
	lines, tail := measure(text, false)
	if lines > 0 {
		pos.Line, pos.Column = pos.Line+lines, 1
	}
	pos.Offset, pos.Column = pos.Offset+len(text), pos.Column+tail
	return pos
}
