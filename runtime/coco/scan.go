package coco

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A lexer is the state of the table-driven scanner, which does what generated
// code leaves to it: refills, faults, backing up, modes and layout.
type lexer struct {
	offset   int // where scanning goes on
	previous int // the kind of the last token scanned

	gathered Comments // since the last token
	carried  Comments // from the lines above, past tokens that are line ends
	fault    *Error   // since the last token
	head     [4]byte
	headSize int

	// deadEnds are the states, at a sample of offsets, from which no token ends.
	// They keep the time linear when the scanner backs up far again and again.
	deadEnds      map[[2]int]bool
	deadEndsUntil int

	modeStack []enteredMode
	layout    *layout

	passed      []token // what a filter has read that has extras
	customPlace place
	finished    *token
}

// deadEndStride is the distance between the offsets at which dead ends are noted.
const deadEndStride = 16

func (e *Engine) scan() token {
	t, ok := e.layout.due()
	if !ok {
		t = e.scanText()
	}
	e.switchMode(&t)
	if !e.terminals[t.kind].pragma {
		e.previous = t.kind
	}
	return t
}

func (e *Engine) scanText() token {
	e.checkContext()
	if e.stream != nil && e.stream.buffer == nil {
		e.refill() // a byte-order mark moves the offsets, so it must be known first
	}
	if e.indentKind != none && e.layout == nil {
		e.layout = &layout{atLineStart: true, levels: []string{""}}
	}
	if (e.layout == nil || !e.layout.atLineStart) && e.carried == nil {
		e.expose(e.offset - e.base)
		if kind, start, end := e.speculate(e.offset-e.base, e.previous); kind > eof {
			e.offset = e.base + end
			return e.laidOut(e.windowToken(kind, start, end))
		}
	}
	line := e.unfinishedLine()
	t, ok := e.skip()
	if !ok {
		t = e.match()
	}
	if comments := e.commentsOf(&t, line); comments != nil || e.fault != nil {
		x := t.extra()
		x.comments, x.fault, e.fault = comments, e.fault, nil
	}
	if ok {
		return t
	}
	return e.laidOut(t)
}

// unfinishedLine returns the line that the last token ends in, or 0 if nothing can trail that token.
func (e *Engine) unfinishedLine() int {
	if !e.keepComments || e.terminals[e.previous].lineEnd {
		return 0
	}
	at := e.posAt(e.offset - e.base)
	if at.Column == 1 {
		return 0
	}
	return at.Line
}

// commentsOf returns the comments that belong to t. Those that trail an earlier
// line do not, and those on lines of their own also go to the token after a line end.
func (e *Engine) commentsOf(t *token, line int) Comments {
	comments, trailing := e.gathered, 0
	e.gathered = nil
	for ; trailing < len(comments) && comments[trailing].Pos.Line == line; trailing++ {
		line = advance(comments[trailing].Pos, comments[trailing].Text).Line
	}
	if e.terminals[t.kind].lineEnd {
		e.carried = append(e.carried, comments[trailing:]...)
		return comments
	}
	if t.start.line > line {
		comments = comments[trailing:]
	}
	comments, e.carried = append(e.carried, comments...), nil
	return comments
}

// cut returns the token from e.offset to end, and moves on to there.
func (e *Engine) cut(kind, end int) token {
	e.checkSize(end)
	t := e.windowToken(kind, e.offset-e.base, end-e.base)
	e.offset = end
	return t
}

// step returns the state after the character at offset, or none.
func (e *Engine) step(state, offset int) (next, size int) {
	r, size := e.runeAt(offset)
	if size == 0 || r == utf8.RuneError && size == 1 {
		return none, size
	}
	return int(e.automaton[state].next[e.classOf(r)]), size
}

// match scans the longest token at e.offset.
func (e *Engine) match() token {
	if _, size := e.runeAt(e.offset); size == 0 {
		return e.cut(eof, e.offset)
	}
	state, at := e.modes[e.Mode].start, e.offset
	accepted, end, body := none, at, none
	var trail [][2]int
	broken := false
	for {
		s := &e.automaton[state]
		if s.accept != none {
			accepted, end, trail = state, at, trail[:0]
			if s.final {
				break // without reading on, so that a prompt can answer
			}
		} else if s.loops {
			body = state
		}
		next, size := e.step(state, at)
		if next == none && size == 1 && s.wordLike && !e.classic && e.text[at-e.base] >= utf8.RuneSelf {
			// Most likely a letter in a legacy encoding: the word goes on, but is broken.
			e.blameEncoding(at)
			next, broken = state, true
		}
		if next == none {
			break
		}
		state, at = next, at+size
		if at%deadEndStride < size && accepted != none && e.automaton[state].accept == none {
			if e.deadEnds[[2]int{state, at}] {
				break
			}
			trail = append(trail, [2]int{state, at})
		}
	}
	if accepted == none {
		return e.mismatch(state, body, at)
	}
	e.noteDeadEnds(trail)
	s := &e.automaton[accepted]
	if s.head != none {
		end = e.beforeContext(s, end)
	}
	t := e.cut(s.accept, end)
	if t.kind = e.keyword(t.kind, t.text); broken {
		t.tainted = true
	}
	return t
}

