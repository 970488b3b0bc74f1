package cocol

import (
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads and spells the declarations of tokens that a lexer supplies.

// lexed = [ "<" name ">" ] terminals .
func (p *parser) lexed() {
	var field grammar.Name
	if p.tok.kind == attributesToken {
		inner := p.tok.inner
		field = grammar.Name{Text: strings.TrimSpace(p.text[inner.start:inner.end]), Pos: p.src.pos(inner.start)}
		if !isIdentifier(field.Text) {
			p.errorf(inner.start, "expected the name of a field of the lexer's value between < and >")
		}
		p.next()
	}
	for _, e := range p.terminals() {
		p.g.Tokens = append(p.g.Tokens, &grammar.Token{Name: grammar.Name{Text: e.Text, Pos: e.Pos}, Quoted: e.Op == grammar.Literal, Lexed: true, Field: field})
	}
}

// lexed puts neighbours with the same field in one declaration.
func (s *speller) lexed(g *grammar.Grammar) {
	var run []*grammar.Expr
	for i, t := range g.Tokens {
		if !t.Lexed {
			continue
		}
		e := &grammar.Expr{Op: grammar.Symbol, Text: t.Name.Text}
		if t.Quoted {
			e.Op = grammar.Literal
		}
		run = append(run, e)
		if i+1 < len(g.Tokens) && g.Tokens[i+1].Lexed && g.Tokens[i+1].Field.Text == t.Field.Text {
			continue
		}
		head := ""
		if t.Field.Text != "" {
			head = "<" + t.Field.Text + ">"
		}
		s.addList("lexed", head, run)
		run = nil
	}
}
