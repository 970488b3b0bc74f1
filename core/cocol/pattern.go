package cocol

import (
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads what only the patterns of tokens and comments have.

// readPatterns lets slashes enclose regular expressions from the next token on, until the result is called.
func (p *parser) readPatterns() (done func()) {
	p.inPatterns = true
	return func() { p.inPatterns = false }
}

// patternItem = [ name ":" ] patternFactor [ "?" | "*" | "+" ] .
//
// The label takes the text of all the rounds.
func (p *parser) patternItem(c context) []*grammar.Expr {
	var label *grammar.Label
	labelStart := p.tok.start
	if p.atLabel() {
		label, _ = p.label()
	}
	start := p.tok.start
	e := p.patternFactor(c)
	switch {
	case e == nil && label != nil:
		p.expected("a name, a string or a bracket after " + p.text[labelStart:p.prevEnd])
		return nil
	case e == nil:
		p.stray(c)
		return nil
	}
	items := p.suffix(e, start, c)
	if label == nil {
		return items
	}
	if len(items) > 1 {
		items = []*grammar.Expr{{Op: grammar.Group, Pos: e.Pos, Items: []*grammar.Expr{join(grammar.Sequence, e.Pos, items)}}}
	}
	items[0].Label = label
	return items
}

// patternFactor returns nil, and consumes nothing, if none starts here.
func (p *parser) patternFactor(c context) *grammar.Expr {
	e := &grammar.Expr{Pos: p.pos()}
	switch t := p.tok; {
	case isOpener(t):
		return p.bracketed(c)
	case p.atCall("CONTEXT"):
		p.next()
		e.Op, e.Items = grammar.Context, p.bracketed(c).Items
	case p.atCall("UNTIL"):
		p.next()
		e.Op, e.Items = grammar.Until, p.bracketed(c).Items
	case t.is("ANY"), p.atCall("CHR"), p.atCall("UNICODE"), t.kind == stringToken && p.peek().is(".."):
		term, _ := p.setTerm()
		e.Op, e.Chars = grammar.Chars, &grammar.SetExpr{Terms: []grammar.SetTerm{term}}
	case t.kind == regexpToken:
		e.Op, e.Text = grammar.Regexp, p.next().text[1:len(t.text)-1]
	case t.kind == stringToken:
		return p.literal()
	case t.isName():
		e.Op, e.Text = grammar.Symbol, p.next().text
	default:
		return nil
	}
	return e
}

// regexpEnd returns the end of the regular expression whose first slash is at off, or 0.
// What has a blank inside both slashes is more likely an alternative, as in a / b / c.
func regexpEnd(text string, off int) int {
	inClass := false
	for i := off + 1; i < len(text) && text[i] != '\n'; i++ {
		switch rest := text[i:]; {
		case rest[0] == '\\' && !strings.HasPrefix(rest, "\\\n"):
			i++
		case inClass && strings.HasPrefix(rest, "[:"):
			if name, _, ok := strings.Cut(rest[:min(len(rest), len("[:^xdigit:]"))], ":]"); ok {
				i += len(name) + 1
			}
		case inClass:
			inClass = rest[0] != ']'
		case rest[0] == '[':
			// A bracket that stands first in a class is a member.
			first := strings.TrimPrefix(strings.TrimPrefix(rest[1:], "^"), "]")
			i, inClass = i+len(rest)-len(first)-1, true
		case rest[0] == '/' && text[off+1] == ' ' && text[i-1] == ' ':
			return 0
		case rest[0] == '/':
			return i + 1
		}
	}
	return 0
}
