package cocol

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads and writes the declarations about syntax trees.

// naming = name path .
func (p *parser) naming(defines bool) {
	const example = "as in server Server.Name"
	kind, ok := p.name("the kind of name and then a rule and its label, " + example)
	if !ok {
		return
	}
	if p.atPathDot() {
		p.failf(p.prevEnd-len(kind.Text), "the kind of name comes before the rule, %s", example)
		return
	}
	path := p.path("a rule and its label, " + example)
	if len(path) == 1 {
		p.failf(p.prevEnd, `expected "." and a label or field of %s, %s`, path[0].Text, example)
	}
	if last := len(path) - 1; last > 0 {
		p.g.Syntax.Namings = append(p.g.Syntax.Namings, &grammar.Naming{Defines: defines, Kind: kind, Rule: joinPath(path[:last]), Label: path[last]})
	}
}

// scopes = path { path } .
func (p *parser) scopes() {
	for first := true; first || !p.atListEnd() && p.tok.isName(); first = false {
		path := p.path("the name of a rule")
		if path == nil {
			return
		}
		p.g.Syntax.Scopes = append(p.g.Syntax.Scopes, joinPath(path))
	}
}

// path = name { "." name } .
func (p *parser) path(what string) (names []grammar.Name) {
	for {
		name, ok := p.name(what)
		if !ok {
			return nil
		}
		if names = append(names, name); !p.atPathDot() {
			return names
		}
		p.next()
	}
}

// atPathDot reports whether a period joins two names, and so does not end the declaration.
func (p *parser) atPathDot() bool {
	return p.tok.is(".") && p.tok.start == p.prevEnd && p.peek().isName() && p.peek().start == p.tok.end
}

// joinPath returns the name of a rule, which may have that of its package in front.
func joinPath(path []grammar.Name) grammar.Name {
	var parts []string
	for _, name := range path {
		parts = append(parts, name.Text)
	}
	return grammar.Name{Text: strings.Join(parts, "."), Pos: path[0].Pos}
}

func (s *speller) syntax(syntax grammar.Syntax) {
	if syntax.Wanted {
		s.add("syntax")
	}
	for _, n := range syntax.Namings {
		s.add(n.Word(), exactly.name(n.Kind.Text), exactly.name(n.Rule.Text)+"."+exactly.name(n.Label.Text))
	}
	for _, scope := range syntax.Scopes {
		s.add("scope", exactly.name(scope.Text))
	}
}

// withNamedFields returns the body of a rule, with the captures of the fields that define or refer mention as labels.
func withNamedFields(body *grammar.Expr, rule string, syntax grammar.Syntax) *grammar.Expr {
	if !slices.ContainsFunc(syntax.Namings, func(n *grammar.Naming) bool { return n.Rule.Text == rule }) {
		return body
	}
	body = body.Clone()
	body.Walk(func(e *grammar.Expr) bool {
		if e.Label != nil && syntax.Uses(rule, e.Label) {
			e.Label.Name = e.Label.Called()
		}
		return true
	})
	return body
}
