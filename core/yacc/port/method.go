package port

import (
	"cmp"
	"fmt"
	"go/ast"
	"maps"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// A method is that of one alternative while it is being written.
type method struct {
	*porter
	yacc.Alternative
	prod   *yacc.Production
	taken  map[string]bool
	params map[int]parameter // by the index of an item; those of attributes come before
	wanted map[int][]string  // the fields that are read of each item

	receiver, result string
	parser           string // the parameter for the parse, if the action may end that
	field            string // of the result
	hasResult        bool
}

type parameter struct{ name, field string }

// writeMethods labels the items of the model, and returns the method of each alternative. That of one which needs none is empty.
func (p *porter) writeMethods() (methods []string) {
	for _, t := range p.model.Tokens {
		if p.host.fieldTypes[t.Field.Text] == "" {
			t.Field.Text = whole
		}
	}
	for _, a := range p.model.Alternatives {
		m := &method{porter: p, Alternative: a, prod: a.Sources[0], params: map[int]parameter{}, wanted: map[int][]string{}}
		m.field, m.hasResult = p.soleField(m.prod.Rule)
		methods = append(methods, m.write())
	}
	return methods
}

// namesIn returns those that a parameter must not have in the methods of some productions.
func (p *porter) namesIn(productions ...*yacc.Production) map[string]bool {
	names := map[string]bool{"g": true, "parser": true} // inline code has those
	for _, prod := range productions {
		if prod.Action != nil {
			addNames(names, prod.Action.Body)
		}
	}
	return names
}

func (m *method) write() string {
	if m.isBare() {
		return ""
	}
	m.taken = m.namesIn(m.prod)
	for _, a := range m.attributes[m.prod.Rule] {
		m.taken[a.name] = true
	}
	m.findWanted()
	m.passAttributes()
	m.result = fresh(m.taken, "result", "Value")
	body, namesResult := m.body()

	var params []string
	if m.parser != "" {
		params = append(params, m.parser+" *coco.Parser")
	}
	indexes := slices.Sorted(maps.Keys(m.params))
	for i, index := range indexes {
		param := m.params[index]
		if i+1 < len(indexes) && m.typeOf(m.params[indexes[i+1]].field) == m.typeOf(param.field) {
			params = append(params, param.name)
		} else {
			params = append(params, param.name+" "+m.typeOf(param.field))
		}
	}
	results := ""
	if namesResult {
		results = "(" + m.result + " " + m.typeOf(m.field) + ")"
	} else if m.hasResult {
		results = m.typeOf(m.field)
	}
	name := lowerFirst(wordOf(m.prod.Rule)) + "Token"
	if len(m.Sources) > 1 {
		name = fresh(m.methods, name, "")
	} else {
		name = m.methodName(m.prod)
	}
	call := &grammar.Method{Name: name, Pos: m.prod.Pos}
	if m.prod.Action != nil {
		call.Pos = m.prod.Action.Pos
	}
	m.Production.Handler = &grammar.Handler{Method: call}
	return fmt.Sprintf("func (%s *%s) %s(%s) %s {%s}\n", m.receiver, m.model.Name, name, strings.Join(params, ", "), results, body)
}

// isBare reports whether the alternative needs no method: it has no action, and no value but that of its one rule.
func (m *method) isBare() bool {
	items := m.prod.Items
	if m.prod.Action != nil || slices.ContainsFunc(items, func(item yacc.Item) bool { return m.attributes[item.Symbol] != nil }) {
		return false
	}
	if !m.hasResult {
		return true
	}
	if len(items) == 0 || items[0].IsToken || slices.ContainsFunc(items[1:], func(item yacc.Item) bool { return !item.IsToken }) {
		return false
	}
	field, ok := m.soleField(items[0].Symbol)
	return ok && field == m.field
}

// findWanted notes the fields of each item that the method reads, which decide the type of a token's parameter.
func (m *method) findWanted() {
	for _, v := range valuesOf(m.prod) {
		if !v.IsResult {
			m.wanted[v.Index] = with(m.wanted[v.Index], v.Field)
		}
	}
	for _, field := range m.copiedFields() {
		m.wanted[1] = with(m.wanted[1], field)
	}
	for i, item := range m.prod.Items {
		for _, a := range m.attributes[item.Symbol] {
			m.wanted[i+a.index] = with(m.wanted[i+a.index], m.inheritedField(a.source))
		}
	}
}

func (m *method) copiedFields() []string {
	return slices.DeleteFunc(slices.Clone(m.fields[m.prod.Rule]), func(field string) bool { return !m.copies(m.prod, field) })
}

// value returns the Go expression for a field of an item, and sees to it that the method gets that item.
func (m *method) value(from source) string {
	if from.index <= 0 {
		list := m.attributes[m.prod.Rule]
		at := slices.IndexFunc(list, func(a attribute) bool {
			return a.index == from.index && (a.field == from.field || m.inheritedField(a.source) == from.field)
		})
		m.params[at-len(list)] = parameter{list[at].name, m.inheritedField(list[at].source)}
		return m.params[at-len(list)].selector(from.field)
	}
	if m.prod.Items[from.index-1].IsError() {
		return parameter{"(" + m.typeOf(whole) + "{})", whole}.selector(from.field)
	}
	if _, known := m.params[from.index]; !known {
		m.label(from.index)
	}
	return m.params[from.index].selector(from.field)
}

func (p parameter) selector(field string) string {
	if field == p.field {
		return p.name
	}
	return p.name + "." + field
}

func (m *method) label(index int) {
	s, name, items := m.prod.Items[index-1].Symbol, itemName(m.prod, index), m.Items[index-1:index]
	field, _ := m.soleField(s)
	if s.IsToken {
		if field = s.Field; !slices.Equal(m.wanted[index], []string{field}) || m.typeOf(field) == "" {
			field = whole
		}
	}
	if len(m.Sources) > 1 {
		name, items = cmp.Or(field, "token"), m.Items
	}
	m.params[index] = parameter{fresh(m.taken, name, "Value"), field}
	for _, e := range items {
		e.Label = &grammar.Label{Name: m.params[index].name, Pos: e.Pos}
	}
}

// body returns the statements of the method, and whether they need its result to have a name.
func (m *method) body() (text string, namesResult bool) {
	var copied []string
	for _, field := range m.copiedFields() {
		target, from := parameter{m.result, m.field}.selector(field), m.value(source{1, field})
		if m.prod.Action == nil && field == m.field {
			return " return " + from + " ", false
		}
		copied = append(copied, "\n"+target+" = "+from)
	}
	if m.prod.Action == nil {
		if !m.hasResult {
			return "", false
		}
		return joinLines(copied, " return "+m.result+" "), true
	}
	e := &editor{method: m, Action: m.prod.Action, namesResult: copied != nil}
	return joinLines(copied, e.rewrite()), e.namesResult
}

func joinLines(first []string, rest string) string {
	if first == nil {
		return rest
	}
	return strings.Join(first, "") + "\n" + strings.TrimSpace(rest) + "\n"
}

// mentions reports whether an action, which may be nil, has an identifier.
func mentions(a *yacc.Action, name string) bool {
	if a == nil {
		return false
	}
	for n := range ast.Preorder(a.Body) {
		if id, ok := n.(*ast.Ident); ok && id.Name == name {
			return true
		}
	}
	return false
}
