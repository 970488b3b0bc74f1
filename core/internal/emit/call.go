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
	args := []jen.Code{jen.Id(f.depth).Op("+").Lit(1), f.state(n)}
	if n.Bound == plan.Inherited {
		args = append(args, jen.Id(f.level))
	} else if n.Rule.Ranked {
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
	if f.loops > 0 && len(n.Captures) == 0 && n.Source.Args == nil {
		if cases := f.shortcuts(n, call); cases != nil {
			return []jen.Code{jen.Switch(f.self("peek").Call()).Block(append(cases, jen.Default().Block(call))...)}
		}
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
	steps, plain := 0, r.Source.Attributes == nil && !r.Ranked && r.Blocks == nil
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

// inlineCall writes the body of a small rule in place of call.
func (f *function) inlineCall(n *plan.Node, call jen.Code) (list []jen.Code) {
	inner := f.nested()
	inner.loops = f.loops
	inner.placeVariables(n.Rule, false)
	result := n.Rule.Result
	if result != nil {
		inner.goNames[result] = f.names.fresh(variableName(n.Rule.Source.Name))
		inner.read[result] = len(n.Captures) > 0
		list, call = inner.declare(result), inner.variable(result).Op("=").Add(call)
	}
	list = append(list, productions(n.Rule.Source).Add(f.inFrame(inner, n, call, inner.block(n.Rule.Body)...)))
	for _, c := range n.Captures {
		list = append(list, f.capture(c, source{value: inner.variable(result)})...)
	}
	return list
}

// shortcuts returns the cases that make the decision of a rule which is only a
// short choice, for its branches that just take a token or call another rule.
func (f *function) shortcuts(n *plan.Node, call jen.Code) (cases []jen.Code) {
	const mostTokens = 12
	body := n.Rule.Body
	if len(body) != 1 || body[0].Op != plan.OneOf || f.eager || f.ContextAfter != nil || n.Rule.Ranked || n.Rule.Start.First.Len() > mostTokens {
		return nil
	}
	d := f.Decisions[body[0]]
	if d.Asks != nil || d.Catches {
		return nil
	}
	var alone plan.Set
	for i, b := range body[0].Branches {
		if len(b.Body) != 1 || len(b.Body[0].Captures) > 0 || d.Cases[i].Empty() {
			continue
		}
		switch step := b.Body[0]; {
		case f.isPlainTake(step) && f.trees == nil:
			alone = alone.Union(d.Cases[i])
		case step.Op == plan.Call && step.Source.Args == nil:
			inner := f.nested()
			cases = append(cases, caseOf(f.kindList(d.Cases[i]), f.inFrame(inner, n, call, inner.call(step)...)))
		}
	}
	if !alone.Empty() {
		cases = slices.Insert(cases, 0, caseOf(f.kindList(alone), f.self("take").Call()))
	}
	return cases
}

// nested returns the context of a rule whose steps are written within f.
func (f *function) nested() *function {
	return &function{emitter: f.emitter, names: f.names, temporaries: f.temporaries, depth: f.names.fresh("depth")}
}

// inFrame runs body, written in inner, as the rule that n calls; or else call, if the engine must know.
func (f *function) inFrame(inner *function, n *plan.Node, call jen.Code, body ...jen.Code) jen.Code {
	enter := inner.frame().Dot("From").Op("=").Add(f.state(n))
	return jen.If(jen.Id(inner.depth).Op(":=").Id(f.depth).Op("+").Lit(1), inner.hasFrame()).Block(slices.Concat([]jen.Code{enter}, inner.tellEntry(n.Rule, f.state(n)), body)...).Else().Block(call)
}

// isPlainTake reports whether n only consumes, and perhaps captures, a token that has been tested.
func (f *function) isPlainTake(n *plan.Node) bool {
	return n.Op == plan.Match && f.Tested[n] && f.States[n].Slot == plan.None && !n.Set.Meets(f.steers) &&
		(n.Kind == plan.None || f.Grammar.Terminals[n.Kind].Role != check.Error)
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
