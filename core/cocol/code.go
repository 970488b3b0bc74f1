package cocol

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file finds the end of inline code without knowing its language. It
// passes over what most languages take for a string or comment, and where that
// reading leads nowhere it takes the first closing bracket, as Coco/R does.

// opaqueEnd returns the end of the host string or comment at off, or off.
func opaqueEnd(text string, off int) int {
	rest := text[off:]
	switch {
	case strings.HasPrefix(rest, "//"):
		return lineEnd(text, off)
	case strings.HasPrefix(rest, "/*"):
		if n := strings.Index(rest[2:], "*/"); n >= 0 {
			return off + n + 4
		}
	case rest[0] == '`':
		if n := strings.IndexByte(rest[1:], '`'); n >= 0 {
			return off + n + 2
		}
	case rest[0] == '\'' && isTick(text, off):
	case strings.HasPrefix(rest, `'\'`) && !strings.HasPrefix(rest, `'\''`):
		return off + len(`'\'`) // Pascal's backslash
	case rest[0] == '"' || rest[0] == '\'':
		for _, escapes := range []bool{true, false} {
			if end, ok := quoteEnd(text, off, escapes); ok {
				return end
			}
		}
	}
	return off
}

// isTick reports whether the apostrophe at off stands alone, as in Ada's
// S'Length or in prose, unlike that of case'x' or L'\n'.
func isTick(text string, off int) bool {
	if !followsWord(text, off) && !strings.HasSuffix(text[:off], ")") {
		return false
	}
	rest := text[off+1:]
	isChar := len(rest) > 1 && (rest[0] == '\\' || rest[1] == '\'' && !strings.HasPrefix(rest[min(3, len(rest)):], "'"))
	return !isChar
}

func followsWord(text string, off int) bool {
	r, _ := utf8.DecodeLastRuneInString(text[:off])
	return isWordChar(r)
}

// bare yields the offsets from off on that are in no string or comment, each
// with the number of ( [ { that are open just before it.
func bare(text string, off int) iter.Seq2[int, int] {
	return func(yield func(off, depth int) bool) {
		for depth := 0; off < len(text); {
			if end := opaqueEnd(text, off); end > off {
				off = end
				continue
			}
			if !yield(off, depth) {
				return
			}
			switch text[off] {
			case '(', '[', '{':
				depth++
			case ')', ']', '}':
				depth = max(depth-1, 0)
			}
			off++
		}
	}
}

// opensAction tells the start of an action from f(.5), f(...) and f(.member).
func opensAction(text string, off int) bool {
	rest, ok := strings.CutPrefix(text[off:], "(.")
	if !ok || rest == "" || rest[0] == ' ' || rest[0] == '\n' {
		return ok
	}
	return !isDigit(rest[0]) && rest[0] != '.' && !followsWord(text, off)
}

func (l *lexer) lexAction(t *token) {
	t.kind = actionToken
	start := t.start + len("(.")
	end, ok := actionEnd(l.text, start)
	t.inner, t.end = span{start, end}, end
	if ok {
		t.end += len(".)")
	} else {
		t.fault = &fault{t.start, `action is not closed; expected ".)"`}
	}
}

// actionEnd returns the offset of the ".)" that ends the code at start, or
// else a place to go on from. Only parentheses count, since a block may open
// in one action and close in another.
func actionEnd(text string, start int) (end int, ok bool) {
	limit, depth := len(text), 0
	for off := range bare(text, start) {
		if opensAction(text, off) {
			limit = off
			break
		}
		switch {
		case depth == 0 && strings.HasPrefix(text[off:], ".)"):
			return off, true
		case text[off] == '(':
			depth++
		case text[off] == ')':
			depth = max(depth-1, 0)
		}
	}
	for off := start; off+2 <= limit; off++ {
		if strings.HasPrefix(text[off:], ".)") && !strings.HasSuffix(text[start:off], "..") {
			return off, true
		}
	}
	return lineEnd(text[:limit], start), false
}

// conditionEnd returns the offset of the ")" that ends the condition at start.
func conditionEnd(text string, start int) (end int, ok bool) {
	for off, depth := range bare(text, start) {
		if depth == 0 && text[off] == ')' {
			return off, true
		}
		if opensAction(text, off) {
			break
		}
	}
	return lineEnd(text, start), false
}

func (l *lexer) lexAttributes(t *token) {
	t.kind = attributesToken
	start, closer := t.start+1, ">"
	if rest := l.text[start:]; strings.HasPrefix(rest, ".") && (len(rest) == 1 || !isDigit(rest[1])) {
		start, closer = start+1, ".>"
	}
	end, ok := attributesEnd(l.text, start, closer)
	t.inner, t.end = span{start, end}, end
	if ok {
		t.end += len(closer)
	} else {
		t.fault = &fault{t.start, `attributes are not closed; expected "` + closer + `"`}
	}
}

// attributesEnd returns the offset of the closer that ends the attributes at
// start, or else a place to go on from.
func attributesEnd(text string, start int, closer string) (end int, ok bool) {
	angles := 0
	for off, depth := range bare(text, start) {
		if opensAction(text, off) {
			break
		}
		if closer == ".>" {
			if strings.HasPrefix(text[off:], closer) {
				return off, true
			}
		} else if depth == 0 {
			if angles += angle(text, off); angles < 0 {
				return off, true
			}
		}
	}
	line := text[start:lineEnd(text, start)]
	for _, stop := range []string{" = ", " .", "(."} {
		if n := strings.Index(line, stop); n >= 0 {
			line = line[:n]
		}
	}
	if n := strings.Index(line, closer); n >= 0 {
		return start + n, true
	}
	return start + len(line), false
}

// angle returns 1 if an angle bracket opens at off, -1 if one closes, and 0
// for anything else, such as the operators <- << <= -> => and a < b.
func angle(text string, off int) int {
	before, after := text[off-1], byte(0)
	if off+1 < len(text) {
		after = text[off+1]
	}
	switch text[off] {
	case '<':
		if before != '<' && !strings.ContainsRune("-<=", rune(after)) && (before != ' ' || after != ' ') {
			return 1
		}
	case '>':
		if before != '-' && before != '=' {
			return -1
		}
	}
	return 0
}

// attributes splits the text of an attributesToken at its outermost commas.
func (s Source) attributes(inner span) *grammar.Attributes {
	a := &grammar.Attributes{Code: s.code(inner.start, inner.end)}
	text := s.Text[:inner.end]
	start, angles, lastAngle := inner.start, 0, inner.start+strings.LastIndexByte(text[inner.start:], '>')
	add := func(end int) {
		if item := s.attribute(start, end); item.Code.Text != "" {
			a.Items = append(a.Items, item)
		}
		start = end + 1
	}
	for off, depth := range bare(text, inner.start) {
		switch {
		case depth > 0:
		case text[off] == ',' && angles == 0:
			add(off)
		case off <= lastAngle:
			angles = max(angles+angle(text, off), 0)
		default:
			angles = 0
		}
	}
	add(inner.end)
	return a
}

func (s Source) attribute(start, end int) grammar.Attribute {
	text := strings.TrimLeftFunc(s.Text[start:end], unicode.IsSpace)
	rest, out := strings.CutPrefix(text, "^")
	if !out && strings.HasPrefix(text, "out") {
		rest = strings.TrimLeftFunc(text[len("out"):], unicode.IsSpace)
		out = rest != "" && len(rest) < len(text)-len("out")
	}
	if out {
		start = end - len(rest)
	}
	return grammar.Attribute{Out: out, Code: s.code(start, end)}
}
