package bind

import (
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// A supply says where a production without a method gets its value.
type supply struct {
	refs     []*grammar.Expr // at most one is met on any path
	optional bool            // some path meets none
	lack     *fault          // an alternative that matches input but has no value
	excess   *fault          // an alternative with several
}

func (b *binder) supply(body *grammar.Expr) supply {
	var s supply
	b.gather(body, &s)
	return s
}

func (b *binder) gather(e *grammar.Expr, s *supply) {
	switch values := b.countValues(e); {
	case e.Op == grammar.Choice || e.Op == grammar.Group || e.Op == grammar.Option:
		s.optional = s.optional || e.Op == grammar.Option
		for _, item := range e.Items {
			b.gather(item, s)
		}
	case values == 0:
		s.optional = true
		matches := find(e, func(e *grammar.Expr) bool {
			return e.Op == grammar.Symbol && !b.isPredeclared(e, grammar.EOFToken) || e.Op == grammar.Literal || e.Op == grammar.Any
		})
		if s.lack == nil && matches != nil && find(e, b.isError) == nil && !b.isDoubtful(e) {
			s.lack = faultf(e.Pos, "this alternative has no method, and no rule value to pass on")
		}
	case values == several:
		s.optional = true
		if s.excess == nil {
			s.excess = faultf(e.Pos, "this alternative has no method, and more than one rule value to pass on")
		}
	case e.Op == grammar.Symbol:
		s.refs = append(s.refs, e)
	default:
		b.gather(e.Items[slices.IndexFunc(e.Items, func(e *grammar.Expr) bool { return b.countValues(e) > 0 })], s)
	}
}

func (b *binder) isError(e *grammar.Expr) bool { return b.isPredeclared(e, grammar.ErrorToken) }

// countValues counts the rule values on a path through e. An alternative with
// error in it has none.
func (b *binder) countValues(e *grammar.Expr) int {
	return most(e, func(e *grammar.Expr) (int, bool) {
		if b.isValued(e) {
			return 1, true
		}
		return 0, e.Op == grammar.Sequence && slices.ContainsFunc(e.Items, b.isError)
	})
}

// bindBare binds a production without a method.
func (b *binder) bindBare(rule *grammar.Rule, p *grammar.Production) {
	mentioned := Mentions(p)
	for _, l := range labels(p.Body) {
		switch {
		case mentioned[l.Name]:
			b.bindNatural(p, l)
		case b.Methods != nil && !b.Damaged[rule] && !b.g.Syntax.Uses(rule.Name, &l.Label):
			b.diags.Errorf(l.Pos, "label %s goes nowhere: this declaration has no method, and no inline code uses it", l.Name).
				Notef(grammar.Pos{}, "drop the label, or move the directive to a method with a parameter %s", l.Name)
		}
	}
	refs := b.supply(p.Body).refs
	if rule.Type == nil || len(refs) == 0 {
		return
	}
	// A reference has one capture, so a label for inline code lends its slot.
	slot := &grammar.Slot{Name: "value", Type: rule.Type}
	for mentioned[slot.Name] {
		slot.Name += "_"
	}
	if i := slices.IndexFunc(refs, func(e *grammar.Expr) bool { return e.Capture != nil }); i >= 0 {
		slot = refs[i].Capture.Slot
		slot.Type = rule.Type
	}
	for _, ref := range refs {
		if ref.Capture != nil && (ref.Capture.Slot != slot || slot.Many) {
			b.diags.Errorf(ref.Pos, "the value of %s is passed on under two labels; use one, or add a method", ref.Text)
		} else if ref.Capture = b.fit(b.rule(ref), rule.Type); ref.Capture != nil {
			ref.Capture.Slot = slot
		}
	}
	p.Handler = &grammar.Handler{Pass: slot}
}

// checkSupplies reports alternatives that cannot give their rule a value, where
// the value is used.
func (b *binder) checkSupplies() {
	seen := map[*grammar.Rule]bool{}
	var check func(rule *grammar.Rule, use grammar.Pos)
	check = func(rule *grammar.Rule, use grammar.Pos) {
		if seen[rule] || b.Structs[rule] != nil || b.Damaged[rule] {
			return
		}
		seen[rule] = true
		for _, p := range rule.Productions {
			for _, f := range b.shortfalls(rule, p, use.Line > 0) {
				if d := b.report(f); use.Line > 0 {
					d.Notef(use, "the value of %s is used here", rule.Name)
				}
			}
			if b.Methods[p] == nil && use.Line > 0 {
				for _, ref := range b.supply(p.Body).refs {
					check(b.rule(ref), ref.Pos)
				}
			}
		}
	}
	for _, rule := range b.g.Rules {
		if use, ok := b.needed[rule]; ok {
			check(rule, use)
		}
	}
	for _, rule := range b.g.Rules {
		if rule.Type != nil && (b.starts[rule] || b.Interfaces[rule] != nil) {
			check(rule, grammar.Pos{})
		}
	}
}

// shortfalls lists why p may not yield its rule's value. Where only Parse
// returns that value, an alternative that has none at all gives the zero value.
func (b *binder) shortfalls(rule *grammar.Rule, p *grammar.Production, labelled bool) []*fault {
	if b.Methods[p] != nil {
		if call := b.calls[p]; labelled && call.Result == nil && find(p.Body, b.isError) == nil {
			return []*fault{faultf(call.Pos, "%s returns no value, but rule %s has type %s", call.Name, rule.Name, b.spell(rule.Type))}
		}
		return nil
	}
	var faults []*fault
	s := b.supply(p.Body)
	if !labelled {
		s.lack = nil
	}
	for _, f := range []*fault{s.lack, s.excess} {
		if f != nil {
			faults = append(faults, f.advise("put it on a method that returns %s, the type of %s", b.spell(rule.Type), rule.Name))
		}
	}
	for _, ref := range s.refs {
		if b.fit(b.rule(ref), rule.Type) == nil {
			faults = append(faults, b.misfit(ref, rule))
		}
	}
	return faults
}

func (b *binder) misfit(ref *grammar.Expr, rule *grammar.Rule) *fault {
	value := b.naturalType(b.rule(ref))
	if iface, ok := rule.Type.Underlying().(*types.Interface); ok {
		if method, _ := types.MissingMethod(value, iface, true); method != nil {
			return faultf(ref.Pos, "%s does not implement %s: it lacks the method %s", b.spell(value), b.spell(rule.Type), method.Name())
		}
	}
	return faultf(ref.Pos, "%s has type %s, which cannot be passed on as %s, the type of %s", ref.Text, b.spell(value), b.spell(rule.Type), rule.Name)
}

// whyNoValue explains a rule that has no type.
func (b *binder) whyNoValue(rule *grammar.Rule) *fault {
	if f := b.causes[rule]; f != nil {
		return f
	}
	var first *grammar.Expr
	for _, p := range rule.Productions {
		if call := b.calls[p]; call != nil {
			return faultf(call.Pos, "its method %s returns none", call.Name)
		}
		for _, ref := range b.supply(p.Body).refs {
			if first == nil {
				first = ref
			} else if t := b.naturalType(b.rule(first)); b.fit(b.rule(ref), t) == nil {
				return faultf(ref.Pos, "%s has type %s and %s has type %s; declare the rule on an interface that both implement",
					first.Text, b.spell(t), ref.Text, b.spell(b.naturalType(b.rule(ref))))
			}
		}
	}
	return faultf(rule.Pos, "it has no method that returns one, and is more than a group of terminals")
}
