package coco

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/input"
)

// snippetWidth is how many characters of a long line are shown on each side of an error.
const snippetWidth = 60

// Snippet returns the message of err with, under each [Error] in it, its line
// of src and a caret. Wrapped and joined errors keep their text.
//
// Errors of another file get no line. Snippet tells which file src is by the
// positions and the text that the errors name.
func Snippet(err error, src string) string {
	if err == nil {
		return ""
	}
	list, source := positioned(nil, err), newQuoter(src)
	name, known := source.file(list)
	var out strings.Builder
	text := err.Error()
	copied, found := 0, 0 // ends of what is written, and of the last error's text
	for _, e := range list {
		own := e.Error()
		if i := strings.Index(text[found:], own); i >= 0 {
			found += i + len(own)
		} else {
			// A wrapper hides the text, so it follows.
			out.WriteString(text[copied:] + "\n" + own)
			copied, found = len(text), len(text)
		}
		if copied < found {
			line, _, _ := strings.Cut(text[found:], "\n")
			out.WriteString(text[copied:found] + line)
			copied = found + len(line)
		}
		if known && e.Pos.Filename == name && source.has(e.Pos) {
			out.WriteString("\n" + underline(source.line(e.Pos.Line), e.Pos.Column))
		}
	}
	return out.String() + text[copied:]
}

// positioned appends the outermost errors with a position that err holds.
func positioned(list []*Error, err error) []*Error {
	switch err := err.(type) {
	case *Error:
		return append(list, err)
	case interface{ Unwrap() error }:
		return positioned(list, err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, inner := range err.Unwrap() {
			list = positioned(list, inner)
		}
	}
	return list
}

// A quoter hands out the lines of a source.
type quoter struct {
	input.Window
	lines []string
	runes map[int][]rune
}

func newQuoter(src string) *quoter {
	q := &quoter{runes: map[int][]rune{}}
	q.Open("", src, nil)
	q.lines = strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(q.Text), "\n")
	return q
}

func (q *quoter) has(pos Pos) bool { return pos.Line >= 1 && pos.Line <= len(q.lines) }

func (q *quoter) line(n int) []rune {
	if q.runes[n] == nil {
		q.runes[n] = []rune(q.lines[n-1])
	}
	return q.runes[n]
}

// A likeness is how well the errors of a file fit a source.
type likeness int

const (
	unlike likeness = iota - 1
	doubtful
	samePlace
	sameText
)

// file returns the name of the one file whose errors fit the source best.
func (q *quoter) file(list []*Error) (name string, known bool) {
	var names []string
	fits := map[string]likeness{}
	for _, e := range list {
		before, seen := fits[e.Pos.Filename]
		if !seen {
			names = append(names, e.Pos.Filename)
		}
		own := q.compare(e)
		if own != unlike && before != unlike {
			own = max(own, before)
		} else {
			own = unlike
		}
		fits[e.Pos.Filename] = own
	}
	slices.SortStableFunc(names, func(a, b string) int { return int(fits[b] - fits[a]) })
	if len(names) == 0 || fits[names[0]] < samePlace {
		return "", false
	}
	return names[0], len(names) == 1 || fits[names[0]] == sameText || fits[names[1]] < samePlace
}

// compare is lenient with an error that has no Found, since a method may have made up its position.
func (q *quoter) compare(e *Error) likeness {
	start, end := max(e.Pos.Offset-q.Base, 0), e.End.Offset-q.Base
	switch {
	case e.Pos.Offset == 0 && (e.Pos.Line > 1 || e.Pos.Column > 1):
		return samePlace // from a scanner that keeps no offsets
	case start > len(q.Text) || q.At(start).Line != e.Pos.Line:
		if e.Found == "" {
			return doubtful
		}
		return unlike
	case e.Found == endOfInput && strings.TrimSpace(q.Text[start:min(start+1, len(q.Text))]) != "":
		return doubtful // a method may have called Accept
	case end <= start || !strings.ContainsAny(e.Found, "\"'`"):
		return samePlace
	case end > len(q.Text):
		return unlike
	}
	text := q.Text[start:end]
	if strings.HasSuffix(e.Found, convert.Quote(text)) || strings.HasSuffix(e.Found, convert.Shorten(text)) {
		return sameText
	}
	if e.Err != nil {
		return samePlace // joined text leaves out what was skipped
	}
	return unlike
}

const endOfInput = "end of input"

// underline returns the part of line around column, and a line with a caret there.
func underline(line []rune, column int) string {
	var text, caret strings.Builder
	first, last := max(column-snippetWidth, 1), min(column+snippetWidth, len(line))
	for at := first; at <= last; at++ {
		r := line[at-1]
		switch {
		case at == first && at > 1:
			r = '…'
		case r != '\t' && !unicode.IsGraphic(r):
			r = unicode.ReplacementChar
		}
		text.WriteRune(r)
		if at < column {
			caret.WriteString(padding(r))
		}
	}
	if last < len(line) {
		text.WriteRune('…')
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
