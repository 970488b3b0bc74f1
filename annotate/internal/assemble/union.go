package assemble

import (
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// parseUnion parses the rules on an interface afresh.
func parseUnion(decl *source.Decl) (rules []*grammar.Rule, diags grammar.Diagnostics) {
	if decl.Method != "" || !types.IsInterface(decl.Type.Type()) {
		return nil, nil
	}
	for _, d := range decl.Directives {
		if d.Word != "rule" {
			continue
		}
		part, faults := cocol.ParseDirective(d.Word, d.Source)
		diags = append(diags, faults...)
		rules = append(rules, part.Rules...)
	}
	return rules, diags
}

// unionNames lists the rules on an interface.
func (w *world) unionNames(decl *source.Decl) []string {
	names, ok := w.unions[decl]
	if !ok {
		rules, diags := parseUnion(decl)
		for _, rule := range rules {
			names = append(names, rule.Name)
		}
		if diags.HasErrors() {
			names = append(names, decl.Type.Name()) // so that they come to be reported
		}
		w.unions[decl] = names
	}
	return names
}

// unionDecl returns the interface that declares a rule.
func (w *world) unionDecl(home *source.Package, name string) *source.Decl {
	for _, decl := range home.Decls {
		if slices.Contains(w.unionNames(decl), name) {
			return decl
		}
	}
	return nil
}

// union returns the name in this grammar of a rule on the interface t.
func (b *builder) union(home *source.Package, t types.Type, name string, use grammar.Pos) string {
	if rule := b.reached(t, name); rule != nil {
		return rule.Name
	}
	decl := b.unionDecl(home, name)
	rule := b.addRule(&grammar.Rule{Name: b.freshName(t, name, use), Origin: grammar.Union}, false)
	b.addUnion(rule, decl, home, t, name)
	return rule.Name
}

func (b *builder) addUnion(rule *grammar.Rule, decl *source.Decl, home *source.Package, t types.Type, name string) {
	b.shared = append(b.shared, sharedRule{t, name, rule})
	b.hosts.Interfaces[rule] = t
	rule.Pos = decl.Pos
	rule.Doc = strings.TrimSpace(decl.Doc + "\n\n" + rule.Doc)
	declarations, diags := parseUnion(decl)
	b.Syntax = append(b.Syntax, diags...)
	rule.Damaged = rule.Damaged || diags.HasErrors()
	for _, declared := range declarations {
		if declared.Name == name {
			if rule.Pos == decl.Pos {
				rule.Pos = declared.Pos
			}
			declared.Name = rule.Name
			b.addRule(declared, diags.HasErrors())
			b.enqueue(declared, home, decl.File)
		}
	}
	slices.SortStableFunc(rule.Productions, func(p, q *grammar.Production) int { return p.Pos.Compare(q.Pos) })
}

// extend joins a rule of the grammar with the rule of that name on an interface.
// Among several grammars, one whose methods build other values keeps its own.
func (b *builder) extend(rule *grammar.Rule) {
	decl := b.unionDecl(b.local, rule.Name)
	if decl == nil {
		return
	}
	t := decl.Type.Type()
	foreign := func(p *grammar.Production) bool {
		f := b.hosts.Methods[p]
		if f == nil || f.Obj.Signature().Results().Len() == 0 {
			return f != nil
		}
		result := f.Obj.Signature().Results().At(0).Type()
		return !types.AssignableTo(result, t) || t.Underlying().(*types.Interface).Empty() && !types.Identical(result, t)
	}
	if len(b.grammars) == 1 || !slices.ContainsFunc(rule.Productions, foreign) {
		b.addUnion(rule, decl, b.local, t, rule.Name)
	}
}
