package yaccjson

import (
	"fmt"
	"strconv"
	"strings"
)

type member struct {
	key   string
	value any
}

func object(members []member) any {
	object := make(map[string]any, len(members))
	for _, m := range members {
		object[m.key] = m.value
	}
	return object
}

// Parse returns the value of a JSON text. Its lexer checks less than JSON
// demands: neither UTF-8, nor escapes, nor the form of numbers beyond ParseFloat.
func Parse(src string) (any, error) {
	l := &lexer{src: src}
	yyParse(l)
	return l.result, l.err
}

type lexer struct {
	src    string
	pos    int
	result any
	err    error
}

func (l *lexer) Error(message string) { l.err = fmt.Errorf("offset %d: %s", l.pos, message) }

func (l *lexer) Lex(value *yySymType) int {
	src, i := l.src, l.pos
	for i < len(src) && (src[i] == ' ' || src[i] == '\n' || src[i] == '\t' || src[i] == '\r') {
		i++
	}
	if i == len(src) {
		return 0
	}
	start := i
	switch c := src[i]; c {
	case '{', '}', '[', ']', ',', ':':
		l.pos = i + 1
		return int(c)
	case '"':
		for i++; i < len(src) && src[i] != '"'; i++ {
			if src[i] == '\\' {
				i++
			}
		}
		if i >= len(src) {
			return tokInvalid
		}
		value.text, l.pos = src[start:i+1], i+1
		return tokString
	case 't':
		return l.word(value, start, "true", true)
	case 'f':
		return l.word(value, start, "false", false)
	case 'n':
		return l.word(value, start, "null", nil)
	}
	for i < len(src) && (src[i]-'0' <= 9 || src[i] == '.' || src[i] == '-' || src[i] == '+' || src[i]|0x20 == 'e') {
		i++
	}
	n, err := strconv.ParseFloat(src[start:i], 64)
	if err != nil {
		return tokInvalid
	}
	value.value, l.pos = n, i
	return tokScalar
}

func (l *lexer) word(value *yySymType, start int, word string, meaning any) int {
	if !strings.HasPrefix(l.src[start:], word) {
		return tokInvalid
	}
	value.value, l.pos = meaning, start+len(word)
	return tokScalar
}
