package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// call parses a rule. In a loop, where the time goes, it saves the Go call if it can.
func (f *function) call(n *plan.Node) []jen.Code {
	args := []jen.Code{jen.Id(f.depth).Op("+").Lit(1), jen.Lit(n.State)}
	if n.Rule.Ranked {
		args = append(args, jen.Lit(n.Level))
	}
	var outs []jen.Code
	if n.Source.Args != nil {
		for _, a := range n.Source.Args.Items {
			if a.Out {
				outs = append(outs, f.inline.expression(a.Code))
			} else {
				args = append(args, f.inline.expression(a.Code))
			}
		}
	}
	call := f.self(f.ruleNames[n.Rule]).Call(args...)
	if f.loops > 0 && isSmall(n.Rule) {
		return f.inlineCall(n, call)
	}
	if alone := f.loneTokens(n.Rule); f.loops > 0 && !alone.Empty() && len(n.Captures) == 0 && n.Source.Args == nil {
		return []jen.Code{jen.Switch(f.self("peek").Call()).Block(caseOf(f.kindList(alone), f.self("take").Call()), jen.Default().Block(call))}
	}
	switch {
	case len(n.Captures) == 1 && outs == nil && n.Captures[0].Adapt == grammar.AsIs:
		return f.capture(n.Captures[0], source{value: call})
	case len(n.Captures) == 0 && outs == nil:
		return []jen.Code{call}
	case len(n.Captures) == 0 && n.Rule.Result == nil:
		return []jen.Code{jen.List(outs...).Op("=").Add(call)}
	case len(n.Captures) == 0:
		return []jen.Code{jen.Id("_,").List(outs...).Op("=").Add(call)}
	}
	value := f.names.fresh(variableName(n.Rule.Source.Name))
	list := []jen.Code{jen.Id(value).Op(":=").Add(call)}
	if outs != nil {
		list = []jen.Code{jen.Var().Id(value).Add(f.typeOf(n.Rule.Result.Type)), jen.Id(value + ",").List(outs...).Op("=").Add(call)}
	}
	for _, c := range n.Captures {
		list = append(list, f.capture(c, source{value: jen.Id(value)})...)
	}
	return list
}

// isSmall reports whether r is a short sequence that its callers can hold a copy of.
func isSmall(r *plan.Rule) bool {
	const mostSteps = 4
	steps, plain := 0, r.Source.Attributes == nil
	for _, n := range r.Body {
		if n.Parses() {
			steps++
		}
		plain = plain && !n.Decides() && n.Op != plan.Guard && n.Op != plan.Code &&
			(n.Op != plan.Call || n.Source.Args == nil && !isSequence(n.Rule))
	}
	return plain && steps > 0 && steps <= mostSteps
}

func isSequence(r *plan.Rule) bool { return !slices.ContainsFunc(r.Body, (*plan.Node).Decides) }

// inlineCall writes the body of a small rule in place of call, which remains for when the engine must know.
func (f *function) inlineCall(n *plan.Node, call jen.Code) (list []jen.Code) {
	inner := &function{emitter: f.emitter, names: f.names, temporaries: f.temporaries, depth: f.names.fresh("depth"), loops: f.loops}
	inner.placeVariables(n.Rule, false)
	result := n.Rule.Result
	if result != nil {
		inner.goNames[result] = f.names.fresh(variableName(n.Rule.Source.Name))
		inner.read[result] = len(n.Captures) > 0
		list, call = inner.declare(result), inner.variable(result).Op("=").Add(call)
	}
	body := append([]jen.Code{productions(n.Rule.Source).Add(inner.frame()).Dot("From").Op("=").Lit(n.State)}, inner.block(n.Rule.Body)...)
	list = append(list, jen.If(jen.Id(inner.depth).Op(":=").Id(f.depth).Op("+").Lit(1), inner.hasFrame()).Block(body...).Else().Block(call))
	for _, c := range n.Captures {
		list = append(list, f.capture(c, source{value: inner.variable(result)})...)
	}
	return list
}

// loneTokens returns the tokens that are a whole r, for which nothing need be done.
func (f *function) loneTokens(r *plan.Rule) (set plan.Set) {
	if len(r.Body) != 1 || r.Body[0].Op != plan.OneOf || r.Body[0].Decision.Asks != nil || f.eager {
		return nil
	}
	for i, b := range r.Body[0].Branches {
		if len(b.Body) == 1 && isPlainTake(b.Body[0], f.Grammar) && len(b.Body[0].Captures) == 0 {
			set = set.Union(r.Body[0].Decision.Cases[i])
		}
	}
	return set
}

// isPlainTake reports whether n only consumes, and perhaps captures, a token that has been tested.
func isPlainTake(n *plan.Node, g *check.Grammar) bool {
	return n.Op == plan.Match && n.Tested && n.Slot == plan.None && (n.Kind == plan.None || g.Terminals[n.Kind].Role != check.Error)
}

// findScannedMatches finds each Match that starts a rule which is only called once a decision has scanned its first token.
func (e *emitter) findScannedMatches() {
	leading, unscanned := map[*plan.Node]bool{}, map[*plan.Rule]bool{}
	e.Walk(func(n *plan.Node) {
		for _, b := range n.Branches {
			leading[firstParsing(b.Body)] = true
		}
		if n.Op == plan.Call && !leading[n] {
			unscanned[n.Rule] = true
		}
	})
	e.scanned = map[*plan.Node]bool{}
	for _, r := range e.Rules {
		e.scanned[firstParsing(r.Body)] = !unscanned[r]
	}
}

func firstParsing(steps []*plan.Node) *plan.Node {
	i := slices.IndexFunc(steps, (*plan.Node).Parses)
	switch {
	case i < 0:
		return nil
	case steps[i].Op == plan.Guard:
		return firstParsing(steps[i].Body)
	}
	return steps[i]
}
