package message

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
)

// When a closer is lost, its opener takes the closer of the bracket around it, and so on outward.
// The tokens then blame the outermost. Only the indentation shows where that began.

// NoteOpenBracket adds which bracket is not closed, unless found is what closes the innermost.
func (w *Writer) NoteOpenBracket(err *scan.Fault, at stack.Point, found int) {
	opener, pos, known := w.Stack.OpenBracket(at, &w.Feed.Scanner.Window)
	if !known || w.Terminals[opener].Closer == found || strings.Contains(err.Msg, "; unclosed ") {
		return
	}
	if found != eof && !slices.Contains(err.Expected, w.Terminals[w.Terminals[opener].Closer].Name) {
		return
	}
	w.noteUnclosed(err, opener, pos)
}

func (w *Writer) noteUnclosed(err *scan.Fault, opener int, pos input.Pos) {
	if inner := w.robbed(opener, pos, err.Pos); inner != nil {
		opener, pos = inner.Kind, w.Feed.Scanner.StartOf(inner)
	}
	err.Msg += fmt.Sprintf("; unclosed %s opened at %d:%d", w.Terminals[opener].Name, pos.Line, pos.Column)
}

// noteOutdented adds a bracket that should have been closed before an error at the ith token
// of the queue: its indentation says so, or the input soon ends without its closer.
func (w *Writer) noteOutdented(err *scan.Fault, at stack.Point, i int) {
	const mostInLine = 4
	window := &w.Feed.Scanner.Window
	opener, pos, known := w.Stack.OpenBracket(at, window)
	if known && !w.HasSync && slices.Contains(err.Expected, w.Terminals[w.Terminals[opener].Closer].Name) {
		if t := w.closerAhead(opener, i); t != nil && t.Kind == eof {
			w.noteUnclosed(err, opener, pos)
			return
		}
	}
	for n := 0; known && pos.Line == err.Pos.Line && n < mostInLine; n++ {
		at = w.Stack.Outside(at)
		opener, pos, known = w.Stack.OpenBracket(at, window)
	}
	if !known || pos.Line == err.Pos.Line {
		return
	}
	own, _ := w.margin(pos.Offset)
	margin, _ := w.margin(err.Pos.Offset)
	if margin == none || margin > own || !w.indentsContent(pos, err.Pos, own) {
		return
	}
	first := w.Feed.Scanner.Reread(w.lineStart(err.Pos.Offset), err.Pos.Offset+1, func(int) bool { return true })
	if len(first) == 0 || w.Terminals[first[0].Kind].Closes || w.Terminals[opener].Nesting == 0 && w.Terminals[opener].Inner.Has(first[0].Kind) || w.closesSoon(opener, own, i) {
		return
	}
	w.noteUnclosed(err, opener, pos)
}

// indentsContent reports whether the line after an opener's is indented further than margin, or else
// is that of the error while the bracket's content has begun on its own line.
func (w *Writer) indentsContent(opener, fault input.Pos, margin int) bool {
	window := &w.Feed.Scanner.Window
	text := window.Text[opener.Offset-window.Base : min(fault.Offset, opener.Offset+2*longestLine)-window.Base]
	end := strings.IndexAny(text, "\r\n")
	if end < 0 {
		return false
	}
	next := len(text) - len(strings.TrimLeft(text[end:], " \t\r\n"))
	if width, _ := w.margin(opener.Offset + next); width > margin {
		return true
	}
	return !strings.ContainsAny(text[next:], "\r\n") && len(strings.TrimSpace(text[:end])) > len(`${`)
}

// isStray reports whether the closer that is the ith token closes no open bracket, while the innermost has its own soon after.
func (w *Writer) isStray(at stack.Point, closer, i int) bool {
	const mostOpen = 16
	window := &w.Feed.Scanner.Window
	innermost, pos, known := w.Stack.OpenBracket(at, window)
	for range mostOpen {
		switch opener, _, _ := w.Stack.OpenBracket(at, window); {
		case opener == none:
			margin, _ := w.margin(pos.Offset)
			return known && w.closesSoon(innermost, margin, i+1)
		case w.Terminals[opener].Closer == closer:
			return false
		}
		at = w.Stack.Outside(at)
	}
	return false
}

