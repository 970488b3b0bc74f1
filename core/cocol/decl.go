package cocol

import (
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads the declarations that end with a period.

// ruleDecl = name [ attributes ] [ action ] "=" expression "." .
func (p *parser) ruleDecl() {
	head := p.tok
	if head.kind == attributesToken && head.fault == nil && isIdentifier(p.text[head.inner.start:head.inner.end]) {
		p.failf(head.start, "the name of a rule takes no angle brackets; write %s", p.text[head.inner.start:head.inner.end])
	}
	before := len(p.diags)
	name, ok := p.declaredName("the name of a rule")
	if !ok {
		p.g.Damaged = true
		return
	}
	r := &grammar.Rule{Name: name.Text, Pos: name.Pos, Attributes: p.optionalAttributes()}
	prod := &grammar.Production{Pos: name.Pos, Locals: p.optionalAction()}
	p.equals(name.Text)
	prod.Body = p.expression(inRule)
	p.period(name.Text)
	r.Damaged = p.diags[before:].HasErrors()

	switch {
	case prod.Locals == nil && opensWithLocals(prod.Body, p.g.Classic):
		hoistLocals(prod)
	case prod.Locals != nil && prod.Locals.Text == "":
		prod.Locals = nil
	}
	r.Productions = []*grammar.Production{prod}
	if p.dialect == inFile {
		r.Doc = p.doc(head)
		p.addRule(r, head.start)
	} else {
		p.g.Rules = append(p.g.Rules, r)
	}
}

// declaredName reads the name that a declaration starts with, or else skips
// the declaration.
func (p *parser) declaredName(what string) (grammar.Name, bool) {
	if p.tok.isName() {
		return p.nameOf(p.next()), true
	}
	d := p.expected(what)
	if p.tok.is("|") {
		d.Message += `; the "." before it ends the declaration too early`
	}
	if !p.next().is(".") {
		p.skipDeclaration()
	}
	return grammar.Name{}, false
}

// declare lets the name of a set or token hide the word that is spelt like it.
func (p *parser) declare(name token) {
	if name.kind == wordToken {
		p.declared[name.text] = true
	}
}

// tokenDecl = ( name | string ) [ [ ":" name ] "=" expression ] "." [ action ] .
//
// In a file, a token without a pattern needs no period, and get : ident = "get"
// is how some ports declare a soft keyword.
func (p *parser) tokenDecl(pragma bool) {
	head := p.tok
	t := &grammar.Token{Pragma: pragma, Quoted: head.kind == stringToken && head.text != ""}
	if t.Quoted {
		t.Name = p.nameOf(p.next())
	} else if name, ok := p.declaredName("the name of a token"); ok {
		t.Name = name
		p.declare(head)
	} else {
		return
	}

	soft := p.dialect == inFile && p.tok.is(":") && p.peek().isName() && p.lex(p.peek().end).is("=")
	if soft {
		p.next()
		p.next()
	}
	hasPattern := isEquals(p.tok) || p.tok.is(":") || isOpener(p.tok)
	if p.dialect == inFile {
		t.Doc = p.doc(head)
	} else if !p.tok.is(".") && !p.atBoundary() {
		hasPattern = true
	}
	if hasPattern {
		defer p.readPatterns()()
		p.equals(head.text)
		if p.tok.is(".") {
			p.expected("a pattern")
		}
		t.Pattern = p.expression(inPattern)
		if soft && t.Pattern.Op != grammar.Literal {
			p.errorf(head.start, "only a keyword can also stand for a token class, and %s is none", head.text)
		} else if soft {
			p.g.Soft = append(p.g.Soft, t.Pattern)
		}
	}
	if hasPattern || p.dialect != inFile || p.tok.is(".") {
		p.period(head.text)
	}

	if p.tok.kind == actionToken && !pragma {
		p.errorf(p.tok.start, "a token cannot have an action; only a pragma can")
		p.next()
	}
	t.Action = p.optionalAction()
	p.g.Tokens = append(p.g.Tokens, t)
}

// constantDecl = name "=" terminal "." .
func (p *parser) constantDecl() {
	name, ok := p.declaredName("the name of a constant")
	if !ok {
		return
	}
	p.equals(name.Text)
	if terminal := p.terminal(); terminal != nil {
		p.g.Constants = append(p.g.Constants, &grammar.Constant{Name: name, Terminal: terminal})
	}
	p.period(name.Text)
}

// setDecl = name "=" set "." .
func (p *parser) setDecl() {
	head := p.tok
	name, ok := p.declaredName("the name of a character set")
	if !ok {
		return
	}
	p.equals(name.Text)
	p.g.Sets = append(p.g.Sets, &grammar.CharSet{Name: name, Set: p.set()})
	p.declare(head)
	p.period(name.Text)
}

// set = setTerm { ( "+" | "-" ) setTerm } .
func (p *parser) set() *grammar.SetExpr {
	set := &grammar.SetExpr{}
	for minus := false; ; {
		term, ok := p.setTerm()
		if !ok {
			return set
		}
		term.Minus = minus
		set.Terms = append(set.Terms, term)

		switch minus = p.tok.is("-"); {
		case minus || p.tok.is("+"):
			p.next()
		case p.tok.is("|") || p.tok.is(","):
			p.fix(p.errorf(p.tok.start, `sets are joined by "+", not %s`, p.found()), p.tok.span, "+")
			p.next()
		case !p.tok.first && (p.tok.isName() || p.tok.kind == stringToken) && !p.atSection() && !p.startsDeclaration(p.tok):
			p.expected(`"+" or "-" between the parts of a set`)
		default:
			return set
		}
	}
}

// setTerm = name | "ANY" | "UNICODE" "(" string ")" | chars [ ".." chars ] .
func (p *parser) setTerm() (term grammar.SetTerm, ok bool) {
	term.Pos = p.pos()
	switch {
	case p.got("ANY"):
		term.Kind = grammar.SetAny
	case p.atCall("UNICODE"):
		p.next()
		p.next()
		if p.tok.kind == stringToken {
			term.Kind, term.Text = grammar.SetUnicode, p.next().text
		} else {
			p.expected(`a category, script or property in quotes, such as "L"`)
			p.skipArgument()
		}
		p.want(")")
	case p.tok.kind == stringToken || p.atCall("CHR"):
		p.charsOrRange(&term)
	case p.tok.isName() && !p.atBoundary():
		term.Kind, term.Text = grammar.SetName, p.next().text
	case p.tok.is("["):
		p.failf(p.tok.start, `a set takes no brackets; write it as in 'a'..'z' + "_"`)
		return term, false
	default:
		p.expected("a string, a range or the name of a set")
		return term, false
	}
	return term, true
}

func (p *parser) charsOrRange(term *grammar.SetTerm) {
	start := p.tok.start
	lo := p.chars()
	if !p.got("..") {
		if len(lo) == 1 && !utf8.ValidRune(lo[0]) {
			term.Kind, term.Lo, term.Hi = grammar.SetRange, lo[0], lo[0]
		} else {
			term.Text = string(lo)
		}
		return
	}
	hiStart := p.tok.start
	switch hi := p.chars(); {
	case len(lo) != 1:
		p.failf(start, "a range must start with a single character")
	case len(hi) != 1:
		p.failf(hiStart, "a range must end with a single character")
	case lo[0] > hi[0]:
		p.errorf(start, "the range is empty; write %s..%s", formatChar(hi[0]), formatChar(lo[0]))
	default:
		term.Kind, term.Lo, term.Hi = grammar.SetRange, lo[0], hi[0]
	}
}

// chars = string | "CHR" "(" ( number | string ) ")" .
func (p *parser) chars() []rune {
	if p.tok.kind == stringToken {
		return p.next().chars
	}
	if !p.atCall("CHR") {
		p.expected("a character, such as 'z' or CHR(122)")
		return nil
	}
	p.next()
	p.next()
	chars := p.tok.chars
	if r, ok := codePoint(p.tok); ok {
		chars = []rune{r}
	}
	if len(chars) != 1 {
		p.expected("a code point up to 0x10FFFF, or one character in quotes")
	}
	p.skipArgument()
	p.want(")")
	return chars
}

func (p *parser) skipArgument() {
	if p.tok.kind != markToken && !p.atBoundary() {
		p.next()
	}
}

// codePoint reads a number, which is decimal even with a leading zero.
func codePoint(t token) (rune, bool) {
	n, err := strconv.ParseUint(t.text, 10, 32)
	if err != nil {
		n, err = strconv.ParseUint(t.text, 0, 32)
	}
	return rune(n), t.kind == numberToken && err == nil && n <= unicode.MaxRune
}
