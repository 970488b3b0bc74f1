package untuned

import (
	"fmt"
	"strconv"
	"strings"
)

// The kinds of a lexer's tokens. That of punctuation is its first byte.
const (
	atEnd = iota + 256
	name
	number
	text
	keyword
	equals
	lineEnd
	indent
	dedent
)

// A lexer is what the two parsers by hand share. It stops at the first error, and knows only ASCII names.
type lexer struct {
	src   string
	at    int
	kind  int
	value string
}

type syntaxError struct{ offset int }

func (e syntaxError) Error() string { return fmt.Sprint("syntax error at offset ", e.offset) }

func (l *lexer) fail() { panic(syntaxError{l.at}) }

// catch must be deferred.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = cause.(syntaxError)
	}
}

func isLetter(c byte) bool { return c|0x20-'a' < 26 || c == '_' }
func isDigit(c byte) bool  { return c-'0' < 10 }

// token scans a name, a number, a string or one byte.
func (l *lexer) token() {
	src, start, i := l.src, l.at, l.at+1
	switch c := src[start]; {
	case isLetter(c):
		for i < len(src) && (isLetter(src[i]) || isDigit(src[i])) {
			i++
		}
		l.kind = name
	case isDigit(c):
		for i < len(src) && isDigit(src[i]) {
			i++
		}
		l.kind = number
	case c == '"':
		l.quoted()
		return
	default:
		l.kind = int(c)
	}
	l.value, l.at = src[start:i], i
}

func (l *lexer) quoted() {
	i := l.at + 1
	for ; i < len(l.src) && l.src[i] != '"' && l.src[i] != '\n'; i++ {
		if l.src[i] == '\\' {
			i++
		}
	}
	value, err := strconv.Unquote(l.src[l.at:min(i+1, len(l.src))])
	if err != nil {
		l.fail()
	}
	l.kind, l.value, l.at = text, value, i+1
}

// skipTo moves to the next c, or to the end.
func (l *lexer) skipTo(c byte) {
	if n := strings.IndexByte(l.src[l.at:], c); n >= 0 {
		l.at += n
	} else {
		l.at = len(l.src)
	}
}

func (l *lexer) isKeyword(word string) bool { return l.kind == keyword && l.value == word }
