// Package scan cuts the input into tokens, by the tables. It does all that the
// generated scanner leaves to it: refills, faults, and backing up. It keeps the modes and the layout for both.
//
// Every text yields tokens, in linear time: what matches nothing is an invalid
// token, and a fault travels with the token that it is in or before. No more is
// read than it takes to see that a token has ended.
//
// Soft classes and tokens by hand depend on what can come, which a [Context] tells. For
// a grammar that has them, the scanner can go back to a [Mark] and scan in another context.
package scan

import (
	"io"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const (
	none = tables.None
	eof  = tables.EOF
)

// A Scanner scans one input. Its owner sets the first group of fields, and opens the window.
type Scanner struct {
	*tables.Tables
	Registers *registers.Registers
	Generated registers.Scanner
	Limits    *limit.Limits
	Holder    Holder
	Context   Context // nil if no terminal is Contextual
	ByHand    map[int]Method
	OnComment func(*Token)
	Window    input.Window

	Offset   int // where scanning goes on
	Previous int // the kind of the last token scanned

	progress
	custom *custom
	lexing
	left *enteredMode // a list of those to use again

	deadEnds, softDeadEnds deadEnds
	checked                checked
	rivals
	marking
	suspect *suspect
	asked   int // bytes that methods have been shown in vain
}

// progress is what the text so far means for the tokens to come.
type progress struct {
	fault *Fault // since the last token
	comments
	entered  *enteredMode
	layout   *layout
	brackets int // in a mark, what the register held
}

// A Holder holds tokens and indexes of the window.
type Holder interface {
	// BeforeSlide is called before indexes lose their meaning and, if overwritten, texts do too.
	// It returns the marks that the scanner may be sent back to.
	BeforeSlide(overwritten bool) []Mark
	// Consumed returns the offset of the end of the last token that the parser has taken.
	Consumed() int
}

// Start must be called once the window is open.
func (s *Scanner) Start() {
	if s.IndentKind != none {
		s.layout = &layout{atLineStart: true, levels: []string{""}}
	}
	s.CheckContext()
	s.Expose(0)
}

// Next returns the next token that is no pragma, with the pragmas before it.
func (s *Scanner) Next() Token {
	var pragmas, comments []Token
	for {
		s.latest = s.Mark()
		t := s.NextOrPragma()
		if !s.Terminals[t.Kind].Pragma {
			t.From = s.latest
			if pragmas != nil {
				x := t.Note()
				x.Pragmas, x.Comments = pragmas, append(comments, x.Comments...)
			}
			return t
		}
		pragmas = append(pragmas, t)
		if t.Notes != nil {
			comments = append(comments, t.Comments...)
		}
	}
}

// NextOrPragma returns the next token of any kind.
func (s *Scanner) NextOrPragma() Token {
	switch {
	case s.custom != nil:
		return s.customToken()
	case s.lexer != nil:
		return s.lexedToken()
	}
	return s.scan()
}

func (s *Scanner) scan() Token {
	t, ok := s.layout.due()
	if !ok {
		t = s.scanText()
	}
	if s.Terminals[t.Kind].Steers {
		if e := s.switchMode(t.Kind); e != nil {
			s.openedBy(e, &t)
		}
	} else if t.Kind == eof && s.Modes[s.Registers.Mode].Exclusive {
		t.Note().Unclosed = s.unclosedMode() // an error only if the rules say so
	}
	if !s.Terminals[t.Kind].Pragma {
		s.Previous = t.Kind
	}
	return t
}

func (s *Scanner) scanText() Token {
	s.CheckContext()
	if s.Window.Unread() {
		s.Refill() // a byte-order mark moves the offsets, so it must be known first
	}
	s.checkEncoding()
	if (s.layout == nil || !s.layout.atLineStart) && s.carried == nil && s.gathered == nil && s.fault == nil && !s.isCondemned() {
		s.Expose(s.Offset - s.Window.Base)
		if g := s.speculate(s.Offset-s.Window.Base, s.Previous, registers.AnyContext); g.Kind > eof {
			s.Offset = s.Window.Base + g.End
			s.noteInLayout(g.Kind)
			return s.Between(g.Kind, g.Start, g.End)
		}
	}
	line := s.unfinishedLine()
	t, isLineEnd := s.skip()
	if !isLineEnd {
		// What the first token of a line is may depend on the blocks that end before it.
		if block, ok := s.startLine(); ok {
			return block
		}
		t = s.match()
		s.noteInLayout(t.Kind)
	}
	comments := s.commentsOf(&t, line)
	if comments != nil || s.fault != nil {
		x := t.Note()
		x.Comments, x.Fault, s.fault = comments, s.fault, nil
	}
	return t
}

// CheckContext halts the parse if its context is done.
func (s *Scanner) CheckContext() {
	if s.Limits.Done() {
		s.Limits.Halt(s.Window.At(max(s.Offset-s.Window.Base, 0)), s.Limits.Context.Err())
	}
}

// Refill adds input to the window, which may drop what lies before Offset.
// It reports false at the end of input.
func (s *Scanner) Refill() bool {
	w := &s.Window
	if !w.Streaming() {
		return false
	}
	s.CheckContext()
	// A few bytes beyond a token may be needed to see that it has ended.
	s.checkSize(w.Base + len(w.Text) - 2*utf8.UTFMax)
	err := w.Fill(s)
	s.Offset = max(s.Offset, w.Base)
	if err != nil && err != io.EOF {
		s.Limits.Halt(w.At(len(w.Text)), err)
	}
	return err == nil
}

// BeforeSlide makes the scanner an [input.Keeper].
func (s *Scanner) BeforeSlide() (keep int, reusable bool) {
	reusable = !s.SharesText && s.OnComment == nil
	oldest := s.Holder.BeforeSlide(reusable)
	s.Registers.Src = ""
	return max(s.keepFrom(oldest), s.Window.Base), reusable
}

// checkSize halts the parse if a token from Offset to end is beyond the limit.
func (s *Scanner) checkSize(end int) {
	if s.Window.Streaming() && end-s.Offset > s.Limits.MaxTokenSize {
		s.Limits.Exceed(s.Window.At(s.Offset-s.Window.Base), limit.ErrTokenTooLong, s.Limits.MaxTokenSize, "bytes", "MaxTokenSize")
	}
}

// cut returns the token from Offset to end, and moves on to there.
func (s *Scanner) cut(kind, end int) Token {
	s.checkSize(end)
	if s.NoLoneCR {
		s.checkLineEnds(s.Offset, end)
	}
	t := s.Between(kind, s.Offset-s.Window.Base, end-s.Window.Base)
	s.Offset = end
	return t
}

// rest returns what the window has from an offset of the input on.
func (s *Scanner) rest(offset int) string { return s.Window.Text[offset-s.Window.Base:] }

// runeAt returns the character at an offset, reading if it must. The size is 0 at the end of input.
func (s *Scanner) runeAt(offset int) (r rune, size int) {
	if rest := s.rest(offset); rest != "" && rest[0] < utf8.RuneSelf {
		return rune(rest[0]), 1
	}
	for !utf8.FullRuneInString(s.rest(offset)) && s.Refill() {
	}
	return utf8.DecodeRuneInString(s.rest(offset))
}

// hasPrefix reports whether the input goes on with prefix at offset. It reads only while that is open.
func (s *Scanner) hasPrefix(offset int, prefix string) bool {
	for {
		rest := s.rest(offset)
		if len(rest) >= len(prefix) {
			return rest[:len(prefix)] == prefix
		}
		if rest != prefix[:len(rest)] || !s.Refill() {
			return false
		}
	}
}

// RestOfLine returns the text from an offset in the window to the end of its line, or so many bytes of that.
func (s *Scanner) RestOfLine(offset, most int) string {
	end := offset
	for r, size := s.runeAt(end); size > 0 && !isLineEnd(r) && end-offset < most; r, size = s.runeAt(end) {
		end += size
	}
	return s.rest(offset)[:end-offset]
}

func isLineEnd(r rune) bool { return r == '\n' || r == '\r' }