// closesSoon reports whether the tokens from the ith on have a closer for a bracket whose line has some margin.
func (w *Writer) closesSoon(opener, margin, i int) bool {
	t := w.closerAhead(opener, i)
	if t == nil || t.Kind == eof {
		return false
	}
	own, first := w.margin(t.Start.Offset)
	return own >= margin || !first
}

// closerAhead returns the closer of a bracket, or else the end of input, if that comes soon after the ith token; or nil.
func (w *Writer) closerAhead(opener, i int) *scan.Token {
	const soon = 40
	for open, end := 1, i+soon; i < end; i++ {
		t := w.Feed.Peek(i)
		switch terminal := &w.Terminals[t.Kind]; {
		case t.Kind == eof:
			return t
		case terminal.LineEnd:
			return nil
		case terminal.Closer == w.Terminals[opener].Closer:
			open++
		case t.Kind == w.Terminals[opener].Closer:
			if open--; open == 0 {
				return t
			}
		}
	}
	return nil
}

// longestLine is how far the start of a line is looked for.
const longestLine = 256

// margin returns the width of the blanks that the line of an offset starts with, and whether
// nothing else comes before the offset. The width is none if that is not known.
func (w *Writer) margin(offset int) (width int, first bool) {
	start := w.lineStart(offset)
	if start == none {
		return none, false
	}
	const tab = 4
	window := &w.Feed.Scanner.Window
	line := window.Text[start-window.Base : offset-window.Base]
	blanks := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return len(blanks) + (tab-1)*strings.Count(blanks, "\t"), blanks == line
}

// lineStart returns the offset at which the line of another starts, or none if that is far or no longer in memory.
func (w *Writer) lineStart(offset int) int {
	window := &w.Feed.Scanner.Window
	end := offset - window.Base
	if end < 0 || end > len(window.Text) || w.Feed.Scanner.IsCustom() {
		return none
	}
	from := max(end-longestLine, 0)
	if i := strings.LastIndexAny(window.Text[from:end], "\r\n"); i >= 0 || from == 0 && window.AtStart() {
		return window.Base + from + i + 1
	}
	return none
}

// robbed pairs the brackets from an opener up to an error. It returns the first opener whose closer
// starts a line that is indented less than its own, and so belongs to another; or nil.
func (w *Writer) robbed(opener int, from, to input.Pos) *scan.Token {
	if from.Offset < w.reread || from.Line == to.Line || w.lineStart(from.Offset) == none {
		return nil // so that many errors take linear time
	}
	w.reread = to.Offset
	var open []scan.Token
	for _, t := range w.Feed.Scanner.Reread(from.Offset, to.Offset, func(kind int) bool { return w.Terminals[kind].Closes || w.Terminals[kind].Closer > eof }) {
		last := len(open) - 1
		switch {
		case last >= 0 && w.Terminals[open[last].Kind].Closer == t.Kind:
			own, _ := w.margin(open[last].Start.Offset)
			if margin, first := w.margin(t.Start.Offset); first && margin < own && t.Kind == w.Terminals[opener].Closer {
				return &open[last]
			}
			open = open[:last]
		case w.Terminals[t.Kind].Closes:
			return nil // the tokens are not those that the parser took
		case last < 0 || !w.continues(&open[last], &t):
			open = append(open, t)
		}
	}
	return nil
}

// continues reports whether a keyword that can start a block only goes on with the one before it, as "do" does after "while".
func (w *Writer) continues(opener, t *scan.Token) bool {
	return w.Terminals[t.Kind].Nesting == 0 && w.Terminals[opener.Kind].Inner.Has(t.Kind) && w.lineStart(opener.Start.Offset) == w.lineStart(t.Start.Offset)
}
