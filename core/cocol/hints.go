package cocol

import (
	"strings"
)

// This file explains mistakes, most of them habits from other notations:
// regular expressions, participle, yacc and BNF.

// stray reports and skips a token that cannot stand in an expression.
func (p *parser) stray(c context) {
	t := p.tok
	p.reportFault()
	switch {
	case t.is("(?=") || t.is("(?!"):
		if c == inRule {
			p.errorf(t.start, "Cocol has no lookahead group %s …); cocotag looks ahead by itself, and IF(condition) settles the rest", t.text)
		} else {
			p.errorf(t.start, "Cocol has no lookahead group %s …); write CONTEXT( … ) for text that must follow the token", t.text)
		}
		p.bracketed(c)
		return
	case t.is("(?:"):
		p.fix(p.errorf(t.start, "a group captures nothing by itself; write ( … )"), t.span, "(")
		p.bracketed(c)
		return
	case t.kind == actionToken:
		p.failf(t.start, `a pattern cannot hold an action; that of a pragma follows the final "."`)
	case t.kind == attributesToken && c == inRule:
		p.failf(t.start, `attributes must follow the name of a rule; names take no angle brackets, and the terminal is written "<"`)
	case t.kind == markToken:
		p.failf(t.start, "unexpected %s; %s", t.describe(), p.advice(t, c))
	case t.kind == numberToken:
		p.failf(t.start, "unexpected number; a literal is written in quotes, as in %q", t.text)
	default:
		p.failf(t.start, "unexpected %s; a literal is written in quotes", t.describe())
	}
	p.next()
}

// advice guesses what the stray mark t was meant to do.
func (p *parser) advice(t token, c context) string {
	literal := "as a literal it is written " + quote(t.text)
	switch t.text {
	case ")", "]", "}":
		return "no bracket is open, and " + literal
	case ".)":
		return `no action is open: one starts with "(."`
	case "!", "~", "^":
		if c != inRule {
			return `for all but some characters, declare a set such as other = ANY - "x"`
		}
		if t.is("!") && strings.HasSuffix(p.text[:t.start], ")") {
			return "Cocol cannot demand that a group is not empty: list its alternatives, as in ( a [ b ] | b )"
		}
		return `Cocol has no negation: ANY matches every token that nothing beside it takes, as in { ANY } ";"`
	case "+", "-":
		if c != inRule {
			return "sets are added and subtracted only where one is declared (chars, CHARACTERS), and " + literal
		}
	case "*", "?":
		if !p.g.Classic {
			return "it repeats an item, or makes it optional, only straight after that item, and " + literal
		}
	case "..":
		return "a range of characters, such as 'a'..'z', belongs in a set or a token"
	case "/":
		switch tight := !strings.HasPrefix(p.text[t.end:], " "); {
		case tight && c != inRule:
			return `a regular expression ends with a second / on its line, and each [ in it with a ]; ` + literal
		case tight && regexpEnd(p.text, t.start) > 0:
			return "a regular expression stands only in a pattern: declare a token for it"
		case c != inRule && strings.HasPrefix(p.text[t.start:], "/ /"):
			return `a blank is written " "`
		case c != inRule:
			return `alternatives are separated by "|", a regular expression that starts and ends with a blank is written /[ ]…/, and ` + literal
		}
		return `alternatives are separated by "|", and ` + literal
	case ",":
		return "the items of a sequence need no separator, and " + literal
	case "@":
		if c == inRule && p.dialect != inTag {
			return "it captures only in struct tags: write a label, as in name:ident"
		}
	case ".":
		if p.dialect == inTag {
			return "a tag has no final period, and " + literal
		}
	case "=", "::=", ":=":
		if p.dialect == inTag {
			return "a tag holds only the right side of a rule, and " + literal
		}
		if c == inRule && followsWord(p.text, t.start) {
			return "a label is written name:X, and " + literal
		}
		return `if a new declaration starts here, the one before lacks its final "."; ` + literal
	case "“", "”", "‘", "’":
		return `a string takes straight quotes, " or '`
	}
	return literal
}
