package bind

import (
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// inferTypes sets Rule.Type. Alternatives without a method pass values on, so
// the types of recursive rules are found by iteration.
func (b *binder) inferTypes() {
	for rule, s := range b.Structs {
		rule.Type = s.Type
		if b.starts[rule] || needsAddress(s) {
			rule.Type = types.NewPointer(s.Type)
		}
	}
	for rule, t := range b.Interfaces {
		rule.Type = t
	}
	open := slices.DeleteFunc(b.postorder(), func(rule *grammar.Rule) bool { return rule.Type != nil })
	for range len(open) + 2 {
		changed := false
		for _, rule := range open {
			t := b.infer(rule)
			changed = changed || (t == nil) != (rule.Type == nil) || t != nil && !types.Identical(t, rule.Type)
			rule.Type = t
		}
		if !changed {
			break
		}
	}
	for _, rule := range b.g.Rules {
		b.checkResults(rule)
	}
}

func needsAddress(s *Struct) bool {
	return slices.ContainsFunc(s.Actions, func(f *Func) bool { return pointee(f.Obj.Signature().Recv().Type()) != nil }) ||
		slices.ContainsFunc(s.Fields, func(f *Field) bool { return f.Embedded != nil && needsAddress(f.Embedded) })
}

// postorder lists each rule after those it refers to, recursion aside.
func (b *binder) postorder() []*grammar.Rule {
	var order []*grammar.Rule
	seen := map[*grammar.Rule]bool{nil: true}
	var visit func(*grammar.Rule)
	visit = func(rule *grammar.Rule) {
		if seen[rule] {
			return
		}
		seen[rule] = true
		for _, p := range rule.Productions {
			if b.Methods[p] == nil {
				p.Body.Walk(func(e *grammar.Expr) bool { visit(b.rule(e)); return true })
			}
		}
		order = append(order, rule)
	}
	for _, rule := range b.g.Rules {
		visit(rule)
	}
	return order
}

// results returns the calls of a rule's methods that have a result.
func (b *binder) results(rule *grammar.Rule) []*grammar.Method {
	var calls []*grammar.Method
	for _, p := range rule.Productions {
		if call := b.calls[p]; call != nil && call.Result != nil {
			calls = append(calls, call)
		}
	}
	return calls
}

// infer returns a rule's type, given the present types of the others.
func (b *binder) infer(rule *grammar.Rule) types.Type {
	// A rule that once had too many values stays without one. Otherwise
	// List = Item [List] would gain and lose its value for ever.
	if b.causes[rule] != nil {
		return nil
	}
	results := b.results(rule)
	var candidates []types.Type
	for _, call := range results {
		candidates = append(candidates, call.Result)
	}
	var passed []*grammar.Expr
	for _, p := range rule.Productions {
		if b.Methods[p] != nil {
			continue
		}
		s := b.supply(p.Body)
		if s.excess != nil && len(results) == 0 {
			b.causes[rule] = s.excess
			return nil
		}
		passed = append(passed, s.refs...)
	}
	for _, ref := range passed {
		candidates = append(candidates, b.naturalType(b.rule(ref)))
	}

	takesResults := func(t types.Type) bool {
		return !slices.ContainsFunc(results, func(m *grammar.Method) bool { return !types.AssignableTo(m.Result, t) })
	}
	for _, t := range candidates {
		if takesResults(t) && !slices.ContainsFunc(passed, func(e *grammar.Expr) bool { return b.fit(b.rule(e), t) == nil }) {
			return t
		}
	}
	if i := slices.IndexFunc(candidates[:len(results)], takesResults); i >= 0 {
		return candidates[i]
	}
	return nil
}

// naturalType is the type of a rule's value where nothing asks for another.
func (b *binder) naturalType(rule *grammar.Rule) types.Type {
	if s := b.Structs[rule]; s != nil {
		return types.NewPointer(s.Type)
	}
	return rule.Type
}

// checkResults reports methods whose results are not values of their rule.
func (b *binder) checkResults(rule *grammar.Rule) {
	results := b.results(rule)
	for _, call := range results {
		switch first := results[0]; {
		case rule.Type != nil && !types.AssignableTo(call.Result, rule.Type):
			b.diags.Errorf(call.Pos, "%s returns %s, but rule %s has type %s", call.Name, b.spell(call.Result), rule.Name, b.spell(rule.Type))
		case rule.Type == nil && !types.AssignableTo(call.Result, first.Result):
			b.diags.Errorf(call.Pos, "the methods of rule %s disagree on its type: %s returns %s", rule.Name, call.Name, b.spell(call.Result)).
				Notef(first.Pos, "%s returns %s", first.Name, b.spell(first.Result)).
				Notef(grammar.Pos{}, "let one of them return a type that all the others are assignable to")
			b.Damaged[rule] = true
			return
		}
	}
}

// fit returns how a rule's value becomes a t, or nil if it cannot.
func (b *binder) fit(rule *grammar.Rule, t types.Type) *grammar.Capture {
	capture := func(of types.Type, adapt grammar.Adaptation) *grammar.Capture {
		return &grammar.Capture{Convert: grammar.RuleValue, Type: of, Adapt: adapt}
	}
	value := rule.Type
	// A tagged struct goes by value wherever it can, whatever its rule's type.
	if s := b.structBehind(rule, map[*grammar.Rule]bool{}); s != nil && types.AssignableTo(s, t) && pointee(value) != nil {
		return capture(value, grammar.Dereference)
	}
	switch {
	case types.AssignableTo(value, t):
		return capture(value, grammar.AsIs)
	case pointee(t) != nil && types.AssignableTo(value, pointee(t)):
		return capture(pointee(t), grammar.Address)
	case b.Structs[rule] != nil && types.AssignableTo(types.NewPointer(value), t):
		return capture(value, grammar.Address)
	}
	return nil
}

// structBehind returns the tagged struct that a rule always yields, if any, so
// that a pointer to it is never nil.
func (b *binder) structBehind(rule *grammar.Rule, seen map[*grammar.Rule]bool) types.Type {
	if s := b.Structs[rule]; s != nil {
		return s.Type
	}
	if rule.Type == nil || pointee(rule.Type) == nil {
		return nil
	}
	if !seen[rule] {
		seen[rule] = true
		for _, p := range rule.Productions {
			if b.Methods[p] != nil {
				return nil
			}
			s := b.supply(p.Body)
			if s.optional || slices.ContainsFunc(s.refs, func(e *grammar.Expr) bool { return b.structBehind(b.rule(e), seen) == nil }) {
				return nil
			}
		}
	}
	return pointee(rule.Type)
}
