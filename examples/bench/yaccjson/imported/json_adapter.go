package yaccjson

import (
	"github.com/cocotag/cocotag/runtime/coco"
)

// This file gives the parser the names that goyacc would, for the lexer and the callers.

// yySymType is the value of a token.
//
//lint:ignore U1000 It has every field of the %union, for the lexer to choose from.
type yySymType struct {
	text    string
	value   any
	members []member
	items   []any
}

// The codes of the tokens. That of a character is its own.
const (
	tokString  = 57346
	tokScalar  = 57347
	tokInvalid = 57348
)

// A yyLexer supplies the tokens, and is told of errors.
type yyLexer interface {
	Lex(lval *yySymType) int
	Error(s string)
}

// yyParse parses the tokens of a lexer. It returns 1 if there is an error that no rule recovers from, and otherwise 0.
func yyParse(lexer yyLexer) int { return (&yyGrammar{}).parse(lexer) }

func (g *yyGrammar) parse(lexer yyLexer) int {
	g.lexer, g.status = lexer, 0
	g.ParseString("", "", coco.OnError(g.report), coco.MaxErrors(0), coco.MaxDepth(0)) // report gets every error
	return g.status
}

//coco:scanner
func (g *yyGrammar) lex(lval *yySymType) int {
	return g.lexer.Lex(lval)
}

func (g *yyGrammar) report(err *coco.Error) {
	switch {
	case err.Err == coco.ErrGaveUp:
		g.status = 1
	case err.Err != nil:
		g.status = 1
		g.lexer.Error(err.Msg)
	default:
		g.lexer.Error("syntax error: " + err.Msg)
	}
}
