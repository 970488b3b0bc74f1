package grammar

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

var punctuationNames = map[rune]string{
	'!': "Bang", '"': "Quote", '#': "Hash", '$': "Dollar", '%': "Percent", '&': "Amp", '\'': "Apostrophe",
	'(': "LParen", ')': "RParen", '*': "Star", '+': "Plus", ',': "Comma", '-': "Minus", '.': "Dot", '/': "Slash",
	':': "Colon", ';': "Semicolon", '<': "Less", '=': "Equal", '>': "Greater", '?': "Question", '@': "At",
	'[': "LBracket", '\\': "Backslash", ']': "RBracket", '^': "Caret", '`': "Backquote", '{': "LBrace",
	'|': "Bar", '}': "RBrace", '~': "Tilde", '\n': "LF", '\r': "CR", '\t': "Tab", ' ': "Space", '_': "Underscore",
}

// Camel spells a name or a literal as part of a Go identifier: if_stmt as IfStmt, and += as PlusEqual.
func Camel(text string) string {
	var name strings.Builder
	startsWord := true
	for i, r := range text {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			if startsWord {
				r = unicode.ToUpper(r)
			}
			name.WriteRune(r)
			startsWord = false
			continue
		case !startsWord && (r == '_' || r == '-') && i+utf8.RuneLen(r) < len(text):
		case punctuationNames[r] != "":
			name.WriteString(punctuationNames[r])
		default:
			fmt.Fprintf(&name, "U%04X", r)
		}
		startsWord = true
	}
	return name.String()
}
