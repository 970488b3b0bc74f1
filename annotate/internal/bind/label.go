package bind

import (
	"go/scanner"
	"go/token"
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// A label is all the uses of one name, or all the captures of one tag, in a
// production. Its position is that of the first.
type label struct {
	grammar.Label
	nodes []*grammar.Expr
}

// labels lists the labels of e, each after those inside it.
func labels(e *grammar.Expr) []*label {
	var list []*label
	var visit func(*grammar.Expr)
	visit = func(e *grammar.Expr) {
		for _, item := range e.Items {
			visit(item)
		}
		if e.Label == nil {
			return
		}
		at := slices.IndexFunc(list, func(l *label) bool {
			return l.Name == e.Label.Name && (l.Name != "" || l.Field == e.Label.Field)
		})
		if at < 0 {
			at, list = len(list), append(list, &label{Label: *e.Label})
		}
		list[at].nodes = append(list[at].nodes, e)
	}
	visit(e)
	return list
}

// repeats reports whether one pass through p can meet l more than once.
func (l *label) repeats(p *grammar.Production) bool {
	return most(p.Body, func(e *grammar.Expr) (int, bool) { return 1, slices.Contains(l.nodes, e) }) == several
}

// Mentions returns the identifiers in a production's inline code.
func Mentions(p *grammar.Production) map[string]bool {
	names := map[string]bool{}
	scan := func(code *grammar.Code) {
		if code == nil {
			return
		}
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(code.Text)), []byte(code.Text), nil, 0)
		for previous := token.ILLEGAL; previous != token.EOF; {
			_, tok, text := s.Scan()
			if tok == token.IDENT && previous != token.PERIOD {
				names[text] = true
			}
			previous = tok
		}
	}
	scan(p.Locals)
	p.Body.Walk(func(e *grammar.Expr) bool {
		scan(e.Code)
		if e.Args != nil {
			scan(e.Args.Code)
		}
		return true
	})
	return names
}

// bindLabel sends the values of l to the slot, which is described as target.
// It prefers to store one value, and otherwise collects a slice.
func (b *binder) bindLabel(p *grammar.Production, l *label, slot *grammar.Slot, target string) {
	if slices.ContainsFunc(l.nodes, b.isDoubtful) {
		return
	}
	single := placer{binder: b, label: l, repeats: l.repeats(p), slot: slot, target: target, want: slot.Type}
	attempts := []placer{single}
	if elem := element(slot.Type); elem != nil {
		many := single
		many.want, many.many = elem, true
		// A []byte takes text, except from a run of numbers.
		if isBytes(slot.Type) && b.allTerminals(l, func(e *grammar.Expr) bool { return b.isPredeclared(e, grammar.IntToken) }) &&
			find(l.nodes[0], isLoop) != nil {
			attempts = nil
		}
		attempts = append(attempts, many)
	}
	var failure *fault
	for _, attempt := range attempts {
		if failure = attempt.placeAll(); failure == nil {
			slot.Many = attempt.many
			for _, change := range attempt.changes {
				change()
			}
			return
		}
	}
	d := b.report(failure)
	for _, node := range l.nodes {
		if ref := find(node, b.isValueless); ref != nil && ref.Pos == failure.pos {
			why := b.whyNoValue(b.rule(ref))
			d.Notef(why.pos, "%s", why.message)
		}
	}
}

func isLoop(e *grammar.Expr) bool { return e.Op == grammar.Loop }

// bindNatural binds a label that only inline code uses.
func (b *binder) bindNatural(p *grammar.Production, l *label) {
	var t types.Type
	many := l.repeats(p)
	for _, node := range l.nodes {
		many = many || isLoop(node) || b.countValues(node) == several
		node.Walk(func(e *grammar.Expr) bool {
			if rule := b.rule(e); b.isValued(e) && (t == nil || b.fit(rule, t) == nil) {
				t = b.naturalType(rule)
			}
			return true
		})
	}
	if failure := b.runtimeType("Error"); t == nil && failure != nil && b.isError(l.nodes[0]) {
		t = types.NewPointer(failure)
	}
	if t == nil && b.g.HasLexer() {
		t = b.lexedType(b.declaration(l.nodes[0]))
	}
	if t == nil {
		t = stringType
	}
	if many {
		t = types.NewSlice(t)
	}
	b.bindLabel(p, l, &grammar.Slot{Name: l.Name, Type: t}, "label "+l.Name)
}
