package cocol

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A dialect is one of the places where Cocol is written.
type dialect int

const (
	inDirective dialect = iota
	inTag
	inFile
)

type tokenKind int

const (
	endToken    tokenKind = iota
	wordToken             // an identifier, which may be one of Cocol's words
	quotedToken           // `a name`, which never is
	stringToken
	numberToken
	markToken // punctuation
	actionToken
	attributesToken
	optionToken // $name=value
	regexpToken // /a+/
)

// A span is a range of offsets.
type span struct{ start, end int }

type token struct {
	kind tokenKind
	span
	text  string // as written, but a name or string is unquoted
	chars []rune // of a string; unlike text, it can hold half a surrogate pair
	inner span   // of an action or attributes: without the brackets
	first bool   // on its line
	doc   span   // the comments just above
	fault *fault
}

// A fault is a lexical error. It travels with its token, so that looking ahead
// reports nothing.
type fault struct {
	offset  int
	message string
}

func (t token) is(text string) bool {
	return t.text == text && (t.kind == wordToken || t.kind == markToken)
}

func (t token) isName() bool { return t.kind == wordToken || t.kind == quotedToken }

// A lexer has no position of its own: it finds the token at any offset.
type lexer struct {
	text           string
	dialect        dialect
	plainBackslash bool
	inPatterns     bool // a slash may start a regular expression
}

// longMarks are the marks of several characters. All but the first serve only
// to explain a mistake.
var longMarks = []string{"..", "::=", ":=", "->", ".)", "(?=", "(?!", "(?:"}

// lex returns the first token at or after off.
func (l *lexer) lex(off int) token {
	t := l.skipSpace(off)
	rest := l.text[t.start:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		t.end = t.start
	case isLetter(r):
		t.kind, t.end = wordToken, wordEnd(l.text, t.start)
	case isDigit(rest[0]):
		t.kind, t.end = numberToken, wordEnd(l.text, t.start)
	case r == '"' || r == '\'':
		l.lexString(&t)
		return t
	case r == '`':
		l.lexQuotedName(&t)
		return t
	case strings.HasPrefix(rest, "(."):
		l.lexAction(&t)
	case r == '<':
		l.lexAttributes(&t)
	case r == '/' && l.inPatterns && regexpEnd(l.text, t.start) > 0:
		t.kind, t.end = regexpToken, regexpEnd(l.text, t.start)
	case r == '$' && l.dialect == inFile:
		t.kind, t.end = optionToken, optionEnd(l.text, t.start)
	default:
		t.kind, t.end = markToken, t.start+size
		for _, mark := range longMarks {
			if strings.HasPrefix(rest, mark) {
				t.end = t.start + len(mark)
			}
		}
	}
	t.text = l.text[t.start:t.end]
	return t
}

// skipSpace passes over white space and comments, and starts a token there.
func (l *lexer) skipSpace(off int) token {
	t := token{first: off == 0 || l.text[off-1] == '\n'}
	lineEnds := 0 // since the last comment
	for off < len(l.text) {
		r, size := utf8.DecodeRuneInString(l.text[off:])
		if r == '\n' {
			t.first = true
			if lineEnds++; lineEnds > 1 {
				t.doc = span{}
			}
		}
		if unicode.IsSpace(r) || r == '\x1a' { // DOS ends files with Ctrl-Z
			off += size
			continue
		}
		end, closer := l.commentEnd(off)
		if end == off {
			break
		}
		if closer != "" {
			t.fault = &fault{off, fmt.Sprintf("comment is not closed; expected %q", closer)}
		}
		if t.first {
			if t.doc.end == 0 {
				t.doc.start = off
			}
			t.doc.end = end
		}
		off, lineEnds = end, 0
	}
	t.start = off
	return t
}

// commentEnd returns the end of the comment at off, or off if there is none.
// If the comment is never closed, it also returns the bracket that is missing.
func (l *lexer) commentEnd(off int) (end int, missing string) {
	opener, closer := l.text[off:min(off+2, len(l.text))], ""
	switch {
	case opener == "//", opener == "--" && l.dialect == inFile:
		return lineEnd(l.text, off), ""
	case opener == "/*":
		closer = "*/"
	case opener == "(*":
		closer = "*)"
	default:
		return off, ""
	}
	if end, ok := nestedEnd(l.text, off, closer); ok {
		return end, ""
	}
	return len(l.text), closer
}

// nestedEnd returns the end of the bracketed comment at off. Comments nest,
// unless this one would then never end, or ever more of them stay open.
func nestedEnd(text string, off int, closer string) (end int, ok bool) {
	const maxOpen = 32 // keeps many unbalanced comments from costing quadratic time
	opener, depth, firstEnd := text[off:off+2], 1, 0
	for off += 2; ; {
		n := strings.Index(text[off:], closer)
		if n < 0 || depth > maxOpen {
			return firstEnd, firstEnd > 0
		}
		depth += strings.Count(text[off:off+n], opener) - 1
		off += n + len(closer)
		if depth == 0 {
			return off, true
		}
		if firstEnd == 0 {
			firstEnd = off
		}
	}
}

func (l *lexer) lexQuotedName(t *token) {
	t.kind = quotedToken
	end, ok := quoteEnd(l.text, t.start, false)
	if !ok {
		t.end = wordEnd(l.text, t.start+1)
		t.text = l.text[t.start+1 : t.end]
		t.fault = &fault{t.start, "quoted name is not closed; expected a second `"}
		return
	}
	t.end, t.text = end, l.text[t.start+1:end-1]
	switch {
	case t.text == "":
		t.fault = &fault{t.start, "quoted name is empty"}
	case l.dialect != inFile && !isIdentifier(t.text):
		t.kind, t.chars = stringToken, []rune(t.text)
		t.fault = &fault{t.start, "a string takes single or double quotes; write " + quote(t.text)}
	}
}

// describe words t for a message.
func (t token) describe() string {
	switch t.kind {
	case stringToken:
		return "the string " + quote(t.text)
	case actionToken:
		return "an action"
	case regexpToken:
		return "the regular expression " + t.text
	case attributesToken:
		return `"<"`
	case markToken:
		return strconv.Quote(t.text)
	}
	return t.text
}

func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordChar(r rune) bool { return isLetter(r) || unicode.IsDigit(r) }

func isIdentifier(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return isLetter(r) && wordEnd(s, 0) == len(s)
}

func wordEnd(text string, off int) int {
	return len(text) - len(strings.TrimLeftFunc(text[off:], isWordChar))
}

func lineEnd(text string, off int) int {
	if n := strings.IndexByte(text[off:], '\n'); n >= 0 {
		return off + n
	}
	return len(text)
}

// optionEnd returns the end of the option whose $ is at off.
func optionEnd(text string, off int) int {
	for off++; off < len(text); {
		r, size := utf8.DecodeRuneInString(text[off:])
		if r == '`' {
			if end, ok := quoteEnd(text, off, false); ok {
				size = end - off
			}
		} else if !isWordChar(r) && !strings.ContainsRune("=.,:+-", r) {
			break
		}
		off += size
	}
	return off
}
