package bind

import (
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// A placer is one attempt to push a label down to the nodes that capture for
// it. It changes nothing until the attempt has succeeded.
type placer struct {
	*binder
	label   *label
	repeats bool
	slot    *grammar.Slot
	target  string     // the slot, in words
	many    bool       // each capture appends
	want    types.Type // of one capture
	changes []func()
}

func (p *placer) placeAll() *fault {
	for _, node := range p.label.nodes {
		if f := p.placeNode(node); f != nil {
			return f
		}
	}
	// A flag may be set twice, as in { "public" | "static" }.
	if p.repeats && !p.many && !(isBasic(p.want, types.IsBoolean) && p.allTerminals(p.label, func(e *grammar.Expr) bool { return !p.isTruth(e) })) {
		return p.needsSlice(p.label.Pos)
	}
	return nil
}

// placeNode places one use of the label. In a list, a part that must be parsed
// gives its element even if it matches nothing, so that the later ones keep their places.
func (p *placer) placeNode(e *grammar.Expr) *fault {
	if !p.many || !p.repeats || e.Op == grammar.Option || isLoop(e) || !p.canBeEmpty(e) || p.countValues(e) == several {
		return p.place(e)
	}
	inner := *p
	inner.slot, inner.changes = &grammar.Slot{Name: p.slot.Name + "Item", Type: p.want}, nil
	inner.many, inner.repeats = false, false
	if f := inner.place(e); f != nil {
		return f
	}
	p.changes = append(p.changes, inner.changes...)
	p.changes = append(p.changes, func() {
		enclose(e)
		e.Capture = &grammar.Capture{Slot: p.slot, Convert: grammar.RuleValue, Type: p.want, Element: inner.slot}
	})
	return nil
}

// canBeEmpty reports whether e can pass with no terminal and no rule's value.
func (b *binder) canBeEmpty(e *grammar.Expr) bool {
	switch rule := b.rule(e); {
	case rule != nil:
		return !b.isValued(e) && !b.isValueless(e) && slices.ContainsFunc(rule.Productions, func(p *grammar.Production) bool { return b.canBeEmpty(p.Body) })
	case e.Op == grammar.Option || isLoop(e):
		return true
	case e.Op == grammar.Choice:
		return slices.ContainsFunc(e.Items, b.canBeEmpty)
	}
	return !b.isTerminal(e) && !slices.ContainsFunc(e.Items, func(item *grammar.Expr) bool { return !b.canBeEmpty(item) })
}

// enclose makes e a group without a capture, if it is none.
func enclose(e *grammar.Expr) {
	if e.Op != grammar.Group || e.Capture != nil {
		inner := *e
		inner.Label = nil
		*e = grammar.Expr{Op: grammar.Group, Pos: e.Pos, Label: e.Label, Items: []*grammar.Expr{&inner}}
	}
}

func (p *placer) needsSlice(pos grammar.Pos) *fault {
	f := faultf(pos, "%s can receive more than one value, so it must be a slice, not %s", p.target, p.spell(p.slot.Type))
	if !isBasic(p.slot.Type, types.IsString) || slices.ContainsFunc(p.label.nodes, func(e *grammar.Expr) bool { return find(e, p.isValued) != nil }) {
		return f.advise("make it []%s", p.spell(p.slot.Type))
	}
	group := p.label.Name + `:( ident { "." ident } )`
	if p.label.Name == "" {
		group = "@( ident { '.' ident } )"
	}
	return f.advise("make it []%s; or, to join the texts, capture one group, as in %s", p.spell(p.slot.Type), group)
}

// place captures the rule values in e or, where there are none, its terminals.
func (p *placer) place(e *grammar.Expr) *fault {
	if find(e, p.isValued) == nil {
		if ref := find(e, p.isValueless); ref != nil {
			return faultf(ref.Pos, "rule %s has no value to give to %s", ref.Text, p.target)
		}
		return p.placeTerminals(e, p.many && (!p.repeats || isLoop(e)))
	}
	if rule := p.rule(e); rule != nil {
		return p.placeValue(e, rule)
	}
	for _, item := range e.Items {
		if e.Op == grammar.Sequence && find(item, p.isValued) == nil {
			continue // punctuation
		}
		if f := p.place(item); f != nil {
			return f
		}
	}
	if !p.many && most(e, func(e *grammar.Expr) (int, bool) { return 1, p.isValued(e) }) == several {
		return p.needsSlice(e.Pos)
	}
	return nil
}

func (p *placer) placeValue(e *grammar.Expr, rule *grammar.Rule) *fault {
	capture := p.fit(rule, p.want)
	if capture == nil {
		f := faultf(e.Pos, "rule %s has type %s, which does not fit %s, of type %s", rule.Name, p.spell(rule.Type), p.target, p.spell(p.slot.Type))
		if p.many && p.fit(rule, p.slot.Type) != nil {
			f.advise("it can receive more than one value, so make it []%s", p.spell(rule.Type))
		}
		return f
	}
	p.changes = append(p.changes, func() {
		if _, ok := p.needed[rule]; !ok {
			p.needed[rule] = e.Pos
		}
	})
	return p.store(e, capture)
}

func (p *placer) store(e *grammar.Expr, capture *grammar.Capture) *fault {
	if e.Capture != nil {
		return labelledTwice(e)
	}
	capture.Slot = p.slot
	p.changes = append(p.changes, func() { e.Capture = capture })
	return nil
}

func labelledTwice(e *grammar.Expr) *fault {
	return faultf(e.Pos, "this value has two labels, one inside the other; keep one")
}

// placeTerminals captures a group of terminals. With split, each pass through a
// loop in it is a value of its own.
func (p *placer) placeTerminals(e *grammar.Expr, split bool) *fault {
	count := p.countTerminals(e)
	shared := find(e, func(inner *grammar.Expr) bool { return inner != e && inner.Label != nil }) != nil
	switch {
	case count == 0:
		if e.Label != nil {
			return faultf(e.Pos, "nothing here matches input, so there is no value for %s", p.target)
		}
		return nil
	case p.isTerminal(e):
		capture, f := p.convert(e)
		if f != nil {
			return f
		}
		return p.store(e, capture)
	case p.rule(e) != nil:
		if e.Expansion != nil {
			return labelledTwice(e)
		}
		expansion := p.expand(p.rule(e))
		p.changes = append(p.changes, func() { e.Expansion = expansion })
		f := p.placeTerminals(expansion, split)
		if f != nil {
			f.pos = e.Pos
		}
		return f
	case split && isLoop(e):
		return p.placeTerminals(e.Items[0], false)
	case split && e.Op == grammar.Sequence && count == several && find(e, isLoop) != nil:
		return faultf(e.Pos, "these terminals would be joined into one element of %s", p.target).
			advise("mark each element, as in %s", p.eachElement())
	case !shared && (count == 1 || split && e.Op != grammar.Sequence && find(e, isLoop) != nil), e.Op == grammar.Option:
		for _, item := range e.Items {
			if f := p.placeTerminals(item, split); f != nil {
				return f
			}
		}
		return nil
	}
	return p.join(e)
}

func (p *placer) eachElement() string {
	if p.label.Name == "" {
		return "@ident { ',' @ident }"
	}
	return p.label.Name + `:ident { "," ` + p.label.Name + ":ident }"
}

// join captures the texts of all the terminals in e as one.
func (p *placer) join(e *grammar.Expr) *fault {
	capture, f := p.convert(e)
	if f != nil {
		return f
	}
	capture.Slot, capture.Joined = p.slot, true
	p.changes = append(p.changes, func() {
		p.expandAll(e)
		enclose(e)
		e.Capture = capture
	})
	return nil
}
