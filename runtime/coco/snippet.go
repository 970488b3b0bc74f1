package coco

import (
	"errors"
	"strings"
	"unicode"
)

// snippetWidth is how many characters of a long line are shown on each side of an error.
const snippetWidth = 60

// Snippet returns the message of err with, under each error, its line of src
// and a caret. An error that has no position is returned as it prints.
func Snippet(err error, src string) string {
	var list ErrorList
	if one := (*Error)(nil); !errors.As(err, &list) && errors.As(err, &one) {
		list = ErrorList{one}
	}
	if len(list) == 0 {
		if err == nil {
			return ""
		}
		return err.Error()
	}
	src, _, _ = decodeString(src)
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(src), "\n")
	var parts []string
	for _, e := range list {
		parts = append(parts, e.Error())
		if e.Pos.Line >= 1 && e.Pos.Line <= len(lines) {
			parts = append(parts, underline(lines[e.Pos.Line-1], e.Pos.Column))
		}
	}
	return strings.Join(parts, "\n")
}

// underline returns the part of line around column, and a line with a caret there.
func underline(line string, column int) string {
	var text, caret strings.Builder
	at := 0
	for _, r := range line {
		at++
		switch {
		case at < column-snippetWidth:
			continue
		case at > column+snippetWidth:
			return text.String() + "…\n" + caret.String() + "^"
		case at == column-snippetWidth && at > 1:
			r = '…'
		case r != '\t' && !unicode.IsGraphic(r):
			r = unicode.ReplacementChar
		}
		text.WriteRune(r)
		if at < column {
			caret.WriteString(padding(r))
		}
	}
	return text.String() + "\n" + caret.String() + "^"
}

// padding returns blank text as wide as r is in most terminals.
func padding(r rune) string {
	switch {
	case r == '\t':
		return "\t"
	case unicode.In(r, unicode.Mn, unicode.Me):
		return ""
	case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana), 0x1F300 <= r && r <= 0x1FAFF:
		return "  "
	}
	return " "
}