func (e *Engine) noteDeadEnds(trail [][2]int) {
	if len(trail) < 2 {
		return
	}
	if e.offset > e.deadEndsUntil || e.deadEnds == nil {
		e.deadEnds = map[[2]int]bool{}
	}
	for _, deadEnd := range trail {
		e.deadEnds[deadEnd] = true
	}
	e.deadEndsUntil = max(e.deadEndsUntil, trail[len(trail)-1][1])
}

func (e *Engine) keyword(class int, text string) int {
	words := e.keywords[class]
	if words == nil {
		return class
	}
	if e.ignoreCase {
		text = string(Convert{}.Fold(nil, text))
	}
	if kind, ok := words[text]; ok {
		return kind
	}
	return class
}

// beforeContext returns where the token proper ends in the text that s accepts up to end.
func (e *Engine) beforeContext(s *scanState, end int) int {
	heads := e.acceptedPrefixes(s.head, e.offset, end)
	for i := len(heads) - 1; i >= 0 && heads[i] > e.offset; i-- {
		if tails := e.acceptedPrefixes(s.tail, heads[i], end); len(tails) > 0 && tails[len(tails)-1] == end {
			return heads[i]
		}
	}
	return end
}

// acceptedPrefixes returns the offsets between at and end at which an automaton accepts.
func (e *Engine) acceptedPrefixes(state, at, end int) (ends []int) {
	for size := 0; state != none; at += size {
		if e.automaton[state].accept != none {
			ends = append(ends, at)
		}
		if at >= end {
			break
		}
		state, size = e.step(state, at)
	}
	return ends
}

// mismatch makes a token of text that is none: the automaton stopped in state
// at an offset, and body is the last state on the way that loops.
func (e *Engine) mismatch(state, body, at int) token {
	first, size := e.runeAt(e.offset)
	toward := e.automaton[state].toward
	if at > e.offset && toward != none && (body != none || strings.ContainsRune("\"'`", first)) {
		return e.brokenLiteral(toward, body, at)
	}
	if (first == '\n' || first == '\r') && e.modes[e.Mode].exclusive {
		return e.closeMode()
	}
	if first == utf8.RuneError && size == 1 {
		e.blameEncoding(at)
		for first == utf8.RuneError && size == 1 {
			at++
			first, size = e.runeAt(at)
		}
		return e.cut(e.invalidKind, at)
	}
	at = max(at, e.offset+size)
	if !e.classic && isWordRune(first) {
		// The whole word makes a better message than its first letters.
		for r, size := e.runeAt(at); isWordRune(r); r, size = e.runeAt(at) {
			at += size
		}
	}
	return e.cut(e.invalidKind, at)
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// brokenLiteral reports a delimited token, such as a string, that went wrong at
// an offset. It goes on to the token's end, lest the rest be taken for tokens.
func (e *Engine) brokenLiteral(kind, body, at int) token {
	name := e.terminals[kind].name
	r, size := e.runeAt(at)
	switch {
	case size == 0 || r == '\n' || r == '\r':
		e.blame(e.offset, at, "unclosed "+name)
	case r == utf8.RuneError && size == 1:
		e.blameEncoding(at)
	case e.classic:
	case at > e.offset+1 && e.text[at-e.base-1] == '\\':
		e.blame(at-1, at+size, fmt.Sprintf("invalid escape %s in %s", `\`+strings.Trim(quote(string(r)), `"`), name))
	default:
		e.blame(at, at+size, fmt.Sprintf("invalid character %s in %s", quote(string(r)), name))
	}
	if e.classic && (r != utf8.RuneError || size != 1) {
		return e.cut(e.invalidKind, at)
	}
	for state := body; body != none && e.automaton[state].accept == none; {
		next, size := e.step(state, at)
		if next == none {
			if r, _ := e.runeAt(at); size == 0 || r == '\n' || r == '\r' {
				break
			}
			if next = body; state != body {
				size = 0
			}
		}
		state, at = next, at+size
	}
	t := e.cut(kind, at)
	t.tainted = true
	return t
}

// blame notes a fault between two offsets for the token being scanned.
func (e *Engine) blame(from, to int, message string) {
	if e.fault == nil {
		start, end := from-e.base, to-e.base
		e.fault = &Error{Pos: e.posAt(start), End: e.posAt(end), Msg: message, Found: quote(e.text[start:end])}
	}
}

func (e *Engine) blameEncoding(at int) {
	if e.wasUTF16 {
		e.blame(at, at+1, "invalid UTF-16: half of a character")
		return
	}
	e.blame(at, at+1, fmt.Sprintf("invalid UTF-8 (byte %#02x): the input may be in a legacy encoding; save it as UTF-8", e.text[at-e.base]))
}
