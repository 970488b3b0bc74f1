package scan

import (
	"io"

	"github.com/cocotag/cocotag/runtime/internal/input"
)

// A Source is the user's own scanner. A position of line 0 stands for the end of the last token.
type Source func() (kind int, text string, at input.Pos, err error)

type custom struct {
	next     Source
	passed   []Token // what a filter has read that has notes
	end      input.Place
	finished *Token
}

// Use takes all further tokens from next.
func (s *Scanner) Use(next Source) {
	s.custom = &custom{next: next, end: input.Place{Line: 1, Column: 1}}
}

// Unfiltered returns the next token of the grammar's own scanner, for a Source to work on.
func (s *Scanner) Unfiltered() Token {
	t := s.scan()
	if t.Notes != nil {
		s.custom.passed = append(s.custom.passed, t)
	}
	return t
}

func (s *Scanner) customToken() Token {
	c := s.custom
	if s.Limits.Done() {
		s.Limits.Halt(s.Locate(new(Token), c.end), s.Limits.Context.Err())
	}
	if c.finished != nil {
		return *c.finished
	}
	kind, text, at, err := c.next()
	if at.Line == 0 {
		at = s.Locate(new(Token), c.end)
	}
	if err == io.EOF {
		kind, text = eof, ""
	} else if err != nil {
		s.Limits.Halt(at, err)
	}
	t := Token{Kind: kind, Text: text, Start: at.Place(), End: input.Advance(at, text).Place()}
	if t.Kind < 0 || t.Kind >= len(s.Terminals) {
		t.Kind = s.InvalidKind
	}
	if at.Filename != s.Window.Name && at.Filename != "" {
		t.Note().File = at.Filename
	}
	c.reattach(&t)
	c.end = t.End
	if t.Kind == eof {
		c.finished = &Token{Kind: eof, Start: t.Start, End: t.End}
	}
	return t
}

// reattach gives t the comments and faults that a filter could not pass on.
func (c *custom) reattach(t *Token) {
	for len(c.passed) > 0 && (c.passed[0].Start.Offset <= t.Start.Offset || t.Kind == eof) {
		original, x := c.passed[0], t.Note()
		c.passed = c.passed[1:]
		x.Comments = append(x.Comments, original.Comments...)
		if original.Fault != nil && x.Fault == nil {
			x.Fault, t.Tainted = original.Fault, original.Tainted && original.Start.Offset == t.Start.Offset
		}
	}
}

// IsCustom reports whether the tokens come from a Source or a Lexer, and so need not be those of the text.
func (s *Scanner) IsCustom() bool { return s.custom != nil || s.lexer != nil }
