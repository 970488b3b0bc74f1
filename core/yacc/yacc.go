// Package yacc reads the grammars of goyacc, and as much of Bison's as they can mean in Go.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise.
package yacc

import "github.com/cocotag/cocotag/core/grammar"

// A File is a grammar whose names are resolved. An action in the middle of an
// alternative has become a rule of its own, as it does in yacc.
type File struct {
	Name, Text string
	Head       []string // the comments before all else
	Remarks    []string // those among the declarations that belong to no token

	Prologue []Code
	Union    *Code // what stands between its braces
	Epilogue *Code

	Tokens      []*Symbol // in goyacc's order, without error
	Start       *Symbol
	Levels      []Level       // loosest first
	Productions []*Production // that the start rule reaches, in goyacc's order
	Examples    []Example

	// Left lists what has no meaning here.
	Left []grammar.Note
}

// A Symbol is a token or a rule.
type Symbol struct {
	Name     string // as goyacc spells it: a character is in quotes
	Pos      grammar.Pos
	Field    string // of the union, as declared
	Alias    string
	Comments []string

	IsToken bool
	Char    rune // if it is written as one
	Code    int  // that the lexer returns for it
	Level   int  // counted from 1

	Productions []*Production
	Parent      *Production // of the rule that stands for an action in the middle of that
}

// IsError reports whether s is the token error.
func (s *Symbol) IsError() bool { return s.IsToken && s.Name == grammar.ErrorToken }

// A Level is one line of the precedence table.
type Level struct {
	Pos    grammar.Pos
	Assoc  grammar.Assoc
	Tokens []*Symbol
}

// A Production is one alternative of a rule.
type Production struct {
	Rule     *Symbol
	Pos      grammar.Pos
	Items    []Item
	Prec     *Symbol // given with %prec
	Action   *Action // nil if there is none, or it only passes $1 on
	Comments []string
}

// An Item is a symbol in a production.
type Item struct {
	*Symbol
	At grammar.Pos
}

// LastToken returns that of p, or nil.
func (p *Production) LastToken() (last *Symbol) {
	for _, item := range p.Items {
		if item.IsToken {
			last = item.Symbol
		}
	}
	return last
}

// Code is Go text.
type Code struct {
	Text string
	Pos  grammar.Pos
}

// At returns the position of an offset in c.
func (c Code) At(offset int) grammar.Pos {
	pos := c.Pos
	for _, b := range []byte(c.Text[:min(offset, len(c.Text))]) {
		if pos.Column++; b == '\n' {
			pos.Line, pos.Column = pos.Line+1, 1
		}
	}
	return pos
}

// An Example is a %error: a message for input that is like some symbols.
type Example struct {
	Pos     grammar.Pos
	Symbols []*Symbol // without $end
	Message string
}

// The codes that goyacc gives to tokens with names start here: error, a token that it does not know, and then the declared ones.
const (
	ErrorCode = 57344
	firstCode = ErrorCode + 2
)
