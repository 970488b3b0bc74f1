package scan

import "slices"

// A Lexer is the user's, behind generated code. Its tokens have values and no texts, and offsets count them.
//
// Generated code asks it for the next token itself. Only when a decision looks
// further must the tokens be kept, since the lexer overwrites its one value.
type Lexer interface {
	// Lex returns the kind of one more token.
	Lex() int
}

// Values are those of the tokens that a [Lexer] has gone beyond.
type Values interface {
	// Hold forgets so many of the oldest, and adds the latest.
	Hold(forget int)
}

type lexing struct {
	lexer  Lexer
	values Values
	first  int   // the offset of the token whose value is the oldest
	after  []int // the kind of the token after each that is held
}

// UseLexer takes all tokens from l.
func (s *Scanner) UseLexer(l Lexer, values Values) {
	s.lexer, s.values = l, values
	s.Window.Unbound()
}

// HasLexer reports whether the tokens come from a [Lexer].
func (s *Scanner) HasLexer() bool { return s.lexer != nil }

// HasLexed reports whether the token at an offset can be had without asking a lexer for more.
func (s *Scanner) HasLexed(offset int) bool { return s.lexer == nil || offset < s.Registers.Lexed }

// KindAt returns the kind of the token at an offset, which is ahead of all that generated code has asked the lexer for.
func (s *Scanner) KindAt(offset int) int {
	r := s.Registers
	if offset == r.Lexed {
		forget := len(s.after)
		if s.first+len(s.after) == r.Lexed-1 { // all since the oldest are held
			if forget = min(max(s.Holder.Consumed()-1-s.first, 0), forget); 2*forget < len(s.after) {
				forget = 0
			}
		}
		s.values.Hold(forget)
		s.after = slices.Delete(s.after, 0, forget)
		s.first = r.Lexed - 1 - len(s.after)
		r.Lexed++
		s.after = append(s.after, s.lexer.Lex())
	}
	return s.after[offset-1-s.first]
}

// Held returns the index among the [Values] of the token that ends at an offset. For the latest it is their number or more.
func (s *Scanner) Held(end int) int { return max(end-1-s.first, 0) }

func (s *Scanner) lexedToken() Token {
	s.CheckContext()
	s.Offset++
	s.Previous = s.KindAt(s.Offset - 1)
	return s.Between(s.Previous, s.Offset-1, s.Offset)
}
