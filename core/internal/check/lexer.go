package check

import (
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// checkLexer reports what cannot go with yacc's meaning, or with tokens that have codes in place of texts.
func (c *checker) checkLexer() {
	g := c.Source
	if g.Yacc && (g.Classic || g.Soft != nil || g.SoftAll) {
		c.diags.Errorf(g.Pos, "%s has yacc's meaning, so it can be neither classic nor have soft tokens", g.Name)
	}
	if !g.HasLexer() {
		return
	}
	if g.Scanner == nil {
		c.diags.Errorf(g.Pos, "no method supplies the lexed tokens of %s", g.Name).
			Notef(grammar.Pos{}, "put //coco:scanner on a method func(value *V) int")
	}
	if g.Indent || g.Terminator != nil || g.Modes != nil || g.Comments != nil || g.Soft != nil || g.SoftAll || g.ByHand != nil {
		c.diags.Errorf(g.Pos, "%s has a lexer, so comments, layout, modes and soft tokens are up to that", g.Name)
	}
	if g.Syntax.Wanted {
		c.diags.Errorf(g.Pos, "%s has a lexer, whose tokens have no text to make a syntax tree of", g.Name)
	}
	for _, t := range c.Terminals {
		switch {
		case t.Role == EOF || t.Role == Error || t.Role == Invalid || c.rules[t.Name] != nil: // a faulty rule stands as a terminal
		case t.Literal != "" && utf8.RuneCountInString(t.Literal) > 1:
			c.diags.Errorf(t.Pos, "a lexer has no code for %s: a literal must be one character", t.Name).
				Notef(grammar.Pos{}, "give it a name with //coco:lexed, and declare a constant of that name")
		case t.Decl != nil && !t.Decl.Lexed, t.Decl == nil && t.Literal == "":
			c.diags.Errorf(t.Pos, "%s has a lexer, so the token %s must be declared with //coco:lexed", g.Name, t.Name)
		}
	}
}
