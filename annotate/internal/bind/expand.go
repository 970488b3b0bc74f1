package bind

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// countTerminals counts those on a path through a group of terminals.
func (b *binder) countTerminals(e *grammar.Expr) int {
	return most(e, func(e *grammar.Expr) (int, bool) {
		rule := b.rule(e)
		if rule == nil {
			return 1, b.isTerminal(e)
		}
		n := 0
		for _, p := range rule.Productions {
			n = max(n, b.countTerminals(p.Body))
		}
		return n, true
	})
}

// isValueless reports whether e refers to a rule that a label can get nothing from.
func (b *binder) isValueless(e *grammar.Expr) bool {
	rule := b.rule(e)
	return rule != nil && rule.Type == nil && b.textSize(rule) > maxTextSize
}

// maxTextSize bounds an expansion, which nested rules could make exponential.
const maxTextSize = 10_000

// textSize counts the nodes in the expansion of a rule that stands for a group
// of terminals. For any other rule it is above maxTextSize.
func (b *binder) textSize(rule *grammar.Rule) int {
	if size, ok := b.sizes[rule]; ok {
		return size
	}
	b.sizes[rule] = maxTextSize + 1 // as it stays if the rule is recursive
	if rule.Type != nil || rule.Attributes != nil ||
		slices.ContainsFunc(rule.Productions, func(p *grammar.Production) bool { return b.Methods[p] != nil || p.Locals != nil }) {
		return b.sizes[rule]
	}
	size := 0
	for _, p := range rule.Productions {
		p.Body.Walk(func(e *grammar.Expr) bool {
			size++
			if e.Label != nil {
				size += maxTextSize
			} else if inner := b.rule(e); inner != nil {
				size += b.textSize(inner)
			}
			return size <= maxTextSize
		})
	}
	b.sizes[rule] = min(size, maxTextSize+1)
	return b.sizes[rule]
}

// expand returns a copy of the body of a rule of terminals.
func (b *binder) expand(rule *grammar.Rule) *grammar.Expr {
	choice := &grammar.Expr{Op: grammar.Choice, Pos: rule.Pos}
	for _, p := range rule.Productions {
		if body := clone(p.Body); body.Op == grammar.Choice {
			choice.Items = append(choice.Items, body.Items...)
		} else {
			choice.Items = append(choice.Items, body)
		}
	}
	if len(choice.Items) == 1 {
		choice = choice.Items[0]
	}
	return &grammar.Expr{Op: grammar.Group, Pos: choice.Pos, Items: []*grammar.Expr{choice}}
}

// expandAll leaves only terminals to be parsed within e.
func (b *binder) expandAll(e *grammar.Expr) {
	e.Walk(func(e *grammar.Expr) bool {
		if rule := b.rule(e); rule != nil && e.Expansion == nil {
			e.Expansion = b.expand(rule)
			b.expandAll(e.Expansion)
		}
		return true
	})
}

func clone(e *grammar.Expr) *grammar.Expr {
	c := *e
	c.Items = nil
	for _, item := range e.Items {
		c.Items = append(c.Items, clone(item))
	}
	return &c
}
