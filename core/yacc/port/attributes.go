package port

import (
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// An attribute hands a rule a value from before it: for $0, or for an action in the middle of an alternative.
type attribute struct {
	source
	name string
}

func (p *porter) declareAttributes() {
	p.attributes = map[*yacc.Symbol][]attribute{}
	for _, a := range p.model.Alternatives {
		rule := a.Sources[0].Rule
		if p.inherits[rule] == nil || a.Rule.Attributes != nil {
			continue
		}
		taken := p.namesIn(rule.Productions...)
		var declared []string
		for _, from := range p.inherits[rule] {
			name := "outer" + grammar.Camel(from.field)
			if parent := rule.Parent; parent != nil {
				if index := p.uses[rule][0].index - 1 + from.index; index > 0 {
					name = itemName(parent, index)
				}
			}
			name = fresh(taken, name, "Value")
			p.attributes[rule] = append(p.attributes[rule], attribute{from, name})
			declared = append(declared, name+" "+p.typeOf(p.inheritedField(from)))
		}
		a.Rule.Attributes = attributesOf(declared, rule.Pos)
	}
}

// inheritedField returns the field that an attribute holds: all of them if the type of its own is not known.
func (p *porter) inheritedField(from source) string {
	if p.typeOf(from.field) == "" {
		return whole
	}
	return from.field
}

func attributesOf(items []string, pos grammar.Pos) *grammar.Attributes {
	code := func(text string) *grammar.Code { return &grammar.Code{Text: text, Lines: []grammar.Pos{pos}} }
	a := &grammar.Attributes{Code: code(strings.Join(items, ", "))}
	for _, item := range items {
		a.Items = append(a.Items, grammar.Attribute{Code: code(item)})
	}
	return a
}

// passAttributes gives each rule in the alternative the values that it inherits.
func (m *method) passAttributes() {
	for i, item := range m.prod.Items {
		var args []string
		for _, a := range m.attributes[item.Symbol] {
			args = append(args, m.value(source{i + a.index, m.inheritedField(a.source)}))
		}
		if args != nil {
			m.Items[i].Args = attributesOf(args, item.At)
		}
	}
}
