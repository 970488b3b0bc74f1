package port

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// inlineStructs returns g with the rules of $structs written out where they are
// a whole alternative: directives cannot mark a rule as a struct's. Syntax trees must keep them.
func inlineStructs(g *grammar.Grammar) *grammar.Grammar {
	structs := map[string]*grammar.Rule{}
	for _, r := range g.Rules {
		if r.Origin == grammar.TaggedStruct && r.Attributes == nil && len(r.Productions) == 1 && r.Productions[0].Locals == nil && !g.Syntax.Wanted {
			structs[r.Name] = r
		}
	}
	used := map[string]bool{}
	for _, start := range g.Starts {
		used[start.Text] = true
	}
	inlined := *g
	inlined.Rules = nil
	for _, r := range g.Rules {
		copied := *r
		copied.Productions = nil
		for _, p := range r.Productions {
			body := inlineAlternatives(p.Body, structs)
			body.Walk(func(e *grammar.Expr) bool {
				used[e.Text] = used[e.Text] || e.Op == grammar.Symbol && e.Text != r.Name
				return true
			})
			copied.Productions = append(copied.Productions, &grammar.Production{Pos: p.Pos, Locals: p.Locals, Body: body})
		}
		inlined.Rules = append(inlined.Rules, &copied)
	}
	inlined.Rules = slices.DeleteFunc(inlined.Rules, func(r *grammar.Rule) bool { return structs[r.Name] != nil && !used[r.Name] })
	return &inlined
}

func inlineAlternatives(body *grammar.Expr, structs map[string]*grammar.Rule) *grammar.Expr {
	if body.Op == grammar.Symbol && structs[body.Text] != nil && body.Label == nil {
		return structs[body.Text].Productions[0].Body
	}
	if body.Op != grammar.Choice {
		return body
	}
	choice := &grammar.Expr{Op: grammar.Choice, Pos: body.Pos}
	for _, item := range body.Items {
		if item = inlineAlternatives(item, structs); item.Op == grammar.Choice {
			choice.Items = append(choice.Items, item.Items...)
		} else {
			choice.Items = append(choice.Items, item)
		}
	}
	return choice
}
