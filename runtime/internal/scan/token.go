package scan

import "github.com/cocotag/cocotag/runtime/internal/input"

// CommentKind is the kind of a comment.
const CommentKind = -1

// A Token is a terminal in the input, or one that recovery made up.
type Token struct {
	Kind int
	Text string
	// In a window that never moves, lines and columns are 0 until [Scanner.Locate] is asked.
	Start, End input.Place
	From       Mark // from which it was scanned

	Virtual  bool // made up by recovery
	Tainted  bool // breaks the part that consumes it
	AfterGap bool // recovery dropped what stood before it
	*Notes
}

// Notes is what few tokens have.
type Notes struct {
	File     string // if a scanner names another
	Comments []Token
	Pragmas  []Token
	Fault    *Fault       // found by the scanner, reported when the token is reached
	Unclosed *Fault       // of the end of input within a mode
	Reported bool         // an error at this token is known
	Expected *Expectation // from a decision that saw the error before the parser got here
}

// A Fault is an error in the input, on its way to becoming a coco.Error.
type Fault struct {
	Pos, End input.Pos
	Msg      string
	Expected []string
	Found    string
	Err      error

	OpensMode bool // it lies at the opener of a mode that is never left
}

// An Expectation is what could come at some point.
type Expectation struct {
	Kinds []int    // in the order in which the rules offer them
	Words []string // the same in the author's words, which may stand for several
	Brief []string // likewise, and with the names of other rules for their terminals
}

// Note returns the notes of t, to write in.
func (t *Token) Note() *Notes {
	if t.Notes == nil {
		t.Notes = new(Notes)
	}
	return t.Notes
}

// Faulty reports whether the scanner found something wrong with t or before it.
func (t *Token) Faulty() bool { return t.Notes != nil && t.Fault != nil }

// Value returns the text that generated code converts: none if it is not to be trusted.
func (t *Token) Value() string {
	if t.Tainted && !t.Virtual {
		return ""
	}
	return t.Text
}

// Locate returns the position of a place of t.
func (s *Scanner) Locate(t *Token, at input.Place) input.Pos {
	if at.Line == 0 {
		return s.Window.At(at.Offset - s.Window.Base)
	}
	name := s.Window.Name
	if t.Notes != nil && t.File != "" {
		name = t.File
	}
	return input.Pos{Filename: name, Offset: at.Offset, Line: at.Line, Column: at.Column}
}

// StartOf returns where t starts.
func (s *Scanner) StartOf(t *Token) input.Pos { return s.Locate(t, t.Start) }

// EndOf returns where t ends.
func (s *Scanner) EndOf(t *Token) input.Pos { return s.Locate(t, t.End) }

// Between returns the token between two indexes of the window.
func (s *Scanner) Between(kind, start, end int) Token {
	w := &s.Window
	if s.lexer != nil {
		return Token{Kind: kind, Start: input.Place{Offset: start}, End: input.Place{Offset: end}}
	}
	if w.Streaming() {
		return Token{Kind: kind, Text: w.Text[start:end], Start: w.At(start).Place(), End: w.At(end).Place()}
	}
	return Token{Kind: kind, Text: w.Text[start:end], Start: input.Place{Offset: w.Base + start}, End: input.Place{Offset: w.Base + end}}
}
