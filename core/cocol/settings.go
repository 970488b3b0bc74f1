package cocol

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads the declarations that have no final period. In a directive
// each ends with its line, and in a file where the next section starts.

func (p *parser) atListEnd() bool { return p.atBoundary() || p.atSection() || p.atMisspeltSection() }

// terminals = terminal { terminal } .
func (p *parser) terminals() []*grammar.Expr {
	var list []*grammar.Expr
	if p.atListEnd() {
		p.expected("a string or the name of a token")
	}
	for !p.atListEnd() && (list == nil || !p.tok.is(".")) {
		if p.tok.is(",") || p.tok.is("|") {
			p.failf(p.tok.start, "unexpected %s; the list is separated by blanks, and a literal is written in quotes", p.found())
			p.next()
		} else if t := p.terminal(); t != nil {
			list = append(list, t)
		} else {
			p.next()
		}
	}
	return list
}

// starts = name { name } .
func (p *parser) starts() {
	for {
		name, ok := p.name("the name of a start rule")
		if !ok {
			return
		}
		p.g.Starts = append(p.g.Starts, name)
		if p.tok.is(",") {
			p.fix(p.errorf(p.tok.start, "start rules are separated by blanks, not commas"), p.tok.span, " ")
			p.next()
		}
		if !p.tok.isName() {
			return
		}
	}
}

// comment = "FROM" expression "TO" expression [ "NESTED" ] [ "ONLY" set ] .
func (p *parser) comment() {
	defer p.readPatterns()()
	c := &grammar.Comment{Pos: p.pos()}
	bracket := func(word string) *grammar.Expr {
		p.want(word)
		start := p.tok.start
		e := p.expression(inComment)
		if p.tok.start == start {
			p.expected("a string after " + word)
		}
		return e
	}
	c.From = bracket("FROM")
	if p.atEnd() {
		p.expected("TO").Message += `; a comment that ends with its line takes TO "\n"`
	}
	c.To = bracket("TO")
	if _, near := grammar.Nearest(p.tok.text, []string{"NESTED"}); p.tok.is("NESTED") || near && p.tok.kind == wordToken {
		c.Nested = p.want("NESTED")
	}
	if p.got("ONLY") {
		c.Only = p.set()
	}
	if !p.quiet {
		p.g.Comments = append(p.g.Comments, c)
	}
}

// atOnly reports whether ONLY and a set come next. Any other ONLY is a name.
func (p *parser) atOnly() bool {
	if !p.tok.is("ONLY") || p.declared["ONLY"] {
		return false
	}
	after := p.peek()
	return !after.first && (after.kind == stringToken || after.isName() && !after.is("TO") && !after.is("NESTED"))
}

// An inputWord is something that forbid or allow can name.
type inputWord struct {
	directive, word string
	setting         func(*grammar.Input) *bool
}

var inputWords = []inputWord{
	{"forbid", "UTF16", func(in *grammar.Input) *bool { return &in.NoUTF16 }},
	{"forbid", "BOM", func(in *grammar.Input) *bool { return &in.NoBOM }},
	{"forbid", "CR", func(in *grammar.Input) *bool { return &in.NoLoneCR }},
	{"allow", "BYTES", func(in *grammar.Input) *bool { return &in.AnyBytes }},
}

func inputWordAt(t token, directive string) int {
	return slices.IndexFunc(inputWords, func(w inputWord) bool { return w.directive == directive && t.is(w.word) })
}

// input = word { word } .
func (p *parser) input(directive, choices string) {
	for first := true; first || !p.atListEnd() && !p.tok.is("."); first = false {
		i := inputWordAt(p.tok, directive)
		if i < 0 {
			p.expected(choices)
			return
		}
		p.next()
		*inputWords[i].setting(&p.g.Input) = true
	}
}

// ignore = "CASE" | "NONE" | set .
func (p *parser) ignore() {
	switch {
	case !p.declared["CASE"] && p.got("CASE"):
		p.g.IgnoreCase = true
	case !p.declared["NONE"] && p.got("NONE"):
		p.g.IgnoreNone = true
	default:
		if set := p.set(); set.Terms != nil {
			p.g.Ignore = append(p.g.Ignore, set)
		}
	}
}

// level = terminals .
func (p *parser) level(assoc grammar.Assoc) {
	level := &grammar.Level{Pos: p.pos(), Assoc: assoc}
	if level.Operators = p.terminals(); level.Operators != nil {
		p.g.Levels = append(p.g.Levels, level)
	}
}

// soft = "ALL" | terminals .
func (p *parser) soft() {
	if p.got("ALL") {
		p.g.SoftAll = true
	} else {
		p.g.Soft = append(p.g.Soft, p.terminals()...)
	}
}

