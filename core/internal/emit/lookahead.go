package emit

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// lookahead declares the method that looks beyond the next token, and returns a call of it.
func (d *decider) lookahead() *jen.Statement {
	state := d.States[d.Node]
	name, _ := d.member(fmt.Sprint("choose", strings.TrimPrefix(d.ruleNames[state.Rule], "parse"), state.ID), d.ruleNames[state.Rule])
	var cases []jen.Code
	for _, edge := range d.Trees {
		cases = append(cases, caseOf(d.kindList(edge.On), d.tree(edge.Then, 2)...))
	}
	for i := range d.Cases {
		d.chosen[i] = true // the engine can name any of them
	}
	d.helpers = append(d.helpers, comment(name+" returns the kind of the next token or, where that does not decide, the branch that later ones do.").
		Add(d.method(name)).Params(jen.Id(d.depth).Uint()).Int().Block(
		jen.Switch(d.self("peek").Call()).Block(cases...),
		jen.Return(d.self("Kind")),
	))
	return d.self(name).Call(jen.Id(d.depth))
}

// tree decides by the nth token from here.
func (d *decider) tree(t *plan.Tree, n int) []jen.Code {
	predict := func(likely, tokens int) jen.Code {
		return jen.Return(d.self("Predict").Call(d.state(d.Node), jen.Id(d.depth), jen.Lit(likely), jen.Lit(tokens)))
	}
	switch {
	case t.Search:
		return []jen.Code{jen.Return(d.self("Search").Call(d.state(d.Node), jen.Id(d.depth), jen.Lit(t.Branch)))}
	case t.Exits:
		return []jen.Code{jen.Return(d.self("Exits").Call(d.state(d.Node), jen.Id(d.depth), jen.Lit(t.Branch), jen.Lit(t.Confirm)))}
	case t.Edges == nil && t.Confirm == 0:
		return []jen.Code{jen.Return(d.pseudoKind(t.Branch))}
	case t.Edges == nil:
		return []jen.Code{predict(t.Branch, t.Confirm)}
	}
	var cases []jen.Code
	for _, edge := range t.Edges {
		cases = append(cases, caseOf(d.kindList(edge.On), d.tree(edge.Then, n+1)...))
	}
	return []jen.Code{jen.Switch(d.self("Ahead").Call(jen.Lit(n))).Block(cases...), predict(plan.None, 0)}
}
