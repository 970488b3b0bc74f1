package grammar

import "slices"

// HasLexer reports whether the tokens of g come from a lexer, as codes and values, and have no text.
func (g *Grammar) HasLexer() bool {
	return slices.ContainsFunc(g.Tokens, func(t *Token) bool { return t.Lexed })
}