// prefer = name name .
func (p *parser) prefer() {
	winner, _ := p.name("the name of the token that wins")
	if loser, ok := p.name("the name of the token that loses"); ok {
		p.g.Prefers = append(p.g.Prefers, &grammar.Prefer{Winner: winner, Loser: loser})
	}
}

// describe = name string .
func (p *parser) describe() {
	if name, ok := p.name("the name of a rule or a token class"); ok {
		if text, ok := p.words("what to call it, in quotes"); ok {
			p.g.Descriptions = append(p.g.Descriptions, &grammar.Description{Name: name, Text: text})
		}
	}
}

// hint = string string .
func (p *parser) hint() {
	if p.tok.kind != stringToken {
		p.expected("a faulty input, in quotes")
		return
	}
	pos, example := p.pos(), p.next().text
	if text, ok := p.words("what to add to its error, in quotes"); ok {
		p.g.Hints = append(p.g.Hints, &grammar.Hint{Pos: pos, Example: example, Text: text})
	}
}

// words reads a string that is to be part of a message.
func (p *parser) words(what string) (text string, ok bool) {
	if p.tok.kind != stringToken || strings.TrimSpace(p.tok.text) == "" || strings.ContainsAny(p.tok.text, "\r\n") {
		p.expected(what + " and on one line")
		return "", false
	}
	return p.next().text, true
}

// mode = name "FROM" either "TO" either [ "TOKENS" terminals ] | "default" "TOKENS" terminals .
func (p *parser) mode() {
	if p.tok.is("FROM") && !p.peek().is("FROM") {
		p.expected("the name of the mode")
		return
	}
	name, ok := p.name("the name of the mode")
	if !ok {
		return
	}
	m := &grammar.Mode{Name: name}
	if name.Text == "default" {
		if p.want("TOKENS") {
			m.Tokens = p.terminals()
		}
	} else {
		if p.want("FROM") {
			m.From = p.either()
		}
		if p.want("TO") {
			m.To = p.either()
		}
		// At the start of a line, the word opens the section of that name.
		if !p.tok.first && p.got("TOKENS") {
			m.Tokens = p.terminals()
		}
	}
	if !p.quiet {
		p.g.Modes = append(p.g.Modes, m)
	}
}

// either = terminal { "|" terminal } .
func (p *parser) either() []*grammar.Expr {
	var list []*grammar.Expr
	for {
		if t := p.terminal(); t != nil {
			list = append(list, t)
		}
		if !p.got("|") {
			return list
		}
	}
}

// terminator = string "AFTER" terminals .
func (p *parser) terminator() {
	start := p.tok.start
	if p.tok.kind != stringToken {
		p.expected(`the literal that a line end stands for, such as ";"`)
		return
	}
	literal := p.terminal()
	if literal == nil || !p.want("AFTER") {
		return
	}
	after := p.terminals()
	switch t := p.g.Terminator; {
	case after == nil:
	case t == nil:
		p.g.Terminator = &grammar.Terminator{Token: literal, After: after}
	case t.Token.Text == literal.Text:
		t.After = append(t.After, after...)
	default:
		p.errorf(start, "a grammar can have only one terminator").Notef(t.Token.Pos, "it is %s", quote(t.Token.Text))
	}
}

// importSpec = [ name | "." ] string .
func (p *parser) importSpec() {
	spec := &grammar.Import{Pos: p.pos()}
	if p.tok.isName() && p.peek().kind == stringToken || p.tok.is(".") {
		spec.Name = p.next().text
	}
	if p.tok.kind != stringToken || p.tok.text == "" {
		p.expected("an import path in quotes")
		return
	}
	spec.Path = p.next().text
	p.g.Imports = append(p.g.Imports, spec)
}

// scanner = name [ "REPLACES" | "FOR" name ] .
func (p *parser) scanner() {
	method, ok := p.name("the name of a method")
	switch {
	case !ok:
	case p.got("FOR"):
		p.handToken(method)
	default:
		p.g.Scanner = &grammar.ScannerHook{Method: method, Replaces: p.got("REPLACES")}
	}
}

// scannerDirective = [ name ] .
//
// The method is the one that the directive stands on.
func (p *parser) scannerDirective() {
	if p.atEnd() {
		p.g.Scanner = &grammar.ScannerHook{}
	} else {
		p.handToken(grammar.Name{})
	}
}

func (p *parser) handToken(method grammar.Name) {
	if name, ok := p.name("the name of a token"); ok {
		p.g.ByHand = append(p.g.ByHand, &grammar.HandToken{Token: name, Method: method})
	}
}
