package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// lookahead declares the method that looks beyond the next token, and returns a call of it.
func (d *decider) lookahead() *jen.Statement {
	state := d.States[d.Node]
	name, _ := d.member(fmt.Sprint("choose", strings.TrimPrefix(d.ruleNames[state.Rule], "parse"), state.ID), d.ruleNames[state.Rule])
	for i := range d.Cases {
		d.chosen[i] = true // the engine can name any of them
	}
	d.helpers = append(d.helpers, comment(name+" returns the kind of the next token or, where that does not decide, the branch that later ones do.").
		Add(d.method(name)).Params(jen.Id(d.depth).Uint()).Int().Block(
		d.edges(d.self("peek").Call(), d.Trees, 1),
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
	ahead := "Ahead"
	if d.ContextAfter != nil && !slices.ContainsFunc(t.Edges, func(e plan.Edge) bool { return slices.ContainsFunc(e.On.Kinds(), d.needsContext) }) {
		ahead = "PlainAhead"
	}
	return []jen.Code{d.edges(d.self(ahead).Call(jen.Lit(n)), t.Edges, n), predict(plan.None, 0)}
}

func (e *emitter) needsContext(kind int) bool { return e.Grammar.Terminals[kind].NeedsContext() }

// edges switches on the kind of the nth token.
func (d *decider) edges(kind jen.Code, edges []plan.Edge, n int) jen.Code {
	var cases, tests []jen.Code
	name := d.temporary("next")
	for _, edge := range edges {
		if then := d.tree(edge.Then, n+1); edge.On.Len() <= maxLabels {
			cases = append(cases, caseOf(d.kindList(edge.On), then...))
		} else {
			tests = append(tests, jen.If(d.isIn(jen.Id(name), edge.On)).Block(then...))
		}
	}
	if tests == nil {
		return jen.Switch(kind).Block(cases...)
	}
	return jen.Switch(jen.Id(name).Op(":=").Add(kind), jen.Id(name)).Block(append(cases, jen.Default().Block(tests...))...)
}
