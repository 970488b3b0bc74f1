package port

import (
	"slices"

	"github.com/cocotag/cocotag/core/yacc"
)

// In yacc every symbol has all the fields of the union, and $$ starts as a copy of $1. This file finds the
// fields that matter for each. A rule with one gets its type; one with more, which is rare, the whole union.

// whole stands for all the fields.
const whole = ""

// A source is a field of an item of a production; from index 0 down, of something before its rule.
type source struct {
	index int
	field string
}

type values struct {
	fields    map[*yacc.Symbol][]string
	inherits  map[*yacc.Symbol][]source // what the actions of a rule read before it
	uses      map[*yacc.Symbol][]use
	supplies  map[*yacc.Symbol][]string // the fields that a rule may have a value in
	lexerSets []string
}

// A use is an item of a production.
type use struct {
	in    *yacc.Production
	index int
}

func (p *porter) traceValues() {
	p.values = values{
		fields: map[*yacc.Symbol][]string{}, inherits: map[*yacc.Symbol][]source{}, uses: map[*yacc.Symbol][]use{}, supplies: map[*yacc.Symbol][]string{},
	}
	for _, t := range p.Tokens {
		p.lexerSets = with(p.lexerSets, t.Field)
	}
	for _, prod := range p.Productions {
		for i, item := range prod.Items {
			p.uses[item.Symbol] = append(p.uses[item.Symbol], use{prod, i + 1})
		}
		for _, v := range valuesOf(prod) {
			if v.IsResult {
				p.supply(prod.Rule, v.Field)
			} else if v.Index > 0 && prod.Items[v.Index-1].IsToken {
				p.lexerSets = with(p.lexerSets, v.Field)
			}
		}
	}
	for _, prod := range p.Productions {
		if len(prod.Items) > 0 && prod.Items[0].IsToken && !prod.Items[0].IsError() {
			for _, field := range p.lexerSets {
				p.pass(prod, field)
			}
		}
	}
	for _, prod := range p.Productions {
		for _, v := range valuesOf(prod) {
			if v.IsResult {
				p.need(prod.Rule, v.Field)
			} else {
				p.read(prod, source{v.Index, v.Field})
			}
		}
	}
}

func valuesOf(prod *yacc.Production) []yacc.Value {
	if prod.Action == nil {
		return nil
	}
	return prod.Action.Values
}

func with[T comparable](set []T, member T) []T {
	if slices.Contains(set, member) {
		return set
	}
	return append(set, member)
}

// supply notes that a rule may have a value in a field, and so may those that start with it.
func (v *values) supply(rule *yacc.Symbol, field string) {
	if slices.Contains(v.supplies[rule], field) {
		return
	}
	v.supplies[rule] = append(v.supplies[rule], field)
	for _, u := range v.uses[rule] {
		if u.index == 1 {
			v.pass(u.in, field)
		}
	}
}

// pass notes that the first item of a production may have a value in a field.
func (v *values) pass(prod *yacc.Production, field string) {
	if keepsCopy(prod.Action, field) {
		v.supply(prod.Rule, field)
	}
}

// need notes that a field of a symbol matters.
func (v *values) need(s *yacc.Symbol, field string) {
	if slices.Contains(v.fields[s], field) {
		return
	}
	v.fields[s] = append(v.fields[s], field)
	for _, prod := range s.Productions {
		if v.copies(prod, field) {
			v.need(prod.Items[0].Symbol, field)
		}
	}
}

// copies reports whether a field of $$ has to start as that of $1.
func (v *values) copies(prod *yacc.Production, field string) bool {
	if len(prod.Items) == 0 || prod.Items[0].IsError() || !keepsCopy(prod.Action, field) {
		return false
	}
	supplied := v.supplies[prod.Items[0].Symbol]
	if prod.Items[0].IsToken {
		supplied = v.lexerSets
	}
	return field == whole || slices.Contains(supplied, field) || prod.Items[0].Field == field ||
		!prod.Items[0].IsToken && slices.Contains(v.fields[prod.Items[0].Symbol], whole)
}

// read notes that a production needs a value, for its action or for that of a rule in it.
func (v *values) read(prod *yacc.Production, from source) {
	if from.index > 0 {
		v.need(prod.Items[from.index-1].Symbol, from.field)
		return
	}
	if slices.Contains(v.inherits[prod.Rule], from) {
		return
	}
	v.inherits[prod.Rule] = append(v.inherits[prod.Rule], from)
	for _, u := range v.uses[prod.Rule] {
		v.read(u.in, source{u.index - 1 + from.index, from.field})
	}
}

// soleField returns the one field of s that matters, or whole. It reports false if none does.
func (p *porter) soleField(s *yacc.Symbol) (field string, ok bool) {
	fields := p.fields[s]
	if len(fields) == 1 && p.host.fieldTypes[fields[0]] != "" {
		return fields[0], true
	}
	return whole, len(fields) > 0
}

// typeOf returns the Go type of a field.
func (p *porter) typeOf(field string) string {
	if field == whole {
		return p.Prefix + "SymType"
	}
	return p.host.fieldTypes[field]
}
