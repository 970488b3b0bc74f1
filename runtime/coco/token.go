package coco

import "strconv"

// A Pos is a place in the input.
type Pos struct {
	Filename string
	Offset   int // in bytes, from 0; UTF-16 input is measured as UTF-8
	Line     int // from 1
	Column   int // from 1, in code points
}

// String returns "name:line:column", or "line:column" if there is no name.
func (p Pos) String() string {
	at := strconv.Itoa(p.Line) + ":" + strconv.Itoa(p.Column)
	if p.Filename == "" {
		return at
	}
	return p.Filename + ":" + at
}

// A Span is a stretch of the input. End is just past its last character.
type Span struct {
	Start, End Pos
}

// A Kind tells which terminal of its grammar a token is. The end of input is 0.
type Kind int

// A Token is one terminal in the input.
type Token struct {
	Kind Kind
	Text string
	Pos  Pos
}

// A Lexeme is a [Token] with only the byte offset of its position. It is
// cheaper to make, for a parser that keeps the place of nearly every token.
type Lexeme struct {
	Kind   Kind
	Text   string
	Offset int
}

// Comments holds comments with their brackets. Their Kind is -1.
type Comments []Token

// A Scanner supplies tokens. After the last one it returns a token of kind 0,
// or [io.EOF]. Any other error ends the parse.
type Scanner interface {
	Next() (Token, error)
}
