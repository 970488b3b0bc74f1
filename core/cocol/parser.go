package cocol

import (
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

const (
	maxErrors  = 100
	maxNesting = 200
)

// A parser reads declarations into a grammar.
//
// After a syntax error it reads on, so that the rule keeps the names it uses,
// but stays quiet until the next declaration.
type parser struct {
	lexer
	src     Source
	tok     token
	prevEnd int // of the token before tok

	g     *grammar.Grammar
	diags grammar.Diagnostics
	quiet bool
	// stopped is set when there are too many errors; the text then seems to end.
	stopped bool

	open      []token         // the brackets around tok
	declared  map[string]bool // sets and tokens so far, whose names hide Cocol's newer words
	oneLine   bool            // the text has been cut short at the end of a line
	tagStarts []int
	file      fileState
}

func newParser(src Source, d dialect) *parser {
	return &parser{
		lexer:    lexer{text: src.Text, dialect: d},
		src:      src.indexed(),
		g:        &grammar.Grammar{},
		declared: map[string]bool{},
	}
}

// seek goes to the first token at or after off.
func (p *parser) seek(off int) {
	p.prevEnd = off
	if p.stopped {
		off = len(p.text)
	}
	p.tok = p.lex(off)
	for p.tok.kind == optionToken {
		p.option(p.tok)
		p.tok = p.lex(p.tok.end)
	}
	if p.tok.kind == endToken {
		p.reportFault()
	}
}

// next consumes the current token and returns it.
func (p *parser) next() token {
	p.reportFault()
	t := p.tok
	if t.kind != endToken {
		p.seek(t.end)
	}
	return t
}

func (p *parser) reportFault() {
	if f := p.tok.fault; f != nil {
		p.tok.fault = nil
		p.errorf(f.offset, "%s", f.message)
		p.quiet = true
	}
}

func (p *parser) peek() token { return p.lex(p.tok.end) }

func (p *parser) atEnd() bool { return p.tok.kind == endToken }

func (p *parser) pos() grammar.Pos { return p.src.pos(p.tok.start) }

// got consumes the current token if it is the given word or mark.
func (p *parser) got(text string) bool {
	if !p.tok.is(text) {
		return false
	}
	p.next()
	return true
}

// want is like got, but reports a token that is missing.
func (p *parser) want(text string) bool {
	if p.got(text) {
		return true
	}
	if !isIdentifier(text) {
		p.expected(`"` + text + `"`)
		return false
	}
	if _, near := grammar.Nearest(p.tok.text, []string{text}); near && p.tok.kind == wordToken {
		p.fix(p.expected(text), p.tok.span, text)
		p.next()
		return true
	}
	p.expected(text)
	return false
}

// name reads a name; what describes it for an error.
func (p *parser) name(what string) (grammar.Name, bool) {
	if !p.tok.isName() || p.atReservedWord() {
		p.expected(what)
		return grammar.Name{}, false
	}
	return p.nameOf(p.next()), true
}

func (p *parser) nameOf(t token) grammar.Name {
	return grammar.Name{Text: t.text, Pos: p.src.pos(t.start)}
}

// errorf reports a mistake that leaves no doubt about what was meant.
func (p *parser) errorf(off int, format string, args ...any) *grammar.Diagnostic {
	if len(p.diags) == maxErrors {
		p.diags.Errorf(p.src.pos(off), "too many errors")
		p.stopped = true
	}
	if p.stopped {
		return &grammar.Diagnostic{}
	}
	return p.diags.Errorf(p.src.pos(off), format, args...)
}

// failf reports a mistake that may cause others in the same declaration.
func (p *parser) failf(off int, format string, args ...any) *grammar.Diagnostic {
	if p.quiet {
		return &grammar.Diagnostic{}
	}
	p.quiet = true
	return p.errorf(off, format, args...)
}

func (p *parser) expected(what string) *grammar.Diagnostic {
	p.reportFault()
	off := p.tok.start
	if p.atEnd() {
		off = p.prevEnd
	}
	return p.failf(off, "expected %s, found %s", what, p.found())
}

func (p *parser) found() string {
	switch {
	case !p.atEnd():
		return p.tok.describe()
	case p.oneLine:
		return "the end of the line"
	}
	return "the end of the " + [...]string{inDirective: "directive", inTag: "tags", inFile: "file"}[p.dialect]
}

// fix offers to replace some text, if it stands in one piece in its file.
func (p *parser) fix(d *grammar.Diagnostic, old span, replacement string) {
	start := p.src.pos(old.start)
	last := start
	last.Column += old.end - 1 - old.start
	if old.start == old.end || p.src.pos(old.end-1) == last {
		d.Fix = &grammar.Fix{Pos: start, Old: p.text[old.start:old.end], New: replacement}
	}
}

// isEquals reports whether t is "=", or what other notations have for it.
func isEquals(t token) bool { return t.is("=") || t.is("::=") || t.is(":=") || t.is("->") }

// startsDeclaration reports whether t begins Name<attributes> (. locals .) =.
func (l *lexer) startsDeclaration(t token) bool {
	if !t.isName() && t.kind != stringToken {
		return false
	}
	t = l.lex(t.end)
	if t.kind == attributesToken {
		t = l.lex(t.end)
	}
	if t.kind == actionToken {
		t = l.lex(t.end)
	}
	return isEquals(t)
}

// atBoundary reports whether the current declaration cannot go on here.
func (p *parser) atBoundary() bool {
	return p.atEnd() || p.atReservedWord() ||
		p.dialect != inTag && p.tok.first && p.tok.isName() && p.startsDeclaration(p.tok)
}

// equals reads the "=" of a declaration.
func (p *parser) equals(name string) {
	switch {
	case p.got("="):
	case isEquals(p.tok) || p.tok.is(":"):
		p.fix(p.errorf(p.tok.start, `expected "=" after %s, found %s`, name, p.found()), p.tok.span, "=")
		p.next()
	default:
		p.expected(`"=" after ` + name)
	}
}

// period reads the "." that ends the declaration of name.
func (p *parser) period(name string) {
	switch {
	case p.got("."):
	case p.tok.is(";"):
		p.fix(p.failf(p.tok.start, `expected "." to end the declaration of %s, found ";"`, name), p.tok.span, ".")
		p.next()
	case p.atBoundary():
		d := p.failf(p.prevEnd, `missing "." at the end of the declaration of %s`, name)
		p.fix(d, span{p.prevEnd, p.prevEnd}, " .")
	default:
		p.expected(fmt.Sprintf(`"." to end the declaration of %s`, name))
		p.skipDeclaration()
	}
}

// skipDeclaration moves to where the next declaration may start.
func (p *parser) skipDeclaration() {
	for !p.atBoundary() && !p.got(".") {
		p.next()
	}
}

// doc returns the text of the comments above t, without their brackets and
// without the rows of dashes or stars that decorate them.
func (p *parser) doc(t token) string {
	var lines []string
	for off := t.doc.start; off < t.doc.end; {
		end, _ := p.commentEnd(off)
		if end == off {
			off++
			continue
		}
		body, decoration := p.text[off+2:end], ""
		if p.text[off+1] == '*' {
			body, decoration = body[:max(len(body)-2, 0)], "* \t"
		}
		for line := range strings.SplitSeq(body, "\n") {
			line = strings.TrimSpace(strings.TrimLeft(line, decoration))
			if line == "" || strings.Trim(line, "-=*/_#~+ ") != "" {
				lines = append(lines, line)
			}
		}
		off = end
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
