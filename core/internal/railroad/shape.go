package railroad

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// A shape is what a diagram shows of an expression.
type shape struct {
	form  form
	items []shape
	label label
}

type form int

const (
	inRow       form = iota // the items one after another; a plain line if there are none
	oneOf                   // one of the items
	optional                // its item, or a bypass
	repeated                // its first item, and the second between rounds
	labelledBox             // the label
)

// A label is the content of a box.
type label struct {
	Text   string
	Style  style
	Link   string // the id of the section that it leads to, if any
	Marked bool   // a conflict points here
}

// A style is a CSS class of boxes.
type style string

const (
	ruleStyle    style = "rule"
	tokenStyle   style = "token"
	literalStyle style = "literal"
	setStyle     style = "set"
	remarkStyle  style = "remark"
)

func boxed(text string, s style, link string) shape {
	return shape{form: labelledBox, label: label{Text: text, Style: s, Link: link}}
}

func (s shape) isEmpty() bool { return s.form == inRow && len(s.items) == 0 }

// row joins shapes in sequence, and turns X { sep X } into one loop.
func row(parts ...shape) shape {
	var items []shape
	for _, part := range parts {
		for _, item := range part.as(inRow) {
			items = rollUp(append(items, item))
		}
	}
	if len(items) == 1 {
		return items[0]
	}
	return shape{form: inRow, items: items}
}

// rollUp merges a final loop with the copy of its body before it. A separator
// is drawn on the way back, so it must read the same in both directions.
func rollUp(items []shape) []shape {
	before, last := items[:len(items)-1], items[len(items)-1]
	if last.form != optional || last.items[0].form != repeated || !last.items[0].items[1].isEmpty() {
		return items
	}
	body := last.items[0].items[0].as(inRow)
	for skip := 0; skip < min(2, len(body)) && (skip == 0 || body[0].form == labelledBox); skip++ {
		if start := len(before) - len(body[skip:]); start >= 0 && reflect.DeepEqual(before[start:], body[skip:]) {
			return append(before[:start], shape{form: repeated, items: []shape{row(body[skip:]...), row(body[:skip]...)}})
		}
	}
	return items
}

// as returns the items of s if it has that form, or else s alone.
func (s shape) as(f form) []shape {
	if s.form == f {
		return s.items
	}
	return []shape{s}
}

// combine returns the shape of an expression or pattern with those items.
func combine(op grammar.Op, items []shape) shape {
	if op == grammar.Choice {
		var all []shape
		for _, item := range items {
			all = append(all, item.as(oneOf)...)
		}
		if len(all) < 2 {
			return row(all...)
		}
		return shape{form: oneOf, items: all}
	}
	body := row(items...)
	switch {
	case body.isEmpty():
	case op == grammar.Option:
		return shape{form: optional, items: []shape{body}}
	case op == grammar.Loop:
		return shape{form: optional, items: []shape{{form: repeated, items: []shape{body, {}}}}}
	case op == grammar.Until:
		return row(boxed("any text, up to and including", remarkStyle, ""), body)
	case op == grammar.Context:
		return row(boxed("if followed by", remarkStyle, ""), body)
	}
	return body
}

// exprShape returns the shape of e, with the boxes of its leaves from resolve.
// Actions and recovery marks do not change the language, and are left out.
func (p *pager) exprShape(e *grammar.Expr, resolve func(*grammar.Expr) shape) shape {
	if e == nil {
		return shape{}
	}
	var s shape
	switch e.Op {
	case grammar.Symbol, grammar.Literal:
		s = resolve(e)
	case grammar.Any:
		s = boxed("ANY", setStyle, "")
	case grammar.Chars, grammar.Regexp:
		s = boxed(cocol.FormatExpr(e), setStyle, "")
	case grammar.Resolver:
		s = boxed(cocol.FormatExpr(e), remarkStyle, "")
	default:
		items := make([]shape, len(e.Items))
		for i, item := range e.Items {
			items[i] = p.exprShape(item, resolve)
		}
		return combine(e.Op, items)
	}
	s.label.Marked = p.marked[e.Pos]
	return s
}

// literalBox shows text bare, unless only quotes would make it visible.
func literalBox(text string) shape {
	if text == "" || slices.ContainsFunc([]rune(text), func(r rune) bool { return r == ' ' || !strconv.IsPrint(r) }) {
		text = strconv.Quote(text)
	}
	return boxed(text, literalStyle, "")
}

// predeclaredShape returns the shape of a predeclared token's pattern, which
// has no source to take the names of sets from.
func predeclaredShape(p *check.Pattern) shape {
	if p.Op != grammar.Chars {
		items := make([]shape, len(p.Items))
		for i, item := range p.Items {
			items[i] = predeclaredShape(item)
		}
		return combine(p.Op, items)
	}
	text := p.Set.String()
	switch isLetters := p.Set.Contains('é') && !p.Set.Contains(' '); {
	case p.Set.Size() == 1:
		return literalBox(string(p.Set[0].Lo))
	case p.Set.Equal(runeset.Of("0123456789")):
		text = "digit"
	case p.Set.Equal(runeset.Of("0123456789abcdefABCDEF")):
		text = "hex"
	case isLetters && p.Set.Contains('0'):
		text = "letter or digit"
	case isLetters:
		text = "letter"
	}
	return boxed(text, setStyle, "")
}
