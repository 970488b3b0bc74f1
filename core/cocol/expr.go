package cocol

import (
	"slices"
	"sort"

	"github.com/cocotag/cocotag/core/grammar"
)

// A context tells what an expression is part of.
type context int

const (
	inRule context = iota
	inPattern
	inComment // a pattern that no period ends
)

var brackets = map[string]struct {
	op     grammar.Op
	closer string
}{
	"(": {grammar.Group, ")"},
	"[": {grammar.Option, "]"},
	"{": {grammar.Loop, "}"},
}

// expression = sequence { "|" sequence } .
func (p *parser) expression(c context) *grammar.Expr {
	alternatives := []*grammar.Expr{p.sequence(c)}
	start := startOf(alternatives[0])
	for p.got("|") {
		alternatives = append(alternatives, p.sequence(c))
	}
	return join(grammar.Choice, start, alternatives)
}

// sequence = { item } .
func (p *parser) sequence(c context) *grammar.Expr {
	start := p.pos()
	if p.atEnd() {
		start = p.src.pos(p.prevEnd)
	}
	var items []*grammar.Expr
	for !p.endsSequence(c) {
		items = append(items, p.item(c)...)
	}
	return join(grammar.Sequence, start, items)
}

func join(op grammar.Op, pos grammar.Pos, items []*grammar.Expr) *grammar.Expr {
	if len(items) == 1 {
		return items[0]
	}
	return &grammar.Expr{Op: op, Pos: pos, Items: items}
}

// startOf returns the place where e starts, with its label.
func startOf(e *grammar.Expr) grammar.Pos {
	if e.Label != nil {
		return e.Label.Pos
	}
	return e.Pos
}

func (p *parser) endsSequence(c context) bool {
	switch t := p.tok; {
	case t.is("|"), p.atBoundary():
		return true
	case t.is(".") || t.is(";"):
		return p.dialect != inTag && p.endsDeclaration()
	case isCloser(t):
		return len(p.open) > 0
	case c == inComment:
		isWord := t.kind == wordToken && slices.Contains([]string{"FROM", "TO", "NESTED", "to", "nested"}, t.text)
		return isWord && !p.declared[t.text] && !p.atLabel() || p.atOnly() || p.atListEnd() || !startsPattern(t) && len(p.open) == 0
	}
	return false
}

// endsDeclaration tells a final "." or ";" from one that lacks its quotes.
func (p *parser) endsDeclaration() bool {
	after := p.peek()
	last := after.first || after.kind == endToken
	if p.tok.is(";") {
		return last && len(p.open) == 0 && !after.is(".") && !after.is("|")
	}
	if last || isReserved(after) || p.startsDeclaration(after) {
		return true
	}
	qualifies := after.kind == wordToken && after.start == p.tok.end && followsWord(p.text, p.tok.start) // as in pkg.Type
	return len(p.open) == 0 && (!qualifies || isSection(after))
}

func isCloser(t token) bool { return t.is(")") || t.is("]") || t.is("}") }

func isOpener(t token) bool { return t.is("(") || t.is("[") || t.is("{") }

func startsPattern(t token) bool {
	return t.isName() || t.kind == stringToken || t.kind == regexpToken || isOpener(t)
}

// item = [ label ] factor [ "?" | "*" | "+" ] .
//
// It consumes at least one token, and returns nil if that starts no item.
func (p *parser) item(c context) []*grammar.Expr {
	if c != inRule {
		return p.patternItem(c)
	}
	start := p.tok.start
	e := p.labelled()
	if e == nil {
		if p.tok.start == start {
			p.stray(c)
		}
		return nil
	}
	return p.suffix(e, start, c)
}

// labelled = [ "WEAK" ] [ label ] [ "WEAK" ] factor .
func (p *parser) labelled() *grammar.Expr {
	weak := p.tok
	isWeak := !p.atLabel() && p.got("WEAK")
	labelStart := p.tok.start
	label, whole := p.label()
	start := p.pos()
	if !isWeak {
		weak = p.tok
		isWeak = !whole && p.got("WEAK")
	}

	var e *grammar.Expr
	if whole {
		e = &grammar.Expr{Op: grammar.Symbol, Pos: label.Pos, Args: p.optionalAttributes()}
	} else if !p.atBoundary() {
		e = p.factor()
	}
	switch {
	case e == nil && isWeak:
		p.expected("a terminal after WEAK")
		return nil
	case e == nil && label != nil:
		p.expected("a name, a string or a bracket after " + p.text[labelStart:p.prevEnd])
		return nil
	case e == nil:
		return nil
	}

	if isWeak && e.Op != grammar.Symbol && e.Op != grammar.Literal {
		p.failf(weak.start, "WEAK must stand before a single terminal")
	} else if isWeak {
		if e.Weak, e.Pos = true, start; label == nil {
			e.Pos = p.src.pos(weak.start)
		}
	}
	if label != nil && slices.Contains([]grammar.Op{grammar.Action, grammar.Resolver, grammar.Sync, grammar.Prec}, e.Op) {
		p.errorf(labelStart, "%s matches no input, so it has no value to capture", FormatExpr(e))
	} else {
		e.Label = label
	}
	return e
}

func (p *parser) atLabel() bool { return p.tok.isName() && p.peek().is(":") }

