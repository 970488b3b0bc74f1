package cocol

import (
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// width is the room for a declaration, without its indentation or prefix.
const width = 90

// A layout breaks a declaration into lines. What fits on a line stays on one;
// otherwise each alternative starts a line, and sequences are filled.
type layout struct {
	b      strings.Builder
	column int
}

func (l *layout) write(text string) {
	l.b.WriteString(text)
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		l.column, text = 0, text[i+1:]
	}
	l.column += utf8.RuneCountInString(text)
}

// newline starts a line. Its mark keeps these line ends apart from those in
// inline code, after which indentation could change a raw string.
func (l *layout) newline(indent int) {
	l.b.WriteString(lineBreak + strings.Repeat(" ", indent))
	l.column = indent
}

// lineBreak is a line end that may be followed by more indentation. Its first
// byte is not UTF-8, so no grammar's text holds it.
const lineBreak = "\xff\n"

func (l *layout) fits(text string) bool {
	return !strings.Contains(text, "\n") && l.column+utf8.RuneCountInString(text) <= width
}

// sentence returns "head = body ." in as many lines as it needs.
func sentence(head string, body *grammar.Expr) string {
	var l layout
	if flat := words(head, "=", exactly.expr(body), "."); l.fits(flat) {
		return flat
	}
	l.write(head + " =")
	if body.Op == grammar.Choice && body.Label == nil {
		l.newline(4)
	} else {
		l.newline(2)
	}
	l.expr(body)
	if !strings.HasSuffix(l.b.String(), " ") {
		l.write(" ")
	}
	return l.b.String() + "."
}

// expr writes e at the current column. The bars of a choice go two columns
// further left, under the bracket that holds it.
func (l *layout) expr(e *grammar.Expr) {
	flat, indent := exactly.expr(e), min(l.column, width/2)
	opener, closer, hasBrackets := bracketsOf(e)
	switch {
	case hasBrackets && !l.fits(flat):
		l.write(exactly.label(e) + opener + " ")
		indent = min(l.column, width/2) - 2
		l.expr(inside(e))
		l.newline(indent)
		l.write(closer)
	case hasBrackets:
		l.write(flat)
	case e.Op == grammar.Choice && (!l.fits(flat) || indent == 4):
		for i, item := range e.Items {
			if i > 0 {
				l.newline(indent - 2)
				l.write("| ")
			}
			l.expr(item)
		}
	case e.Op == grammar.Sequence:
		for i, item := range e.Items {
			item = operand(e, item)
			if i > 0 && l.fits(" "+exactly.expr(item)) {
				l.write(" ")
			} else if i > 0 {
				l.newline(indent)
			}
			l.expr(item)
		}
	default:
		l.write(flat)
	}
}
