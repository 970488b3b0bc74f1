package cocol

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// maxRepeated bounds the parts of what stands before a +, which is copied. Nested ones would double it each time.
const maxRepeated = 2000

// suffix reads a ?, * or + after the item e, which began at start, and returns the items that it stands for.
func (p *parser) suffix(e *grammar.Expr, start int, c context) []*grammar.Expr {
	mark := p.tok
	if !mark.is("*") && !mark.is("+") && !mark.is("?") {
		return []*grammar.Expr{e}
	}
	if mark.start > p.prevEnd && (startsPattern(p.peek()) || c == inComment) {
		return []*grammar.Expr{e} // between two items, it is more likely an operator that lacks its quotes
	}
	p.next()
	size := 0
	e.Walk(func(*grammar.Expr) bool {
		size++
		return true
	})
	switch {
	case p.g.Classic:
		p.refuseSuffix(e, span{start, mark.start}, mark)
	case slices.Contains([]grammar.Op{grammar.Action, grammar.Resolver, grammar.Sync, grammar.Prec, grammar.Context}, e.Op):
		p.errorf(mark.start, "%s matches no input, so it cannot take a %s", FormatExpr(e), mark.text)
		return []*grammar.Expr{e}
	case mark.is("+") && size > maxRepeated:
		p.errorf(mark.start, "the part before this + is too large to repeat; give it a name of its own")
		return []*grammar.Expr{e}
	}
	switch mark.text {
	case "?":
		return []*grammar.Expr{within(grammar.Option, e)}
	case "*":
		return []*grammar.Expr{within(grammar.Loop, e)}
	}
	return []*grammar.Expr{e, within(grammar.Loop, e.Clone())}
}

// within puts e in brackets, which take the place of its own round ones.
func within(op grammar.Op, e *grammar.Expr) *grammar.Expr {
	if e.Op == grammar.Group && e.Label == nil {
		return &grammar.Expr{Op: op, Pos: e.Pos, Items: e.Items}
	}
	return &grammar.Expr{Op: op, Pos: startOf(e), Items: []*grammar.Expr{e}}
}

// refuseSuffix tells the author of a classic grammar what to write instead.
func (p *parser) refuseSuffix(e *grammar.Expr, item span, mark token) {
	whole := strings.TrimSpace(oneLine(p.text[item.start:item.end]))
	inner := whole
	if e.Op == grammar.Group && strings.HasPrefix(whole, "(") && strings.HasSuffix(whole, ")") {
		inner = strings.TrimSpace(whole[1 : len(whole)-1])
	}
	meaning, spelling := "zero or more", "{ "+inner+" }"
	switch mark.text {
	case "?":
		meaning, spelling = "an optional part", "[ "+inner+" ]"
	case "+":
		meaning, spelling = "one or more", whole+" "+spelling
	}
	d := p.errorf(mark.start, "Cocol has no postfix %s; for %s, write %s", mark.text, meaning, spelling)
	p.fix(d, span{item.start, mark.end}, spelling)
}