// label = name ":" | "@" | "@@" .
//
// The last is a whole item by itself.
func (p *parser) label() (label *grammar.Label, whole bool) {
	t := p.tok
	switch {
	case p.atLabel():
		p.next()
		p.next()
		if p.dialect == inTag {
			d := p.errorf(t.start, "a tag has no labels; write @ in place of %s: to capture into this field", t.text)
			p.fix(d, span{t.start, p.prevEnd}, "@")
			return p.fieldLabel(t.start), false
		}
		return &grammar.Label{Name: t.text, Pos: p.src.pos(t.start)}, false
	case t.is("@") && p.dialect == inTag:
		p.next()
		return p.fieldLabel(t.start), p.tok.start == t.end && p.got("@")
	}
	return nil, false
}

func (p *parser) fieldLabel(off int) *grammar.Label {
	return &grammar.Label{Pos: p.src.pos(off), Field: sort.SearchInts(p.tagStarts, off+1) - 1}
}

// factor returns nil, and consumes nothing, if none starts here.
func (p *parser) factor() *grammar.Expr {
	e := &grammar.Expr{Pos: p.pos()}
	switch t := p.tok; {
	case isOpener(t):
		return p.bracketed(inRule)
	case t.kind == actionToken:
		e.Op, e.Code = grammar.Action, p.optionalAction()
	case p.got("ANY"):
		e.Op = grammar.Any
	case p.got("SYNC"):
		e.Op = grammar.Sync
	case p.atCall("IF"):
		e.Op, e.Code = grammar.Resolver, p.condition()
	case p.atCall("PREC") && (!p.g.Classic || p.peek().start == t.end): // older files may have such a rule
		p.next()
		p.next()
		if operator := p.terminal(); operator != nil {
			e.Op, e.Text = grammar.Prec, operator.Text
		}
		if p.got(",") {
			if operator := p.terminal(); operator != nil {
				e.Right = operator.Text
			}
		}
		p.want(")")
	case t.kind == stringToken:
		return p.literal()
	case t.isName():
		e.Op, e.Text = grammar.Symbol, p.next().text
		e.Args = p.optionalAttributes()
	default:
		return nil
	}
	return e
}

// atCall reports whether word and "(" come next, and the grammar has not taken
// the word for a name of its own.
func (p *parser) atCall(word string) bool {
	return p.tok.is(word) && !p.declared[word] && p.peek().is("(")
}

func (p *parser) literal() *grammar.Expr {
	t := p.next()
	if t.text == "" {
		p.failf(t.start, "a literal cannot be empty; for a part that may be left out, write [ … ]")
		return &grammar.Expr{Op: grammar.Group, Pos: p.src.pos(t.start), Items: []*grammar.Expr{{Pos: p.src.pos(t.start)}}}
	}
	return &grammar.Expr{Op: grammar.Literal, Pos: p.src.pos(t.start), Text: t.text}
}

// bracketed = "(" expression ")" | "[" expression "]" | "{" expression "}" .
func (p *parser) bracketed(c context) *grammar.Expr {
	opener := p.next()
	pair := brackets[opener.text[:1]]
	e := &grammar.Expr{Op: pair.op, Pos: p.src.pos(opener.start)}
	if len(p.open) == maxNesting {
		p.errorf(opener.start, "brackets are nested more than %d deep", maxNesting)
		p.quiet = true
		for !p.atBoundary() && !p.tok.is(".") {
			p.next()
		}
		e.Items = []*grammar.Expr{{Pos: e.Pos}}
		return e
	}

	p.open = append(p.open, opener)
	e.Items = []*grammar.Expr{p.expression(c)}
	p.open = p.open[:len(p.open)-1]
	if !p.got(pair.closer) {
		p.expected(`"`+pair.closer+`"`).Notef(e.Pos, "to close this %q", opener.text)
		closesOuter := slices.ContainsFunc(p.open, func(t token) bool { return p.tok.is(brackets[t.text[:1]].closer) })
		if isCloser(p.tok) && !closesOuter {
			p.next()
		}
	}
	return e
}

// condition = "IF" "(" code ")" .
func (p *parser) condition() *grammar.Code {
	p.next()
	opener := p.tok
	end, closed := conditionEnd(p.text, opener.end)
	code := p.src.code(opener.end, end)
	switch {
	case !closed:
		p.errorf(opener.start, `the condition of IF is not closed; expected ")"`)
		p.quiet = true
		p.seek(end)
		return code
	case code.Text == "":
		p.errorf(end, "expected a condition after IF(")
	}
	p.seek(end + 1)
	return code
}

func (p *parser) optionalAction() *grammar.Code {
	if p.tok.kind != actionToken {
		return nil
	}
	t := p.next()
	return p.src.code(t.inner.start, t.inner.end)
}

func (p *parser) optionalAttributes() *grammar.Attributes {
	if p.tok.kind != attributesToken {
		return nil
	}
	return p.src.attributes(p.next().inner)
}

// terminal = name | string .
func (p *parser) terminal() *grammar.Expr {
	e := &grammar.Expr{Op: grammar.Symbol, Pos: p.pos()}
	switch {
	case p.tok.kind == stringToken && p.tok.text != "":
		e.Op = grammar.Literal
	case p.tok.kind == markToken:
		p.failf(p.tok.start, "expected a terminal, found %s; a literal is written in quotes", p.found())
		return nil
	case !p.tok.isName() || p.atReservedWord():
		p.expected("a string or the name of a token")
		return nil
	}
	e.Text = p.next().text
	return e
}
