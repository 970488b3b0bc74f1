package coco

import (
	"strings"
	"unicode/utf8"
)

// commentKind is the Kind of a comment.
const commentKind = -1

// skip passes white space and comments. Where a line end among them, or the
// end of input, stands for a token, it returns that.
func (e *Engine) skip() (t token, ok bool) {
	m := &e.modes[e.Mode]
	if m.exclusive {
		return t, false
	}
	for {
		r, size := e.runeAt(e.offset)
		lineEnd := e.lineEndKind()
		if size == 0 {
			if lineEnd == none {
				return t, false
			}
			return e.cutLineEnd(lineEnd, 0), true
		}
		if form := e.commentAt(e.offset); form != nil {
			comment := e.passComment(form)
			if lineEnd != none && lineEnd == e.terminatorKind && comment.end.line > comment.start.line {
				return token{kind: lineEnd, text: "\n", start: comment.start, end: comment.start}, true
			}
			continue
		}
		if r == '\n' || r == '\r' {
			if lineEnd != none {
				if r == '\r' && e.hasPrefix(e.offset, "\r\n") {
					size++
				}
				return e.cutLineEnd(lineEnd, size), true
			}
		}
		if r == utf8.RuneError && size == 1 || !m.skip.has(e.classOf(r)) {
			return t, false
		}
		if e.offset += size; e.layout != nil {
			e.layout.pass(r)
		}
	}
}

// lineEndKind returns the token that a line end here would stand for, or none.
func (e *Engine) lineEndKind() int {
	if e.terminatorAfter.has(e.previous) {
		return e.terminatorKind
	}
	if l := e.layout; l != nil && !l.atLineStart && l.brackets == 0 {
		return e.newlineKind
	}
	return none
}

func (e *Engine) cutLineEnd(kind, size int) token {
	if e.layout != nil && kind == e.newlineKind {
		e.layout.atLineStart = true
		e.layout.pass('\n')
	}
	t := e.cut(kind, e.offset+size)
	if size == 0 && kind == e.terminatorKind {
		t.text = "\n"
	}
	return t
}

func (e *Engine) commentAt(offset int) *commentForm {
	for i := range e.comments {
		if e.hasPrefix(offset, e.comments[i].from) {
			return &e.comments[i]
		}
	}
	return nil
}

// passComment moves past the comment at e.offset and returns it.
func (e *Engine) passComment(form *commentForm) token {
	at, depth := e.offset+len(form.from), 1
	for {
		var i int
		i, depth = form.search(e.text, at-e.base, depth, e.complete())
		if at = e.base + i; depth == 0 {
			break
		}
		if e.complete() {
			at = e.base + len(e.text)
			if form.to != "\n" {
				e.blame(e.offset, e.offset+len(form.from), "unclosed comment: "+quote(form.from)+" has no "+quote(form.to))
			}
			break
		}
		e.refill()
	}
	t := e.cut(commentKind, at)
	if e.layout != nil {
		e.layout.marginEnded = true
	}
	if e.keepComments {
		e.gathered = append(e.gathered, e.export(&t))
	}
	if e.onComment != nil {
		e.onComment(e.export(&t))
	}
	return t
}

// search looks for the end of a comment from text[i], at a depth of nesting.
// It returns the end and 0, or where to go on once there is more text.
func (c *commentForm) search(text string, i, depth int, complete bool) (next, left int) {
	if c.to == "\n" {
		end := len(text)
		// Look in steps, lest a file with only CR be searched to its end for LF each time.
		for ; i < len(text); i = end {
			end = min(i+1024, len(text))
			line := text[i:end]
			if n := strings.IndexByte(line, '\n'); n >= 0 {
				line = line[:n]
			}
			if n := strings.IndexByte(line, '\r'); n >= 0 {
				line = line[:n]
			}
			if i+len(line) < end {
				return i + len(line), 0
			}
		}
		return end, depth
	}
	if !c.nested {
		if n := strings.Index(text[i:], c.to); n >= 0 {
			return i + n + len(c.to), 0
		}
		return max(i, len(text)-len(c.to)+1), depth
	}
	for i < len(text) {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, c.to):
			if i, depth = i+len(c.to), depth-1; depth == 0 {
				return i, 0
			}
		case !complete && len(rest) < max(len(c.from), len(c.to)):
			return i, depth
		case strings.HasPrefix(rest, c.from):
			i, depth = i+len(c.from), depth+1
		default:
			i++
		}
	}
	return i, depth
}

// SkipComment returns the end of the comment of the given form at Src[i], or 0
// if the engine has to deal with it.
func (e *Engine) SkipComment(form int, i uint) uint {
	if e.keepComments || e.onComment != nil {
		return 0
	}
	c := &e.comments[form]
	end, depth := c.search(e.Src, int(i)+len(c.from), 1, e.Final)
	if depth > 0 || c.to != "\n" && e.terminatorAfter.has(e.LastKind) && strings.ContainsAny(e.Src[i:end], "\r\n") {
		return 0
	}
	return uint(end)
}
